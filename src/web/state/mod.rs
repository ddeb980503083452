//! All that the page knows, and what can be done to it. Views read it; `store` guards it.

pub mod atlas;
mod batch;
mod data;
mod documents;
mod exports;
pub mod findings;
mod kept;
mod opening;
mod pictures;
mod results;
mod solving;
mod storage;
pub mod store;

pub use batch::{Batch, Job};
pub use data::{Modal, Notice, State, Tab};
pub use documents::Recent;
pub use exports::Export;
pub use opening::{open_files, open_text};
pub use pictures::scene;

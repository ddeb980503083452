//! Web Workers that exchange serde values with the page.
//!
//! gloo's bridge can neither end a busy worker nor tell that one has died, and Stop needs both.

#[cfg(feature = "web")]
mod handle;
mod scope;

#[cfg(feature = "web")]
pub use handle::{OTHER_RELEASE, Worker, load_again, preload};
pub use scope::{now, reply, serve};

//! The canvas as a tool: what pointers and keys do to a document.

mod gesture;
mod keys;
mod menu;
mod pointer;
mod state;
#[cfg(test)]
mod tests;

pub use gesture::{Contact, Drag};
pub use keys::Command;
pub use menu::{Action, actions};
pub use state::{CanvasState, Naming, Tool};

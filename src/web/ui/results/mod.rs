//! The Results tab, and what a failure does to the design.

pub mod failure;
mod pane;
mod table;

pub use pane::{shortcuts, view};

//! Matrices, with the nodes along the top and down the side.
//!
//! Each becomes a table of from, to and value, whose last column gets a role like any other.

mod entries;
mod extent;
mod find;
mod join;

pub use find::{UNNAMED, holds_matrix, take_matrices};
pub use join::join;

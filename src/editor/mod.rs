//! The open document, its edits and its geometry, as plain Rust.

pub mod answers;
pub mod board;
pub mod camera;
pub mod chart;
pub mod edits;
pub mod examples;
pub mod fields;
pub mod geometry;
mod history;
pub mod layout;
pub mod numbers;
pub mod paste;
pub mod picture;
pub mod selection;
pub mod session;
pub mod sheet;
pub mod stored;
mod suggest;
pub mod table;
#[cfg(test)]
mod testing;
pub mod trace;
pub mod what_if;

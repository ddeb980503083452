//! The open document, its edits and its geometry, as plain Rust.

pub mod alternatives;
pub mod answers;
pub mod bulk;
pub mod camera;
pub mod canvas;
pub mod chart;
pub mod document;
pub mod edits;
pub mod examples;
pub mod fields;
pub mod geometry;
pub mod grid;
mod history;
pub mod items;
pub mod layout;
pub mod map;
pub mod network_geometry;
pub mod numbers;
pub mod paste;
pub mod picture;
pub mod progress;
mod projection;
pub mod protection;
pub mod results;
pub mod selection;
pub mod sorting;
pub mod stored;
mod suggest;
pub mod table;
#[cfg(test)]
mod testing;
pub mod what_if;

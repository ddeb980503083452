//! Excel workbooks: a zip archive of XML parts.
//!
//! Calamine reads them. It unpacks with no limit and lays a sheet out densely, so it is given only
//! what `screen` has passed, and is asked for one cell at a time.

mod merges;
mod read;
mod screen;
mod write;

pub use read::read;
pub use write::{Grid, write};

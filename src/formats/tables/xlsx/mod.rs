//! Excel workbooks: a zip archive of XML parts.
//!
//! The spreadsheet crates unpack an archive with no limit and lay a sheet out densely, so that one
//! far cell can ask for gigabytes. This reads the few parts that hold values, within our limits.

mod archive;
mod read;
mod write;

pub use read::read;
pub use write::{Grid, write};

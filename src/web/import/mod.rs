//! Opening what the page's own reader does not accept: tables, SNDlib and graph files.

mod columns;
mod dialog;
mod downloads;
mod questions;
mod reader;

pub use crate::formats::import::Source;
pub use dialog::{Importer, Reading};
pub use downloads::{download_geojson, download_tables, download_template, download_workbook};
pub use reader::{TableFormat, serve_reader};

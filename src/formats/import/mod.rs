//! Files in any supported format, recognised by their content.

mod files;
#[cfg(any(feature = "web", test))]
pub mod preview;
mod recipe;
#[cfg(test)]
mod tests;

pub use super::number::DecimalMark;
pub use super::options::{Demands, Options, check_stretch};
pub use files::{Imported, Source};

use super::tables;
use crate::model::Error;
use files::Files;

/// Reads one file, or several that hold the tables of one network.
pub fn import(sources: &[Source], options: &Options) -> Result<Imported, Error> {
    let files = Files::read(sources)?;
    files.build(&tables::assign(&files.book.tables, &options.columns)?, options)?.complete(options)
}

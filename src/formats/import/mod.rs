//! Files in any supported format, recognised by their content.

mod files;
#[cfg(any(feature = "web", test))]
pub mod preview;
mod recipe;
mod recognise;
mod routes;
mod slips;
#[cfg(test)]
mod tests;

pub use super::number::DecimalMark;
pub use super::options::{Demands, Links, Options, Speed};
pub use files::{Imported, Source};

use super::tables;
use crate::model::Error;
use files::Files;

/// Reads one file, or several that hold the tables of one network.
pub fn import(sources: &[Source], options: &Options) -> Result<Imported, Error> {
    options.validate()?;
    let files = Files::read(sources)?;
    files.build(&tables::assign(&files.book.tables, options)?, options)?.complete(options)
}

//! Files in any supported format, recognised by their content.

mod options;

pub use super::number::DecimalMark;
pub use options::{Demands, Options};

use crate::model::{Error, Instance};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    pub name: String,
    pub bytes: Vec<u8>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Imported {
    pub instance: Instance,
    /// What was assumed, derived or not used, a sentence each.
    pub notes: Vec<String>,
}

pub fn import(sources: &[Source], _options: &Options) -> Result<Imported, Error> {
    let [source] = sources else { return Err(Error::new("open one file at a time")) };
    Ok(Imported { instance: super::read_instance(&source.bytes)?, notes: Vec::new() })
}

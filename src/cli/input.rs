//! Reading the files that a command is given.

use super::output::cannot;
use crate::formats::MAX_BYTES;
use crate::model::{Error, Instance};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// The arguments that name an instance.
#[derive(clap::Args)]
pub struct Input {
    /// The instance; - reads standard input
    file: PathBuf,
}

impl Input {
    pub fn read(self) -> Result<Instance, Error> {
        Instance::read(read_bytes(&self.file)?)
    }
}

/// Reads a file or, for `-`, standard input, only far enough for a reader to refuse its size.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Error> {
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        Box::new(std::fs::File::open(path).map_err(cannot("read", path))?)
    };
    let mut bytes = Vec::new();
    source.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(cannot("read", path))?;
    Ok(bytes)
}

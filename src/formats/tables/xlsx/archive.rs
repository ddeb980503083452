//! The parts of a zip archive, unpacked within one allowance for all of them.

use crate::formats::{limits::MAX_BYTES, text};
use crate::model::Error;
use std::io::{Cursor, Read};
use zip::{ZipArchive, result::ZipError};

pub struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    allowance: u64,
}

pub fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the workbook is damaged or cut off ({cause})"))
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        let zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        Ok(Self { zip, allowance: MAX_BYTES as u64 })
    }

    pub fn part(&mut self, path: &str) -> Result<Option<String>, Error> {
        let entry = match self.zip.by_name(path) {
            Err(ZipError::FileNotFound) => return Ok(None),
            entry => entry.map_err(damaged)?,
        };
        // The size that an entry states need not be true.
        let mut bytes = Vec::new();
        entry.take(self.allowance + 1).read_to_end(&mut bytes).map_err(damaged)?;
        self.allowance = self.allowance.checked_sub(bytes.len() as u64).ok_or_else(|| {
            Error::new(format!(
                "the workbook unpacks to more than the limit of {} MB",
                MAX_BYTES >> 20
            ))
        })?;
        text::decode(&bytes).map(|decoded| Some(decoded.text)).map_err(damaged)
    }
}

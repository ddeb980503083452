//! The parts of a zip archive, unpacked within one allowance for all of them.

use super::limits::MAX_BYTES;
use crate::model::Error;
use std::io::{Cursor, Read, Write};
use zip::{CompressionMethod, ZipArchive, ZipWriter, result::ZipResult, write::SimpleFileOptions};

pub const SIGNATURE: &[u8] = b"PK\x03\x04";

/// A path within the archive, and what lies there.
pub type Part = (String, Vec<u8>);

pub fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the file is damaged or cut off ({:.200})", cause.to_string()))
}

/// The parts whose paths, in lower case, are `wanted`.
pub fn unpack(bytes: &[u8], wanted: impl Fn(&str) -> bool) -> Result<Vec<Part>, Error> {
    let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut parts, mut allowance) = (Vec::new(), MAX_BYTES as u64);
    for at in 0..zip.len() {
        let entry = zip.by_index(at).map_err(damaged)?;
        let path = String::from_utf8_lossy(entry.name_raw()).replace('\\', "/");
        if !wanted(&path.to_lowercase()) {
            continue;
        }
        // The size that an entry states need not be true.
        let mut content = Vec::new();
        entry.take(allowance + 1).read_to_end(&mut content).map_err(damaged)?;
        allowance = allowance.checked_sub(content.len() as u64).ok_or_else(|| {
            Error::new(format!("the file unpacks to more than the limit of {} MB", MAX_BYTES >> 20))
        })?;
        content.shrink_to_fit();
        parts.push((path, content));
    }
    Ok(parts)
}

pub fn pack(parts: Vec<Part>, method: CompressionMethod) -> ZipResult<Vec<u8>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (path, content) in parts {
        zip.start_file(path, SimpleFileOptions::default().compression_method(method))?;
        zip.write_all(&content)?;
    }
    Ok(zip.finish()?.into_inner())
}

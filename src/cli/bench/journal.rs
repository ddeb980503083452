//! The finished runs, one JSON object to a line, written as each one ends.

use super::run::{Limits, Outcome, Run};
use crate::cli::output::cannot;
use crate::model::Error;
use serde::{Deserialize, Serialize};
use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

const VERSION: u32 = 1;
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// Everything that a run's outcome depends on.
#[derive(PartialEq, Serialize, Deserialize)]
struct Key {
    file: String,
    checksum: u32,
    alpha: f64,
    task: String,
    #[serde(flatten)]
    limits: Limits,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    version: u32,
    #[serde(flatten)]
    key: Key,
    #[serde(flatten)]
    outcome: Outcome,
}

pub struct Journal {
    path: PathBuf,
    file: File,
    limits: Limits,
    entries: Vec<Entry>,
}

impl Journal {
    /// Opens or starts a journal. Only its runs under the same `limits` will be found.
    pub fn open(path: &Path, limits: Limits) -> Result<Self, Error> {
        let opened = File::options().read(true).write(true).create(true).truncate(false).open(path);
        let mut file = opened.map_err(cannot("open", path))?;
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes).map_err(cannot("read", path))?;
        let mut entries = Vec::new();
        for (number, line) in (1..).zip(bytes.split_inclusive(|&byte| byte == b'\n')) {
            let ended = line.ends_with(b"\n");
            match parse(line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line)) {
                Ok(entry) => {
                    entries.push(entry);
                    // An editor may have saved the last line without its end.
                    if !ended {
                        file.write_all(b"\n").map_err(cannot("write", path))?;
                    }
                }
                // A crash can leave half a line, whose run is simply made again.
                Err(_) if !ended => file
                    .set_len((bytes.len() - line.len()) as u64)
                    .and_then(|()| file.seek(SeekFrom::End(0)).map(drop))
                    .map_err(cannot("write", path))?,
                Err(_) if line.trim_ascii().is_empty() => {}
                Err(error) => return Err(error.at(format!("{}, line {number}", path.display()))),
            }
        }
        Ok(Self { path: path.into(), file, limits, entries })
    }

    pub fn outcome(&self, run: &Run<'_>) -> Option<&Outcome> {
        let key = self.key(run);
        self.entries.iter().find(|entry| entry.key == key).map(|entry| &entry.outcome)
    }

    pub fn record(&mut self, run: &Run<'_>, outcome: Outcome) -> Result<(), Error> {
        let entry = Entry { version: VERSION, key: self.key(run), outcome };
        let line = serde_json::to_string(&entry).expect("an entry holds only plain values") + "\n";
        self.file.write_all(line.as_bytes()).map_err(cannot("write", &self.path))?;
        self.entries.push(entry);
        Ok(())
    }

    fn key(&self, run: &Run<'_>) -> Key {
        Key {
            file: run.case.subject.file.clone(),
            checksum: run.case.subject.checksum,
            alpha: run.case.alpha,
            task: run.task.to_string(),
            limits: self.limits,
        }
    }
}

fn parse(line: &[u8]) -> Result<Entry, Error> {
    #[derive(Deserialize)]
    struct Header {
        version: u32,
    }
    let damaged = |_| Error::new("the entry is damaged; delete the line to make its run again");
    match serde_json::from_slice(line).map_err(damaged)? {
        Header { version: VERSION } => serde_json::from_slice(line).map_err(damaged),
        Header { version } => Err(Error::new(format!(
            "the entry has version {version}, and this release reads version {VERSION}"
        ))),
    }
}

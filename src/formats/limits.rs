//! How much a reader takes. The limits on nodes, arcs, commodities and metrics are the model's.

use crate::model::Error;

/// Of a file, and of everything unpacked from an archive.
pub const MAX_BYTES: usize = 64 << 20;
/// Of lists within lists in JSON, GML and XML.
pub const MAX_DEPTH: usize = 64;
/// Of cells or values in a file. Each takes far more memory than the two bytes that spell it.
pub const MAX_VALUES: usize = 5_000_000;
pub const MAX_COLUMNS: usize = 1000;
/// Of the tables in one import, and of the sheets in a workbook.
pub const MAX_TABLES: usize = 100;

/// Refuses a file by its length, so that a caller need not load it first.
pub fn check_file_size(bytes: u64) -> Result<(), Error> {
    if bytes > MAX_BYTES as u64 {
        return Err(Error::new(format!(
            "the file is larger than the limit of {} MB",
            MAX_BYTES >> 20
        )));
    }
    Ok(())
}

pub fn check_count(count: usize, most: usize, plural: &str) -> Result<(), Error> {
    if count > most {
        return Err(Error::new(format!("{count} {plural} are more than the limit of {most}")));
    }
    Ok(())
}

pub fn check_depth(depth: usize) -> Result<(), Error> {
    if depth > MAX_DEPTH {
        return Err(Error::new(format!("the nesting is deeper than the limit of {MAX_DEPTH}")));
    }
    Ok(())
}

/// Counts the values that a reader keeps.
#[derive(Default)]
pub struct Budget(usize);

impl Budget {
    /// For text that a file states once and uses many times: a long one counts as several values.
    pub fn spend_copy(&mut self, text: &str) -> Result<(), Error> {
        self.spend(text.len() / 32)
    }

    pub fn spend(&mut self, values: usize) -> Result<(), Error> {
        self.0 = self.0.saturating_add(values);
        if self.0 > MAX_VALUES {
            return Err(Error::new(format!(
                "the file holds more than the limit of {MAX_VALUES} values"
            )));
        }
        Ok(())
    }
}

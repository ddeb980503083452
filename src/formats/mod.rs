//! Bytes to and from instances, solutions and links.

mod archive;
pub mod backups;
pub mod cells;
pub mod checksum;
pub mod csv_export;
pub mod geography;
pub mod geojson_export;
pub mod import;
mod json;
mod limits;
pub mod link;
pub mod model_file;
mod names;
mod nested_value;
mod notes;
pub mod number;
mod options;
mod place;
mod published;
pub mod results;
mod saved_work;
mod sites;
mod sndlib;
mod solution_json;
mod steinlib;
pub mod tables;
#[cfg(test)]
mod testing;
mod text;
mod topology;
mod units;
mod version;
mod xml;

pub use json::write_json;
pub use limits::{MAX_BYTES, check_file_size};
pub use published::write_published;
pub use saved_work::{SavedWork, read_saved, write_saved};
pub use solution_json::{read_solution, write_solution};

use crate::model::{Error, Instance};

/// Reads the published text format or our JSON, and links in no other reader.
pub fn read_instance(bytes: &[u8]) -> Result<Instance, Error> {
    read_saved(bytes).map(|saved| saved.instance)
}

impl Instance {
    /// Reads a file in any supported format, which is recognised by its content.
    ///
    /// # Errors
    /// Names the place in the file and the cause.
    pub fn read(bytes: impl AsRef<[u8]>) -> Result<Self, Error> {
        check_file_size(bytes.as_ref().len() as u64)?;
        let source = import::Source { name: String::new(), bytes: bytes.as_ref().into() };
        import::import(&[source], &import::Options::default()).map(|imported| imported.instance)
    }

    /// The instance as JSON, which [`Instance::read`] reads back exactly.
    pub fn to_json(&self) -> String {
        write_json(self)
    }
}

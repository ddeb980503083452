//! The instances of an experiment, and the scenario that each belongs to.

use crate::cli::input::read_bytes;
use crate::cli::output::{cannot, tell};
use crate::formats::checksum::crc32;
use crate::generate::{Level, PRESETS, Parameters, parse_levels};
use crate::model::{Error, Instance};
use std::path::{Path, PathBuf};

pub struct Subject {
    pub file: String,
    /// Tells the journal when a file of the same name holds another instance.
    pub checksum: u32,
    pub instance: Instance,
    /// Its number in the paper, if it has one.
    pub scenario_number: Option<usize>,
    /// Such as `30/120/90/MMMM`, or the size alone outside the paper's scenarios.
    pub scenario: String,
}

/// Ordered by scenario. A file in a folder that is no instance is left out with a message.
pub fn load(sources: &[PathBuf], patterns: &[String]) -> Result<Vec<Subject>, Error> {
    let wanted = |path: &PathBuf| {
        patterns.is_empty() || patterns.iter().any(|text| file_name(path).contains(text))
    };
    let mut subjects = Vec::new();
    for source in sources {
        if source.is_dir() {
            for path in files_in(source)?.into_iter().filter(wanted) {
                match read(&path) {
                    Ok(subject) => subjects.push(subject),
                    Err(error) => tell(format_args!("skipped {error}")),
                }
            }
        } else if wanted(source) {
            subjects.push(read(source)?);
        }
    }
    if subjects.is_empty() {
        return Err(Error::new("there is no instance to run"));
    }
    subjects.sort_by_cached_key(|subject| {
        let size = subject.instance.data().nodes.len();
        let number = subject.scenario_number.unwrap_or(usize::MAX);
        (number, size, subject.scenario.clone(), subject.file.clone(), subject.checksum)
    });
    subjects.dedup_by(|a, b| a == b);
    Ok(subjects)
}

impl PartialEq for Subject {
    fn eq(&self, other: &Self) -> bool {
        self.checksum == other.checksum && self.file == other.file
    }
}

fn files_in(folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let paths: std::io::Result<Vec<_>> =
        folder.read_dir().and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    Ok(paths.map_err(cannot("read", folder))?.into_iter().filter(|path| path.is_file()).collect())
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}

fn read(path: &Path) -> Result<Subject, Error> {
    let file = file_name(path);
    let bytes = read_bytes(path)?;
    let instance = Instance::read(&bytes).map_err(|error| error.at(&file))?;
    let data = instance.data();
    let (nodes, arcs, commodities) = (data.nodes.len(), data.arcs.len(), data.commodities.len());
    // The generator puts its levels in the name. The published files are all medium.
    let levels = data.name.split('-').find_map(|word| parse_levels(word).ok());
    let parameters = Parameters::medium(nodes, arcs, commodities)
        .with_levels(levels.unwrap_or([Level::Medium; 4]));
    let scenario_number = PRESETS.iter().position(|&preset| preset == parameters).map(|at| at + 1);
    let scenario = match (scenario_number, levels) {
        (None, None) => format!("{nodes}/{arcs}/{commodities}"),
        _ => parameters.scenario(),
    };
    Ok(Subject { file, checksum: crc32(&bytes), instance, scenario_number, scenario })
}

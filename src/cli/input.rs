//! Reading the files that a command is given.

use super::output::{cannot, tell};
use crate::formats::MAX_BYTES;
use crate::formats::import::{DecimalMark, Demands, Options, Source, import};
use crate::model::{Error, Instance};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

const HEADING: &str = "Reading tables and topologies";

/// The arguments that name an instance.
#[derive(clap::Args)]
pub struct Input {
    /// The instance: published text, JSON, CSV, TSV, xlsx, SNDlib, STP, GraphML or GML; - reads
    /// standard input
    file: PathBuf,
    /// A further file of tables, such as the commodities for a file of arcs; repeatable
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    with: Vec<PathBuf>,
    /// Give a column its role: name, from, to, opening-cost, flow-cost, two-way, fixed, demand,
    /// metric, product-metric, limit:METRIC, x, y, longitude, latitude or ignore; repeatable
    #[arg(long = "column", value_name = "HEADING=ROLE", help_heading = HEADING)]
    columns: Vec<String>,
    /// The decimal mark, where a number such as 1,234 leaves it in doubt
    #[arg(long, value_name = "point|comma", help_heading = HEADING)]
    decimal: Option<DecimalMark>,
    /// Read rows that do not say otherwise as two-way links
    #[arg(long, help_heading = HEADING)]
    two_way: bool,
    /// Make commodities, in place of any that the file has
    #[arg(long, value_name = "all-pairs|hub:NODE", help_heading = HEADING)]
    demands: Option<Demands>,
    /// Set each missing limit to X times the best route's value
    #[arg(long, value_name = "X", help_heading = HEADING)]
    stretch: Option<f64>,
}

impl Input {
    /// Also tells what the reader assumed or left out.
    pub fn read(self) -> Result<Instance, Error> {
        let Self { file, with, columns, decimal, two_way, demands, stretch } = self;
        let source = |path: PathBuf| {
            Ok(Source { bytes: read_bytes(&path)?, name: path.display().to_string() })
        };
        let sources: Result<Vec<_>, Error> = [file].into_iter().chain(with).map(source).collect();
        let imported = import(&sources?, &Options { columns, decimal, two_way, demands, stretch })?;
        for note in &imported.notes {
            tell(format_args!("note: {note}"));
        }
        Ok(imported.instance)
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

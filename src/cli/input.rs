//! Reading the files that a command is given.

use super::output::{cannot, tell};
use crate::formats::MAX_BYTES;
use crate::formats::import::{
    DecimalMark, Demands, Imported, Links, Options, Source, Speed, import,
};
use crate::model::{Disjoint, Error, Instance};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

const HEADING: &str = "Reading tables and topologies";
const ADDING: &str = "Adding links, commodities, limits and backups";

/// The arguments that name an instance.
#[derive(clap::Args)]
pub struct Input {
    /// The instance: published text, JSON, CSV, TSV, xlsx, GeoJSON, KML, SNDlib, STP, GraphML or
    /// GML; - reads standard input
    file: PathBuf,
    /// A further file of tables, such as the commodities for a file of arcs; repeatable
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    with: Vec<PathBuf>,
    /// Give a column its role: name, from, to, opening-cost, cost-per-km, flow-cost, two-way,
    /// one-way, fixed, demand, metric, product-metric, failure-probability, capacity, risks,
    /// backup, limit:METRIC, backup-limit:METRIC, x, y, longitude, latitude or ignore; repeatable
    #[arg(long = "column", value_name = "HEADING=ROLE", help_heading = HEADING)]
    columns: Vec<String>,
    /// The decimal mark, where a number such as 1,234 leaves it in doubt
    #[arg(long, value_name = "point|comma", help_heading = HEADING)]
    decimal: Option<DecimalMark>,
    /// Read rows that do not say otherwise as two-way links
    #[arg(long, help_heading = HEADING)]
    two_way: bool,
    /// Read SNDlib's links, a matrix's pairs or a map's lines as one-way arcs
    #[arg(long, help_heading = HEADING)]
    one_way: bool,
    /// Take the first name for the second, where one site is spelt two ways; repeatable
    #[arg(long = "same-node", value_name = "NAME=NAME", help_heading = HEADING)]
    same_nodes: Vec<String>,
    /// Leave out the commodities whose demand is 0
    #[arg(long, help_heading = HEADING)]
    skip_zero_demands: bool,
    /// Enforce the column of capacities, which is otherwise not used
    #[arg(long, help_heading = HEADING)]
    capacities: bool,
    /// Add two-way candidate links between nodes with positions, where the file has none
    #[arg(long, value_name = "all|nearest:K|delaunay", help_heading = ADDING)]
    links: Option<Links>,
    /// The opening cost of those links per unit of length [default: 1]
    #[arg(long, value_name = "X", help_heading = ADDING)]
    cost_per_km: Option<f64>,
    /// Add a time metric from the distances
    #[arg(long, value_name = "fibre|lorry|KM/H", help_heading = ADDING)]
    speed: Option<Speed>,
    /// Make commodities, in place of any that the file has
    #[arg(long, value_name = "all-pairs|hub:NODE|hubs:NODE,NODE", help_heading = ADDING)]
    demands: Option<Demands>,
    /// Set this limit wherever it is missing, such as hops=3 or distance=500; repeatable
    #[arg(long = "limit", value_name = "METRIC=VALUE", help_heading = ADDING)]
    limits: Vec<String>,
    /// Set each missing limit to X times the best route's value
    #[arg(long, value_name = "X", help_heading = ADDING)]
    stretch: Option<f64>,
    /// Give every commodity a second route that shares no link, or no node either
    #[arg(long, value_name = "link|node", help_heading = ADDING)]
    backup: Option<Disjoint>,
    /// Set each missing backup limit to X times the main route's
    #[arg(long, value_name = "X", help_heading = ADDING)]
    backup_stretch: Option<f64>,
}

impl Input {
    pub fn read(self) -> Result<Instance, Error> {
        self.import().map(|imported| imported.instance)
    }

    /// Also tells what the reader understood, assumed or left out.
    pub fn import(self) -> Result<Imported, Error> {
        let options = Options {
            columns: self.columns,
            decimal: self.decimal,
            two_way: self.two_way,
            one_way: self.one_way,
            links: self.links,
            cost_per_km: self.cost_per_km,
            speed: self.speed,
            same_nodes: self.same_nodes,
            skip_zero_demands: self.skip_zero_demands,
            demands: self.demands,
            limits: self.limits,
            stretch: self.stretch,
            backup: self.backup,
            backup_stretch: self.backup_stretch,
            capacities: self.capacities,
            infers_currency: false,
        };
        let source = |path: PathBuf| {
            Ok(Source { bytes: read_bytes(&path)?, name: path.display().to_string() })
        };
        let sources: Result<Vec<_>, Error> =
            [self.file].into_iter().chain(self.with).map(source).collect();
        let imported = import(&sources?, &options)?;
        for note in &imported.notes {
            tell(format_args!("note: {note}"));
        }
        Ok(imported)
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

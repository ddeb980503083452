//! `ndsr generate`.

use super::{Ending, convert::Format};
use crate::generate::{Level, PRESETS, Parameters, generate, parse_levels};
use crate::model::Error;

#[derive(clap::Args)]
#[command(after_help = scenarios())]
pub struct Arguments {
    /// The number of nodes
    #[arg(long, value_name = "N", required_unless_present = "scenario")]
    nodes: Option<usize>,
    /// The number of one-way arcs, at least one per node
    #[arg(long, value_name = "A", required_unless_present = "scenario")]
    arcs: Option<usize>,
    /// The number of commodities
    #[arg(long, value_name = "K", required_unless_present = "scenario")]
    commodities: Option<usize>,
    /// The same seed gives the same instance everywhere
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// Start from one of the paper's scenarios; other flags change it
    #[arg(long, value_name = "1-18")]
    scenario: Option<usize>,
    /// L, M or H for each of: how much heavier cheap arcs are, the size of flow costs, how loose
    /// limits are, and how much that varies [default: MMMM]
    #[arg(long, value_name = "XXXX", value_parser = parse_levels)]
    levels: Option<[Level; 4]>,
    /// The format to write
    #[arg(long, default_value = "published")]
    format: Format,
}

impl Arguments {
    pub fn run(self) -> Result<Ending, Error> {
        let preset = Parameters::of_scenario(self.scenario.unwrap_or(1))?;
        self.format.print(&generate(&Parameters {
            nodes: self.nodes.unwrap_or(preset.nodes),
            arcs: self.arcs.unwrap_or(preset.arcs),
            commodities: self.commodities.unwrap_or(preset.commodities),
            seed: self.seed,
            ..self.levels.map_or(preset, |levels| preset.with_levels(levels))
        })?)
    }
}

fn scenarios() -> String {
    let line = |(number, preset): (u32, Parameters)| format!("\n{number:4}  {}", preset.scenario());
    let lines: String = (1..).zip(PRESETS).map(line).collect();
    format!("Scenarios (nodes/arcs/commodities/levels):{lines}")
}

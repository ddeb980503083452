//! `ndsr solve`.

use super::output::{check_room_for_workbook, harmless, print, tell, warn};
use super::{Ending, input::Input, watch};
use crate::formats::{
    csv_export, geojson_export, import::Imported, results, tables, write_solution,
};
use crate::model::{ArcId, CommodityId, Error, Instance, Solution, Status, loads};
use crate::solve::{Cuts, Method, Settings, solve};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// One of auto, branch-and-price, branch-cut-and-price, all-path, arc-flow, arc-flow-cuts
    #[arg(long, value_name = "M", default_value_t)]
    method: Method,
    /// Multiply every limit by A; a product's minimum R becomes R to the power A
    #[arg(long, value_name = "A", default_value_t = 1.0)]
    alpha: f64,
    /// Stop after this long, with the best design so far
    #[arg(long, value_name = "SECONDS")]
    time_limit: Option<f64>,
    /// Stop once the design is proved to be within this much of the cheapest
    #[arg(long, value_name = "PERCENT", default_value_t = 0.0)]
    gap: f64,
    /// Use this many threads; one gives the same run every time [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// What the methods with cuts separate: odd-cycles, paper or paper-one-per-round
    #[arg(long, value_name = "C", default_value_t)]
    cuts: Cuts,
    /// Stop after the method's root relaxation
    #[arg(long)]
    root_only: bool,
    /// Print the solution as one JSON object, which `ndsr check` reads
    #[arg(long)]
    json: bool,
    /// Print the routes or the opened arcs as CSV
    #[arg(long, value_name = "PART", conflicts_with = "json")]
    csv: Option<Sheet>,
    /// Print the design as GeoJSON, with the cost and the load of each link
    #[arg(long, conflicts_with_all = ["json", "csv"])]
    geojson: bool,
    /// Print a workbook with the instance and sheets of results
    #[arg(long, conflicts_with_all = ["json", "csv", "geojson"])]
    xlsx: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Sheet {
    Routes,
    Arcs,
}

impl Arguments {
    pub fn run(self) -> Result<Ending, Error> {
        let Self { method, alpha, time_limit, gap, root_only, cuts, .. } = self;
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let threads = self.threads.unwrap_or(cores.min(Settings::MOST_THREADS));
        let defaults = Settings::default();
        let settings =
            Settings { method, alpha, time_limit, gap, threads, root_only, cuts, ..defaults };
        settings.validate()?;
        let Imported { instance, unused_capacities, .. } = self.input.import()?;
        if self.geojson {
            geojson_export::check_on_map(&instance)?;
        } else if self.xlsx {
            check_room_for_workbook()?;
        }
        let solution = solve(&instance, &settings, &mut watch::Watch::start("{wide_msg}"))?;
        if watch::interrupted() {
            tell("interrupted");
        }
        for commodity in &solution.unroutable {
            tell(&commodity.message);
        }
        if let Some(shortfall) = &solution.shortfall {
            tell(&shortfall.message);
        }
        print(match self.csv {
            _ if self.json => write_solution(&solution).into_bytes(),
            _ if self.geojson => geojson_export::write_geojson(&instance, &solution)?.into(),
            _ if self.xlsx => {
                let sheets = solution.objective.map(|_| results::sheets(&instance, &solution));
                tables::write_xlsx_with(&instance, sheets.unwrap_or_default())
            }
            Some(Sheet::Routes) => csv_export::routes(&instance, &solution).into(),
            Some(Sheet::Arcs) => csv_export::open_arcs(&instance, &solution).into(),
            None => report(&instance, &solution).into(),
        })?;
        warn(unused_capacities.warning(&instance, &solution));
        let answer = if root_only { solution.root_bound } else { solution.objective };
        Ok(if answer.is_some() { Ending::Done } else { Ending::EmptyHanded })
    }
}

/// The design for a person to read. The summary is last, where a terminal leaves it in view.
fn report(instance: &Instance, solution: &Solution) -> String {
    let data = instance.data();
    let mut lines = Vec::new();
    if solution.objective.is_some() {
        lines.push(format!("Open arcs ({} of {})", solution.open_arcs.len(), data.arcs.len()));
        let loads = loads(instance, solution);
        lines.extend(solution.open_arcs.iter().map(|&arc| {
            let (load, capacity) = (loads[arc.index()], data.arcs[arc.index()].capacity);
            let load = capacity.map(|capacity| format!(": load {load} of {capacity}"));
            format!("  {}{}", data.describe_arc(arc), load.unwrap_or_default())
        }));
        lines.push("\nRoutes".into());
        for (at, route) in solution.routes.iter().enumerate() {
            let commodity = data.describe_commodity(CommodityId::new(at));
            lines.push(format!("  {commodity}: {}", describe_route(&route.nodes, &route.arcs)));
            if let Some(backup) = &route.backup {
                lines.push(format!("    backup: {}", describe_route(&backup.nodes, &backup.arcs)));
            }
        }
        lines.push(String::new());
    }
    let status = match solution.status {
        Status::Optimal => "optimal",
        Status::Feasible => "feasible (not proved to be the cheapest)",
        Status::Infeasible if solution.unroutable.is_empty() && data.has_capacities() => {
            "infeasible (the routes cannot all fit in the capacities)"
        }
        Status::Infeasible => "infeasible",
        Status::Unknown => "unknown (stopped with no design)",
    };
    let summary = [
        ("status", Some(status.into())),
        ("cost", solution.objective.map(|cost| cost.to_string())),
        ("currency", Some(data.currency.clone()).filter(|currency| !currency.is_empty())),
        ("bound", solution.bound.map(|bound| bound.to_string())),
        ("gap", solution.gap.map(|gap| format!("{gap:.2}%"))),
        ("root bound", solution.root_bound.map(|bound| bound.to_string())),
        ("method", Some(solution.method.clone())),
        ("tree nodes", Some(solution.tree_nodes.to_string())),
        ("seconds", Some(format!("{:.3}", solution.seconds))),
    ];
    lines
        .extend(summary.into_iter().filter_map(|(name, text)| Some(format!("{name:12}{}", text?))));
    harmless(&(lines.join("\n") + "\n"))
}

/// `A → B → C (arcs 4, 7)`. The arcs tell parallel ones apart.
pub fn describe_route(nodes: &[String], arcs: &[ArcId]) -> String {
    let numbers: Vec<_> = arcs.iter().map(ArcId::to_string).collect();
    let noun = ["no arcs", "arc ", "arcs "][arcs.len().min(2)];
    format!("{} ({noun}{})", nodes.join(" → "), numbers.join(", "))
}

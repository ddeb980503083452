//! The methods and what they share.

mod arc_flow;
mod ascent;
mod auto;
mod cuts;
pub mod formulation;
mod heuristic;
mod lanes;
mod master;
mod monitor;
mod oracle;
mod partition;
mod parts;
mod presolve;
mod problem;
mod run;
mod settings;
mod solver;
pub mod team;
#[cfg(test)]
mod tests;
mod tree;
mod unit;
mod workshop;

#[cfg(not(target_arch = "wasm32"))]
pub use monitor::Stopwatch;
pub use monitor::{Monitor, Progress};
pub use settings::{Cuts, Method, Settings};

use crate::model::{Error, Instance, Solution};
use solver::Solver;

/// Finds the cheapest design and proves it, or returns the best design and bound when a limit is
/// reached or `monitor` says stop. An infeasible instance is no error: see [`Solution::unroutable`].
///
/// # Errors
/// A setting is out of range, or the instance is too large for the chosen method.
pub fn solve(
    instance: &Instance,
    settings: &Settings,
    monitor: &mut dyn Monitor,
) -> Result<Solution, Error> {
    settings.validate()?;
    if settings.method == Method::ArcFlow {
        return arc_flow::solve(instance, settings, monitor);
    }
    match parts::split(instance, settings) {
        Some(parts) => parts.solve(instance, settings, monitor, solve_whole),
        None => solve_whole(instance, settings, monitor),
    }
}

/// Solves with one tree, on as many threads as the settings and the platform allow.
fn solve_whole(
    instance: &Instance,
    settings: &Settings,
    monitor: &mut dyn Monitor,
) -> Result<Solution, Error> {
    #[cfg(not(target_arch = "wasm32"))]
    if settings.threads > 1 {
        return team::threads::solve(instance, settings, monitor);
    }
    let mut solver = Solver::start(instance, settings, 0, monitor);
    solver.work(f64::INFINITY, monitor);
    solver.finish(monitor)
}

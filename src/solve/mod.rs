//! The methods and what they share.

mod arc_flow;
mod cuts;
pub mod formulation;
mod heuristic;
mod master;
mod monitor;
mod oracle;
mod partition;
mod presolve;
mod problem;
mod run;
mod settings;
mod solver;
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
    let mut solver = Solver::start(instance, settings, 0, monitor)?;
    solver.work(f64::INFINITY, monitor);
    solver.finish(monitor)
}

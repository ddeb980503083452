//! The methods and what they share. `solver.rs` holds the steps of a solve.

mod ascent;
mod auto;
mod baselines;
pub mod basics;
mod branch_and_price;
mod capacities;
mod cuts;
mod first_solve;
mod heuristics;
mod pool;
mod problem;
mod progress;
mod reduce;
mod rooted;
mod route_finder;
mod search;
mod settings;
mod solver;
mod stages;
pub mod team;
#[cfg(test)]
mod tests;

#[cfg(not(target_arch = "wasm32"))]
pub use progress::Stopwatch;
pub use progress::{Monitor, Progress};
pub use settings::{Cuts, Method, Settings};

use crate::model::{Error, Instance, Solution};
use reduce::Components;
use solver::solve_by_microlp;
use stages::solve_alone;

/// Finds the cheapest design and proves it, or returns the best design and bound when a limit is
/// reached or `monitor` says stop. An infeasible instance is no error: see [`Solution::unroutable`]
/// and [`Solution::shortfall`].
///
/// # Errors
/// A setting is out of range, or the chosen method cannot handle the instance.
pub fn solve(
    instance: &Instance,
    settings: &Settings,
    monitor: &mut dyn Monitor,
) -> Result<Solution, Error> {
    settings.validate()?;
    settings.suit(instance)?;
    if settings.method == Method::ArcFlow {
        return solve_by_microlp(instance, settings, monitor);
    }
    match Components::find(instance, settings) {
        Some(components) => components.solve(instance, settings, monitor, solve_component),
        None => solve_component(instance, settings, monitor),
    }
}

/// Solves with one tree, on as many threads as the settings and the platform allow.
fn solve_component(
    instance: &Instance,
    settings: &Settings,
    monitor: &mut dyn Monitor,
) -> Result<Solution, Error> {
    #[cfg(not(target_arch = "wasm32"))]
    if settings.threads > 1 {
        return team::threads::solve(instance, settings, monitor);
    }
    solve_alone(instance, settings, monitor)
}

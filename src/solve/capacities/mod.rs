//! The search with capacities: branch-and-price with capacity rows and cuts, which branches on arcs
//! and then on routes, and a local search that passes through overloads.
//!
//! A commodity's option is a set of arcs with a cost, so a route with a backup is one like any other.

mod context;
mod cuts;
mod engine;
mod heuristics;
mod inequality;
mod pricing;
mod problem;
mod program;
mod relax;
mod restrictions;
mod shortfall;

pub use context::CapacityContext;
pub use engine::BranchOnRoutes;
pub use problem::can_be_filled;

pub fn tune(name: &'static str, default: f64) -> f64 {
    thread_local!(static SEEN: std::cell::RefCell<Vec<(&'static str, f64)>> = Default::default());
    SEEN.with_borrow_mut(|seen| {
        if let Some(it) = seen.iter().find(|it| std::ptr::eq(it.0, name)) {
            return it.1;
        }
        let value = std::env::var(name).map_or(default, |text| text.parse().unwrap());
        seen.push((name, value));
        value
    })
}

//! The search with capacities: branch-and-price with capacity rows and cuts, which branches on arcs
//! and then on routes, and a local search that passes through overloads.
//!
//! A commodity's option is a set of arcs with a cost, so a route with a backup is one like any other.

mod branching;
mod context;
mod cuts;
mod engine;
mod heuristics;
mod inequality;
mod point;
mod pricing;
mod problem;
mod program;
mod relax;
mod restrictions;
mod shortfall;

pub use context::CapacityContext;
pub use engine::BranchOnRoutes;
pub use problem::can_be_filled;

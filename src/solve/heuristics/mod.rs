//! Designs, and when to look for them.

mod anneal;
mod construct;
mod design;
mod elite;
mod local_search;
mod rings;
mod schedule;
mod spanner;
mod spanner_search;

pub use construct::route_independently;
pub use schedule::Heuristics;

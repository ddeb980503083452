//! Odd-cycle inequalities. One search finds them, in a graph whose edges come either from the
//! paper's relations or from the flows on paths.

mod cycle;
mod graph;
mod on_paths;
mod on_relations;

pub use cycle::{Cycle, CycleTerm, are_rivals};
pub use on_paths::separate_on_paths;
pub use on_relations::separate_on_relations;

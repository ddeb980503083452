//! Inequalities that tighten the relaxation, and the searches that find violated ones.

mod connectivity;
mod inequality;
mod odd_cycles;
mod partitions;
mod relation_cuts;
mod relations;

pub use connectivity::{terminal_sets, violated_entries};
pub use inequality::{Inequality, Point};
pub use odd_cycles::{Cycle, CycleTerm, are_rivals, separate_on_paths, separate_on_relations};
pub use partitions::{Partition, Terminals};
pub use relation_cuts::violated_relations;
pub use relations::Relations;

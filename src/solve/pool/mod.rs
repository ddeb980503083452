//! Each commodity's known paths, and the reductions on them at a node.

mod group;
mod presolve;
mod slot_table;

pub use group::{Mask, PathGroup, PoolPath, SLOTS};
pub use presolve::Pool;
pub use slot_table::SlotTable;

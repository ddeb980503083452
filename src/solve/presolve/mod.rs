//! Reductions that keep the optimum: of the commodities at the root, and of paths at every node.

mod group;
mod implied;
mod parts;
mod pool;

pub use group::{Group, Mask, PoolPath, SLOTS, bits};
pub use implied::searched_commodities;
pub use pool::Pool;

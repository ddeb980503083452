//! The two labelling algorithms: all feasible paths, and the cheapest one. `pairs/` builds
//! routes with backups on them.

mod aim;
mod cheapest;
mod completion;
mod corridor;
mod diagnose;
mod distances;
mod enumerate;
mod labels;
mod list;
mod network;
mod pairs;
mod risks;
mod router;
#[cfg(test)]
mod tests;

pub use diagnose::explain;
#[cfg(test)]
pub use tests::diagnose;

pub use distances::Queue;
pub use enumerate::{after_steps, all, alternatives, count};
pub use labels::Path;
pub use list::PathList;
pub use network::Network;
pub use pairs::PairRouter;
pub use router::{Abandoned, Router};

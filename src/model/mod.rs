//! What a problem and an answer are, and the checker that ties the two together.

mod builder;
mod check;
mod draft;
mod error;
mod ids;
mod instance;
pub mod linear;
mod order;
mod solution;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
pub mod tolerance;
mod validate;
pub mod words;

pub use builder::{ArcBuilder, CommodityBuilder, InstanceBuilder};
pub use check::{check, check_routes, loads, metric_use, route_nodes};
pub use draft::{
    Arc, Backup, Commodity, Disjoint, Draft, Fixed, Metric, MetricKind, Node, Override,
};
pub use error::Error;
pub use ids::{ArcId, CommodityId, NodeId};
pub use instance::Instance;
pub use order::sort_by_number;
pub use solution::{
    Failure, Obstacle, Route, Shortfall, Solution, Status, Unroutable, gap_percent,
};
pub use validate::{Invalid, Item, MAX_ARCS, MAX_COMMODITIES, MAX_METRICS, MAX_NODES, check_alpha};

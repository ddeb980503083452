//! Textbook tools that know nothing of the problem.

mod bits;
mod decimals;
mod disjoint_sets;
mod lanes;
mod max_flow;

pub use bits::{bits, ones};
pub use decimals::{Divisor, common_unit};
pub use disjoint_sets::DisjointSets;
pub use lanes::{Series, clamp, lanes, least, least_lane, water_level};
pub use max_flow::FlowGraph;

//! A design's figures and tables, for the page, the report and every export. The design must have
//! passed the checker for the instance.

mod figures;
mod sheets;
mod tables;
#[cfg(test)]
pub mod testing;

pub use figures::{CostSplit, TIGHT, Usage, built_arcs, carrying_cost, usage};
pub use sheets::sheets;
pub use tables::{Column, Kind, ResultTable, Row, links, routes};

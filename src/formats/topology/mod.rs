//! Graph files. Their nodes and edges become tables, so that attributes are matched to roles in
//! the same way as columns, and a table of commodities can be opened along with them.

pub mod gml;
mod graph;
pub mod graphml;
pub mod node_link;
#[cfg(test)]
mod tests;

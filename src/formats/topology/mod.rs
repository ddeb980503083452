//! Graph files and maps. Their nodes and edges become tables, so that attributes are matched to
//! roles in the same way as columns, and other tables can be opened along with them.

mod element;
pub mod geojson;
pub mod gml;
mod graph;
pub mod graphml;
pub mod kml;
mod map;
pub mod node_link;
#[cfg(test)]
mod tests;

//! The network as a list of plain shapes, which the canvas paints and the SVG export writes.

mod arcs;
mod atlas;
mod drawing;
mod handles;
mod labels;
mod legend;
mod map;
mod nodes;
mod poster;
mod routes;
mod scene;
mod shapes;
pub mod svg;
#[cfg(test)]
mod tests;

pub use atlas::Atlas;
pub use map::land_and_sea;
pub use poster::whole_network;
pub use scene::Scene;
pub use shapes::{Anchor, BACKING, FONT_FAMILY, INK_VARIABLES, Ink, Palette, Pen, Picture, Shape};

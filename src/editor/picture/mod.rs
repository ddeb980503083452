//! The network as a list of plain shapes, which the canvas paints and the SVG export writes.

mod arcs;
mod inputs;
mod labels;
mod layers;
mod shapes;
pub mod svg;

pub use inputs::PictureInputs;
pub use shapes::{FONT_FAMILY, INK_VARIABLES, Ink, Palette, Pen, Picture, Shape};

//! The still part of a picture, kept as pixels. Stroking arcs is most of the cost of a frame, and
//! a drag moves few of them.

use crate::editor::camera::Camera;
use crate::editor::canvas::{CanvasState, Drag};
use crate::editor::geometry::Point;
use crate::editor::picture::{Palette, Picture, Shape};
use crate::web::paint::{Brush, new_canvas, paint_on_paper};
use web_sys::HtmlCanvasElement;

/// With more shapes than this, a pan slides the pixels and paints afresh only now and then.
const CROWD: usize = 1000;
/// The share of the screen's height that may slide into view unpainted.
const MOST_SLIDE: f64 = 0.2;

pub struct Backdrop {
    pixels: HtmlCanvasElement,
    shapes: Vec<Shape>,
    camera: Camera,
    /// Zero until something is painted.
    density: f64,
    palette: Palette,
}

impl Backdrop {
    pub fn new(palette: Palette) -> Option<Self> {
        let camera = Camera::default();
        Some(Self { pixels: new_canvas()?, shapes: Vec::new(), camera, density: 0.0, palette })
    }

    /// Paints the whole of `picture` on `canvas`.
    pub fn paint(
        &mut self,
        canvas: &HtmlCanvasElement,
        picture: &Picture,
        state: &CanvasState,
        density: f64,
    ) {
        let ((still, rest), camera) = (picture.shapes.split_at(picture.still), state.camera);
        let mut shift = (self.camera.centre - camera.centre) * camera.scale;
        let alike = (self.density, self.camera.size, self.camera.scale)
            == (density, camera.size, camera.scale);
        let panning = state.drag == Some(Drag::Pan) && still.len() > CROWD;
        let sliding = alike && panning && shift.length() < MOST_SLIDE * camera.size.y;
        if !sliding {
            if !alike || self.shapes != still {
                paint_on_paper(&self.pixels, picture.size, still, &self.palette, density);
                self.shapes = still.to_vec();
            }
            (self.camera, self.density, shift) = (camera, density, Point::default());
        }
        if let Some(mut brush) = Brush::on_paper(canvas, picture.size, &self.palette, density) {
            brush.copy(&self.pixels, shift * density);
            rest.iter().for_each(|shape| brush.draw(shape));
        }
    }
}

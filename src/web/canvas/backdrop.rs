//! The parts of a picture that seldom change, kept as pixels: the map, and on it all that a drag
//! does not move. Painting them is most of the cost of a frame.

use crate::editor::camera::Camera;
use crate::editor::canvas::{CanvasState, Drag};
use crate::editor::geometry::{Point, point};
use crate::editor::picture::{Atlas, Palette, Picture, Shape, land_and_sea};
use crate::web::paint::{Brush, new_canvas};
use web_sys::HtmlCanvasElement;

/// With more shapes than this, a pan slides the pixels and paints afresh only now and then.
const CROWD: usize = 1000;
/// The share of the screen's height that may slide into view unpainted.
const MOST_SLIDE: f64 = 0.2;
/// For a pan, the map is painted this many pixels beyond each side of the screen.
const MAP_MARGIN: f64 = 200.0;

/// Pixels, and the view that they were painted for.
struct Layer {
    pixels: HtmlCanvasElement,
    camera: Camera,
    /// Zero until something is painted.
    density: f64,
}

impl Layer {
    fn new() -> Option<Self> {
        Some(Self { pixels: new_canvas()?, camera: Camera::default(), density: 0.0 })
    }

    /// Where `camera` sees the upper left corner, if the pixels are of its scale.
    fn corner(&self, camera: Camera, density: f64) -> Option<Point> {
        let alike = (self.density, self.camera.scale) == (density, camera.scale);
        let shift = (self.camera.centre - camera.centre) * camera.scale;
        alike.then_some(shift + (camera.size - self.camera.size) * 0.5)
    }

    fn clear<'a>(
        &mut self,
        camera: Camera,
        density: f64,
        palette: &'a Palette,
    ) -> Option<Brush<'a>> {
        (self.camera, self.density) = (camera, density);
        Brush::on_paper(&self.pixels, camera.size, palette, density)
    }
}

pub struct Backdrop {
    map: Layer,
    still: Layer,
    /// What `still` holds, and whether the map is under it.
    shapes: Vec<Shape>,
    on_map: bool,
    palette: Palette,
}

impl Backdrop {
    pub fn new(palette: Palette) -> Option<Self> {
        let (map, still) = (Layer::new()?, Layer::new()?);
        Some(Self { map, still, shapes: Vec::new(), on_map: false, palette })
    }

    /// Paints the whole of `picture` on `canvas`, over the map if there is an `atlas`.
    pub fn paint(
        &mut self,
        canvas: &HtmlCanvasElement,
        picture: &Picture,
        atlas: Option<&Atlas>,
        state: &CanvasState,
        density: f64,
    ) -> Option<()> {
        let ((still, rest), camera) = (picture.shapes.split_at(picture.still), state.camera);
        let panning = state.drag == Some(Drag::Pan);
        let holds = |corner: &Point| match panning && still.len() > CROWD {
            true => corner.length() < MOST_SLIDE * camera.size.y,
            false => self.still.camera == camera && self.shapes == still,
        };
        let kept = self.still.corner(camera, density).filter(holds);
        let kept = kept.filter(|_| self.on_map == atlas.is_some());
        if kept.is_none() {
            let map_corner =
                atlas.and_then(|atlas| self.paint_map(atlas, camera, density, panning));
            let mut brush = self.still.clear(camera, density, &self.palette)?;
            map_corner.inspect(|&corner| brush.copy(&self.map.pixels, corner * density));
            brush.draw_all(still);
            (self.shapes, self.on_map) = (still.to_vec(), atlas.is_some());
        }
        let mut brush = Brush::on_paper(canvas, picture.size, &self.palette, density)?;
        brush.copy(&self.still.pixels, kept.unwrap_or_default() * density);
        brush.draw_all(rest);
        Some(())
    }

    /// Paints the map unless its pixels cover the screen, and returns their corner.
    fn paint_map(
        &mut self,
        atlas: &Atlas,
        camera: Camera,
        density: f64,
        panning: bool,
    ) -> Option<Point> {
        let covers = |corner: &Point| {
            let spare = *corner + self.map.camera.size - camera.size;
            corner.x.max(corner.y) <= 0.0 && spare.x.min(spare.y) >= 0.0
        };
        let corner = self.map.corner(camera, density);
        corner.filter(covers).or_else(|| {
            // A zoom has no use for a margin, as its next frame has another scale.
            let margin = if panning && corner.is_some() { MAP_MARGIN } else { 0.0 };
            let wider = Camera { size: camera.size + point(margin, margin) * 2.0, ..camera };
            self.map.clear(wider, density, &self.palette)?.draw_all(&land_and_sea(atlas, wider));
            Some(point(-margin, -margin))
        })
    }
}

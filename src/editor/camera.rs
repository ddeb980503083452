//! Which part of the plane the screen shows.

use super::geometry::{Point, Rect, point};
use super::network_geometry::NetworkGeometry;

/// Pixels between neighbouring nodes: the most that fitting gives, and the range of the zoom.
const FITTED_SPACING: f64 = 190.0;
const SPACING_RANGE: (f64, f64) = (0.5, 20_000.0);
/// Pixels per degree at which the whole world fits on a phone.
const WORLD_VIEW: f64 = 0.8;
/// Room for the palette above the network, the legend below it and names at its sides.
const MARGINS: Rect = Rect { min: point(48.0, 96.0), max: point(48.0, 84.0) };

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    /// The screen, in CSS pixels.
    pub size: Point,
    /// The position that the middle of the screen shows.
    pub centre: Point,
    /// Pixels per unit of position.
    pub scale: f64,
}

impl Default for Camera {
    fn default() -> Self {
        Self { size: point(800.0, 600.0), centre: Point::default(), scale: 1.0 }
    }
}

impl Camera {
    pub fn to_screen(self, position: Point) -> Point {
        (position - self.centre) * self.scale + self.size * 0.5
    }

    pub fn to_world(self, pixel: Point) -> Point {
        (pixel - self.size * 0.5) * (1.0 / self.scale) + self.centre
    }

    pub fn screen(self) -> Rect {
        Rect { min: Point::default(), max: self.size }
    }

    pub fn pan(&mut self, pixels: Point) {
        self.centre = self.centre - pixels * (1.0 / self.scale);
    }

    /// Zooms so that what is under `pixel` stays there.
    pub fn zoom(&mut self, geometry: &NetworkGeometry, pixel: Point, factor: f64) {
        let anchor = self.to_world(pixel);
        let least = if geometry.on_map { WORLD_VIEW } else { SPACING_RANGE.0 / geometry.spacing };
        let most = SPACING_RANGE.1 / geometry.spacing;
        self.scale = (self.scale * factor).max(least.min(self.scale)).min(most);
        self.pan(pixel - self.to_screen(anchor));
    }

    pub fn fit(&mut self, geometry: &NetworkGeometry) {
        self.fit_within(geometry, MARGINS);
    }

    /// `margins` holds the room to leave at the left and top, and at the right and bottom.
    pub fn fit_within(&mut self, geometry: &NetworkGeometry, margins: Rect) {
        let bounds = Rect::around(&geometry.points);
        let room = self.size - margins.min - margins.max;
        let room = point(room.x.max(self.size.x * 0.5), room.y.max(self.size.y * 0.5));
        let filling = (room.x / bounds.size().x).min(room.y / bounds.size().y);
        self.scale = filling.min(FITTED_SPACING / geometry.spacing).max(f64::MIN_POSITIVE);
        self.centre = bounds.centre();
        self.pan((margins.min - margins.max) * 0.5);
    }

    /// Drops the digits that are finer than a pixel, which keeps tables and links short.
    pub fn snap(self, position: Point) -> Point {
        let step = 10_f64.powf((3.0 / self.scale).log10().floor());
        let snap = |value: f64| super::numbers::round_to_step(value, step);
        point(snap(position.x), snap(position.y))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::testing::triangle;

    #[test]
    fn zooming_keeps_the_point_under_the_pointer() {
        let (mut camera, pixel) = (Camera::default(), point(123.0, 45.0));
        let before = camera.to_world(pixel);
        camera.zoom(triangle().geometry(), pixel, 2.5);
        assert_eq!(camera.scale, 2.5);
        assert!(camera.to_world(pixel).distance(before) < 1e-9);
    }

    #[test]
    fn fitting_shows_every_node() {
        let document = triangle();
        let mut camera = Camera { size: point(200.0, 150.0), ..Camera::default() };
        camera.fit(document.geometry());
        let shown = |&p: &Point| camera.screen().contains(camera.to_screen(p));
        assert!(document.geometry().points.iter().all(shown));
    }
}

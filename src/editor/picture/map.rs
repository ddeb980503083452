//! The map under a network, and its scale bar.

use super::atlas::{Atlas, Outlines};
use super::drawing::Drawing;
use super::labels::width;
use super::shapes::{Anchor, Ink, Pen, Shape};
use crate::editor::camera::Camera;
use crate::editor::geometry::{Rect, point};
use crate::editor::map::mercator;
use crate::editor::numbers::{grouped, last_digit};

/// In pixels.
const LONGEST_BAR: f64 = 120.0;
const CREDIT: &str = "Map: Natural Earth";

/// Nothing, if the camera is too near or too far for the atlas.
pub fn land_and_sea(atlas: &Atlas, camera: Camera) -> Vec<Shape> {
    let Some(Outlines { coasts, borders }) = atlas.outlines(camera) else { return Vec::new() };
    let pen = Some(Pen::new(Ink::Border, 1.0));
    vec![
        Shape::area(camera.screen().grown(1.0), Ink::Sea),
        Shape::Outline { lines: coasts, fill: Some(Ink::Paper), pen: None },
        Shape::Outline { lines: borders, fill: None, pen },
    ]
}

/// The longest round distance within `most` km, and how it is written.
fn round_distance(most: f64) -> (f64, String) {
    let unit = last_digit(most, 1);
    let km =
        [5.0, 2.0].map(|times| times * unit).into_iter().find(|&km| km <= most).unwrap_or(unit);
    (km, if km < 1.0 { grouped(km * 1000.0) + " m" } else { grouped(km) + " km" })
}

impl Drawing<'_> {
    /// True at the middle of the screen. It stands at the left, above `bottom`, with the credit.
    pub fn scale_bar(&mut self, bottom: f64) {
        if !self.scene.document.geometry().on_map {
            return;
        }
        let camera = self.scene.canvas.camera;
        let km_per_pixel = mercator::km_per_unit(camera.centre) / camera.scale;
        let (km, text) = round_distance(LONGEST_BAR.min(camera.size.x / 5.0) * km_per_pixel);
        let (left, tick) = (point(16.0, bottom - 22.0), point(0.0, -5.0));
        let right = left + point(km / km_per_pixel, 0.0);
        let (lines, pen) =
            (vec![vec![left + tick, left, right, right + tick]], Pen::new(Ink::Muted, 1.0));
        self.picture.shapes.push(Shape::Outline { lines, fill: None, pen: Some(pen) });
        for (at, text, size) in
            [(point(0.0, -13.0), text, 11.0), (point(0.0, 10.0), CREDIT.into(), 9.0)]
        {
            let (at, anchor) = (left + at, Anchor::Start);
            self.picture.shapes.push(Shape::Text {
                at,
                anchor,
                text,
                size,
                ink: Ink::Muted,
                backed: false,
            });
        }
        let far = point(right.x.max(left.x + width(CREDIT, 9.0)), bottom - 6.0);
        self.labels.reserve(Rect { min: left + tick * 4.0, max: far });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_scale_bar_is_one_two_or_five_of_a_power_of_ten() {
        let shown = [0.34, 1.0, 99.0, 2100.0].map(|most| round_distance(most).1);
        assert_eq!(shown, ["200 m", "1 km", "50 km", "2,000 km"]);
    }
}

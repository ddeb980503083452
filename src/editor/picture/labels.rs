//! Places text where nothing else stands, and leaves it out where there is no room.

use super::shapes::{Ink, Pen, Picture, Shape};
use crate::editor::geometry::{Curve, Point, Rect, point};

/// The side of a square of the occupancy grid, in pixels.
const CELL: f64 = 4.0;
const NAME_SIZE: f64 = 13.0;
const LONGEST_NAME: usize = 24;
/// Below, above, right and left of a node, and then its corners.
pub const SIDES: [Point; 8] = [
    point(0.0, 1.0),
    point(0.0, -1.0),
    point(1.0, 0.0),
    point(-1.0, 0.0),
    point(0.8, 1.0),
    point(-0.8, 1.0),
    point(0.8, -1.0),
    point(-0.8, -1.0),
];

/// An estimate on the wide side, since the browser chooses the font.
pub fn width(text: &str, size: f64) -> f64 {
    let letter = |letter: char| match letter {
        'A'..='Z' | 'm' | 'w' => 0.74,
        ..'\u{1100}' => 0.6,
        _ => 1.05,
    };
    text.chars().map(letter).sum::<f64>() * size
}

pub struct Labels {
    size: Point,
    columns: usize,
    taken: Vec<bool>,
}

impl Labels {
    pub fn new(size: Point) -> Self {
        let [columns, rows] = [size.x, size.y].map(|side| (side / CELL) as usize + 1);
        Self { size, columns, taken: vec![false; columns * rows] }
    }

    pub fn reserve(&mut self, area: Rect) {
        self.cells(area).for_each(|cell| self.taken[cell] = true);
    }

    /// Writes a name next to a disc, on the free one of its `SIDES` that has the least `crowding`.
    pub fn beside(
        &mut self,
        picture: &mut Picture,
        name: &str,
        centre: Point,
        radius: f64,
        crowding: [f64; 8],
    ) {
        let mut text: String = name.chars().take(LONGEST_NAME).collect();
        if text.len() < name.len() {
            text.push('…');
        }
        let reach =
            point(width(&text, NAME_SIZE), NAME_SIZE) * 0.5 + point(radius + 5.0, radius + 5.0);
        let mut sides = SIDES;
        for (at, side) in SIDES.into_iter().enumerate() {
            sides[(0..8).filter(|&other| (crowding[other], other) < (crowding[at], at)).count()] =
                side;
        }
        let spots = sides.map(|side| centre + point(side.x * reach.x, side.y * reach.y));
        self.write(picture, &text, &spots, NAME_SIZE, Ink::Text);
    }

    /// Writes on a curve, as near its middle as there is room.
    pub fn along(&mut self, picture: &mut Picture, text: &str, curve: Curve, size: f64, ink: Ink) {
        self.write(picture, text, &[0.5, 0.36, 0.64, 0.25].map(|share| curve.at(share)), size, ink);
    }

    fn write(&mut self, picture: &mut Picture, text: &str, spots: &[Point], size: f64, ink: Ink) {
        let screen = Rect { min: Point::default(), max: self.size };
        let free = |area: &Rect| {
            let shown = screen.contains(area.min) && screen.contains(area.max);
            shown && !self.cells(*area).any(|cell| self.taken[cell])
        };
        let extent = point(width(text, size), size);
        if let Some(area) = spots.iter().map(|&spot| Rect::centred(spot, extent)).find(free) {
            self.reserve(area);
            if text.contains(" · ") {
                // An outline would let a line show between the words.
                let half = point((extent.x - size) * 0.45, 0.0);
                let strip = Curve::line(area.centre() - half, area.centre() + half);
                picture.line(strip, Pen::new(Ink::Paper, size));
            }
            let (at, text) = (area.centre(), text.into());
            picture.shapes.push(Shape::Text { at, text, size, ink, backed: true });
        }
    }

    fn cells(&self, area: Rect) -> impl Iterator<Item = usize> + use<> {
        let cell = |value: f64, side: f64| (value.clamp(0.0, side) / CELL) as usize;
        let across = cell(area.min.x, self.size.x)..=cell(area.max.x, self.size.x);
        let (down, columns) =
            (cell(area.min.y, self.size.y)..=cell(area.max.y, self.size.y), self.columns);
        down.flat_map(move |row| across.clone().map(move |column| row * columns + column))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_at_one_place_take_its_four_sides_and_the_rest_are_left_out() {
        let size = point(400.0, 400.0);
        let (mut labels, mut picture) = (Labels::new(size), Picture::default());
        for _ in 0..9 {
            labels.beside(&mut picture, "Rotterdam", size * 0.5, 14.0, [0.0; 8]);
        }
        assert_eq!(picture.shapes.len(), 4);
    }
}

//! Places text where nothing else stands, and leaves it out where there is no room.

use super::shapes::{Anchor, Ink, Pen, Picture};
use crate::editor::geometry::{Curve, Point, Rect, point};
use crate::editor::sorting::order_by;

const LONGEST_NAME: usize = 24;
const SMALLEST_TYPE: f64 = 10.0;
/// Between a disc and its name, in pixels.
const GAP: f64 = 3.0;
/// A name is at least this much farther from every other disc.
const CLEAR_LEAD: f64 = 5.0;
/// The lengths of line at which a name is tried that has no room beside its node.
const LEADERS: [f64; 6] = [12.0, 22.0, 34.0, 48.0, 64.0, 84.0];
/// As a last resort, a line this long may cross other names.
const LONG_LEADER: f64 = 60.0;
/// Below, above, right and left of a node, and then its corners.
pub const SIDES: [Point; 8] = [
    point(0.0, 1.0),
    point(0.0, -1.0),
    point(1.0, 0.0),
    point(-1.0, 0.0),
    point(1.0, 1.0),
    point(-1.0, 1.0),
    point(1.0, -1.0),
    point(-1.0, -1.0),
];

/// An estimate on the wide side, since the browser chooses the font.
pub fn width(text: &str, size: f64) -> f64 {
    let letter = |letter: char| match letter {
        'i' | 'j' | 'l' | 'I' | 'J' | ' ' | '.' | ',' | '\'' => 0.32,
        'f' | 'r' | 't' | '-' | '(' | ')' => 0.41,
        'm' | 'w' | 'M' | 'W' | '%' => 0.93,
        'A'..='Z' => 0.72,
        ..'\u{1100}' => 0.62,
        _ => 1.05,
    };
    text.chars().map(letter).sum::<f64>() * size
}

/// The first `most` letters of `text`, and a mark if there were more.
pub fn shortened(text: &str, most: usize) -> String {
    let start: String = text.chars().take(most).collect();
    if start.len() < text.len() { start + "…" } else { start }
}

/// A node's name, and how much stands in its way on each of the `SIDES`.
#[derive(Clone, Copy)]
pub struct Name<'a> {
    pub text: &'a str,
    pub centre: Point,
    pub crowding: [f64; 8],
}

pub struct Labels {
    room: Rect,
    taken: Vec<Rect>,
    /// The nodes, by centre and radius.
    discs: Vec<(Point, f64)>,
}

impl Labels {
    pub fn new(room: Rect) -> Self {
        Self { room, taken: Vec::new(), discs: Vec::new() }
    }

    pub fn reserve(&mut self, area: Rect) {
        self.taken.push(area);
    }

    pub fn avoid(&mut self, centre: Point, radius: f64) {
        self.discs.push((centre, radius));
    }

    pub fn discs(&self) -> usize {
        self.discs.len()
    }

    /// Writes each name next to its disc, in smaller type if need be. Those that find no room
    /// then stand farther off, at the end of a line.
    pub fn beside(&mut self, picture: &mut Picture, mut names: Vec<Name>, radius: f64, size: f64) {
        let small = (size - 2.0).max(SMALLEST_TYPE);
        names.retain(|name| {
            ![size, small].iter().any(|&it| self.place(picture, name, radius, it, 0.0))
        });
        // In a small picture, a long line would pass for an arc.
        let longest = self.room.size().x.min(self.room.size().y) / 8.0;
        for leader in LEADERS.into_iter().filter(|&leader| leader <= longest) {
            names.retain(|name| !self.place(picture, name, radius, small, leader));
        }
    }

    /// Writes a name on its least crowded side that is free, and returns whether there was one.
    fn place(
        &mut self,
        picture: &mut Picture,
        name: &Name,
        radius: f64,
        size: f64,
        leader: f64,
    ) -> bool {
        let (text, Name { centre, crowding, .. }) = (shortened(name.text, LONGEST_NAME), *name);
        let extent = point(width(&text, size), size);
        let sides = order_by((0..8).collect(), &|a, b| crowding[a].total_cmp(&crowding[b]));
        for side in sides.into_iter().map(|at| SIDES[at]) {
            let out = |distance: f64| centre + side.unit() * (radius + distance);
            let (foot, line) = (out(GAP + leader), Curve::line(out(1.0), out(leader + 1.0)));
            let area =
                Rect::centred(foot + point(side.x * extent.x, side.y * extent.y) * 0.5, extent);
            if !self.is_free(area, GAP + CLEAR_LEAD, Some(centre))
                || (leader > 0.0 && leader < LONG_LEADER && !self.is_open(line, centre))
            {
                continue;
            }
            if leader > 0.0 {
                picture.line(line, Pen::new(Ink::Text, 0.8));
                self.taken
                    .extend([0.3, 0.7].map(|share| Rect::centred(line.at(share), point(6.0, 6.0))));
            }
            self.reserve(Rect::centred(area.centre(), extent + point(size, 2.0)));
            let anchor = [Anchor::End, Anchor::Middle, Anchor::Start][(side.x + 1.0) as usize];
            picture.text(point(foot.x, area.centre().y), anchor, text, size, Ink::Text);
            return true;
        }
        false
    }

    /// Writes on a curve, as near its middle as there is room.
    pub fn along(&mut self, picture: &mut Picture, text: &str, curve: Curve, size: f64, ink: Ink) {
        let extent = point(width(text, size), size);
        let areas =
            [0.5, 0.36, 0.64, 0.25, 0.75].map(|share| Rect::centred(curve.at(share), extent));
        let Some(area) = areas.into_iter().find(|&area| self.is_free(area, 1.0, None)) else {
            return;
        };
        self.reserve(area.grown(1.0));
        if text.contains([' ', ',']) {
            // An outline would let a line show between the words.
            let half = point((extent.x - size) * 0.5, 0.0);
            let strip = Curve::line(area.centre() - half, area.centre() + half);
            picture.line(strip, Pen::new(Ink::Paper, size + 2.0));
        }
        picture.text(area.centre(), Anchor::Middle, text.into(), size, ink);
    }

    /// Whether `area` is clear of text, and `distance` from every disc but its `own`.
    fn is_free(&self, area: Rect, distance: f64, own: Option<Point>) -> bool {
        let near = |&(centre, radius): &(Point, f64)| {
            let reach = radius + distance;
            area.grown(reach).contains(centre)
                && Some(centre) != own
                && area.distance(centre) < reach
        };
        (self.room.contains(area.min) && self.room.contains(area.max))
            && !self.taken.iter().any(|other| other.meets(area))
            && !self.discs.iter().any(near)
    }

    /// Whether a line from the disc at `own` touches no text and no other disc.
    fn is_open(&self, line: Curve, own: Point) -> bool {
        let spot = |step: u8| Rect::centred(line.at(f64::from(step) / 6.0), Point::default());
        (1..=6).all(|step| self.is_free(spot(step), 2.0, Some(own)))
    }
}

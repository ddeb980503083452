//! Longitudes and latitudes as people write them: `-9.99`, `9.99° W` or `9°59'24"W`.

use super::heading::Heading;
use super::words::{among, words};
use crate::formats::cells::Cell;
use crate::formats::number::{self, DecimalMark};
use crate::model::tolerance::tidy;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Axis {
    Longitude,
    Latitude,
}

impl Axis {
    pub fn most(self) -> f64 {
        if self == Self::Latitude { 90.0 } else { 360.0 }
    }

    /// The sign of the hemisphere, if the cell names one and holds nothing else.
    pub fn sign_of(self, cell: &Cell) -> Option<f64> {
        let [plus, minus] =
            if self == Self::Latitude { ["n north", "s south"] } else { ["e east", "w west"] };
        let word = cell.text().trim().to_lowercase();
        [(plus, 1.0), (minus, -1.0)].into_iter().find(|it| among(it.0, &word)).map(|it| it.1)
    }
}

/// No angle reaches a thousand degrees, so a number's one separator is its decimal mark.
fn decimal(text: &str) -> Option<f64> {
    let mark = if text.contains(',') { DecimalMark::Comma } else { DecimalMark::Point };
    number::parse_with(text, Some(mark)).ok()
}

/// How to read a column whose heading may hold a hemisphere, or say that it is in radians.
pub struct Angles {
    axis: Axis,
    are_radians: bool,
    /// Bare numbers count to the south or the west.
    are_reversed: bool,
}

impl Angles {
    pub fn new<'a>(heading: &Heading, axis: Axis, cells: impl Iterator<Item = &'a Cell>) -> Self {
        let minus = if axis == Axis::Latitude { "s south" } else { "w west" };
        let words = words(&heading.name);
        let says = |list: &str| words.iter().any(|word| among(list, word));
        // "E/W" and "W negative" only describe the usual signs.
        let describes_signs =
            says("n north e east negative neg minus") || heading.name.contains(['-', '−']);
        // Numbers that are all negative have the hemisphere in their sign already.
        let mut bare = cells.filter(|cell| is_bare(cell)).filter_map(|it| read_degrees(it, axis));
        let are_reversed = says(minus) && !describes_signs && bare.any(|angle| angle > 0.0);
        Self { axis, are_radians: says("rad radians"), are_reversed }
    }

    /// In degrees, which may be out of range.
    pub fn read(&self, cell: &Cell) -> Option<f64> {
        let angle = read_degrees(cell, self.axis)?;
        let angle = if self.are_radians { tidy(angle.to_degrees()) } else { angle };
        Some(if self.are_reversed && is_bare(cell) { 0.0 - angle } else { angle })
    }
}

/// Whether it has no hemisphere of its own.
fn is_bare(cell: &Cell) -> bool {
    !cell.text().contains(char::is_alphabetic)
}

/// The angle, which may be out of range.
pub fn read_degrees(cell: &Cell, axis: Axis) -> Option<f64> {
    let text = match cell {
        Cell::Number(value) => return Some(*value),
        _ => cell.text().to_uppercase(),
    };
    let [plus, minus] = if axis == Axis::Latitude { ['N', 'S'] } else { ['E', 'W'] };
    let without = |letter: char| text.strip_suffix(letter).or(text.strip_prefix(letter));
    let (hemisphere, text) = (without(plus).map(|rest| (Some(1.0), rest)))
        .or(without(minus).map(|rest| (Some(-1.0), rest)))
        .unwrap_or((None, &text));
    let is_negative = text.trim_start().starts_with(['-', '−']);
    let parts = text.split(|c: char| c.is_whitespace() || "°º˚'′’\"″”:".contains(c));
    let parts: Vec<f64> =
        parts.filter(|part| !part.is_empty()).map(decimal).collect::<Option<_>>()?;
    let (degrees, smaller) = parts.split_first()?;
    let is_sound = smaller.len() <= 2 && smaller.iter().all(|part| (0.0..60.0).contains(part));
    if !is_sound || is_negative && hemisphere.is_some() {
        return None;
    }
    let fraction: f64 = smaller.iter().zip([60.0, 3600.0]).map(|(part, size)| part / size).sum();
    let size = if smaller.is_empty() { degrees.abs() } else { tidy(degrees.abs() + fraction) };
    Some(hemisphere.unwrap_or(if is_negative { -1.0 } else { 1.0 }) * size + 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hemispheres_minutes_and_seconds_are_read() {
        for (text, angle) in [
            ("13.40° E", Some(13.4)),
            ("w 9,990", Some(-9.99)),
            ("9°59'24\"W", Some(-9.99)),
            ("-0° 30′", Some(-0.5)),
            ("52.5° N", None),
            ("-3 W", None),
            ("9° 75'", None),
        ] {
            assert_eq!(read_degrees(&text.into(), Axis::Longitude), angle, "{text}");
        }
    }

    #[test]
    fn a_heading_may_give_the_hemisphere_or_radians() {
        for (heading, texts, angles) in [
            ("Lon (°W)", ["9", "-1"], [-9.0, 1.0]),
            ("West longitude", ["9", "0"], [-9.0, 0.0]),
            ("Lon (deg west)", ["-9", "-1"], [-9.0, -1.0]),
            ("Lon W", ["9 E", "1"], [9.0, -1.0]),
            ("Lon (E/W)", ["9", "-1"], [9.0, -1.0]),
            ("Lon (W negative)", ["9", "-1"], [9.0, -1.0]),
            ("Lon [rad]", ["3.141592653589793", "0"], [180.0, 0.0]),
        ] {
            let cells = texts.map(Cell::from);
            let column = Angles::new(&Heading::new(heading), Axis::Longitude, cells.iter());
            assert_eq!(cells.map(|cell| column.read(&cell)), angles.map(Some), "{heading}");
        }
    }
}

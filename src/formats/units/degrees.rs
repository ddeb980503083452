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
}

/// No angle reaches a thousand degrees, so a number's one separator is its decimal mark.
fn decimal(text: &str) -> Option<f64> {
    let mark = if text.contains(',') { DecimalMark::Comma } else { DecimalMark::Point };
    number::parse_with(text, Some(mark)).ok()
}

/// The angle under a heading whose brackets may hold a hemisphere, or say that it is in radians.
pub fn read_degrees_under(heading: &Heading, cell: &Cell, axis: Axis) -> Option<f64> {
    let angle = read_degrees(cell, axis)?;
    let minus = if axis == Axis::Latitude { "s south" } else { "w west" };
    let remark = heading.name.split_once(['(', '[']).map_or(Vec::new(), |(_, rest)| words(rest));
    let says = |list: &str| remark.iter().any(|word| among(list, word));
    let has_own_hemisphere = || cell.text().contains(char::is_alphabetic);
    Some(match () {
        () if says("rad radians") => tidy(angle.to_degrees()),
        // "E/W" and "W negative" only describe the usual signs.
        () if says(minus) && remark.iter().all(|it| among(minus, it) || it.starts_with("deg")) => {
            if has_own_hemisphere() {
                angle
            } else {
                -angle.abs() + 0.0
            }
        }
        () => angle,
    })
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
        for (heading, text, angle) in [
            ("Lon (°W)", "9", -9.0),
            ("Lon (deg west)", "-9", -9.0),
            ("Lon (W)", "9 E", 9.0),
            ("Lon (E/W)", "9", 9.0),
            ("Lon [rad]", "3.141592653589793", 180.0),
        ] {
            let read = read_degrees_under(&Heading::new(heading), &text.into(), Axis::Longitude);
            assert_eq!(read, Some(angle), "{heading}");
        }
    }
}

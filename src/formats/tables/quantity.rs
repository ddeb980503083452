//! The number in a cell.

use crate::formats::cells::Cell;
use crate::formats::notes::FLAG_HINT;
use crate::formats::number::{self, DecimalMark};
use crate::formats::place::quote;
use crate::model::{Error, tolerance::tidy};

/// The digits of a formatted number, and what to divide them by.
pub fn bare(text: &str) -> (&str, f64) {
    let text = text.trim_matches(['$', '€', '£', '¥', '₹']).trim();
    text.strip_suffix('%').map_or((text, 1.0), |percent| (percent, 100.0))
}

pub fn is_numeric(cell: &Cell) -> bool {
    match cell {
        Cell::Empty => false,
        Cell::Number(_) => true,
        Cell::Quantity(_, unit) => *unit == "%",
        Cell::Text(text) => number::is_number(bare(text).0),
    }
}

/// The size of a number whose decimal mark is not known yet, at its smaller reading.
pub fn least_reading(cell: &Cell) -> Option<f64> {
    let readings =
        [DecimalMark::Point, DecimalMark::Comma].map(|mark| read_number(cell, Some(mark)));
    readings.into_iter().flatten().reduce(|a, b| if a.abs() <= b.abs() { a } else { b })
}

pub fn read_number(cell: &Cell, mark: Option<DecimalMark>) -> Result<f64, Error> {
    if let Cell::Quantity(percent, "%") = cell {
        return Ok(tidy(percent / 100.0));
    }
    let Cell::Number(value) = cell else {
        let text = cell.text();
        let (digits, divisor) = bare(&text);
        let value = number::parse_with(digits, mark).map_err(|error| {
            if !number::is_number(digits) {
                return error;
            }
            Error::new(format!(
                "{} has either a decimal mark or a thousands separator, and no other value tells \
                 which{FLAG_HINT}--decimal point or --decimal comma",
                quote(&text)
            ))
        })?;
        return Ok(if divisor == 1.0 { value } else { tidy(value / divisor) });
    };
    Ok(*value)
}

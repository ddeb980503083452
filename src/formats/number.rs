//! Numbers as people write them: with a decimal point or comma, and thousands separators.

use super::place::quote;
use crate::model::Error;
use serde::{Deserialize, Serialize};

/// What stands between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum DecimalMark {
    Point,
    Comma,
}

impl std::str::FromStr for DecimalMark {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        match text {
            "point" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => {
                Err(Error::new(format!("the decimal mark is point or comma, not {}", quote(text))))
            }
        }
    }
}

/// Spaces and apostrophes separate thousands under either mark.
const GROUPING: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// Reads one typed or pasted value. `1.234` is a decimal; `1,234` is refused as ambiguous.
pub fn parse(text: &str) -> Result<f64, Error> {
    reading(text, DecimalMark::Point)
        .filter(|_| !text.contains(','))
        .map_or_else(|| parse_with(text, None), Ok)
}

/// Reads a value of a file. `mark` only decides between two valid readings, as of `1,234`.
pub fn parse_with(text: &str, mark: Option<DecimalMark>) -> Result<f64, Error> {
    match (reading(text, DecimalMark::Point), reading(text, DecimalMark::Comma), mark) {
        (Some(point), Some(comma), None) if point != comma => Err(Error::new(format!(
            "{} could be {point} or {comma}; write it with no thousands separator, or with \
             another number of decimals",
            quote(text.trim())
        ))),
        (_, Some(value), Some(DecimalMark::Comma)) | (Some(value), ..) | (_, Some(value), _) => {
            Ok(value)
        }
        _ if text.trim().is_empty() => Err(Error::new("a number is missing")),
        _ if text.trim().parse::<f64>().is_ok() => {
            Err(Error::new(format!("{} is not a finite number", quote(text.trim()))))
        }
        _ => Err(Error::new(format!("{} is not a number", quote(text.trim())))),
    }
}

/// Whether the text is a number under either mark.
pub fn is_number(text: &str) -> bool {
    [DecimalMark::Point, DecimalMark::Comma].iter().any(|&mark| reading(text, mark).is_some())
}

/// The marks that some values can only be read with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Evidence {
    pub point: bool,
    pub comma: bool,
}

impl Evidence {
    pub fn of<'a>(values: impl IntoIterator<Item = &'a str>) -> Self {
        let mut evidence = Self::default();
        for text in values.into_iter().filter(|text| text.contains(['.', ','])) {
            let [point, comma] =
                [DecimalMark::Point, DecimalMark::Comma].map(|mark| reading(text, mark).is_some());
            evidence.point |= point && !comma;
            evidence.comma |= comma && !point;
        }
        evidence
    }

    pub fn mark(self) -> Option<DecimalMark> {
        match (self.point, self.comma) {
            (true, false) => Some(DecimalMark::Point),
            (false, true) => Some(DecimalMark::Comma),
            _ => None,
        }
    }

    /// Reads a value of a format whose own mark is the point.
    pub fn parse(self, text: &str) -> Result<f64, Error> {
        if self == Self::default() { parse(text) } else { parse_with(text, self.mark()) }
    }
}

fn reading(text: &str, mark: DecimalMark) -> Option<f64> {
    let (decimal, thousands) = match mark {
        DecimalMark::Point => ('.', ','),
        DecimalMark::Comma => (',', '.'),
    };
    // East Asian keyboards type the full-width forms of ASCII.
    let narrow = |c: char| {
        if ('！'..='～').contains(&c) { char::from((u32::from(c) - 0xfee0) as u8) } else { c }
    };
    let text: String = text.trim().chars().map(narrow).collect();
    let text = text.as_str();
    let (sign, text) = match text.strip_prefix(['-', '−']) {
        Some(rest) => (-1.0, rest),
        None => (1.0, text.strip_prefix('+').unwrap_or(text)),
    };
    let (mantissa, exponent) = text.split_at(text.find(['e', 'E']).unwrap_or(text.len()));
    let (whole, fraction) = mantissa.split_once(decimal).unwrap_or((mantissa, ""));
    let groups: Vec<&str> = whole.split(|c| c == thousands || GROUPING.contains(&c)).collect();
    let digits = |part: &&str| part.bytes().all(|byte| byte.is_ascii_digit());
    let grouped = match groups[..] {
        // Groups of two before the last are the Indian way: 12,34,567.
        [first, ref middle @ .., last] => {
            (1..=3).contains(&first.len())
                && !first.starts_with('0')
                && [2, 3].iter().any(|&size| middle.iter().all(|group| group.len() == size))
                && last.len() == 3
                && exponent.is_empty()
        }
        _ => true,
    };
    if !(grouped && groups.iter().all(digits) && digits(&fraction)) {
        return None;
    }
    let value: f64 = format!("{}.{fraction}{exponent}", groups.concat()).parse().ok()?;
    // Adding zero turns -0 into 0.
    value.is_finite().then_some(sign * value + 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn typed_values_take_either_mark() {
        for (text, value) in [
            ("1,5", 1.5),
            (" 0,125 ", 0.125),
            ("1.234", 1.234),
            ("1,234.5", 1234.5),
            ("1.234,5", 1234.5),
            ("1 234,5", 1234.5),
            ("1'234'567", 1_234_567.0),
            ("12,34,567", 1_234_567.0),
            ("−2,5e-1", -0.25),
            (".5", 0.5),
            ("１２．５", 12.5),
        ] {
            assert_eq!(parse(text), Ok(value), "{text}");
        }
    }

    #[test]
    fn doubtful_values_are_refused_with_the_cause() {
        for (text, cause) in [
            ("1,234", "could be 1234 or 1.234"),
            ("1,2,3", "not a number"),
            ("1 2", "not a number"),
            (".", "not a number"),
            ("e5", "not a number"),
            ("NaN", "not a finite number"),
            ("1e999", "not a finite number"),
            ("", "missing"),
        ] {
            assert!(parse(text).unwrap_err().to_string().contains(cause), "{text}");
        }
    }

    #[test]
    fn other_values_of_a_file_settle_an_ambiguous_one() {
        assert_eq!(Evidence::of(["2,5"]).parse("1.234"), Ok(1234.0));
        assert_eq!(Evidence::of(["2,5"]).parse("1,234"), Ok(1.234));
        assert_eq!(Evidence::of(["2.5"]).parse("1,234"), Ok(1234.0));
        assert!(Evidence::of(["2.5", "2,5"]).parse("1.234").is_err());
    }
}

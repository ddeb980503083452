//! The number in a cell, and what is written around it.

use super::unit::Unit;
use super::words::{CURRENCY_SIGNS, among};
use crate::formats::cells::Cell;
use crate::formats::names::keyword;
use crate::formats::notes::FLAG_HINT;
use crate::formats::number::{self, DecimalMark};
use crate::formats::place::quote;
use crate::model::{Error, MetricKind, tolerance::tidy};

/// Signs before a number, and the kind of metric on which each gives the worst case.
const SIGNS: [(&str, Option<MetricKind>); 8] = [
    ("<=", Some(MetricKind::Sum)),
    ("≤", Some(MetricKind::Sum)),
    ("<", Some(MetricKind::Sum)),
    (">=", Some(MetricKind::Product)),
    ("≥", Some(MetricKind::Product)),
    (">", Some(MetricKind::Product)),
    ("~", None),
    ("≈", None),
];
const DASHES: [char; 4] = ['-', '–', '—', '−'];

/// Why a limit such as `2:30` on a metric in seconds is refused.
pub const UNSURE_CLOCK: &str =
    "could be hours and minutes, or minutes and seconds; write it as h:mm:ss, or with a unit";

enum Amount<'a> {
    Exact(f64),
    /// Its decimal mark may be in doubt.
    Digits(&'a str),
}

/// A number as a cell holds it: `12 ms`, `€1.2k`, `<5` or `6:00`.
pub struct Written<'a> {
    amount: Amount<'a>,
    pub unit: Option<Unit>,
    /// The kind of metric that a `<` or `>` before it suits.
    pub bounds: Option<MetricKind>,
    /// It is like `2:30`, and was taken as hours and minutes.
    pub is_short_clock: bool,
}

impl<'a> Written<'a> {
    pub fn of(cell: &'a Cell) -> Option<Self> {
        match cell {
            Cell::Empty => None,
            Cell::Number(value) => Some(Self::new(Amount::Exact(*value), None)),
            Cell::Quantity(value, unit) => {
                Some(Self::new(Amount::Exact(*value), Some(Unit::named(unit))))
            }
            Cell::Text(text) => {
                let signed =
                    SIGNS.iter().find_map(|(sign, kind)| Some((text.strip_prefix(sign)?, *kind)));
                let (text, bounds) = signed.unwrap_or((text, None));
                let written = Self::clock(text.trim()).or_else(|| Self::with_unit(text.trim()))?;
                Some(Self { bounds, ..written })
            }
        }
    }

    fn new(amount: Amount<'a>, unit: Option<Unit>) -> Self {
        Self { amount, unit, bounds: None, is_short_clock: false }
    }

    fn clock(text: &str) -> Option<Self> {
        let (hours, rest) = text.split_once(':')?;
        let (says_hours, rest) = (rest.ends_with('h'), rest.trim_end_matches(['h', ' ']));
        let (minutes, seconds) = rest.split_once(':').unwrap_or((rest, "00"));
        let sixtieths = |part: &str| {
            let is_two_digits = part.bytes().take_while(u8::is_ascii_digit).count() == 2;
            part.parse().ok().filter(|value: &f64| is_two_digits && *value < 60.0)
        };
        let hours = f64::from(hours.parse::<u32>().ok()?);
        let value = hours + sixtieths(minutes)? / 60.0 + sixtieths(seconds)? / 3600.0;
        let written = Self::new(Amount::Exact(tidy(value)), Some(Unit::named("h")));
        Some(Self { is_short_clock: !says_hours && !rest.contains(':'), ..written })
    }

    fn with_unit(text: &'a str) -> Option<Self> {
        let is_digit = |c: char| c.is_ascii_digit() || ('０'..='９').contains(&c);
        let Some(first) = text.find(is_digit) else {
            // Accountants write zero as a dash beside the currency.
            let unit = Some(text.trim_matches(DASHES)).filter(|rest| rest.len() < text.len());
            let unit = unit.map(Unit::named).filter(Unit::is_money)?;
            return Some(Self::new(Amount::Exact(0.0), Some(unit)));
        };
        let before = text[..first].trim_end_matches(['.', ',', '．']);
        let before = before.strip_suffix(['-', '+', '−', '－']).unwrap_or(before);
        let digits = text[before.len()..].trim_end_matches(|c| !is_digit(c));
        let after = &text[before.len() + digits.len()..];
        if !number::is_number(digits) {
            return None;
        }
        // `5.` and `5,-` are whole numbers.
        let after =
            after.strip_prefix(['.', ',']).map_or(after, |rest| rest.trim_start_matches(DASHES));
        if before.is_empty() && after.is_empty() {
            return Some(Self::new(Amount::Digits(digits), None));
        }
        let is_of_unit = |c: char| {
            c.is_alphabetic()
                || c.is_whitespace()
                || "%/.-".contains(c)
                || CURRENCY_SIGNS.contains(&c)
        };
        let unit = Unit::named(&format!("{before} {after}"));
        let fits = match before {
            "" if unit.is_known() => true,
            "" => after.starts_with(char::is_whitespace) && after.contains(char::is_alphabetic),
            _ => unit.is_money() && !before.contains(DASHES),
        };
        let is_clean = before.chars().chain(after.chars()).all(is_of_unit);
        (fits && is_clean).then(|| Self::new(Amount::Digits(digits), Some(unit)))
    }

    /// The text of the number, if it may hold a decimal mark.
    pub fn digits(&self) -> Option<&'a str> {
        match self.amount {
            Amount::Digits(digits) => Some(digits),
            Amount::Exact(_) => None,
        }
    }

    /// In its own unit.
    pub fn value(&self, mark: Option<DecimalMark>) -> Result<f64, Error> {
        match self.amount {
            Amount::Exact(value) => Ok(value),
            Amount::Digits(digits) => number::parse_with(digits, mark).map_err(|_| {
                Error::new(format!(
                    "{} has either a decimal mark or a thousands separator, and no other value \
                     tells which{FLAG_HINT}--decimal point or --decimal comma",
                    quote(digits)
                ))
            }),
        }
    }
}

/// Whether the cell holds a number, alone or in a unit that we know.
pub fn is_numeric(cell: &Cell) -> bool {
    Written::of(cell).is_some_and(|it| it.unit.as_ref().is_none_or(Unit::is_known))
}

/// Whether it holds a number that could not be a name, as `10G` and `5 min` could.
pub fn is_plain_number(cell: &Cell) -> bool {
    match cell {
        Cell::Empty => false,
        Cell::Number(_) => true,
        Cell::Quantity(_, unit) => *unit == "%",
        Cell::Text(text) => {
            let text = text.trim_matches(CURRENCY_SIGNS).trim();
            number::is_number(text.strip_suffix('%').unwrap_or(text))
        }
    }
}

/// The size of a number whose decimal mark is not known yet, at its smaller reading. A percentage
/// gives its fraction.
pub fn least_reading(cell: &Cell) -> Option<f64> {
    let written = Written::of(cell)?;
    let readings = [DecimalMark::Point, DecimalMark::Comma].map(|mark| written.value(Some(mark)));
    let least =
        readings.into_iter().flatten().reduce(|a, b| if a.abs() <= b.abs() { a } else { b })?;
    Some(written.unit.and_then(|unit| unit.convert(least, &Unit::fraction())).unwrap_or(least))
}

/// Whether the cell says that there is no value. A spreadsheet's `#N/A` is a failure instead.
pub fn means_none(cell: &Cell) -> bool {
    let Cell::Text(text) = cell else { return cell.is_empty() };
    let is_word = among("none na null inf infinity unlimited nolimit", &keyword(text));
    is_word && !text.starts_with('#')
        || text.chars().all(|c| DASHES.contains(&c) || "∞*./_".contains(c))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Option<(f64, String)> {
        let cell = Cell::from(text);
        let written = Written::of(&cell)?;
        let value = written.value(Some(DecimalMark::Point)).ok()?;
        Some((value, written.unit.map(|unit| unit.to_string()).unwrap_or_default()))
    }

    #[test]
    fn a_number_is_told_from_its_unit() {
        for (text, value, unit) in [
            ("12 ms", 12.0, "ms"),
            ("1,5km", 1.5, "km"),
            ("EUR 1,200.50", 1200.5, "EUR"),
            ("€1.2k", 1.2, "kEUR"),
            ("1 200,- €", 1200.0, "EUR"),
            ("5 €/km", 5.0, "EUR per km"),
            ("10G", 10.0, "Gbit/s"),
            ("99.95 %", 99.95, "%"),
            ("3 pallets", 3.0, "pallets"),
            ("02:30", 2.5, "h"),
            ("36:00:36", 36.01, "h"),
            ("< 5", 5.0, ""),
            ("-.5e1", -5.0, ""),
            ("$-", 0.0, "USD"),
        ] {
            assert_eq!(read(text), Some((value, unit.into())), "{text}");
        }
    }

    #[test]
    fn other_text_is_no_number() {
        for text in
            ["3oo", "A1", "5-10", "1h30", "2:75", "-$5", "(5)", "5?", "5+", "-", "#N/A", "5-"]
        {
            assert_eq!(read(text), None, "{text}");
        }
    }
}

//! Units, and converting between those of one dimension.

use super::words::{among, words_and_signs};
use crate::model::tolerance::tidy;
use std::fmt;

#[derive(Clone, Debug, PartialEq)]
pub enum Dimension {
    /// A bare number, or a multiple such as the k of `1.2k`.
    Count,
    Length,
    Time,
    Share,
    Mass,
    DataRate,
    /// No two currencies convert.
    Money(&'static str),
    /// One that we do not know, which converts only to itself.
    Other(String),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Unit {
    symbol: String,
    pub dimension: Dimension,
    /// In metres, seconds, kilograms or Mbit/s.
    size: f64,
    /// What follows "per" or a slash.
    pub per: Vec<Unit>,
}

/// The spellings of each unit in lower case, after its symbol.
const UNITS: [(&str, &str, Dimension, f64); 29] = [
    ("km", "km kms kilometre kilometres kilometer kilometers", Dimension::Length, 1e3),
    ("m", "m metre metres meter meters", Dimension::Length, 1.0),
    ("mi", "mi mile miles", Dimension::Length, 1609.344),
    ("nmi", "nmi", Dimension::Length, 1852.0),
    ("ft", "ft foot feet", Dimension::Length, 0.3048),
    ("ns", "ns nanoseconds", Dimension::Time, 1e-9),
    ("µs", "µs μs us usec microseconds", Dimension::Time, 1e-6),
    ("ms", "ms msec millisecond milliseconds", Dimension::Time, 1e-3),
    ("s", "s sec secs second seconds", Dimension::Time, 1.0),
    ("min", "min mins minute minutes minuten", Dimension::Time, 60.0),
    ("h", "h hr hrs hour hours std stunden heures horas", Dimension::Time, 3600.0),
    ("d", "d day days tage jours días", Dimension::Time, 86_400.0),
    ("weeks", "week weeks wk", Dimension::Time, 604_800.0),
    ("%", "% pct percent prozent", Dimension::Share, 0.01),
    ("kg", "kg kgs", Dimension::Mass, 1.0),
    ("t", "t tonne tonnes ton tons tonnen", Dimension::Mass, 1e3),
    ("lb", "lb lbs", Dimension::Mass, 0.453_592_37),
    ("kbit/s", "kbps kbit kbit/s kb/s", Dimension::DataRate, 1e-3),
    ("Mbit/s", "mbps mbit mbit/s mb/s", Dimension::DataRate, 1.0),
    ("Gbit/s", "g gbps gbit gbit/s gb/s gbe", Dimension::DataRate, 1e3),
    ("Tbit/s", "tbps tbit tbit/s tb/s", Dimension::DataRate, 1e6),
    ("kB/s", "kbyteps kbyte/s kbytes/s", Dimension::DataRate, 8e-3),
    ("MB/s", "mbyteps mbyte/s mbytes/s", Dimension::DataRate, 8.0),
    ("GB/s", "gbyteps gbyte/s gbytes/s", Dimension::DataRate, 8e3),
    ("TB/s", "tbyteps tbyte/s tbytes/s", Dimension::DataRate, 8e6),
    ("k", "k thousand thousands tsd 000 000s", Dimension::Count, 1e3),
    ("M", "mn mio million millions", Dimension::Count, 1e6),
    ("bn", "bn billion mrd", Dimension::Count, 1e9),
    ("g", "gram grams", Dimension::Mass, 1e-3),
];
/// Each currency's code first.
const CURRENCIES: [&str; 9] = [
    "EUR eur € euro euros",
    "USD usd us$ $ dollars",
    "GBP gbp £",
    "JPY jpy ¥",
    "INR inr ₹",
    "CHF chf",
    "SEK sek",
    "NOK nok",
    "PLN pln zł",
];
const PER: &str = "/ per pro par por je";

impl Unit {
    fn new(symbol: &str, dimension: Dimension, size: f64) -> Self {
        Self { symbol: symbol.into(), dimension, size, per: Vec::new() }
    }

    /// A share of 1, as opposed to a percentage.
    pub fn fraction() -> Self {
        Self::new("", Dimension::Share, 1.0)
    }

    pub fn metre() -> Self {
        Self::new("m", Dimension::Length, 1.0)
    }

    pub fn km() -> Self {
        Self::new("km", Dimension::Length, 1e3)
    }

    /// Any text as a unit, which is of dimension `Other` unless we know it.
    pub fn named(text: &str) -> Self {
        match Self::from_words(&words_and_signs(text)) {
            unit if unit.is_known() || !unit.per.is_empty() => unit,
            unit => Self { symbol: text.trim().into(), ..unit },
        }
    }

    pub(super) fn from_words(words: &[String]) -> Self {
        let words = if words.len() > 1 && words[0] == "in" { &words[1..] } else { words };
        if let Some(unit) = Self::known(&words.concat()) {
            return unit;
        }
        let Some(at) = words.iter().position(|word| Self::is_per(word)) else {
            return Self::other(&words.join(" "));
        };
        let unit = match &words[..at] {
            [] => Self::new("", Dimension::Count, 1.0),
            before => Self::from_words(before),
        };
        Self { per: Self::divisors(&words[at + 1..]), ..unit }
    }

    pub(super) fn is_per(word: &str) -> bool {
        among(PER, word)
    }

    fn other(text: &str) -> Self {
        let name = text.strip_suffix('s').unwrap_or(text);
        Self::new(text, Dimension::Other(name.into()), 1.0)
    }

    /// `tonne km` is two divisors, and `100 km` is one.
    fn divisors(words: &[String]) -> Vec<Self> {
        if let Some(unit) = Self::known(&words.concat()) {
            return vec![unit];
        }
        let (mut units, mut times) = (Vec::new(), None::<u32>);
        let parts = words.iter().flat_map(|word| match word.as_str() {
            "tkm" => vec!["t", "km"],
            word => vec![word],
        });
        for word in parts.filter(|word| !Self::is_per(word) && *word != "and") {
            let (digits, word) =
                word.split_at(word.find(|c: char| !c.is_ascii_digit()).unwrap_or(word.len()));
            times = digits.parse().ok().filter(|&times| times > 0).or(times);
            if word.is_empty() {
                continue;
            }
            let mut unit = Self::known(word).unwrap_or_else(|| Self::other(word));
            if let Some(times) = times.take() {
                (unit.symbol, unit.size) =
                    (format!("{times} {unit}"), unit.size * f64::from(times));
            }
            units.push(unit);
        }
        units
    }

    /// `word` is in lower case.
    pub(super) fn known(word: &str) -> Option<Self> {
        match UNITS.iter().find(|(_, spellings, ..)| among(spellings, word)) {
            Some((symbol, _, dimension, size)) => Some(Self::new(symbol, dimension.clone(), *size)),
            None => Self::money(word),
        }
    }

    /// A currency, with any multiple before or after it.
    fn money(word: &str) -> Option<Self> {
        CURRENCIES.iter().find_map(|list| {
            let (code, spellings) = list.split_once(' ')?;
            let (multiple, size) = spellings.split(' ').find_map(|spelling| {
                match word.strip_prefix(spelling).or(word.strip_suffix(spelling))? {
                    "" => Some(("", 1.0)),
                    "m" => Some(("M", 1e6)),
                    "t" => Some(("k", 1e3)),
                    rest => (UNITS.iter())
                        .find(|unit| unit.2 == Dimension::Count && among(unit.1, rest))
                        .map(|unit| (unit.0, unit.3)),
                }
            })?;
            Some(Self::new(&format!("{multiple}{code}"), Dimension::Money(code), size))
        })
    }

    /// A single letter means what the dimension around it calls for: `30m` may be minutes.
    pub fn within(self, around: &Dimension) -> Self {
        let spelling = match (self.symbol.as_str(), around) {
            ("m", Dimension::Time) => "min",
            ("m", Dimension::DataRate) => "mbps",
            ("m", Dimension::Count | Dimension::Money(_)) => "million",
            ("t", Dimension::DataRate) => "tbps",
            ("Gbit/s", Dimension::Mass) => "gram",
            _ => return self,
        };
        Self { per: self.per, ..Self::named(spelling) }
    }

    pub fn is_known(&self) -> bool {
        !matches!(self.dimension, Dimension::Other(_))
    }

    pub fn is_money(&self) -> bool {
        matches!(self.dimension, Dimension::Money(_))
    }

    /// Whether it says only what the number is per, as the heading "cost per km" does.
    pub fn is_blank(&self) -> bool {
        self.dimension == Dimension::Count && self.symbol.is_empty()
    }

    /// The currency without its multiple.
    pub fn unscaled(self) -> Self {
        match self.dimension {
            Dimension::Money(code) => Self { symbol: code.into(), size: 1.0, ..self },
            _ => self,
        }
    }

    pub fn per(&self, dimension: &Dimension) -> Option<&Self> {
        self.per.iter().find(|unit| unit.dimension == *dimension)
    }

    /// A value of this unit in the other, whatever each is per.
    pub fn convert(&self, value: f64, other: &Self) -> Option<f64> {
        (self.dimension == other.dimension).then(|| match self.size == other.size {
            true => value,
            false => tidy(value * self.size / other.size),
        })
    }

    /// A value without the multiple or the percent sign that it was written with.
    pub fn expand(&self, value: f64) -> f64 {
        tidy(value * self.size)
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.symbol)?;
        for (at, unit) in self.per.iter().enumerate() {
            let joint = if at > 0 {
                " and "
            } else if self.symbol.is_empty() {
                "per "
            } else {
                " per "
            };
            write!(f, "{joint}{unit}")?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_convert_within_a_dimension_only() {
        for (value, from, to, expected) in [
            (90.0, "Minutes", "h", Some(1.5)),
            (1.0, "miles", "KM", Some(1.609_344)),
            (10.0, "G", "Mbit/s", Some(10_000.0)),
            (1.0, "MB/s", "Mb/s", Some(8.0)),
            (1.0, "kBps", "KBPS", Some(8.0)),
            (1.0, "GByte/s", "Gbps", Some(8.0)),
            (1.2, "k€", "EUR", Some(1200.0)),
            (2.0, "EUR m", "kEUR", Some(2000.0)),
            (3.0, "pallets", "pallet", Some(3.0)),
            (1.0, "EUR", "USD", None),
            (1.0, "h", "km", None),
        ] {
            assert_eq!(Unit::named(from).convert(value, &Unit::named(to)), expected, "{from}");
        }
    }

    #[test]
    fn what_a_unit_is_per_is_kept() {
        let shown = ["€/tkm", "per 100km", "USD per Gbit/s"].map(|it| Unit::named(it).to_string());
        assert_eq!(shown, ["EUR per t and km", "per 100 km", "USD per Gbit/s"]);
    }
}

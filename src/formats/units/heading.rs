//! A column's heading or a metric's name, taken apart: what it measures, and in which unit.

use super::unit::{Dimension, Unit};
use super::words::{among, is_sign, words, words_and_signs};
use crate::model::MetricKind;

/// Headings that state their role and their metric's exact name, as exported ones do.
pub const SUM_PREFIX: &str = "metric:";
pub const PRODUCT_PREFIX: &str = "product metric:";
pub const LIMIT_PREFIX: &str = "limit:";
pub const BACKUP_LIMIT_PREFIX: &str = "backup limit:";

const COST: &str = "cost price kosten preis coût cout coste costo custo";
const MONEY: &str = "fee toll rate tariff charge opex capex rent eur usd gbp chf";
/// Whole headings.
const LENGTH: &str = "distance dist length km miles weight entfernung distanz länge distancia";
const SUM: &str = "time traveltime transittime leadtime duration delay latency hops jitter hours \
                   minutes days co2 emissions risk zeit dauer temps tiempo";
/// Single words.
const OF_LENGTH: &str = "distance dist length mileage entfernung entfernungen distanz länge \
                         distancia longueur";
const OF_TIME: &str = "time traveltime transittime leadtime duration delay latency deadline zeit \
                       fahrzeit laufzeit dauer latenz temps durée tiempo";
const OF_DELAYS: &str = "jitter rtt";
const OF_EMISSIONS: &str = "co2 emission emissions";
const OF_RELIABILITY: &str = "reliability availability uptime zuverlässigkeit verfügbarkeit";
const OF_SUCCESS: &str = "success survival working up delivery";
const OF_FAILURE: &str = "failure fail failing fault outage loss blocking error disruption \
                          breakdown cut down ausfall";
/// Words that do not narrow down what is measured.
const OF_A_ROUTE: &str = "total route path travel transit lead delivery trip end to e2e in";
const MAXIMUM: &str = "max maximum maximal deadline budget";
const MINIMUM: &str = "min minimum minimal";
const LIMIT: &str = "limit bound allowed required requirement sla";
/// Too often something else, unless they stand in brackets or after a word that calls for them.
const NOT_UNITS: &str = "t g k us 000";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stated {
    Metric(MetricKind),
    Limit,
    BackupLimit,
}

/// What headings with different words can all be about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Length,
    Time,
    Reliability,
}

#[derive(Clone, Debug)]
pub struct Heading {
    /// Without the unit.
    pub words: Vec<String>,
    /// The words joined.
    pub stem: String,
    /// The words in brackets that are no unit, joined.
    pub remark: String,
    pub unit: Option<Unit>,
    /// It gives the unit as the pattern of a clock, such as `h:mm` or `mm:ss`.
    pub has_clock_pattern: bool,
    pub stated: Option<Stated>,
    /// What a metric in this column is called.
    pub name: String,
}

impl Heading {
    pub fn new(text: &str) -> Self {
        let prefixes = [
            (SUM_PREFIX, Stated::Metric(MetricKind::Sum)),
            (PRODUCT_PREFIX, Stated::Metric(MetricKind::Product)),
            (LIMIT_PREFIX, Stated::Limit),
            (BACKUP_LIMIT_PREFIX, Stated::BackupLimit),
        ];
        let found = prefixes.iter().find_map(|(prefix, stated)| {
            let (start, rest) = text.split_at_checked(prefix.len())?;
            let name = rest.strip_prefix(' ').unwrap_or(rest);
            start.eq_ignore_ascii_case(prefix).then_some((Some(*stated), name))
        });
        let (stated, name) = found.unwrap_or((None, text));
        let (main, bracketed) = name.split_once(['(', '[']).unwrap_or((name, ""));
        let (words, mut unit) = take_unit(words_and_signs(main));
        let (mut remark, mut has_clock_pattern) = (String::new(), false);
        let pieces = bracketed.split(['(', ')', '[', ']', ',', ';']).take(8);
        for piece in pieces.filter(|piece| !words_and_signs(piece).is_empty()) {
            let clock = clock_unit(piece);
            has_clock_pattern |= clock.is_some();
            let found = Unit::named(clock.unwrap_or(piece));
            if !found.is_known() && found.per.is_empty() {
                remark += &self::words(piece).concat();
                continue;
            }
            let earlier = unit.take();
            let per =
                earlier.iter().flat_map(|unit| &unit.per).chain(&found.per).cloned().collect();
            let mut joined = earlier.filter(|_| found.is_blank()).unwrap_or(found);
            joined.per = per;
            unit = Some(joined);
        }
        let mut heading = Self {
            stem: words.concat(),
            words,
            remark,
            unit,
            has_clock_pattern,
            stated,
            name: name.into(),
        };
        if let Some(around) = heading.dimension_of_words() {
            heading.unit = heading.unit.map(|unit| unit.within(&around));
        }
        heading
    }

    pub fn is(&self, word: &str) -> bool {
        self.stated.is_none() && self.stem == word
    }

    /// What else it says, if it has the word beside others or in brackets.
    pub fn without(&self, word: &str) -> Option<Self> {
        let mut rest = self.clone();
        rest.words.retain(|other| other != word);
        rest.stem = rest.words.concat();
        if rest.remark == word {
            rest.remark.clear();
        }
        let has_changed = rest.stem != self.stem || rest.remark != self.remark;
        (has_changed && !rest.words.is_empty()).then_some(rest)
    }

    /// Whether it says that `2:30` is two and a half minutes.
    pub fn has_clock_in_minutes(&self) -> bool {
        self.has_clock_pattern && self.unit == Some(Unit::named("min"))
    }

    /// Whether its unit is so small that `2:30` is unlikely to be hours and minutes.
    pub fn counts_seconds(&self) -> bool {
        let minutes = self.unit.as_ref().and_then(|unit| unit.convert(1.0, &Unit::named("min")));
        minutes.is_some_and(|minutes| minutes < 1.0)
    }

    /// Whether any word, or its singular, is in the list.
    pub fn has_word(&self, list: &str) -> bool {
        self.words.iter().any(|word| among(list, word) || among(list, singular(word)))
    }

    /// A cost that does not say in words what it is paid for.
    pub fn is_plain_cost(&self) -> bool {
        among(COST, &self.stem) || among("costs linkcost arccost edgecost", &self.stem)
    }

    pub fn mentions_cost(&self) -> bool {
        COST.split(' ').any(|word| self.stem.contains(word))
    }

    pub fn mentions_money(&self) -> bool {
        self.has_word(MONEY)
            || self.mentions_cost()
            || self.unit.as_ref().is_some_and(Unit::is_money)
    }

    /// Whether it is a word for length and nothing more.
    pub fn is_length(&self) -> bool {
        among(LENGTH, &self.stem)
    }

    /// A "weight" may be any kind of length, so it does not stand in for the one on the map.
    pub fn is_distance(&self) -> bool {
        self.is_length() && !self.is("weight")
    }

    /// The kind of a metric that is commonly known by this name.
    pub fn metric_kind(&self) -> Option<MetricKind> {
        if self.has_word(OF_RELIABILITY) || self.has_word("probability") {
            return Some(MetricKind::Product);
        }
        (self.is_length() || among(SUM, &self.stem)).then_some(MetricKind::Sum)
    }

    /// Whether a probability is that an arc works, or that it fails, if the heading says.
    pub fn is_of_success(&self) -> Option<bool> {
        let works = self.has_word(OF_RELIABILITY) || self.has_word(OF_SUCCESS);
        if self.has_word(OF_FAILURE) { Some(false) } else { works.then_some(true) }
    }

    pub fn is_limit(&self) -> bool {
        matches!(self.stated, Some(Stated::Limit | Stated::BackupLimit))
            || self.words.iter().any(|word| is_limit_word(word))
    }

    /// The kind of metric that a limit is for, if it says whether it is a maximum or a minimum.
    pub fn limited_kind(&self) -> Option<MetricKind> {
        let says = |list: &str| self.words.iter().any(|word| among(list, word));
        says(MAXIMUM).then_some(MetricKind::Sum).or(says(MINIMUM).then_some(MetricKind::Product))
    }

    /// What is measured: the same for "Hops" and "hop limit", and empty for "limit".
    pub fn subject(&self) -> String {
        self.words.iter().filter(|word| !is_limit_word(word)).map(|word| singular(word)).collect()
    }

    /// Whether it says no more than its topic, as "max delay" does and "max loading time" does not.
    pub fn is_general(&self) -> bool {
        let lists = [OF_LENGTH, OF_TIME, OF_RELIABILITY, OF_A_ROUTE];
        self.words.iter().all(|word| {
            let is_listed =
                lists.iter().any(|list| among(list, word) || among(list, singular(word)));
            is_listed || is_limit_word(word) || Unit::known(word).is_some()
        })
    }

    pub fn topic(&self) -> Option<Topic> {
        let unit = self.unit.as_ref().filter(|unit| unit.is_known());
        let is_rate = unit.is_some_and(|unit| !unit.per.is_empty());
        if is_rate || self.mentions_money() || self.has_word("round") {
            return None;
        } else if self.has_word(OF_RELIABILITY) {
            return Some(Topic::Reliability);
        }
        let by_words = self
            .dimension_of_words()
            .filter(|_| self.has_word(OF_TIME) || self.has_word(OF_LENGTH));
        let says_enough = by_words.is_some() || self.is_general();
        match unit.filter(|_| says_enough).map(|unit| unit.dimension.clone()).or(by_words)? {
            Dimension::Length => Some(Topic::Length),
            Dimension::Time => Some(Topic::Time),
            _ => None,
        }
    }

    pub fn dimension_of_words(&self) -> Option<Dimension> {
        Some(match () {
            () if self.mentions_cost() => Dimension::Count,
            () if self.has_word(OF_TIME) || self.has_word(OF_DELAYS) => Dimension::Time,
            () if self.has_word(OF_LENGTH) => Dimension::Length,
            () if self.has_word(OF_RELIABILITY) || self.has_word("probability") => Dimension::Share,
            () if self.has_word(OF_EMISSIONS) => Dimension::Mass,
            () => return None,
        })
    }
}

/// The largest unit in a pattern such as `hh:mm`.
fn clock_unit(text: &str) -> Option<&'static str> {
    let text = text.trim().to_lowercase();
    match text.trim_start_matches("in ").split_once(':')? {
        ("h" | "hh" | "hr" | "hrs", _) => Some("h"),
        ("m" | "mm" | "min", _) => Some("min"),
        _ => None,
    }
}

fn singular(word: &str) -> &str {
    word.strip_suffix('s').unwrap_or(word)
}

fn is_limit_word(word: &str) -> bool {
    [MAXIMUM, MINIMUM, LIMIT].iter().any(|list| among(list, word))
}

/// Takes the unit off the end of `time in min` or `cost EUR/km`.
fn take_unit(mut words: Vec<String>) -> (Vec<String>, Option<Unit>) {
    let is_money = |word: &String| {
        among(MONEY, word)
            || COST.split(' ').any(|cost| word.contains(cost))
            || Unit::known(word).is_some_and(|unit| unit.is_money())
    };
    // The `s` of `Mbit/s` is no unit of its own.
    let rate = words.len().saturating_sub(3);
    if words.get(rate + 1).is_some_and(|it| it == "/")
        && Unit::known(&words[rate..].concat()).is_some()
    {
        let unit = words.split_off(rate).concat();
        words.push(unit);
    }
    let per =
        (1..words.len()).find(|&at| Unit::is_per(&words[at]) && words[..at].iter().any(is_money));
    let mut tail = per.map_or(Vec::new(), |at| words.split_off(at));
    // A sign may stand anywhere, as in `% loss`.
    let sign = words.iter().find(|word| is_sign(word) && *word != "/").cloned();
    words.retain(|word| !is_sign(word));
    let named = words.iter().filter(|word| !is_limit_word(word)).count();
    let follows = |list: &str| words.iter().any(|word| among(list, word));
    let is_called_for = |word: &str| match word {
        "us" => follows(OF_TIME) || follows(OF_DELAYS),
        "t" | "g" => follows(OF_EMISSIONS),
        _ => false,
    };
    let is_unit = |word: &&String| {
        (!among(NOT_UNITS, word) || is_called_for(word)) && Unit::known(word).is_some()
    };
    if let Some(last) = words.last().filter(is_unit).cloned() {
        // In "max hours" the unit is all there is to name the metric by.
        if named > usize::from(last != "min") {
            words.pop();
        }
        if named > 0 || last != "min" {
            tail.insert(0, last);
        }
    }
    let is_multiple = |word: &mut String| word == "k" && (sign.is_some() || !tail.is_empty());
    if let Some(multiple) = words.pop_if(is_multiple) {
        tail.insert(0, multiple);
    }
    tail.splice(..0, sign);
    if words.len() > 1 && !tail.is_empty() {
        words.pop_if(|word| word == "in");
    }
    (words, (!tail.is_empty()).then(|| Unit::from_words(&tail)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_unit_is_found_wherever_it_stands() {
        for (text, stem, unit) in [
            ("Time in min", "time", "min"),
            ("time (m)", "time", "min"),
            ("latency_us", "latency", "µs"),
            ("Share US", "shareus", ""),
            ("Max days", "maxdays", "d"),
            ("min reliability", "minreliability", ""),
            ("% loss", "loss", "%"),
            ("Cost/km", "cost", "per km"),
            ("Cost per km (EUR)", "cost", "EUR per km"),
            ("Cost (fixed, k€)", "cost", "kEUR"),
            ("cost_kEUR", "cost", "kEUR"),
            ("Cost (per tonne)", "cost", "per t"),
            ("Traffic Mbit/s", "traffic", "Mbit/s"),
            ("traffic_MBps", "traffic", "MB/s"),
            ("Cost (EUR/MB/s)", "cost", "EUR per MB/s"),
            ("From/To", "fromto", ""),
        ] {
            let heading = Heading::new(text);
            let shown = heading.unit.map(|unit| unit.to_string()).unwrap_or_default();
            assert_eq!((&*heading.stem, &*shown), (stem, unit), "{text}");
        }
    }
}

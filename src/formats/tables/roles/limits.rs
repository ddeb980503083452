//! The roles in tables of commodities and overrides: which metric a column is about.
//!
//! A limit attaches to a metric by its name, a synonym or a unit of the same dimension, and never
//! because there is only one.

use super::is_about_backups;
use crate::formats::names::Names;
use crate::formats::notes::some_of;
use crate::formats::place::quote;
use crate::formats::sites::HOPS;
use crate::formats::tables::headings::is_label;
use crate::formats::tables::layout::{Doubt, Guess, Layout};
use crate::formats::tables::measures::Measure;
use crate::formats::tables::role::{Kind, Role};
use crate::formats::units::{Dimension, Heading, Topic, Unit};
use crate::model::MetricKind;
use crate::model::words::{ARCS, either};

pub fn assign(layouts: &mut [Layout], measures: &[Measure]) {
    for layout in layouts {
        match layout.kind {
            Kind::Commodities => layout.guess_each(|it, at| guess_either_limit(it, at, measures)),
            Kind::Overrides => layout.guess_each(|it, at| guess_override(it, at, measures)),
            Kind::Arcs | Kind::Nodes => {}
        }
    }
}

/// How well a column suits a metric as its limit, from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Contradicts,
    Unknown,
    /// They have one dimension or topic, but their words leave a doubt.
    Possible,
    Synonym,
    Name,
}

/// A column that may be a limit.
struct Limit<'a> {
    heading: &'a Heading,
    unit: Option<Unit>,
}

impl Limit<'_> {
    fn dimension(&self) -> Option<Dimension> {
        dimension(self.heading, self.unit.as_ref())
    }

    fn fit(&self, measure: &Measure) -> Fit {
        let (subject, topic) = (self.heading.subject(), self.heading.topic());
        let of_measure =
            dimension(&measure.heading, measure.unit.as_ref())
                .or((measure.metric.kind == MetricKind::Product).then_some(Dimension::Share));
        let same_dimension = self.dimension().zip(of_measure).map(|(one, other)| one == other);
        let same_topic = topic.is_some() && topic == measure.topic();
        // A bare share is a promise of availability, and no maximum on a loss.
        let is_sum_of_shares =
            measure.metric.kind == MetricKind::Sum && self.dimension() == Some(Dimension::Share);
        let by_unit = subject.is_empty() && same_dimension == Some(true) && !is_sum_of_shares;
        match () {
            () if !subject.is_empty() && subject == measure.heading.subject() => Fit::Name,
            () if same_dimension == Some(false) => Fit::Contradicts,
            () if self.heading.is_limit()
                && (by_unit || same_topic && self.heading.is_general()) =>
            {
                Fit::Synonym
            }
            () if same_topic || same_dimension == Some(true) => Fit::Possible,
            () => Fit::Unknown,
        }
    }

    /// Whether a limit that does not name the only metric that could suit it is still meant for it.
    fn is_probably_on(&self, measure: &Measure, fit: Fit) -> bool {
        let is_bare = self.dimension().is_none() && self.heading.subject().is_empty();
        let is_other_promise = self.heading.has_word("budget")
            || self.heading.has_word("sla") && measure.metric.kind == MetricKind::Sum;
        self.heading.is_general()
            && (fit == Fit::Possible || is_bare)
            && !is_other_promise
            && self.objection(measure).is_none()
    }

    /// For a limit on time where the arcs have only lengths, the flag that gives them times.
    fn speed_for(&self, measures: &[Measure]) -> Option<[&'static str; 2]> {
        let has = |topic| measures.iter().any(|measure| measure.topic() == Some(topic));
        let seconds = self.unit.as_ref().and_then(|unit| unit.convert(1.0, &Unit::named("s")));
        let is_of_light = seconds.map_or(self.heading.has_word("latency"), |it| it < 1.0);
        let flag = match is_of_light {
            true => ["--speed fibre", "times from the lengths, at 200 km per ms"],
            false => ["--speed lorry", "times from the lengths, at 70 km/h; or give your own km/h"],
        };
        let lacks_times = has(Topic::Length) && !has(Topic::Time);
        (self.heading.topic() == Some(Topic::Time) && lacks_times).then_some(flag)
    }

    /// Words in brackets may be a unit that we do not know, such as months.
    fn has_other_remark(&self, measure: &Measure) -> bool {
        let told = |unit: &Option<Unit>, heading: &Heading| {
            let remark = Some(&heading.remark).filter(|remark| !remark.is_empty());
            unit.clone().or(remark.map(|remark| Unit::named(remark))).map(|unit| unit.dimension)
        };
        let both = told(&self.unit, self.heading).zip(told(&measure.unit, &measure.heading));
        both.is_some_and(|(one, other)| one != other && one != Dimension::Count)
    }

    /// Why it may not be a limit on the metric that it names.
    fn objection(&self, measure: &Measure) -> Option<Guess> {
        let limit = limit_on(measure);
        let differ =
            |(one, other): (&Unit, &Unit)| one.dimension != other.dimension || one.per != other.per;
        let known = self.unit.as_ref().filter(|unit| unit.dimension != Dimension::Count);
        if let Some((one, other)) = known.zip(measure.unit.as_ref()).filter(|&units| differ(units))
        {
            let cause = format!(
                "is in another unit than its metric, and {one} cannot be converted to {other}"
            );
            return Some(Guess::ask(cause, [Role::Ignore, limit]));
        } else if self.has_other_remark(measure) {
            let cause = format!("may be in another unit than {}", quote(&measure.metric.name));
            return Some(Guess::ask(cause, [limit, Role::Ignore]));
        } else if self.heading.unit == Some(Unit::named("%"))
            && measure.unit.is_none()
            && measure.metric.kind == MetricKind::Sum
        {
            let name = quote(&measure.metric.name);
            let cause = format!("is in %, so it fits {name} only if that holds percentages too");
            return Some(Guess::ask(cause, [limit, Role::Ignore]));
        } else if self.heading.is("weight") {
            return Some(Guess::ask(
                "could be the demand or a limit",
                [Role::Demand, limit, Role::Ignore],
            ));
        }
        let limits_failure = measure.is_complement && self.heading.is_of_success() != Some(true);
        let wanted = if limits_failure { MetricKind::Sum } else { measure.metric.kind };
        let cause = match self.heading.limited_kind().filter(|&kind| kind != wanted)? {
            MetricKind::Product if limits_failure => {
                "is a minimum, but a chance of failure takes a maximum"
            }
            MetricKind::Product => "is a minimum, but a metric that adds up takes a maximum",
            MetricKind::Sum => "is a maximum, but a metric that multiplies takes a minimum",
        };
        Some(Guess::ask(cause, [Role::Ignore, limit]))
    }
}

fn dimension(heading: &Heading, unit: Option<&Unit>) -> Option<Dimension> {
    let of_unit = unit.filter(|unit| unit.is_known()).map(|unit| unit.dimension.clone());
    of_unit.or(heading.dimension_of_words()).filter(|it| *it != Dimension::Count)
}

fn limit_on(measure: &Measure) -> Role {
    Role::Limit(measure.heading.name.clone())
}

/// "Max backup delay" is the backup's "max delay", unless a metric is called "backup delay".
fn guess_either_limit(layout: &Layout, at: usize, measures: &[Measure]) -> Guess {
    let heading = &layout.columns[at].heading;
    let names_metric = heading.has_word("backup")
        && measures.iter().any(|it| it.heading.subject() == heading.subject());
    let Some(rest) = heading.without("backup").filter(|_| !names_metric) else {
        return guess_limit(layout, at, heading, measures);
    };
    let of_backup = |role| match role {
        Role::Limit(metric) => Role::BackupLimit(metric),
        role => role,
    };
    match guess_limit(layout, at, &rest, measures) {
        Guess::Sure(Role::Limit(metric)) if !rest.is_limit() => {
            Guess::ask("could be a limit of the backup", [Role::BackupLimit(metric), Role::Ignore])
        }
        Guess::Sure(role) => Guess::Sure(of_backup(role)),
        Guess::Unsure(doubt) => {
            let choices = doubt.choices.into_iter().map(of_backup).collect();
            Guess::Unsure(Doubt { choices, ..doubt })
        }
    }
}

fn guess_limit(layout: &Layout, at: usize, heading: &Heading, measures: &[Measure]) -> Guess {
    let limit = Limit { heading, unit: layout.unit_as(at, &Role::Limit(String::new())) };
    let best = measures.iter().map(|it| limit.fit(it)).max().unwrap_or(Fit::Contradicts);
    let mut fitting: Vec<&Measure> =
        measures.iter().filter(|it| best > Fit::Contradicts && limit.fit(it) == best).collect();
    // A length that the file states is likelier to be meant than the one on the map.
    if matches!(fitting[..], [only] if only.is_derived && only.topic() == Some(Topic::Length)) {
        fitting.splice(
            ..0,
            measures.iter().filter(|it| !it.is_derived && it.topic() == Some(Topic::Length)),
        );
    }
    let limits = || fitting.iter().map(|it| limit_on(it));
    let is_hops = ["hop", "hopcount", "numberofhop"].contains(&heading.subject().as_str());
    match fitting[..] {
        _ if is_hops && heading.limited_kind() == Some(MetricKind::Product) => {
            let choices = [Role::Ignore, Role::Limit(HOPS.into())];
            Guess::ask("is a minimum, but hops take a maximum", choices)
        }
        _ if is_hops && best < Fit::Name => Guess::Sure(Role::Limit(HOPS.into())),
        [only] if best >= Fit::Synonym => {
            limit.objection(only).unwrap_or(Guess::Sure(limit_on(only)))
        }
        _ if best >= Fit::Synonym => Guess::ask("is a limit that fits several metrics", limits()),
        _ if heading.is_limit() => {
            let names: Vec<&String> = measures.iter().map(|it| &it.metric.name).collect();
            match fitting[..] {
                [only] if limit.is_probably_on(only, best) => {
                    let cause =
                        format!("is a limit that does not name {}", quote(&only.metric.name));
                    Guess::ask(cause, limits())
                }
                _ => {
                    let known = if names.is_empty() { "none".into() } else { some_of(&names) };
                    let cause =
                        format!("is a limit that fits no metric of the {ARCS}, which have {known}");
                    let mut choices: Vec<Role> = limits().collect();
                    choices.insert(0, Role::Ignore);
                    Guess::Unsure(Doubt { cause, choices, remedy: limit.speed_for(measures) })
                }
            }
        }
        _ => guess_unnamed(layout, at, &limit, limits().collect(), best),
    }
}

/// A column that neither names a metric nor says that it is a limit.
fn guess_unnamed(layout: &Layout, at: usize, column: &Limit, limits: Vec<Role>, fit: Fit) -> Guess {
    let is_amount =
        matches!(column.dimension(), None | Some(Dimension::Mass | Dimension::DataRate));
    let may_be_demand = is_amount && !layout.has(&Role::Demand) && !is_label(column.heading);
    let could_matter = layout.is_plain_numbers(at)
        || layout.is_numeric(at) && (may_be_demand || fit == Fit::Possible);
    if layout.is_matrix() {
        return Guess::Sure(Role::Demand);
    } else if !could_matter || layout.is_row_count(at) || is_label(column.heading) {
        return Guess::UNUSED;
    }
    let (cause, mut choices) = match may_be_demand {
        true => {
            ("holds numbers, and could be the demand or a limit", vec![Role::Demand, Role::Ignore])
        }
        false => ("holds numbers, and could be a limit", vec![Role::Ignore]),
    };
    choices.extend(limits);
    choices.extend(is_about_backups(column.heading).then_some(Role::Backup));
    Guess::ask(cause, choices)
}

fn guess_override(layout: &Layout, at: usize, measures: &[Measure]) -> Guess {
    let names = Names::of(measures.iter().map(|measure| measure.heading.name.as_str()));
    match names.find(&layout.columns[at].heading.name, "metric") {
        Ok(found) => Guess::Sure(Role::Metric(measures[found].metric.kind)),
        Err(_) if layout.is_numeric(at) => Guess::ask(
            either("fits no metric of the arcs", "fits no metric of the links"),
            [Role::Ignore],
        ),
        Err(_) => Guess::UNUSED,
    }
}

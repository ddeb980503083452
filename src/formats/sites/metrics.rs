//! The metrics that a file can limit without giving them weights: hops, distance and time.

use super::coordinates::Coordinates;
use crate::formats::notes::some_of;
use crate::formats::options::Speed;
use crate::formats::place::quote;
use crate::formats::units::{Heading, Topic, Unit};
use crate::model::words::ARCS;
use crate::model::{Arc, Draft, Error, Metric, MetricKind, tolerance::tidy};

pub const HOPS: &str = "hops";

/// Adds it as the last metric, with no limits.
fn add_metric(draft: &mut Draft, name: &str, weight: impl Fn(&Arc) -> f64) {
    draft.metrics.push(Metric { name: name.into(), kind: MetricKind::Sum });
    for arc in &mut draft.arcs {
        arc.weights.push(weight(arc));
    }
    for commodity in &mut draft.commodities {
        commodity.limits.push(None);
        commodity.backup.iter_mut().for_each(|backup| backup.limits.push(None));
        commodity.overrides.iter_mut().for_each(|entry| entry.weights.push(None));
    }
}

pub fn add_hops(draft: &mut Draft) {
    add_metric(draft, HOPS, |_| 1.0);
}

/// The first metric that is a length along the ground.
pub fn distance_metric(draft: &Draft) -> Option<usize> {
    let is_length = |metric: &Metric| Heading::new(&metric.name).topic() == Some(Topic::Length);
    draft.metrics.iter().position(is_length)
}

/// What a weight of 1 in the metric is in km. With no unit in its name, it is taken as km.
pub fn km_in(metric: &Metric) -> f64 {
    let unit = Heading::new(&metric.name).unit;
    unit.and_then(|unit| unit.convert(1.0, &Unit::km())).unwrap_or(1.0)
}

/// The end of a note that rests on `km_in`.
pub fn assumed_km(metric: &Metric) -> &'static str {
    if Heading::new(&metric.name).unit.is_none() { ", with lengths taken to be in km" } else { "" }
}

/// Adds the distances between the arcs' ends, unless there is a distance or no way to measure it.
pub fn add_distances(draft: &mut Draft, coordinates: &Coordinates, notes: &mut Vec<String>) {
    let length = |arc: &Arc| coordinates.distance(arc.tail.index(), arc.head.index());
    let mut known: Vec<f64> = draft.arcs.iter().filter_map(length).collect();
    let has_one = draft.metrics.iter().any(|metric| Heading::new(&metric.name).is_distance());
    if has_one || coordinates.is_empty() || known.is_empty() && !draft.arcs.is_empty() {
        return;
    }
    known.sort_unstable_by(f64::total_cmp);
    let median = known.get(known.len() / 2).copied().unwrap_or(0.0);
    let name = Coordinates::metric_name(coordinates.on_map, coordinates.unit.as_ref());
    let (source, unit) = if coordinates.on_map {
        ("longitude and latitude", " km")
    } else {
        ("x and y, as on a plane", "")
    };
    notes.push(format!("\"{name}\" was worked out from {source}"));
    if known.len() < draft.arcs.len() {
        let names = unplaced(draft, coordinates).unwrap_or_default();
        notes.push(format!(
            "There are no coordinates for {names}, so their {ARCS} have the median length, \
             {median}{unit}"
        ));
    }
    add_metric(draft, &name, |arc| length(arc).unwrap_or(median));
}

/// The names of the nodes with no coordinates, for a note.
pub fn unplaced(draft: &Draft, coordinates: &Coordinates) -> Option<String> {
    let nodes = draft.nodes.iter().zip(&coordinates.points).filter(|(_, point)| point.is_none());
    let names: Vec<&String> = nodes.map(|(node, _)| &node.name).collect();
    (!names.is_empty()).then(|| some_of(&names))
}

pub fn time_name(speed: Speed) -> String {
    format!("time ({})", speed.unit())
}

/// How long a km takes, in the unit of the metric of that name.
pub fn pace(speed: Speed, metric: &str) -> f64 {
    let in_unit = |unit: Unit| Unit::named("h").convert(1.0, &unit);
    let hour = Heading::new(metric).unit.and_then(in_unit).or(in_unit(Unit::named(speed.unit())));
    hour.unwrap_or(1.0) / speed.0
}

pub fn describe(speed: Speed) -> String {
    match speed {
        Speed::FIBRE => "200 km per ms, as light in fibre".into(),
        Speed(speed) => format!("{speed} km/h"),
    }
}

pub fn add_times(draft: &mut Draft, speed: Speed, notes: &mut Vec<String>) -> Result<(), Error> {
    let at = distance_metric(draft)
        .ok_or_else(|| Error::new("a speed needs distances or positions, and there are none"))?;
    let name = time_name(speed);
    let factor = km_in(&draft.metrics[at]) * pace(speed, &name);
    let distance = quote(&draft.metrics[at].name);
    let assumed = assumed_km(&draft.metrics[at]);
    notes.push(format!("\"{name}\" is {distance} at {}{assumed}", describe(speed)));
    add_metric(draft, &name, |arc| tidy(arc.weights[at] * factor));
    Ok(())
}

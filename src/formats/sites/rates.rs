//! The values of a new link, for each unit of its length.

use super::coordinates::Coordinates;
use super::metrics::{HOPS, km_in, pace};
use crate::formats::notes::FLAG_HINT;
use crate::formats::options::Options;
use crate::formats::place::quote;
use crate::formats::units::{Heading, Topic, Unit};
use crate::model::{Arc, Draft, Error, Metric, MetricKind, NodeId, tolerance::tidy};

pub struct Rates {
    pub opening_cost: f64,
    flow_cost: f64,
    /// As terms of a sum. `None` is a weight of 1 at any length.
    weights: Vec<Option<f64>>,
    /// The lengths are those of a drawing, so the values are rounded.
    is_rough: bool,
}

/// Of values that are only estimates.
const ROUGH_DIGITS: usize = 3;
/// All that a division leaves free of noise.
const EXACT_DIGITS: usize = 12;

impl Rates {
    /// What the options and the metrics' names say.
    pub fn of(
        metrics: &[Metric],
        coordinates: &Coordinates,
        options: &Options,
    ) -> Result<Self, Error> {
        let weights =
            metrics.iter().map(|it| rate(it, coordinates, options)).collect::<Result<_, _>>()?;
        Ok(Self {
            opening_cost: options.cost_per_km.unwrap_or(1.0),
            flow_cost: 0.0,
            weights,
            is_rough: false,
        })
    }

    /// In the proportions of the arcs that are there. With none, a sum is the length.
    pub fn like_the_rest(
        draft: &Draft,
        coordinates: &Coordinates,
        opening_cost: Option<f64>,
    ) -> Self {
        let weight = |(at, metric): (usize, &Metric)| {
            let is_count =
                !draft.arcs.is_empty() && draft.arcs.iter().all(|arc| arc.weights[at] == 1.0);
            let usual = median(draft, coordinates, &|arc| metric.kind.additive(arc.weights[at]));
            let named = || rate(metric, coordinates, &Options::default());
            let plain = (metric.kind == MetricKind::Sum).then_some(1.0);
            usual.or_else(|| named().unwrap_or(plain)).filter(|_| !is_count)
        };
        Self {
            opening_cost: opening_cost.unwrap_or_else(|| Self::usual_cost(draft, coordinates)),
            flow_cost: median(draft, coordinates, &|arc| arc.flow_cost).unwrap_or(0.0),
            weights: draft.metrics.iter().enumerate().map(weight).collect(),
            is_rough: !coordinates.on_map,
        }
    }

    /// The opening cost per unit of length of the arcs that are there.
    pub fn usual_cost(draft: &Draft, coordinates: &Coordinates) -> f64 {
        median(draft, coordinates, &|arc| arc.opening_cost).unwrap_or(1.0)
    }

    pub(super) fn link(&self, metrics: &[Metric], [tail, head]: [NodeId; 2], length: f64) -> Arc {
        let value = |rate: f64| match self.is_rough {
            true => rounded(length * rate, ROUGH_DIGITS),
            false => tidy(length * rate),
        };
        let weight = |(rate, metric): (&Option<f64>, &Metric)| match (rate, metric.kind) {
            (None, _) => 1.0,
            (Some(rate), MetricKind::Sum) => value(*rate),
            (Some(rate), MetricKind::Product) => tidy((-value(*rate)).exp()),
        };
        let weights = self.weights.iter().zip(metrics).map(weight).collect();
        let arc = Arc::new(tail, head, value(self.opening_cost), weights);
        Arc { two_way: true, flow_cost: value(self.flow_cost), ..arc }
    }
}

fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// Of the arcs' values per unit of length. It is exact only if most arcs share it.
fn median(draft: &Draft, coordinates: &Coordinates, value: &dyn Fn(&Arc) -> f64) -> Option<f64> {
    let rate =
        |arc: &Arc| Some(value(arc) / coordinates.distance(arc.tail.index(), arc.head.index())?);
    let mut rates: Vec<f64> =
        draft.arcs.iter().filter_map(rate).filter(|it| it.is_finite()).collect();
    rates.sort_unstable_by(f64::total_cmp);
    let middle = rounded(*rates.get(rates.len() / 2)?, EXACT_DIGITS);
    let sharing = rates.iter().filter(|&&rate| (rate - middle).abs() <= 1e-10 * middle).count();
    Some(if 2 * sharing > rates.len().max(2) { middle } else { rounded(middle, ROUGH_DIGITS) })
}

/// A new link's weight per unit of its length, or `None` if it is 1 at any length.
fn rate(
    metric: &Metric,
    coordinates: &Coordinates,
    options: &Options,
) -> Result<Option<f64>, Error> {
    let (heading, name) = (Heading::new(&metric.name), quote(&metric.name));
    let in_unit = |wanted: Option<&Unit>| {
        let own = coordinates.unit.as_ref().zip(wanted);
        own.and_then(|(own, wanted)| own.convert(1.0, wanted)).unwrap_or(1.0)
    };
    Ok(Some(match (heading.topic(), options.speed) {
        _ if heading.is(HOPS) => return Ok(None),
        (Some(Topic::Length), _) if coordinates.on_map => 1.0 / km_in(metric),
        (Some(Topic::Length), _) => in_unit(heading.unit.as_ref()),
        (Some(Topic::Time), Some(speed)) => in_unit(Some(&Unit::km())) * pace(speed, &metric.name),
        (Some(Topic::Time), None) => {
            return Err(Error::new(format!(
                "the links to add need a speed for their {name}{FLAG_HINT}--speed fibre, --speed \
                 lorry or --speed KM/H"
            )));
        }
        _ => {
            return Err(Error::new(format!(
                "the links to add would have no value for {name}; leave that metric out, or list \
                 the links in the file"
            )));
        }
    }))
}

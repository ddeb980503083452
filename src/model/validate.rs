//! The rules that make a draft an instance.

use super::words::{ARC, ARCS, COMMODITIES, DEMAND, FLOW_COST, NODE, NODES, OPENING_COST, either};
use super::{Arc, ArcId, Commodity, CommodityId, Draft, Error, Metric, MetricKind, NodeId};
use std::collections::HashSet;

pub const MAX_NODES: usize = 100_000;
pub const MAX_ARCS: usize = 500_000;
pub const MAX_COMMODITIES: usize = 500_000;
pub const MAX_METRICS: usize = 32;
/// Whole numbers up to here are exact in an `f64`, and no sum of their products overflows.
const MAX_VALUE: f64 = 1e15;
const WEIGHT: &str = either("weight", "value");

/// The part of a draft that broke a rule, so that a reader can name its line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    Whole,
    Metric(usize),
    Node(NodeId),
    Arc(ArcId),
    Commodity(CommodityId),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Invalid {
    pub item: Item,
    /// Names the item and the cause.
    pub error: Error,
}

impl From<Invalid> for Error {
    fn from(invalid: Invalid) -> Self {
        invalid.error
    }
}

type Verdict = Result<(), String>;

/// Refuses a limit multiplier that is not a positive number.
pub fn check_alpha(alpha: f64) -> Result<(), Error> {
    if alpha > 0.0 && alpha <= MAX_VALUE {
        return Ok(());
    }
    let what = either("alpha", "the limit multiplier");
    Err(Error::new(format!("{what} must be a number above 0 and at most 1e15, not {alpha}")))
}

pub(super) fn validate(draft: &Draft) -> Result<(), Invalid> {
    let blame = |item: Item| move |cause: String| invalid(draft, item, cause);
    check_size(draft).map_err(blame(Item::Whole))?;
    let mut names = HashSet::new();
    for (at, metric) in draft.metrics.iter().enumerate() {
        check_name(&metric.name, &mut names).map_err(blame(Item::Metric(at)))?;
    }
    names.clear();
    for (at, node) in draft.nodes.iter().enumerate() {
        check_name(&node.name, &mut names)
            .and_then(|()| check_position(node.position))
            .and_then(|()| check_location(node.location))
            .map_err(blame(Item::Node(NodeId::new(at))))?;
    }
    for (at, arc) in draft.arcs.iter().enumerate() {
        check_arc(draft, arc).map_err(blame(Item::Arc(ArcId::new(at))))?;
    }
    for (at, commodity) in draft.commodities.iter().enumerate() {
        check_commodity(draft, commodity).map_err(blame(Item::Commodity(CommodityId::new(at))))?;
    }
    Ok(())
}

fn invalid(draft: &Draft, item: Item, cause: String) -> Invalid {
    let error = Error::new(cause);
    let error = match item {
        Item::Whole => error,
        Item::Metric(at) => error.at(format!("metric {}", at + 1)),
        Item::Node(id) => error.at(format!("{NODE} {id}")),
        Item::Arc(id) => error.at(draft.describe_arc(id)),
        Item::Commodity(id) => error.at(draft.describe_commodity(id)),
    };
    Invalid { item, error }
}

fn check_size(draft: &Draft) -> Verdict {
    for (count, most, what) in [
        (draft.nodes.len(), MAX_NODES, NODES),
        (draft.arcs.len(), MAX_ARCS, ARCS),
        (draft.commodities.len(), MAX_COMMODITIES, COMMODITIES),
        (draft.metrics.len(), MAX_METRICS, "metrics"),
    ] {
        if count > most {
            return Err(format!("{count} {what} are more than the limit of {most}"));
        }
    }
    Ok(())
}

fn check_name<'a>(name: &'a str, taken: &mut HashSet<&'a str>) -> Verdict {
    if name.trim().is_empty() {
        return Err("the name is empty".into());
    }
    if !taken.insert(name) {
        return Err(format!("the name \"{name}\" is used twice"));
    }
    Ok(())
}

fn check_position(position: Option<[f64; 2]>) -> Verdict {
    if position.is_none_or(|point| point.iter().all(|value| value.abs() <= MAX_VALUE)) {
        return Ok(());
    }
    Err("the position must be two finite numbers between -1e15 and 1e15".into())
}

fn check_location(location: Option<[f64; 2]>) -> Verdict {
    if location.is_none_or(|[east, north]| east.abs() <= 360.0 && north.abs() <= 90.0) {
        return Ok(());
    }
    Err("the longitude must be from -360 to 360 degrees, and the latitude from -90 to 90".into())
}

fn check_arc(draft: &Draft, arc: &Arc) -> Verdict {
    check_ends(draft, [arc.tail, arc.head])?;
    check_amount(format_args!("the {OPENING_COST}"), arc.opening_cost)?;
    check_amount(format_args!("the {FLOW_COST}"), arc.flow_cost)?;
    check_amount("the capacity", arc.capacity.unwrap_or(0.0))?;
    let mut risks = HashSet::new();
    for risk in &arc.risks {
        check_name(risk, &mut risks).map_err(|cause| format!("among its risks, {cause}"))?;
    }
    check_per_metric(draft, WEIGHT, arc.weights.iter().copied().map(Some))
}

fn check_commodity(draft: &Draft, commodity: &Commodity) -> Verdict {
    check_ends(draft, [commodity.source, commodity.sink])?;
    check_amount(format_args!("the {DEMAND}"), commodity.demand)?;
    check_per_metric(draft, "limit", commodity.limits.iter().copied())?;
    if let Some(backup) = &commodity.backup {
        check_per_metric(draft, "backup limit", backup.limits.iter().copied())?;
    }
    let mut previous = None;
    for entry in &commodity.overrides {
        let arc = entry.arc;
        if arc.index() >= draft.arcs.len() {
            return Err(format!("it has its own values for {ARC} {arc}, which does not exist"));
        }
        if previous.replace(arc) == Some(arc) {
            return Err(format!("it has its own values for {ARC} {arc} twice"));
        }
        check_amount(format_args!("the {FLOW_COST}"), entry.flow_cost.unwrap_or(0.0))
            .and_then(|()| check_per_metric(draft, WEIGHT, entry.weights.iter().copied()))
            .map_err(|cause| format!("on {ARC} {arc}, {cause}"))?;
    }
    Ok(())
}

fn check_ends(draft: &Draft, ends: [NodeId; 2]) -> Verdict {
    match ends.iter().find(|end| end.index() >= draft.nodes.len()) {
        Some(end) => Err(format!("{NODE} {end} does not exist")),
        None => Ok(()),
    }
}

fn check_per_metric(
    draft: &Draft,
    noun: &str,
    values: impl ExactSizeIterator<Item = Option<f64>>,
) -> Verdict {
    if values.len() != draft.metrics.len() {
        let (found, metrics) = (values.len(), draft.metrics.len());
        return Err(format!("it has {found} {noun}s for {metrics} metrics"));
    }
    for (Metric { name, kind }, value) in draft.metrics.iter().zip(values) {
        let Some(value) = value else { continue };
        let what = format_args!("the {noun} for \"{name}\"");
        check_amount(what, value)?;
        if *kind == MetricKind::Product && (value == 0.0 || value > 1.0) {
            return Err(format!("{what} must be above 0 and at most 1, not {value}"));
        }
    }
    Ok(())
}

fn check_amount(what: impl std::fmt::Display, value: f64) -> Verdict {
    if !value.is_finite() {
        Err(format!("{what} is not a finite number ({value})"))
    } else if value < 0.0 {
        Err(format!("{what} is negative ({value})"))
    } else if value > MAX_VALUE {
        Err(format!("{what} is above the limit of 1e15 ({value:e})"))
    } else {
        Ok(())
    }
}

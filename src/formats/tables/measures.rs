//! The metrics that the tables will give, which limits and overrides refer to.

use super::layout::{Column, Layout, in_use};
use super::role::{Kind, Role};
use crate::formats::options::Options;
use crate::formats::sites::{Coordinates, time_name};
use crate::formats::units::{Dimension, Heading, Topic, Unit, least_reading};
use crate::model::{Metric, MetricKind};

pub struct Measure {
    /// Its column's. `Role::Limit` holds the name in it.
    pub heading: Heading,
    pub metric: Metric,
    pub unit: Option<Unit>,
    /// Its column holds the chance that an arc fails, and the metric is the chance that it works.
    pub is_complement: bool,
    /// It is worked out from the nodes' positions.
    pub is_derived: bool,
}

impl Measure {
    /// One that no column holds.
    pub fn derived(name: &str) -> Self {
        let (heading, metric) =
            (Heading::new(name), Metric { name: name.into(), kind: MetricKind::Sum });
        Self { unit: heading.unit.clone(), heading, metric, is_complement: false, is_derived: true }
    }

    pub fn topic(&self) -> Option<Topic> {
        Heading::new(&self.metric.name).topic().or(self.is_complement.then_some(Topic::Reliability))
    }
}

/// Each metric of a table of arcs, and its column. A unit in the cells is added to its name.
pub fn of_columns(layout: &Layout) -> Vec<(usize, Measure)> {
    let measure = |(at, column): (usize, &Column)| {
        let (heading, is_complement) = (column.heading.clone(), column.role == Role::Failure);
        let kind = match column.role {
            Role::Metric(kind) => kind,
            Role::Failure => MetricKind::Product,
            _ => return None,
        };
        let unit = column.unit.clone();
        let is_told = |unit: &&Unit| {
            heading.unit.is_none()
                && heading.stated.is_none()
                && !unit.is_money()
                && unit.dimension != Dimension::Share
        };
        let name = match unit.as_ref().filter(is_told) {
            _ if is_complement => {
                format!("1 − {}", heading.name.split(['(', '[', '%']).next().unwrap_or("").trim())
            }
            Some(unit) => format!("{} ({unit})", heading.name),
            None => heading.name.clone(),
        };
        Some((
            at,
            Measure {
                heading,
                metric: Metric { name, kind },
                unit,
                is_complement,
                is_derived: false,
            },
        ))
    };
    layout.columns.iter().enumerate().filter_map(measure).collect()
}

/// The unit of the nodes' x and y, if they state it or their size tells it.
pub fn plane_unit(layouts: &[Layout]) -> Option<Unit> {
    let nodes = in_use(layouts, Kind::Nodes).next()?;
    let (x, y) = nodes.find(&Role::X).zip(nodes.find(&Role::Y))?;
    let stated = nodes.unit_as(x, &Role::X).filter(|unit| unit.dimension == Dimension::Length);
    let values = nodes.table.filled(x).chain(nodes.table.filled(y)).filter_map(least_reading);
    stated.or_else(|| Coordinates::likely_unit(values))
}

/// Those among the arcs' columns, and the distance and time to come.
pub fn measures(layouts: &[Layout], options: &Options) -> Vec<Measure> {
    let mut all: Vec<Measure> =
        in_use(layouts, Kind::Arcs).flat_map(of_columns).map(|(_, measure)| measure).collect();
    let placed_by = |role: Role| {
        let is_filled = |nodes: &Layout| {
            nodes.find(&role).is_some_and(|at| nodes.table.filled(at).next().is_some())
        };
        in_use(layouts, Kind::Nodes).any(is_filled)
    };
    let has = |all: &[Measure], topic| all.iter().any(|measure| measure.topic() == Some(topic));
    let on_map = placed_by(Role::Longitude);
    let is_asked_for =
        (options.links.is_some() || options.speed.is_some()) && !has(&all, Topic::Length);
    let has_distance = all.iter().any(|measure| measure.heading.is_distance());
    if !has_distance && (on_map || is_asked_for && placed_by(Role::X)) {
        all.push(Measure::derived(&Coordinates::metric_name(on_map, plane_unit(layouts).as_ref())));
    }
    if let Some(speed) = options.speed.filter(|_| !has(&all, Topic::Time)) {
        all.push(Measure::derived(&time_name(speed)));
    }
    all
}

//! The arcs of a table, with their costs worked out.

use super::advice::flag;
use super::layout::{Layout, in_use};
use super::measures::of_columns;
use super::role::{Kind, Role};
use super::values::{Direction, Values};
use crate::formats::cells::Cell;
use crate::formats::limits::check_count;
use crate::formats::notes::FLAG_HINT;
use crate::formats::options::Options;
use crate::formats::place::quote;
use crate::formats::sites::{assumed_km, distance_metric, km_in};
use crate::formats::units::{Dimension, Heading, Unit};
use crate::model::words::{ARC, ARCS, OPENING_COST};
use crate::model::{Arc, Draft, Error, MAX_ARCS, MAX_METRICS, NodeId, tolerance::tidy};

/// `ends` are those of each row, and `two_way` holds for a row that does not say.
pub fn read(
    draft: &mut Draft,
    values: &Values,
    ends: Vec<[NodeId; 2]>,
    two_way: bool,
) -> Result<(), Error> {
    let (layout, rows) = (values.layout, &values.table.rows);
    let measures = of_columns(layout);
    check_count(rows.len(), MAX_ARCS, "arcs")?;
    check_count(measures.len(), MAX_METRICS, "metrics")?;
    let opening_cost = layout.find(&Role::OpeningCost);
    for (row, [from, to]) in rows.iter().zip(ends) {
        let weights = measures
            .iter()
            .map(|(at, it)| values.required(values.measured(row, *at, it)?, row, *at));
        let direction = values.direction(row)?;
        let (tail, head) =
            if direction == Some(Direction::Backward) { (to, from) } else { (from, to) };
        let stated = |at: usize| values.required(values.number_at(row, at)?, row, at);
        draft.arcs.push(Arc {
            name: values.name(row),
            tail,
            head,
            two_way: direction.map_or(two_way, |direction| direction == Direction::Both),
            opening_cost: opening_cost.map_or(Ok(0.0), stated)?,
            flow_cost: values.number(row, &Role::FlowCost)?.unwrap_or(0.0),
            weights: weights.collect::<Result<_, _>>()?,
            fixed: values.fixed(row)?,
            capacity: None,
            risks: Vec::new(),
        });
    }
    draft.metrics = measures.into_iter().map(|(_, measure)| measure.metric).collect();
    Ok(())
}

/// Whether there are arcs, and their lengths have to stand in for their opening costs.
pub fn lacks_opening_costs(layouts: &[Layout]) -> bool {
    let mut tables = in_use(layouts, Kind::Arcs).peekable();
    tables.peek().is_some()
        && tables.all(|it| !it.has(&Role::OpeningCost) && !it.has(&Role::CostPerLength))
}

/// The costs of one table of arcs.
pub struct Costs<'a> {
    pub values: &'a Values<'a>,
    pub layouts: &'a [Layout<'a>],
    /// What the commodities' demands are in.
    pub demand_unit: Option<&'a Unit>,
}

impl Costs<'_> {
    /// Multiplies rates by lengths, brings all costs to one unit and supplies those that are missing.
    pub fn complete(
        &self,
        draft: &mut Draft,
        options: &Options,
        notes: &mut Vec<String>,
    ) -> Result<(), Error> {
        let layout = self.values.layout;
        if options.infers_currency && draft.currency.is_empty() {
            draft.currency = currency(layout).unwrap_or_default();
        }
        if let Some(at) = layout.find(&Role::CostPerLength) {
            let (length, factor) = self.length_for(draft, at, notes)?;
            let factor = factor * self.scale(at, notes)?;
            for (arc, row) in draft.arcs.iter_mut().zip(&self.values.table.rows) {
                let rate = self.values.required(self.values.number_at(row, at)?, row, at)?;
                arc.opening_cost = tidy(arc.opening_cost + rate * factor * arc.weights[length]);
            }
        } else if lacks_opening_costs(self.layouts) && !draft.arcs.is_empty() {
            supply_opening_costs(draft, options, notes);
        }
        let Some(at) = layout.find(&Role::FlowCost) else { return Ok(()) };
        let (column, mut factor) = (&layout.columns[at], self.scale(at, notes)?);
        for per in column.unit.iter().flat_map(|unit| &unit.per) {
            factor *= self.per_demand(at, per, notes);
        }
        let is_rate =
            column.unit.as_ref().is_some_and(|unit| unit.per(&Dimension::Length).is_some());
        let length = is_rate.then(|| self.length_for(draft, at, notes)).transpose()?;
        for arc in draft.arcs.iter_mut().filter(|_| is_rate || factor != 1.0) {
            let length = length.map_or(1.0, |(metric, factor)| factor * arc.weights[metric]);
            arc.flow_cost = tidy(arc.flow_cost * factor * length);
        }
        Ok(())
    }

    /// What turns a cost that is `per` something into one for each unit of the demands.
    fn per_demand(&self, at: usize, per: &Unit, notes: &mut Vec<String>) -> f64 {
        let label = self.values.layout.label(at);
        match self.demand_unit.and_then(|demand| Some((demand, demand.convert(1.0, per)?))) {
            Some((demand, ratio)) if ratio != 1.0 => {
                notes.push(format!("{label} was converted from per {per} to per {demand}"));
                return ratio;
            }
            None if matches!(per.dimension, Dimension::Mass | Dimension::DataRate) => {
                notes.push(format!(
                    "{label} is per {per}, so the demands were taken to be in {per}"
                ));
            }
            _ => {}
        }
        1.0
    }

    /// The metric to multiply the column by, and what turns it into the length that the column is per.
    fn length_for(
        &self,
        draft: &Draft,
        at: usize,
        notes: &mut Vec<String>,
    ) -> Result<(usize, f64), Error> {
        let layout = self.values.layout;
        let km = Unit::km();
        let per = layout.columns[at]
            .unit
            .as_ref()
            .and_then(|it| it.per(&Dimension::Length))
            .unwrap_or(&km);
        let Some(length) = distance_metric(draft) else {
            let cause = format!(
                "the column {} is per {per}, and the {ARCS} have no length; add a column of \
                 lengths, or the sites' longitudes and latitudes",
                layout.label(at)
            );
            return Err(layout.table.origin.locate(Error::new(cause)));
        };
        let metric = &draft.metrics[length];
        let own = Heading::new(&metric.name).unit.and_then(|unit| unit.convert(1.0, per));
        notes.push(format!(
            "{} was multiplied by each {ARC}'s {}{}",
            layout.label(at),
            quote(&metric.name),
            if own.is_some() { String::new() } else { format!(", taken to be in {per}") },
        ));
        Ok((length, own.unwrap_or(1.0)))
    }

    /// What turns the column's money into that of the first cost, such as euros into thousands.
    fn scale(&self, at: usize, notes: &mut Vec<String>) -> Result<f64, Error> {
        let layout = self.values.layout;
        let first =
            [Role::OpeningCost, Role::CostPerLength].iter().find_map(|role| layout.find(role));
        let Some(first) = first else { return Ok(1.0) };
        let money = |at: usize| {
            let is_multiple = |unit: &Unit| unit.dimension == Dimension::Count && !unit.is_blank();
            layout.columns[at].unit.as_ref().filter(|unit| unit.is_money() || is_multiple(unit))
        };
        let (units, label, first) =
            ((money(at), money(first)), layout.label(at), layout.label(first));
        let (from, to) = match units {
            (Some(from), Some(to)) => (from, to),
            (Some(only), None) | (None, Some(only)) if only.expand(1.0) != 1.0 => {
                notes.push(format!("{first} and {label} were taken to count money alike, although only one gives a unit"));
                return Ok(1.0);
            }
            _ => return Ok(1.0),
        };
        // "Thousands" are of whichever currency the other column has.
        let by_size =
            (!from.is_money() || !to.is_money()).then(|| from.expand(1.0) / to.expand(1.0));
        match from.convert(1.0, to).or(by_size) {
            Some(1.0) => Ok(1.0),
            Some(factor) => {
                notes.push(format!("{label} was converted to the unit of {first}, {to}"));
                Ok(factor)
            }
            None if layout.columns[at].chosen => Ok(1.0),
            None => Err(layout.table.origin.locate(Error::new(format!(
                "the column {label} is in {from} and {first} in {to}; convert one, or count them \
                 alike{FLAG_HINT}{}",
                flag(self.layouts, layout, at, &layout.columns[at].role)
            )))),
        }
    }
}

/// What all costs are counted in, if their columns name one currency.
fn currency(layout: &Layout) -> Option<String> {
    let costs = [Role::OpeningCost, Role::CostPerLength, Role::FlowCost];
    let units = costs.iter().filter_map(|role| {
        let at = layout.find(role)?;
        Some((at, layout.columns[at].unit.as_ref().filter(|unit| !unit.is_blank())?))
    });
    let (at, first) = units.clone().next()?;
    let Dimension::Money(code) = first.dimension else { return None };
    if units.into_iter().any(|(_, unit)| unit.is_money() && unit.dimension != first.dimension) {
        return None;
    }
    let mut money = first.clone();
    money.per.clear();
    // Several countries share these signs, so they stay as they were written.
    let cell = layout.table.filled(at).next().map(Cell::text).unwrap_or_default();
    let written = format!("{} {cell}", layout.table.headings[at]);
    let sign = ["$", "¥"].into_iter().find(|sign| written.contains(sign));
    Some(money.to_string().replace(code, sign.unwrap_or(code)))
}

fn supply_opening_costs(draft: &mut Draft, options: &Options, notes: &mut Vec<String>) {
    let is_weight = |at: &usize| Heading::new(&draft.metrics[*at].name).is_length();
    let length = [distance_metric(draft), (0..draft.metrics.len()).find(is_weight)]
        .into_iter()
        .flatten()
        .min();
    let Some(length) = length else {
        draft.arcs.iter_mut().for_each(|arc| arc.opening_cost = 1.0);
        return notes.push(format!("There are no costs or lengths, so each {ARC} costs 1"));
    };
    let metric = &draft.metrics[length];
    let factor = options.cost_per_km.map(|cost| cost * km_in(metric));
    for arc in &mut draft.arcs {
        let length = arc.weights[length];
        arc.opening_cost = factor.map_or(length, |factor| tidy(length * factor));
    }
    let rate = options
        .cost_per_km
        .map_or(String::new(), |cost| format!(" at {cost} per km{}", assumed_km(metric)));
    notes.push(format!(
        "There are no {OPENING_COST}s, so each is the {ARC}'s {}{rate}",
        quote(&metric.name)
    ));
}

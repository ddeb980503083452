//! The arcs' capacities in the unit of the demands, whether they are enforced or only watched.

use super::advice::flag;
use super::headings::ENFORCED;
use super::layout::Layout;
use super::role::Role;
use super::roles::capacity_column;
use super::sheet::Row;
use super::values::Values;
use crate::formats::notes::{FLAG_HINT, counted};
use crate::formats::options::Options;
use crate::formats::units::{Dimension, Unit, means_none};
use crate::model::tolerance::{limit_slack, tidy};
use crate::model::words::{AN_ARC, ARCS, DEMAND};
use crate::model::{Arc, ArcId, Error, Instance, Solution, loads};

/// Per arc, what a column gave that was not enforced.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct UnusedCapacities(Vec<Option<f64>>);

impl UnusedCapacities {
    /// Names the arcs on which the design passes them, if there are any.
    pub fn warning(&self, instance: &Instance, design: &Solution) -> Option<String> {
        let overload = |(at, (capacity, load)): (usize, (&Option<f64>, f64))| {
            let capacity = capacity.filter(|&most| load > most + limit_slack(most))?;
            let arc = instance.data().describe_arc(ArcId::new(at));
            Some(format!("\n  {arc} carries {load}, above its capacity of {capacity}"))
        };
        let loads = self.0.iter().zip(loads(instance, design));
        let lines: Vec<String> = loads.enumerate().filter_map(overload).collect();
        (!lines.is_empty()).then(|| {
            format!(
                "the design overloads {}, as capacities are enforced only with --capacities:{}",
                counted(lines.len(), "arc", "arcs"),
                lines.concat()
            )
        })
    }
}

/// The capacities of one table of arcs.
pub struct Capacities<'a> {
    pub values: &'a Values<'a>,
    pub layouts: &'a [Layout<'a>],
    pub commodities: Option<&'a Layout<'a>>,
}

impl Capacities<'_> {
    /// Gives the arcs those of the column with that role, if there is one.
    pub fn enforce(&self, arcs: &mut [Arc], notes: &mut Vec<String>) -> Result<(), Error> {
        let layout = self.values.layout;
        let Some(at) = layout.find(&Role::Capacity) else { return Ok(()) };
        let (factor, conversion) =
            self.factor(at).or_else(|cause| match layout.columns[at].chosen {
                true => Ok((1.0, format!(", counted like the {DEMAND}s"))),
                false => Err(layout.table.origin.locate(Error::new(format!(
                    "the column {} {cause}; convert one, or count them alike{FLAG_HINT}{}",
                    layout.label(at),
                    flag(self.layouts, layout, at, &Role::Capacity)
                )))),
            })?;
        for (arc, row) in arcs.iter_mut().zip(&layout.table.rows) {
            arc.capacity = self.read(row, at, factor)?;
        }
        let has_links = arcs.iter().any(|arc| arc.two_way);
        notes.push(format!(
            "{} is the most {DEMAND} that {AN_ARC} carries{}{conversion}",
            layout.label(at),
            if has_links { ", on a two-way link in both directions together" } else { "" }
        ));
        Ok(())
    }

    /// Those of a column that could be enforced and is not. Nothing in it is an error.
    pub fn unused(&self, options: &Options, notes: &mut Vec<String>) -> UnusedCapacities {
        let layout = self.values.layout;
        let Some(at) = capacity_column(layout).filter(|_| !layout.has(&Role::Capacity)) else {
            return UnusedCapacities::default();
        };
        notes.push(format!(
            "{} is not enforced, so a design may overload {ARCS}{FLAG_HINT}--capacities",
            layout.label(at)
        ));
        let mut columns = layout.columns.clone();
        (columns[at].role, columns[at].unit) =
            (Role::Capacity, layout.unit_as(at, &Role::Capacity));
        let layout = Layout { columns, ..*layout };
        let values = Values::new(&layout, self.layouts, options.decimal);
        let trial = Capacities { values: &values, ..*self };
        let Ok((factor, _)) = trial.factor(at) else { return UnusedCapacities::default() };
        let read = |row| trial.read(row, at, factor).ok()?.filter(|&capacity| capacity >= 0.0);
        UnusedCapacities(layout.table.rows.iter().map(read).collect())
    }

    fn read(&self, row: &Row, at: usize, factor: f64) -> Result<Option<f64>, Error> {
        if means_none(row.cell(at)) {
            return Ok(None);
        }
        let value = self.values.number_at(row, at)?;
        Ok(value.map(|value| if factor == 1.0 { value } else { tidy(value * factor) }))
    }

    /// What turns the column's values into the demands' unit, with the end of a note on that. An
    /// error completes "the column X ...".
    fn factor(&self, at: usize) -> Result<(f64, String), String> {
        let demands =
            self.commodities.and_then(|it| Some(Amounts::of(it, it.find(&Role::Demand)?)));
        match (Amounts::of(self.values.layout, at), demands.unwrap_or(Amounts::Bare)) {
            (Amounts::In(own), Amounts::In(wanted)) => {
                // Often only one of the two says that it is for a day or a year.
                let is_alike = own.per == wanted.per || own.per.is_empty() || wanted.per.is_empty();
                let is_bare = own.is_blank() || wanted.is_blank();
                match own.convert(1.0, &wanted).or(is_bare.then_some(1.0)).filter(|_| is_alike) {
                    Some(1.0) => Ok((1.0, String::new())),
                    Some(factor) => Ok((factor, format!(", converted to {wanted}"))),
                    None => Err(format!("is in {own} and the {DEMAND}s in {wanted}")),
                }
            }
            (Amounts::In(unit), Amounts::Multiples) | (Amounts::Multiples, Amounts::In(unit)) => {
                Err(format!("and the {DEMAND}s are in {unit} and in bare multiples such as 100M"))
            }
            // It says how full an arc is, and not how much it holds.
            (Amounts::In(own), _) if own.dimension == Dimension::Share => {
                Err(format!("is in percent and the {DEMAND}s are not"))
            }
            (Amounts::In(own), _) if !own.is_blank() => {
                Ok((1.0, format!("; the {DEMAND}s were taken to be in {own}")))
            }
            (_, Amounts::In(wanted)) if !wanted.is_blank() => {
                Ok((1.0, format!(", taken to be in {wanted}")))
            }
            _ => Ok((1.0, String::new())),
        }
    }
}

/// What a column of demands or capacities counts.
enum Amounts {
    Bare,
    /// Values such as `100M`, which have been multiplied out.
    Multiples,
    In(Unit),
}

impl Amounts {
    fn of(layout: &Layout, at: usize) -> Self {
        let column = &layout.columns[at];
        // Words in brackets may be a unit that we do not know, such as pallets.
        let remark = Some(&column.heading.remark).filter(|it| !it.is_empty() && *it != ENFORCED);
        // "Capacity per day" is no number of days.
        let unit = column.unit.clone().filter(|unit| unit.dimension != Dimension::Time);
        match unit.or(remark.map(|remark| Unit::named(remark))) {
            Some(unit) => Self::In(unit),
            None if layout.cell_units(at).next().is_some() => Self::Multiples,
            None => Self::Bare,
        }
    }
}

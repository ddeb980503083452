//! The unit that every design's cost is a multiple of, and the pruning that it allows.

use crate::model::{Arc, Fixed, Instance, tolerance};
use crate::solve::basics::Divisor;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CostUnit(Option<f64>);

impl CostUnit {
    pub const NONE: Self = Self(None);

    /// The greatest decimal that divides every opening cost and every demand × flow cost, those
    /// of arcs fixed closed apart.
    pub fn detect(instance: &Instance) -> Self {
        let data = instance.data();
        let counts = |arc: &&Arc| arc.fixed != Some(Fixed::Closed);
        let arcs = || data.arcs.iter().filter(counts);
        let own = data
            .commodities
            .iter()
            .flat_map(|commodity| &commodity.overrides)
            .filter(|own| counts(&&data.arcs[own.arc.index()]));
        let flow_costs = arcs().map(|arc| arc.flow_cost).chain(own.filter_map(|own| own.flow_cost));
        let flow = Divisor::of(flow_costs).and_then(|flow| match flow.multiple {
            0 => Some(flow),
            _ => {
                flow.times(Divisor::of(data.commodities.iter().map(|commodity| commodity.demand))?)
            }
        });
        let opening = Divisor::of(arcs().map(|arc| arc.opening_cost));
        let unit = opening.zip(flow).and_then(|(opening, flow)| opening.common(flow));
        Self(unit.and_then(Divisor::value))
    }

    /// The unit and the allowance for rounding, if the unit stands out from rounding at `cost`.
    fn at(self, cost: f64) -> Option<(f64, f64)> {
        let unit = self.0.filter(|&unit| unit > tolerance::SMALLEST_UNIT * cost)?;
        Some((unit, (tolerance::BOUND * cost).clamp(tolerance::UNIT * unit, 0.5 * unit)))
    }

    /// A bound of at least this proves that no design is cheaper than `best`.
    pub fn cutoff(self, best: f64) -> f64 {
        match self.at(best) {
            // A cheaper design would be cheaper by a whole unit.
            Some((unit, allowance)) => (best - unit + allowance).max(0.0),
            None => best * (1.0 - tolerance::OPTIMALITY),
        }
    }

    /// What is proved of the optimum once no bound is below the cutoff for `best`.
    pub fn proved_bound(self, best: f64) -> f64 {
        if self.at(best).is_some() { best } else { self.cutoff(best) }
    }

    /// The least cost that a design can have at or above `bound`.
    pub fn round_up(self, bound: f64) -> f64 {
        match self.at(bound) {
            Some((unit, allowance)) => ((bound - allowance) / unit).ceil() * unit + 0.0,
            None => bound,
        }
    }
}

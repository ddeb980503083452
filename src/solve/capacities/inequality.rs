//! A row of the relaxation with capacities.

use super::point::Point;
use super::problem::CapacityProblem;
use crate::model::{ArcId, CommodityId};
use serde::{Deserialize, Serialize};

/// Σ factor × y on one arc − Σ factor × z ≤ `at_most`. No factor is negative, so its multiplier
/// only ever raises the price of the arc.
#[derive(Serialize, Deserialize)]
pub struct Inequality {
    pub arc: ArcId,
    /// In the order of the commodities.
    pub flows: Box<[(CommodityId, f64)]>,
    pub openings: Box<[(ArcId, f64)]>,
    pub at_most: f64,
}

impl Inequality {
    /// Σ factor × y ≤ z.
    pub fn on_arc(arc: ArcId, flows: Box<[(CommodityId, f64)]>) -> Self {
        Self { arc, flows, openings: [(arc, 1.0)].into(), at_most: 0.0 }
    }

    /// The capacity row. Commodities that are too large for the arc never get a route over it.
    pub fn capacity(arc: ArcId, problem: &CapacityProblem) -> Self {
        let shares = problem.demands.iter().map(|demand| demand / problem.rooms[arc.index()]);
        let flows = problem.commodities().zip(shares).filter(|it| it.1 > 0.0 && it.1 <= 1.0);
        Self::on_arc(arc, flows.collect())
    }

    pub fn factor(&self, commodity: CommodityId) -> Option<f64> {
        let at = self.flows.binary_search_by_key(&commodity, |entry| entry.0).ok()?;
        Some(self.flows[at].1)
    }

    pub fn violation(&self, point: &Point) -> f64 {
        let flows = point.flows[self.arc.index()].iter().filter(|_| !self.flows.is_empty());
        let used: f64 = flows.filter_map(|&(id, flow)| Some(self.factor(id)? * flow)).sum();
        let opened =
            self.openings.iter().map(|&(arc, factor)| factor * point.openings[arc.index()]);
        used - opened.sum::<f64>() - self.at_most
    }
}

//! A point of the relaxation, and an inequality that it may violate.

use crate::model::{ArcId, CommodityId};

/// A cut must be violated by this much to be worth a row.
pub const MIN_VIOLATION: f64 = 1e-4;

/// A solution of a relaxation.
pub struct Point {
    /// The paper's z, per arc.
    pub openings: Vec<f64>,
    /// The paper's y: per commodity, the arcs with a positive flow, in order.
    pub flows: Vec<Vec<(ArcId, f64)>>,
}

impl Point {
    pub fn flow(&self, commodity: CommodityId, arc: ArcId) -> f64 {
        let flows = &self.flows[commodity.index()];
        flows.binary_search_by_key(&arc, |entry| entry.0).map_or(0.0, |at| flows[at].1)
    }

    pub fn is_whole(&self) -> bool {
        !(0..self.openings.len()).any(|arc| self.is_fractional(ArcId::new(arc)))
    }

    pub fn is_fractional(&self, arc: ArcId) -> bool {
        let tolerance = crate::model::tolerance::INTEGRAL;
        (tolerance..1.0 - tolerance).contains(&self.openings[arc.index()])
    }
}

/// Σ coefficient × y − Σ z ≤ `at_most`. No pair of commodity and arc is named twice.
#[derive(Clone, Debug, PartialEq)]
pub struct Inequality {
    pub flows: Vec<(CommodityId, ArcId, f64)>,
    pub openings: Vec<ArcId>,
    pub at_most: f64,
}

impl Inequality {
    pub fn linking(commodity: CommodityId, arc: ArcId) -> Self {
        Self { flows: vec![(commodity, arc, 1.0)], openings: vec![arc], at_most: 0.0 }
    }

    pub fn violation(&self, point: &Point) -> f64 {
        let flow: f64 = self
            .flows
            .iter()
            .map(|&(commodity, arc, factor)| factor * point.flow(commodity, arc))
            .sum();
        flow - self.openings.iter().map(|arc| point.openings[arc.index()]).sum::<f64>()
            - self.at_most
    }
}

//! A point of the relaxation with capacities, and the routes that it mixes.

use super::problem::CapacityProblem;
use crate::model::{ArcId, CommodityId, tolerance::INTEGRAL};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// One way to route a commodity.
#[derive(Serialize, Deserialize)]
pub struct Route {
    pub commodity: CommodityId,
    /// The arcs that it takes room on: first the `length` that it runs over, then any reserved.
    pub arcs: Box<[ArcId]>,
    pub length: usize,
    pub cost: f64,
}

impl Route {
    /// A route over `arcs` that also takes room on the `reserved` ones.
    pub fn new(
        commodity: CommodityId,
        arcs: &[ArcId],
        reserved: impl Iterator<Item = ArcId>,
        problem: &CapacityProblem,
    ) -> Self {
        let all = arcs.iter().copied().chain(reserved.filter(|arc| !arcs.contains(arc)));
        let cost = problem.network.path_cost(commodity, arcs);
        Self { commodity, arcs: all.collect(), length: arcs.len(), cost }
    }
}

pub struct Point {
    /// The paper's z, per arc.
    pub openings: Vec<f64>,
    /// The paper's y: per arc, the commodities with a positive flow, in order.
    pub flows: Vec<Vec<(CommodityId, f64)>>,
    /// Per commodity, the routes with a positive flow.
    pub routes: Vec<Vec<(Rc<Route>, f64)>>,
    /// The flow that has no route, over all commodities.
    pub unrouted: f64,
}

pub fn is_fractional(value: f64) -> bool {
    (INTEGRAL..1.0 - INTEGRAL).contains(&value)
}

impl Point {
    /// Whether every opening is whole.
    pub fn is_whole(&self) -> bool {
        !self.openings.iter().copied().any(is_fractional)
    }

    pub fn load(&self, arc: ArcId, problem: &CapacityProblem) -> f64 {
        self.flows[arc.index()].iter().map(|&(id, flow)| problem.demands[id.index()] * flow).sum()
    }

    /// Whether the commodities with some flow on the arc would not all fit on it whole.
    pub fn is_contested(&self, arc: ArcId, problem: &CapacityProblem) -> bool {
        let demands = self.flows[arc.index()].iter().map(|it| problem.demands[it.0.index()]);
        demands.sum::<f64>() > problem.rooms[arc.index()]
    }

    /// Each commodity's route with the most flow, if all have one.
    pub fn rounded(&self) -> Option<Vec<Vec<ArcId>>> {
        let main = |routes: &Vec<(Rc<Route>, f64)>| {
            let (route, _) = routes.iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
            Some(route.arcs[..route.length].to_vec())
        };
        self.routes.iter().map(main).collect()
    }
}

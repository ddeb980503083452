//! The network as the commodity in hand sees it.

use super::network::Edge;
use crate::model::ArcId;
use std::rc::Rc;

#[derive(Default)]
pub(super) struct Aim {
    pub source: usize,
    pub sink: usize,
    pub metrics: usize,
    /// The metrics that have a limit, with their capacities.
    pub limited: Vec<(usize, f64)>,
    pub weights: Vec<f64>,
    /// Node by node, the least weight in each metric.
    pub from_source: Rc<[f64]>,
    pub to_sink: Rc<[f64]>,
    pub demand: f64,
    pub flow_costs: Vec<f64>,
    /// Per node, the least flow cost of one unit from the source.
    pub flow_from_source: Rc<[f64]>,
}

impl Aim {
    /// False when the distances prove that no feasible path takes `arc` from `tail` to `head`.
    pub fn may_use(&self, tail: usize, arc: ArcId, head: usize) -> bool {
        let m = self.metrics;
        let within = |&(at, capacity): &(usize, f64)| {
            let before = self.from_source[tail * m + at] + self.weights[arc.index() * m + at];
            before + self.to_sink[head * m + at] <= capacity
        };
        tail != self.sink && head != self.source && self.limited.iter().all(within)
    }

    /// Writes the weights after `edge` to `next`, and says whether the sink stays within reach.
    #[inline]
    pub fn extend(&self, used: &[f64], edge: Edge, next: &mut [f64]) -> bool {
        let (arc, head) = (edge.arc.index() * self.metrics, edge.other as usize * self.metrics);
        for ((&(at, capacity), used), next) in self.limited.iter().zip(used).zip(next) {
            *next = used + self.weights[arc + at];
            if *next + self.to_sink[head + at] > capacity {
                return false;
            }
        }
        true
    }

    fn weight(&self, route: &[ArcId], metric: usize) -> f64 {
        route.iter().fold(0.0, |sum, arc| sum + self.weights[arc.index() * self.metrics + metric])
    }

    /// Whether a route keeps to the limits.
    pub fn admits(&self, route: &[ArcId]) -> bool {
        self.limited.iter().all(|&(metric, capacity)| self.weight(route, metric) <= capacity)
    }

    /// Whether `route` keeps to the limits and is better than `other`: lighter in the first metric
    /// that is limited or else in the first of all, or shorter.
    pub fn prefers(&self, route: &[ArcId], other: &[ArcId]) -> bool {
        let metric = self.limited.first().map(|limit| limit.0).or((self.metrics > 0).then_some(0));
        let rank =
            |route: &[ArcId]| (metric.map(|at| self.weight(route, at)), route.len(), route[0]);
        self.admits(route) && rank(route) < rank(other)
    }

    /// No path from the source to `node` costs less, since prices are never negative.
    #[inline]
    pub fn least_cost_to(&self, node: usize) -> f64 {
        self.demand * self.flow_from_source[node]
    }

    #[inline]
    pub fn cost(&self, arc: ArcId, prices: &[f64]) -> f64 {
        self.demand * self.flow_costs[arc.index()] + prices[arc.index()]
    }
}

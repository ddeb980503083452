//! How often a commodity must cross a set of arcs. Its limits and its backup may raise that.

use crate::model::{ArcId, CommodityId};
use crate::solve::basics::DisjointSets;
use crate::solve::capacities::problem::{CapacityProblem, Routing};
use crate::solve::problem::Choice;
use crate::solve::progress::Halt;

pub struct ArcSet {
    /// One crossing costs more than the flow on any route.
    toll: f64,
    prices: Vec<f64>,
    /// What the network falls into without the arcs.
    parts: DisjointSets,
    route: Vec<ArcId>,
}

impl ArcSet {
    /// For commodities with the `least` demand or more, which cannot use smaller arcs.
    pub fn new(arcs: &[ArcId], least: f64, problem: &CapacityProblem) -> Self {
        let (data, toll) = (problem.instance.data(), 2.0 * problem.ceiling);
        let price = |&room: &f64| if room < least { f64::INFINITY } else { 0.0 };
        let mut prices: Vec<f64> = problem.rooms.iter().map(price).collect();
        arcs.iter().for_each(|arc| prices[arc.index()] = toll);
        let mut parts = DisjointSets::new(data.nodes.len());
        for (at, arc) in data.arcs.iter().enumerate() {
            if prices[at] == 0.0 && problem.given[at] != Choice::Closed {
                parts.join(arc.tail.index(), arc.head.index());
            }
        }
        Self { toll, prices, parts, route: Vec::new() }
    }

    /// The least number of the arcs on a route of the commodity, or `most` if that is less.
    pub fn crossings(
        &mut self,
        commodity: CommodityId,
        most: usize,
        routing: &mut Routing<'_, '_>,
    ) -> Result<usize, Halt> {
        let data = &routing.problem.instance.data().commodities[commodity.index()];
        let is_parted = self.parts.find(data.source.index()) != self.parts.find(data.sink.index());
        if most <= usize::from(is_parted) * (1 + usize::from(data.backup.is_some())) {
            return Ok(most);
        }
        let cutoff = (most as f64 - 0.5) * self.toll;
        let found = routing.cheapest(commodity, &self.prices, cutoff, &mut self.route)?;
        let crossed = self.route.iter().filter(|arc| self.prices[arc.index()] > 0.0);
        Ok(if found.is_some() { crossed.count() } else { most })
    }
}

//! What a node's decisions leave each commodity.
//!
//! A commodity that must use an arc has its room there reserved, whether or not its route takes it,
//! just as an open arc is paid for. That keeps the bound valid where pricing cannot force a route
//! through the arc, and once all the contested room is reserved or forbidden, every route fits.

use super::problem::{CapacityProblem, Routing};
use crate::model::{ArcId, CommodityId};
use crate::paths::after_steps;
use crate::solve::problem::Choice;
use crate::solve::progress::Halt;
use crate::solve::search::Usage;

/// The most steps in a search for a route through given arcs: its time against a weaker bound.
const DETOUR_STEPS: usize = 1 << 13;

#[derive(Clone)]
pub struct Restrictions {
    pub choices: Vec<Choice>,
    pub usages: Vec<Usage>,
    /// Per arc, the room that is not reserved.
    pub rooms: Vec<f64>,
}

impl Restrictions {
    pub fn new(choices: Vec<Choice>, usages: &[Usage], problem: &CapacityProblem) -> Self {
        let mut all = Self { choices, usages: Vec::new(), rooms: problem.rooms.clone() };
        usages.iter().for_each(|&usage| all.decide(usage, problem));
        all
    }

    pub fn decide(&mut self, usage: Usage, problem: &CapacityProblem) {
        if usage.is_used {
            self.choices[usage.arc.index()] = Choice::Open;
            self.rooms[usage.arc.index()] -= problem.demands[usage.commodity.index()];
        }
        self.usages.push(usage);
    }

    pub fn is_overbooked(&self) -> bool {
        self.rooms.iter().any(|&room| room < 0.0)
    }

    fn of(&self, commodity: CommodityId) -> impl Iterator<Item = &Usage> {
        self.usages.iter().filter(move |usage| usage.commodity == commodity)
    }

    pub fn is_decided(&self, commodity: CommodityId, arc: ArcId) -> bool {
        self.of(commodity).any(|usage| usage.arc == arc)
    }

    pub fn reserved(&self, commodity: CommodityId) -> impl Iterator<Item = ArcId> {
        self.of(commodity).filter(|usage| usage.is_used).map(|usage| usage.arc)
    }

    /// Whether the commodity may take room on exactly these arcs.
    pub fn allow(&self, commodity: CommodityId, demand: f64, arcs: &[ArcId]) -> bool {
        let is_possible = |&arc: &ArcId| {
            self.choices[arc.index()] != Choice::Closed
                && (demand <= self.rooms[arc.index()] || self.is_decided(commodity, arc))
        };
        arcs.iter().all(is_possible)
            && self.of(commodity).all(|usage| arcs.contains(&usage.arc) == usage.is_used)
    }

    /// Writes to `route` one that is cheapest with `prices`, if that is under `cutoff`, and returns
    /// its priced cost with that of the reserved arcs. Closed arcs must have an infinite price
    /// already. The prices are spoilt.
    pub fn cheapest(
        &self,
        commodity: CommodityId,
        (prices, cutoff): (&mut [f64], f64),
        route: &mut Vec<ArcId>,
        routing: &mut Routing<'_, '_>,
    ) -> Result<Option<f64>, Halt> {
        let demand = routing.problem.demands[commodity.index()];
        let reserved: Vec<ArcId> = self.reserved(commodity).collect();
        let paid: f64 = reserved.iter().map(|arc| prices[arc.index()]).sum();
        for (price, &room) in prices.iter_mut().zip(&self.rooms) {
            *price = if demand > room { f64::INFINITY } else { *price };
        }
        for usage in self.of(commodity) {
            prices[usage.arc.index()] = if usage.is_used { 0.0 } else { f64::INFINITY };
        }
        let cutoff = cutoff - paid;
        let mut cost = routing.cheapest(commodity, prices, cutoff, route)?;
        let is_through = |arcs: &[ArcId]| reserved.iter().all(|arc| arcs.contains(arc));
        if cost.is_some() && !is_through(route) {
            let (mut least, mut best) = (cutoff, None);
            let visit = |arcs: &[ArcId], cost: f64| {
                if cost < least && is_through(arcs) {
                    (least, best) = (cost, Some(arcs.to_vec()));
                }
                true
            };
            let stop = &mut after_steps(DETOUR_STEPS);
            if routing.finder.enumerate(commodity, prices, cutoff, stop, visit).is_ok() {
                cost = best.map(|arcs| *route = arcs).map(|()| least);
            }
        }
        Ok(cost.map(|cost| cost + paid))
    }
}

//! Ruin and recreate with capacities: lift some commodities, perhaps drop an arc or offer one, and
//! reroute them at marginal cost. Others then make way on the arcs that this overloads.

use super::packing::Packing;
use crate::model::{ArcId, CommodityId, sort_by_number, tolerance::IMPROVEMENT};
use crate::solve::capacities::problem::{CapacityProblem, Routing};
use crate::solve::capacities::tune;
use crate::solve::problem::Choice;
use crate::solve::progress::Halt;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg32;

/// What a move, a rerouting and each arc's price in it count as: about their nanoseconds.
const MOVE_WORK: u64 = 300;
const ROUTE_WORK: u64 = 100;
const PRICE_WORK: u64 = 1;

pub struct Mover {
    pub random: Pcg32,
    /// The usable arcs at each node.
    at_node: Vec<Vec<ArcId>>,
    ruined: Vec<CommodityId>,
    prices: Vec<f64>,
    route: Vec<ArcId>,
    old_route: Vec<ArcId>,
}

impl Mover {
    pub fn new(problem: &CapacityProblem, seed: u64) -> Self {
        let data = problem.instance.data();
        let mut at_node = vec![Vec::new(); data.nodes.len()];
        for id in problem.arcs().filter(|arc| problem.given[arc.index()] != Choice::Closed) {
            let arc = &data.arcs[id.index()];
            [arc.tail, arc.head].iter().for_each(|end| at_node[end.index()].push(id));
        }
        let (ruined, route, old_route) = Default::default();
        let (random, prices) = (Pcg32::seed_from_u64(seed), vec![0.0; data.arcs.len()]);
        Self { random, at_node, ruined, prices, route, old_route }
    }

    /// Gives a lifted commodity its cheapest route, unless that adds `most` or more.
    pub fn insert(
        &mut self,
        commodity: CommodityId,
        most: f64,
        packing: &mut Packing,
        routing: &mut Routing<'_, '_>,
    ) -> Result<bool, Halt> {
        let problem = routing.problem;
        routing.finder.work += ROUTE_WORK + PRICE_WORK * self.prices.len() as u64;
        packing.write_prices(problem.demands[commodity.index()], &problem.rooms, &mut self.prices);
        let found = routing.cheapest(commodity, &self.prices, most, &mut self.route)?.is_some();
        if found {
            packing.place(commodity, &self.route, problem);
        }
        Ok(found)
    }

    /// Moves a commodity to a better route, if it has one.
    pub fn improve(
        &mut self,
        commodity: CommodityId,
        packing: &mut Packing,
        routing: &mut Routing<'_, '_>,
    ) -> Result<(), Halt> {
        let before = packing.value();
        self.old_route.clone_from(&packing.routes[commodity.index()]);
        packing.lift(commodity, routing.problem);
        let saving = before * (1.0 - IMPROVEMENT) - packing.value();
        if !self.insert(commodity, saving, packing, routing)? {
            packing.place(commodity, &self.old_route, routing.problem);
        }
        Ok(())
    }

    /// Tries one random move, and keeps it by Metropolis's rule.
    pub fn step(
        &mut self,
        packing: &mut Packing,
        temperature: f64,
        routing: &mut Routing<'_, '_>,
    ) -> Result<(), Halt> {
        let problem = routing.problem;
        routing.finder.work += MOVE_WORK;
        let threshold = packing.value() - temperature * (1.0 - self.random.random::<f64>()).ln();
        let Some(arc) = self.pick_arc(packing) else { return Ok(()) };
        self.ruined.clear();
        let kind: f64 = self.random.random();
        let few = self.random.random_range(1..=tune("FEW", 4.0) as usize);
        let mut hope = tune("HOPE0", 0.5) * problem.typical_cost;
        let mut offered = None;
        if kind < tune("DROP", 0.3) {
            self.ruin(arc, usize::MAX, packing, problem);
            if self.random.random_bool(tune("OFFER", 0.6)) {
                offered = self.neighbour(arc, false, packing, problem);
            }
            if self.random.random_bool(tune("SECOND", 0.5))
                && let Some(other) = self.neighbour(offered.unwrap_or(arc), true, packing, problem)
            {
                let count =
                    if self.random.random_bool(tune("ALL2", 0.5)) { usize::MAX } else { few };
                self.ruin(other, count, packing, problem);
            }
            if self.random.random_bool(tune("DISC", 0.3)) {
                let share = self.random.random_range(0.2..1.0);
                packing.fees.iter_mut().for_each(|fee| *fee *= share);
            }
            packing.fees[arc.index()] = f64::INFINITY;
            hope = tune("HOPE", 2.0) * problem.typical_cost;
        } else if kind < tune("DROP", 0.3) + tune("ADD", 0.1) {
            offered = self.neighbour(arc, false, packing, problem);
            self.ruin(arc, usize::MAX, packing, problem);
            if let Some(other) = self.neighbour(offered.unwrap_or(arc), true, packing, problem) {
                self.ruin(other, usize::MAX, packing, problem);
            }
        } else {
            self.ruin(arc, few, packing, problem);
            let mut here = arc;
            for _ in 0..self.random.random_range(1..=tune("WALK", 3.0) as usize) {
                here = self.neighbour(here, true, packing, problem).unwrap_or(arc);
                self.ruin(here, few, packing, problem);
            }
        }
        offered.inspect(|arc| packing.fees[arc.index()] = 0.0);

        self.ruined.shuffle(&mut self.random);
        if self.random.random_bool(tune("SORT", 0.5)) {
            sort_by_number(&mut self.ruined, |id| -problem.demands[id.index()]);
        }
        let mut routed = true;
        for at in 0..self.ruined.len() {
            let most = threshold + hope - packing.value();
            routed = routed && self.insert(self.ruined[at], most, packing, routing)?;
        }
        packing.reset_fees();
        if routed && packing.value() > threshold && packing.cost < threshold {
            self.make_way(threshold, packing, routing)?;
        }
        if routed && packing.value() <= threshold {
            packing.commit();
        } else {
            packing.undo(problem);
        }
        Ok(())
    }

    /// Lets the users of overloaded arcs look for better routes.
    fn make_way(
        &mut self,
        threshold: f64,
        packing: &mut Packing,
        routing: &mut Routing<'_, '_>,
    ) -> Result<(), Halt> {
        let mut tries = tune("TRIES", 30.0) as usize;
        for _ in 0..tune("PASSES", 2.0) as usize {
            let before = packing.value();
            for arc in 0..packing.excess.len() {
                if packing.excess[arc] <= 0.0 {
                    continue;
                }
                self.ruined.clone_from(&packing.users[arc]);
                self.ruined.shuffle(&mut self.random);
                for at in 0..self.ruined.len() {
                    if packing.excess[arc] > 0.0 && tries > 0 {
                        tries -= 1;
                        self.improve(self.ruined[at], packing, routing)?;
                    }
                }
            }
            if packing.value() >= before - 1e-9 * before || packing.value() <= threshold {
                break;
            }
        }
        Ok(())
    }

    /// An arc in use, and often an overloaded one.
    fn pick_arc(&mut self, packing: &Packing) -> Option<ArcId> {
        let count = packing.users.len();
        if packing.overloads > 0 && self.random.random_bool(tune("FOCUS", 0.3)) {
            let place = self.random.random_range(0..packing.overloads);
            return (0..count).filter(|&arc| packing.excess[arc] > 0.0).nth(place).map(ArcId::new);
        }
        let mut tries = (0..count).map(|_| self.random.random_range(0..count));
        tries.find(|&arc| !packing.users[arc].is_empty()).map(ArcId::new)
    }

    /// Another arc at one end of `arc`, which is in use or is not.
    fn neighbour(
        &mut self,
        arc: ArcId,
        is_used: bool,
        packing: &Packing,
        problem: &CapacityProblem,
    ) -> Option<ArcId> {
        let data = &problem.instance.data().arcs[arc.index()];
        let pick = |_| {
            let end = if self.random.random() { data.tail } else { data.head };
            self.at_node[end.index()].choose(&mut self.random).copied()
        };
        let mut tries = (0..8).filter_map(pick);
        tries.find(|&other| other != arc && packing.users[other.index()].is_empty() != is_used)
    }

    /// Lifts up to `count` of an arc's users.
    fn ruin(&mut self, arc: ArcId, count: usize, packing: &mut Packing, problem: &CapacityProblem) {
        for _ in 0..count {
            let Some(&user) = packing.users[arc.index()].choose(&mut self.random) else { return };
            packing.lift(user, problem);
            self.ruined.push(user);
        }
    }
}

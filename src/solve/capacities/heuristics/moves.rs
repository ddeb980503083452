//! Ruin and recreate with capacities: lift some commodities, perhaps drop an arc or offer one, and
//! reroute them at marginal cost.

use super::packing::Packing;
use crate::model::{ArcId, CommodityId, sort_by_number};
use crate::solve::capacities::problem::{CapacityProblem, Routing};
use crate::solve::problem::Choice;
use crate::solve::progress::Halt;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg32;

/// The shares of moves that drop an arc and that add one. The others only stir the routes.
const DROP_SHARE: f64 = 0.25;
const ADD_SHARE: f64 = 0.08;
/// The share of moves that start at an overloaded arc, while there is one.
const FOCUS_SHARE: f64 = 0.3;
/// The share of drops that reroute at a discount, and the least share of its cost that an arc asks.
const DISCOUNT_SHARE: f64 = 0.3;
const LEAST_FEE: f64 = 0.2;
/// A stir lifts up to so many users each from an arc and up to so many more arcs.
const FEW: usize = 4;
const WALK: usize = 3;
const NEIGHBOUR_TRIES: usize = 8;
/// What a move, a rerouting and each arc's price in it count as: about their nanoseconds.
const MOVE_WORK: u64 = 300;
const ROUTE_WORK: u64 = 100;
const PRICE_WORK: u64 = 1;

pub struct Mover {
    random: Pcg32,
    /// The usable arcs at each node.
    at_node: Vec<Vec<ArcId>>,
    ruined: Vec<CommodityId>,
    prices: Vec<f64>,
    route: Vec<ArcId>,
}

impl Mover {
    pub fn new(problem: &CapacityProblem, seed: u64) -> Self {
        let data = problem.instance.data();
        let mut at_node = vec![Vec::new(); data.nodes.len()];
        for id in problem.arcs().filter(|arc| problem.given[arc.index()] != Choice::Closed) {
            let arc = &data.arcs[id.index()];
            [arc.tail, arc.head].iter().for_each(|end| at_node[end.index()].push(id));
        }
        let (ruined, route) = Default::default();
        let (random, prices) = (Pcg32::seed_from_u64(seed), vec![0.0; data.arcs.len()]);
        Self { random, at_node, ruined, prices, route }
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
        match self.random.random::<f64>() {
            kind if kind < DROP_SHARE => self.drop_arc(arc, packing, problem),
            kind if kind < DROP_SHARE + ADD_SHARE => self.add_arc(arc, packing, problem),
            _ => self.stir(arc, packing, problem),
        }
        self.ruined.shuffle(&mut self.random);
        if self.random.random() {
            sort_by_number(&mut self.ruined, |id| -problem.demands[id.index()]);
        }
        let mut routed = true;
        for at in 0..self.ruined.len() {
            routed = routed
                && self.insert(self.ruined[at], threshold - packing.value(), packing, routing)?;
        }
        packing.reset_fees();
        if routed && packing.value() <= threshold {
            packing.commit();
        } else {
            packing.undo(problem);
        }
        Ok(())
    }

    /// Empties and forbids `arc`. It may offer another for nothing, or all at a discount.
    fn drop_arc(&mut self, arc: ArcId, packing: &mut Packing, problem: &CapacityProblem) {
        self.ruin(arc, usize::MAX, packing, problem);
        let offered = self.neighbour(arc, false, packing, problem).filter(|_| self.random.random());
        let second = self.neighbour(offered.unwrap_or(arc), true, packing, problem);
        if let Some(second) = second.filter(|_| self.random.random()) {
            let count = if self.random.random() { usize::MAX } else { FEW };
            self.ruin(second, count, packing, problem);
        }
        if self.random.random_bool(DISCOUNT_SHARE) {
            let share = self.random.random_range(LEAST_FEE..1.0);
            packing.fees.iter_mut().for_each(|fee| *fee *= share);
        }
        offered.inspect(|arc| packing.fees[arc.index()] = 0.0);
        packing.fees[arc.index()] = f64::INFINITY;
    }

    /// Offers an arc beside `arc` for nothing, to the users of two of its neighbours.
    fn add_arc(&mut self, arc: ArcId, packing: &mut Packing, problem: &CapacityProblem) {
        let offered = self.neighbour(arc, false, packing, problem);
        self.ruin(arc, usize::MAX, packing, problem);
        if let Some(second) = self.neighbour(offered.unwrap_or(arc), true, packing, problem) {
            self.ruin(second, usize::MAX, packing, problem);
        }
        offered.inspect(|arc| packing.fees[arc.index()] = 0.0);
    }

    /// Lifts a few users of each arc on a short walk from `arc`.
    fn stir(&mut self, arc: ArcId, packing: &mut Packing, problem: &CapacityProblem) {
        let (few, mut here) = (self.random.random_range(1..=FEW), arc);
        self.ruin(arc, few, packing, problem);
        for _ in 0..self.random.random_range(1..=WALK) {
            here = self.neighbour(here, true, packing, problem).unwrap_or(arc);
            self.ruin(here, few, packing, problem);
        }
    }

    /// An arc in use, and often an overloaded one.
    fn pick_arc(&mut self, packing: &Packing) -> Option<ArcId> {
        let count = packing.users.len();
        if packing.overloads > 0 && self.random.random_bool(FOCUS_SHARE) {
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
        let mut tries = (0..NEIGHBOUR_TRIES).filter_map(pick);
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

//! Simulated annealing by ruin and recreate: drop an arc, perhaps offer a neighbour for nothing,
//! and reroute the commodities that used it at marginal cost.

use super::design::Design;
use crate::model::{ArcId, CommodityId, NodeId, tolerance::IMPROVEMENT};
use crate::solve::problem::{Choice, Problem};
use crate::solve::progress::Halt;
use crate::solve::route_finder::{RouteFinder, Routing};
use rand::{
    Rng, SeedableRng,
    seq::{IndexedRandom, SliceRandom},
};
use rand_pcg::Pcg32;

/// The share of moves that offer a closed arc, and of those that ruin a second arc.
const OFFER_SHARE: f64 = 0.5;
const SECOND_ARC_SHARE: f64 = 0.3;
/// How far over the threshold a move may be, in costs of the dropped arc, and still get followers.
const HOPE: f64 = 2.0;
/// The most commodities that get to try an arc which a move has opened, listed and not.
const FOLLOWERS: usize = 40;
const PASSING_FOLLOWERS: usize = 160;
/// The share of moves that reroute at a discount, and the least share of its cost that an arc asks.
const DISCOUNT_SHARE: f64 = 0.6;
const LEAST_PRICE: f64 = 0.2;
/// The most passes over all commodities when polishing. Later ones seldom gain.
const POLISHING_PASSES: usize = 4;
/// What a move, an arc of a lifted route and a discounted arc count as: about their nanoseconds.
const MOVE_WORK: u64 = 20;
const LIFT_WORK: u64 = 8;
const DISCOUNT_WORK: u64 = 2;

pub struct Annealer {
    random: Pcg32,
    /// The arcs that are worth a move, and those of them at each node.
    candidates: Vec<ArcId>,
    at_node: Vec<Vec<ArcId>>,
    /// Per arc, the listed commodities that have a path through it.
    takers: Vec<Vec<CommodityId>>,
    ruined: Vec<CommodityId>,
    opened: Vec<ArcId>,
    route: Vec<ArcId>,
}

impl Annealer {
    pub fn new(problem: &Problem, finder: &RouteFinder, seed: u64) -> Self {
        let data = problem.instance.data();
        let candidates: Vec<ArcId> =
            problem.arcs().filter(|arc| problem.given[arc.index()] == Choice::Free).collect();
        let mut at_node = vec![Vec::new(); data.nodes.len()];
        for &id in &candidates {
            let arc = &data.arcs[id.index()];
            [arc.tail, arc.head].iter().for_each(|end| at_node[end.index()].push(id));
        }
        let mut takers: Vec<Vec<CommodityId>> = vec![Vec::new(); data.arcs.len()];
        for &commodity in &problem.commodities {
            let paths = finder.lists[commodity.index()]
                .iter()
                .filter(|_| finder.is_scanned(commodity))
                .flat_map(|list| list.iter());
            for arc in paths.flat_map(|path| path.1) {
                if takers[arc.index()].last() != Some(&commodity) {
                    takers[arc.index()].push(commodity);
                }
            }
        }
        let (ruined, opened, route) = Default::default();
        Self {
            random: Pcg32::seed_from_u64(seed),
            candidates,
            at_node,
            takers,
            ruined,
            opened,
            route,
        }
    }

    /// Moves each commodity to its cheapest route at marginal cost, until none gains.
    pub fn polish(
        &mut self,
        design: &mut Design,
        routing: &mut Routing<'_, '_>,
    ) -> Result<(), Halt> {
        for _ in 0..POLISHING_PASSES {
            let before = design.cost;
            for &commodity in &routing.problem.commodities {
                self.improve_route(design, commodity, routing)?;
            }
            design.recount(routing.problem);
            if design.cost >= before {
                break;
            }
        }
        Ok(())
    }

    fn improve_route(
        &mut self,
        design: &mut Design,
        commodity: CommodityId,
        routing: &mut Routing<'_, '_>,
    ) -> Result<(), Halt> {
        let saving = design.saving(commodity);
        // Price the commodity's own arcs as a newcomer would find them, without lifting it yet.
        for at in 0..design.routes[commodity.index()].len() {
            let arc = design.routes[commodity.index()][at].index();
            if design.users[arc].len() == 1 && routing.problem.given[arc] == Choice::Free {
                design.prices[arc] = routing.problem.opening_costs[arc];
            }
        }
        let cutoff = saving * (1.0 - IMPROVEMENT);
        let found = routing.finder.cheapest(
            commodity,
            &design.prices,
            cutoff,
            &mut self.route,
            routing.run,
        );
        design.routes[commodity.index()].iter().for_each(|arc| design.prices[arc.index()] = 0.0);
        if found?.is_some() {
            design.lift(commodity);
            design.place(
                commodity,
                &self.route,
                routing.problem.network.path_cost(commodity, &self.route),
            );
        }
        Ok(())
    }

    /// Tries one random move, and keeps it by Metropolis's rule.
    pub fn step(
        &mut self,
        design: &mut Design,
        temperature: f64,
        routing: &mut Routing<'_, '_>,
    ) -> Result<(), Halt> {
        routing.finder.work += MOVE_WORK;
        let Some(&dropped) = self.candidates.choose(&mut self.random) else { return Ok(()) };
        if design.users[dropped.index()].is_empty() {
            return Ok(());
        }
        let threshold = design.cost - temperature * (1.0 - self.random.random::<f64>()).ln();
        let offered = self.neighbour(dropped, OFFER_SHARE, routing.problem);
        let offered = offered.filter(|arc| design.users[arc.index()].is_empty());
        let second = self.neighbour(offered.unwrap_or(dropped), SECOND_ARC_SHARE, routing.problem);
        self.ruined.clear();
        for arc in [Some(dropped), second].into_iter().flatten() {
            while let Some(&commodity) = design.users[arc.index()].last() {
                routing.finder.work += LIFT_WORK * design.routes[commodity.index()].len() as u64;
                design.lift(commodity);
                self.ruined.push(commodity);
            }
        }
        self.ruined.shuffle(&mut self.random);
        let discounted = self.random.random_bool(DISCOUNT_SHARE);
        if discounted {
            self.discount(design, routing);
        }
        design.prices[dropped.index()] = f64::INFINITY;
        offered.inspect(|arc| design.prices[arc.index()] = 0.0);
        // Followers may yet pay for a move that is somewhat over the threshold.
        let hope = threshold + HOPE * routing.problem.opening_costs[dropped.index()];
        let routed = self.recreate(design, hope, routing);
        if discounted {
            self.candidates.iter().for_each(|&arc| design.reset_price(arc));
        }
        [Some(dropped), offered].into_iter().flatten().for_each(|arc| design.reset_price(arc));
        if routed? && self.attract_followers(design, routing).map(|()| design.cost <= threshold)? {
            design.commit();
        } else {
            design.undo();
        }
        Ok(())
    }

    /// The first commodity to want an arc would pay for all that follow, so ask it for only a part.
    fn discount(&mut self, design: &mut Design, routing: &mut Routing<'_, '_>) {
        let share = self.random.random_range(LEAST_PRICE..1.0);
        self.candidates.iter().for_each(|arc| design.prices[arc.index()] *= share);
        routing.finder.work += DISCOUNT_WORK * self.candidates.len() as u64;
    }

    fn neighbour(&mut self, arc: ArcId, chance: f64, problem: &Problem) -> Option<ArcId> {
        let data = &problem.instance.data().arcs[arc.index()];
        let end = if self.random.random() { data.tail } else { data.head };
        let other = *self.at_node[end.index()].choose(&mut self.random)?;
        (other != arc && self.random.random_bool(chance)).then_some(other)
    }

    /// Routes the ruined commodities, unless the design would then cost more than `most`.
    fn recreate(
        &mut self,
        design: &mut Design,
        most: f64,
        routing: &mut Routing<'_, '_>,
    ) -> Result<bool, Halt> {
        self.opened.clear();
        for &commodity in &self.ruined {
            if routing
                .finder
                .cheapest(
                    commodity,
                    &design.prices,
                    most - design.cost,
                    &mut self.route,
                    routing.run,
                )?
                .is_none()
            {
                return Ok(false);
            }
            self.opened
                .extend(self.route.iter().filter(|arc| design.users[arc.index()].is_empty()));
            design.place(
                commodity,
                &self.route,
                routing.problem.network.path_cost(commodity, &self.route),
            );
        }
        Ok(design.cost <= most)
    }

    /// Lets other commodities move onto the arcs that the move opened: those with a listed path
    /// through one, and of the rest those that now pass one of its ends.
    fn attract_followers(
        &mut self,
        design: &mut Design,
        routing: &mut Routing<'_, '_>,
    ) -> Result<(), Halt> {
        // A pair is dear to look for, and without flow costs it seldom gains by following.
        let is_free_pair =
            |id| routing.problem.flow_floor == 0.0 && routing.problem.network.is_protected(id);
        self.ruined.clear();
        for &arc in self.opened.iter().filter(|&&arc| !design.was_used(arc)) {
            self.ruined.extend(self.takers[arc.index()].iter().take(FOLLOWERS));
            let data = &routing.problem.instance.data().arcs[arc.index()];
            let passing = |node: NodeId| {
                self.at_node[node.index()].iter().flat_map(|arc| &design.users[arc.index()])
            };
            let unlisted = passing(data.tail)
                .chain(passing(data.head))
                .filter(|&&id| !routing.finder.is_scanned(id) && !is_free_pair(id));
            self.ruined.extend(unlisted.take(PASSING_FOLLOWERS));
        }
        self.ruined.sort_unstable();
        self.ruined.dedup();
        (0..self.ruined.len())
            .try_for_each(|at| self.improve_route(design, self.ruined[at], routing))
    }
}

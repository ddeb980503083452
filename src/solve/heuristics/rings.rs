//! Exchanges of arcs among rings. A move is a short walk that closes and opens arcs in turn, as in
//! Lin and Kernighan's search for tours. Pricing a pair of routes is dear, so a move is first judged
//! by its opening costs and by the degrees that it leaves, and only then are routes looked for.

use super::design::Design;
use crate::model::{ArcId, CommodityId, sort_by_number};
use crate::solve::problem::{Choice, Problem};
use crate::solve::progress::Halt;
use crate::solve::route_finder::Routing;
use rand::{Rng, SeedableRng, seq::IndexedRandom};
use rand_pcg::Pcg32;

/// The most arcs in a walk. Six move a node from one ring to another.
const LONGEST_WALK: usize = 6;
/// A walk opens one of a node's so many cheapest arcs, unless it returns to its start.
const NEAREST: usize = 8;
/// What a walk counts as, and each arc and route of a design that it is tried on: about their
/// nanoseconds.
const WALK_WORK: u64 = 300;
const ARC_WORK: u64 = 2;
const ROUTE_WORK: u64 = 20;

pub struct RingExchange {
    random: Pcg32,
    /// Per node: its usable arcs with their other ends, the cheapest first, and how many it needs.
    at_node: Vec<Vec<(ArcId, usize)>>,
    least_degrees: Vec<usize>,
    /// The arcs that the walk in hand opens or closes, each with the node that it leads to.
    walk: Vec<(ArcId, usize)>,
    /// Per commodity, the number of the last move that it had no route in.
    failures: Vec<u32>,
    moves: u32,
    prices: Vec<f64>,
}

impl RingExchange {
    /// `None` without backups, and where flow costs make opening costs a poor judge.
    pub fn new(problem: &Problem, seed: u64) -> Option<Self> {
        let (data, network) = (problem.instance.data(), &problem.network);
        if problem.flow_floor > 0.0
            || !problem.commodities.iter().any(|&id| network.is_protected(id))
        {
            return None;
        }
        let mut at_node = vec![Vec::new(); data.nodes.len()];
        for id in problem.arcs().filter(|arc| problem.given[arc.index()] != Choice::Closed) {
            let [tail, head] =
                [data.arcs[id.index()].tail.index(), data.arcs[id.index()].head.index()];
            at_node[tail].push((id, head));
            at_node[head].push((id, tail));
        }
        at_node
            .iter_mut()
            .for_each(|arcs| sort_by_number(arcs, |it| problem.opening_costs[it.0.index()]));
        let mut least_degrees = vec![0; data.nodes.len()];
        for (id, commodity) in network.commodities().zip(&data.commodities) {
            let routes = usize::from(commodity.source != commodity.sink)
                + usize::from(network.is_protected(id));
            for end in [commodity.source.index(), commodity.sink.index()] {
                least_degrees[end] = least_degrees[end].max(routes);
            }
        }
        Some(Self {
            random: Pcg32::seed_from_u64(seed),
            at_node,
            least_degrees,
            walk: Vec::new(),
            failures: vec![0; data.commodities.len()],
            moves: 0,
            prices: Vec::new(),
        })
    }

    /// Tries one random move, and keeps it by Metropolis's rule.
    pub fn step(
        &mut self,
        design: &mut Design,
        temperature: f64,
        routing: &mut Routing<'_, '_>,
    ) -> Result<(), Halt> {
        routing.finder.work += WALK_WORK;
        let problem = routing.problem;
        let Some(start) = self.take_a_walk(design, problem) else { return Ok(()) };
        let change = |&(arc, _): &(ArcId, usize)| {
            problem.opening_costs[arc.index()]
                * if is_open(design, arc, problem) { -1.0 } else { 1.0 }
        };
        let allowed = -temperature * (1.0 - self.random.random::<f64>()).ln();
        let keeps_degree = |node: usize| {
            let arcs = self.at_node[node].iter();
            let open = arcs.filter(|(arc, _)| {
                is_open(design, *arc, problem) != self.walk.iter().any(|it| it.0 == *arc)
            });
            open.count() >= self.least_degrees[node]
        };
        // Only the ends of a walk can lose an arc.
        let ends = [start, self.walk[self.walk.len() - 1].1];
        if self.walk.iter().map(change).sum::<f64>() > allowed
            || !ends.into_iter().all(keeps_degree)
        {
            return Ok(());
        }
        let threshold = design.cost + allowed;
        if self.reroute(design, routing)? && design.cost <= threshold {
            design.commit();
        } else {
            design.undo();
        }
        Ok(())
    }

    /// Returns the node that the walk starts from, unless it gets stuck.
    fn take_a_walk(&mut self, design: &Design, problem: &Problem) -> Option<usize> {
        let start = self.random.random_range(0..self.at_node.len());
        let length = self.random.random_range(1..=LONGEST_WALK);
        let (mut node, mut closes) = (start, length == 1 || self.random.random_ratio(3, 4));
        self.walk.clear();
        for left in (0..length).rev() {
            let fits = |&&(arc, _): &&(ArcId, usize)| {
                problem.given[arc.index()] == Choice::Free
                    && is_open(design, arc, problem) == closes
                    && self.walk.iter().all(|step| step.0 != arc)
            };
            let arcs = &self.at_node[node];
            let step = if closes {
                let count = arcs.iter().filter(fits).count();
                arcs.iter().filter(fits).nth(self.random.random_range(0..count.max(1)))
            } else if left == 0 && length > 2 && self.random.random() {
                arcs.iter().filter(fits).find(|step| step.1 == start)
            } else {
                arcs[..arcs.len().min(NEAREST)].choose(&mut self.random).filter(fits)
            };
            let step = *step?;
            self.walk.push(step);
            (node, closes) = (step.1, !closes);
        }
        Some(start)
    }

    /// Gives new routes to the commodities that the walk takes an arc from, over the arcs that it
    /// leaves open. Those that failed last go first, since they are likely to fail again.
    fn reroute(
        &mut self,
        design: &mut Design,
        routing: &mut Routing<'_, '_>,
    ) -> Result<bool, Halt> {
        let problem = routing.problem;
        let price = |arc| if is_open(design, arc, problem) { 0.0 } else { f64::INFINITY };
        self.prices.clear();
        self.prices.extend(problem.arcs().map(price));
        let mut broken: Vec<CommodityId> = Vec::new();
        for &(arc, _) in &self.walk {
            let users = &design.users[arc.index()];
            self.prices[arc.index()] = if users.is_empty() { 0.0 } else { f64::INFINITY };
            broken.extend(users);
        }
        broken.sort_unstable();
        broken.dedup();
        sort_by_number(&mut broken, |id| -f64::from(self.failures[id.index()]));
        routing.finder.work +=
            ARC_WORK * self.prices.len() as u64 + ROUTE_WORK * broken.len() as u64;
        self.moves = self.moves.wrapping_add(1);
        let mut route = Vec::new();
        for id in broken {
            if routing
                .finder
                .cheapest(id, &self.prices, f64::INFINITY, &mut route, routing.run)?
                .is_none()
            {
                self.failures[id.index()] = self.moves;
                return Ok(false);
            }
            design.lift(id);
            design.place(id, &route, problem.network.path_cost(id, &route));
        }
        Ok(true)
    }
}

fn is_open(design: &Design, arc: ArcId, problem: &Problem) -> bool {
    problem.given[arc.index()] == Choice::Open || !design.users[arc.index()].is_empty()
}

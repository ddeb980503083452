//! Cut-set inequalities, for any set of arcs.
//!
//! Each commodity crosses a set of arcs some least number of times, which its limits and its backup
//! may raise. The open arcs of the set must have room for all that, and this is a knapsack in the
//! arcs that stay closed.

use super::knapsack::{Item, violated_inequality};
use super::node_sets::NodeSets;
use crate::model::{ArcId, CommodityId, sort_by_number, tolerance};
use crate::solve::capacities::inequality::{Inequality, Point, is_fractional};
use crate::solve::capacities::problem::{CapacityProblem, Routing};
use crate::solve::capacities::tune;
use crate::solve::progress::Halt;
use rand::{Rng, SeedableRng, seq::IndexedRandom};
use rand_pcg::Pcg32;
use std::collections::HashMap;
use std::rc::Rc;

/// The most arcs in all the sets whose need is remembered.
const REMEMBERED_ARCS: usize = 2_000_000;
/// The most cuts in the pool.
const POOLED: usize = 2_000;

pub struct CutSets {
    node_sets: NodeSets,
    /// The load that must cross each set.
    needs: HashMap<Vec<ArcId>, f64>,
    remembered: usize,
    pool: Vec<Rc<Inequality>>,
    random: Pcg32,
}

/// The least number of `arcs` on a route of the commodity.
pub fn crossings(
    commodity: CommodityId,
    arcs: &[ArcId],
    routing: &mut Routing<'_, '_>,
) -> Result<usize, Halt> {
    let (mut prices, mut route) = (vec![0.0; routing.problem.given.len()], Vec::new());
    // One crossing costs more than the flow on any route.
    arcs.iter().for_each(|arc| prices[arc.index()] = 2.0 * routing.problem.ceiling);
    routing.cheapest(commodity, &prices, f64::INFINITY, &mut route)?;
    Ok(route.iter().filter(|arc| prices[arc.index()] > 0.0).count())
}

impl CutSets {
    pub fn new(problem: &CapacityProblem) -> Self {
        let (needs, pool) = Default::default();
        let random = Pcg32::seed_from_u64(0);
        Self { node_sets: NodeSets::new(problem), needs, remembered: 0, pool, random }
    }

    pub fn separate(
        &mut self,
        point: &Point,
        is_root: bool,
        routing: &mut Routing<'_, '_>,
    ) -> Result<Vec<Rc<Inequality>>, Halt> {
        if !point.openings.iter().copied().any(is_fractional) || tune("CUTSETS", 1.0) == 0.0 {
            return Ok(Vec::new());
        }
        let least = tune("SVIOL", 0.05);
        let mut found: Vec<_> =
            self.pool.iter().filter(|cut| cut.violation(point) > least).cloned().collect();
        routing.finder.work += 30 * self.pool.len() as u64;
        if is_root || found.is_empty() {
            for arcs in self.candidates(point, is_root, routing) {
                if let Some(cut) = self.cut(&arcs, point, routing)?
                    && !found.iter().any(|other| other.openings == cut.openings)
                {
                    if self.pool.len() >= POOLED {
                        self.pool.drain(..POOLED / 2);
                    }
                    self.pool.push(Rc::clone(&cut));
                    found.push(cut);
                }
            }
        }
        sort_by_number(&mut found, |cut| {
            -cut.violation(point) / (cut.openings.len() as f64).sqrt()
        });
        found.truncate(tune("SMOST", 20.0) as usize);
        Ok(found)
    }

    /// The cuts of node sets that have less than one arc's room to spare, and unions of those.
    fn candidates(
        &mut self,
        point: &Point,
        is_root: bool,
        routing: &mut Routing<'_, '_>,
    ) -> Vec<Vec<ArcId>> {
        let problem = routing.problem;
        let total: f64 = problem.demands.iter().sum();
        let rooms = problem.rooms.iter().map(|room| room.min(total));
        let supplies: Vec<f64> =
            rooms.clone().zip(&point.openings).map(|(room, opening)| room * opening).collect();
        let unit = supplies.iter().sum::<f64>() / point.openings.iter().sum::<f64>();
        let (seeds, mut sets) = (self.node_sets.seeds(), Vec::new());
        let count = if is_root { (3 * seeds).min(300) } else { tune("SEEDS", 6.0) as usize };
        let first = self.random.random_range(0..seeds);
        for at in 0..count {
            let spread = unit * self.random.random::<f64>();
            let noise = &mut || spread * self.random.random::<f64>();
            self.node_sets.grow((first + at) % seeds, &supplies, noise, &mut |set| {
                routing.finder.work += 500;
                if set.supply - set.need < tune("SPARE", 1.5) * unit {
                    sets.push(set.arcs(supplies.len()));
                }
            });
        }
        let simple = sets.len();
        for _ in 0..(tune("UNIONS", 2.0) * simple as f64) as usize {
            let mut union: Vec<ArcId> = [0, 1]
                .iter()
                .filter_map(|_| sets[..simple].choose(&mut self.random))
                .flatten()
                .copied()
                .collect();
            if self.random.random_bool(tune("TRIPLE", 0.3)) {
                union.extend(sets.choose(&mut self.random).into_iter().flatten());
            }
            union.sort_unstable();
            union.dedup();
            sets.push(union);
        }
        let mut seen = std::collections::HashSet::new();
        sets.retain(|set| seen.insert(set.clone()));
        sets
    }

    fn cut(
        &mut self,
        arcs: &[ArcId],
        point: &Point,
        routing: &mut Routing<'_, '_>,
    ) -> Result<Option<Rc<Inequality>>, Halt> {
        if let Some(&need) = self.needs.get(arcs) {
            return Ok(cover(arcs, need, point, routing).map(Rc::new));
        }
        // The point's own routes bound the crossings, and rule out most sets with no search.
        let mut is_in = vec![false; point.openings.len()];
        arcs.iter().for_each(|arc| is_in[arc.index()] = true);
        let count = |arcs: &[ArcId]| arcs.iter().filter(|arc| is_in[arc.index()]).count();
        let at_most: Vec<usize> = point
            .routes
            .iter()
            .map(|routes| routes.iter().map(|it| count(&it.0.arcs)).min().unwrap_or(0))
            .collect();
        let demands = &routing.problem.demands;
        routing.finder.work += 15 * demands.len() as u64;
        let mut need: f64 =
            at_most.iter().zip(demands).map(|(&times, demand)| times as f64 * demand).sum();
        if cover(arcs, need, point, routing).is_none() {
            return Ok(None);
        }
        need = 0.0;
        for commodity in routing.problem.commodities().filter(|id| at_most[id.index()] > 0) {
            need += demands[commodity.index()] * crossings(commodity, arcs, routing)? as f64;
        }
        if self.remembered > REMEMBERED_ARCS {
            (self.needs, self.remembered) = Default::default();
        }
        self.remembered += arcs.len() + 16;
        self.needs.insert(arcs.to_vec(), need);
        Ok(cover(arcs, need, point, routing).map(Rc::new))
    }
}

/// A violated inequality that follows from the open ones of `arcs` having room for `need`.
fn cover(
    arcs: &[ArcId],
    need: f64,
    point: &Point,
    routing: &mut Routing<'_, '_>,
) -> Option<Inequality> {
    let item = |arc: &ArcId| Item {
        weight: routing.problem.rooms[arc.index()].min(need),
        value: 1.0 - point.openings[arc.index()],
    };
    let items: Vec<Item> = arcs.iter().map(item).collect();
    let spare = items.iter().map(|item| item.weight * (1.0 - item.value)).sum::<f64>() - need;
    let fractional = items.iter().filter(|item| is_fractional(item.value));
    if spare >= fractional.map(|item| item.weight).reduce(f64::max)? {
        return None;
    }
    let all: f64 = items.iter().map(|item| item.weight).sum();
    let capacity = all * (1.0 + tolerance::LIMIT) - need;
    let (factors, most) =
        violated_inequality(&items, capacity, tune("SVIOL", 0.05), &mut routing.finder.work)?;
    let size = factors.iter().copied().fold(0.0, f64::max);
    let at_most = (most - factors.iter().sum::<f64>()) / size;
    let openings = arcs.iter().zip(factors).filter(|entry| entry.1 > 0.0);
    let openings = openings.map(|(&arc, factor)| (arc, factor / size)).collect();
    Some(Inequality { arc: arcs[0], flows: [].into(), openings, at_most })
}

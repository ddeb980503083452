//! Cut-set inequalities, for any set of arcs.
//!
//! Each commodity crosses a set of arcs some least number of times, which its limits and its backup
//! may raise. The open arcs of the set must have room for all that, and this is a knapsack in the
//! arcs that stay closed.

use super::arc_set::ArcSet;
use super::knapsack::{Item, violated_inequality};
use super::node_sets::NodeSets;
use crate::model::{ArcId, sort_by_number, tolerance};
use crate::solve::capacities::inequality::Inequality;
use crate::solve::capacities::point::{Point, Route, is_fractional};
use crate::solve::capacities::problem::{CapacityProblem, Routing};
use crate::solve::progress::Halt;
use rand::{Rng, SeedableRng, seq::IndexedRandom};
use rand_pcg::Pcg32;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

/// A cut must be violated by this much, and a round adds at most so many.
const LEAST_VIOLATION: f64 = 0.05;
const MOST_CUTS: usize = 20;
/// In one round in the tree and at the root: the node sets that are grown, and the sets of arcs whose
/// need is searched for. They trade the bound against time.
const GROWTHS: [usize; 2] = [8, 75];
const SEARCHES: [usize; 2] = [10, 40];
/// A node set is a candidate if it has room to spare for less than this many typical arcs.
const MOST_SPARE: f64 = 1.5;
/// The unions that are tried for each such set, and the share of them that join more than two.
const UNIONS: usize = 2;
const LARGE_UNIONS: f64 = 0.3;
/// The most arcs in all the sets whose need is remembered, and in all the cuts of the pool.
const REMEMBERED_ARCS: usize = 2_000_000;
const POOLED_ARCS: usize = 60_000;
/// What an arc of a pooled cut, a node set and a commodity's routes count as: about their nanoseconds.
const POOL_WORK: u64 = 1;
const SET_WORK: u64 = 500;
const ROUTES_WORK: u64 = 15;

pub struct CutSets {
    node_sets: NodeSets,
    /// The load that must cross each set.
    needs: HashMap<Vec<ArcId>, f64>,
    remembered: usize,
    pool: Vec<Rc<Inequality>>,
    random: Pcg32,
}

impl CutSets {
    pub fn new(problem: &CapacityProblem) -> Self {
        let (needs, pool) = Default::default();
        let random = Pcg32::seed_from_u64(0);
        Self { node_sets: NodeSets::new(problem, 0.0), needs, remembered: 0, pool, random }
    }

    /// The most violated cuts of the pool, and new ones.
    pub fn separate(
        &mut self,
        point: &Point,
        is_root: bool,
        routing: &mut Routing<'_, '_>,
    ) -> Result<Vec<Rc<Inequality>>, Halt> {
        if point.is_whole() {
            return Ok(Vec::new());
        }
        let pooled: usize = self.pool.iter().map(|cut| cut.openings.len()).sum();
        routing.finder.work += POOL_WORK * pooled as u64;
        if pooled > POOLED_ARCS {
            self.pool.drain(..self.pool.len() / 4);
        }
        let violated = self.pool.iter().filter(|cut| cut.violation(point) > LEAST_VIOLATION);
        let mut found: Vec<_> = violated.cloned().collect();
        let (mut searches, enough) = (0, found.len() + MOST_CUTS);
        for arcs in self.hopeful_sets(point, is_root, routing)? {
            searches += usize::from(!self.needs.contains_key(&arcs));
            if found.len() == enough || searches > SEARCHES[usize::from(is_root)] {
                break;
            }
            let need = self.need(&arcs, point, routing)?;
            let is_new = |cut: &Inequality| found.iter().all(|it| it.openings != cut.openings);
            if let Some(cut) = cover(&arcs, need, point, routing).filter(is_new).map(Rc::new) {
                self.pool.push(Rc::clone(&cut));
                found.push(cut);
            }
        }
        sort_by_number(&mut found, |cut| -depth(cut, point));
        found.truncate(MOST_CUTS);
        Ok(found)
    }

    /// The candidates that may give a cut, the deepest first. The point's own routes bound a set's
    /// need, and so rule out most sets with no search.
    fn hopeful_sets(
        &mut self,
        point: &Point,
        is_root: bool,
        routing: &mut Routing<'_, '_>,
    ) -> Result<Vec<Vec<ArcId>>, Halt> {
        let mut hopeful = Vec::new();
        for arcs in self.candidates(point, GROWTHS[usize::from(is_root)], routing) {
            routing.run.poll()?;
            let need = self.needs.get(&arcs).copied().unwrap_or_else(|| {
                routing.finder.work += ROUTES_WORK * point.routes.len() as u64;
                let times = crossings_at(point, &arcs).into_iter().zip(&routing.problem.demands);
                times.map(|(times, demand)| times as f64 * demand).sum()
            });
            hopeful
                .extend(cover(&arcs, need, point, routing).map(|cut| (depth(&cut, point), arcs)));
        }
        sort_by_number(&mut hopeful, |set| -set.0);
        Ok(hopeful.into_iter().map(|set| set.1).collect())
    }

    /// The cuts of node sets that have little room to spare, and unions of those.
    fn candidates(
        &mut self,
        point: &Point,
        growths: usize,
        routing: &mut Routing<'_, '_>,
    ) -> Vec<Vec<ArcId>> {
        let (total, random) = (routing.problem.total_demand(), &mut self.random);
        let arcs = routing.problem.rooms.iter().zip(&point.openings);
        let supplies: Vec<f64> = arcs.map(|(room, opening)| room.min(total) * opening).collect();
        let typical = supplies.iter().sum::<f64>() / point.openings.iter().sum::<f64>();
        let (seeds, mut sets) = (self.node_sets.seeds(), Vec::new());
        let first = random.random_range(0..seeds);
        for seed in (first..).take(growths.min(3 * seeds)) {
            let spread = typical * random.random::<f64>();
            let noise = &mut || spread * random.random::<f64>();
            self.node_sets.grow(seed % seeds, &supplies, noise, &mut |set| {
                routing.finder.work += SET_WORK;
                if set.supply - set.need < MOST_SPARE * typical {
                    sets.push(set.arcs(supplies.len()));
                }
            });
        }
        let simple = sets.len();
        for _ in 0..UNIONS * simple {
            let third = if random.random_bool(LARGE_UNIONS) { sets.len() } else { 0 };
            let parts = [simple, simple, third].map(|count| sets[..count].choose(random));
            let mut union: Vec<ArcId> = parts.into_iter().flatten().flatten().copied().collect();
            union.sort_unstable();
            union.dedup();
            sets.push(union);
        }
        let mut seen = HashSet::new();
        sets.retain(|set| seen.insert(set.clone()));
        sets
    }

    /// The load that must cross `arcs`.
    fn need(
        &mut self,
        arcs: &[ArcId],
        point: &Point,
        routing: &mut Routing<'_, '_>,
    ) -> Result<f64, Halt> {
        if let Some(&need) = self.needs.get(arcs) {
            return Ok(need);
        }
        let (problem, mut need) = (routing.problem, 0.0);
        let mut set = ArcSet::new(arcs, 0.0, problem);
        for (commodity, known) in problem.commodities().zip(crossings_at(point, arcs)) {
            let times = set.crossings(commodity, known, routing)?;
            need += times as f64 * problem.demands[commodity.index()];
        }
        if self.remembered > REMEMBERED_ARCS {
            (self.needs, self.remembered) = Default::default();
        }
        self.remembered += arcs.len() + 16;
        self.needs.insert(arcs.to_vec(), need);
        Ok(need)
    }
}

/// About how far a cut lies from `point`.
fn depth(cut: &Inequality, point: &Point) -> f64 {
    cut.violation(point) / (cut.openings.len() as f64).sqrt()
}

/// Per commodity, the least number of `arcs` on one of its routes in `point`.
fn crossings_at(point: &Point, arcs: &[ArcId]) -> Vec<usize> {
    let mut is_in = vec![false; point.openings.len()];
    arcs.iter().for_each(|arc| is_in[arc.index()] = true);
    let count = |arcs: &[ArcId]| arcs.iter().filter(|arc| is_in[arc.index()]).count();
    let least = |routes: &Vec<(Rc<Route>, f64)>| routes.iter().map(|it| count(&it.0.arcs)).min();
    point.routes.iter().map(|routes| least(routes).unwrap_or(0)).collect()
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
        violated_inequality(&items, capacity, LEAST_VIOLATION, &mut routing.finder.work)?;
    let size = factors.iter().copied().fold(0.0, f64::max);
    let at_most = (most - factors.iter().sum::<f64>()) / size;
    let openings = arcs.iter().zip(factors).filter(|entry| entry.1 > 0.0);
    let openings = openings.map(|(&arc, factor)| (arc, factor / size)).collect();
    Some(Inequality { arc: arcs[0], flows: [].into(), openings, at_most })
}

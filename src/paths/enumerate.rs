//! The paper's Algorithm 1: every feasible simple path, pruned by the distances to the sink.
//! Labels are expanded depth first, so only those of the current path are in memory.

use super::corridor::{Corridor, Survey, Turn};
use super::network::{Edge, Network};
use super::router::{Abandoned, Router, Stop};
use crate::model::{ArcId, CommodityId, Error, Instance};
use std::rc::Rc;

/// The most paths that the all-path model may hold.
pub const MAX_PATHS: usize = 200_000;
/// Extensions between two looks at the stop signal.
const STEPS_PER_POLL: usize = 1 << 12;

/// A stop signal that comes after about `steps` extensions.
pub fn after_steps(steps: usize) -> impl FnMut() -> bool {
    let mut left = steps / STEPS_PER_POLL;
    move || {
        left = left.saturating_sub(1);
        left == 0
    }
}

/// A node on the path in hand: the cost so far, its completion bound, and the turns left to try.
struct Waypoint<'a> {
    rank: usize,
    cost: f64,
    bound: f64,
    turns: std::slice::Iter<'a, Turn>,
}

impl Router {
    /// Shows `visit` each feasible path whose flow cost plus prices is under `cutoff`, with that
    /// cost, for as long as it returns true.
    pub fn enumerate(
        &mut self,
        commodity: CommodityId,
        prices: &[f64],
        cutoff: f64,
        stop: Stop<'_>,
        mut visit: impl FnMut(&[ArcId], f64) -> bool,
    ) -> Result<(), Abandoned> {
        let corridor = self.corridor(commodity);
        let Some(source) = corridor.source else { return Ok(()) };
        if source == 0 {
            return if cutoff <= 0.0 || visit(&[], 0.0) { Ok(()) } else { Err(Abandoned) };
        }
        self.survey(&corridor, source, prices, cutoff);
        let Self { aim, survey: Survey { completion, turns, ends, .. }, work, .. } = self;
        *work += corridor.len() as u64;
        let width = aim.limited.len();
        let mut used = vec![0.0; 16 * width];
        let mut arcs = Vec::with_capacity(16);
        // A node on the path has its completion bound set aside, which keeps the path simple.
        let enter = |rank: usize, cost: f64, completion: &mut [f64]| {
            let bound = std::mem::replace(&mut completion[rank], f64::INFINITY);
            let turns = turns[ends[rank - 1] as usize..ends[rank] as usize].iter();
            Waypoint { rank, cost, bound, turns }
        };
        let (mut here, mut stack) = (enter(source, 0.0, completion), Vec::with_capacity(16));
        let mut steps = 0;
        loop {
            let Some(&Turn { head, arc, cost }) = here.turns.next() else {
                completion[here.rank] = here.bound;
                let Some(before) = stack.pop() else { break };
                here = before;
                arcs.pop();
                continue;
            };
            steps += 1;
            if steps % STEPS_PER_POLL == 0 && stop() {
                return Err(Abandoned);
            }
            let (head, cost) = (head as usize, here.cost + cost);
            let (so_far, next) = used[arcs.len() * width..].split_at_mut(width);
            if cost + completion[head] >= cutoff
                || !aim.extend(so_far, Edge { other: corridor.nodes[head], arc }, next)
            {
                continue;
            }
            arcs.push(arc);
            if head != 0 {
                stack.push(std::mem::replace(&mut here, enter(head, cost, completion)));
                used.resize(used.len().max((arcs.len() + 2) * width), 0.0);
            } else if visit(&arcs, cost) {
                *work += arcs.len() as u64;
                arcs.pop();
            } else {
                return Err(Abandoned);
            }
        }
        Ok(())
    }

    /// Finds the turns that a path under `cutoff` can take.
    fn survey(&mut self, corridor: &Corridor, source: usize, prices: &[f64], cutoff: f64) {
        if !self.survey.measure(corridor, &self.aim, prices) {
            self.bound_completions(prices, cutoff);
            for (bound, &node) in self.survey.completion.iter_mut().zip(&corridor.nodes) {
                *bound = self.completion[node as usize];
            }
        }
        self.survey.narrow(corridor, cutoff - self.survey.completion[source]);
    }
}

/// Shows `visit` the feasible paths of every commodity in turn.
fn visit_all(
    instance: &Instance,
    alpha: f64,
    stop: Stop<'_>,
    mut visit: impl FnMut(CommodityId, &[ArcId]) -> bool,
) -> Result<(), Abandoned> {
    let network = Rc::new(Network::new(instance, alpha));
    let prices = vec![0.0; network.arc_count()];
    let mut router = Router::new(Rc::clone(&network));
    network.commodities().try_for_each(|commodity| {
        router.enumerate(commodity, &prices, f64::INFINITY, stop, |arcs, _| visit(commodity, arcs))
    })
}

/// The number of feasible paths over all commodities, unless stopped first.
pub fn count(instance: &Instance, alpha: f64, stop: Stop<'_>) -> Option<u64> {
    let mut paths = 0;
    let finished = visit_all(instance, alpha, stop, |_, _| {
        paths += 1;
        true
    });
    finished.ok().map(|()| paths)
}

/// The feasible paths of each commodity, if there are at most [`MAX_PATHS`].
pub fn all(instance: &Instance, alpha: f64) -> Result<Vec<Vec<Vec<ArcId>>>, Error> {
    let mut paths = vec![Vec::new(); instance.data().commodities.len()];
    let (mut found, mut entries) = (0, 0);
    // Dead ends and very long paths also make a list too dear to build.
    let finished = visit_all(instance, alpha, &mut after_steps(500 * MAX_PATHS), |k, arcs| {
        paths[k.index()].push(arcs.to_vec());
        (found, entries) = (found + 1, entries + arcs.len());
        found <= MAX_PATHS && entries <= 100 * MAX_PATHS
    });
    finished.map(|()| paths).map_err(|Abandoned| {
        Error::new(format!(
            "there are too many feasible paths to list: the all-path model takes at most \
             {MAX_PATHS}. Use branch-and-price, which generates only the paths that it needs"
        ))
    })
}

/// Up to `most` feasible routes of one commodity, those with fewer arcs first. The work is
/// bounded, so a commodity with a great many routes may get fewer.
pub fn alternatives(
    instance: &Instance,
    alpha: f64,
    commodity: CommodityId,
    most: usize,
) -> Vec<Vec<ArcId>> {
    let network = Rc::new(Network::new(instance, alpha));
    let (hops, nodes) = (vec![1.0; network.arc_count()], network.nodes);
    let mut router = Router::new(network);
    router.aim_at(commodity);
    router.aim.demand = 0.0;
    let mut stop = after_steps(2_000_000);
    let mut routes = Vec::new();
    for length in 0..nodes.min(256) {
        let finished =
            router.enumerate(commodity, &hops, length as f64 + 0.5, &mut stop, |arcs, _| {
                if arcs.len() == length && routes.len() < most {
                    routes.push(arcs.to_vec());
                }
                routes.len() < most
            });
        if finished.is_err() {
            break;
        }
    }
    routes
}

//! The paper's Algorithm 1: every feasible simple path, pruned by the distances to the sink.
//! Labels are expanded depth first, so only those of the current path are in memory.

use super::network::Network;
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

impl Router {
    /// Shows `visit` each feasible path whose flow cost plus prices is under `cutoff`, for as
    /// long as it returns true.
    pub fn enumerate(
        &mut self,
        commodity: CommodityId,
        prices: &[f64],
        cutoff: f64,
        stop: Stop<'_>,
        mut visit: impl FnMut(&[ArcId]) -> bool,
    ) -> Result<(), Abandoned> {
        self.aim_at(commodity);
        if self.aim.source == self.aim.sink {
            return if cutoff <= 0.0 || visit(&[]) { Ok(()) } else { Err(Abandoned) };
        }
        self.bound_completions(prices, cutoff);
        let Self { network, aim, completion, .. } = self;
        let width = aim.limited.len();
        let mut used = vec![0.0; 2 * width];
        let mut arcs = Vec::new();
        // A node on the path has its completion bound set aside, which keeps the path simple.
        let enter = |node: usize, cost: f64, completion: &mut [f64]| {
            let bound = std::mem::replace(&mut completion[node], f64::INFINITY);
            (node, cost, bound, network.outgoing.of(node).iter())
        };
        let mut stack = vec![enter(aim.source, 0.0, completion)];
        let mut steps = 0;
        while let Some((node, cost, bound, edges)) = stack.last_mut() {
            let Some(&edge) = edges.next() else {
                completion[*node] = *bound;
                stack.pop();
                arcs.pop();
                continue;
            };
            steps += 1;
            if steps % STEPS_PER_POLL == 0 && stop() {
                return Err(Abandoned);
            }
            let (head, cost) = (edge.other as usize, *cost + aim.cost(edge.arc, prices));
            let (here, next) = used[arcs.len() * width..].split_at_mut(width);
            if cost + completion[head] >= cutoff || !aim.extend(here, edge, next) {
                continue;
            }
            arcs.push(edge.arc);
            if head != aim.sink {
                stack.push(enter(head, cost, completion));
                used.resize(used.len().max((arcs.len() + 2) * width), 0.0);
            } else if visit(&arcs) {
                arcs.pop();
            } else {
                return Err(Abandoned);
            }
        }
        Ok(())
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
        router.enumerate(commodity, &prices, f64::INFINITY, stop, |arcs| visit(commodity, arcs))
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
        let finished = router.enumerate(commodity, &hops, length as f64 + 0.5, &mut stop, |arcs| {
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

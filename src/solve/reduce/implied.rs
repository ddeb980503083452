//! Commodities that others imply.
//!
//! Take a commodity with no flow cost and no overrides. If commodities that stay form a chain from
//! its source to its sink, and their limits add up to within its own, then any design for them
//! holds a route for it too. In a network of two-way links alone, a chain may run either way.

use super::implied_pairs::drop_implied_pairs;
use super::needs::Needs;
use crate::model::{CommodityId, sort_by_number};
use crate::paths::Queue;
use crate::solve::basics::DisjointSets;
use crate::solve::problem::Problem;

/// The most links of chains to look at: time at the start against commodities left in.
const MOST_WORK: usize = 50_000_000;

/// Leaves the implied commodities out of the search.
pub fn drop_implied_commodities(problem: &mut Problem) {
    drop_implied_routes(problem);
    // A pair that goes here is served by every design, so the chains through it still hold.
    drop_implied_pairs(problem);
}

fn drop_implied_routes(problem: &mut Problem) {
    let needs = Needs::new(problem);
    let (mut optional, mut searched): (Vec<_>, Vec<_>) =
        problem.network.commodities().partition(|&id| needs.is_free_of_charge(id));
    if optional.is_empty() {
        return;
    }
    let mut chains = Chains::new(problem);
    searched.iter().for_each(|&id| chains.add(id));
    // A chain's links are tighter than the whole, so the tightest come first.
    sort_by_number(&mut optional, |&id| {
        needs.limits(id).next().map_or(f64::INFINITY, |limit| limit.1)
    });
    for id in optional {
        if !chains.imply(id, &needs.limits(id).collect::<Vec<_>>()) {
            chains.add(id);
            searched.push(id);
        }
    }
    sort_by_number(&mut searched, |id| id.index() as f64);
    problem.commodities = searched;
}

/// The commodities that stay, as a graph.
struct Chains<'a> {
    problem: &'a Problem,
    is_symmetric: bool,
    /// Per node, the commodities that lead away from it, each with its other end.
    leaving: Vec<Vec<(CommodityId, usize)>>,
    joined: DisjointSets,
    work: usize,
}

impl<'a> Chains<'a> {
    fn new(problem: &'a Problem) -> Self {
        let nodes = problem.instance.data().nodes.len();
        let (leaving, joined) = (vec![Vec::new(); nodes], DisjointSets::new(nodes));
        Self { problem, is_symmetric: problem.is_symmetric(), leaving, joined, work: 0 }
    }

    fn ends(&self, id: CommodityId) -> [usize; 2] {
        let commodity = &self.problem.instance.data().commodities[id.index()];
        [commodity.source.index(), commodity.sink.index()]
    }

    fn add(&mut self, id: CommodityId) {
        let [source, sink] = self.ends(id);
        self.joined.join(source, sink);
        self.leaving[source].push((id, sink));
        if self.is_symmetric {
            self.leaving[sink].push((id, source));
        }
    }

    /// The most that a commodity's route weighs in the arcs' own weights.
    fn promise(&self, id: CommodityId, metric: usize) -> f64 {
        let has_own = !self.problem.instance.data().commodities[id.index()].overrides.is_empty();
        if has_own { f64::INFINITY } else { self.problem.network.greatest_weight(id, metric) }
    }

    /// Searches in order of the first limit and keeps one chain per node, so with several limits
    /// it may miss one.
    fn imply(&mut self, id: CommodityId, limits: &[(usize, f64)]) -> bool {
        let [source, sink] = self.ends(id);
        let are_joined = self.joined.find(source) == self.joined.find(sink);
        if !are_joined || (limits.is_empty() && self.is_symmetric) || source == sink {
            return are_joined;
        }
        let (width, mut queue) = (limits.len().max(1), Queue::default());
        let mut weights = vec![f64::INFINITY; self.leaving.len() * width];
        weights[source * width..][..width].fill(0.0);
        self.work += weights.len() / 8;
        queue.push(0.0, source);
        let mut next = vec![0.0; width];
        while let Some((reached, node)) = queue.pop().filter(|_| self.work < MOST_WORK) {
            if reached > weights[node * width] {
                continue;
            }
            self.work += self.leaving[node].len();
            for &(link, other) in &self.leaving[node] {
                let fits = limits.iter().enumerate().all(|(at, &(metric, limit))| {
                    next[at] = weights[node * width + at] + self.promise(link, metric);
                    next[at] <= limit
                });
                if fits && other == sink {
                    return true;
                } else if fits && next[0] < weights[other * width] {
                    weights[other * width..][..width].copy_from_slice(&next);
                    queue.push(next[0], other);
                }
            }
        }
        false
    }
}

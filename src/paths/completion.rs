//! Completion bounds: the least cost from each node to the sink, over the arcs that the limits do
//! not rule out.

use super::labels::Path;
use super::network::Edge;
use super::router::Router;
use crate::model::MAX_METRICS;

impl Router {
    /// Fills the completion bounds of the nodes that a path under `cutoff` can visit, and leaves
    /// the others at infinity.
    pub(super) fn bound_completions(&mut self, prices: &[f64], cutoff: f64) {
        self.start_completions();
        while self.reach_source(prices, cutoff) {}
    }

    /// The same, unless the cheapest path of all turns out to be feasible: that is then returned.
    pub(super) fn shortcut(&mut self, prices: &[f64], cutoff: f64) -> Option<Path> {
        self.start_completions();
        while self.reach_source(prices, cutoff) {
            if let Some(path) = self.follow_steps(prices).filter(|path| path.cost < cutoff) {
                return Some(path);
            }
        }
        None
    }

    fn start_completions(&mut self) {
        self.completion.fill(f64::INFINITY);
        self.completion[self.aim.sink] = 0.0;
        self.queue.clear();
        self.queue.push(self.aim.least_cost_to(self.aim.sink), self.aim.sink);
    }

    /// Searches back from the sink by A*, until the source is settled or, with false, nothing is left.
    fn reach_source(&mut self, prices: &[f64], cutoff: f64) -> bool {
        let Self { network, aim, completion, steps, queue, work, .. } = self;
        while let Some((key, node)) = queue.pop() {
            let reached = completion[node];
            // A stale entry: the node has since been reached more cheaply.
            if key > reached + aim.least_cost_to(node) {
                continue;
            } else if node == aim.source {
                return true;
            }
            let edges = network.incoming.of(node);
            *work += edges.len() as u64;
            for &Edge { other, arc } in edges {
                let (tail, cost) = (other as usize, reached + aim.cost(arc, prices));
                let key = cost + aim.least_cost_to(tail);
                // The key bounds every path through the tail, so none under the cutoff is lost.
                if cost < completion[tail] && key < cutoff && aim.may_use(tail, arc, node) {
                    (completion[tail], steps[tail]) = (cost, Edge { other: node as u32, arc });
                    queue.push(key, tail);
                }
            }
        }
        false
    }

    /// The path that the search found from the source, if it keeps to the limits.
    fn follow_steps(&self, prices: &[f64]) -> Option<Path> {
        let (aim, width) = (&self.aim, self.aim.limited.len());
        let (mut node, mut path) = (aim.source, Path { cost: 0.0, arcs: Vec::with_capacity(16) });
        let mut next = [0.0; MAX_METRICS];
        while node != aim.sink {
            let (edge, used) = (self.steps[node], next);
            if !aim.extend(&used[..width], edge, &mut next[..width]) {
                return None;
            }
            path.cost += aim.cost(edge.arc, prices);
            path.arcs.push(edge.arc);
            node = edge.other as usize;
        }
        Some(path)
    }
}

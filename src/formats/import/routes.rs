//! Shortest routes, for adding commodities and limits.

use crate::model::words::COMMODITIES;
use crate::model::{ArcId, Draft, Error, Fixed, MetricKind, NodeId};
use std::{cmp::Reverse, collections::BinaryHeap};

/// Of sources times the size of the network: a few seconds of shortest-route searches.
const MAX_WORK: usize = 200_000_000;

/// Whether arcs are known to lead from each commodity's source to its sink.
#[cfg(any(feature = "web", test))]
pub fn connects_all(draft: &Draft) -> bool {
    let mut pairs: Vec<_> = draft.commodities.iter().map(|one| (one.source, one.sink)).collect();
    pairs.sort_unstable();
    Routes::new(draft, pairs.iter().map(|pair| pair.0))
        .is_ok_and(|mut routes| pairs.iter().all(|&(source, sink)| routes.reaches(source, sink)))
}

/// Shortest routes by the first metric. It keeps the tree of the last source that it was asked for.
pub struct Routes {
    exits: Vec<Vec<(ArcId, NodeId, f64)>>,
    source: Option<NodeId>,
    /// Per node, the arc and the node before it.
    parents: Vec<Option<(ArcId, NodeId)>>,
}

impl Routes {
    /// `sources` are those that will be asked for, in that order.
    pub fn new(draft: &Draft, sources: impl Iterator<Item = NodeId>) -> Result<Self, Error> {
        let mut sources: Vec<_> = sources.collect();
        sources.dedup();
        if sources.len().saturating_mul(draft.nodes.len() + draft.arcs.len()) > MAX_WORK {
            return Err(Error::new(format!(
                "the network is too large to add {COMMODITIES} or limits to"
            )));
        }
        let mut exits = vec![Vec::new(); draft.nodes.len()];
        for (at, arc) in
            draft.arcs.iter().enumerate().filter(|(_, arc)| arc.fixed != Some(Fixed::Closed))
        {
            let length = match draft.metrics.first().map(|metric| metric.kind) {
                Some(MetricKind::Sum) => arc.weights[0],
                Some(MetricKind::Product) => -arc.weights[0].ln(),
                None => 1.0,
            };
            exits[arc.tail.index()].push((ArcId::new(at), arc.head, length));
            if arc.two_way {
                exits[arc.head.index()].push((ArcId::new(at), arc.tail, length));
            }
        }
        Ok(Self { exits, source: None, parents: Vec::new() })
    }

    pub fn reaches(&mut self, source: NodeId, sink: NodeId) -> bool {
        if self.source.replace(source) != Some(source) {
            self.grow(source);
        }
        source == sink || self.parents[sink.index()].is_some()
    }

    pub fn shortest(&mut self, source: NodeId, sink: NodeId) -> Option<Vec<ArcId>> {
        self.reaches(source, sink).then(|| {
            let parent = |node: NodeId| self.parents[node.index()];
            let steps = std::iter::successors(parent(sink), |&(_, before)| parent(before));
            steps.map(|(arc, _)| arc).collect()
        })
    }

    /// Dijkstra's algorithm. The bits of distances that are not negative sort as they do.
    fn grow(&mut self, source: NodeId) {
        let mut distances = vec![f64::INFINITY; self.exits.len()];
        self.parents = vec![None; self.exits.len()];
        distances[source.index()] = 0.0;
        let mut queue = BinaryHeap::from([(Reverse(0), source)]);
        while let Some((Reverse(bits), node)) = queue.pop() {
            let reached = f64::from_bits(bits);
            if reached > distances[node.index()] {
                continue;
            }
            for &(arc, next, length) in &self.exits[node.index()] {
                if reached + length < distances[next.index()] {
                    distances[next.index()] = reached + length;
                    self.parents[next.index()] = Some((arc, node));
                    queue.push((Reverse((reached + length).to_bits()), next));
                }
            }
        }
    }
}

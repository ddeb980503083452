//! The paper's Algorithm 2: the cheapest feasible path, by labelling with dominance.

use super::labels::{Label, NONE, Path};
use super::router::{Abandoned, Router, Stop};
use crate::model::{ArcId, CommodityId, MAX_METRICS};

/// The memory that one search may take for its labels, in bytes.
const LABEL_MEMORY: usize = 128 << 20;
/// Dominance tests between two looks at the stop signal.
const WORK_PER_POLL: usize = 1 << 18;

impl Router {
    /// The cheapest feasible path that costs less than `cutoff`. An arc costs its flow cost plus
    /// its price, which is never negative, and infinite to forbid it.
    pub fn cheapest(
        &mut self,
        commodity: CommodityId,
        prices: &[f64],
        cutoff: f64,
        stop: Stop<'_>,
    ) -> Result<Option<Path>, Abandoned> {
        self.aim_at(commodity);
        if let Some(path) = self.shortcut(prices, cutoff) {
            return Ok(Some(path));
        }
        self.label(prices, cutoff, stop)
    }

    /// The same for the commodity in hand, given completion bounds at these prices or lower ones.
    pub(super) fn label(
        &mut self,
        prices: &[f64],
        cutoff: f64,
        stop: Stop<'_>,
    ) -> Result<Option<Path>, Abandoned> {
        let Self { network, aim, completion, queue, labels: store, work, .. } = self;
        let width = aim.limited.len();
        let most_labels = LABEL_MEMORY / (size_of::<Label>() + 16 + 8 * width);
        let (mut used, mut next) = ([0.0; MAX_METRICS], [0.0; MAX_METRICS]);
        let (used, next) = (&mut used[..width], &mut next[..width]);
        let (node, arc) = (aim.source as u32, ArcId::new(0));
        store.labels.clear();
        store.labels.push(Label { cost: 0.0, node, arc, parent: NONE, sibling: NONE });
        store.used.clear();
        store.used.extend_from_slice(used);
        store.settled.clear();
        store.settled.resize(network.nodes, NONE);
        store.work = 0;
        queue.clear();
        if completion[aim.source] < cutoff {
            queue.push(completion[aim.source], 0);
        }
        while let Some((_, at)) = queue.pop() {
            let Label { cost, node, .. } = store.labels[at];
            let node = node as usize;
            // The queue is ordered by a lower bound on the finished cost: nothing cheaper follows.
            if node == aim.sink {
                return Ok(Some(store.path(at)));
            }
            used.copy_from_slice(&store.used[at * width..][..width]);
            if store.dominated(node, used) {
                continue;
            }
            store.labels[at].sibling = std::mem::replace(&mut store.settled[node], at as u32);
            *work += network.outgoing.of(node).len() as u64;
            for &edge in network.outgoing.of(node) {
                let (head, cost) = (edge.other as usize, cost + aim.cost(edge.arc, prices));
                let estimate = cost + completion[head];
                if estimate < cutoff && aim.extend(used, edge, next) && !store.dominated(head, next)
                {
                    queue.push(estimate, store.labels.len());
                    let (node, arc, parent) = (edge.other, edge.arc, at as u32);
                    store.labels.push(Label { cost, node, arc, parent, sibling: NONE });
                    store.used.extend_from_slice(next);
                }
            }
            let poll = store.work > WORK_PER_POLL;
            if store.labels.len() > most_labels || (poll && stop()) {
                return Err(Abandoned);
            }
            store.work = if poll { 0 } else { store.work + 1 };
        }
        Ok(None)
    }
}

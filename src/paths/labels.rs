//! The labels of one search for a cheapest path, and dominance among them.

use crate::model::ArcId;

pub(super) const NONE: u32 = u32::MAX;

#[derive(Clone, Debug, PartialEq)]
pub struct Path {
    /// Flow cost plus prices.
    pub cost: f64,
    pub arcs: Vec<ArcId>,
}

#[derive(Clone, Copy)]
pub(super) struct Label {
    pub cost: f64,
    pub node: u32,
    pub arc: ArcId,
    pub parent: u32,
    /// The label settled before this one at the same node.
    pub sibling: u32,
}

#[derive(Default)]
pub(super) struct Labels {
    pub labels: Vec<Label>,
    /// Label by label, the use of each limited metric.
    pub used: Vec<f64>,
    /// The last label settled at each node.
    pub settled: Vec<u32>,
    pub work: usize,
}

impl Labels {
    /// Labels settle in order of cost, so one that is settled and no heavier dominates. A label
    /// is only ever compared with earlier ones, so of two equal labels the first survives, and a
    /// path that returns to a node is dominated by its own beginning.
    pub fn dominated(&mut self, node: usize, used: &[f64]) -> bool {
        let mut at = self.settled[node];
        while at != NONE {
            self.work += 1;
            let other = &self.used[at as usize * used.len()..][..used.len()];
            if other.iter().zip(used).all(|(other, used)| other <= used) {
                return true;
            }
            at = self.labels[at as usize].sibling;
        }
        false
    }

    pub fn path(&self, mut at: usize) -> Path {
        let mut path = Path { cost: self.labels[at].cost, arcs: Vec::new() };
        while self.labels[at].parent != NONE {
            path.arcs.push(self.labels[at].arc);
            at = self.labels[at].parent as usize;
        }
        path.arcs.reverse();
        path
    }
}

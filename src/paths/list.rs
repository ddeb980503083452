//! Many paths of one commodity in flat arrays.

use crate::model::{ArcId, sort_by_number};

#[derive(Clone, Debug, Default)]
pub struct PathList {
    ends: Vec<u32>,
    arcs: Vec<ArcId>,
    costs: Vec<f64>,
}

impl PathList {
    pub fn len(&self) -> usize {
        self.costs.len()
    }

    pub fn push(&mut self, cost: f64, arcs: &[ArcId]) {
        self.arcs.extend_from_slice(arcs);
        self.ends.push(self.arcs.len() as u32);
        self.costs.push(cost);
    }

    /// The flow cost and the arcs of one path.
    pub fn get(&self, at: usize) -> (f64, &[ArcId]) {
        let start = if at == 0 { 0 } else { self.ends[at - 1] };
        (self.costs[at], &self.arcs[start as usize..self.ends[at] as usize])
    }

    pub fn iter(&self) -> impl Iterator<Item = (f64, &[ArcId])> + Clone {
        (0..self.len()).map(|at| self.get(at))
    }

    /// In a sorted list, the path whose flow cost plus prices is least and under `cutoff`.
    pub fn cheapest(&self, prices: &[f64], cutoff: f64) -> Option<(f64, &[ArcId])> {
        let (mut least, mut best) = (cutoff, None);
        for (cost, arcs) in self.iter() {
            if cost >= least {
                break;
            }
            let priced = arcs.iter().fold(cost, |sum, arc| sum + prices[arc.index()]);
            if priced < least {
                (least, best) = (priced, Some(arcs));
            }
        }
        best.map(|arcs| (least, arcs))
    }

    /// The same paths, cheapest first.
    pub fn sorted(&self) -> Self {
        let mut order: Vec<(f64, &[ArcId])> = self.iter().collect();
        sort_by_number(&mut order, |path| path.0);
        let mut sorted = Self::default();
        order.into_iter().for_each(|(cost, arcs)| sorted.push(cost, arcs));
        sorted
    }
}

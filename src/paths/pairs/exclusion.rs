//! What a main route leaves to its backup, as prices that are infinite on all else.

use crate::model::ArcId;
use crate::paths::network::{Edge, Network};

#[derive(Default)]
pub(super) struct Exclusion {
    pub prices: Vec<f64>,
    by_node: bool,
    /// The excluded arcs in order, each with the price that it had.
    excluded: Vec<(ArcId, f64)>,
}

impl Exclusion {
    pub fn reset(&mut self, prices: &[f64], by_node: bool) {
        prices.clone_into(&mut self.prices);
        self.excluded.clear();
        self.by_node = by_node;
    }

    /// Takes away what can fail together with a step of the main route.
    pub fn add(&mut self, step: Edge, sink: usize, network: &Network) {
        self.add_arc(step.arc, network);
        if self.by_node && step.other as usize != sink {
            network.incoming.of(step.other as usize).iter().for_each(|edge| self.exclude(edge.arc));
        }
    }

    /// The same, without the node that the step leads to.
    pub fn add_arc(&mut self, arc: ArcId, network: &Network) {
        self.exclude(arc);
        network.risks.sharing_with(arc).for_each(|other| self.exclude(other));
    }

    fn exclude(&mut self, arc: ArcId) {
        let price = std::mem::replace(&mut self.prices[arc.index()], f64::INFINITY);
        if price.is_finite() {
            self.excluded.push((arc, price));
        }
    }

    pub fn allows(&self, route: &[ArcId]) -> bool {
        route.iter().all(|arc| self.prices[arc.index()].is_finite())
    }

    /// A state to go back to.
    pub fn mark(&self) -> usize {
        self.excluded.len()
    }

    pub fn back_to(&mut self, mark: usize) {
        self.excluded.drain(mark..).for_each(|(arc, price)| self.prices[arc.index()] = price);
    }
}

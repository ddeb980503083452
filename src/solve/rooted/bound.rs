//! The lower bound that a node's multipliers give.
//!
//! With μ ≥ 0 on the cuts and b ≥ 0 on the linking rows, a state's price is its row's b less the μ
//! of its cuts, and an arc's rate is its opening cost less its rows' b. For any multipliers, no
//! design opens arcs for less than Σ μ + Σ least price into each site + Σ min(0, rate), where a
//! site that is no terminal may be left out for nothing, and an open arc counts its whole rate.

use super::dual::TreeDual;
use crate::model::tolerance::CANCELLATION;
use crate::solve::basics::least;
use crate::solve::problem::{Choice, Problem};

#[derive(Default)]
pub struct TreeBound {
    /// Per state, how far its price is above the least at its site. Infinite for a dead one.
    pub reduced_costs: Vec<f64>,
    /// Per site.
    pub least: Vec<f64>,
    /// Per arc.
    pub rates: Vec<f64>,
    /// Infinite when a terminal has no state left.
    pub value: f64,
}

impl TreeBound {
    pub fn compute(&mut self, dual: &TreeDual, choices: &[Choice], problem: &Problem) {
        let (graph, prices) = (&*dual.graph, &mut self.reduced_costs);
        prices.clear();
        prices.extend(graph.states.iter().zip(&dual.is_alive).map(|(state, &is_alive)| {
            if is_alive { dual.budgets[state.row as usize] } else { f64::INFINITY }
        }));
        let mut value = 0.0;
        for cover in dual.covers.iter().filter(|cover| cover.price > 0.0) {
            cover.states.iter().for_each(|&state| prices[state as usize] -= cover.price);
            value += cover.price;
        }
        if dual.covers.iter().any(|cover| cover.states.is_empty()) {
            self.value = f64::INFINITY;
            return;
        }
        let mut size = value + dual.budgets.iter().fold(0.0, |most: f64, &it| most.max(it));
        self.least.clear();
        for site in &graph.sites {
            let prices = &mut prices[graph.entering_any(&site.vertices)];
            let least = least(prices.iter().copied().chain((!site.is_terminal).then_some(0.0)));
            if least.is_finite() {
                prices.iter_mut().for_each(|price| *price -= least);
                size += least.abs();
            }
            self.least.push(least);
            value += least;
        }
        self.rates.clone_from(&problem.opening_costs);
        graph
            .row_arcs
            .iter()
            .zip(&dual.budgets)
            .for_each(|(arc, budget)| self.rates[arc.index()] -= budget);
        for (&rate, &choice) in self.rates.iter().zip(choices) {
            if choice == Choice::Open || (choice == Choice::Free && rate < 0.0) {
                (value, size) = (value + rate, size + rate.abs());
            }
        }
        self.value = value - CANCELLATION * size * (1.0 + dual.covers.len() as f64).sqrt();
    }
}

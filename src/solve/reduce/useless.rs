//! Arcs that no design worth finding uses. Closed early, they steer no scale and no choice.

use crate::model::tolerance::IMPROVEMENT;
use crate::solve::problem::{Choice, Problem};
use crate::solve::route_finder::RouteFinder;
use std::rc::Rc;

/// Finding the usable arcs takes time in proportion to arcs × commodities. Past this it is not tried.
pub const MOST_PAIRS: usize = 20_000_000;

/// Closes each free arc that the limits keep every commodity off, or that alone costs more than
/// a known design.
pub fn close_useless_arcs(problem: &mut Problem, finder: &mut RouteFinder, best_cost: f64) {
    let network = &problem.network;
    let budget = (best_cost * (1.0 + IMPROVEMENT) - problem.paid(&problem.given)).max(0.0);
    let is_small = problem.given.len().saturating_mul(network.commodities().len()) <= MOST_PAIRS;
    let mut is_useful: Vec<bool> =
        problem.opening_costs.iter().map(|&cost| !is_small && cost <= budget).collect();
    for commodity in network.commodities().filter(|_| is_small) {
        for arc in finder.usable_arcs(commodity) {
            let cost = problem.opening_costs[arc.index()] + network.flow_cost(commodity, arc);
            is_useful[arc.index()] |= cost <= budget;
        }
    }
    for (choice, is_useful) in problem.given.iter_mut().zip(is_useful) {
        if *choice == Choice::Free && !is_useful {
            *choice = Choice::Closed;
        }
    }
    problem.network = Rc::new(network.without(|arc| problem.given[arc.index()] == Choice::Closed));
    *finder = RouteFinder::new(problem.network.clone());
}

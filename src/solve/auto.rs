//! The rule by which `auto` picks its engine. The ascent is many times quicker per node, so it
//! is chosen unless it would have a much weaker bound than the simplex.

use super::basics::DisjointSets;
use super::cuts::terminal_sets;
use super::problem::Problem;
use crate::model::{ArcId, sort_by_number};

/// An arc is costly past this many typical costs, and at most one arc in so many may be.
const COSTLY: f64 = 20.0;
const COSTLY_ONE_IN: usize = 20;
/// A design whose arcs cost less than this many spanning trees is shaped by connectivity, and not
/// by limits or flow costs.
const TREE_LIKE: f64 = 1.4;
/// The least typical cost, and the greatest cost in typical ones, that single precision serves.
const LEAST_TYPICAL: f64 = 1e-12;
const WIDEST_RANGE: f64 = 1e9;

/// `design` holds the open arcs of a good design.
pub fn prefers_ascent(problem: &Problem, design: &[ArcId]) -> bool {
    let opening_cost: f64 = design.iter().map(|arc| problem.opening_costs[arc.index()]).sum();
    let needs_connectivity_cuts =
        || depends_on_design(problem) && opening_cost <= TREE_LIKE * spanning_cost(problem);
    problem.speedups.ascent && has_even_costs(problem) && !needs_connectivity_cuts()
}

pub fn depends_on_design(problem: &Problem) -> bool {
    !terminal_sets(&problem.instance).is_empty()
}

/// One temperature must serve all arcs, and single precision must hold their costs.
fn has_even_costs(problem: &Problem) -> bool {
    let typical = problem.typical_cost();
    let costly = problem.free_costs().filter(|&cost| cost > COSTLY * typical).count();
    typical > LEAST_TYPICAL
        && problem.greatest_cost() < WIDEST_RANGE * typical
        && COSTLY_ONE_IN * costly <= problem.free_costs().count()
}

/// The opening cost of a minimum spanning forest, by Kruskal's algorithm.
fn spanning_cost(problem: &Problem) -> f64 {
    let data = problem.instance.data();
    let mut arcs: Vec<_> = data.arcs.iter().collect();
    sort_by_number(&mut arcs, |arc| arc.opening_cost);
    let mut joined = DisjointSets::new(data.nodes.len());
    arcs.iter()
        .filter(|arc| joined.join(arc.tail.index(), arc.head.index()))
        .map(|arc| arc.opening_cost)
        .sum()
}

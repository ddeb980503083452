//! Reduction tests: the states and arcs that no better design uses, and the arcs that it needs.

use super::bound::TreeBound;
use super::dual::TreeDual;
use super::graph::StateGraph;
use crate::model::tolerance::IMPROVEMENT;
use crate::solve::basics::least;
use crate::solve::problem::Choice;

/// Kills the states that lie on no path from the root to a terminal within its limit.
pub fn drop_stranded_states(graph: &StateGraph, is_alive: &mut [bool]) {
    let length =
        |state: usize| if is_alive[state] { graph.states[state].length } else { f64::INFINITY };
    let limits = graph.terminals.iter().map(|it| it.limit).filter(|limit| limit.is_finite());
    // No simple path is longer than this, so it stands for no limit.
    let most = limits.fold(graph.states.iter().map(|it| it.length).sum(), f64::max);
    let before = graph.distances_from_roots(length);
    let after = graph.distances_to_terminals(|terminal| (most - terminal.limit).max(0.0), length);
    for (state, is_alive) in graph.states.iter().zip(is_alive) {
        *is_alive &= before[state.tail as usize] + state.length + after[state.head as usize]
            <= most * (1.0 + IMPROVEMENT);
    }
}

/// Decides the states and arcs for which the alternative lifts the bound by `gap`.
pub fn fix_states_and_arcs(
    bound: &TreeBound,
    dual: &mut TreeDual,
    choices: &mut [Choice],
    gap: f64,
) {
    let (graph, costs) = (&*dual.graph, &bound.reduced_costs);
    // A tree holds a state only within a path from its root to a terminal.
    let length = |state: usize| if costs[state] < gap { costs[state] } else { f64::INFINITY };
    let (before, after) =
        (graph.distances_from_roots(length), graph.distances_to_terminals(|_| 0.0, length));
    for (at, state) in graph.states.iter().enumerate() {
        dual.is_alive[at] &=
            before[state.tail as usize] + costs[at] + after[state.head as usize] < gap;
    }

    if graph.terminals.iter().any(|terminal| terminal.limit.is_finite()) {
        drop_stranded_states(graph, &mut dual.is_alive);
    }

    // Without the arc of its cheapest state, a terminal must take the cheapest of another arc.
    let mut closing: Vec<f64> = bound.rates.iter().map(|rate| (-rate).max(0.0)).collect();
    for site in graph.sites.iter().filter(|site| site.is_terminal) {
        let states = graph.entering_any(&site.vertices);
        if let Some(arc) = states.clone().find(|&at| costs[at] == 0.0).map(|at| graph.arc(at)) {
            let others = states.filter(|&at| dual.is_alive[at] && graph.arc(at) != arc);
            closing[arc] += least(others.map(|at| costs[at]));
        }
    }
    // Where the trees are the whole design, an arc that none of them can use is of no use.
    let mut is_needed = vec![!graph.is_exact; choices.len()];
    (0..graph.states.len())
        .filter(|&at| dual.is_alive[at])
        .for_each(|at| is_needed[graph.arc(at)] = true);
    for (arc, choice) in choices.iter_mut().enumerate().filter(|entry| *entry.1 == Choice::Free) {
        if closing[arc] >= gap {
            *choice = Choice::Open;
        } else if bound.rates[arc] >= gap || !is_needed[arc] {
            *choice = Choice::Closed;
        }
    }
}

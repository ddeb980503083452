//! Shares each arc's cost among the roots for which it is far from use, and so asleep in the scaler.

use super::bound::TreeBound;
use super::dual::TreeDual;
use crate::solve::problem::{Choice, Problem};

/// A sleeping row keeps this share of the margin, so that it does not wake at once.
const KEPT_MARGIN: f64 = 0.7;

/// Shares out each arc's cost among all of its rows, awake or not, as the scaler would with no
/// temperature: those that are nearest to using the arc pay.
pub fn share_costs(
    dual: &mut TreeDual,
    bound: &TreeBound,
    choices: &[Choice],
    problem: &Problem,
    margin: f64,
) {
    let graph = &*dual.graph;
    let mut heights = vec![f64::NEG_INFINITY; graph.row_arcs.len()];
    for (state, cost) in graph.states.iter().zip(&bound.reduced_costs) {
        let height = &mut heights[state.row as usize];
        *height = if -cost > *height { -cost } else { *height };
    }
    let mut end = 0;
    for rows in graph.row_arcs.chunk_by(|a, b| a == b) {
        let (arc, first) = (rows[0].index(), end);
        end += rows.len();
        let (heights, budgets) = (&mut heights[first..end], &mut dual.budgets[first..end]);
        let is_awake = heights.iter().any(|&height| height > -margin);
        if is_awake || choices[arc] != Choice::Free {
            // The rows that are awake are the scaler's. The others give up what they do not need.
            for (height, budget) in heights.iter().zip(budgets).filter(|row| *row.0 < -margin) {
                *budget = (*budget + height + KEPT_MARGIN * margin).max(0.0);
            }
            continue;
        }
        heights.iter_mut().zip(&*budgets).for_each(|(height, budget)| *height += budget);
        let (mut level, mut last_payers) = (f64::NEG_INFINITY, usize::MAX);
        loop {
            let payers = heights.iter().filter(|&&height| height > level);
            let count = payers.clone().count();
            if count == 0 || count >= last_payers {
                break;
            }
            (level, last_payers) =
                ((payers.sum::<f64>() - problem.opening_costs[arc]) / count as f64, count);
        }
        for (height, budget) in heights.iter().zip(budgets) {
            *budget = if *height > level { height - level } else { 0.0 };
        }
    }
}

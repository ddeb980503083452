//! Finds cuts that the estimate of the trees violates: sets of states that every path from a root
//! to a terminal must meet, and that are used less than once in all.

mod flow;
mod length;

use super::bound::TreeBound;
use super::dual::{Cover, TreeDual};
use crate::solve::progress::{Halt, Run};
use flow::Flow;
use length::LengthCuts;

/// The most rounds between two looks at a terminal, and that a cut with no multiplier is kept.
const LONGEST_REST: u8 = 4;
const IDLE_ROUNDS: u8 = 2;
/// About the nanoseconds of a look at a state.
const STEP_WORK: u64 = 3;

/// Exchanges idle cuts for violated ones, and returns the work done. A terminal that the trees keep
/// serving is looked at more and more rarely, so it costs nothing until it is needed.
pub fn add_violated_cuts(
    dual: &mut TreeDual,
    usage: &[f32],
    bound: &TreeBound,
    run: &mut Run<'_>,
) -> Result<u64, Halt> {
    let mut flow = Flow::new(&dual.graph, &dual.is_alive, usage);
    let mut by_length = LengthCuts::new(&dual.graph, &dual.is_alive, &bound.reduced_costs);
    let mut cuts = Vec::new();
    for resting in [false, true] {
        for tree in &dual.graph.trees {
            run.poll()?;
            for at in tree.terminals.clone() {
                let ((misses, wait), before) = (&mut dual.rests[at], cuts.len());
                if (*wait > 0) != resting {
                    *wait = wait.saturating_sub(1);
                    continue;
                }
                match &dual.graph.terminals[at] {
                    terminal if terminal.limit.is_infinite() => flow.separate(terminal, &mut cuts),
                    terminal => cuts.extend(by_length.separate(tree, terminal, &mut flow)),
                }
                flow.reset();
                *misses = if cuts.len() > before { 0 } else { (*misses + 1).min(LONGEST_REST) };
                *wait = *misses;
            }
        }
        if !cuts.is_empty() {
            break;
        }
    }
    let work = STEP_WORK * (flow.work + by_length.work);
    dual.covers.retain_mut(|cover| {
        cover.idle = if cover.price > 0.0 { 0 } else { cover.idle + 1 };
        cover.idle <= IDLE_ROUNDS
    });
    cuts.iter_mut().for_each(|cut| cut.sort_unstable());
    cuts.sort_unstable();
    cuts.dedup();
    dual.covers.extend(cuts.iter().map(|cut| Cover::new(cut, 0.0)));
    Ok(work)
}

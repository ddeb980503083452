//! Independent parts of a node: sets of free arcs that no commodity ties to the others.

use super::group::PathGroup;
use crate::solve::basics::{DisjointSets, bits};
use crate::solve::problem::{Choice, Problem};

/// A part with at most this many arcs is solved by trying every subset of them.
const SMALL: usize = 6;

/// Decides the arcs of each small part, and says whether there was one. A part's choices touch no
/// other commodity's cost, so its own optimum belongs to the node's.
pub(super) fn solve_small<S, P>(
    groups: &[PathGroup<S, P>],
    choices: &mut [Choice],
    problem: &Problem,
) -> bool {
    if !problem.speedups.independent_parts || !groups.iter().all(|group| group.complete) {
        return false;
    }
    let first_arc =
        |group: &PathGroup<S, P>| group.slots[group.used.trailing_zeros() as usize].arc.index();
    let (mut parts, mut is_used) = (DisjointSets::new(choices.len()), vec![false; choices.len()]);
    for group in groups {
        for arc in bits(group.used).map(|slot| group.slots[slot].arc.index()) {
            parts.join(first_arc(group), arc);
            is_used[arc] = true;
        }
    }
    let mut members: Vec<(usize, usize)> =
        (0..choices.len()).filter(|&arc| is_used[arc]).map(|arc| (parts.find(arc), arc)).collect();
    members.sort_unstable();
    let mut solved = false;
    for part in members.chunk_by(|a, b| a.0 == b.0).filter(|part| part.len() <= SMALL) {
        let groups = groups.iter().filter(|group| parts.find(first_arc(group)) == part[0].0);
        let arcs: Vec<usize> = part.iter().map(|member| member.1).collect();
        let open = best_subset(&arcs, groups, problem);
        for (bit, &arc) in arcs.iter().enumerate() {
            choices[arc] = if open >> bit & 1 == 1 { Choice::Open } else { Choice::Closed };
        }
        solved = true;
    }
    solved
}

fn best_subset<'a, S: 'a, P: 'a>(
    arcs: &[usize],
    groups: impl Iterator<Item = &'a PathGroup<S, P>>,
    problem: &Problem,
) -> usize {
    let opening = |open: usize| bits(open as _).map(|bit| problem.opening_costs[arcs[bit]]).sum();
    let mut costs: Vec<f64> = (0..1 << arcs.len()).map(opening).collect();
    for group in groups {
        let bit =
            |slot: usize| 1 << arcs.partition_point(|&arc| arc < group.slots[slot].arc.index());
        let needs: Vec<(usize, f64)> =
            group.paths.iter().map(|path| (bits(path.arcs).map(bit).sum(), path.cost)).collect();
        for (open, cost) in costs.iter_mut().enumerate() {
            *cost += needs
                .iter()
                .filter(|path| path.0 & !open == 0)
                .fold(f64::INFINITY, |least, path| path.1.min(least));
        }
    }
    (0..costs.len()).min_by(|&a, &b| costs[a].total_cmp(&costs[b])).unwrap_or(0)
}

//! Partition inequalities: connectivity in the opening variables alone.
//!
//! Split the nodes into p parts that each hold a node of one set that demands tie together. Every
//! design joins those parts, so it opens at least p − 1 arcs between them, whatever their direction.

use crate::model::{ArcId, Instance, sort_by_number};
use crate::solve::basics::DisjointSets;
use serde::{Deserialize, Serialize};

/// A partition must lack this much to be worth a row.
const LEAST_VIOLATION: f64 = 0.05;
/// The most that one search returns: fewer rounds against more rows.
const MOST_PARTITIONS: usize = 4;
/// A smaller opening ties no parts together.
const FAINT: f64 = 1e-3;

/// At least `need` of these arcs are open.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Partition {
    pub arcs: Vec<ArcId>,
    pub need: u32,
}

/// Two parts, and the openings between them.
type Tie = ([usize; 2], f64);

/// Merges the two most tightly tied parts again and again, those with no terminal first, and
/// returns the most violated partitions on the way.
pub fn violated_partitions(
    instance: &Instance,
    terminals: &[usize],
    openings: &[f64],
) -> Vec<Partition> {
    let data = instance.data();
    let ends = |arc: usize| [data.arcs[arc].tail.index(), data.arcs[arc].head.index()];
    let mut has_terminal = vec![false; data.nodes.len()];
    terminals.iter().for_each(|&node| has_terminal[node] = true);
    let used = (0..openings.len()).filter(|&arc| openings[arc] > FAINT);
    let mut ties: Vec<Tie> = used.map(|arc| (ends(arc), openings[arc])).collect();
    let mut parts = DisjointSets::new(data.nodes.len());
    let (mut merges, mut stages, mut count) = (Vec::new(), Vec::new(), terminals.len());
    loop {
        gather(&mut ties, &mut parts);
        let is_loose = |tie: &Tie| tie.0.iter().any(|&part| !has_terminal[part]);
        let tightest =
            ties.iter().max_by(|a, b| is_loose(a).cmp(&is_loose(b)).then(a.1.total_cmp(&b.1)));
        if !tightest.is_some_and(is_loose) {
            let violation = count as f64 - 1.0 - ties.iter().map(|tie| tie.1).sum::<f64>();
            stages.push((merges.len(), count, violation));
        }
        let Some(&([a, b], _)) = tightest else { break };
        count -= usize::from(has_terminal[a] && has_terminal[b]);
        let joined = has_terminal[a] || has_terminal[b];
        (has_terminal[a], has_terminal[b]) = (joined, joined);
        parts.join(a, b);
        merges.push([a, b]);
    }
    let is_peak = |at: usize| {
        [at.wrapping_sub(1), at + 1]
            .iter()
            .all(|&it| stages.get(it).is_none_or(|it| it.2 <= stages[at].2))
    };
    let mut stages: Vec<_> = (0..stages.len())
        .filter(|&at| stages[at].2 > LEAST_VIOLATION && is_peak(at))
        .map(|at| stages[at])
        .collect();
    sort_by_number(&mut stages, |stage| -stage.2);
    let partition = |&(merged, count, _): &(usize, usize, f64)| {
        let mut parts = DisjointSets::new(data.nodes.len());
        merges[..merged].iter().for_each(|&[a, b]| _ = parts.join(a, b));
        // Parts that hold no terminal need no joining, and their arcs may count all the same.
        let crosses = |&arc: &usize| parts.find(ends(arc)[0]) != parts.find(ends(arc)[1]);
        let arcs = (0..openings.len()).filter(crosses).map(ArcId::new).collect();
        Partition { arcs, need: count as u32 - 1 }
    };
    stages.iter().take(MOST_PARTITIONS).map(partition).collect()
}

/// Leaves one tie for each two parts.
fn gather(ties: &mut Vec<Tie>, parts: &mut DisjointSets) {
    ties.retain_mut(|(ends, _)| {
        let [a, b] = ends.map(|end| parts.find(end));
        *ends = [a.min(b), a.max(b)];
        a != b
    });
    sort_by_number(ties, |([a, b], _)| *a as f64 * f64::from(u32::MAX) + *b as f64);
    ties.dedup_by(|later, first| {
        first.1 += if later.0 == first.0 { later.1 } else { 0.0 };
        later.0 == first.0
    });
}

//! Connectivity inequalities, for networks of two-way links with many demands.
//!
//! A design joins all the nodes that demands tie together, so it holds a tree on them. Direct that
//! tree away from a root: each open link gives a share of 1 to at most one of its directions, and
//! a share enters every node set that holds a tied node but not the root. Limits play no part.

use crate::model::{Instance, sort_by_number};
use crate::solve::basics::{DisjointSets, FlowGraph};

/// The most sets that get shares of their own, since each adds two columns and a row per link.
const MAX_SETS: usize = 4;
/// A node set must lack this much of its share to be worth a row.
const MIN_SHORTFALL: f64 = 1e-3;

/// A direction of an arc: twice its index, plus 1 for head to tail.
pub type Share = usize;

/// The largest sets of nodes that demands tie together, each with its root first. Two nodes need
/// no help, and neither does a network of mostly one-way arcs: there the path LP does as well.
pub fn terminal_sets(instance: &Instance) -> Vec<Vec<usize>> {
    tied_sets(instance, &|_| true)
}

/// The same, for the commodities at the positions that `ties` accepts.
pub(super) fn tied_sets(instance: &Instance, ties: &dyn Fn(usize) -> bool) -> Vec<Vec<usize>> {
    let data = instance.data();
    if 2 * data.arcs.iter().filter(|arc| arc.two_way).count() <= data.arcs.len() {
        return Vec::new();
    }
    let mut tied = DisjointSets::new(data.nodes.len());
    for (_, commodity) in data.commodities.iter().enumerate().filter(|entry| ties(entry.0)) {
        tied.join(commodity.source.index(), commodity.sink.index());
    }
    let mut sets = vec![Vec::new(); data.nodes.len()];
    (0..data.nodes.len()).for_each(|node| sets[tied.find(node)].push(node));
    sets.retain(|set| set.len() > 2);
    sort_by_number(&mut sets, |set| -(set.len() as f64));
    sets.truncate(MAX_SETS);
    sets
}

/// The shares that enter each node set which gets too little of `shares`.
pub fn violated_entries(
    instance: &Instance,
    terminals: &[usize],
    shares: &[f64],
    stop: &mut dyn FnMut() -> bool,
) -> Vec<Vec<Share>> {
    let data = instance.data();
    let mut graph = FlowGraph::new(
        data.nodes.len(),
        data.arcs.iter().map(|arc| [arc.tail.index(), arc.head.index()]),
    );
    let mut entries = Vec::new();
    for &terminal in terminals[1..].iter().take_while(|_| !stop()) {
        entries.extend(
            graph
                .cuts_below(shares, [terminals[0], terminal], 1.0 - MIN_SHORTFALL)
                .into_iter()
                .flatten(),
        );
    }
    entries.sort_unstable();
    entries.dedup();
    entries
}

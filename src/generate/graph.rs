//! Random strongly connected graphs.

use rand::Rng;
use rand_pcg::Pcg64;
use std::collections::HashSet;

pub type Pair = [usize; 2];

pub fn is_no_loop([from, to]: Pair) -> bool {
    from != to
}

/// Drawn as a `u32`, because `usize` differs in width between platforms.
fn below(end: usize, random: &mut Pcg64) -> usize {
    random.random_range(0..end as u32) as usize
}

/// Extends `pairs` to `count` distinct pairs of numbers below `end`. That many must be `allowed`.
pub fn random_pairs(
    mut pairs: Vec<Pair>,
    count: usize,
    end: usize,
    allowed: fn(Pair) -> bool,
    random: &mut Pcg64,
) -> Vec<Pair> {
    let mut taken: HashSet<Pair> = pairs.iter().copied().collect();
    while pairs.len() < count {
        let pair = [below(end, random), below(end, random)];
        if allowed(pair) && taken.insert(pair) {
            pairs.push(pair);
        }
    }
    pairs
}

/// The ends of `arcs` distinct arcs: an arborescence from node 0, a way back from each of its
/// leaves, and the rest at random.
pub fn strongly_connected(nodes: usize, arcs: usize, random: &mut Pcg64) -> Vec<Pair> {
    let (parents, leaves) = arborescence(nodes, arcs - (nodes - 1), random);
    let mut ends: Vec<Pair> = (1..nodes).map(|node| [parents[node], node]).collect();
    let mut reaching_root = vec![0];
    let mut reaches_root = vec![false; nodes];
    reaches_root[0] = true;
    for mut node in leaves {
        ends.push([node, reaching_root[below(reaching_root.len(), random)]]);
        // The leaf now reaches the root, and its ancestors do through it.
        while !std::mem::replace(&mut reaches_root[node], true) {
            reaching_root.push(node);
            node = parents[node];
        }
    }
    random_pairs(ends, arcs, nodes, is_no_loop, random)
}

/// Each node's parent, and the leaves, of a random tree with at most `most_leaves` of them.
fn arborescence(nodes: usize, most_leaves: usize, random: &mut Pcg64) -> (Vec<usize>, Vec<usize>) {
    let (mut parents, mut leaves) = (vec![0], vec![0]);
    for node in 1..nodes {
        let parent = if leaves.len() < most_leaves {
            below(node, random)
        } else {
            leaves[below(leaves.len(), random)]
        };
        leaves.retain(|&leaf| leaf != parent);
        leaves.push(node);
        parents.push(parent);
    }
    (parents, leaves)
}

//! Finds the odd cycles that flows on the pool's paths violate.

use super::cycle::{Cycle, CycleTerm, are_rivals};
use super::graph::{ParityGraph, Step, most_fractional};
use crate::model::ArcId;
use crate::solve::basics::bits;
use crate::solve::pool::{Mask, PathGroup, SLOTS};
use crate::solve::problem::Problem;

// Each of these trades the time of a search against the cycles that it misses.

/// The most arcs that take part, the most fractional first: the search takes their number cubed.
const MAX_VERTICES: usize = 400;
/// The most arcs of one commodity that are tied to each other.
const MAX_TIED: usize = 32;
/// Paths with a smaller share of their commodity are ignored.
const LEAST_SHARE: f32 = 0.005;
/// An arc takes part when its opening is this near to one half, and is tied by the commodities
/// whose flow is at least this share of it.
const FRACTIONAL: f64 = 0.46;
const MUCH_USED: f32 = 0.12;
/// A cycle is added when its slacks, with a charge for each, come to less than this. It is
/// violated when the slacks alone come to less than 1.
const HEAVIEST: f32 = 1.05;
const LENGTH_CHARGE: f32 = 0.018;
/// The search looks at this many arcs around each arc that is on fewer than so many new cycles.
const REACH: usize = 6;
const CYCLES_PER_ARC: usize = 2;

/// An arc that one commodity uses much: its vertex, and what it adds to the weight of each tie.
/// The slack of an even tie is z_a + z_b − 2 both, and that of an odd one 1 + z_a + z_b − 2 either.
#[derive(Clone, Copy, Default)]
struct End {
    vertex: usize,
    even: f32,
    odd: f32,
}

/// The arc of each vertex, and the vertex and the opening of each arc.
struct Vertices<'a> {
    arcs: &'a [ArcId],
    places: &'a [Option<usize>],
    openings: &'a [f64],
}

/// The violated cycles whose fingerprints are not `known`. `flows` gives those on a group's paths.
/// A commodity that is `crowded` takes only terms on rivals.
pub fn separate_on_paths<S, P, Flows: Iterator<Item = f32> + Clone>(
    groups: &[PathGroup<S, P>],
    flows: impl Fn(usize) -> Flows,
    crowded: &[bool],
    openings: &[f64],
    mut known: Vec<u64>,
    problem: &Problem,
) -> Vec<Cycle> {
    let (arcs, places) = most_fractional(openings, FRACTIONAL, MAX_VERTICES);
    let mut graph = ParityGraph::new(arcs.len());
    graph.reach = REACH;
    let vertices = Vertices { arcs: &arcs, places: &places, openings };
    // The last bits of a tie's weight name the group that offered it, so that keeping the lightest
    // tie is one minimum. That blurs only the search: a cycle is valid whatever it weighs.
    let signature_bits = groups.len().next_power_of_two() as u32 - 1;
    for (at, group) in groups.iter().enumerate() {
        let is_tied = |arcs: [ArcId; 2]| {
            !crowded[group.commodity.index()] || are_rivals(arcs, group.commodity, problem)
        };
        add_ties(&mut graph, group, flows(at), [at as u32, signature_bits], &vertices, is_tied);
    }
    known.sort_unstable();
    let term = |step: &Step| {
        let group = &groups[(step.weight.to_bits() & signature_bits) as usize];
        CycleTerm { arc: arcs[step.from], commodity: group.commodity, either: step.odd }
    };
    let cycles = graph.odd_cycles(HEAVIEST, CYCLES_PER_ARC, false).into_iter();
    let cycles = cycles.map(|steps| Cycle::new(steps.iter().map(term).collect()));
    cycles.filter(|cycle| known.binary_search(&cycle.fingerprint).is_err()).collect()
}

/// Offers both kinds of term for each pair of fractional arcs that the group uses much.
fn add_ties<S, P>(
    graph: &mut ParityGraph,
    group: &PathGroup<S, P>,
    shares: impl Iterator<Item = f32> + Clone,
    [signature, signature_bits]: [u32; 2],
    &Vertices { arcs, places, openings }: &Vertices<'_>,
    is_tied: impl Fn([ArcId; 2]) -> bool,
) {
    let paths =
        group.paths.iter().map(|path| path.arcs).zip(shares).filter(|path| path.1 > LEAST_SHARE);
    let (mut flows, mut used) = ([0.0; SLOTS], 0);
    for (mask, share) in paths.clone() {
        bits(mask).for_each(|slot| flows[slot] += share);
        used |= mask;
    }
    let (mut tied, mut count): (Mask, usize) = (0, 0);
    let (mut ends, mut ranks) = ([End::default(); MAX_TIED], [0u8; SLOTS]);
    for slot in bits(used) {
        let arc = group.slots[slot].arc.index();
        let (flow, opening) = (flows[slot], openings[arc] as f32);
        if let Some(vertex) = places[arc].filter(|_| flow > MUCH_USED * opening && count < MAX_TIED)
        {
            // `f32::max` would be a function call in WASM.
            let even = if opening > flow { opening } else { flow } + 0.5 * LENGTH_CHARGE;
            (ranks[slot], ends[count]) =
                (count as u8, End { vertex, even, odd: even + 0.5 - 2.0 * flow });
            (tied, count) = (tied | 1 << slot, count + 1);
        }
    }
    // Twice the flow on paths that use both of two arcs, as a triangle.
    let (mut both, mut earlier) = ([0.0; MAX_TIED * MAX_TIED / 2], [0; MAX_TIED]);
    let row = |rank: usize| rank * rank.saturating_sub(1) / 2;
    for (mask, share) in paths {
        for (length, slot) in bits(mask & tied).enumerate() {
            earlier[length] = usize::from(ranks[slot]);
            let start = row(earlier[length]);
            earlier[..length].iter().for_each(|rank| both[start + rank] += 2.0 * share);
        }
    }

    // Compared as whole numbers, negative weights are the least too, and need no branch.
    let (least, kept) = (LENGTH_CHARGE.to_bits().cast_signed(), !signature_bits);
    let signed = |weight: f32| {
        f32::from_bits(weight.to_bits().cast_signed().max(least).cast_unsigned() & kept | signature)
    };
    for (rank, a) in ends[..count].iter().enumerate() {
        for (b, both) in ends[..rank].iter().zip(&both[row(rank)..]) {
            if !is_tied([arcs[a.vertex], arcs[b.vertex]]) {
                continue;
            }
            graph.offer(a.vertex, b.vertex, false, signed(a.even + b.even - both));
            graph.offer(a.vertex, b.vertex, true, signed(a.odd + b.odd + both));
        }
    }
}

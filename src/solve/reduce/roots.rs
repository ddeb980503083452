//! Gives the commodities roots.
//!
//! In any design, the shortest-path tree from a node, in one metric, keeps to that metric's limit
//! for every commodity that ends there. That is a fact about the design and not about its routes,
//! so it holds whatever the flow costs and the other limits are.

use super::needs::Needs;
use crate::model::CommodityId;
use crate::solve::basics::DisjointSets;
use crate::solve::problem::{Choice, Problem};

/// The most pairs of a root and a direction of an arc, or of a state: memory and time against the bound.
pub const MOST_STATES: usize = 600_000;
/// The same where the trees are only a relaxation, and so less likely to be of use.
const RELAXED_STATES: usize = 30_000;

/// A shortest-path tree that every design holds.
pub struct Root {
    pub node: usize,
    /// Whether the tree leads to the root, and not away from it.
    pub inward: bool,
    /// What the tree is shortest in. With none, any tree will do.
    pub metric: Option<usize>,
    /// Per node, how far from the root the tree must reach it, if it must.
    pub limits: Vec<Option<f64>>,
    /// The searched commodities that have this root, of which there is one at least, and their
    /// greatest limit.
    pub own: Vec<Destination>,
    pub reach: f64,
}

/// A commodity's other end, and its limit.
pub struct Destination {
    pub commodity: CommodityId,
    pub node: usize,
    pub limit: f64,
}

/// One limit of a commodity, or with no metric, that its ends be joined.
#[derive(Clone, Copy)]
struct Requirement {
    commodity: CommodityId,
    ends: [usize; 2],
    metric: Option<usize>,
    limit: f64,
}

pub struct Roots {
    pub roots: Vec<Root>,
    /// Whether the trees' paths are best routes for all commodities: each has no flow cost, no
    /// weights of its own and at most one limit that a path could break.
    pub are_routes: bool,
}

impl Roots {
    /// The roots with the most commodities first.
    pub fn new(problem: &Problem) -> Self {
        let data = problem.instance.data();
        let steps = 2 * problem.given.iter().filter(|&&given| given != Choice::Closed).count();
        let is_symmetric = problem.is_symmetric();
        let (all, _) = requirements(problem, problem.network.commodities());
        let (mut left, mut are_routes) = requirements(problem, problem.commodities.iter().copied());
        let states = if are_routes { MOST_STATES } else { RELAXED_STATES };
        let most = (states / steps.max(data.nodes.len()).max(1)).max(1);
        let mut roots: Vec<Root> = Vec::new();
        while let Some(mut root) = busiest_root(&left, is_symmetric) {
            if roots.len() == most {
                are_routes = false;
                break;
            }
            let far_end = |it: &Requirement| {
                let sides = [!root.inward || is_symmetric, root.inward || is_symmetric];
                let near = (0..2).find(|&side| sides[side] && it.ends[side] == root.node)?;
                (it.metric.is_none() || it.metric == root.metric).then_some(it.ends[1 - near])
            };
            // Commodities that are implied or have another root make this tree tighter too.
            let mut limits: Vec<Option<f64>> = vec![None; data.nodes.len()];
            for (end, it) in all.iter().filter_map(|it| Some((far_end(it)?, it))) {
                limits[end] = Some(limits[end].map_or(it.limit, |known| known.min(it.limit)));
            }
            let own = left.iter().filter_map(|it| {
                Some(Destination { commodity: it.commodity, node: far_end(it)?, limit: it.limit })
            });
            let own: Vec<Destination> = own.collect();
            left.retain(|it| far_end(it).is_none());
            (root.reach, root.own, root.limits) =
                (own.iter().map(|it| it.limit).fold(0.0, f64::max), own, limits);
            roots.push(root);
        }
        if is_symmetric {
            tie_together(&mut roots, &all, data.nodes.len());
        }
        Self { roots, are_routes }
    }
}

/// Also says whether meeting them is all that the commodities ask.
fn requirements(
    problem: &Problem,
    commodities: impl Iterator<Item = CommodityId>,
) -> (Vec<Requirement>, bool) {
    let (mut all, mut is_all) = (Vec::new(), true);
    let needs = Needs::new(problem);
    for id in commodities {
        let commodity = &problem.instance.data().commodities[id.index()];
        let ends = [commodity.source.index(), commodity.sink.index()];
        if ends[0] == ends[1] {
            continue;
        }
        let before = all.len();
        if commodity.overrides.is_empty() {
            all.extend(needs.limits(id).map(|(metric, limit)| Requirement {
                commodity: id,
                ends,
                metric: Some(metric),
                limit,
            }));
        }
        is_all &= needs.is_free_of_charge(id) && all.len() <= before + 1;
        if all.len() == before {
            all.push(Requirement { commodity: id, ends, metric: None, limit: f64::INFINITY });
        }
    }
    (all, is_all)
}

fn busiest_root(left: &[Requirement], is_symmetric: bool) -> Option<Root> {
    let mut counts = std::collections::BTreeMap::new();
    for it in left {
        for side in 0..2 {
            *counts.entry((it.metric, side == 1 && !is_symmetric, it.ends[side])).or_insert(0) += 1;
        }
    }
    let ((metric, inward, node), _) = counts.into_iter().rev().max_by_key(|entry| entry.1)?;
    Some(Root { node, inward, metric, limits: Vec::new(), own: Vec::new(), reach: 0.0 })
}

/// Over two-way links, a root is joined to every node that a chain of commodities ties to it. One
/// tree for each such set says so.
fn tie_together(roots: &mut [Root], all: &[Requirement], nodes: usize) {
    let mut tied = DisjointSets::new(nodes);
    all.iter().for_each(|it| _ = tied.join(it.ends[0], it.ends[1]));
    let mut has_tree = vec![false; nodes];
    for root in roots {
        let set = tied.find(root.node);
        if !std::mem::replace(&mut has_tree[set], true) {
            for node in (0..nodes).filter(|&node| node != root.node && tied.find(node) == set) {
                root.limits[node].get_or_insert(f64::INFINITY);
            }
        }
    }
}

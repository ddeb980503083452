//! A commodity's corridor: the steps that its limits do not rule out, in flat arrays.
//!
//! Pricing searches one corridor thousands of times. A few passes of Bellman and Ford over it take
//! a fraction of the time of a search with a queue, because they have no branch to mispredict.

use super::aim::Aim;
use super::network::{Edge, Network};
use crate::model::ArcId;
use wide::{CmpLt, f64x2};

/// The most passes: past that, a search with a queue is quicker.
const PASSES: usize = 12;
const UNRANKED: u32 = u32::MAX;

/// An arc in one direction, between the ranks of its ends.
#[derive(Clone, Copy)]
struct Step {
    tail: u32,
    head: u32,
    arc: ArcId,
}

pub(super) struct Corridor {
    /// The nodes by rank, which is their order of hops to the sink. The sink has rank 0.
    pub nodes: Vec<u32>,
    /// The rank of the source, unless it cannot reach the sink.
    pub source: Option<usize>,
    /// In order of their tails. Every rank but the sink's has one.
    steps: Vec<Step>,
}

impl Corridor {
    pub fn new(network: &Network, aim: &Aim) -> Self {
        let (mut nodes, mut ranks) = (vec![aim.sink as u32], vec![UNRANKED; network.nodes]);
        ranks[aim.sink] = 0;
        let mut next = 0;
        while let Some(head) = nodes.get(next).map(|&node| node as usize) {
            for &Edge { other, arc } in network.incoming.of(head) {
                if ranks[other as usize] == UNRANKED && aim.may_use(other as usize, arc, head) {
                    ranks[other as usize] = nodes.len() as u32;
                    nodes.push(other);
                }
            }
            next += 1;
        }
        let mut steps = Vec::new();
        for (tail, &node) in (0..).zip(&nodes) {
            for &Edge { other, arc } in network.outgoing.of(node as usize) {
                let head = ranks[other as usize];
                if head != UNRANKED && aim.may_use(node as usize, arc, other as usize) {
                    steps.push(Step { tail, head, arc });
                }
            }
        }
        steps.shrink_to_fit();
        let source = Some(ranks[aim.source]).filter(|&rank| rank != UNRANKED);
        Self { nodes, source: source.map(|rank| rank as usize), steps }
    }

    pub fn len(&self) -> usize {
        self.steps.len()
    }
}

/// A step that some cheap path may take.
#[derive(Clone, Copy)]
pub(super) struct Turn {
    pub head: u32,
    pub arc: ArcId,
    pub cost: f64,
}

/// A corridor under one set of prices. Its buffers are reused.
#[derive(Default)]
pub(super) struct Survey {
    /// Per rank, the completion bound.
    pub completion: Vec<f64>,
    /// The turns from a rank start where those of the rank before it end.
    pub turns: Vec<Turn>,
    pub ends: Vec<u32>,
    /// Per step.
    costs: Vec<f64>,
}

impl Survey {
    /// Finds the completion bounds. False if that would take too many passes.
    pub fn measure(&mut self, corridor: &Corridor, aim: &Aim, prices: &[f64]) -> bool {
        self.costs.clear();
        self.costs.extend(corridor.steps.iter().map(|step| aim.cost(step.arc, prices)));
        self.completion.clear();
        self.completion.resize(corridor.nodes.len(), f64::INFINITY);
        self.completion[0] = 0.0;
        let completion = &mut self.completion[..];
        (0..PASSES).any(|_| {
            let mut gains = f64x2::ZERO;
            for (step, cost) in corridor.steps.iter().zip(&self.costs) {
                // Only in lanes is a minimum sure to be compiled with no branch.
                let through = f64x2::splat(completion[step.head as usize] + cost);
                let known = f64x2::splat(completion[step.tail as usize]);
                gains |= through.cmp_lt(known);
                completion[step.tail as usize] = known.fast_min(through).to_array()[0];
            }
            gains.none()
        })
    }

    /// Keeps the steps that lose less than `slack` against the completion bound of their tail. A
    /// path's losses add up to what it costs above the source's bound.
    pub fn narrow(&mut self, corridor: &Corridor, slack: f64) {
        let blank = Turn { head: 0, arc: ArcId::new(0), cost: 0.0 };
        self.turns.resize(self.turns.len().max(corridor.len()), blank);
        self.ends.clear();
        self.ends.resize(corridor.nodes.len(), 0);
        let (completion, mut count) = (&self.completion[..], 0);
        for (&Step { tail, head, arc }, &cost) in corridor.steps.iter().zip(&self.costs) {
            self.turns[count] = Turn { head, arc, cost };
            let loss = cost + completion[head as usize] - completion[tail as usize];
            count += usize::from(loss < slack);
            self.ends[tail as usize] = count as u32;
        }
    }
}

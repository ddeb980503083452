//! The open nodes, and the order in which they are searched.
//!
//! The search always goes on from the open node with the least bound. At first it dives from there,
//! which finds designs. Then it takes one node at a time, which moves the bound and leaves subtrees
//! of like size. Once the open nodes fill their memory, it finishes each depth first.

use super::context::Context;
use super::node::{Engine, Node, PackedNode, Subproblem};
use crate::solve::problem::Choice;
use crate::solve::progress::{Halt, Run};
use std::collections::BTreeMap;

/// The memory for open nodes, in bytes: how long the search stays best-first.
const OPEN_MEMORY: usize = 160 << 20;
/// Dives end when this part of that memory is taken: early designs against an early bound.
const DIVING_PART: usize = 12;

/// The most nodes in one donation, and about its most bytes: the size of a message against how
/// often a worker waits for one, since late in a search a node is soon finished.
const MAX_DONATION: usize = 256;
const DONATION_BYTES: usize = 6 << 20;

/// The most nodes of a look for designs in a promising part.
const EXCURSION_NODES: usize = 40;

/// A tree, whatever its engine.
pub trait Search {
    /// Processes one node. False when none is left. Other workers have processed `other_nodes`.
    fn step(&mut self, other_nodes: u64, run: &mut Run<'_>) -> Result<bool, Halt>;

    /// Takes the whole search space as a node.
    fn accept_root(&mut self, bound: f64);

    fn accept(&mut self, packed: PackedNode);

    /// Gives away up to half of the open nodes, from among those likely to be the most work.
    fn donate(&mut self) -> Vec<PackedNode>;

    /// The least bound of an open node.
    fn bound(&self) -> f64;
}

/// An open node, and the memory that is counted for it.
struct Open<W> {
    node: Node<W>,
    bytes: usize,
}

pub struct Tree<E: Engine<C>, C> {
    engine: E,
    context: C,
    /// By bound, whose bits sort as it does, and then by age.
    waiting: BTreeMap<(u64, u64), Open<E::Warm>>,
    dive: Vec<Open<E::Warm>>,
    created: u64,
    memory: usize,
    memory_limit: usize,
}

impl<E: Engine<C>, C: Context> Tree<E, C> {
    pub fn new(engine: E, context: C) -> Self {
        let memory_limit = if context.speedups().node_memory { OPEN_MEMORY } else { 0 };
        let (waiting, dive) = Default::default();
        Self { engine, context, waiting, dive, created: 0, memory: 0, memory_limit }
    }

    /// Counts a node's memory. `sharers` nodes have the same warm start for about as long.
    fn admit(&mut self, node: Node<E::Warm>, sharers: usize) -> Open<E::Warm> {
        let warm = node.warm.as_ref().map_or(0, E::bytes) / sharers;
        let Subproblem { choices, usages, .. } = &node.subproblem;
        let bytes = size_of_val(&node) + choices.len() + size_of_val(&usages[..]) + warm;
        self.memory += bytes;
        Open { node, bytes }
    }

    fn release(&mut self, open: Open<E::Warm>) -> Node<E::Warm> {
        self.memory -= open.bytes;
        open.node
    }

    fn shelve(&mut self, node: Node<E::Warm>, sharers: usize) {
        self.created += 1;
        let (key, open) =
            ((node.subproblem.bound.abs().to_bits(), self.created), self.admit(node, sharers));
        self.waiting.insert(key, open);
    }

    fn stack(&mut self, node: Node<E::Warm>) {
        let open = self.admit(node, 1);
        self.dive.push(open);
        // Even a dive can outgrow the memory: its oldest nodes then lose their warm starts.
        for Open { node, bytes } in &mut self.dive {
            if self.memory <= self.memory_limit + self.memory_limit / 4 {
                break;
            }
            let freed = node.warm.take().as_ref().map_or(0, E::bytes);
            (self.memory, *bytes) = (self.memory - freed, *bytes - freed);
        }
    }

    /// Looks for designs among `choices`, depth first. The open nodes stay as they are and keep
    /// their bound, so nothing that is concluded or given up here bears on the proof.
    fn make_excursion(&mut self, choices: Vec<Choice>, run: &mut Run<'_>) -> Result<(), Halt> {
        let (bound, pseudocosts) = (self.bound(), self.context.pseudocosts().clone());
        let mut nodes =
            vec![Node { subproblem: Subproblem::new(choices, bound), warm: None, origin: None }];
        for _ in 0..EXCURSION_NODES {
            let Some(node) = nodes.pop() else { break };
            (run.state.node_bound, run.state.other_bound) = (node.subproblem.bound, bound);
            if node.subproblem.bound < run.state.cutoff {
                nodes.extend(self.engine.process(node, &mut self.context, run)?.into_iter().rev());
            }
        }
        // Gains in so small a part say little of the whole.
        *self.context.pseudocosts() = pseudocosts;
        Ok(())
    }

    /// Takes a node's children, the most promising first.
    fn place(&mut self, children: Vec<Node<E::Warm>>) {
        let (count, mut children) = (children.len(), children.into_iter());
        if self.memory >= self.memory_limit || !self.dive.is_empty() {
            children.rev().for_each(|child| self.stack(child));
        } else if self.memory >= self.memory_limit / DIVING_PART {
            children.for_each(|child| self.shelve(child, count));
        } else if let Some(first) = children.next() {
            children.for_each(|child| self.shelve(child, 1));
            self.stack(first);
        }
    }
}

impl<E: Engine<C>, C: Context> Search for Tree<E, C> {
    fn step(&mut self, other_nodes: u64, run: &mut Run<'_>) -> Result<bool, Halt> {
        if self.bound() < run.state.cutoff
            && let Some(choices) = self.context.promising_part(other_nodes, run)
        {
            self.make_excursion(choices, run)?;
        }
        let next = self.dive.pop().or_else(|| self.waiting.pop_first().map(|entry| entry.1));
        let Some(node) = next.map(|open| self.release(open)) else { return Ok(false) };
        (run.state.node_bound, run.state.other_bound) = (node.subproblem.bound, self.bound());
        if node.subproblem.bound < run.state.cutoff || run.state.settings.root_only {
            run.poll()?;
            let children = self.engine.process(node, &mut self.context, run)?;
            run.state.solution.tree_nodes += 1;
            self.place(children);
        }
        Ok(true)
    }

    fn accept_root(&mut self, bound: f64) {
        let subproblem = Subproblem::new(self.context.root(), bound);
        self.accept(PackedNode { subproblem, warm: None });
    }

    fn accept(&mut self, PackedNode { subproblem, warm }: PackedNode) {
        self.shelve(
            Node { subproblem, warm: warm.as_deref().and_then(E::unpack), origin: None },
            1,
        );
    }

    fn donate(&mut self) -> Vec<PackedNode> {
        let open = self.waiting.len() + self.dive.len();
        let fitting = DONATION_BYTES.div_ceil(1 + self.memory / open.max(1));
        let most = (open / 2).min(fitting).min(MAX_DONATION);
        let keys: Vec<_> = self.waiting.keys().copied().step_by(2).take(most).collect();
        let mut given: Vec<_> = keys.iter().filter_map(|key| self.waiting.remove(key)).collect();
        if given.is_empty() && most > 0 {
            given.push(self.dive.remove(0));
        }
        let nodes = given.into_iter().map(|open| self.release(open));
        nodes
            .map(|node| PackedNode {
                subproblem: node.subproblem,
                warm: node.warm.as_ref().and_then(E::pack),
            })
            .collect()
    }

    fn bound(&self) -> f64 {
        let nodes = self.dive.iter().chain(self.waiting.values().next());
        nodes.map(|open| open.node.subproblem.bound).fold(f64::INFINITY, f64::min)
    }
}

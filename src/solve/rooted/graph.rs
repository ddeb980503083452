//! The states in which each root's tree can use each arc, as one directed graph.
//!
//! A state is an arc's direction, and in a layered tree also its distance from the root. A vertex
//! is a node of the network in one tree, at one such distance. A site is all of those vertices.

use crate::model::ArcId;
use crate::paths::Queue;
use serde::{Deserialize, Serialize};
use std::ops::Range;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct State {
    pub tail: u32,
    pub head: u32,
    /// The linking row Σ w ≤ z of its root and arc.
    pub row: u32,
    /// Its weight, or 0 where the layers already count that.
    pub length: f64,
}

/// The tree enters a site at most once, and a terminal's exactly once.
#[derive(Clone, Serialize, Deserialize)]
pub struct Site {
    pub vertices: Range<usize>,
    pub is_terminal: bool,
}

/// The tree of `root` must reach one of `targets` by a path no longer than `limit`.
#[derive(Clone, Serialize, Deserialize)]
pub struct Terminal {
    pub root: usize,
    pub targets: Range<usize>,
    pub limit: f64,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct TreeSpan {
    /// The first is the root.
    pub vertices: Range<usize>,
    pub terminals: Range<usize>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct StateGraph {
    /// In order of their heads.
    pub states: Vec<State>,
    pub sites: Vec<Site>,
    pub terminals: Vec<Terminal>,
    pub trees: Vec<TreeSpan>,
    /// The arc of each row, in order.
    pub row_arcs: Vec<ArcId>,
    /// Whether a design that holds the trees needs nothing more, and pays no flow costs.
    pub is_exact: bool,
    /// Per vertex, where its states start: among all, and in `leaving`.
    first_entering: Vec<u32>,
    first_leaving: Vec<u32>,
    leaving: Vec<u32>,
}

impl StateGraph {
    pub fn vertex_count(&self) -> usize {
        self.trees.last().map_or(0, |tree| tree.vertices.end)
    }

    /// Makes the adjacency lists, once the states stand in order.
    pub fn index(&mut self) {
        let starts = |end: fn(&State) -> u32| {
            let mut starts = vec![0u32; self.vertex_count() + 1];
            self.states.iter().for_each(|state| starts[end(state) as usize + 1] += 1);
            (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
            starts
        };
        (self.first_entering, self.first_leaving) = (starts(|it| it.head), starts(|it| it.tail));
        let mut next = self.first_leaving.clone();
        self.leaving = vec![0; self.states.len()];
        for (at, state) in (0..).zip(&self.states) {
            self.leaving[next[state.tail as usize] as usize] = at;
            next[state.tail as usize] += 1;
        }
    }

    #[inline]
    pub fn entering(&self, vertex: usize) -> Range<usize> {
        self.entering_any(&(vertex..vertex + 1))
    }

    #[inline]
    pub fn entering_any(&self, vertices: &Range<usize>) -> Range<usize> {
        self.first_entering[vertices.start] as usize..self.first_entering[vertices.end] as usize
    }

    #[inline]
    pub fn leaving(&self, vertex: usize) -> &[u32] {
        &self.leaving[self.first_leaving[vertex] as usize..self.first_leaving[vertex + 1] as usize]
    }

    #[inline]
    pub fn arc(&self, state: usize) -> usize {
        self.row_arcs[self.states[state].row as usize].index()
    }

    /// The graph of the states that `keep` passes, with the same vertices and rows.
    pub fn subgraph(&self, keep: impl Fn(usize) -> bool) -> Self {
        let kept = self.states.iter().enumerate().filter(|entry| keep(entry.0));
        let mut graph = Self {
            states: kept.map(|entry| *entry.1).collect(),
            sites: self.sites.clone(),
            terminals: self.terminals.clone(),
            trees: self.trees.clone(),
            row_arcs: self.row_arcs.clone(),
            is_exact: self.is_exact,
            ..Self::default()
        };
        graph.index();
        graph
    }

    /// Lowers `distances` along the states, or against them, from the vertices in `queue`.
    pub fn spread(
        &self,
        forward: bool,
        distances: &mut [f64],
        queue: &mut Queue,
        length: impl Fn(usize) -> f64,
    ) {
        while let Some((reached, vertex)) = queue.pop() {
            if reached > distances[vertex] {
                continue;
            }
            let mut relax = |state: usize, other: u32| {
                let next = reached + length(state);
                if next < distances[other as usize] {
                    distances[other as usize] = next;
                    queue.push(next, other as usize);
                }
            };
            match forward {
                true => self
                    .leaving(vertex)
                    .iter()
                    .for_each(|&at| relax(at as usize, self.states[at as usize].head)),
                false => self.entering(vertex).for_each(|at| relax(at, self.states[at].tail)),
            }
        }
    }

    /// Each vertex's distance from its root.
    pub fn distances_from_roots(&self, length: impl Fn(usize) -> f64) -> Vec<f64> {
        let (mut distances, queue) =
            (vec![f64::INFINITY; self.vertex_count()], &mut Queue::default());
        for tree in &self.trees {
            distances[tree.vertices.start] = 0.0;
            queue.push(0.0, tree.vertices.start);
            self.spread(true, &mut distances, queue, &length);
        }
        distances
    }

    /// For each vertex, the least sum of its distance to a terminal and that terminal's `start`.
    pub fn distances_to_terminals(
        &self,
        start: impl Fn(&Terminal) -> f64,
        length: impl Fn(usize) -> f64,
    ) -> Vec<f64> {
        let (mut distances, queue) =
            (vec![f64::INFINITY; self.vertex_count()], &mut Queue::default());
        for tree in &self.trees {
            for terminal in &self.terminals[tree.terminals.clone()] {
                for target in terminal.targets.clone() {
                    distances[target] = start(terminal);
                    queue.push(distances[target], target);
                }
            }
            self.spread(false, &mut distances, queue, &length);
        }
        distances
    }

    pub fn bytes(&self) -> usize {
        (size_of::<State>() + 4) * self.states.len()
            + 8 * self.vertex_count()
            + 4 * self.row_arcs.len()
            + size_of_val(&self.sites[..])
            + size_of_val(&self.terminals[..])
    }
}

//! What a node hands to its children: its states and cuts, with their multipliers.

use super::graph::StateGraph;
use crate::solve::problem::Choice;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// The graph is rebuilt once no more than this share of its states is alive: time in every round
/// against memory that nodes share.
const SPARSE: f64 = 0.75;

/// States of which a tree must use one, with the multiplier μ and how far that last moved.
#[derive(Clone, Serialize, Deserialize)]
pub struct Cover {
    pub states: Rc<[u32]>,
    pub price: f64,
    pub drift: f32,
    /// The rounds for which it has had no multiplier.
    pub idle: u8,
}

impl Cover {
    pub fn new(states: &[u32], price: f64) -> Self {
        Self { states: states.into(), price, drift: 0.0, idle: 0 }
    }
}

#[derive(Clone, Serialize, Deserialize)]
pub struct TreeDual {
    pub graph: Rc<StateGraph>,
    /// Per state, whether the trees of a better design may still use it.
    pub is_alive: Vec<bool>,
    pub covers: Vec<Cover>,
    /// Per row, its multiplier: the part of the arc's cost that the root answers for.
    pub budgets: Vec<f64>,
    /// What the smoother adds to the price of each state, and of leaving each site out.
    pub handicaps: Vec<f32>,
    pub site_handicaps: Vec<f32>,
    /// Per terminal, how many looks in a row have found no violated cut, and the rounds until the next.
    pub rests: Vec<(u8, u8)>,
}

impl TreeDual {
    pub fn new(graph: StateGraph) -> Self {
        Self {
            is_alive: vec![true; graph.states.len()],
            covers: Vec::new(),
            budgets: vec![0.0; graph.row_arcs.len()],
            handicaps: vec![0.0; graph.states.len()],
            site_handicaps: vec![0.0; graph.sites.len()],
            rests: vec![(0, 0); graph.terminals.len()],
            graph: Rc::new(graph),
        }
    }

    /// Kills the states of closed arcs, and forgets the dead once they are many.
    pub fn apply(&mut self, choices: &[Choice]) {
        let mut numbers = Vec::with_capacity(self.is_alive.len());
        let mut count = 0;
        for (state, is_alive) in self.is_alive.iter_mut().enumerate() {
            *is_alive &= choices[self.graph.arc(state)] != Choice::Closed;
            numbers.push(count);
            count += u32::from(*is_alive);
        }
        if f64::from(count) >= SPARSE * numbers.len() as f64 {
            return;
        }
        let is_alive = std::mem::replace(&mut self.is_alive, vec![true; count as usize]);
        self.graph = Rc::new(self.graph.subgraph(|state| is_alive[state]));
        let mut kept = is_alive.iter();
        self.handicaps.retain(|_| kept.next() == Some(&true));
        self.handicaps.shrink_to_fit();
        for cover in &mut self.covers {
            let alive = cover.states.iter().filter(|&&state| is_alive[state as usize]);
            cover.states = alive.map(|&state| numbers[state as usize]).collect();
        }
    }

    pub fn entries(&self) -> usize {
        self.covers.iter().map(|cover| cover.states.len()).sum()
    }

    /// Half of the graph and of the cuts are taken to be shared with other nodes.
    pub fn bytes(&self) -> usize {
        let own = 5 * self.is_alive.len()
            + size_of_val(&self.covers[..])
            + size_of_val(&self.budgets[..]);
        own + (self.graph.bytes() + 4 * self.entries()) / 2
    }
}

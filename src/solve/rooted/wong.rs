//! Wong's dual ascent: a quick bound, and the first cuts.
//!
//! A state is tight once its cuts have used up its arc's cost. Each terminal in turn raises the cut
//! around the vertices that reach it over tight states, until the root is one of them. The terminal
//! with the smallest cut goes first, since that uses up the least.

use super::dual::{Cover, TreeDual};
use super::graph::{State, StateGraph, Terminal};
use crate::paths::Queue;
use crate::solve::basics::least;
use crate::solve::problem::{Choice, Problem};
use crate::solve::progress::{Halt, Run};

/// A terminal keeps its turn until its cut is this many times the next one's: time against the bound.
const PATIENCE: f64 = 1.25;

/// Gives multipliers to a dual that has none. False when some terminal cannot be reached.
pub fn dual_ascent(
    dual: &mut TreeDual,
    choices: &[Choice],
    problem: &Problem,
    run: &mut Run<'_>,
) -> Result<bool, Halt> {
    let graph = &*dual.graph;
    let mut unspent = problem.prices(choices, |arc| problem.opening_costs[arc]);
    let mut moat = Moat::new(graph, &dual.is_alive);
    let (mut slacks, mut turns) = (vec![f64::INFINITY; graph.states.len()], Queue::default());
    for tree in &graph.trees {
        let states = graph.entering_any(&tree.vertices);
        states
            .clone()
            .filter(|&at| dual.is_alive[at])
            .for_each(|at| slacks[at] = unspent[graph.arc(at)]);
        tree.terminals.clone().for_each(|terminal| turns.push(0.0, terminal));
        while let Some((_, at)) = turns.pop() {
            run.poll()?;
            let terminal = &graph.terminals[at];
            moat.start(terminal, &tree.vertices);
            while moat.grow(terminal, &slacks) {
                let size = moat.cut.len() as f64;
                if turns.peek().is_some_and(|next| size > PATIENCE * next) {
                    turns.push(size, at);
                    break;
                }
                let price = least(moat.cut.iter().map(|&state| slacks[state as usize]));
                if price.is_infinite() {
                    return Ok(false);
                }
                moat.cut.iter().for_each(|&state| slacks[state as usize] -= price);
                dual.covers.push(Cover::new(&moat.cut, price));
            }
        }
        // The next tree gets what this one's busiest state of each arc has left.
        let states = states.filter(|&at| dual.is_alive[at]);
        for at in states.clone() {
            let budget = &mut dual.budgets[graph.states[at].row as usize];
            *budget = budget.max(unspent[graph.arc(at)] - slacks[at]);
        }
        states.for_each(|at| unspent[graph.arc(at)] = unspent[graph.arc(at)].min(slacks[at]));
    }
    let mut first = 0;
    for rows in graph.row_arcs.chunk_by(|a, b| a == b) {
        let share = unspent[rows[0].index()] / rows.len() as f64;
        dual.budgets[first..][..rows.len()]
            .iter_mut()
            .filter(|_| share.is_finite())
            .for_each(|it| *it += share);
        first += rows.len();
    }
    Ok(true)
}

/// The vertices that reach a terminal over tight states, and the states that would shorten that.
/// The last state of a path within the limit at which it gains on the tight ones is among those.
struct Moat<'a> {
    graph: &'a StateGraph,
    is_alive: &'a [bool],
    from_root: Vec<f64>,
    to_terminal: Vec<f64>,
    cut: Vec<u32>,
    is_in_cut: Vec<bool>,
    reached: Vec<usize>,
}

impl<'a> Moat<'a> {
    fn new(graph: &'a StateGraph, is_alive: &'a [bool]) -> Self {
        let length = |at: usize| if is_alive[at] { graph.states[at].length } else { f64::INFINITY };
        Self {
            graph,
            is_alive,
            from_root: graph.distances_from_roots(length),
            to_terminal: vec![f64::INFINITY; graph.vertex_count()],
            cut: Vec::new(),
            is_in_cut: vec![false; graph.states.len()],
            reached: Vec::new(),
        }
    }

    fn start(&mut self, terminal: &Terminal, vertices: &std::ops::Range<usize>) {
        self.cut.drain(..).for_each(|state| self.is_in_cut[state as usize] = false);
        self.to_terminal[vertices.clone()].fill(f64::INFINITY);
        self.to_terminal[terminal.targets.clone()].fill(0.0);
        self.reached.clear();
        self.reached.extend(terminal.targets.clone());
    }

    /// The tail's distance through the state, if that is a gain and within the limit.
    #[inline]
    fn gain(&self, at: usize, terminal: &Terminal) -> Option<f64> {
        let State { tail, head, length, .. } = self.graph.states[at];
        let length = if terminal.limit.is_finite() { length } else { 0.0 };
        let through = length + self.to_terminal[head as usize];
        (through < self.to_terminal[tail as usize]
            && self.from_root[tail as usize] + through <= terminal.limit)
            .then_some(through)
    }

    /// Takes in the tight states, and says whether the root is still outside.
    fn grow(&mut self, terminal: &Terminal, slacks: &[f64]) -> bool {
        for place in 0..self.cut.len() {
            if slacks[self.cut[place] as usize] <= 0.0 {
                self.follow(self.cut[place] as usize, terminal, slacks);
            }
        }
        while let Some(vertex) = self.reached.pop() {
            if self.to_terminal[terminal.root].is_finite() {
                return false;
            }
            self.graph.entering(vertex).for_each(|at| self.follow(at, terminal, slacks));
        }
        let mut cut = std::mem::take(&mut self.cut);
        cut.retain(|&at| {
            self.is_in_cut[at as usize] = self.gain(at as usize, terminal).is_some();
            self.is_in_cut[at as usize]
        });
        self.cut = cut;
        true
    }

    #[inline]
    fn follow(&mut self, at: usize, terminal: &Terminal, slacks: &[f64]) {
        let Some(through) = self.gain(at, terminal).filter(|_| self.is_alive[at]) else { return };
        if slacks[at] <= 0.0 {
            let tail = self.graph.states[at].tail as usize;
            self.to_terminal[tail] = through;
            self.reached.push(tail);
        } else if !std::mem::replace(&mut self.is_in_cut[at], true) {
            self.cut.push(at as u32);
        }
    }
}

//! Maximum flow over the states that the estimate uses. It finds the cuts that hold for all paths.

use crate::solve::rooted::graph::{State, StateGraph, Terminal};

/// A state that is used less is left out of the searches.
pub const FAINT: f32 = 0.002;
/// A cut that is used this much is not violated.
pub const ENOUGH: f32 = 0.98;
/// The cuts for one terminal of a lone tree in a round, each beyond the last: fewer rounds against
/// more cuts.
const NESTED: usize = 3;
/// Once no path is left with so much room, the search takes this share of it.
const NARROWING: f32 = 0.2;
/// The states that a visit to a vertex counts as.
const VERTEX_STEPS: u64 = 8;
const UNSEEN: u32 = u32::MAX;

pub struct Flow<'a> {
    graph: &'a StateGraph,
    is_alive: &'a [bool],
    pub usage: &'a [f32],
    /// The states that are used, and their numbers in the whole graph.
    pub support: StateGraph,
    pub numbers: Vec<u32>,
    pub capacities: Vec<f32>,
    flows: Vec<f32>,
    /// The support's states whose flow or capacity the terminal in hand has changed.
    touched: Vec<u32>,
    /// Per vertex: the state by which it reaches the terminal, and whether a whole unit reaches it.
    towards: Vec<u32>,
    is_served: Vec<bool>,
    seen: Vec<u32>,
    /// A count of the states looked at.
    pub work: u64,
}

impl<'a> Flow<'a> {
    pub fn new(graph: &'a StateGraph, is_alive: &'a [bool], usage: &'a [f32]) -> Self {
        let is_used = |state: usize| usage[state] > FAINT && is_alive[state];
        let numbers: Vec<u32> =
            (0..usage.len() as u32).filter(|&at| is_used(at as usize)).collect();
        Self {
            graph,
            is_alive,
            usage,
            support: graph.subgraph(is_used),
            capacities: numbers.iter().map(|&at| usage[at as usize]).collect(),
            flows: vec![0.0; numbers.len()],
            numbers,
            touched: Vec::new(),
            towards: vec![UNSEEN; graph.vertex_count()],
            is_served: vec![false; graph.vertex_count()],
            seen: Vec::new(),
            work: 0,
        }
    }

    #[inline]
    pub fn room(&self, at: usize) -> f32 {
        self.capacities[at] - self.flows[at]
    }

    pub fn is_full(&self, at: usize) -> bool {
        self.room(at) <= 0.5 * FAINT
    }

    pub fn send(&mut self, at: usize, amount: f32) {
        self.flows[at] += amount;
        self.touched.push(at as u32);
    }

    /// Whether a state enters the terminal's side of the last cut.
    pub fn crosses(&self, at: usize) -> bool {
        let State { tail, head, .. } = self.support.states[at];
        self.towards[tail as usize] == UNSEEN && self.towards[head as usize] != UNSEEN
    }

    pub fn reset(&mut self) {
        for at in self.touched.drain(..).map(|at| at as usize) {
            (self.flows[at], self.capacities[at]) = (0.0, self.usage[self.numbers[at] as usize]);
        }
    }

    /// Adds the violated cuts of a terminal that has no limit.
    pub fn separate(&mut self, terminal: &Terminal, cuts: &mut Vec<Vec<u32>>) {
        let mut flow = 0.0;
        for nested in 0..if self.graph.trees.len() > 1 { 1 } else { NESTED } {
            if self.augment(terminal, &mut flow) {
                // A cut around a later terminal that holds this vertex is no more violated.
                self.is_served[terminal.targets.start] |=
                    nested == 0 && terminal.targets.len() == 1;
                return;
            }
            let is_outside = |graph: &StateGraph, at: usize| {
                self.towards[graph.states[at].tail as usize] == UNSEEN
            };
            let mut cut = Vec::new();
            for vertex in self.seen.iter().map(|&vertex| vertex as usize) {
                let entering = self.graph.entering(vertex);
                self.work += entering.len() as u64;
                cut.extend(
                    entering
                        .filter(|&at| self.is_alive[at] && is_outside(self.graph, at))
                        .map(|at| at as u32),
                );
                for at in self.support.entering(vertex).filter(|&at| is_outside(&self.support, at))
                {
                    self.capacities[at] = 1.0;
                    self.touched.push(at as u32);
                }
            }
            if self.used(&cut) < ENOUGH {
                cuts.push(cut);
            }
        }
    }

    pub fn used(&self, cut: &[u32]) -> f32 {
        cut.iter().map(|&at| self.usage[at as usize]).sum()
    }

    /// Raises the flow to `ENOUGH`, or says that it cannot and leaves the terminal's side in `seen`.
    pub fn augment(&mut self, terminal: &Terminal, flow: &mut f32) -> bool {
        // Wide paths come first, since the estimate has a great many narrow ones.
        let mut narrowest = NARROWING;
        while *flow < ENOUGH {
            let Some(source) = self.search_back(terminal, narrowest) else {
                if narrowest <= FAINT {
                    return false;
                }
                narrowest *= NARROWING;
                continue;
            };
            let step = |it: &Self, vertex: usize| {
                let (at, state) =
                    (it.towards[vertex] as usize, it.support.states[it.towards[vertex] as usize]);
                if state.tail as usize == vertex {
                    (at, 1.0, state.head as usize)
                } else {
                    (at, -1.0, state.tail as usize)
                }
            };
            let (mut vertex, mut room) = (source, 1f32);
            while !terminal.targets.contains(&vertex) {
                let (at, sign, next) = step(self, vertex);
                let left = if sign > 0.0 { self.room(at) } else { self.flows[at] };
                (room, vertex) = (if left < room { left } else { room }, next);
            }
            vertex = source;
            while !terminal.targets.contains(&vertex) {
                let (at, sign, next) = step(self, vertex);
                self.send(at, sign * room);
                vertex = next;
            }
            *flow += room;
        }
        true
    }

    /// Searches the residual graph back from the terminal, for the root or a served vertex.
    fn search_back(&mut self, terminal: &Terminal, narrowest: f32) -> Option<usize> {
        self.seen.drain(..).for_each(|vertex| self.towards[vertex as usize] = UNSEEN);
        self.seen.extend(terminal.targets.clone().map(|vertex| vertex as u32));
        self.towards[terminal.targets.clone()].fill(0);
        let (support, mut next) = (&self.support, 0);
        while let Some(vertex) = self.seen.get(next).map(|&vertex| vertex as usize) {
            next += 1;
            self.work += VERTEX_STEPS;
            let forward = support
                .entering(vertex)
                .map(|at| (at, support.states[at].tail, self.capacities[at] - self.flows[at]));
            let backward = support
                .leaving(vertex)
                .iter()
                .map(|&at| at as usize)
                .map(|at| (at, support.states[at].head, self.flows[at]));
            for (at, other, room) in forward.chain(backward) {
                if room > narrowest && self.towards[other as usize] == UNSEEN {
                    self.towards[other as usize] = at as u32;
                    self.seen.push(other);
                    if other as usize == terminal.root || self.is_served[other as usize] {
                        return Some(other as usize);
                    }
                }
            }
        }
        None
    }
}

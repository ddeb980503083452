//! Cuts that hold only for the paths within a limit. The best is NP-hard to find, so paths are
//! packed greedily, and states are then let in for as long as they complete no path.

use super::flow::{ENOUGH, Flow};
use crate::model::sort_by_number;
use crate::paths::Queue;
use crate::solve::rooted::graph::{State, StateGraph, Terminal, TreeSpan};

/// The states that a visit to a vertex counts as, and that letting one in does.
const VERTEX_STEPS: u64 = 16;
const ENTRY_STEPS: u64 = 12;
/// Makes any use of a state outweigh its reduced cost.
const USAGE_FIRST: f64 = 1e9;

/// Which states are let in last, and so are the likeliest to form the cut.
#[derive(Clone, Copy, PartialEq)]
enum Last {
    FilledByPacking,
    LeastUsed,
    InMinimumCut,
}

pub struct LengthCuts<'a> {
    graph: &'a StateGraph,
    is_alive: &'a [bool],
    reduced_costs: &'a [f64],
    /// Per vertex, distances from the root and to the terminal: over all live states, and over
    /// those that are let in.
    from_root: Vec<f64>,
    to_terminal: Vec<f64>,
    before: Vec<f64>,
    after: Vec<f64>,
    /// Per vertex, the next state of the path being packed.
    onward: Vec<usize>,
    is_let_in: Vec<bool>,
    stack: Vec<usize>,
    queue: Queue,
    /// The tree that was last sorted, by its root.
    sorted: (Option<usize>, Vec<u32>),
    /// A count of the states looked at.
    pub work: u64,
}

impl<'a> LengthCuts<'a> {
    pub fn new(graph: &'a StateGraph, is_alive: &'a [bool], reduced_costs: &'a [f64]) -> Self {
        let has_limits = graph.terminals.iter().any(|terminal| terminal.limit.is_finite());
        let length = |at: usize| if is_alive[at] { graph.states[at].length } else { f64::INFINITY };
        let vertices = graph.vertex_count();
        Self {
            graph,
            is_alive,
            reduced_costs,
            from_root: if has_limits { graph.distances_from_roots(length) } else { Vec::new() },
            to_terminal: vec![0.0; vertices],
            before: vec![0.0; vertices],
            after: vec![0.0; vertices],
            onward: vec![0; vertices],
            is_let_in: vec![false; graph.states.len()],
            stack: Vec::new(),
            queue: Queue::default(),
            sorted: (None, Vec::new()),
            work: 0,
        }
    }

    /// A violated cut of a terminal that has a limit.
    pub fn separate(
        &mut self,
        tree: &TreeSpan,
        terminal: &Terminal,
        flow: &mut Flow<'_>,
    ) -> Option<Vec<u32>> {
        if self.pack_paths(tree, terminal, flow) {
            return None;
        }
        // Blocking the used states is cheap. Only the best cut of those is extended to all.
        let blocked = self.block_support(tree, terminal, flow)?;
        let blocked: Vec<u32> = blocked.iter().map(|&at| flow.numbers[at as usize]).collect();
        let order = self.by_usage(tree, flow.usage);
        let order: Vec<u32> =
            order.iter().filter(|at| !blocked.contains(at)).chain(&blocked).copied().collect();
        Some(self.block(self.graph, tree, terminal, &order)).filter(|cut| flow.used(cut) < ENOUGH)
    }

    /// Fills shortest paths within the limit one after another, and says whether they carry enough.
    fn pack_paths(&mut self, tree: &TreeSpan, terminal: &Terminal, flow: &mut Flow<'_>) -> bool {
        let (Self { after, from_root, queue, onward, stack, .. }, mut packed) = (self, 0.0);
        while packed < ENOUGH && !terminal.targets.is_empty() {
            after[tree.vertices.clone()].fill(f64::INFINITY);
            after[terminal.targets.start] = 0.0;
            queue.clear();
            queue.push(0.0, terminal.targets.start);
            while let Some((_, vertex)) = queue.pop().filter(|entry| entry.1 != terminal.root) {
                flow.work += VERTEX_STEPS;
                for at in flow.support.entering(vertex).filter(|&at| !flow.is_full(at)) {
                    let State { tail, length, .. } = flow.support.states[at];
                    let (tail, through) = (tail as usize, after[vertex] + length);
                    if through < after[tail] && from_root[tail] + through <= terminal.limit {
                        (after[tail], onward[tail]) = (through, at);
                        queue.push(from_root[tail] + through, tail);
                    }
                }
            }
            if after[terminal.root].is_infinite() {
                break;
            }
            let next = |&at: &usize| {
                let head = flow.support.states[at].head as usize;
                (head != terminal.targets.start).then(|| onward[head])
            };
            stack.extend(std::iter::successors(Some(onward[terminal.root]), next));
            let room = stack.iter().map(|&at| flow.room(at)).fold(1.0, f32::min);
            stack.drain(..).for_each(|at| flow.send(at, room));
            packed += room;
        }
        packed >= ENOUGH
    }

    /// The least used of a few cuts among the used states, if it is violated.
    fn block_support(
        &mut self,
        tree: &TreeSpan,
        terminal: &Terminal,
        flow: &mut Flow<'_>,
    ) -> Option<Vec<u32>> {
        self.to_terminal[tree.vertices.clone()].fill(f64::INFINITY);
        self.to_terminal[terminal.targets.clone()].fill(0.0);
        self.queue.clear();
        terminal.targets.clone().for_each(|target| self.queue.push(0.0, target));
        let length = |at: usize| {
            let it = self.graph.states[at];
            if self.is_alive[at] { it.length } else { f64::INFINITY }
        };
        self.graph.spread(false, &mut self.to_terminal, &mut self.queue, length);

        let is_within_limit = |&at: &usize| {
            let State { tail, head, length, .. } = flow.support.states[at];
            self.from_root[tail as usize] + length + self.to_terminal[head as usize]
                <= terminal.limit
        };
        let states = flow.support.entering_any(&tree.vertices).filter(is_within_limit);
        let mut order: Vec<u32> = states.map(|at| at as u32).collect();
        let (mut least, mut best) = (ENOUGH, None);
        for last in [Last::FilledByPacking, Last::LeastUsed, Last::InMinimumCut] {
            if last == Last::InMinimumCut {
                flow.reset();
                if flow.augment(terminal, &mut 0.0) {
                    break;
                }
            }
            let is_last = |at: usize| match last {
                Last::FilledByPacking => flow.is_full(at),
                Last::LeastUsed => false,
                Last::InMinimumCut => flow.crosses(at),
            };
            sort_by_number(&mut order, |&at| {
                (f32::from(is_last(at as usize)) - flow.capacities[at as usize]).into()
            });
            let cut = self.block(&flow.support, tree, terminal, &order);
            let used: f32 = cut.iter().map(|&at| flow.capacities[at as usize]).sum();
            if used < least {
                (least, best) = (used, Some(cut));
            }
        }
        best
    }

    /// A tree's live states, the most used first.
    fn by_usage(&mut self, tree: &TreeSpan, usage: &[f32]) -> &[u32] {
        if self.sorted.0 != Some(tree.vertices.start) {
            let states = self.graph.entering_any(&tree.vertices).filter(|&at| self.is_alive[at]);
            self.sorted = (Some(tree.vertices.start), states.map(|at| at as u32).collect());
            sort_by_number(&mut self.sorted.1, |&at| {
                self.reduced_costs[at as usize] - USAGE_FIRST * f64::from(usage[at as usize])
            });
        }
        &self.sorted.1
    }

    /// Lets the states of `graph` in, in `order`, and returns those that would complete a path.
    fn block(
        &mut self,
        graph: &StateGraph,
        tree: &TreeSpan,
        terminal: &Terminal,
        order: &[u32],
    ) -> Vec<u32> {
        let Self { before, after, is_let_in, from_root, stack, .. } = self;
        before[tree.vertices.clone()].fill(f64::INFINITY);
        after[tree.vertices.clone()].fill(f64::INFINITY);
        before[terminal.root] = 0.0;
        after[terminal.targets.clone()].fill(0.0);
        let to_terminal = &self.to_terminal;
        self.work += ENTRY_STEPS * order.len() as u64;
        let mut cut = Vec::new();
        for &at in order {
            let State { tail, head, length, .. } = graph.states[at as usize];
            let (tail, head) = (tail as usize, head as usize);
            if from_root[tail] + length + to_terminal[head] > terminal.limit {
                continue;
            } else if before[tail] + length + after[head] <= terminal.limit {
                cut.push(at);
                continue;
            }
            is_let_in[at as usize] = true;
            // Only distances that can still be part of a path within the limit are passed on.
            stack.push(at as usize);
            while let Some(at) = stack.pop() {
                let State { tail, head, length, .. } = graph.states[at];
                let (head, through) = (head as usize, before[tail as usize] + length);
                if through < before[head] && through + to_terminal[head] <= terminal.limit {
                    before[head] = through;
                    stack.extend(
                        graph
                            .leaving(head)
                            .iter()
                            .map(|&at| at as usize)
                            .filter(|&at| is_let_in[at]),
                    );
                }
            }
            stack.push(at as usize);
            while let Some(at) = stack.pop() {
                let State { tail, head, length, .. } = graph.states[at];
                let (tail, through) = (tail as usize, after[head as usize] + length);
                if through < after[tail] && through + from_root[tail] <= terminal.limit {
                    after[tail] = through;
                    stack.extend(graph.entering(tail).filter(|&at| is_let_in[at]));
                }
            }
        }
        order.iter().for_each(|&at| is_let_in[at as usize] = false);
        cut
    }
}

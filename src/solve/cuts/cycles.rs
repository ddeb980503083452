//! Light odd cycles in a graph whose vertices are arcs and whose edges tie two arcs together.

use crate::paths::Queue;
use std::collections::BTreeSet;

/// An edge. Its weight is the slack of the inequality that ties its ends.
#[derive(Clone, Copy)]
pub struct Tie {
    pub ends: [u32; 2],
    pub odd: bool,
    pub weight: f64,
}

impl Tie {
    fn other(&self, vertex: usize) -> usize {
        (self.ends[0] ^ self.ends[1]) as usize ^ vertex
    }
}

/// A small charge per edge, so that of two equally violated cycles the shorter is found.
const LENGTH_CHARGE: f64 = 1e-5;

/// A cycle is the positions of its ties, in order around it.
pub struct TieGraph<'a> {
    ties: &'a [Tie],
    /// Per vertex, lightest first: the weight, the other end doubled plus the parity, and the tie.
    adjacent: Vec<Vec<(f64, u32, u32)>>,
    /// Per vertex and parity.
    distance: Vec<f64>,
    reached_by: Vec<u32>,
    queue: Queue,
}

impl<'a> TieGraph<'a> {
    pub fn new(vertices: usize, ties: &'a [Tie]) -> Self {
        let mut adjacent = vec![Vec::new(); vertices];
        for (at, tie) in ties.iter().enumerate() {
            for end in tie.ends.map(|end| end as usize) {
                let state = 2 * tie.other(end) as u32 + u32::from(tie.odd);
                adjacent[end].push((tie.weight.max(0.0) + LENGTH_CHARGE, state, at as u32));
            }
        }
        adjacent.iter_mut().for_each(|list| list.sort_unstable_by(|a, b| a.0.total_cmp(&b.0)));
        let (distance, reached_by) = (vec![0.0; 2 * vertices], vec![0; 2 * vertices]);
        Self { ties, adjacent, distance, reached_by, queue: Queue::default() }
    }

    pub fn weight(&self, cycle: &[usize]) -> f64 {
        cycle.iter().map(|&at| self.ties[at].weight.max(0.0)).sum()
    }

    /// Dijkstra's algorithm on the doubled graph, in which an odd tie changes sides. Returns the
    /// vertex at which two walks of opposite parity close the lightest odd walk under `below`.
    fn explore(&mut self, start: usize, below: f64, odd_ties: bool) -> Option<usize> {
        let (mut lightest, mut meeting) = (below, None);
        self.distance.fill(f64::INFINITY);
        self.distance[2 * start] = 0.0;
        self.queue.clear();
        self.queue.push(0.0, 2 * start);
        while let Some((reached, state)) = self.queue.pop() {
            // Every closed walk has a middle that both halves reach within half its weight.
            if odd_ties && 2.0 * reached >= lightest {
                break;
            }
            if reached > self.distance[state] {
                continue;
            }
            for &(weight, step, tie) in &self.adjacent[state / 2] {
                let (next, length) = (step as usize ^ (state & 1), reached + weight);
                if length >= lightest {
                    break;
                }
                if length < self.distance[next] && (odd_ties || step & 1 == 0) {
                    (self.distance[next], self.reached_by[next]) = (length, tie);
                    self.queue.push(length, next);
                    if length + self.distance[next ^ 1] < lightest {
                        (lightest, meeting) = (length + self.distance[next ^ 1], Some(next / 2));
                    }
                }
            }
        }
        meeting
    }

    /// The ties from `state` back to where the exploration started.
    fn walk_back(&self, mut state: usize) -> Vec<usize> {
        let mut walk = Vec::new();
        while self.distance[state] > 0.0 {
            let tie = self.reached_by[state] as usize;
            walk.push(tie);
            state = 2 * self.ties[tie].other(state / 2)
                + ((state & 1) ^ usize::from(self.ties[tie].odd));
        }
        walk
    }

    /// An odd cycle that repeats no vertex, out of an odd closed walk from `start`.
    fn simplify(&self, start: usize, walk: impl Iterator<Item = usize>) -> Vec<usize> {
        let (mut vertices, mut ties) = (vec![start], Vec::new());
        for tie in walk {
            let next = self.ties[tie].other(vertices[ties.len()]);
            ties.push(tie);
            let Some(earlier) = vertices.iter().position(|&vertex| vertex == next) else {
                vertices.push(next);
                continue;
            };
            let cycle = ties.split_off(earlier);
            if cycle.iter().filter(|&&at| self.ties[at].odd).count() % 2 == 1 {
                return cycle;
            }
            vertices.truncate(earlier + 1);
        }
        Vec::new()
    }

    /// For each vertex, a lightest odd cycle near it, if one weighs less than `below`.
    pub fn odd_cycles(&mut self, below: f64) -> Vec<Vec<usize>> {
        let cycles = (0..self.adjacent.len()).filter_map(|start| {
            let meeting = self.explore(start, below, true)?;
            let (out, back) = (self.walk_back(2 * meeting), self.walk_back(2 * meeting + 1));
            Some(self.simplify(start, out.into_iter().rev().chain(back)))
        });
        distinct(cycles)
    }

    /// For each vertex, the lightest cycle of even ties and one odd tie that is `wanted`.
    pub fn cycles_with_one_odd(
        &mut self,
        below: f64,
        wanted: impl Fn(usize) -> bool,
    ) -> Vec<Vec<usize>> {
        let cycles = (0..self.adjacent.len()).filter_map(|start| {
            self.explore(start, below, false);
            let closing = self.adjacent[start]
                .iter()
                .filter(|edge| edge.1 & 1 == 1 && wanted(edge.2 as usize));
            let totals = closing
                .map(|&(weight, step, tie)| (weight + self.distance[step as usize ^ 1], step, tie));
            let (_, step, tie) =
                totals.filter(|total| total.0 < below).min_by(|a, b| a.0.total_cmp(&b.0))?;
            Some([vec![tie as usize], self.walk_back(step as usize ^ 1)].concat())
        });
        distinct(cycles)
    }

    /// For each vertex, the lightest triangle of odd ties that are `wanted`.
    pub fn odd_triangles(&self, below: f64, wanted: impl Fn(usize) -> bool) -> Vec<Vec<usize>> {
        let edges = |vertex: usize| {
            let edges = self.adjacent[vertex]
                .iter()
                .filter(|edge| edge.1 & 1 == 1 && wanted(edge.2 as usize));
            edges.map(|&(weight, step, tie)| (weight, step as usize / 2, tie as usize))
        };
        let cycles = (0..self.adjacent.len()).filter_map(|start| {
            let mut closing = vec![None; self.adjacent.len()];
            edges(start)
                .rev()
                .for_each(|(weight, other, tie)| closing[other] = Some((weight, tie)));
            let (mut lightest, mut best) = (below, None);
            for (first_weight, middle, first) in edges(start) {
                for (second_weight, last, second) in edges(middle) {
                    let Some((third_weight, third)) = closing[last] else { continue };
                    let weight = first_weight + second_weight + third_weight;
                    if weight < lightest {
                        (lightest, best) = (weight, Some(vec![first, second, third]));
                    }
                }
            }
            best
        });
        distinct(cycles)
    }
}

fn distinct(cycles: impl Iterator<Item = Vec<usize>>) -> Vec<Vec<usize>> {
    let mut seen = BTreeSet::new();
    let is_new = |cycle: &Vec<usize>| {
        let mut key = cycle.clone();
        key.sort_unstable();
        !key.is_empty() && seen.insert(key)
    };
    cycles.filter(is_new).collect()
}

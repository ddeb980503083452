//! The q-th shortest simple path by summed weights: Yen's algorithm with Lawler's partition, each
//! detour found by A* on the distances to the sink.

use crate::model::Arc;
use std::{cmp::Reverse, collections::BinaryHeap};

const FAR: u64 = u64::MAX;

#[derive(Clone, Copy)]
struct Step {
    tail: usize,
    head: usize,
    length: u64,
}

/// The shortest of the paths that share its first `shared` arcs and then take none of `banned`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    length: u64,
    arcs: Vec<usize>,
    shared: usize,
    banned: Vec<usize>,
}

pub struct Ranking {
    steps: Vec<Step>,
    leaving: Vec<Vec<usize>>,
    entering: Vec<Vec<usize>>,
    to_sink: Vec<u64>,
    /// For the detour being sought: each node's distance from the source, and the arc into it.
    reached: Vec<(u64, usize)>,
}

impl Ranking {
    /// The arcs must be strongly connected, with positive whole-number weights.
    pub fn new(nodes: usize, arcs: &[Arc]) -> Self {
        let (mut leaving, mut entering) = (vec![Vec::new(); nodes], vec![Vec::new(); nodes]);
        let mut steps = Vec::new();
        for (at, arc) in arcs.iter().enumerate() {
            let (tail, head) = (arc.tail.index(), arc.head.index());
            leaving[tail].push(at);
            entering[head].push(at);
            steps.push(Step { tail, head, length: arc.weights.iter().sum::<f64>() as u64 });
        }
        Self { steps, leaving, entering, to_sink: vec![FAR; nodes], reached: vec![(FAR, 0); nodes] }
    }

    /// The arcs of the path of that rank, from 1, or of the longest path when there are fewer.
    pub fn path(&mut self, source: usize, sink: usize, rank: u32) -> Vec<usize> {
        self.measure_distances_to(sink);
        let mut queue = BinaryHeap::new();
        queue.extend(self.detour(source, &[], Vec::new()).map(Reverse));
        let mut last = Vec::new();
        for _ in 0..rank {
            let Some(Reverse(path)) = queue.pop() else { break };
            // Every other path of this candidate's set leaves it first at exactly one place.
            let mut banned = path.banned;
            for at in path.shared..path.arcs.len() {
                banned.push(path.arcs[at]);
                let detour = self.detour(source, &path.arcs[..at], std::mem::take(&mut banned));
                queue.extend(detour.map(Reverse));
            }
            last = path.arcs;
        }
        last
    }

    fn measure_distances_to(&mut self, sink: usize) {
        self.to_sink.fill(FAR);
        self.to_sink[sink] = 0;
        let mut queue = BinaryHeap::from([Reverse((0, sink))]);
        while let Some(Reverse((distance, node))) = queue.pop() {
            if distance > self.to_sink[node] {
                continue;
            }
            for &arc in &self.entering[node] {
                let Step { tail, length, .. } = self.steps[arc];
                if distance + length < self.to_sink[tail] {
                    self.to_sink[tail] = distance + length;
                    queue.push(Reverse((distance + length, tail)));
                }
            }
        }
    }

    fn detour(&mut self, source: usize, prefix: &[usize], banned: Vec<usize>) -> Option<Candidate> {
        let mut touched = vec![source];
        self.reached[source].0 = 0;
        let (mut start, mut walked) = (source, 0);
        for &arc in prefix {
            // No distance beats 0, so the search never returns to the prefix.
            (start, walked) = (self.steps[arc].head, walked + self.steps[arc].length);
            self.reached[start] = (0, arc);
            touched.push(start);
        }
        let mut queue = BinaryHeap::from([Reverse((walked + self.to_sink[start], start))]);
        let mut found = None;
        while let Some(Reverse((estimate, node))) = queue.pop() {
            if self.to_sink[node] == 0 {
                found = Some((estimate, self.trace(source, node)));
                break;
            }
            for &arc in self.leaving[node].iter().filter(|arc| !banned.contains(arc)) {
                let Step { head, length, .. } = self.steps[arc];
                let distance = estimate - self.to_sink[node] + length;
                if distance < self.reached[head].0 {
                    self.reached[head] = (distance, arc);
                    touched.push(head);
                    queue.push(Reverse((distance + self.to_sink[head], head)));
                }
            }
        }
        for node in touched {
            self.reached[node].0 = FAR;
        }
        found.map(|(length, arcs)| Candidate { length, arcs, shared: prefix.len(), banned })
    }

    fn trace(&self, source: usize, mut node: usize) -> Vec<usize> {
        let mut arcs = Vec::new();
        while node != source {
            arcs.push(self.reached[node].1);
            node = self.steps[self.reached[node].1].tail;
        }
        arcs.reverse();
        arcs
    }
}

//! Dijkstra's algorithm, and the queue that it shares with the labelling.

use super::network::{Adjacency, Edge};
use std::{cmp::Reverse, collections::BinaryHeap};

/// A min-queue on keys that are not negative, whose bits therefore sort as the numbers do.
#[derive(Default)]
pub struct Queue(BinaryHeap<Reverse<(u64, u32)>>);

impl Queue {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn push(&mut self, key: f64, item: usize) {
        self.0.push(Reverse((key.to_bits(), item as u32)));
    }

    pub fn peek(&self) -> Option<f64> {
        self.0.peek().map(|Reverse((key, _))| f64::from_bits(*key))
    }

    pub fn pop(&mut self) -> Option<(f64, usize)> {
        self.0.pop().map(|Reverse((key, item))| (f64::from_bits(key), item as usize))
    }
}

/// Fills `distance` from `start`.
pub(super) fn dijkstra(
    adjacency: &Adjacency,
    start: usize,
    distance: &mut [f64],
    queue: &mut Queue,
    length: impl Fn(Edge) -> f64,
) {
    distance.fill(f64::INFINITY);
    distance[start] = 0.0;
    queue.clear();
    queue.push(0.0, start);
    while let Some((reached, node)) = queue.pop() {
        if reached > distance[node] {
            continue;
        }
        for &edge in adjacency.of(node) {
            let other = edge.other as usize;
            if distance[other] <= reached {
                continue;
            }
            let next = reached + length(edge);
            if next < distance[other] {
                distance[other] = next;
                queue.push(next, other);
            }
        }
    }
}

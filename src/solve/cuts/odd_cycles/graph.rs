//! Light odd cycles in a graph whose vertices are arcs and whose edges tie two arcs together.
//!
//! Most pairs of fractional arcs are tied, so the graph is a dense matrix, and Dijkstra's algorithm
//! relaxes a whole row at a time with no queue.

use crate::model::{ArcId, sort_by_number};
use crate::solve::basics::least_lane;
use bytemuck::{cast_slice, cast_slice_mut};
use std::collections::BTreeSet;
use wide::{CmpEq, f32x4};

/// The `most` arcs whose openings are nearest to one half and within `reach` of it, and each arc's
/// place among them.
pub fn most_fractional(
    openings: &[f64],
    reach: f64,
    most: usize,
) -> (Vec<ArcId>, Vec<Option<usize>>) {
    let offset = |arc: &ArcId| (openings[arc.index()] - 0.5).abs();
    let mut arcs: Vec<ArcId> =
        (0..openings.len()).map(ArcId::new).filter(|arc| offset(arc) < reach).collect();
    sort_by_number(&mut arcs, offset);
    arcs.truncate(most);
    let mut places = vec![None; openings.len()];
    arcs.iter().enumerate().for_each(|(place, arc)| places[arc.index()] = Some(place));
    (arcs, places)
}

/// A tie of a cycle, in the direction that the cycle takes it.
#[derive(Clone, Copy)]
pub struct Step {
    pub from: usize,
    pub to: usize,
    pub odd: bool,
    pub weight: f32,
}

impl Step {
    /// The same in both directions: the lower vertex, the higher and the parity.
    pub fn tie(&self) -> (usize, usize, bool) {
        (self.from.min(self.to), self.from.max(self.to), self.odd)
    }
}

/// A state is a vertex on the even or the odd side of the doubled graph. An odd tie changes sides.
pub struct ParityGraph {
    vertices: usize,
    /// The lanes that one side takes.
    width: usize,
    /// Per vertex, its even ties and then its odd ones.
    weights: Vec<f32x4>,
    /// Per state: its distance, and infinity once it is settled.
    distance: Vec<f32x4>,
    barrier: Vec<f32x4>,
    settled: Vec<(usize, bool)>,
    /// The most states that one exploration settles. With fewer it is quicker, and may miss cycles.
    pub reach: usize,
}

impl ParityGraph {
    pub fn new(vertices: usize) -> Self {
        let width = vertices.div_ceil(4);
        Self {
            vertices,
            width,
            weights: vec![f32x4::splat(f32::INFINITY); 2 * width * vertices],
            distance: vec![f32x4::ZERO; 2 * width],
            barrier: vec![f32x4::ZERO; 2 * width],
            settled: Vec::new(),
            reach: usize::MAX,
        }
    }

    fn state(&self, vertex: usize, odd: bool) -> usize {
        4 * self.width * usize::from(odd) + vertex
    }

    pub fn weight(&self, a: usize, b: usize, odd: bool) -> f32 {
        cast_slice(&self.weights)[8 * self.width * a + self.state(b, odd)]
    }

    /// Ties two vertices, unless a lighter tie of that parity does. The weight must be positive.
    #[inline(always)]
    pub fn offer(&mut self, a: usize, b: usize, odd: bool, weight: f32) {
        let [there, back] = [(a, b), (b, a)].map(|(a, b)| 8 * self.width * a + self.state(b, odd));
        // Positive numbers sort as their bits do, whose minimum takes no branch.
        let weights: &mut [u32] = cast_slice_mut(&mut self.weights);
        let least = weights[there].min(weight.to_bits());
        (weights[there], weights[back]) = (least, least);
    }

    fn distance(&self, vertex: usize, odd: bool) -> f32 {
        cast_slice(&self.distance)[self.state(vertex, odd)]
    }

    fn step(&self, from: usize, to: usize, odd: bool) -> Step {
        Step { from, to, odd, weight: self.weight(from, to, odd) }
    }

    /// Dijkstra's algorithm from `start`. Returns the vertex at which two walks of opposite parity
    /// close the lightest odd walk under `below`. With `one_odd`, only the first tie may be odd.
    fn explore(&mut self, start: usize, below: f32, one_odd: bool) -> Option<usize> {
        let (infinity, width) = (f32x4::splat(f32::INFINITY), self.width);
        self.distance.fill(infinity);
        self.barrier.fill(f32x4::ZERO);
        self.settled.clear();
        cast_slice_mut(&mut self.distance)[start] = 0f32;
        let (mut vertex, mut odd, mut reached) = (start, false, 0.0);
        let lightest = loop {
            self.settled.push((vertex, odd));
            let state = self.state(vertex, odd);
            cast_slice_mut(&mut self.barrier)[state] = f32::INFINITY;
            let (even_ties, odd_ties) =
                self.weights[2 * width * vertex..][..2 * width].split_at(width);
            let crossing = if one_odd && reached > 0.0 { f32::INFINITY } else { reached };
            let ((to_even, a), (to_odd, b)) = match odd {
                false => ((even_ties, reached), (odd_ties, crossing)),
                true => ((odd_ties, crossing), (even_ties, reached)),
            };
            let (evens, odds) = self.distance.split_at_mut(width);
            let (even_barrier, odd_barrier) = self.barrier.split_at(width);
            let (mut nearest, mut closed) = (infinity, infinity);
            for at in 0..width {
                evens[at] = evens[at].fast_min(to_even[at] + a);
                odds[at] = odds[at].fast_min(to_odd[at] + b);
                nearest = nearest
                    .fast_min((evens[at] + even_barrier[at]).fast_min(odds[at] + odd_barrier[at]));
                closed = closed.fast_min(evens[at] + odds[at]);
            }
            reached = least_lane(nearest);
            // Every closed walk has a middle that both halves reach within half its weight.
            if 2.0 * reached >= least_lane(closed).min(below) || self.settled.len() == self.reach {
                break least_lane(closed);
            }
            let lanes = self
                .distance
                .iter()
                .zip(&self.barrier)
                .map(|(&distance, &barrier)| distance + barrier);
            let state = position(lanes, reached)?;
            (vertex, odd) = (state % (4 * width), state >= 4 * width);
        };
        let (evens, odds) = self.distance.split_at(width);
        position(evens.iter().zip(odds).map(|(&even, &odd)| even + odd), lightest)
            .filter(|_| lightest < below)
    }

    /// The states from this one back to where the exploration started.
    fn walk_back(&self, mut state: (usize, bool), one_odd: bool) -> Option<Vec<(usize, bool)>> {
        let (mut walk, mut earlier) = (vec![state], &self.settled[..]);
        while state != self.settled[0] {
            let leads_here = |&(vertex, odd): &(usize, bool)| {
                let allowed = !one_odd || odd == state.1 || (vertex, odd) == self.settled[0];
                allowed
                    && self.distance(vertex, odd) + self.weight(vertex, state.0, odd != state.1)
                        == self.distance(state.0, state.1)
            };
            let at = earlier.iter().position(leads_here)?;
            (state, earlier) = (earlier[at], &earlier[..at]);
            walk.push(state);
        }
        Some(walk)
    }

    /// An odd cycle that repeats no vertex, out of the closed walk through `meeting`.
    fn cycle_through(&self, meeting: usize, one_odd: bool) -> Option<Vec<Step>> {
        let (out, back) =
            (self.walk_back((meeting, false), one_odd)?, self.walk_back((meeting, true), one_odd)?);
        let moves = out
            .windows(2)
            .rev()
            .map(|pair| (pair[1], pair[0]))
            .chain(back.windows(2).map(|pair| (pair[0], pair[1])));
        let mut steps: Vec<Step> = Vec::new();
        for (from, to) in moves {
            steps.push(self.step(from.0, to.0, from.1 != to.1));
            if let Some(earlier) = steps.iter().position(|step| step.from == to.0) {
                let cycle = steps.split_off(earlier);
                if cycle.iter().filter(|step| step.odd).count() % 2 == 1 {
                    return Some(cycle);
                }
            }
        }
        None
    }

    /// For each vertex that is not yet on `enough` cycles, a lightest odd cycle near it, if one
    /// weighs less than `below`. With `one_odd`, only cycles with a single odd tie.
    pub fn odd_cycles(&mut self, below: f32, enough: usize, one_odd: bool) -> Vec<Vec<Step>> {
        let mut visits = vec![0; self.vertices];
        distinct((0..self.vertices).filter_map(|start| {
            let meeting =
                (visits[start] < enough).then(|| self.explore(start, below, one_odd))??;
            let cycle = self.cycle_through(meeting, one_odd)?;
            cycle.iter().for_each(|step| visits[step.from] += 1);
            Some(cycle)
        }))
    }

    /// For each vertex, the lightest triangle of odd ties, if one weighs less than `below`.
    pub fn odd_triangles(&self, below: f32) -> Vec<Vec<Step>> {
        distinct((0..self.vertices).filter_map(|a| {
            let near: Vec<usize> =
                (0..self.vertices).filter(|&other| self.weight(a, other, true) < below).collect();
            let pairs = near.iter().flat_map(|&b| near.iter().map(move |&c| (b, c)));
            let weighed = pairs.map(|(b, c)| {
                (self.weight(a, b, true) + self.weight(b, c, true) + self.weight(c, a, true), b, c)
            });
            let (_, b, c) =
                weighed.filter(|triangle| triangle.0 < below).min_by(|x, y| x.0.total_cmp(&y.0))?;
            Some([(a, b), (b, c), (c, a)].map(|(from, to)| self.step(from, to, true)).into())
        }))
    }
}

#[inline]
fn position(lanes: impl Iterator<Item = f32x4>, value: f32) -> Option<usize> {
    let matches = lanes.map(|lanes| lanes.cmp_eq(f32x4::splat(value)).move_mask());
    matches
        .enumerate()
        .find(|found| found.1 != 0)
        .map(|(at, mask)| 4 * at + mask.trailing_zeros() as usize)
}

fn distinct(cycles: impl Iterator<Item = Vec<Step>>) -> Vec<Vec<Step>> {
    let mut seen = BTreeSet::new();
    let is_new = |cycle: &Vec<Step>| {
        let mut key: Vec<_> = cycle.iter().map(Step::tie).collect();
        key.sort_unstable();
        seen.insert(key)
    };
    cycles.filter(is_new).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng};

    /// The lightest odd cycle through `path[0]`, by trying every simple path.
    fn lightest(
        graph: &ParityGraph,
        path: &[usize],
        odd_ties: u32,
        weight: f32,
        one_odd: bool,
    ) -> f32 {
        let ties = (0..graph.vertices).flat_map(|next| [(next, false), (next, true)]);
        let totals = ties.map(|(next, odd)| {
            let (odd_ties, weight) =
                (odd_ties + u32::from(odd), weight + graph.weight(path[path.len() - 1], next, odd));
            match next {
                _ if next == path[0] && odd_ties % 2 == 1 && (odd_ties == 1 || !one_odd) => weight,
                _ if weight.is_infinite() || path.contains(&next) => f32::INFINITY,
                _ => lightest(graph, &[path, &[next]].concat(), odd_ties, weight, one_odd),
            }
        });
        totals.fold(f32::INFINITY, f32::min)
    }

    #[test]
    fn the_lightest_odd_cycle_is_found_as_by_a_scalar_search() {
        for seed in 0..400 {
            let random = &mut rand_pcg::Pcg32::seed_from_u64(seed);
            let (mut graph, one_odd) = (ParityGraph::new(7), seed % 2 == 0);
            for _ in 0..12 {
                let a = random.random_range(0..7);
                graph.offer(
                    a,
                    (a + random.random_range(1..7)) % 7,
                    random.random(),
                    random.random_range(1..16) as f32 / 16.0,
                );
            }
            let expected =
                (0..7).map(|start| lightest(&graph, &[start], 0, 0.0, one_odd)).fold(1.5, f32::min);
            let weights = graph
                .odd_cycles(1.5, usize::MAX, one_odd)
                .into_iter()
                .map(|cycle| cycle.iter().map(|step| step.weight).sum());
            assert_eq!(weights.fold(1.5, f32::min), expected, "seed {seed}");
        }
    }
}

//! The paths of a node in flat arrays, ordered for the ascent: by arc and by cycle.

use super::incidence::{Incidence, Members};
use crate::solve::ascent::columns::{Columns, GroupTerm, WORD};
use crate::solve::ascent::dual::Dual;
use crate::solve::basics::{bits, lanes, least};
use crate::solve::cuts::Partition;
use crate::solve::problem::Problem;
use std::ops::Range;
use wide::f32x4;

/// The rows that are updated together: an arc's linking rows, or the terms of a batch of four
/// cycles, one cycle per lane. Each row belongs to one group, and padding fills the lanes.
#[derive(Clone, Default)]
pub struct Block {
    pub rows: Range<usize>,
}

#[derive(Default)]
pub struct Layout {
    /// Per group, its paths, four at a time.
    pub groups: Vec<Range<usize>>,
    /// Per path, its cost above the group's cheapest. Padding costs infinitely much.
    pub costs: Vec<f32x4>,
    /// The sum of those cheapest costs.
    pub base: f64,
    /// One block per arc, and then one per batch.
    pub blocks: Vec<Block>,
    /// The paths in the arcs' rows, which are short, and in the batches' rows.
    pub links: Incidence<2>,
    pub terms: Incidence<4>,
    /// Per row. Padding belongs to a group after the last.
    pub row_groups: Vec<u32>,
    /// Per row: the slot of a linking row, or the arc that starts a cycle's term.
    pub row_keys: Vec<u32>,
    /// The arcs that some path or partition here holds.
    pub arcs: Vec<usize>,
    pub partitions: Vec<Partition>,
    pub opening_costs: Vec<f32>,
    /// Per batch.
    pub right_sides: Vec<f32x4>,
    /// What each of the two is placed from.
    members: [Vec<Members>; 2],
}

impl Layout {
    /// `terms` holds each group's.
    pub fn load(&mut self, dual: &Dual, terms: &[Vec<GroupTerm>], problem: &Problem) {
        self.place_paths(dual);
        let arcs = problem.opening_costs.len();
        self.opening_costs.clear();
        self.opening_costs.extend(problem.opening_costs.iter().map(|&cost| cost as f32));
        self.right_sides.clear();
        self.right_sides.extend(
            dual.cycles
                .chunks(4)
                .map(|batch| lanes(|lane| batch.get(lane).map_or(0.0, |cut| cut.cycle.right_side))),
        );
        self.blocks.clear();
        self.blocks.resize(arcs + self.right_sides.len(), Block::default());
        self.place_rows(dual);
        self.fill_rows(dual, terms);
        let paths = 4 * self.costs.len() as u32;
        self.links.place(&self.members[0], arcs, paths);
        self.terms.place(&self.members[1], self.right_sides.len(), paths);
        self.partitions = dual.partitions.iter().map(|entry| entry.0.clone()).collect();
        let mut is_held: Vec<bool> =
            self.blocks[..arcs].iter().map(|it| !it.rows.is_empty()).collect();
        self.partitions
            .iter()
            .flat_map(|it| &it.arcs)
            .for_each(|(arc, _)| is_held[arc.index()] = true);
        self.arcs.clear();
        self.arcs.extend((0..arcs).filter(|&arc| is_held[arc]));
    }

    /// Each linking row, with its group and its slot there.
    pub fn linking_rows(&self) -> impl Iterator<Item = (usize, usize, usize)> {
        let rows = self.arcs.iter().flat_map(|&arc| self.blocks[arc].rows.clone());
        rows.map(|row| (row, self.row_groups[row] as usize, self.row_keys[row] as usize))
    }

    fn place_paths(&mut self, dual: &Dual) {
        self.groups.clear();
        self.costs.clear();
        self.base = 0.0;
        for group in &dual.pool.groups {
            let (start, cheapest) =
                (self.costs.len(), least(group.paths.iter().map(|path| path.cost)));
            self.costs.extend(group.paths.chunks(4).map(|four| {
                lanes(|lane| four.get(lane).map_or(f32::INFINITY, |it| (it.cost - cheapest) as f32))
            }));
            self.base += cheapest;
            self.groups.push(start..self.costs.len());
        }
    }

    /// Leaves each arc's range of rows empty, for `fill_rows` to fill.
    fn place_rows(&mut self, dual: &Dual) {
        let arcs = self.opening_costs.len();
        for group in &dual.pool.groups {
            bits(group.used)
                .for_each(|slot| self.blocks[group.slots[slot].arc.index()].rows.end += 1);
        }
        for (block, batch) in self.blocks[arcs..].iter_mut().zip(dual.cycles.chunks(4)) {
            block.rows.end = 4 * batch.iter().fold(0, |most, cut| most.max(cut.cycle.terms.len()));
        }
        let mut next = 0;
        for (at, block) in self.blocks.iter_mut().enumerate() {
            let count = block.rows.end;
            block.rows = next..next + if at < arcs { 0 } else { count };
            next += count.next_multiple_of(4);
        }
        self.row_groups.clear();
        self.row_groups.resize(next, self.groups.len() as u32);
        self.row_keys.clear();
        self.row_keys.resize(next, arcs as u32);
        for (at, cut) in dual.cycles.iter().enumerate() {
            let first = self.blocks[arcs + at / 4].rows.start + at % 4;
            for (place, term) in cut.cycle.terms.iter().enumerate() {
                self.row_keys[first + 4 * place] = term.arc.index() as u32;
            }
        }
    }

    /// Gives each row its group, and finds its paths.
    fn fill_rows(&mut self, dual: &Dual, terms: &[Vec<GroupTerm>]) {
        let (arcs, mut columns) = (self.opening_costs.len(), Columns::default());
        self.members.iter_mut().for_each(Vec::clear);
        for (at, group) in dual.pool.groups.iter().enumerate() {
            for slot in bits(group.used) {
                let rows = &mut self.blocks[group.slots[slot].arc.index()].rows;
                (self.row_groups[rows.end], self.row_keys[rows.end]) = (at as u32, slot as u32);
                rows.end += 1;
            }
            for (word, paths) in group.paths.chunks(WORD).enumerate() {
                columns.fill(paths, group.slots.len(), |_, _| ());
                let first = (4 * self.groups[at].start + WORD * word) as u32;
                self.members[0].extend(bits(group.used).map(|slot| {
                    let arc = group.slots[slot].arc.index();
                    let row = self.blocks[arc].rows.len() as u32 - 1;
                    Members { block: arc as u32, row, first, paths: columns.through(slot) }
                }));
                self.members[1].extend(terms[at].iter().map(|term| {
                    let (block, row) = (term.cycle / 4, 4 * term.place + term.cycle % 4);
                    self.row_groups[self.blocks[arcs + block as usize].rows.start + row as usize] =
                        at as u32;
                    Members { block, row, first, paths: columns.within(term) }
                }));
            }
        }
    }
}

impl Block {
    /// The rows, four at a time.
    pub fn lanes(&self) -> Range<usize> {
        self.rows.start / 4..self.rows.end.div_ceil(4)
    }
}

//! The promising paths of a node in flat arrays, ordered for the ascent: by arc and by cycle.

use super::columns::{Columns, WORD, ones};
use super::dual::Dual;
use super::lanes::lanes;
use super::prices::{Prices, least};
use crate::solve::presolve::{Group, Mask, bits};
use crate::solve::problem::Problem;
use std::ops::Range;
use wide::f32x4;

/// A path that is in a row.
#[derive(Clone, Copy)]
pub struct Entry {
    pub path: u32,
    /// The row's place within its block.
    pub row: u32,
}

/// The rows that are updated together: an arc's linking rows, or the terms of a batch of four
/// cycles, one cycle per lane. Each row belongs to one group, and padding fills the lanes.
#[derive(Clone, Default)]
pub struct Block {
    pub rows: Range<usize>,
    pub entries: Range<usize>,
}

/// Entries of one row that wait for their places: the paths are counted from `first`.
struct Pending {
    block: u32,
    row: u32,
    first: u32,
    paths: u64,
}

#[derive(Default)]
pub struct Layout {
    /// Per group, its paths.
    pub groups: Vec<Range<usize>>,
    /// Per path: its slots, and its cost above the group's cheapest.
    pub masks: Vec<Mask>,
    pub costs: Vec<f32>,
    /// The sum of those cheapest costs.
    pub base: f64,
    /// One block per arc, and then one per batch.
    pub blocks: Vec<Block>,
    /// Four at a time, and from different rows if possible, so that none waits for another's sum.
    /// Padding names a path after the last.
    pub entries: Vec<[Entry; 4]>,
    /// Per row. Padding belongs to a group after the last.
    pub row_groups: Vec<u32>,
    /// Per row: the slot of a linking row, or the arc that starts a cycle's term.
    pub row_keys: Vec<u32>,
    /// The arcs that some path here uses.
    pub arcs: Vec<usize>,
    pub opening_costs: Vec<f32>,
    /// Per batch.
    pub right_sides: Vec<f32x4>,
    /// Per group, the slots that some path here uses.
    used: Vec<Mask>,
    pending: Vec<Pending>,
    /// Per block, the next free entry and its place among the four.
    cursors: Vec<(usize, usize)>,
}

impl Layout {
    /// Takes the paths within `margin` of their group's least price.
    pub fn load(&mut self, dual: &Dual, prices: &Prices, margin: f64, problem: &Problem) {
        self.groups.clear();
        self.masks.clear();
        self.costs.clear();
        self.used.clear();
        self.base = 0.0;
        for (group, prices) in dual.pool.groups.iter().zip(&prices.paths) {
            self.select_paths(group, prices, margin);
        }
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
        self.fill_rows(dual, prices);
        self.place_entries();
        self.arcs.clear();
        self.arcs.extend((0..arcs).filter(|&arc| !self.blocks[arc].rows.is_empty()));
    }

    /// Each linking row, with its group and its slot there.
    pub fn linking_rows(&self) -> impl Iterator<Item = (usize, usize, usize)> {
        let rows = self.arcs.iter().flat_map(|&arc| self.blocks[arc].rows.clone());
        rows.map(|row| (row, self.row_groups[row] as usize, self.row_keys[row] as usize))
    }

    /// Shows `visit` the path and the row of each entry in the block.
    #[inline(always)]
    pub fn for_entries(&self, block: &Block, mut visit: impl FnMut(usize, usize)) {
        for four in &self.entries[block.entries.clone()] {
            four.iter().for_each(|entry| visit(entry.path as usize, entry.row as usize));
        }
    }

    fn select_paths(&mut self, group: &Group, prices: &[f64], margin: f64) {
        let most = least(prices.iter().copied()) + margin;
        let cheapest = least(group.paths.iter().map(|path| path.cost));
        let (start, mut used) = (self.masks.len(), 0);
        let mut take = |at: usize, used: &mut Mask| {
            self.masks.push(group.paths[at].arcs);
            self.costs.push((group.paths[at].cost - cheapest) as f32);
            *used |= group.paths[at].arcs;
        };
        (0..prices.len()).filter(|&at| prices[at] <= most).for_each(|at| take(at, &mut used));
        // Every arc brings its best path, so that its multiplier has something to hold back.
        while let Some(at) = (0..prices.len())
            .filter(|&at| group.paths[at].arcs & !used != 0)
            .min_by(|&a, &b| prices[a].total_cmp(&prices[b]))
        {
            take(at, &mut used);
        }
        self.base += cheapest;
        self.groups.push(start..self.masks.len());
        self.used.push(used);
    }

    /// Leaves each arc's range of rows empty, for `fill_rows` to fill.
    fn place_rows(&mut self, dual: &Dual) {
        let arcs = self.opening_costs.len();
        for (group, &used) in dual.pool.groups.iter().zip(&self.used) {
            bits(used).for_each(|slot| self.blocks[group.slots[slot].arc.index()].rows.end += 1);
        }
        for (block, batch) in self.blocks[arcs..].iter_mut().zip(dual.cycles.chunks(4)) {
            block.rows.end = 4 * batch.iter().fold(0, |most, cut| most.max(cut.cycle.links.len()));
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
            for (place, link) in cut.cycle.links.iter().enumerate() {
                self.row_keys[first + 4 * place] = link.arc.index() as u32;
            }
        }
    }

    /// Gives each row its group, and finds its paths.
    fn fill_rows(&mut self, dual: &Dual, prices: &Prices) {
        let (arcs, mut columns) = (self.opening_costs.len(), Columns::default());
        self.pending.clear();
        for (at, group) in dual.pool.groups.iter().enumerate() {
            for slot in bits(self.used[at]) {
                let rows = &mut self.blocks[group.slots[slot].arc.index()].rows;
                (self.row_groups[rows.end], self.row_keys[rows.end]) = (at as u32, slot as u32);
                rows.end += 1;
            }
            for first in self.groups[at].clone().step_by(WORD) {
                let masks = &self.masks[first..self.groups[at].end.min(first + WORD)];
                columns.fill(masks.iter().copied(), group.slots.len());
                let first = first as u32;
                self.pending.extend(bits(self.used[at]).map(|slot| {
                    let arc = group.slots[slot].arc.index();
                    let row = self.blocks[arc].rows.len() as u32 - 1;
                    Pending { block: arc as u32, row, first, paths: columns.through(slot) }
                }));
                self.pending.extend(prices.terms[at].iter().map(|term| {
                    let (block, row) =
                        (arcs as u32 + term.cycle / 4, 4 * term.link + term.cycle % 4);
                    self.row_groups[self.blocks[block as usize].rows.start + row as usize] =
                        at as u32;
                    Pending { block, row, first, paths: columns.within(term) }
                }));
            }
        }
    }

    fn place_entries(&mut self) {
        for pending in &self.pending {
            self.blocks[pending.block as usize].entries.end += pending.paths.count_ones() as usize;
        }
        let mut next = 0;
        for block in &mut self.blocks {
            block.entries = next..next + block.entries.end.div_ceil(4);
            next = block.entries.end;
        }
        self.entries.clear();
        self.entries.resize(next, [Entry { path: self.masks.len() as u32, row: 0 }; 4]);
        self.cursors.clear();
        self.cursors.extend(self.blocks.iter().map(|block| (block.entries.start, 0)));
        for &Pending { block, row, first, paths } in &self.pending {
            let (range, (mut at, mut place)) =
                (self.blocks[block as usize].entries.clone(), self.cursors[block as usize]);
            for path in ones(paths) {
                self.entries[at][place % 4] = Entry { path: first + path as u32, row };
                (at, place) =
                    if at + 1 == range.end { (range.start, place + 1) } else { (at + 1, place) };
            }
            self.cursors[block as usize] = (at, place);
        }
    }
}

impl Block {
    /// The rows, four at a time.
    pub fn lanes(&self) -> Range<usize> {
        self.rows.start / 4..self.rows.end.div_ceil(4)
    }
}

//! The promising paths of a node in flat arrays, ordered for the ascent: by arc and by cycle.

use super::dual::{Dual, Prices};
use crate::solve::presolve::{Mask, SLOTS, bits};
use crate::solve::problem::Problem;
use std::ops::Range;

/// A path that is in a row.
#[derive(Clone, Copy, Default)]
pub struct Entry {
    pub path: u32,
    /// The row's place within its block.
    pub row: u32,
}

/// The rows that are updated together: an arc's linking rows, or a cycle's terms. Each row
/// belongs to one group, and their number is padded to a multiple of four.
#[derive(Clone, Default)]
pub struct Block {
    pub rows: Range<usize>,
    pub entries: Range<usize>,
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
    /// One block per arc, and then one per cycle.
    pub blocks: Vec<Block>,
    pub entries: Vec<Entry>,
    /// Per row. Padding belongs to a group after the last.
    pub row_groups: Vec<u32>,
    /// Per row: the slot of a linking row, or the arc that starts a cycle's term.
    pub row_keys: Vec<u32>,
    /// The arcs that some path here uses.
    pub arcs: Vec<usize>,
    pub opening_costs: Vec<f32>,
    pub right_sides: Vec<f32>,
    /// Per group, the slots that some path here uses.
    used: Vec<Mask>,
    unsorted: Vec<(u32, Entry)>,
}

impl Layout {
    /// Takes all of a sample, and of a complete group the paths within `margin` of its least price.
    pub fn load(&mut self, dual: &Dual, prices: &Prices, margin: f64, problem: &Problem) {
        self.select_paths(dual, prices, margin);
        let arcs = problem.opening_costs.len();
        self.opening_costs.clear();
        self.opening_costs.extend(problem.opening_costs.iter().map(|&cost| cost as f32));
        self.right_sides.clear();
        self.right_sides.extend(dual.cycles.iter().map(|cycle| cycle.0.right_side));
        self.blocks.clear();
        self.blocks.resize(arcs + dual.cycles.len(), Block::default());
        self.place_rows(dual);
        self.place_entries(dual, prices);
        self.arcs.clear();
        self.arcs.extend((0..arcs).filter(|&arc| !self.blocks[arc].rows.is_empty()));
    }

    /// Each linking row, with its group and its slot there.
    pub fn linking_rows(&self) -> impl Iterator<Item = (usize, usize, usize)> {
        let rows = self.arcs.iter().flat_map(|&arc| self.blocks[arc].rows.clone());
        rows.map(|row| (row, self.row_groups[row] as usize, self.row_keys[row] as usize))
    }

    fn select_paths(&mut self, dual: &Dual, prices: &Prices, margin: f64) {
        self.groups.clear();
        self.masks.clear();
        self.costs.clear();
        self.used.clear();
        self.base = 0.0;
        for (group, prices) in dual.pool.groups.iter().zip(&prices.paths) {
            let margin = if group.complete { margin } else { f64::INFINITY };
            let most = prices.iter().fold(f64::INFINITY, |least, &price| least.min(price)) + margin;
            let cheapest =
                group.paths.iter().fold(f64::INFINITY, |least, path| least.min(path.cost));
            let (start, mut used) = (self.masks.len(), 0);
            let mut take = |at: usize, used: &mut Mask| {
                self.masks.push(group.paths[at].arcs);
                self.costs.push((group.paths[at].cost - cheapest) as f32);
                *used |= group.paths[at].arcs;
            };
            (0..prices.len()).filter(|&at| prices[at] <= most).for_each(|at| take(at, &mut used));
            // Every arc brings its best path, so that its multiplier has something to hold back.
            for slot in bits(group.used & !used) {
                if used >> slot & 1 == 0 {
                    let through =
                        (0..prices.len()).filter(|&at| group.paths[at].arcs >> slot & 1 == 1);
                    through
                        .min_by(|&a, &b| prices[a].total_cmp(&prices[b]))
                        .into_iter()
                        .for_each(|at| take(at, &mut used));
                }
            }
            self.base += cheapest;
            self.groups.push(start..self.masks.len());
            self.used.push(used);
        }
    }

    /// Leaves each arc's range of rows empty, for `place_entries` to fill.
    fn place_rows(&mut self, dual: &Dual) {
        let arcs = self.opening_costs.len();
        for (group, &used) in dual.pool.groups.iter().zip(&self.used) {
            bits(used).for_each(|slot| self.blocks[group.slots[slot].arc.index()].rows.end += 1);
        }
        dual.cycles
            .iter()
            .enumerate()
            .for_each(|(at, cycle)| self.blocks[arcs + at].rows.end = cycle.0.links.len());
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
        for (block, cycle) in self.blocks[arcs..].iter().zip(&dual.cycles) {
            block
                .rows
                .clone()
                .zip(&cycle.0.links)
                .for_each(|(row, link)| self.row_keys[row] = link.arc.index() as u32);
        }
    }

    fn place_entries(&mut self, dual: &Dual, prices: &Prices) {
        let arcs = self.opening_costs.len();
        self.unsorted.clear();
        let mut places = [(0, 0); SLOTS];
        for (at, group) in dual.pool.groups.iter().enumerate() {
            for slot in bits(self.used[at]) {
                let arc = group.slots[slot].arc.index();
                let rows = &mut self.blocks[arc].rows;
                places[slot] = (arc as u32, rows.len() as u32);
                (self.row_groups[rows.end], self.row_keys[rows.end]) = (at as u32, slot as u32);
                rows.end += 1;
            }
            for path in self.groups[at].clone() {
                let entry = |slot: usize| {
                    (places[slot].0, Entry { path: path as u32, row: places[slot].1 })
                };
                bits(self.masks[path]).for_each(|slot| self.unsorted.push(entry(slot)));
            }
            for term in &prices.terms[at] {
                let block = arcs + term.cycle as usize;
                self.row_groups[self.blocks[block].rows.start + term.link as usize] = at as u32;
                for path in self.groups[at].clone().filter(|&path| term.applies(self.masks[path])) {
                    self.unsorted.push((block as u32, Entry { path: path as u32, row: term.link }));
                }
            }
        }
        self.unsorted.iter().for_each(|&(block, _)| self.blocks[block as usize].entries.end += 1);
        let mut next = 0;
        for block in &mut self.blocks {
            let count = block.entries.end;
            block.entries = next..next;
            next += count;
        }
        self.entries.resize(next, Entry::default());
        for &(block, entry) in &self.unsorted {
            let entries = &mut self.blocks[block as usize].entries;
            self.entries[entries.end] = entry;
            entries.end += 1;
        }
    }
}

impl Block {
    /// The rows, four at a time.
    pub fn lanes(&self) -> Range<usize> {
        self.rows.start / 4..self.rows.end.div_ceil(4)
    }
}

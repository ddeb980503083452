//! Which paths are in which rows, block by block.
//!
//! The sweeps spend most of their time here, and in WASM a quarter of that would go to checking
//! indices. So each is checked once, when it is placed. This is the crate's only unsafe code.

use super::columns::ones;
use std::ops::Range;

/// Some paths of one row, as a set that is counted from `first`.
pub struct Members {
    pub block: u32,
    /// The row's place within its block.
    pub row: u32,
    pub first: u32,
    pub paths: u64,
}

#[derive(Clone, Copy)]
struct Entry {
    path: u32,
    row: u32,
}

#[derive(Clone, Default)]
struct Span {
    entries: Range<usize>,
    /// No entry here names a later row.
    last_row: usize,
    /// While placing, the next free entry and its place among the four.
    cursor: (usize, usize),
}

#[derive(Default)]
pub struct Incidence {
    /// Four at a time, and from different rows if possible, so that none waits for another's sum.
    entries: Vec<[Entry; 4]>,
    /// Per block.
    spans: Vec<Span>,
    /// The path after the last, which pads the entries. No entry names a later one.
    padding: usize,
}

impl Incidence {
    pub fn place(&mut self, members: &[Members], blocks: usize, paths: u32) {
        self.padding = paths as usize;
        self.spans.clear();
        self.spans.resize(blocks, Span::default());
        for members in members {
            let span = &mut self.spans[members.block as usize];
            span.entries.end += members.paths.count_ones() as usize;
            span.last_row = span.last_row.max(members.row as usize);
        }
        let mut next = 0;
        for span in &mut self.spans {
            (span.entries, span.cursor) = (next..next + span.entries.end.div_ceil(4), (next, 0));
            next = span.entries.end;
        }
        self.entries.clear();
        self.entries.resize(next, [Entry { path: paths, row: 0 }; 4]);
        for &Members { block, row, first, paths: set } in members {
            let span = &mut self.spans[block as usize];
            let (Range { start, end }, (mut at, mut place)) = (span.entries.clone(), span.cursor);
            for path in ones(set) {
                self.entries[at][place % 4] = Entry { path: paths.min(first + path as u32), row };
                (at, place) = if at + 1 == end { (start, place + 1) } else { (at + 1, place) };
            }
            span.cursor = (at, place);
        }
    }

    /// The path and the row of each entry in a block.
    pub fn entries(&self, block: usize) -> impl Iterator<Item = (usize, usize)> {
        let entries = self.entries[self.spans[block].entries.clone()].as_flattened();
        entries.iter().map(|entry| (entry.path as usize, entry.row as usize))
    }

    /// For each entry in a block, shows `visit` its path's value, its row's value and its row.
    #[inline(always)]
    pub fn visit(
        &self,
        block: usize,
        paths: &mut [f32],
        rows: &mut [f32],
        mut visit: impl FnMut(&mut f32, &mut f32, usize),
    ) {
        let span = &self.spans[block];
        let (paths, rows) = (&mut paths[..=self.padding], &mut rows[..=span.last_row]);
        for four in &self.entries[span.entries.clone()] {
            for &Entry { path, row } in four {
                let (path, row) = (path as usize, row as usize);
                // SAFETY: `place` keeps a span's entries within `padding` and its `last_row`, and
                // both slices were just cut to include those.
                let (of_path, of_row) =
                    unsafe { (paths.get_unchecked_mut(path), rows.get_unchecked_mut(row)) };
                visit(of_path, of_row, row);
            }
        }
    }
}

#[test]
fn each_block_visits_exactly_its_members_and_padding() {
    use rand::{Rng, SeedableRng};
    let (random, mut incidence) = (&mut rand_pcg::Pcg32::seed_from_u64(0), Incidence::default());
    for count in 0..50 {
        let members = (0..count).map(|_| Members {
            block: random.random_range(0..5),
            row: random.random_range(0..9),
            first: random.random_range(0..=36),
            paths: random.random::<u64>() & random.random::<u64>(),
        });
        let members: Vec<_> = members.collect();
        incidence.place(&members, 5, 100);
        for block in 0..5 {
            let mut paths: Vec<f32> = (0..=100u8).map(f32::from).collect();
            let (mut seen, mut expected) = (Vec::new(), Vec::new());
            incidence.visit(block, &mut paths, &mut [0.0; 9], |path, _, row| {
                seen.push((*path as usize, row));
            });
            assert!(incidence.entries(block).eq(seen.iter().copied()));
            for it in members.iter().filter(|it| it.block as usize == block) {
                let set = (0..64).filter(|bit| it.paths >> bit & 1 == 1);
                expected.extend(set.map(|bit| (it.first as usize + bit, it.row as usize)));
            }
            seen.retain(|entry| entry.0 < 100);
            [&mut seen, &mut expected].into_iter().for_each(|list| list.sort_unstable());
            assert_eq!(seen, expected);
        }
    }
}

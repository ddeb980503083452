//! Which paths are in which rows, block by block.
//!
//! The sweeps spend most of their time here, and in WASM a quarter of that would go to checking
//! indices. So each is checked once, when it is placed. This is the crate's only unsafe code.

use std::{hint::select_unpredictable, ops::Range};

/// Some paths of one row, as a set that is counted from `first`.
pub struct Members {
    pub block: u32,
    /// The row's place within its block.
    pub row: u32,
    pub first: u32,
    pub paths: u64,
}

/// The paths after the last, which fill up short runs and must weigh nothing. They take turns, so
/// that no update of one waits for the update before.
pub const SPARE_PATHS: usize = 128;

/// The runs of a row lie so far apart, so that none waits for the sum of the one before.
const APART: usize = 4;

/// `N` paths of one row, which is read and written once for them all.
#[derive(Clone, Copy)]
struct Run<const N: usize> {
    row: u32,
    paths: [u32; N],
}

#[derive(Clone, Default)]
struct Span {
    runs: Range<usize>,
    /// No run here names a later row.
    last_row: usize,
    /// While placing, the next free run, and how often the span has been passed through.
    cursor: (usize, usize),
}

#[derive(Default)]
pub struct Incidence<const N: usize> {
    runs: Vec<Run<N>>,
    /// Per block.
    spans: Vec<Span>,
    /// No run names a later path.
    last_path: usize,
}

impl<const N: usize> Incidence<N> {
    pub fn place(&mut self, members: &[Members], blocks: usize, paths: u32) {
        let last_path = paths + SPARE_PATHS as u32 - 1;
        self.last_path = last_path as usize;
        self.spans.clear();
        self.spans.resize(blocks, Span::default());
        for members in members {
            let span = &mut self.spans[members.block as usize];
            span.runs.end += (members.paths.count_ones() as usize).div_ceil(N);
            span.last_row = span.last_row.max(members.row as usize);
        }
        let mut next = 0;
        for span in &mut self.spans {
            (span.runs, span.cursor) = (next..next + span.runs.end, (next, 0));
            next = span.runs.end;
        }
        self.runs.clear();
        self.runs.resize(next, Run { row: 0, paths: [0; N] });
        for &Members { block, row, first, paths: mut set } in members {
            let Span { runs, cursor: (at, passes), .. } = &mut self.spans[block as usize];
            while set != 0 {
                let run = &mut self.runs[*at];
                run.row = row;
                for (place, path) in run.paths.iter_mut().enumerate() {
                    let spare = paths + ((N * *at + place) % SPARE_PATHS) as u32;
                    let member = last_path.min(first + set.trailing_zeros());
                    *path = select_unpredictable(set == 0, spare, member);
                    set &= set.wrapping_sub(1);
                }
                let wraps = *at + APART >= runs.end;
                *passes += usize::from(wraps);
                *at = select_unpredictable(wraps, runs.start + *passes, *at + APART);
            }
        }
    }

    /// The path and the row of each entry in a block, spare paths included.
    pub fn entries(&self, block: usize) -> impl Iterator<Item = (usize, usize)> {
        let runs = self.runs[self.spans[block].runs.clone()].iter();
        runs.flat_map(|run| run.paths.map(|path| (path as usize, run.row as usize)))
    }

    /// Shows `visit` the value of each path in a block, with its row's value and its row.
    #[inline(always)]
    pub fn spread(
        &self,
        block: usize,
        paths: &mut [f32],
        rows: &mut [f32],
        visit: impl Fn(&mut f32, f32, usize),
    ) {
        let each = |path: &mut f32, of_row: f32, row: usize| {
            visit(path, of_row, row);
            0.0
        };
        self.visit(block, paths, rows, each, |_, _| ());
    }

    /// Adds to each row's sum what `term` makes of each of its paths' values and of the row.
    #[inline(always)]
    pub fn collect(
        &self,
        block: usize,
        paths: &mut [f32],
        sums: &mut [f32],
        term: impl Fn(&mut f32, usize) -> f32,
    ) {
        self.visit(block, paths, sums, |path, _, row| term(path, row), |sum, terms| *sum += terms);
    }

    #[inline(always)]
    fn visit(
        &self,
        block: usize,
        paths: &mut [f32],
        rows: &mut [f32],
        each: impl Fn(&mut f32, f32, usize) -> f32,
        finish: impl Fn(&mut f32, f32),
    ) {
        let span = &self.spans[block];
        if span.runs.is_empty() {
            return;
        }
        let (paths, rows) = (&mut paths[..=self.last_path], &mut rows[..=span.last_row]);
        for run in &self.runs[span.runs.clone()] {
            let row = run.row as usize;
            // SAFETY: `place` keeps a span's runs within its `last_row`, and within `last_path`.
            // Both slices were just cut to include those.
            let (of_row, mut sum) = (unsafe { rows.get_unchecked_mut(row) }, -0.0);
            let value = *of_row;
            for path in run.paths {
                // SAFETY: As above.
                sum += each(unsafe { paths.get_unchecked_mut(path as usize) }, value, row);
            }
            finish(of_row, sum);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng};

    fn rows_sum_and_reach_exactly_their_members<const N: usize>() {
        let random = &mut rand_pcg::Pcg32::seed_from_u64(0);
        let mut incidence = Incidence::<N>::default();
        for count in (0..50).rev() {
            let members = (0..count).map(|_| Members {
                block: random.random_range(0..5),
                row: random.random_range(0..9),
                first: random.random_range(0..=36),
                paths: (0..count % 6).fold(u64::MAX, |set, _| set & random.random::<u64>()),
            });
            let members: Vec<_> = members.collect();
            incidence.place(&members, 5, 100);
            for block in 0..5 {
                let mut expected = Vec::new();
                for it in members.iter().filter(|it| it.block as usize == block) {
                    let set = (0..64).filter(|bit| it.paths >> bit & 1 == 1);
                    expected.extend(set.map(|bit| (it.first as usize + bit, it.row as usize)));
                }
                let mut seen: Vec<_> = incidence.entries(block).filter(|it| it.0 < 100).collect();
                [&mut seen, &mut expected].into_iter().for_each(|list| list.sort_unstable());
                assert_eq!(seen, expected);

                let mut paths: Vec<_> =
                    (1..=100u8).map(f32::from).chain([0.0; SPARE_PATHS]).collect();
                let (mut sums, mut plain_sums, mut plain_paths) =
                    ([0.0; 9], [0.0; 9], paths.clone());
                expected.iter().for_each(|&(path, row)| plain_sums[row] += paths[path]);
                expected.iter().for_each(|&(path, row)| plain_paths[path] += plain_sums[row]);
                incidence.collect(block, &mut paths, &mut sums, |path, _| *path);
                incidence.spread(block, &mut paths, &mut sums, |path, sum, _| *path += sum);
                assert_eq!((sums, &paths[..100]), (plain_sums, &plain_paths[..100]));
            }
        }
    }

    #[test]
    fn runs_of_either_length_agree_with_a_plain_count() {
        rows_sum_and_reach_exactly_their_members::<2>();
        rows_sum_and_reach_exactly_their_members::<4>();
    }
}

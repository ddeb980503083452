//! Sparse Gaussian elimination with Markowitz's pivot rule.

use super::sparse::{Sparse, take_entry};
use super::{lu::Lu, tolerance};

/// A pivot is at least this share of its column's largest entry: stability against fill-in.
const THRESHOLD: f64 = 0.1;
/// Columns examined for each pivot: search time against fill-in.
const CANDIDATES: usize = 3;

/// The part of the matrix that is not yet eliminated. Its buffers are reused.
#[derive(Default)]
pub(super) struct Elimination {
    columns: Vec<Sparse>,
    /// The entries of each column in rows that were pivoted on: its column of U.
    finished: Vec<Sparse>,
    /// The columns with an entry in each row.
    rows: Vec<Vec<u32>>,
    /// Columns by their length. Entries that are out of date are skipped when met.
    by_length: Vec<Vec<u32>>,
    single_rows: Vec<u32>,
    multipliers: Vec<f64>,
    marks: Vec<usize>,
    /// The row that each column was pivoted in, or `None` for a dependent column.
    pub pivot_rows: Vec<Option<u32>>,
}

impl Elimination {
    /// Factorises the matrix that has `columns`, and a unit column for each of `unit_rows`.
    /// A row that gets no pivot is given a unit column too.
    pub fn factorise<'a>(
        &mut self,
        lu: &mut Lu,
        unit_rows: &[bool],
        columns: impl ExactSizeIterator<Item = &'a Sparse>,
    ) {
        lu.reset(unit_rows.len());
        self.load(unit_rows, columns);
        while let Some((row, column)) = self.row_singleton().or_else(|| self.markowitz()) {
            self.pivot(lu, row, column);
        }
        lu.finish();
    }

    fn load<'a>(&mut self, unit_rows: &[bool], columns: impl ExactSizeIterator<Item = &'a Sparse>) {
        fn clear<T>(lists: &mut Vec<Vec<T>>, count: usize) {
            lists.resize_with(count.max(lists.len()), Vec::new);
            lists.iter_mut().for_each(Vec::clear);
        }
        let (size, count) = (unit_rows.len(), columns.len());
        clear(&mut self.columns, count);
        clear(&mut self.finished, count);
        clear(&mut self.rows, size);
        clear(&mut self.by_length, size + 1);
        self.by_length.truncate(size + 1);
        self.pivot_rows.clear();
        self.pivot_rows.resize(count, None);
        self.multipliers.resize(size, 0.0);
        self.marks.resize(size, 0);
        for (at, column) in columns.enumerate() {
            for &(row, value) in column {
                if unit_rows[row as usize] {
                    self.finished[at].push((row, value));
                } else {
                    self.columns[at].push((row, value));
                    self.rows[row as usize].push(at as u32);
                }
            }
            self.by_length[self.columns[at].len()].push(at as u32);
        }
        self.single_rows.clear();
        self.single_rows.extend((0..size as u32).filter(|&row| self.rows[row as usize].len() == 1));
    }

    /// A row with one entry eliminates with no fill-in.
    fn row_singleton(&mut self) -> Option<(usize, usize)> {
        if self.by_length.get(1).is_some_and(|columns| !columns.is_empty()) {
            return None;
        }
        while let Some(row) = self.single_rows.pop() {
            let [column] = self.rows[row as usize][..] else { continue };
            let entries = &self.columns[column as usize];
            let least = smallest_pivot(entries);
            if entries.iter().any(|&(at, value)| at == row && value.abs() >= least) {
                return Some((row as usize, column as usize));
            }
        }
        None
    }

    fn markowitz(&mut self) -> Option<(usize, usize)> {
        let (mut best, mut best_fill, mut seen) = (None, usize::MAX, 0);
        for length in 1..self.by_length.len() {
            for at in (0..self.by_length[length].len()).rev() {
                let column = self.by_length[length][at] as usize;
                let entries = &self.columns[column];
                let least = smallest_pivot(entries);
                if entries.len() != length || entries.iter().all(|entry| entry.1.abs() < least) {
                    self.by_length[length].swap_remove(at);
                    continue;
                }
                for &(row, _) in entries.iter().filter(|entry| entry.1.abs() >= least) {
                    let fill = (length - 1) * (self.rows[row as usize].len() - 1);
                    if fill < best_fill {
                        (best, best_fill) = (Some((row as usize, column)), fill);
                    }
                }
                seen += 1;
                if best_fill == 0 || seen == CANDIDATES {
                    if length == 1 {
                        self.by_length[1].swap_remove(at);
                    }
                    return best;
                }
            }
        }
        best
    }

    fn pivot(&mut self, lu: &mut Lu, row: usize, column: usize) {
        let mut below = std::mem::take(&mut self.columns[column]);
        for &(other, _) in &below {
            let list = &mut self.rows[other as usize];
            list.retain(|&at| at as usize != column);
            if list.len() == 1 {
                self.single_rows.push(other);
            }
        }
        let pivot = take_entry(&mut below, row);
        below.iter_mut().for_each(|entry| entry.1 /= pivot);
        below.iter().for_each(|&(at, value)| self.multipliers[at as usize] = value);
        let mut beside = std::mem::take(&mut self.rows[row]);
        for other in beside.drain(..) {
            self.eliminate(other as usize, row, &below);
        }
        below.iter().for_each(|&(at, _)| self.multipliers[at as usize] = 0.0);
        lu.push_pivot(row, pivot, &self.finished[column], &below);
        self.pivot_rows[column] = Some(row as u32);
        below.clear();
        (self.columns[column], self.rows[row]) = (below, beside);
    }

    /// Subtracts the pivot column's multiple from `column`.
    fn eliminate(&mut self, column: usize, pivot_row: usize, below: &Sparse) {
        let entries = &mut self.columns[column];
        let factor = take_entry(entries, pivot_row);
        if factor.abs() > tolerance::ZERO {
            self.finished[column].push((pivot_row as u32, factor));
            if !below.is_empty() {
                below.iter().for_each(|&(row, _)| self.marks[row as usize] = 0);
                for (row, value) in entries.iter_mut() {
                    *value -= factor * self.multipliers[*row as usize];
                    self.marks[*row as usize] = 1;
                }
                for &(row, multiplier) in
                    below.iter().filter(|entry| self.marks[entry.0 as usize] == 0)
                {
                    entries.push((row, -factor * multiplier));
                    self.rows[row as usize].push(column as u32);
                }
            }
        }
        self.by_length[entries.len()].push(column as u32);
    }
}

fn smallest_pivot(column: &Sparse) -> f64 {
    let largest = column.iter().fold(0.0, |largest: f64, entry| largest.max(entry.1.abs()));
    (THRESHOLD * largest).max(tolerance::SINGULAR)
}

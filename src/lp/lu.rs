//! The LU factors of the basis, with Forrest and Tomlin's update.
//!
//! Each basis column takes the position of the row that it was pivoted in, so one index serves
//! for rows and columns and all solves work in place.

use super::sparse::{Sparse, nonzeros, take_entry};
use super::tolerance::ZERO;

/// A sequence of elementary row operations.
#[derive(Default)]
struct Etas {
    /// The pivot of each, and where its entries end.
    heads: Vec<(u32, u32)>,
    entries: Sparse,
}

impl Etas {
    fn clear(&mut self) {
        self.heads.clear();
        self.entries.clear();
    }

    fn push(&mut self, pivot: usize, entries: impl Iterator<Item = (u32, f64)>) {
        let start = self.entries.len();
        self.entries.extend(entries);
        if self.entries.len() > start {
            self.heads.push((pivot as u32, self.entries.len() as u32));
        }
    }

    fn iter(&self) -> impl DoubleEndedIterator<Item = (usize, &[(u32, f64)])> {
        self.heads.iter().enumerate().map(|(at, &(pivot, end))| {
            let start = if at == 0 { 0 } else { self.heads[at - 1].1 };
            (pivot as usize, &self.entries[start as usize..end as usize])
        })
    }
}

#[inline]
fn scatter(x: &mut [f64], factor: f64, entries: &[(u32, f64)]) {
    if factor.abs() > ZERO {
        entries.iter().for_each(|&(at, value)| x[at as usize] -= factor * value);
    }
}

#[inline]
fn gather(x: &[f64], entries: &[(u32, f64)]) -> f64 {
    entries.iter().fold(0.0, |sum, &(at, value)| sum + value * x[at as usize])
}

#[derive(Default)]
pub(super) struct Lu {
    lower: Etas,
    updates: Etas,
    /// The positions in pivot order. Unit columns come first and are listed apart.
    units: Vec<u32>,
    order: Vec<u32>,
    diagonal: Vec<f64>,
    upper_columns: Vec<Sparse>,
    upper_rows: Vec<Sparse>,
    /// What the update needs from the last entering column and the last leaving row.
    spike: Sparse,
    leaving_row: Sparse,
    pub update_count: usize,
}

impl Lu {
    pub fn reset(&mut self, size: usize) {
        self.lower.clear();
        self.updates.clear();
        self.order.clear();
        self.update_count = 0;
        self.diagonal.clear();
        self.diagonal.resize(size, 0.0);
        for lists in [&mut self.upper_columns, &mut self.upper_rows] {
            lists.resize_with(size, Vec::new);
            lists.iter_mut().for_each(Vec::clear);
        }
    }

    pub fn push_pivot(&mut self, at: usize, pivot: f64, above: &Sparse, multipliers: &Sparse) {
        self.lower.push(at, multipliers.iter().copied().filter(|entry| entry.1.abs() > ZERO));
        self.push_column(at, pivot, above);
    }

    /// Gives every row without a pivot a unit column.
    pub fn finish(&mut self) {
        self.units.clear();
        for (at, pivot) in self.diagonal.iter_mut().enumerate().filter(|entry| *entry.1 == 0.0) {
            *pivot = 1.0;
            self.units.push(at as u32);
        }
    }

    fn push_column(&mut self, at: usize, pivot: f64, above: &Sparse) {
        self.order.push(at as u32);
        self.diagonal[at] = pivot;
        self.upper_columns[at].extend_from_slice(above);
        above
            .iter()
            .for_each(|&(row, value)| self.upper_rows[row as usize].push((at as u32, value)));
    }

    /// x := B⁻¹ x. `entering` marks the column that the next update brings in.
    pub fn solve(&mut self, x: &mut [f64], entering: bool) {
        for (pivot, entries) in self.lower.iter() {
            scatter(x, x[pivot], entries);
        }
        for (pivot, entries) in self.updates.iter() {
            x[pivot] -= gather(x, entries);
        }
        if entering {
            self.spike.clear();
            self.spike.extend(nonzeros(x));
        }
        for &at in self.order.iter().rev() {
            substitute(x, at as usize, &self.diagonal, &self.upper_columns);
        }
    }

    /// x := B⁻ᵀ x. `leaving` marks the unit vector of the position that the next update replaces.
    pub fn solve_transposed(&mut self, x: &mut [f64], leaving: bool) {
        for &at in self.units.iter().chain(&self.order) {
            substitute(x, at as usize, &self.diagonal, &self.upper_rows);
        }
        if leaving {
            self.leaving_row.clear();
            self.leaving_row.extend(nonzeros(x));
        }
        for (pivot, entries) in self.updates.iter().rev() {
            scatter(x, x[pivot], entries);
        }
        for (pivot, entries) in self.lower.iter().rev() {
            x[pivot] -= gather(x, entries);
        }
    }

    /// Replaces the column at a position, given the simplex step's pivot.
    pub fn update(&mut self, at: usize, pivot: f64) {
        let old = self.diagonal[at];
        let others = self.leaving_row.iter().filter(|entry| entry.0 as usize != at);
        self.updates.push(at, others.map(|&(row, value)| (row, -old * value)));
        for (row, _) in self.upper_columns[at].drain(..) {
            take_entry(&mut self.upper_rows[row as usize], at);
        }
        for (column, _) in self.upper_rows[at].drain(..) {
            take_entry(&mut self.upper_columns[column as usize], at);
        }
        if let Ok(found) = self.units.binary_search(&(at as u32)) {
            self.units.remove(found);
        } else {
            self.order.retain(|&other| other as usize != at);
        }
        let mut spike = std::mem::take(&mut self.spike);
        take_entry(&mut spike, at);
        self.push_column(at, old * pivot, &spike);
        self.spike = spike;
        self.update_count += 1;
    }
}

#[inline]
fn substitute(x: &mut [f64], at: usize, diagonal: &[f64], entries: &[Sparse]) {
    if x[at].abs() > ZERO {
        x[at] /= diagonal[at];
        scatter(x, x[at], &entries[at]);
    } else {
        x[at] = 0.0;
    }
}

//! Sparse vectors.

use super::tolerance::ZERO;

/// A sparse vector, as (index, value) pairs.
pub(super) type Sparse = Vec<(u32, f64)>;

/// Removes the entry at `index` and returns its value.
pub(super) fn take_entry(entries: &mut Sparse, index: usize) -> f64 {
    let at = entries.iter().position(|entry| entry.0 as usize == index);
    at.map_or(0.0, |at| entries.swap_remove(at).1)
}

pub(super) fn nonzeros(x: &[f64]) -> impl Iterator<Item = (u32, f64)> {
    let entries = x.iter().enumerate().filter(|entry| entry.1.abs() > ZERO);
    entries.map(|(at, &value)| (at as u32, value))
}

//! The two sorts that the page shares, and the median.

use std::cmp::Ordering;

/// Sorts places in a list, ties in their own order. Every sort with a closure of its own would
/// add kilobytes to the page, so all share this one.
pub fn order_by(mut places: Vec<usize>, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    places.sort_unstable_by(|&a, &b| compare(a, b).then(a.cmp(&b)));
    places
}

pub(super) fn sorted(mut values: Vec<f64>) -> Vec<f64> {
    values.sort_unstable_by(f64::total_cmp);
    values
}

pub(super) fn median(values: Vec<f64>) -> Option<f64> {
    let middle = values.len() / 2;
    sorted(values).get(middle).copied()
}

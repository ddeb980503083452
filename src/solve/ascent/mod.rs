//! The path ascent: a Lagrangian bound from smoothed dual ascent, with odd cycles at every node.
//!
//! The smoother only proposes multipliers. Whatever they are, `bound` turns them into a valid bound.

mod bound;
mod branch;
mod charges;
mod columns;
mod dual;
mod engine;
mod fixing;
mod pricing;
mod probing;
mod schedule;
mod smoothing;
#[cfg(test)]
mod tests;

pub use dual::Dual;
pub use engine::PathAscent;

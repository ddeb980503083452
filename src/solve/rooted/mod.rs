//! The rooted engine: a bound from the shortest-path trees that every design holds.
//!
//! Each root's tree uses an arc in at most one state, so Σ w ≤ z over the arc's states. It enters
//! each node at most once, and meets every cut between the root and a terminal. Dual ascent and
//! scaling propose multipliers for those rows. Whatever they are, `bound` makes a valid bound of them.

mod bound;
mod budgets;
mod dual;
mod engine;
mod fixing;
mod graph;
mod layers;
mod scaling;
mod separation;
mod wong;

pub use dual::TreeDual;
pub use engine::Rooted;

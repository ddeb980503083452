//! Giving each table its kind and each column its role, and saying where that is unsure.
//!
//! A column gets a role with no question only if its heading, its unit and its values agree on it.

mod arcs;
mod assign;
mod kinds;
mod limits;
mod nodes;

pub use assign::assign;

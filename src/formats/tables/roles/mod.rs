//! Giving each table its kind and each column its role, and saying where that is unsure.
//!
//! A column gets a role with no question only if its heading, its unit and its values agree on it.

mod arcs;
mod assign;
mod backups;
mod capacity;
mod kinds;
mod limits;
mod nodes;

pub use assign::assign;
pub use backups::{is_about_backups, lists_risks};
pub use capacity::{capacity_column, has_capacity_column};

//! Edits that change many items at once.

pub mod common;
pub mod protection;

pub use protection::protect;

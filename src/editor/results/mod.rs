//! What a design costs and carries, and what a failure does to it.

mod assumptions;
pub mod cells;
pub mod obstacles;
mod outage;
#[cfg(test)]
mod outage_tests;
pub mod protection;
pub mod report;
mod study;
mod weak_points;
pub mod wording;

pub use outage::Fate;
pub use study::Study;

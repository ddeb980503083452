//! The map under a network whose sites have longitudes and latitudes.

mod frame;
mod lengths;
pub mod mercator;

pub use frame::Frame;
pub use lengths::{Column, follow, km};

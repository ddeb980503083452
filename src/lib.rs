//! An exact solver for network design with service requirements.

#![warn(missing_docs)]

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(any(feature = "web", test))]
mod editor;
mod formats;
mod generate;
mod lp;
mod model;
mod paths;
mod solve;
#[cfg(any(feature = "worker", feature = "js"))]
#[doc(hidden)]
pub mod web;

pub use model::{
    ArcId, CommodityId, Error, Instance, Obstacle, Route, Solution, Status, Unroutable, check,
};
#[cfg(not(target_arch = "wasm32"))]
pub use solve::Stopwatch;
pub use solve::{Cuts, Method, Monitor, Progress, Settings, solve};

//! An exact solver for network design with service requirements.
//!
//! Given candidate links with opening costs, and commodities that each need one route within their
//! limits, [`solve`] finds the cheapest set of links and routes, and proves it.
//!
//! ```
//! use ndsr::{Instance, Settings, Status, Stopwatch, solve};
//!
//! let instance = Instance::read(
//!     "from,to,opening cost,delay
//!      A,B,1,4
//!      B,C,1,4
//!      A,C,5,3
//!
//!      origin,destination,max delay
//!      A,C,6
//!     ",
//! )?;
//! let solution = solve(&instance, &Settings::default(), &mut Stopwatch::default())?;
//! assert_eq!((solution.status, solution.objective), (Status::Optimal, Some(5.0)));
//! assert_eq!(solution.routes[0].nodes, ["A", "C"]);
//! # Ok::<(), ndsr::Error>(())
//! ```

#![warn(missing_docs, unsafe_code)]
// Each front end uses only part of the crate. With all of them on, nothing may be unused.
#![cfg_attr(
    not(all(feature = "cli", feature = "js", feature = "web")),
    allow(dead_code, unused_imports)
)]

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
    ArcBuilder, ArcId, CommodityBuilder, CommodityId, Error, Failure, Instance, InstanceBuilder,
    Obstacle, Route, Shortfall, Solution, Status, Unroutable, check,
};
#[cfg(not(target_arch = "wasm32"))]
pub use solve::Stopwatch;
pub use solve::{Cuts, Method, Monitor, Progress, Settings, solve};

//! What is known at any moment of a solve, and the caller who watches it.

mod cost_unit;
mod monitor;
mod run;
mod state;

pub use cost_unit::CostUnit;
#[cfg(not(target_arch = "wasm32"))]
pub use monitor::Stopwatch;
pub use monitor::{Monitor, Progress};
pub use run::{Halt, Run};
pub use state::SolveState;

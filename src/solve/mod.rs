//! The methods and what they share.

pub mod formulation;
mod monitor;
mod settings;

#[cfg(not(target_arch = "wasm32"))]
pub use monitor::Stopwatch;
pub use monitor::{Monitor, Progress};
pub use settings::{Cuts, Method, Settings};

//! The caller's side of a solve: its clock, its stop signal and its progress sink.

use crate::model::Solution;

/// The state of a running solve.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// The time taken so far.
    pub seconds: f64,
    /// The cost of the best design so far.
    pub objective: Option<f64>,
    /// No design costs less.
    pub bound: f64,
    /// The nodes of the search tree that were processed.
    pub tree_nodes: u64,
    /// The best design, checked, when it is new since the last report.
    pub design: Option<&'a Solution>,
}

/// Gives a solve its clock and stop signal, and hears of its progress.
pub trait Monitor {
    /// Seconds since any fixed moment.
    fn now(&mut self) -> f64;

    /// Asked often. Once it is true, the solve returns its best design and bound.
    fn should_stop(&mut self) -> bool {
        false
    }

    /// Called for better designs, and otherwise about twenty times a second.
    fn progress(&mut self, _progress: Progress<'_>) {}
}

/// A monitor that only tells the time.
#[cfg(not(target_arch = "wasm32"))]
#[derive(Debug)]
pub struct Stopwatch(std::time::Instant);

#[cfg(not(target_arch = "wasm32"))]
impl Default for Stopwatch {
    fn default() -> Self {
        Self(std::time::Instant::now())
    }
}

#[cfg(not(target_arch = "wasm32"))]
impl Monitor for Stopwatch {
    fn now(&mut self) -> f64 {
        self.0.elapsed().as_secs_f64()
    }
}

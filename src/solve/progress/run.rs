//! A solve while it has control: its limits, its progress reports, and the checking of designs.

use super::monitor::{Monitor, Progress};
use super::state::SolveState;
use crate::model::{ArcId, Error, Instance, check_routes};
use crate::paths::Abandoned;

/// Seconds between two progress reports.
const REPORT_INTERVAL: f64 = 0.05;

/// The search must end here. Why is in the [`SolveState`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Halt;

impl From<Abandoned> for Halt {
    fn from(_: Abandoned) -> Self {
        Self
    }
}

/// The state together with the caller's monitor, for as long as the search has control.
pub struct Run<'a> {
    pub state: &'a mut SolveState,
    pub monitor: &'a mut dyn Monitor,
}

impl Run<'_> {
    /// Reports progress if that is due, and says whether to stop.
    pub fn should_stop(&mut self) -> bool {
        let now = self.monitor.now();
        if now - self.state.reported >= REPORT_INTERVAL {
            self.report(now);
        }
        self.state.stopped |= self.state.limit_is_reached(now) || self.monitor.should_stop();
        self.state.stopped || self.state.failure.is_some()
    }

    pub fn poll(&mut self) -> Result<(), Halt> {
        if self.should_stop() { Err(Halt) } else { Ok(()) }
    }

    pub fn report(&mut self, now: f64) {
        self.state.settle(now);
        self.state.reported = now;
        let is_new = std::mem::take(&mut self.state.design_is_new);
        let solution = &self.state.solution;
        self.monitor.progress(Progress {
            seconds: solution.seconds,
            objective: solution.objective,
            bound: solution.bound.unwrap_or(0.0),
            tree_nodes: solution.tree_nodes,
            design: is_new.then_some(solution),
        });
    }

    /// Passes one route per commodity through the checker, and keeps the design if it is the best.
    pub fn offer(&mut self, instance: &Instance, routes: &[Vec<ArcId>]) -> Result<(), Halt> {
        let design = check_routes(instance, self.state.settings.alpha, routes);
        let design = design
            .map_err(|error| self.fail(error.at("internal error: the checker refused a design")))?;
        let is_first = self.state.solution.objective.is_none();
        self.state.keep(design);
        if is_first {
            let now = self.monitor.now();
            self.report(now);
        }
        Ok(())
    }

    pub fn fail(&mut self, error: Error) -> Halt {
        self.state.failure = Some(error);
        Halt
    }

    /// Records a bound on the node in hand, and says whether that closes the node.
    pub fn raise_bound(&mut self, bound: f64) -> bool {
        if bound > self.state.node_bound {
            self.state.node_bound = bound;
        }
        self.state.node_bound >= self.state.cutoff
    }
}

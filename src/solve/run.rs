//! The state that makes a solve anytime: best design, valid bound, limits and progress reports.

use super::monitor::{Monitor, Progress};
use super::settings::Settings;
use super::unit::Unit;
use crate::model::{
    ArcId, Error, Instance, Solution, Status, check_routes, gap_percent, tolerance::tidy,
};
use crate::paths::Abandoned;

/// Seconds between two progress reports.
const REPORT_INTERVAL: f64 = 0.05;

/// The search must end here. Why is in the [`Record`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Halt;

impl From<Abandoned> for Halt {
    fn from(_: Abandoned) -> Self {
        Self
    }
}

/// What is known so far.
pub struct Record {
    pub settings: Settings,
    pub unit: Unit,
    /// The best design, and the counts that are reported with it.
    pub solution: Solution,
    /// A part of the search whose bound reaches this holds no better design.
    pub cutoff: f64,
    /// The bounds of the node in hand and of all others that are still open.
    pub node_bound: f64,
    pub other_bound: f64,
    /// A limit was reached or the caller said stop.
    pub stopped: bool,
    pub failure: Option<Error>,
    started: f64,
    reported: f64,
    design_is_new: bool,
}

impl Record {
    pub fn new(instance: &Instance, settings: &Settings, now: f64) -> Self {
        Self {
            unit: if settings.speedups().cost_unit { Unit::detect(instance) } else { Unit::NONE },
            solution: Solution::unknown(settings.method.name(), settings.alpha),
            settings: settings.clone(),
            cutoff: f64::INFINITY,
            node_bound: 0.0,
            other_bound: f64::INFINITY,
            stopped: false,
            failure: None,
            started: now,
            reported: f64::NEG_INFINITY,
            design_is_new: false,
        }
    }

    pub fn best_cost(&self) -> f64 {
        self.solution.objective.unwrap_or(f64::INFINITY)
    }

    pub fn elapsed(&self, now: f64) -> f64 {
        now - self.started
    }

    /// Ends the node in hand. `open` is the least bound of those that remain.
    pub fn close_node(&mut self, open: f64) {
        if self.solution.root_bound.is_none() {
            self.solution.root_bound = Some(tidy(self.node_bound.min(self.best_cost())));
        }
        (self.node_bound, self.other_bound) = (f64::INFINITY, open);
    }

    /// Brings the solution's bound, status and time up to date.
    pub fn settle(&mut self, now: f64) {
        let open = self.node_bound.min(self.other_bound);
        let proved = self.solution.objective.is_some() && open >= self.cutoff;
        let bound = if proved { self.best_cost() } else { tidy(self.unit.round_up(open)) };
        let bound = self.solution.root_bound.filter(|_| self.settings.root_only).unwrap_or(bound);
        self.solution.set_bound(bound);
        self.solution.seconds = self.elapsed(now);
        if self.solution.objective.is_some() {
            self.solution.status = if proved { Status::Optimal } else { Status::Feasible };
        }
    }

    /// The result of the solve, were it to end now.
    pub fn outcome(&mut self, now: f64) -> Result<Solution, Error> {
        self.settle(now);
        if self.solution.status == Status::Infeasible {
            self.solution.bound = None;
        }
        self.failure.clone().map_or_else(|| Ok(self.solution.clone()), Err)
    }

    /// Keeps a checked design if it is the best so far.
    pub fn keep(&mut self, design: Solution) {
        if let Some(cost) = design.objective.filter(|&cost| cost < self.best_cost()) {
            let best = &mut self.solution;
            (best.objective, best.open_arcs, best.routes) =
                (Some(cost), design.open_arcs, design.routes);
            self.cutoff = self.unit.cutoff(cost);
            self.design_is_new = true;
        }
    }

    /// Records the result of a root-only solve, without the simplex's noise.
    pub fn keep_relaxation(&mut self, bound: f64, openings: &[f64]) {
        let rounded = |value: f64| format!("{:.10e}", value.max(0.0)).parse().unwrap_or(value);
        self.solution.root_bound = Some(rounded(bound));
        self.solution.relaxation = openings
            .iter()
            .map(|value| (value.clamp(0.0, 1.0) * 1e8).round() / 1e8 + 0.0)
            .collect();
        self.node_bound = bound.max(0.0);
    }

    fn limit_is_reached(&self, now: f64) -> bool {
        let Settings { time_limit, gap, root_only, .. } = self.settings;
        let bound = || self.unit.round_up(self.node_bound.min(self.other_bound));
        let close_enough = |cost: f64| gap > 0.0 && !root_only && gap_percent(cost, bound()) <= gap;
        time_limit.is_some_and(|limit| self.elapsed(now) >= limit)
            || self.solution.objective.is_some_and(close_enough)
    }
}

/// The record together with the caller's monitor, for as long as the search has control.
pub struct Run<'a> {
    pub record: &'a mut Record,
    pub monitor: &'a mut dyn Monitor,
}

impl Run<'_> {
    /// Reports progress if that is due, and says whether to stop.
    pub fn should_stop(&mut self) -> bool {
        let now = self.monitor.now();
        if now - self.record.reported >= REPORT_INTERVAL {
            self.report(now);
        }
        self.record.stopped |= self.record.limit_is_reached(now) || self.monitor.should_stop();
        self.record.stopped || self.record.failure.is_some()
    }

    pub fn poll(&mut self) -> Result<(), Halt> {
        if self.should_stop() { Err(Halt) } else { Ok(()) }
    }

    pub fn report(&mut self, now: f64) {
        self.record.settle(now);
        self.record.reported = now;
        let is_new = std::mem::take(&mut self.record.design_is_new);
        let solution = &self.record.solution;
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
        let design = check_routes(instance, self.record.settings.alpha, routes);
        let design = design
            .map_err(|error| self.fail(error.at("internal error: the checker refused a design")))?;
        let is_first = self.record.solution.objective.is_none();
        self.record.keep(design);
        if is_first {
            let now = self.monitor.now();
            self.report(now);
        }
        Ok(())
    }

    pub fn fail(&mut self, error: Error) -> Halt {
        self.record.failure = Some(error);
        Halt
    }

    /// Records a bound on the node in hand, and says whether that closes the node.
    pub fn raise_bound(&mut self, bound: f64) -> bool {
        if bound > self.record.node_bound {
            self.record.node_bound = bound;
        }
        self.record.node_bound >= self.record.cutoff
    }
}

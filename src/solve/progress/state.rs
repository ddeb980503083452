//! The best design and a valid bound, at any moment.

use super::cost_unit::CostUnit;
use crate::model::tolerance::{tidy, to_digits};
use crate::model::{Error, Instance, Solution, Status, gap_percent};
use crate::solve::settings::Settings;

/// What is known so far.
pub struct SolveState {
    pub settings: Settings,
    pub unit: CostUnit,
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
    pub(super) reported: f64,
    /// The best design has yet to be reported.
    pub design_is_new: bool,
}

impl SolveState {
    pub fn new(instance: &Instance, settings: &Settings, now: f64) -> Self {
        Self {
            unit: if settings.speedups().cost_unit {
                CostUnit::detect(instance)
            } else {
                CostUnit::NONE
            },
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

    /// What a bound of the search says of the optimum. The search discards whatever reaches the
    /// cutoff, so past that it says no more.
    fn proved(&self, bound: f64) -> f64 {
        if bound >= self.cutoff { self.unit.proved_bound(self.best_cost()) } else { bound }
    }

    /// No design costs less. Infinite once there is neither a design nor a node to hold one.
    pub fn bound(&self) -> f64 {
        let open = self.node_bound.min(self.other_bound);
        if self.solution.objective.is_some() { self.proved(open) } else { open }
    }

    /// Draws the conclusion from a whole search that has ended with no design.
    pub fn conclude(&mut self) {
        if self.bound().is_infinite() {
            (self.solution.status, self.solution.root_bound) = (Status::Infeasible, None);
        }
    }

    pub fn elapsed(&self, now: f64) -> f64 {
        now - self.started
    }

    /// Ends the node in hand. `open` is the least bound of those that remain.
    pub fn close_node(&mut self, open: f64) {
        let is_empty = self.solution.objective.is_none() && self.node_bound.is_infinite();
        if self.solution.root_bound.is_none() && !is_empty {
            self.solution.root_bound = Some(tidy(self.proved(self.node_bound)));
        }
        (self.node_bound, self.other_bound) = (f64::INFINITY, open);
    }

    /// Brings the solution's bound, status and time up to date.
    pub fn settle(&mut self, now: f64) {
        let open = self.node_bound.min(self.other_bound);
        let proved = self.solution.objective.is_some() && open >= self.cutoff;
        let bound = tidy(if proved { self.proved(open) } else { self.unit.round_up(open) });
        if proved && !self.settings.root_only {
            self.solution.root_bound = self.solution.root_bound.map(|root| root.min(bound));
        }
        let bound = self.solution.root_bound.filter(|_| self.settings.root_only).unwrap_or(bound);
        if bound.is_finite() {
            self.solution.set_bound(bound);
        }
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
        let rounded = |value: f64| to_digits(value.max(0.0), 11);
        self.solution.root_bound = Some(rounded(bound));
        self.solution.relaxation = openings
            .iter()
            .map(|value| (value.clamp(0.0, 1.0) * 1e8).round() / 1e8 + 0.0)
            .collect();
        self.node_bound = bound.max(0.0);
    }

    pub(super) fn limit_is_reached(&self, now: f64) -> bool {
        let Settings { time_limit, gap, root_only, .. } = self.settings;
        let bound = || self.unit.round_up(self.node_bound.min(self.other_bound));
        let close_enough = |cost: f64| gap > 0.0 && !root_only && gap_percent(cost, bound()) <= gap;
        time_limit.is_some_and(|limit| self.elapsed(now) >= limit)
            || self.solution.objective.is_some_and(close_enough)
    }
}

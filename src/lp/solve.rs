//! Alternates the dual and the primal simplex until the unperturbed problem is solved.

use super::problem::Lp;

/// Each alternation only mends what the last one's perturbation left, so few are ever needed.
const MAX_ALTERNATIONS: usize = 20;
/// Steps between two looks at the stop signal, and between two at the cutoff.
const STEPS_PER_POLL: u64 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Optimal,
    Infeasible,
    Unbounded,
    /// The dual simplex passed the cutoff. Its costs were perturbed, so this is no proof.
    AboveCutoff,
    /// The step limit was reached, or rounding errors kept the solve from finishing.
    Unfinished,
    Stopped,
}

#[derive(Clone, Copy)]
pub struct Limits {
    pub steps: u64,
    pub cutoff: f64,
}

impl Limits {
    pub const NONE: Self = Self { steps: u64::MAX, cutoff: f64::INFINITY };
}

pub(super) struct Budget<'a> {
    steps_left: u64,
    pub cutoff: f64,
    stop: &'a mut dyn FnMut() -> bool,
}

impl Budget<'_> {
    /// Takes one step, or says why the solve must end.
    pub fn spend(&mut self) -> Option<Outcome> {
        let Some(left) = self.steps_left.checked_sub(1) else { return Some(Outcome::Unfinished) };
        self.steps_left = left;
        (left.is_multiple_of(STEPS_PER_POLL) && (self.stop)()).then_some(Outcome::Stopped)
    }

    pub fn is_cutoff_due(&self) -> bool {
        self.cutoff.is_finite() && self.steps_left.is_multiple_of(STEPS_PER_POLL)
    }
}

impl Lp {
    /// Solves from the current basis: by the dual simplex after new bounds or rows, and by the
    /// primal after new columns.
    pub fn solve(&mut self, limits: Limits, stop: &mut dyn FnMut() -> bool) -> Outcome {
        // No sound solve comes near this many steps; it ends one that rounding has trapped.
        let steps = limits.steps.min(10_000 + 100 * self.given.len() as u64);
        let mut budget = Budget { steps_left: steps, cutoff: limits.cutoff, stop };
        let outcome = self.alternate(&mut budget);
        if outcome != Outcome::Optimal {
            self.restore_costs();
        }
        self.publish_values();
        outcome
    }

    fn alternate(&mut self, budget: &mut Budget<'_>) -> Outcome {
        let plain = vec![1.0; self.given.len()];
        for _ in 0..MAX_ALTERNATIONS {
            for (at, given) in self.given.iter().enumerate() {
                (self.cost[at], self.bounds[at]) = (given.cost, (given.lower, given.upper));
            }
            self.refresh();
            if self.choose_leaving().is_some() {
                match self.run_dual(budget) {
                    Outcome::Optimal => self.restore_costs(),
                    other => return other,
                }
            }
            if self.choose_entering(&plain).is_none() {
                return Outcome::Optimal;
            }
            match self.run_primal(budget) {
                Outcome::Optimal => {}
                other => return other,
            }
        }
        Outcome::Unfinished
    }

    fn restore_costs(&mut self) {
        self.cost.iter_mut().zip(&self.given).for_each(|(cost, given)| *cost = given.cost);
        self.compute_reduced_costs();
    }

    pub(super) fn publish_values(&mut self) {
        self.basic
            .iter()
            .zip(&self.basic_values)
            .for_each(|(&at, &value)| self.values[at as usize] = value);
    }
}

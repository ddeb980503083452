//! The dual simplex, with steepest-edge pricing and Harris's ratio test.

use super::problem::{Lp, State};
use super::solve::{Budget, Outcome};
use super::tolerance;
use rand::Rng;

impl Lp {
    /// Runs until the values are within their bounds. It leaves the costs perturbed.
    pub(super) fn run_dual(&mut self, budget: &mut Budget<'_>) -> Outcome {
        self.make_dual_feasible(true);
        loop {
            if !self.factorised {
                self.refresh();
                self.make_dual_feasible(false);
            }
            let Some((position, to)) = self.choose_leaving() else { return Outcome::Optimal };
            if let Some(outcome) = budget.spend() {
                return outcome;
            }
            if budget.is_cutoff_due() && self.current_objective() > budget.cutoff {
                return Outcome::AboveCutoff;
            }
            self.compute_pivot_row(position);
            let Some((variable, pivot)) = self.dual_ratio_test(to) else {
                if self.lu.update_count == 0 {
                    return Outcome::Infeasible;
                }
                self.factorised = false;
                continue;
            };
            self.compute_entering(variable);
            if self.has_drifted(position, pivot) {
                continue;
            }
            // Harris's test may pick a reduced cost of slightly wrong sign: never step backwards.
            if self.reduced[variable] * self.direction(variable) < 0.0 {
                self.cost[variable] -= std::mem::take(&mut self.reduced[variable]);
            }
            self.update_edge_weights(variable, position);
            self.exchange(variable, position, to);
        }
    }

    /// Gives every reduced cost the right sign, by moving its variable to the other bound or by
    /// shifting its cost. Random shifts on top keep degenerate steps from stalling.
    fn make_dual_feasible(&mut self, perturb: bool) {
        let mut flipped = false;
        for at in 0..self.state.len() {
            let mut direction = self.direction(at);
            if direction == 0.0 {
                continue;
            }
            let (lower, upper) = self.bounds[at];
            if self.reduced[at] * direction < -tolerance::PERTURBATION
                && (upper - lower).is_finite()
            {
                self.state[at] = if direction > 0.0 { State::AtUpper } else { State::AtLower };
                (direction, flipped) = (-direction, true);
            }
            let margin = self.reduced[at] * direction;
            if perturb || margin < -tolerance::DUAL {
                let shift =
                    tolerance::PERTURBATION * self.random.random_range(1.0..2.0) - margin.min(0.0);
                self.cost[at] += direction * shift;
                self.reduced[at] += direction * shift;
            }
        }
        if flipped {
            self.compute_values();
        }
    }

    /// The position whose value is furthest outside its bounds for its edge's length.
    pub(super) fn choose_leaving(&self) -> Option<(usize, State)> {
        let (mut best, mut best_score) = (None, 0.0);
        for (position, (value, (lower, upper))) in
            self.basic_values.iter().zip(&self.basic_bounds).enumerate()
        {
            let (under, over) = (lower - value, value - upper);
            let excess = if under > over { under } else { over };
            if excess > tolerance::PRIMAL {
                let score = excess * excess / self.edge_weights[self.basic[position] as usize];
                if score > best_score {
                    let to = if under > over { State::AtLower } else { State::AtUpper };
                    (best, best_score) = (Some((position, to)), score);
                }
            }
        }
        best
    }

    /// Of the variables whose reduced cost reaches zero first, within the tolerance, the one with
    /// the largest pivot.
    fn dual_ratio_test(&self, to: State) -> Option<(usize, f64)> {
        let sign = if to == State::AtLower { -1.0 } else { 1.0 };
        let (mut longest, mut best, mut best_rate) = (f64::INFINITY, None, 0.0);
        let candidates = self.pivot_row.iter().filter_map(|&(at, value)| {
            let direction = if self.state[at as usize] == State::AtLower { 1.0 } else { -1.0 };
            let rate = sign * direction * value;
            (rate > tolerance::PIVOT)
                .then(|| (at as usize, value, rate, direction * self.reduced[at as usize]))
        });
        for (_, _, rate, margin) in candidates.clone() {
            if margin + tolerance::DUAL < longest * rate {
                longest = (margin.max(0.0) + tolerance::DUAL) / rate;
            }
        }
        for (at, value, rate, margin) in candidates {
            if margin <= longest * rate && rate > best_rate {
                (best, best_rate) = (Some((at, value)), rate);
            }
        }
        best
    }

    /// Forrest and Goldfarb's update of the squared lengths of the rows of B⁻¹.
    fn update_edge_weights(&mut self, variable: usize, position: usize) {
        let pivot = self.entering[position];
        let leaving: f64 = self.inverse_row.iter().map(|value| value * value).sum();
        self.lu.solve(&mut self.inverse_row, false);
        let inverse = pivot.recip();
        for ((&rate, &product), &at) in self.entering.iter().zip(&self.inverse_row).zip(&self.basic)
        {
            if rate != 0.0 {
                let (ratio, weight) = (rate * inverse, &mut self.edge_weights[at as usize]);
                *weight = (*weight + ratio * (ratio * leaving - 2.0 * product))
                    .max(tolerance::EDGE_WEIGHT);
            }
        }
        self.edge_weights[variable] = (leaving * inverse * inverse).max(tolerance::EDGE_WEIGHT);
    }

    fn current_objective(&mut self) -> f64 {
        self.publish_values();
        self.objective()
    }
}

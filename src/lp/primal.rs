//! The primal simplex, with devex pricing and Harris's ratio test.

use super::problem::{Lp, State};
use super::solve::{Budget, Outcome};
use super::sparse::nonzeros;
use super::tolerance;
use rand::Rng;

/// Steps of length zero in a row before the bounds are widened to break the tie.
const STALL: usize = 8;
/// Devex weights start again once one is this far from its reference.
const MAX_DEVEX_WEIGHT: f64 = 1e6;

impl Lp {
    /// Runs from feasible values until no variable can lower the cost. It may leave bounds widened.
    pub(super) fn run_primal(&mut self, budget: &mut Budget<'_>) -> Outcome {
        let mut weights = vec![1.0; self.state.len()];
        let mut stalled = 0;
        loop {
            if !self.factorised {
                self.refresh();
            }
            let Some(variable) = self.choose_entering(&weights) else { return Outcome::Optimal };
            if let Some(outcome) = budget.spend() {
                return outcome;
            }
            if stalled >= STALL {
                self.widen_tight_bounds();
                stalled = 0;
            }
            self.compute_entering(variable);
            let direction = self.direction(variable);
            let (lower, upper) = self.bounds[variable];
            match self.primal_ratio_test(direction).filter(|&(_, _, step)| step < upper - lower) {
                Some((position, to, step)) => {
                    self.compute_pivot_row(position);
                    let by_row = self.pivot_row.iter().find(|entry| entry.0 as usize == variable);
                    if self.has_drifted(position, by_row.map_or(0.0, |entry| entry.1)) {
                        continue;
                    }
                    stalled = if step < tolerance::PRIMAL { stalled + 1 } else { 0 };
                    if step < 0.0 {
                        self.move_bound_to_value(position, to);
                    }
                    self.update_devex_weights(&mut weights, variable, position);
                    self.exchange(variable, position, to);
                }
                None if (upper - lower).is_finite() => {
                    self.advance(direction * (upper - lower));
                    (self.state[variable], self.values[variable]) = if direction > 0.0 {
                        (State::AtUpper, upper)
                    } else {
                        (State::AtLower, lower)
                    };
                }
                None if self.lu.update_count == 0 => return Outcome::Unbounded,
                None => self.factorised = false,
            }
        }
    }

    pub(super) fn choose_entering(&self, weights: &[f64]) -> Option<usize> {
        let (mut best, mut best_score) = (None, 0.0);
        for (at, (&reduced, &weight)) in self.reduced.iter().zip(weights).enumerate() {
            if reduced * reduced > best_score * weight
                && reduced * self.direction(at) < -tolerance::DUAL
            {
                (best, best_score) = (Some(at), reduced * reduced / weight);
            }
        }
        best
    }

    /// Of the basic variables that reach a bound first, within the tolerance, the one with the
    /// largest pivot: its position, that bound and the step.
    fn primal_ratio_test(&self, direction: f64) -> Option<(usize, State, f64)> {
        let candidates = || {
            nonzeros(&self.entering).filter(|entry| entry.1.abs() > tolerance::PIVOT).map(
                |(at, rate)| {
                    let (value, (lower, upper)) =
                        (self.basic_values[at as usize], self.basic_bounds[at as usize]);
                    match direction * rate > 0.0 {
                        true => (at as usize, State::AtLower, rate.abs(), value - lower),
                        false => (at as usize, State::AtUpper, rate.abs(), upper - value),
                    }
                },
            )
        };
        let relaxed =
            candidates().map(|(_, _, rate, room)| (room.max(0.0) + tolerance::PRIMAL) / rate);
        let longest = relaxed.fold(f64::INFINITY, f64::min);
        let blocking =
            candidates().filter(|&(_, _, rate, room)| room.is_finite() && room <= longest * rate);
        blocking
            .max_by(|a, b| a.2.total_cmp(&b.2))
            .map(|(at, to, rate, room)| (at, to, room / rate))
    }

    /// Lets a variable that is just outside its bound leave where it is, with no step backwards.
    fn move_bound_to_value(&mut self, position: usize, side: State) {
        let bounds = &mut self.bounds[self.basic[position] as usize];
        *(if side == State::AtLower { &mut bounds.0 } else { &mut bounds.1 }) =
            self.basic_values[position];
    }

    fn widen_tight_bounds(&mut self) {
        for (position, &value) in self.basic_values.iter().enumerate() {
            let (lower, upper) = &mut self.basic_bounds[position];
            if value - *lower < tolerance::PRIMAL {
                *lower = value - tolerance::PERTURBATION * self.random.random_range(1.0..2.0);
            }
            if *upper - value < tolerance::PRIMAL {
                *upper = value + tolerance::PERTURBATION * self.random.random_range(1.0..2.0);
            }
            self.bounds[self.basic[position] as usize] = (*lower, *upper);
        }
    }

    fn update_devex_weights(&mut self, weights: &mut [f64], variable: usize, position: usize) {
        let pivot = self.entering[position];
        let reference = weights[variable] / (pivot * pivot);
        for &(at, value) in &self.pivot_row {
            weights[at as usize] = weights[at as usize].max(value * value * reference);
        }
        weights[self.basic[position] as usize] = reference.max(1.0);
        if reference > MAX_DEVEX_WEIGHT {
            weights.fill(1.0);
        }
        // The dual simplex may follow: give it the new row's exact weight, which costs little.
        let length: f64 = self.inverse_row.iter().map(|value| value * value).sum();
        self.edge_weights[variable] = length / (pivot * pivot);
    }
}

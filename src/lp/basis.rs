//! The basis: saving it, factorising it, and the linear algebra of one step.

use super::problem::{Column, Lp, Row, State};
use super::sparse::nonzeros;
use super::tolerance;
use serde::{Deserialize, Serialize};

/// Updates between two factorisations: their cost against that of ever longer solves.
const MAX_UPDATES: usize = 80;
/// What a row counts as in a factorisation and in a step, and a variable in a step: about their
/// nanoseconds.
const FACTOR_WORK: u64 = 400;
const ROW_WORK: u64 = 50;
const COLUMN_WORK: u64 = 8;

/// A basis to return to. Rows added since then start with basic slacks, and columns at a bound.
#[derive(Clone, Default)]
pub struct Basis {
    state: Vec<State>,
    /// In the order of the basic variables' numbers.
    edge_weights: Vec<f32>,
}

impl Basis {
    pub fn bytes(&self) -> usize {
        self.state.len() + 4 * self.edge_weights.len()
    }
}

/// One variable's part in a basis, which can move with it to another program.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Standing {
    state: State,
    edge_weight: f32,
}

impl Standing {
    pub fn is_basic(self) -> bool {
        self.state == State::Basic
    }
}

impl Row {
    /// The variable that stands for the row in a basis.
    pub fn slack(self) -> Column {
        Column(self.0)
    }
}

impl Lp {
    pub fn standing(&self, column: Column) -> Standing {
        let at = column.0 as usize;
        Standing { state: self.state[at], edge_weight: self.edge_weights[at] as f32 }
    }

    pub fn set_standing(&mut self, column: Column, Standing { state, edge_weight }: Standing) {
        let at = column.0 as usize;
        self.factorised &= self.state[at] == state;
        (self.state[at], self.edge_weights[at]) = (state, edge_weight.into());
    }

    pub fn basis(&self) -> Basis {
        let basic =
            self.state.iter().zip(&self.edge_weights).filter(|entry| *entry.0 == State::Basic);
        Basis {
            state: self.state.clone(),
            edge_weights: basic.map(|entry| *entry.1 as f32).collect(),
        }
    }

    pub fn restore(&mut self, basis: &Basis) {
        if basis.state == self.state {
            return;
        }
        let mut weights = basis.edge_weights.iter();
        for (at, given) in self.given.iter().enumerate() {
            let fresh = if given.is_slack { State::Basic } else { State::AtLower };
            self.state[at] = basis.state.get(at).copied().unwrap_or(fresh);
            if self.state[at] == State::Basic {
                self.edge_weights[at] = weights.next().map_or(1.0, |&weight| weight.into());
            }
        }
        self.factorised = false;
    }

    /// Factorises the basic columns. Dependent ones leave the basis, and slacks fill the gaps.
    pub(super) fn factorise(&mut self) {
        self.work += FACTOR_WORK * self.rows.len() as u64;
        let is_basic = |at: usize| self.state[at] == State::Basic;
        let unit_rows: Vec<bool> =
            self.slacks.iter().map(|&slack| is_basic(slack as usize)).collect();
        let chosen: Vec<usize> =
            (0..self.given.len()).filter(|&at| is_basic(at) && !self.given[at].is_slack).collect();
        let columns = chosen.iter().map(|&at| &self.columns[at]);
        self.elimination.factorise(&mut self.lu, &unit_rows, columns);
        self.basic.clone_from(&self.slacks);
        for (&variable, row) in chosen.iter().zip(&self.elimination.pivot_rows) {
            match row {
                Some(row) => self.basic[*row as usize] = variable as u32,
                None => self.state[variable] = State::AtLower,
            }
        }
        self.basic.iter().for_each(|&variable| self.state[variable as usize] = State::Basic);
        self.entering.resize(self.rows.len(), 0.0);
        self.inverse_row.resize(self.rows.len(), 0.0);
        self.factorised = true;
    }

    /// Recomputes the values and the reduced costs, factorising first if that is due.
    pub(super) fn refresh(&mut self) {
        if !self.factorised {
            self.factorise();
        }
        self.compute_values();
        self.compute_reduced_costs();
    }

    pub(super) fn compute_values(&mut self) {
        self.basic_values.clear();
        self.basic_values.resize(self.rows.len(), 0.0);
        for (at, &(lower, upper)) in self.bounds.iter().enumerate() {
            if self.state[at] == State::Basic {
                continue;
            }
            let at_upper =
                lower.is_infinite() || (self.state[at] == State::AtUpper && upper.is_finite());
            (self.state[at], self.values[at]) =
                if at_upper { (State::AtUpper, upper) } else { (State::AtLower, lower) };
            if self.values[at] != 0.0 {
                for &(row, value) in &self.columns[at] {
                    self.basic_values[row as usize] -= value * self.values[at];
                }
            }
        }
        self.lu.solve(&mut self.basic_values, false);
        self.basic_bounds.clear();
        self.basic_bounds.extend(self.basic.iter().map(|&at| self.bounds[at as usize]));
    }

    pub(super) fn compute_reduced_costs(&mut self) {
        let duals = &mut self.inverse_row;
        duals.iter_mut().zip(&self.basic).for_each(|(dual, &at)| *dual = self.cost[at as usize]);
        self.lu.solve_transposed(duals, false);
        self.reduced.copy_from_slice(&self.cost);
        for (row, dual) in nonzeros(duals) {
            self.rows[row as usize]
                .iter()
                .for_each(|&(at, value)| self.reduced[at as usize] -= dual * value);
        }
        self.basic.iter().for_each(|&at| self.reduced[at as usize] = 0.0);
    }

    /// +1 for a variable that can only rise, -1 for one that can only fall, 0 if fixed or basic.
    #[inline]
    pub(super) fn direction(&self, variable: usize) -> f64 {
        match self.state[variable] {
            State::Basic => 0.0,
            _ if self.bounds[variable].0 == self.bounds[variable].1 => 0.0,
            State::AtLower => 1.0,
            State::AtUpper => -1.0,
        }
    }

    pub(super) fn compute_entering(&mut self, variable: usize) {
        self.entering.fill(0.0);
        self.columns[variable].iter().for_each(|&(row, value)| self.entering[row as usize] = value);
        self.lu.solve(&mut self.entering, true);
    }

    /// Fills `inverse_row`, and `pivot_row` for the variables that are free to move.
    pub(super) fn compute_pivot_row(&mut self, position: usize) {
        self.work += ROW_WORK * self.rows.len() as u64 + COLUMN_WORK * self.given.len() as u64;
        self.inverse_row.fill(0.0);
        self.inverse_row[position] = 1.0;
        self.lu.solve_transposed(&mut self.inverse_row, true);
        for (row, factor) in nonzeros(&self.inverse_row) {
            self.rows[row as usize]
                .iter()
                .for_each(|&(at, value)| self.scratch[at as usize] += factor * value);
        }
        self.pivot_row.clear();
        for at in 0..self.scratch.len() {
            let value = std::mem::take(&mut self.scratch[at]);
            if value.abs() > tolerance::ZERO && self.direction(at) != 0.0 {
                self.pivot_row.push((at as u32, value));
            }
        }
    }

    /// Moves the basic variables as the entering one rises by `step`.
    pub(super) fn advance(&mut self, step: f64) {
        self.basic_values
            .iter_mut()
            .zip(&self.entering)
            .for_each(|(value, rate)| *value -= step * rate);
    }

    /// Swaps `variable` into the basis at `position`. The one that leaves goes to the bound `to`.
    pub(super) fn exchange(&mut self, variable: usize, position: usize, to: State) {
        let pivot = self.entering[position];
        let leaving = self.basic[position] as usize;
        let (lower, upper) = self.bounds[leaving];
        let target = if to == State::AtLower { lower } else { upper };
        let step = (self.basic_values[position] - target) / pivot;
        self.advance(step);
        let dual_step = self.reduced[variable] / pivot;
        self.pivot_row
            .iter()
            .for_each(|&(at, value)| self.reduced[at as usize] -= dual_step * value);
        (self.reduced[variable], self.reduced[leaving]) = (0.0, -dual_step);
        (self.state[variable], self.state[leaving]) = (State::Basic, to);
        self.values[leaving] = target;
        self.basic[position] = variable as u32;
        self.basic_values[position] = self.values[variable] + step;
        self.basic_bounds[position] = self.bounds[variable];
        self.lu.update(position, pivot);
        if self.lu.update_count >= MAX_UPDATES {
            self.factorised = false;
        }
    }

    /// The pivot is computed twice, by row and by column. When the two differ the factors have
    /// drifted, and this asks for new ones.
    pub(super) fn has_drifted(&mut self, position: usize, by_row: f64) -> bool {
        let by_column = self.entering[position];
        let drifted = (by_column - by_row).abs() > tolerance::DRIFT * by_column.abs()
            && self.lu.update_count > 0;
        self.factorised &= !drifted;
        drifted
    }
}

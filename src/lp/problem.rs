//! The linear program, and the edits that keep its basis for a warm start.
//!
//! It is held as min cx with Ax + s = 0 and bounds on x and on the slacks s. Columns and slacks
//! share one numbering, and a variable keeps its number for good.

use super::{eliminate::Elimination, lu::Lu, sparse::Sparse};
use rand::SeedableRng;
use rand_pcg::Pcg32;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Column(pub(super) u32);

/// A row, known by its slack. Later rows compare greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Row(pub(super) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) enum State {
    Basic,
    AtLower,
    AtUpper,
}

/// A variable as the caller gave it. The simplex works on copies that it may perturb.
#[derive(Clone, Copy)]
pub(super) struct Given {
    pub cost: f64,
    pub lower: f64,
    pub upper: f64,
    pub is_slack: bool,
}

pub struct Lp {
    pub(super) given: Vec<Given>,
    pub(super) columns: Vec<Sparse>,
    pub(super) rows: Vec<Sparse>,
    pub(super) slacks: Vec<u32>,

    pub(super) state: Vec<State>,
    pub(super) cost: Vec<f64>,
    pub(super) bounds: Vec<(f64, f64)>,
    /// Stale for basic variables during a solve; see `basic_values`.
    pub(super) values: Vec<f64>,
    pub(super) reduced: Vec<f64>,
    /// Dual steepest-edge weights of the basic variables.
    pub(super) edge_weights: Vec<f64>,

    /// The variable at each position of the basis, with its value and bounds.
    pub(super) basic: Vec<u32>,
    pub(super) basic_values: Vec<f64>,
    pub(super) basic_bounds: Vec<(f64, f64)>,
    pub(super) lu: Lu,
    pub(super) elimination: Elimination,
    pub(super) factorised: bool,

    /// B⁻¹ times the entering column, the leaving row of B⁻¹, and that row times A.
    pub(super) entering: Vec<f64>,
    pub(super) inverse_row: Vec<f64>,
    pub(super) pivot_row: Sparse,
    pub(super) scratch: Vec<f64>,
    pub(super) random: Pcg32,
    /// A count of elementary steps in all solves.
    pub work: u64,
}

impl Default for Lp {
    fn default() -> Self {
        Self {
            given: Vec::new(),
            columns: Vec::new(),
            rows: Vec::new(),
            slacks: Vec::new(),
            state: Vec::new(),
            cost: Vec::new(),
            bounds: Vec::new(),
            values: Vec::new(),
            reduced: Vec::new(),
            edge_weights: Vec::new(),
            basic: Vec::new(),
            basic_values: Vec::new(),
            basic_bounds: Vec::new(),
            lu: Lu::default(),
            elimination: Elimination::default(),
            factorised: false,
            entering: Vec::new(),
            inverse_row: Vec::new(),
            pivot_row: Vec::new(),
            scratch: Vec::new(),
            random: Pcg32::seed_from_u64(0),
            work: 0,
        }
    }
}

impl Lp {
    /// Adds a variable with a finite lower bound. Each row may be named once.
    pub fn add_column(
        &mut self,
        cost: f64,
        (lower, upper): (f64, f64),
        entries: impl IntoIterator<Item = (Row, f64)>,
    ) -> Column {
        let id = self.add_variable(Given { cost, lower, upper, is_slack: false }, State::AtLower);
        for (row, value) in entries {
            let row = self.columns[row.0 as usize][0].0;
            self.columns[id as usize].push((row, value));
            self.rows[row as usize].push((id, value));
        }
        Column(id)
    }

    /// Adds lower ≤ Σ entries ≤ upper, with one side at least finite. Each column may be named once.
    pub fn add_row(
        &mut self,
        (lower, upper): (f64, f64),
        entries: impl IntoIterator<Item = (Column, f64)>,
    ) -> Row {
        let slack = Given { cost: 0.0, lower: -upper, upper: -lower, is_slack: true };
        let id = self.add_variable(slack, State::Basic);
        let row = self.rows.len() as u32;
        let entries = entries.into_iter().map(|(column, value)| (column.0, value));
        let entries: Sparse = entries.chain([(id, 1.0)]).collect();
        entries.iter().for_each(|&(at, value)| self.columns[at as usize].push((row, value)));
        self.rows.push(entries);
        self.slacks.push(id);
        self.factorised = false;
        Row(id)
    }

    fn add_variable(&mut self, given: Given, state: State) -> u32 {
        self.given.push(given);
        self.columns.push(Vec::new());
        self.state.push(state);
        self.cost.push(given.cost);
        self.bounds.push((given.lower, given.upper));
        self.edge_weights.push(1.0);
        for numbers in [&mut self.values, &mut self.reduced, &mut self.scratch] {
            numbers.push(0.0);
        }
        self.given.len() as u32 - 1
    }

    /// Removes rows for good. When their slacks are basic, the rest of the basis stays optimal.
    pub fn remove_rows(&mut self, removed: &[Row]) {
        if removed.is_empty() {
            return;
        }
        for &Row(slack) in removed {
            let slack = slack as usize;
            self.given[slack] = Given { cost: 0.0, lower: 0.0, upper: 0.0, is_slack: false };
            self.state[slack] = State::AtLower;
        }
        let keep: Vec<bool> =
            self.slacks.iter().map(|&at| self.given[at as usize].is_slack).collect();
        let mut kept = keep.iter();
        self.rows.retain(|_| kept.next() == Some(&true));
        self.slacks.retain(|&at| self.given[at as usize].is_slack);
        self.columns.iter_mut().for_each(Vec::clear);
        for (row, entries) in self.rows.iter().enumerate() {
            entries
                .iter()
                .for_each(|&(at, value)| self.columns[at as usize].push((row as u32, value)));
        }
        self.factorised = false;
    }

    pub fn set_bounds(&mut self, column: Column, (lower, upper): (f64, f64)) {
        let given = &mut self.given[column.0 as usize];
        (given.lower, given.upper) = (lower, upper);
    }

    pub fn is_fixed(&self, column: Column) -> bool {
        let given = &self.given[column.0 as usize];
        given.lower == given.upper
    }

    pub fn set_cost(&mut self, column: Column, cost: f64) {
        self.given[column.0 as usize].cost = cost;
    }

    pub fn value(&self, column: Column) -> f64 {
        self.values[column.0 as usize]
    }

    /// The rate at which the objective grows with the row's bound. It never has a sign that the
    /// row cannot have, not even by rounding.
    pub fn dual(&self, row: Row) -> f64 {
        let (rate, slack) = (self.reduced[row.0 as usize], &self.given[row.0 as usize]);
        let bound = if rate > 0.0 { slack.lower } else { slack.upper };
        if bound.is_finite() { -rate } else { 0.0 }
    }

    /// Whether the row's slack is basic, so that the row can be removed at no loss.
    pub fn is_slack(&self, row: Row) -> bool {
        self.state[row.0 as usize] == State::Basic
    }

    /// The cost of the current values.
    pub fn objective(&self) -> f64 {
        self.given.iter().zip(&self.values).map(|(given, value)| given.cost * value).sum()
    }

    /// About the memory taken.
    pub fn bytes(&self) -> usize {
        self.rows.iter().map(|row| 48 * row.len()).sum::<usize>() + 200 * self.given.len()
    }

    /// The rate at which the objective grows with the column, at the current duals.
    pub fn reduced_cost(&self, column: Column) -> f64 {
        let at = column.0 as usize;
        let dual = |row: u32| self.dual(Row(self.slacks[row as usize]));
        self.given[at].cost
            - self.columns[at].iter().map(|&(row, value)| value * dual(row)).sum::<f64>()
    }

    /// The Lagrangian value of the current duals: a lower bound whatever state the simplex is in.
    /// Columns with no upper bound are left out, for the caller to account for.
    pub fn safe_bound(&self) -> f64 {
        let term = |(at, given): (usize, &Given)| {
            let rate = match given.is_slack {
                true => -self.dual(Row(at as u32)),
                false if given.upper.is_infinite() || given.upper == 0.0 && given.lower == 0.0 => {
                    0.0
                }
                false => self.reduced_cost(Column(at as u32)),
            };
            match rate {
                0.0 => 0.0,
                _ if rate > 0.0 => rate * given.lower,
                _ => rate * given.upper,
            }
        };
        self.given.iter().enumerate().map(term).sum()
    }
}

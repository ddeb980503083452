//! The simplex against microlp, on random programs that are edited between solves.

use super::{Column, Limits, Lp, Outcome, Row};
use microlp::{ComparisonOp, OptimizationDirection, Problem};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg32;

const INFINITY: f64 = f64::INFINITY;

struct Constraint {
    row: Row,
    bounds: (f64, f64),
    entries: Vec<(usize, f64)>,
}

/// A program held twice: in the simplex, and as plain lists for microlp.
#[derive(Default)]
struct Twin {
    lp: Lp,
    columns: Vec<(Column, f64, (f64, f64))>,
    rows: Vec<Constraint>,
}

impl Twin {
    fn add_column(&mut self, cost: f64, bounds: (f64, f64), entries: &[(usize, f64)]) {
        let in_lp: Vec<_> = entries.iter().map(|&(at, value)| (self.rows[at].row, value)).collect();
        entries
            .iter()
            .for_each(|&(at, value)| self.rows[at].entries.push((self.columns.len(), value)));
        self.columns.push((self.lp.add_column(cost, bounds, in_lp), cost, bounds));
    }

    fn add_row(&mut self, bounds: (f64, f64), entries: Vec<(usize, f64)>) {
        let row =
            self.lp.add_row(bounds, entries.iter().map(|&(at, value)| (self.columns[at].0, value)));
        self.rows.push(Constraint { row, bounds, entries });
    }

    fn set_bounds(&mut self, at: usize, bounds: (f64, f64)) {
        self.columns[at].2 = bounds;
        self.lp.set_bounds(self.columns[at].0, bounds);
    }

    fn microlp(&self) -> Result<f64, microlp::Error> {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let variables: Vec<_> =
            self.columns.iter().map(|column| problem.add_var(column.1, column.2)).collect();
        for row in &self.rows {
            let terms: Vec<_> =
                row.entries.iter().map(|&(at, value)| (variables[at], value)).collect();
            problem.add_constraint(&terms[..], ComparisonOp::Ge, row.bounds.0);
            problem.add_constraint(&terms[..], ComparisonOp::Le, row.bounds.1);
        }
        Ok(problem.solve()?.into_solution().unwrap().objective())
    }

    /// Solves both, and checks the values and the duals against the optimality conditions.
    fn solve_and_compare(&mut self, seed: u64) -> Outcome {
        let outcome = self.lp.solve(Limits::NONE, &mut || false);
        match (outcome, self.microlp()) {
            (Outcome::Infeasible, Err(microlp::Error::Infeasible)) => {}
            (Outcome::Unbounded, Err(microlp::Error::Unbounded)) => {}
            (Outcome::Optimal, Ok(expected)) => {
                assert!((self.lp.objective() - expected).abs() < 1e-6, "seed {seed}");
                self.assert_complementary(seed);
            }
            other => panic!("seed {seed}: {other:?}"),
        }
        outcome
    }

    fn assert_complementary(&self, seed: u64) {
        let holds = |value: f64, (lower, upper): (f64, f64), rate: f64| {
            let inside = value > lower - 1e-7 && value < upper + 1e-7;
            inside
                && (rate < 1e-7 || value < lower + 1e-7)
                && (rate > -1e-7 || value > upper - 1e-7)
        };
        let mut reduced: Vec<f64> = self.columns.iter().map(|column| column.1).collect();
        for row in &self.rows {
            let dual = self.lp.dual(row.row);
            // Not even by rounding, or pricing would meet a negative arc cost.
            assert!(
                (dual <= 0.0 || row.bounds.0.is_finite())
                    && (dual >= 0.0 || row.bounds.1.is_finite()),
                "seed {seed}: a sign"
            );
            let activity =
                row.entries.iter().map(|&(at, value)| value * self.lp.value(self.columns[at].0));
            assert!(holds(activity.sum(), row.bounds, dual), "seed {seed}: a row");
            row.entries.iter().for_each(|&(at, value)| reduced[at] -= dual * value);
        }
        for (column, rate) in self.columns.iter().zip(reduced) {
            assert!(holds(self.lp.value(column.0), column.2, rate), "seed {seed}: a column");
        }
    }
}

fn entries(random: &mut Pcg32, count: usize, density: f64) -> Vec<(usize, f64)> {
    let values = [-3.0, -1.0, -1.0, 0.5, 1.0, 1.0, 1.0, 2.0];
    let mut entry =
        |at| random.random_bool(density).then(|| (at, values[random.random_range(0..8)]));
    (0..count).filter_map(&mut entry).collect()
}

fn column_bounds(random: &mut Pcg32) -> (f64, f64) {
    [(0.0, INFINITY), (0.0, 1.0), (0.0, 4.0), (-2.0, 3.0), (1.0, 1.0)][random.random_range(0..5)]
}

fn edit(twin: &mut Twin, random: &mut Pcg32, kind: u32) {
    match kind {
        0 => {
            let entries = entries(random, twin.rows.len(), 0.4);
            twin.add_column(random.random_range(-3..8).into(), column_bounds(random), &entries);
        }
        1 => {
            let side = f64::from(random.random_range(-1..3));
            let choices = [(-side, INFINITY), (-INFINITY, side), (side, side), (-side, 4.0 - side)];
            twin.add_row(
                choices[random.random_range(0..4)],
                entries(random, twin.columns.len(), 0.4),
            );
        }
        2 => twin.set_bounds(random.random_range(0..twin.columns.len()), column_bounds(random)),
        _ if twin.rows.is_empty() => {}
        _ => twin.lp.remove_rows(&[twin.rows.remove(random.random_range(0..twin.rows.len())).row]),
    }
}

#[test]
fn agrees_with_microlp_after_every_kind_of_edit() {
    let mut outcomes = Vec::new();
    for seed in 0..600 {
        let (mut twin, mut random) = (Twin::default(), Pcg32::seed_from_u64(seed));
        (0..random.random_range(1..20)).for_each(|_| edit(&mut twin, &mut random, 0));
        (0..random.random_range(0..12)).for_each(|_| edit(&mut twin, &mut random, 1));
        let first = twin.lp.basis();
        for _ in 0..8 {
            outcomes.push(twin.solve_and_compare(seed));
            let kind = random.random_range(0..4);
            edit(&mut twin, &mut random, kind);
        }
        twin.lp.restore(&first);
        twin.solve_and_compare(seed);
    }
    for outcome in [Outcome::Optimal, Outcome::Infeasible, Outcome::Unbounded] {
        assert!(outcomes.iter().filter(|&&other| other == outcome).count() > 50, "{outcome:?}");
    }
}

/// Covering programs with equal costs tie at nearly every step, and need many factorisations.
#[test]
fn solves_large_degenerate_programs_and_bounds_them_safely() {
    for seed in 0..4 {
        let (mut twin, mut random) = (Twin::default(), Pcg32::seed_from_u64(seed));
        (0..150).for_each(|_| twin.add_column(1.0, (0.0, 1.0), &[]));
        for row in 0..200 {
            let others = (0..150).filter(|&at| at == row % 150 || random.random_bool(0.03));
            twin.add_row((1.0, INFINITY), others.map(|at| (at, 1.0)).collect());
        }
        assert_eq!(
            twin.lp.solve(Limits { steps: 30, ..Limits::NONE }, &mut || false),
            Outcome::Unfinished
        );
        let early = twin.lp.safe_bound();
        assert_eq!(twin.solve_and_compare(seed), Outcome::Optimal);
        assert!(early > 0.0 && early < twin.lp.objective());
        assert!((twin.lp.safe_bound() - twin.lp.objective()).abs() < 1e-7);
        for _ in 0..60 {
            let covered: Vec<_> =
                (0..200).filter(|_| random.random_bool(0.05)).map(|at| (at, 1.0)).collect();
            twin.add_column(1.0, (0.0, INFINITY), &covered);
        }
        assert_eq!(twin.solve_and_compare(seed), Outcome::Optimal);
    }
}

#[test]
fn beales_cycling_example_ends() {
    let mut twin = Twin::default();
    [-0.75, 150.0, -0.02, 6.0].iter().for_each(|&cost| twin.add_column(cost, (0.0, INFINITY), &[]));
    twin.add_row((-INFINITY, 0.0), vec![(0, 0.25), (1, -60.0), (2, -0.04), (3, 9.0)]);
    twin.add_row((-INFINITY, 0.0), vec![(0, 0.5), (1, -90.0), (2, -0.02), (3, 3.0)]);
    twin.add_row((-INFINITY, 1.0), vec![(2, 1.0)]);
    assert_eq!(twin.solve_and_compare(0), Outcome::Optimal);
    assert!((twin.lp.objective() + 0.05).abs() < 1e-9);
}

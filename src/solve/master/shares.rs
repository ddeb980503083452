//! The columns and rows that the connectivity inequalities add to a program.

use super::program::Program;
use crate::lp::Column;
use crate::solve::cuts::{terminal_sets, violated_entries};
use crate::solve::problem::Problem;
use crate::solve::run::Run;

/// One set of tied nodes, and a column for each direction of each arc.
pub struct Shares {
    terminals: Vec<usize>,
    columns: Vec<Column>,
}

impl Shares {
    pub fn add_all(program: &mut Program, problem: &Problem) -> Vec<Self> {
        let sets = if problem.speedups.connectivity_cuts {
            terminal_sets(&problem.instance)
        } else {
            Vec::new()
        };
        let with_columns = |terminals| {
            let mut columns = Vec::new();
            for &opening in &program.openings {
                let row = program.lp.add_row((f64::NEG_INFINITY, 0.0), [(opening, -1.0)]);
                columns
                    .extend([(); 2].map(|()| program.lp.add_column(0.0, (0.0, 1.0), [(row, 1.0)])));
            }
            Self { terminals, columns }
        };
        sets.into_iter().map(with_columns).collect()
    }

    /// Adds the violated inequalities, and says whether there were any.
    pub fn separate(&self, program: &mut Program, problem: &Problem, run: &mut Run<'_>) -> bool {
        let values: Vec<f64> =
            self.columns.iter().map(|&column| program.lp.value(column)).collect();
        let entries = violated_entries(&problem.instance, &self.terminals, &values, &mut || {
            run.should_stop()
        });
        entries
            .iter()
            .for_each(|shares| program.add_cover(shares.iter().map(|&share| self.columns[share])));
        !entries.is_empty()
    }
}

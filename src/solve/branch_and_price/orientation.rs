//! The columns and rows that the connectivity inequalities add to a program.

use super::master::Master;
use crate::lp::Column;
use crate::solve::cuts::{terminal_sets, violated_entries};
use crate::solve::problem::Problem;
use crate::solve::progress::Run;

/// One set of tied nodes, and a column for each direction of each arc.
pub struct Orientation {
    terminals: Vec<usize>,
    columns: Vec<Column>,
}

impl Orientation {
    pub fn add_all(master: &mut Master, problem: &Problem) -> Vec<Self> {
        let sets = if problem.speedups.connectivity_cuts {
            terminal_sets(&problem.instance)
        } else {
            Vec::new()
        };
        let with_columns = |terminals| {
            let mut columns = Vec::new();
            for &opening in &master.openings {
                let row = master.lp.add_row((f64::NEG_INFINITY, 0.0), [(opening, -1.0)]);
                columns
                    .extend([(); 2].map(|()| master.lp.add_column(0.0, (0.0, 1.0), [(row, 1.0)])));
            }
            Self { terminals, columns }
        };
        sets.into_iter().map(with_columns).collect()
    }

    /// Adds the violated inequalities, and says whether there were any.
    pub fn separate(&self, master: &mut Master, problem: &Problem, run: &mut Run<'_>) -> bool {
        let values: Vec<f64> = self.columns.iter().map(|&column| master.lp.value(column)).collect();
        let entries = violated_entries(&problem.instance, &self.terminals, &values, &mut || {
            run.should_stop()
        });
        entries
            .iter()
            .for_each(|shares| master.add_cover(shares.iter().map(|&share| self.columns[share])));
        !entries.is_empty()
    }
}

//! Free-format MPS.

use super::Number;
use crate::model::linear::{LinearModel, Sense};
use std::fmt;

pub struct Mps<'a>(pub &'a LinearModel);

impl fmt::Display for Mps<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let LinearModel { variables, rows } = self.0;
        writeln!(f, "NAME ndsr\nROWS\n N cost")?;
        for row in rows {
            let sense = match row.sense {
                Sense::AtMost => 'L',
                Sense::Equal => 'E',
            };
            writeln!(f, " {sense} {}", row.purpose)?;
        }
        self.write_columns(f)?;
        writeln!(f, "RHS")?;
        for row in rows.iter().filter(|row| row.right_side != 0.0) {
            writeln!(f, " right {} {}", row.purpose, Number(row.right_side))?;
        }
        writeln!(f, "BOUNDS")?;
        for variable in variables.iter().filter(|variable| variable.upper.is_finite()) {
            let kind = if variable.lower == variable.upper { "FX" } else { "UP" };
            writeln!(f, " {kind} bound {} {}", variable.meaning, variable.upper)?;
        }
        writeln!(f, "ENDATA")
    }
}

impl Mps<'_> {
    fn write_columns(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let LinearModel { variables, rows } = self.0;
        let mut columns = vec![Vec::new(); variables.len()];
        for row in rows {
            for &(variable, coefficient) in &row.terms {
                columns[variable].push((&row.purpose, coefficient));
            }
        }
        writeln!(f, "COLUMNS")?;
        if variables.is_empty() {
            // Without a variable, a solver would not look at the rows.
            writeln!(f, " unused cost 0")?;
        }
        let mut columns = columns.into_iter();
        for run in variables.chunk_by(|a, b| a.integer == b.integer) {
            if run[0].integer {
                writeln!(f, " first 'MARKER' 'INTORG'")?;
            }
            for (variable, column) in run.iter().zip(&mut columns) {
                // Written even when 0, so that a variable in no row still exists.
                writeln!(f, " {} cost {}", variable.meaning, Number(variable.cost))?;
                for (row, coefficient) in column {
                    writeln!(f, " {} {row} {}", variable.meaning, Number(coefficient))?;
                }
            }
            if run[0].integer {
                writeln!(f, " last 'MARKER' 'INTEND'")?;
            }
        }
        Ok(())
    }
}

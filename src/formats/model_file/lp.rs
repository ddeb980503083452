//! The LP format of CPLEX, which Gurobi, SCIP and HiGHS also read.

use super::Number;
use crate::model::linear::{LinearModel, Sense};
use std::fmt;

/// Keeps lines under the 255 characters that the strictest readers allow.
const TERMS_PER_LINE: usize = 5;

pub struct Lp<'a>(pub &'a LinearModel);

impl fmt::Display for Lp<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let LinearModel { variables, rows } = self.0;
        write!(f, "Minimize\n cost:")?;
        let costs: Vec<_> = variables.iter().map(|variable| variable.cost).enumerate().collect();
        self.write_sum(f, &costs)?;
        writeln!(f, "\nSubject To")?;
        for row in rows {
            write!(f, " {}:", row.purpose)?;
            self.write_sum(f, &row.terms)?;
            let sense = match row.sense {
                Sense::AtMost => "<=",
                Sense::Equal => "=",
            };
            writeln!(f, " {sense} {}", Number(row.right_side))?;
        }
        writeln!(f, "Bounds")?;
        for variable in variables.iter().filter(|variable| variable.upper.is_finite()) {
            writeln!(f, " {} <= {} <= {}", variable.lower, variable.meaning, variable.upper)?;
        }
        // Some readers let a Binary section undo the bounds of a fixed arc.
        writeln!(f, "General")?;
        for variable in variables.iter().filter(|variable| variable.integer) {
            writeln!(f, " {}", variable.meaning)?;
        }
        writeln!(f, "End")
    }
}

impl Lp<'_> {
    fn write_sum(&self, f: &mut fmt::Formatter<'_>, terms: &[(usize, f64)]) -> fmt::Result {
        if terms.is_empty() {
            // The format has no empty sum.
            return write!(f, " 0 unused");
        }
        for (at, &(variable, coefficient)) in terms.iter().enumerate() {
            if at > 0 && at % TERMS_PER_LINE == 0 {
                write!(f, "\n  ")?;
            }
            let sign = if coefficient < 0.0 { '-' } else { '+' };
            let name = self.0.variables[variable].meaning;
            match coefficient.abs() {
                1.0 => write!(f, " {sign} {name}")?,
                size => write!(f, " {sign} {} {name}", Number(size))?,
            }
        }
        Ok(())
    }
}

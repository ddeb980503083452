//! `ndsr check`.

use super::input::{Input, read_bytes};
use super::{Ending, output};
use crate::formats::{import::Imported, read_solution};
use crate::model::{Error, check, check_alpha};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// What `ndsr solve --json` printed; - reads standard input
    solution: PathBuf,
    /// Check against the limits multiplied by A [default: the solution's own alpha]
    #[arg(long, value_name = "A")]
    alpha: Option<f64>,
}

impl Arguments {
    pub fn run(self) -> Result<Ending, Error> {
        let Imported { instance, unused_capacities, .. } = self.input.import()?;
        let mut solution = read_solution(&read_bytes(&self.solution)?)
            .map_err(|error| error.at(self.solution.display()))?;
        solution.alpha = self.alpha.unwrap_or(solution.alpha);
        check_alpha(solution.alpha)?;
        match check(&instance, &solution) {
            Ok(cost) => {
                output::warn(unused_capacities.warning(&instance, &solution));
                output::print(format!("feasible at alpha {}, cost {cost}\n", solution.alpha))?;
                Ok(Ending::Done)
            }
            Err(fault) => {
                output::tell(format_args!("rejected: {fault}"));
                Ok(Ending::EmptyHanded)
            }
        }
    }
}

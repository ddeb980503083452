//! The path formulation with every feasible path, which the paper gives to a general solver.

use crate::paths;
use crate::solve::branch_and_price::{Master, PathModel};
use crate::solve::problem::Problem;
use crate::solve::progress::{Halt, Run};

/// Refuses an instance with too many paths.
pub fn all_path_model(
    master: &mut Master,
    problem: &Problem,
    run: &mut Run<'_>,
) -> Result<PathModel, Halt> {
    let paths = paths::all(&problem.instance, run.state.settings.alpha);
    let paths = paths.map_err(|error| run.fail(error))?;
    Ok(PathModel::complete(master, problem, &paths, run))
}

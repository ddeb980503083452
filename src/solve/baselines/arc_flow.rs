//! The paper's base model, solved by microlp's branch-and-bound.

use crate::model::linear::{self, LinearModel, Meaning, Sense};
use crate::model::{ArcId, CommodityId, Error, tolerance};
use crate::solve::problem::Choice;
use crate::solve::progress::{Halt, Run};
use crate::solve::search::SearchContext;
use microlp::{
    ComparisonOp, OptimizationDirection, ResumeOptions, SolveOptions, TerminationReason, Variable,
};
use std::collections::HashMap;
use std::time::Duration;

/// microlp runs this long between two looks at the stop signal.
const SLICE: Duration = Duration::from_millis(50);

struct Model<'a> {
    linear: &'a LinearModel,
    integer: bool,
    problem: microlp::Problem,
    variables: Vec<Variable>,
    scale: f64,
}

pub fn search_with_microlp(context: &mut SearchContext, run: &mut Run<'_>) -> Result<(), Halt> {
    let (alpha, root_only) = (run.state.settings.alpha, run.state.settings.root_only);
    let linear =
        linear::arc_flow(&context.problem.instance, alpha).map_err(|error| run.fail(error))?;
    // microlp does not tell the value of its own root, so the relaxation is solved apart.
    let relaxed = Model::new(&linear, context.problem.typical_cost(), false);
    if let Some(solution) = relaxed.run(context, run)? {
        let value = relaxed.scale * solution.objective();
        let openings = relaxed.variables[..context.problem.given.len()]
            .iter()
            .map(|&opening| solution.var_value(opening));
        if root_only {
            run.state.keep_relaxation(value, &openings.collect::<Vec<f64>>());
            return Ok(());
        }
        run.state.solution.root_bound = Some(tolerance::tidy(value.max(0.0)));
        run.raise_bound(value * (1.0 - tolerance::MICROLP));
    }
    let mut model = Model::new(&linear, context.problem.typical_cost(), true);
    while let Some(solution) = model.run(context, run)? {
        if !model.forbid_routes_over_limits(&solution, context) {
            run.raise_bound(f64::INFINITY);
            break;
        }
    }
    Ok(())
}

impl<'a> Model<'a> {
    fn new(linear: &'a LinearModel, scale: f64, integer: bool) -> Self {
        let mut problem = microlp::Problem::new(OptimizationDirection::Minimize);
        let add = |variable: &linear::Variable| match integer {
            true => problem.add_integer_var(
                variable.cost / scale,
                (variable.lower as i32, variable.upper as i32),
            ),
            false => problem.add_var(variable.cost / scale, (variable.lower, variable.upper)),
        };
        let variables: Vec<Variable> = linear.variables.iter().map(add).collect();
        for row in &linear.rows {
            let sense = if row.sense == Sense::Equal { ComparisonOp::Eq } else { ComparisonOp::Le };
            let size =
                row.terms.iter().fold(f64::MIN_POSITIVE, |size, term| term.1.abs().max(size));
            let terms = row.terms.iter().map(|&(at, factor)| (variables[at], factor / size));
            problem.add_constraint(terms, sense, row.right_side / size);
        }
        Self { linear, integer, problem, variables, scale }
    }

    /// Runs microlp in slices, to its optimum or until its bound proves the best design.
    fn run(
        &self,
        context: &mut SearchContext,
        run: &mut Run<'_>,
    ) -> Result<Option<microlp::Solution>, Halt> {
        let (mut options, mut again) = (SolveOptions::default(), ResumeOptions::default());
        (options.time_limit, again.time_limit) = (Some(SLICE), Some(SLICE));
        options.tolerances.prune_epsilon = tolerance::SMALLEST_UNIT;
        let mut offered = f64::INFINITY;
        run.poll()?;
        let mut result = self.problem.solve_with(options);
        loop {
            let cause = |error| {
                format!("microlp could not solve the arc-flow model ({error}). Use another method")
            };
            let outcome = result.map_err(|error| run.fail(Error::new(cause(error))))?;
            run.state.solution.tree_nodes = outcome.stats().nodes_solved;
            if let Some(solution) =
                outcome.solution().filter(|solution| self.integer && solution.objective() < offered)
            {
                offered = solution.objective();
                let is_open = |&opening: &Variable| solution.var_value(opening) > 0.5;
                let openings = self.variables[..context.problem.given.len()].iter().map(is_open);
                let choices: Vec<_> =
                    openings.map(|open| if open { Choice::Open } else { Choice::Closed }).collect();
                context.finish(&choices, run)?;
            }
            if outcome.termination_reason() == TerminationReason::ProvenOptimal {
                return Ok(outcome.into_solution().ok());
            }
            let bound = outcome.stats().best_bound.filter(|_| self.integer);
            if bound.is_some_and(|bound| {
                run.raise_bound(self.scale * bound * (1.0 - tolerance::MICROLP))
            }) {
                return Ok(None);
            }
            run.poll()?;
            result = outcome.resume_with(again.clone());
        }
    }

    /// microlp lets a row be broken by its tolerance, which is wider than ours. Forbids each set
    /// of flows that passed only by that, and says whether there was one.
    fn forbid_routes_over_limits(
        &mut self,
        solution: &microlp::Solution,
        context: &SearchContext,
    ) -> bool {
        let mut taken: HashMap<CommodityId, Vec<(ArcId, Variable)>> = HashMap::new();
        for (variable, &handle) in self.linear.variables.iter().zip(&self.variables) {
            if let Meaning::Flow { commodity, arc, .. } = variable.meaning
                && solution.var_value(handle) > 0.5
            {
                taken.entry(commodity).or_default().push((arc, handle));
            }
        }
        let (network, mut found) = (&context.problem.network, false);
        for commodity in network.commodities() {
            let Some(flows) = taken.get(&commodity) else { continue };
            let is_over = |metric: usize| {
                flows.iter().map(|flow| network.weight(commodity, flow.0, metric)).sum::<f64>()
                    > network.capacity(commodity, metric)
            };
            if (0..context.problem.instance.data().metrics.len()).any(is_over) {
                self.problem.add_constraint(
                    flows.iter().map(|flow| (flow.1, 1.0)),
                    ComparisonOp::Le,
                    flows.len() as f64 - 1.0,
                );
                found = true;
            }
        }
        found
    }
}

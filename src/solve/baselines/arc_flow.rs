//! The paper's base model, solved by microlp's branch-and-bound.

use crate::model::linear::{self, LinearModel, Meaning, Sense};
use crate::model::{ArcId, CommodityId, tolerance};
use crate::solve::branch_and_price::COST_RANGE;
use crate::solve::problem::{Choice, Problem};
use crate::solve::progress::{CostUnit, Halt, Run};
use crate::solve::search::SearchContext;
use microlp::{
    ComparisonOp, OptimizationDirection, ResumeOptions, SolveOptions, TerminationReason, Variable,
};
use std::collections::HashMap;
use std::time::Duration;

/// microlp runs this long between two looks at the stop signal.
const SLICE: Duration = Duration::from_millis(50);
/// No cost counts for more than this many known designs: the relaxation's value against its error.
const DEAREST: f64 = 100.0;

struct Model<'a> {
    linear: &'a LinearModel,
    integer: bool,
    problem: microlp::Problem,
    variables: Vec<Variable>,
    scale: f64,
    /// What the arcs fixed open cost, which microlp does not see, and the greatest cost that it does.
    paid: f64,
    greatest: f64,
}

/// Searches, and says whether that settled the instance. microlp's tolerances are shares of the
/// greatest cost, so its "optimal" is no proof where designs can differ by less than that.
pub fn search_with_microlp(context: &mut SearchContext, run: &mut Run<'_>) -> Result<bool, Halt> {
    let (alpha, root_only) = (run.state.settings.alpha, run.state.settings.root_only);
    let linear =
        linear::arc_flow(&context.problem.instance, alpha).map_err(|error| run.fail(error))?;
    context.finish(&context.problem.given.clone(), run)?;
    // microlp does not tell the value of its own root, so the relaxation is solved apart.
    let relaxed = Model::new(&linear, &context.problem, run.state.best_cost(), false);
    let Some(solution) = relaxed.run(context, run)? else { return Ok(false) };
    let (value, safe) = (relaxed.value(solution.objective()), relaxed.bound(solution.objective()));
    // Up to the next cost that a design can have, microlp's own value is safe too.
    let value = value.min(CostUnit::detect(&context.problem.instance).round_up(safe));
    if root_only {
        let openings = relaxed.variables[..context.problem.given.len()].iter();
        let openings: Vec<f64> = openings.map(|&opening| solution.var_value(opening)).collect();
        run.state.keep_relaxation(value, &openings);
        return Ok(true);
    }
    run.state.solution.root_bound = Some(tolerance::tidy(value));
    run.raise_bound(safe);
    let mut model = Model::new(&linear, &context.problem, run.state.best_cost(), true);
    while let Some(solution) = model.run(context, run)? {
        if !model.forbid_routes_over_limits(&solution, context) {
            return Ok(run.raise_bound(model.bound(solution.objective())));
        }
    }
    Ok(run.raise_bound(0.0))
}

impl<'a> Model<'a> {
    /// `known` is the cost of some design.
    fn new(linear: &'a LinearModel, reduced: &Problem, known: f64, integer: bool) -> Self {
        let paid = reduced.paid(&reduced.given);
        // A lower cost keeps every bound valid, and no good design pays so much.
        let cost = |variable: &linear::Variable| match variable.meaning {
            Meaning::Open(arc) if reduced.given[arc.index()] == Choice::Open => 0.0,
            _ if variable.upper == 0.0 => 0.0,
            _ => variable.cost.min(DEAREST * (known - paid).max(0.0)),
        };
        let greatest = linear.variables.iter().map(cost).fold(0.0, f64::max);
        let scale =
            reduced.typical_cost().clamp(greatest / COST_RANGE, greatest).max(f64::MIN_POSITIVE);
        let mut problem = microlp::Problem::new(OptimizationDirection::Minimize);
        let add = |variable: &linear::Variable| match integer {
            true => problem.add_integer_var(
                cost(variable) / scale,
                (variable.lower as i32, variable.upper as i32),
            ),
            false => problem.add_var(cost(variable) / scale, (variable.lower, variable.upper)),
        };
        let variables: Vec<Variable> = linear.variables.iter().map(add).collect();
        for row in &linear.rows {
            let sense = if row.sense == Sense::Equal { ComparisonOp::Eq } else { ComparisonOp::Le };
            let size =
                row.terms.iter().fold(f64::MIN_POSITIVE, |size, term| term.1.abs().max(size));
            let terms = row.terms.iter().map(|&(at, factor)| (variables[at], factor / size));
            problem.add_constraint(terms, sense, row.right_side / size);
        }
        Self { linear, integer, problem, variables, scale, paid, greatest }
    }

    fn value(&self, objective: f64) -> f64 {
        self.paid + self.scale * objective
    }

    /// What a bound of microlp's proves.
    fn bound(&self, objective: f64) -> f64 {
        let own = self.scale * objective;
        self.paid + (own - tolerance::MICROLP * (own + self.greatest)).max(0.0)
    }

    /// Runs microlp in slices, to its optimum. `None` if it fails, or its bound proves the best design.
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
            let Ok(outcome) = result else { return Ok(None) };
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
            if bound.is_some_and(|bound| run.raise_bound(self.bound(bound))) {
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

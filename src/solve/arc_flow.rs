//! The paper's base model, solved by microlp's branch-and-bound.

use super::formulation::{self, LinearModel, Meaning, Sense};
use super::monitor::Monitor;
use super::oracle::Oracle;
use super::problem::{Choice, Problem};
use super::run::{Halt, Record, Run};
use super::settings::Settings;
use super::solver::{Solver, route_each_alone};
use super::workshop::Workshop;
use crate::model::{ArcId, CommodityId, Error, Instance, Solution, tolerance};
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

pub fn solve(
    instance: &Instance,
    settings: &Settings,
    monitor: &mut dyn Monitor,
) -> Result<Solution, Error> {
    let mut record = Record::new(instance, settings, monitor.now());
    let problem = Problem::new(instance.clone(), settings);
    let (mut oracle, run) = (Oracle::new(&problem), &mut Run { record: &mut record, monitor });
    if route_each_alone(&problem, &mut oracle, run) == Ok(true) {
        // Why it halted, if it did, is on record.
        _ = search(&mut Workshop::new(problem, oracle, 0), run);
    }
    Solver { record, search: None }.finish(monitor)
}

fn search(shop: &mut Workshop, run: &mut Run<'_>) -> Result<(), Halt> {
    let (alpha, root_only) = (run.record.settings.alpha, run.record.settings.root_only);
    let linear =
        formulation::arc_flow(&shop.problem.instance, alpha).map_err(|error| run.fail(error))?;
    // microlp does not tell the value of its own root, so the relaxation is solved apart.
    let relaxed = Model::new(&linear, shop.problem.typical_cost(), false);
    if let Some(solution) = relaxed.run(shop, run)? {
        let value = relaxed.scale * solution.objective();
        let openings = relaxed.variables[..shop.problem.given.len()]
            .iter()
            .map(|&opening| solution.var_value(opening));
        if root_only {
            run.record.keep_relaxation(value, &openings.collect::<Vec<f64>>());
            return Ok(());
        }
        run.record.solution.root_bound = Some(tolerance::tidy(value.max(0.0)));
        run.raise_bound(value * (1.0 - tolerance::MICROLP));
    }
    let mut model = Model::new(&linear, shop.problem.typical_cost(), true);
    while let Some(solution) = model.run(shop, run)? {
        if !model.forbid_routes_over_limits(&solution, shop) {
            run.raise_bound(f64::INFINITY);
            break;
        }
    }
    Ok(())
}

impl<'a> Model<'a> {
    fn new(linear: &'a LinearModel, scale: f64, integer: bool) -> Self {
        let mut problem = microlp::Problem::new(OptimizationDirection::Minimize);
        let add = |variable: &formulation::Variable| match integer {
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
        shop: &mut Workshop,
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
            run.record.solution.tree_nodes = outcome.stats().nodes_solved;
            if let Some(solution) =
                outcome.solution().filter(|solution| self.integer && solution.objective() < offered)
            {
                offered = solution.objective();
                let is_open = |&opening: &Variable| solution.var_value(opening) > 0.5;
                let openings = self.variables[..shop.problem.given.len()].iter().map(is_open);
                let choices: Vec<_> =
                    openings.map(|open| if open { Choice::Open } else { Choice::Closed }).collect();
                shop.finish(&choices, run)?;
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
    fn forbid_routes_over_limits(&mut self, solution: &microlp::Solution, shop: &Workshop) -> bool {
        let mut taken: HashMap<CommodityId, Vec<(ArcId, Variable)>> = HashMap::new();
        for (variable, &handle) in self.linear.variables.iter().zip(&self.variables) {
            if let Meaning::Flow { commodity, arc, .. } = variable.meaning
                && solution.var_value(handle) > 0.5
            {
                taken.entry(commodity).or_default().push((arc, handle));
            }
        }
        let (network, mut found) = (&shop.problem.network, false);
        for commodity in network.commodities() {
            let Some(flows) = taken.get(&commodity) else { continue };
            let is_over = |metric: usize| {
                flows.iter().map(|flow| network.weight(commodity, flow.0, metric)).sum::<f64>()
                    > network.capacity(commodity, metric)
            };
            if (0..shop.problem.instance.data().metrics.len()).any(is_over) {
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

//! The paper's branch-and-price, on our simplex. The baselines run on it with other formulations.
//!
//! No node is pruned on the simplex's word. Every bound is the Lagrangian value of its duals, which
//! holds for any duals, so a tolerance or an unfinished solve can cost time but not correctness.

mod formulation;
mod master;
mod orientation;
mod path_model;
mod relax;

pub use formulation::{Formulation, Priced};
pub use master::{COST_RANGE, Master};
pub use path_model::PathModel;
pub use relax::RootCuts;

use super::cuts::Point;
use super::pool::Pool;
use super::problem::Choice;
use super::progress::{Halt, Run};
use super::search::{Effort, Engine, Node, SearchContext, Side};
use crate::lp::{Basis, Limits, Outcome};
use crate::model::ArcId;
use relax::{Relaxation, Relaxed};
use std::rc::Rc;

const EFFORT: Effort = Effort { reliable: 2, probes: 16, lookahead: 6 };
/// Simplex steps in one probe: its time against how well it foretells the bound.
const PROBE_STEPS: u64 = 60;
/// Commodities with at most this many paths take part in the presolve of each node: reductions
/// against the time to copy the pool.
const PRESOLVED_PATHS: usize = 100;

pub struct BranchAndPrice<F> {
    relaxation: Relaxation<F>,
    pool: Pool,
}

impl<F: Formulation> BranchAndPrice<F> {
    pub fn new(
        master: Master,
        formulation: F,
        cuts: Option<RootCuts>,
        context: &SearchContext,
    ) -> Self {
        Self {
            relaxation: Relaxation::new(master, formulation, cuts, &context.problem),
            pool: Pool::new(&context.problem, &context.finder, PRESOLVED_PATHS),
        }
    }

    /// Fixes each free arc whose other value would lift `bound` to the cutoff.
    fn fix_by_reduced_cost(&self, choices: &mut [Choice], bound: f64, cutoff: f64) {
        for (choice, &column) in choices.iter_mut().zip(&self.relaxation.master.openings) {
            let rate =
                self.relaxation.master.scale * self.relaxation.master.lp.reduced_cost(column);
            if *choice == Choice::Free && bound + rate.abs() >= cutoff {
                *choice = if rate > 0.0 { Choice::Closed } else { Choice::Open };
            }
        }
    }

    fn branch(
        &mut self,
        choices: &[Choice],
        point: &Point,
        context: &mut SearchContext,
        run: &mut Run<'_>,
    ) -> Result<Vec<Node<Rc<Basis>>>, Halt> {
        let free = (0..choices.len()).filter(|&arc| choices[arc] == Choice::Free);
        let free: Vec<(usize, f64)> = free.map(|arc| (arc, point.openings[arc])).collect();
        let fractional: Vec<_> =
            free.iter().copied().filter(|entry| point.is_fractional(ArcId::new(entry.0))).collect();
        let (basis, value, cutoff) = (
            Rc::new(self.relaxation.master.lp.basis()),
            self.relaxation.master.value(),
            run.state.cutoff,
        );
        let sides = if !fractional.is_empty() {
            let effort = if context.problem.speedups.probing {
                EFFORT
            } else {
                Effort { reliable: 0, ..EFFORT }
            };
            let gap = cutoff - run.state.node_bound;
            context.pseudocosts.choose(&fractional, gap, effort, |side| {
                self.probe(choices, side, &basis, run).map(|probed| probed - value)
            })?
        } else if let Some(&(arc, opening)) = free.iter().max_by(|a, b| a.1.total_cmp(&b.1)) {
            // Whole, yet not closed by its bound: rounding hides the proof, so branch on.
            Side::both(arc, opening)
        } else {
            return context.finish(choices, run).map(|()| Vec::new());
        };
        Ok(sides
            .map(|side| Node::child(choices, run.state.node_bound, side, value, Rc::clone(&basis)))
            .into())
    }

    /// Estimates a child's bound by a few dual steps, with no new rows or columns.
    fn probe(
        &mut self,
        choices: &[Choice],
        side: Side,
        basis: &Basis,
        run: &mut Run<'_>,
    ) -> Result<f64, Halt> {
        let mut choices = choices.to_vec();
        choices[side.variable] = if side.open { Choice::Open } else { Choice::Closed };
        self.relaxation.master.impose(&choices, F::FLOW_UPPER);
        self.relaxation.master.lp.restore(basis);
        let limits =
            Limits { steps: PROBE_STEPS, cutoff: self.relaxation.master.scaled(run.state.cutoff) };
        match self.relaxation.master.lp.solve(limits, &mut || run.should_stop()) {
            Outcome::Stopped => Err(Halt),
            // Pricing would mend that, so it says little about the bound.
            Outcome::Infeasible => Ok(self
                .relaxation
                .master
                .value()
                .min(0.5 * (run.state.node_bound + run.state.cutoff))),
            _ => Ok(self.relaxation.master.value()),
        }
    }
}

impl<F: Formulation> Engine for BranchAndPrice<F> {
    type Warm = Rc<Basis>;

    fn process(
        &mut self,
        node: Node<Self::Warm>,
        context: &mut SearchContext,
        run: &mut Run<'_>,
    ) -> Result<Vec<Node<Self::Warm>>, Halt> {
        let mut choices = node.subproblem.choices;
        node.warm.inspect(|basis| self.relaxation.master.lp.restore(basis));

        // Presolve, and solve the relaxation by adding rows, columns and cuts.
        if !self.pool.clone().presolve(&mut choices, &context.problem)
            || !self.relaxation.formulation.prepare(
                &mut self.relaxation.master,
                &choices,
                context,
                run,
            )?
        {
            run.raise_bound(f64::INFINITY);
            return Ok(Vec::new());
        }
        self.relaxation.master.impose(&choices, F::FLOW_UPPER);
        let Relaxed { bound, point } = self.relaxation.solve(&choices, context, run)?;
        node.origin.inspect(|&(side, parent)| {
            context.pseudocosts.observe(side, bound.min(run.state.cutoff) - parent)
        });
        let Some(point) = point else { return Ok(Vec::new()) };

        // Look for a design near it.
        if point.is_whole() {
            context.round(&choices, &point.openings, 0, run)?;
        } else {
            context.round_now_and_then(&choices, &point.openings, run)?;
        }
        if run.state.settings.root_only {
            run.state.keep_relaxation(bound, &point.openings);
            return Ok(Vec::new());
        }

        // Prune, or fix arcs and branch.
        if run.raise_bound(bound) {
            return Ok(Vec::new());
        }
        if context.problem.speedups.fixing {
            self.fix_by_reduced_cost(&mut choices, bound, run.state.cutoff);
        }
        self.branch(&choices, &point, context, run)
    }

    fn bytes(basis: &Self::Warm) -> usize {
        basis.bytes()
    }
}

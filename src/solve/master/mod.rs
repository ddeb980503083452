//! The simplex engine: branch-and-price, branch-cut-and-price, all-path and arc-flow-cuts.
//!
//! No node is pruned on the simplex's word. Every bound is the Lagrangian value of its duals, which
//! holds for any duals, so a tolerance or an unfinished solve can cost time but not correctness.

mod flow_model;
mod path_model;
mod program;
mod relax;
mod shares;

pub use flow_model::FlowModel;
pub use path_model::PathModel;
pub use program::Program;

use super::cuts::{Inequality, Point, Relations};
use super::presolve::Pool;
use super::problem::Choice;
use super::run::{Halt, Run};
use super::settings::Cuts;
use super::tree::{Effort, Engine, Node, Side};
use super::workshop::Workshop;
use crate::lp::{Basis, Limits, Outcome};
use crate::model::ArcId;
use relax::Relaxed;
use shares::Shares;
use std::rc::Rc;

const EFFORT: Effort = Effort { reliable: 2, probes: 16, lookahead: 6 };
/// Simplex steps in one probe: its time against how well it foretells the bound.
const PROBE_STEPS: u64 = 60;
/// Commodities with at most this many paths take part in the presolve of each node: reductions
/// against the time to copy the pool.
const PRESOLVED_PATHS: usize = 100;

/// What pricing found.
#[derive(Default)]
pub struct Priced {
    /// The sum of each commodity's most negative reduced cost.
    shortfall: f64,
    added: bool,
}

/// How a model's flow variables describe routes.
pub trait Formulation {
    const FLOW_UPPER: f64;

    /// Makes the program feasible under `choices`. False when some commodity has no route.
    fn prepare(
        &mut self,
        program: &mut Program,
        choices: &[Choice],
        shop: &mut Workshop,
        run: &mut Run<'_>,
    ) -> Result<bool, Halt>;

    fn price(
        &mut self,
        program: &mut Program,
        choices: &[Choice],
        shop: &mut Workshop,
        run: &mut Run<'_>,
    ) -> Result<Priced, Halt>;

    /// Cuts against flows that are not mixtures of routes; from `relations` too, if given.
    fn own_cuts(
        &self,
        _: &Program,
        _: &Point,
        _: Option<&mut Relations>,
        _: &mut Workshop,
        _: &mut Run<'_>,
    ) -> Result<Vec<Inequality>, Halt> {
        Ok(Vec::new())
    }
}

pub struct Master<F> {
    program: Program,
    formulation: F,
    /// The inequalities to separate at the first node, until that is done.
    root_cuts: Option<(Cuts, Relations)>,
    shares: Vec<Shares>,
    pool: Pool,
}

impl<F: Formulation> Master<F> {
    pub fn new(mut program: Program, formulation: F, cuts: Option<Cuts>, shop: &Workshop) -> Self {
        let shares = Shares::add_all(&mut program, &shop.problem);
        let pool = Pool::new(&shop.problem, &shop.oracle, PRESOLVED_PATHS);
        Self {
            program,
            formulation,
            root_cuts: cuts.map(|cuts| (cuts, Relations::default())),
            shares,
            pool,
        }
    }

    /// Fixes each free arc whose other value would lift `bound` to the cutoff.
    fn fix_by_reduced_cost(&self, choices: &mut [Choice], bound: f64, cutoff: f64) {
        for (choice, &column) in choices.iter_mut().zip(&self.program.openings) {
            let rate = self.program.scale * self.program.lp.reduced_cost(column);
            if *choice == Choice::Free && bound + rate.abs() >= cutoff {
                *choice = if rate > 0.0 { Choice::Closed } else { Choice::Open };
            }
        }
    }

    fn branch(
        &mut self,
        choices: &[Choice],
        point: &Point,
        shop: &mut Workshop,
        run: &mut Run<'_>,
    ) -> Result<Vec<Node<Rc<Basis>>>, Halt> {
        let free = shop.problem.arcs().filter(|arc| choices[arc.index()] == Choice::Free);
        let free: Vec<(ArcId, f64)> = free.map(|arc| (arc, point.openings[arc.index()])).collect();
        let fractional: Vec<_> =
            free.iter().copied().filter(|entry| point.is_fractional(entry.0)).collect();
        let (basis, value, cutoff) =
            (Rc::new(self.program.lp.basis()), self.program.value(), run.record.cutoff);
        let sides = if !fractional.is_empty() {
            let effort = if shop.problem.speedups.probing {
                EFFORT
            } else {
                Effort { reliable: 0, ..EFFORT }
            };
            let gap = cutoff - run.record.node_bound;
            shop.pseudocosts.choose(&fractional, gap, effort, |side| {
                self.probe(choices, side, &basis, run).map(|probed| probed - value)
            })?
        } else if let Some(&(arc, opening)) = free.iter().max_by(|a, b| a.1.total_cmp(&b.1)) {
            // Whole, yet not closed by its bound: rounding hides the proof, so branch on.
            Side::both(arc, opening)
        } else {
            return shop.finish(choices, run).map(|()| Vec::new());
        };
        Ok(sides
            .map(|side| Node::child(choices, run.record.node_bound, side, value, Rc::clone(&basis)))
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
        choices[side.arc.index()] = if side.open { Choice::Open } else { Choice::Closed };
        self.program.impose(&choices, F::FLOW_UPPER);
        self.program.lp.restore(basis);
        let limits = Limits { steps: PROBE_STEPS, cutoff: run.record.cutoff / self.program.scale };
        match self.program.lp.solve(limits, &mut || run.should_stop()) {
            Outcome::Stopped => Err(Halt),
            // Pricing would mend that, so it says little about the bound.
            Outcome::Infeasible => {
                Ok(self.program.value().min(0.5 * (run.record.node_bound + run.record.cutoff)))
            }
            _ => Ok(self.program.value()),
        }
    }
}

impl<F: Formulation> Engine for Master<F> {
    type Warm = Rc<Basis>;

    fn process(
        &mut self,
        node: Node<Self::Warm>,
        shop: &mut Workshop,
        run: &mut Run<'_>,
    ) -> Result<Vec<Node<Self::Warm>>, Halt> {
        let mut choices = node.job.choices;
        node.warm.inspect(|basis| self.program.lp.restore(basis));

        // Presolve, and solve the relaxation by adding rows, columns and cuts.
        if !self.pool.clone().presolve(&mut choices, &shop.problem)
            || !self.formulation.prepare(&mut self.program, &choices, shop, run)?
        {
            run.raise_bound(f64::INFINITY);
            return Ok(Vec::new());
        }
        self.program.impose(&choices, F::FLOW_UPPER);
        let Relaxed { bound, point } = self.relax(&choices, shop, run)?;
        node.origin.inspect(|&(side, parent)| {
            shop.pseudocosts.observe(side, bound.min(run.record.cutoff) - parent)
        });
        let Some(point) = point else { return Ok(Vec::new()) };

        // Look for a design near it.
        if point.is_whole() {
            shop.round(&choices, &point.openings, 0, run)?;
        } else {
            shop.round_now_and_then(&choices, &point.openings, run)?;
        }
        if run.record.settings.root_only {
            run.record.keep_relaxation(bound, &point.openings);
            return Ok(Vec::new());
        }

        // Prune, or fix arcs and branch.
        if run.raise_bound(bound) {
            return Ok(Vec::new());
        }
        if shop.problem.speedups.fixing {
            self.fix_by_reduced_cost(&mut choices, bound, run.record.cutoff);
        }
        self.branch(&choices, &point, shop, run)
    }

    fn bytes(basis: &Self::Warm) -> usize {
        basis.bytes()
    }
}

//! What the tree lends to an engine at every node.

use super::branching::Pseudocosts;
use crate::solve::heuristics::{Heuristics, route_independently};
use crate::solve::problem::{Choice, Problem};
use crate::solve::progress::{Halt, Run};
use crate::solve::reduce::Roots;
use crate::solve::route_finder::{RouteFinder, Routing};
use crate::solve::settings::Speedups;
use std::rc::Rc;

/// What the tree itself needs of a context.
pub trait Context {
    fn speedups(&self) -> Speedups;

    /// The whole search space.
    fn root(&self) -> Vec<Choice>;

    fn pseudocosts(&mut self) -> &mut Pseudocosts;

    /// A part that is likely to hold a better design, if one is due. It is told the count of nodes
    /// that other workers have processed.
    fn promising_part(&mut self, _: u64, _: &Run<'_>) -> Option<Vec<Choice>> {
        None
    }
}

/// The context of a search without capacities.
pub struct SearchContext {
    pub problem: Problem,
    pub roots: Rc<Roots>,
    pub finder: RouteFinder,
    pub pseudocosts: Pseudocosts,
    pub heuristics: Heuristics,
}

impl Context for SearchContext {
    fn speedups(&self) -> Speedups {
        self.problem.speedups
    }

    fn root(&self) -> Vec<Choice> {
        self.problem.given.clone()
    }

    fn pseudocosts(&mut self) -> &mut Pseudocosts {
        &mut self.pseudocosts
    }

    fn promising_part(&mut self, other_nodes: u64, run: &Run<'_>) -> Option<Vec<Choice>> {
        self.heuristics.other_nodes = other_nodes;
        self.heuristics.promising_part(&self.problem, run)
    }
}

impl SearchContext {
    pub fn new(problem: Problem, finder: RouteFinder, seed: u64) -> Self {
        let roots = Rc::new(Roots::new(&problem));
        let heuristics = Heuristics::new(&problem, &roots, &finder, seed);
        let pseudocosts = Pseudocosts::new(problem.opening_costs.len());
        Self { problem, roots, finder, pseudocosts, heuristics }
    }

    pub fn search_first_design(&mut self, run: &mut Run<'_>) -> Result<(), Halt> {
        let Self { problem, finder, heuristics, .. } = self;
        heuristics.search_first_design(&mut Routing { problem, finder, run })
    }

    /// Looks for a design near a relaxation's `openings`, if that is due.
    pub fn round_now_and_then(
        &mut self,
        choices: &[Choice],
        openings: &[f64],
        run: &mut Run<'_>,
    ) -> Result<(), Halt> {
        let effort = self.heuristics.due_effort(run.state.solution.tree_nodes);
        effort.map_or(Ok(()), |effort| self.round(choices, openings, effort, run))
    }

    pub fn round(
        &mut self,
        choices: &[Choice],
        openings: &[f64],
        effort: u64,
        run: &mut Run<'_>,
    ) -> Result<(), Halt> {
        let Self { problem, finder, heuristics, .. } = self;
        heuristics.round(choices, openings, effort, &mut Routing { problem, finder, run })
    }

    /// Solves a node at which no two commodities compete for a free arc.
    pub fn finish(&mut self, choices: &[Choice], run: &mut Run<'_>) -> Result<(), Halt> {
        let Self { problem, finder, .. } = self;
        route_independently(choices, &mut Routing { problem, finder, run })
    }
}

//! What the tree lends to the engine at every node of a search with capacities.

use super::heuristics::{Heuristics, routes_of};
use super::problem::{CapacityProblem, Routing};
use super::shortfall::find_shortfall;
use crate::model::{Instance, Solution, Status};
use crate::solve::problem::Choice;
use crate::solve::progress::{Halt, Run};
use crate::solve::route_finder::RouteFinder;
use crate::solve::search::{Context, Pseudocosts};
use crate::solve::settings::{Settings, Speedups};
use std::rc::Rc;

pub struct CapacityContext {
    pub(super) problem: CapacityProblem,
    pub(super) finder: RouteFinder,
    /// For each arc's opening, and then for each arc's use by a commodity.
    pub(super) pseudocosts: Pseudocosts,
    pub(super) heuristics: Heuristics,
    is_prepared: bool,
}

impl CapacityContext {
    pub fn new(instance: &Rc<Instance>, settings: &Settings, member: usize) -> Self {
        let problem = CapacityProblem::new(instance, settings);
        Self {
            finder: RouteFinder::new(Rc::clone(&problem.network)),
            pseudocosts: Pseudocosts::new(2 * problem.given.len()),
            heuristics: Heuristics::new(&problem, member as u64),
            problem,
            is_prepared: false,
        }
    }

    /// Looks for a design that fits, near one that does not. If the first try finds none, it looks
    /// for a cut to show that there is none. Where capacities are tight it goes on to a good design,
    /// which then need not wait for a slow root.
    pub fn mend(
        &mut self,
        design: &Solution,
        is_tight: bool,
        run: &mut Run<'_>,
    ) -> Result<(), Halt> {
        let Self { problem, finder, heuristics, .. } = self;
        let (routes, routing) = (routes_of(design), &mut Routing { problem, finder, run });
        heuristics.mend(&routes, design.tree_nodes, routing)?;
        if design.tree_nodes == 0 && routing.run.state.solution.objective.is_none() {
            let shortfall = find_shortfall(&problem.overloaded(&routes), routing)?;
            if shortfall.is_some() {
                let solution = &mut run.state.solution;
                (solution.status, solution.shortfall) = (Status::Infeasible, shortfall);
                return Ok(());
            }
        }
        if is_tight { self.prepare(true, run) } else { Ok(()) }
    }

    /// Gets ready for a tree, once. Only the worker that has the root looks for a design first.
    pub fn prepare(&mut self, has_root: bool, run: &mut Run<'_>) -> Result<(), Halt> {
        let Self { problem, finder, heuristics, is_prepared, .. } = self;
        run.poll()?;
        if std::mem::replace(is_prepared, true) {
            return Ok(());
        }
        problem.list_paths(finder, run)?;
        let routing = &mut Routing { problem, finder, run };
        if has_root { heuristics.search_first_design(routing) } else { Ok(()) }
    }
}

impl Context for CapacityContext {
    fn speedups(&self) -> Speedups {
        self.problem.speedups
    }

    fn root(&self) -> Vec<Choice> {
        self.problem.given.clone()
    }

    fn pseudocosts(&mut self) -> &mut Pseudocosts {
        &mut self.pseudocosts
    }
}

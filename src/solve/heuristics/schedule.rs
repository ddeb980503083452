//! When to look for designs, and how hard.

use super::elite::Elite;
use super::local_search::LocalSearch;
use super::spanner_search::SpannerSearch;
use crate::solve::problem::{Choice, Problem};
use crate::solve::progress::{Halt, Run};
use crate::solve::reduce::Roots;
use crate::solve::route_finder::{RouteFinder, Routing};
use std::rc::Rc;

/// Work for the first annealing run per arc and commodity, and its ceiling: the quality of the
/// first design against the time before the bound starts to move.
const FIRST_EFFORT: u64 = 400;
const MAX_FIRST_EFFORT: u64 = 150_000_000;
/// The ceiling where routes do not matter, since moves are then cheap.
const MAX_SPANNER_EFFORT: u64 = 20_000_000;
/// A commodity that needs labelling gets this many times more, since it needs as many moves.
const LABELLING_EFFORT: u64 = 4;
/// A run from a rounded relaxation gets shares of that work, of which this many make the whole.
const SHARES: u64 = 8;
/// It gets one more share for so many nodes, up to a limit: the larger the tree, the more a better
/// design saves.
const NODES_PER_SHARE: u64 = 60;
const MOST_SHARES: u64 = 24;
/// Between two such runs lie at least so many nodes, so many more per square root of the tree's
/// size, and this part of that size: better designs against time in the tree.
const LEAST_PAUSE: u64 = 8;
const PAUSE_PER_ROOT: u64 = 2;
const PAUSE_PART: u64 = 32;
/// It starts cooler, so as to stay near the relaxation.
const ROUNDING_HEAT: f64 = 0.6;
/// A tree with fewer nodes is over before a mix of designs would pay.
const FIRST_MIX: u64 = 200;

pub struct Heuristics {
    /// The nodes that other workers have processed, which count towards the size of the tree.
    pub other_nodes: u64,
    /// The search over routes, and the one over arcs alone where routes do not matter.
    search: LocalSearch,
    spanner_search: Option<SpannerSearch>,
    elite: Elite,
    /// The work of the first annealing run.
    effort: u64,
    /// The count of its own nodes at which a relaxation is next rounded.
    next_rounding: u64,
}

impl Heuristics {
    pub fn new(problem: &Problem, roots: &Rc<Roots>, finder: &RouteFinder, seed: u64) -> Self {
        let (search, effort) =
            (LocalSearch::new(problem, finder, seed), first_effort(problem, finder));
        let spanner_search =
            problem.speedups.local_search.then(|| SpannerSearch::new(roots, seed)).flatten();
        let effort = if spanner_search.is_some() { effort.min(MAX_SPANNER_EFFORT) } else { effort };
        Self {
            other_nodes: 0,
            search,
            spanner_search,
            elite: Elite::new(seed),
            effort,
            next_rounding: 0,
        }
    }

    fn search(
        &mut self,
        prices: Vec<f64>,
        (effort, heat): (u64, f64),
        routing: &mut Routing<'_, '_>,
    ) -> Result<(), Halt> {
        let found = match &mut self.spanner_search {
            Some(search) => search.search(prices, effort, routing)?,
            None => self.search.search(prices, (effort, heat), routing)?,
        };
        if let Some((cost, arcs)) = found.filter(|_| effort > 0) {
            self.elite.consider(cost, arcs);
        }
        Ok(())
    }

    /// Looks for a good design before there is any bound, from the caller's start if there is one.
    pub fn search_first_design(&mut self, routing: &mut Routing<'_, '_>) -> Result<(), Halt> {
        let problem = routing.problem;
        let mut costs = problem.opening_costs.clone();
        for arc in &routing.run.state.settings.start {
            costs.get_mut(arc.index()).into_iter().for_each(|cost| *cost = 0.0);
        }
        let prices = problem.prices(&problem.given, |arc| costs[arc]);
        self.search(prices, (self.effort, 1.0), routing)
    }

    /// The effort for annealing from a node's relaxation, if that is due: more and more rarely as
    /// the tree grows past its `own` nodes.
    pub fn due_effort(&mut self, own: u64) -> Option<u64> {
        if own < self.next_rounding {
            return None;
        }
        // Several workers together round as often as one would.
        let nodes = own + self.other_nodes;
        self.next_rounding =
            own + LEAST_PAUSE + PAUSE_PER_ROOT * nodes.isqrt() + nodes / PAUSE_PART;
        Some(self.effort * (1 + nodes / NODES_PER_SHARE).min(MOST_SHARES) / SHARES)
    }

    /// Routes with each free arc discounted by its opening variable, and anneals from there.
    pub fn round(
        &mut self,
        choices: &[Choice],
        openings: &[f64],
        effort: u64,
        routing: &mut Routing<'_, '_>,
    ) -> Result<(), Halt> {
        let problem = routing.problem;
        let discounted = |arc: usize| problem.opening_costs[arc] * (1.0 - openings[arc]).max(0.0);
        self.search(problem.prices(choices, discounted), (effort, ROUNDING_HEAT), routing)
    }

    /// A part of the search space that is likely to hold a better design, if one is due.
    pub fn promising_part(&mut self, problem: &Problem, run: &Run<'_>) -> Option<Vec<Choice>> {
        let best = &run.state.solution;
        let is_due = problem.speedups.mixing && best.tree_nodes + self.other_nodes >= FIRST_MIX;
        is_due.then(|| self.elite.mix(&best.open_arcs, problem))?
    }
}

fn first_effort(problem: &Problem, finder: &RouteFinder) -> u64 {
    let labelled = problem.commodities.iter().filter(|&&id| !finder.is_scanned(id)).count();
    let weight = problem.commodities.len() as u64 + LABELLING_EFFORT * labelled as u64;
    (FIRST_EFFORT * problem.free_costs().count() as u64 * weight).min(MAX_FIRST_EFFORT)
}

//! What every bounding engine works with.

use super::heuristic::{self, Heuristic};
use super::oracle::Oracle;
use super::problem::{Choice, Problem};
use super::run::{Halt, Run};
use super::tree::Pseudocosts;

/// Work for the first annealing run per arc and commodity, and its ceiling: the quality of the
/// first design against the time before the bound starts to move.
const FIRST_EFFORT: u64 = 400;
const MAX_FIRST_EFFORT: u64 = 150_000_000;
/// A commodity that needs labelling gets this many times more, since it needs as many moves.
const LABELLING_EFFORT: u64 = 4;
/// A run from a rounded relaxation gets shares of that work, of which this many make the whole.
const SHARES: u64 = 8;
/// It gets one more share for so many nodes, up to a limit: the larger the tree, the more a better
/// design saves.
const NODES_PER_SHARE: u64 = 60;
const MOST_SHARES: u64 = 24;
/// It starts cooler, so as to stay near the relaxation.
const ROUNDING_HEAT: f64 = 0.6;
/// A tree with fewer nodes is over before a mix of designs would pay.
const FIRST_MIX: u64 = 200;

pub struct Workshop {
    pub problem: Problem,
    pub oracle: Oracle,
    pub pseudocosts: Pseudocosts,
    /// The nodes that other workers have processed, which count towards the size of the tree.
    pub other_nodes: u64,
    heuristic: Heuristic,
    /// The work of the first annealing run.
    effort: u64,
    /// The count of its own nodes at which a relaxation is next rounded.
    next_rounding: u64,
}

impl Workshop {
    pub fn new(problem: Problem, oracle: Oracle, seed: u64) -> Self {
        let heuristic = Heuristic::new(&problem, &oracle, seed);
        let pseudocosts = Pseudocosts::new(problem.opening_costs.len());
        let effort = first_effort(&problem, &oracle);
        Self { problem, oracle, pseudocosts, other_nodes: 0, heuristic, effort, next_rounding: 0 }
    }

    /// Looks for a good design before there is any bound, from the caller's start if there is one.
    pub fn search_first_design(&mut self, run: &mut Run<'_>) -> Result<(), Halt> {
        let problem = &self.problem;
        let mut costs = problem.opening_costs.clone();
        for arc in &run.record.settings.start {
            costs.get_mut(arc.index()).into_iter().for_each(|cost| *cost = 0.0);
        }
        let (prices, plan) = (problem.prices(&problem.given, |arc| costs[arc]), (self.effort, 1.0));
        self.heuristic.search(prices, plan, problem, &mut self.oracle, run)
    }

    /// Looks for a design near a relaxation's `openings`, more and more rarely as the tree grows.
    pub fn round_now_and_then(
        &mut self,
        choices: &[Choice],
        openings: &[f64],
        run: &mut Run<'_>,
    ) -> Result<(), Halt> {
        let own = run.record.solution.tree_nodes;
        if own < self.next_rounding {
            return Ok(());
        }
        // Several workers together round as often as one would.
        let nodes = own + self.other_nodes;
        self.next_rounding = own + 8 + (nodes as f64).sqrt() as u64 * 2 + nodes / 32;
        let shares = (1 + nodes / NODES_PER_SHARE).min(MOST_SHARES);
        self.round(choices, openings, self.effort * shares / SHARES, run)
    }

    /// Routes with each free arc discounted by its opening variable, and anneals from there.
    pub fn round(
        &mut self,
        choices: &[Choice],
        openings: &[f64],
        effort: u64,
        run: &mut Run<'_>,
    ) -> Result<(), Halt> {
        let problem = &self.problem;
        let discounted = |arc: usize| problem.opening_costs[arc] * (1.0 - openings[arc]).max(0.0);
        self.heuristic.search(
            problem.prices(choices, discounted),
            (effort, ROUNDING_HEAT),
            problem,
            &mut self.oracle,
            run,
        )
    }

    /// A part of the search space that is likely to hold a better design, if one is due.
    pub fn promising_part(&mut self, run: &Run<'_>) -> Option<Vec<Choice>> {
        let best = &run.record.solution;
        let is_due =
            self.problem.speedups.mixing && best.tree_nodes + self.other_nodes >= FIRST_MIX;
        is_due.then(|| self.heuristic.elite.mix(&best.open_arcs, &self.problem))?
    }

    /// Solves a node at which no two commodities compete for a free arc.
    pub fn finish(&mut self, choices: &[Choice], run: &mut Run<'_>) -> Result<(), Halt> {
        heuristic::finish(choices, &self.problem, &mut self.oracle, run)
    }
}

fn first_effort(problem: &Problem, oracle: &Oracle) -> u64 {
    let labelled = problem.commodities.iter().filter(|&&id| !oracle.is_scanned(id)).count();
    let weight = problem.commodities.len() as u64 + LABELLING_EFFORT * labelled as u64;
    (FIRST_EFFORT * problem.opening_costs.len() as u64 * weight).min(MAX_FIRST_EFFORT)
}

//! Designs that fit, and when to look for them.

mod anneal;
mod moves;
mod packing;

use super::point::Point;
use super::problem::{CapacityProblem, Routing};
use crate::model::{ArcId, Route, Solution};
use crate::solve::progress::Halt;
use anneal::{Annealer, COLD, Plan};

/// Work for an annealing run per arc and commodity, until that is ample; the least for each on a
/// larger instance; and the ceiling. They trade the first design against the time before the bound
/// starts to move.
const EFFORT: u64 = 10_000;
const AMPLE_EFFORT: u64 = 300_000_000;
const LEAST_EFFORT: u64 = 400;
const MAX_EFFORT: u64 = 2_000_000_000;
/// A later run takes at least this part of all work so far, since one long run beats many short ones.
const GROWTH_PART: u64 = 20;
/// The work for improving a mended design, per node of the search without capacities.
const MENDING_PER_NODE: u64 = 10_000;
/// The first temperature of the first run and of later ones, in typical costs.
const HOT: f64 = 0.15;
const WARM: f64 = 0.1;
/// The share of all work that annealing gets, and the runs with no better design that halve it.
const SHARE: f64 = 0.4;
const FAILURES: f64 = 6.0;

pub struct Heuristics {
    annealer: Annealer,
    effort: u64,
    /// The work of all runs so far, and the number of those in the tree.
    spent: u64,
    runs: u64,
    /// The runs since the best design last changed, and its cost then.
    failures: u32,
    best_cost: f64,
}

pub fn routes_of(design: &Solution) -> Vec<Vec<ArcId>> {
    design.routes.iter().map(Route::all_arcs).collect()
}

impl Heuristics {
    pub fn new(problem: &CapacityProblem, seed: u64) -> Self {
        let pairs = problem.given.len() as u64 * problem.demands.len() as u64;
        let effort = (EFFORT * pairs).min(AMPLE_EFFORT).max(LEAST_EFFORT * pairs).min(MAX_EFFORT);
        let annealer = Annealer::new(problem, seed);
        Self { annealer, effort, spent: 0, runs: 0, failures: 0, best_cost: f64::INFINITY }
    }

    fn search(
        &mut self,
        (routes, fees): (&[Vec<ArcId>], &[f64]),
        plan: Plan,
        routing: &mut Routing<'_, '_>,
    ) -> Result<(), Halt> {
        let before = routing.finder.work;
        if routing.problem.speedups.local_search
            && let Some(mut packing) = self.annealer.pack(routes, fees, routing)?
        {
            self.annealer.anneal(&mut packing, plan, routing)?;
        }
        self.spent += routing.finder.work - before;
        Ok(())
    }

    /// Looks for a design that fits near `routes`, which the search without capacities has found
    /// after so many `nodes`. Early on any will do, as that search may soon find one that fits.
    pub fn mend(
        &mut self,
        routes: &[Vec<ArcId>],
        nodes: u64,
        routing: &mut Routing<'_, '_>,
    ) -> Result<(), Halt> {
        let effort = self.effort.min(MENDING_PER_NODE * nodes);
        let plan = Plan { effort, overtime: self.effort, heat: COLD };
        self.search((routes, &routing.problem.opening_costs), plan, routing)
    }

    /// Looks for a good design before the tree, from the caller's start if there is one.
    pub fn search_first_design(&mut self, routing: &mut Routing<'_, '_>) -> Result<(), Halt> {
        let (problem, state) = (routing.problem, &routing.run.state);
        let (routes, start) = (routes_of(&state.solution), &state.settings.start);
        let plan = Plan { effort: self.effort, overtime: self.effort, heat: HOT };
        if !start.is_empty() {
            let mut fees = problem.opening_costs.clone();
            start
                .iter()
                .for_each(|arc| fees.get_mut(arc.index()).into_iter().for_each(|it| *it = 0.0));
            self.search((&[], &fees), Plan { heat: COLD, ..plan }, routing)?;
        }
        self.search((&routes, &problem.opening_costs), plan, routing)
    }

    /// Anneals by turns from a relaxation and from the best design, if the tree has had its share.
    pub fn search_now_and_then(
        &mut self,
        point: &Point,
        routing: &mut Routing<'_, '_>,
    ) -> Result<(), Halt> {
        let (state, work) = (&routing.run.state, routing.finder.work);
        if state.best_cost() < self.best_cost {
            (self.best_cost, self.failures) = (state.best_cost(), 0);
        }
        let share = SHARE / (1.0 + f64::from(self.failures) / FAILURES);
        if self.spent as f64 > share * work as f64 {
            return Ok(());
        }
        (self.runs, self.failures) = (self.runs + 1, self.failures + 1);
        let rounded =
            point.rounded().filter(|_| self.runs % 2 == 1 || self.best_cost.is_infinite());
        let routes = rounded.unwrap_or_else(|| routes_of(&state.solution));
        let plan = Plan { effort: self.effort.max(work / GROWTH_PART), overtime: 0, heat: WARM };
        self.search((&routes, &routing.problem.opening_costs), plan, routing)
    }
}

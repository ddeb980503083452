//! Designs that fit, and when to look for them.

mod anneal;
mod moves;
mod packing;

use super::inequality::Point;
use super::problem::{CapacityProblem, Routing};
use super::tune;
use crate::model::{ArcId, Route, Solution};
use crate::solve::progress::Halt;
use anneal::{Annealer, Plan};

pub struct Heuristics {
    annealer: Annealer,
    /// The work of the first annealing run.
    effort: u64,
    /// The work of all runs so far, and their number.
    spent: u64,
    runs: u64,
    /// The runs since the best design last changed, and its cost then.
    failures: u64,
    best_cost: f64,
}

fn routes_of(design: &Solution) -> Vec<Vec<ArcId>> {
    design.routes.iter().map(Route::all_arcs).collect()
}

impl Heuristics {
    pub fn new(problem: &CapacityProblem, seed: u64) -> Self {
        let pairs = (problem.given.len() * problem.demands.len()) as f64;
        let effort = (tune("EFFORT", 10000.0) * pairs).min(tune("MAXEFFORT", 3e8)) as u64;
        let annealer = Annealer::new(problem, seed);
        Self { annealer, effort, spent: 0, runs: 0, failures: 0, best_cost: f64::INFINITY }
    }

    fn run(
        &mut self,
        start: (&[Vec<ArcId>], Option<Vec<f64>>),
        plan: Plan,
        routing: &mut Routing<'_, '_>,
    ) -> Result<(), Halt> {
        let before = routing.finder.work;
        if routing.problem.speedups.local_search {
            self.annealer.run(start, plan, routing)?;
        }
        self.spent += routing.finder.work - before;
        Ok(())
    }

    /// Looks for any design that fits, near one that does not.
    pub fn mend(&mut self, design: &Solution, routing: &mut Routing<'_, '_>) -> Result<(), Halt> {
        let plan = Plan { effort: 2 * self.effort, heat: tune("COLD", 0.02), is_hasty: true };
        self.run((&routes_of(design), None), plan, routing)
    }

    /// Looks for a good design before the tree, from the caller's start if there is one.
    pub fn search_first_design(&mut self, routing: &mut Routing<'_, '_>) -> Result<(), Halt> {
        let (problem, state) = (routing.problem, &routing.run.state);
        let plan = Plan { effort: self.effort, heat: tune("HOT", 0.2), is_hasty: false };
        if state.settings.start.is_empty() {
            return self.run((&routes_of(&state.solution), None), plan, routing);
        }
        let mut costs = problem.opening_costs.clone();
        for arc in &state.settings.start {
            costs.get_mut(arc.index()).into_iter().for_each(|cost| *cost = 0.0);
        }
        self.run((&[], Some(problem.prices(&problem.given, |arc| costs[arc]))), plan, routing)
    }

    /// Anneals from a relaxation or from the best design, if the tree has had its share of the work.
    pub fn search_now_and_then(
        &mut self,
        point: &Point,
        routing: &mut Routing<'_, '_>,
    ) -> Result<(), Halt> {
        let (state, work) = (&routing.run.state, routing.finder.work);
        if state.best_cost() < self.best_cost {
            (self.best_cost, self.failures) = (state.best_cost(), 0);
        }
        let share = tune("SHARE", 0.5) / (1.0 + self.failures as f64 / tune("FAILS", 6.0));
        if self.runs > 0 && self.spent as f64 > share * work as f64 {
            return Ok(());
        }
        (self.runs, self.failures) = (self.runs + 1, self.failures + 1);
        let effort = self.effort.max((work as f64 * tune("GROW", 0.05)) as u64);
        let (routes, heat) = match point.rounded() {
            Some(routes) if self.runs % 2 == 1 || state.solution.routes.is_empty() => {
                (routes, tune("LPHOT", 0.1))
            }
            _ => (routes_of(&state.solution), tune("REHOT", 0.1)),
        };
        self.run((&routes, None), Plan { effort, heat, is_hasty: false }, routing)
    }
}

//! One run of simulated annealing through overloads. An arc's penalty rises while it is overloaded,
//! and all fall while the design fits, so the search keeps to the border between the two.

use super::moves::Mover;
use super::packing::Packing;
use crate::model::{ArcId, tolerance::IMPROVEMENT};
use crate::solve::capacities::problem::{CapacityProblem, Routing};
use crate::solve::progress::Halt;

/// The last temperature, in typical costs.
pub const COLD: f64 = 0.02;
/// The first, least and greatest penalty for overloading an arc by a mean demand, in typical costs.
const FIRST_WEIGHT: f64 = 0.2;
const LEAST_WEIGHT: f64 = 0.08;
const MOST_WEIGHT: f64 = 1e4;
/// The penalties change after so many moves. An overloaded arc's rises, and faster in overtime. The
/// others fade, or fall if the design fits.
const PERIOD: u32 = 20;
const RISE: f64 = 1.1;
const OVERTIME_RISE: f64 = 1.5;
const FADE: f64 = 0.995;
const FALL: f64 = 0.9;
/// Moves between two designs that go to the checker.
const MOVES_PER_OFFER: u32 = 160;

/// How long a run is, in the route finder's work, and how it cools.
#[derive(Clone, Copy)]
pub struct Plan {
    pub effort: u64,
    /// It may take this much more, until it has a design that fits.
    pub overtime: u64,
    /// The first temperature, in typical costs.
    pub heat: f64,
}

pub struct Annealer {
    mover: Mover,
    /// A typical cost for each mean demand.
    unit: f64,
}

impl Annealer {
    pub fn new(problem: &CapacityProblem, seed: u64) -> Self {
        Self {
            mover: Mover::new(problem, seed),
            unit: problem.typical_cost / problem.mean_demand(),
        }
    }

    /// Starts from `routes`. A commodity that has none, or is too large for its own, takes its
    /// cheapest with `fees` for opening arcs. `None` if it has none at all.
    pub fn pack(
        &mut self,
        routes: &[Vec<ArcId>],
        fees: &[f64],
        routing: &mut Routing<'_, '_>,
    ) -> Result<Option<Packing>, Halt> {
        let problem = routing.problem;
        let mut packing = Packing::new(problem, FIRST_WEIGHT * self.unit);
        packing.fees = problem.prices(&problem.given, |arc| fees[arc]);
        for (commodity, &demand) in problem.commodities().zip(&problem.demands) {
            let has_room =
                |route: &&Vec<ArcId>| route.iter().all(|arc| demand <= problem.rooms[arc.index()]);
            match routes.get(commodity.index()).filter(has_room) {
                Some(route) => packing.place(commodity, route, problem),
                None if self.mover.insert(commodity, f64::INFINITY, &mut packing, routing)? => {}
                None => return Ok(None),
            }
        }
        packing.reset_fees();
        Ok(Some(packing))
    }

    pub fn anneal(
        &mut self,
        packing: &mut Packing,
        plan: Plan,
        routing: &mut Routing<'_, '_>,
    ) -> Result<(), Halt> {
        let (problem, start) = (routing.problem, routing.finder.work);
        let (mut best, mut unchecked) = (routing.run.state.best_cost(), None);
        let mut has_fitted = false;
        for moves in 1.. {
            has_fitted |= packing.overloads == 0;
            if packing.overloads == 0 && packing.cost < best * (1.0 - IMPROVEMENT) {
                (best, unchecked) = (packing.cost, Some(packing.routes.clone()));
            }
            let spent = routing.finder.work - start;
            let is_over = spent >= plan.effort + if has_fitted { 0 } else { plan.overtime };
            if is_over
                || moves % MOVES_PER_OFFER == 0
                || routing.run.state.best_cost().is_infinite()
            {
                unchecked.take().map(|routes| routing.offer(&routes)).transpose()?;
            }
            if is_over || routing.run.raise_bound(0.0) {
                break;
            }
            let elapsed = (spent as f64 / plan.effort as f64).min(1.0);
            let heat = plan.heat * (COLD / plan.heat).powf(elapsed);
            self.mover.step(packing, heat * problem.typical_cost, routing)?;
            if moves % PERIOD == 0 {
                routing.run.poll()?;
                self.reweigh(packing, if elapsed < 1.0 { RISE } else { OVERTIME_RISE }, problem);
            }
        }
        Ok(())
    }

    fn reweigh(&self, packing: &mut Packing, rise: f64, problem: &CapacityProblem) {
        let fall = if packing.overloads == 0 { FALL } else { FADE };
        for (weight, &excess) in packing.weights.iter_mut().zip(&packing.excess) {
            *weight *= if excess > 0.0 { rise } else { fall };
            *weight = weight.max(LEAST_WEIGHT * self.unit).min(MOST_WEIGHT * self.unit);
        }
        packing.recount(problem);
    }
}

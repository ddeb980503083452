//! One run of simulated annealing through overloads. An arc's penalty rises while it is overloaded,
//! and all fall while the design fits, so the search keeps to the border between the two.

use super::moves::Mover;
use super::packing::Packing;
use crate::model::{ArcId, tolerance::IMPROVEMENT};
use crate::solve::capacities::problem::{CapacityProblem, Routing};
use crate::solve::capacities::tune;
use crate::solve::progress::Halt;

/// How long a run is and how it cools.
#[derive(Clone, Copy)]
pub struct Plan {
    /// In the route finder's work.
    pub effort: u64,
    /// The first temperature, in typical costs.
    pub heat: f64,
    /// The run ends with its first design that fits.
    pub is_hasty: bool,
}

pub struct Annealer {
    pub mover: Mover,
    /// The first penalty for a unit of overload.
    weight: f64,
}

impl Annealer {
    pub fn new(problem: &CapacityProblem, seed: u64) -> Self {
        let mean_demand = problem.demands.iter().sum::<f64>() / problem.demands.len() as f64;
        let weight = tune("W0", 0.2) * problem.typical_cost / mean_demand;
        Self { mover: Mover::new(problem, seed), weight }
    }

    /// Starts from `routes`, where the commodities that have none take their cheapest with `fees` for
    /// opening arcs. Returns the cost of the best design that fits.
    pub fn run(
        &mut self,
        (routes, fees): (&[Vec<ArcId>], Option<Vec<f64>>),
        plan: Plan,
        routing: &mut Routing<'_, '_>,
    ) -> Result<f64, Halt> {
        let problem = routing.problem;
        let packing = &mut Packing::new(problem, self.weight);
        fees.into_iter().for_each(|fees| packing.fees = fees);
        for (commodity, &demand) in problem.commodities().zip(&problem.demands) {
            let has_room =
                |route: &&Vec<ArcId>| route.iter().all(|arc| demand <= problem.rooms[arc.index()]);
            match routes.get(commodity.index()).filter(has_room) {
                Some(route) => packing.place(commodity, route, problem),
                None if self.mover.insert(commodity, f64::INFINITY, packing, routing)? => {}
                None => return Ok(f64::INFINITY),
            }
        }
        packing.reset_fees();
        let (start, mut best) = (routing.finder.work, f64::INFINITY);
        let (hot, cold) = (plan.heat, tune("COLD", 0.02).min(plan.heat));
        let mut found: Option<Vec<Vec<ArcId>>> = None;
        let (mut moves, mut fitting) = (0u32, 0u32);
        let period = tune("PERIOD", 20.0) as u32;
        loop {
            let elapsed = (routing.finder.work - start) as f64 / plan.effort as f64;
            if packing.overloads == 0 && packing.cost < best * (1.0 - IMPROVEMENT) {
                best = packing.cost;
                if best < routing.run.state.best_cost() * (1.0 - IMPROVEMENT) {
                    found = Some(packing.routes.clone());
                }
            }
            let is_over = elapsed >= 1.0 || plan.is_hasty && best.is_finite();
            if is_over
                || moves % (8 * period) == 0
                || routing.run.state.solution.objective.is_none()
            {
                found.take().map(|routes| routing.offer(&routes)).transpose()?;
            }
            if is_over || routing.run.raise_bound(0.0) {
                if tune("LOG", 0.0) > 0.0 {
                    eprintln!(
                        "anneal heat {hot:.2} best {best:.0} end {:.0} moves {moves} fitting {fitting} t {:.2} work {}",
                        packing.value(),
                        routing.run.monitor.now(),
                        plan.effort / 1000000
                    );
                }
                return Ok(best);
            }
            let temperature = problem.typical_cost * hot * (cold / hot).powf(elapsed);
            self.mover.step(packing, temperature, routing)?;
            moves += 1;
            fitting += u32::from(packing.overloads == 0);
            if moves % period == 0 {
                routing.run.poll()?;
                self.reweigh(packing, plan.is_hasty, problem);
            }
        }
    }

    fn reweigh(&self, packing: &mut Packing, is_hasty: bool, problem: &CapacityProblem) {
        let fall = if packing.overloads == 0 { tune("FALL", 0.9) } else { tune("FADE", 0.995) };
        let rise = if is_hasty { 1.5 } else { tune("RISE", 1.1) };
        let all = if packing.overloads == 0 { 1.0 } else { tune("ALLRISE", 1.0) };
        for (weight, &excess) in packing.weights.iter_mut().zip(&packing.excess) {
            *weight *= all * if excess > 0.0 { rise } else { fall };
            *weight = weight.clamp(tune("WMIN", 0.1) * self.weight, 1e4 * self.weight);
        }
        packing.recount(problem);
    }
}

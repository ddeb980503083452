//! One run of local search: construct, polish, and anneal while cooling.

use super::anneal::Annealer;
use super::construct::{construct, offer};
use super::rings::RingExchange;
use crate::model::{ArcId, tolerance::IMPROVEMENT};
use crate::solve::problem::Problem;
use crate::solve::progress::Halt;
use crate::solve::route_finder::{RouteFinder, Routing};

/// The first and last temperature of an annealing run, in typical arc costs.
const HOT: f64 = 0.6;
const COLD: f64 = 0.1;
/// The share of the work that exchanges among rings get, and their share of the temperature.
const RING_SHARE: f64 = 0.7;
const RING_HEAT: f64 = 0.4;
/// Moves between two looks at the stop signal.
const MOVES_PER_POLL: u32 = 16;

pub struct LocalSearch {
    annealer: Annealer,
    rings: Option<RingExchange>,
    typical_cost: f64,
}

impl LocalSearch {
    pub fn new(problem: &Problem, finder: &RouteFinder, seed: u64) -> Self {
        Self {
            annealer: Annealer::new(problem, finder, seed),
            rings: RingExchange::new(problem, seed),
            typical_cost: problem.typical_cost(),
        }
    }

    /// Routes at `prices`, and then anneals for `effort` units of the route finder's work, from a
    /// temperature of `heat` times the highest. Returns the cost and the arcs of the best.
    pub fn search(
        &mut self,
        prices: Vec<f64>,
        (effort, heat): (u64, f64),
        routing: &mut Routing<'_, '_>,
    ) -> Result<Option<(f64, Vec<ArcId>)>, Halt> {
        let problem = routing.problem;
        let Some(mut design) = construct(prices, routing)? else { return Ok(None) };
        if !problem.speedups.local_search {
            return Ok(None);
        }
        self.annealer.polish(&mut design, routing)?;
        offer(&design, routing)?;
        let start = routing.finder.work;
        let (mut best, mut moves) = (design.clone(), 0);
        let mut ring_work = 0;
        while routing.finder.work - start < effort {
            let elapsed = (routing.finder.work - start) as f64 / effort as f64;
            let temperature = self.typical_cost * heat * HOT * (COLD / HOT).powf(elapsed);
            let before = routing.finder.work;
            match &mut self.rings {
                Some(rings) if ring_work as f64 <= RING_SHARE * (before - start) as f64 => {
                    rings.step(&mut design, RING_HEAT * temperature, routing)?;
                    ring_work += routing.finder.work - before;
                }
                _ => self.annealer.step(&mut design, temperature, routing)?,
            }
            if design.cost < best.cost * (1.0 - IMPROVEMENT) {
                design.recount(problem);
                best.copy_from(&design);
            }
            moves += 1;
            if moves % MOVES_PER_POLL == 0 {
                offer(&best, routing)?;
                routing.run.poll()?;
            }
        }
        self.annealer.polish(&mut best, routing)?;
        offer(&best, routing)?;
        Ok(Some((
            best.cost,
            problem.arcs().filter(|arc| !best.users[arc.index()].is_empty()).collect(),
        )))
    }
}

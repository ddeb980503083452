//! Finding designs: by routing at given prices, by rounding a relaxation, by local search, and by
//! mixing good ones.

mod anneal;
mod design;
mod elite;

use super::oracle::Oracle;
use super::problem::{Choice, Problem};
use super::run::{Halt, Run};
use crate::model::{ArcId, tolerance::IMPROVEMENT};
use anneal::{Annealer, Bench};
use design::Design;
use elite::Elite;

/// The first and last temperature of an annealing run, in typical arc costs.
const HOT: f64 = 0.6;
const COLD: f64 = 0.1;
/// Moves between two looks at the stop signal.
const MOVES_PER_POLL: u32 = 16;

pub struct Heuristic {
    pub elite: Elite,
    annealer: Annealer,
    typical_cost: f64,
}

impl Heuristic {
    pub fn new(problem: &Problem, oracle: &Oracle, seed: u64) -> Self {
        Self {
            elite: Elite::new(seed),
            annealer: Annealer::new(problem, oracle, seed),
            typical_cost: problem.typical_cost(),
        }
    }

    /// Routes at `prices`, and then anneals for `effort` units of the oracle's work, from a
    /// temperature of `heat` times the highest.
    pub fn search(
        &mut self,
        prices: Vec<f64>,
        (effort, heat): (u64, f64),
        problem: &Problem,
        oracle: &mut Oracle,
        run: &mut Run<'_>,
    ) -> Result<(), Halt> {
        let bench = &mut Bench { problem, oracle, run };
        let Some(mut design) = construct(prices, bench)? else { return Ok(()) };
        if !problem.speedups.local_search {
            return Ok(());
        }
        self.annealer.polish(&mut design, bench)?;
        offer(&design, bench)?;
        let start = bench.oracle.work;
        let (mut best, mut moves) = (design.clone(), 0);
        while bench.oracle.work - start < effort {
            let elapsed = (bench.oracle.work - start) as f64 / effort as f64;
            let temperature = self.typical_cost * heat * HOT * (COLD / HOT).powf(elapsed);
            self.annealer.step(&mut design, temperature, bench)?;
            if design.cost < best.cost * (1.0 - IMPROVEMENT) {
                design.recount(problem);
                best.copy_from(&design);
            }
            moves += 1;
            if moves % MOVES_PER_POLL == 0 {
                offer(&best, bench)?;
                bench.run.poll()?;
            }
        }
        self.annealer.polish(&mut best, bench)?;
        if effort > 0 {
            self.elite.consider(&best, problem);
        }
        offer(&best, bench)
    }
}

/// The best design at a node whose free arcs, if any, no two commodities compete for.
pub fn finish(
    choices: &[Choice],
    problem: &Problem,
    oracle: &mut Oracle,
    run: &mut Run<'_>,
) -> Result<(), Halt> {
    let prices = problem.prices(choices, |arc| problem.opening_costs[arc]);
    construct(prices, &mut Bench { problem, oracle, run }).map(drop)
}

/// Routes one commodity after another, each arc's price being paid once, and offers the result.
fn construct(mut prices: Vec<f64>, bench: &mut Bench<'_, '_>) -> Result<Option<Design>, Halt> {
    let (mut design, mut route) = (Design::new(bench.problem), Vec::new());
    for &commodity in &bench.problem.commodities {
        if bench
            .oracle
            .cheapest(commodity, &prices, f64::INFINITY, &mut route, bench.run)?
            .is_none()
        {
            return Ok(None);
        }
        route.iter().for_each(|arc| prices[arc.index()] = 0.0);
        design.place(commodity, &route, bench.problem.network.path_cost(commodity, &route));
    }
    design.recount(bench.problem);
    // A node may close on this design, so the checker decides a near tie.
    if design.cost <= bench.run.record.best_cost() * (1.0 + IMPROVEMENT) {
        submit(&design, bench)?;
    }
    Ok(Some(design))
}

fn offer(design: &Design, bench: &mut Bench<'_, '_>) -> Result<(), Halt> {
    let is_better = design.cost < bench.run.record.best_cost() * (1.0 - IMPROVEMENT);
    if is_better { submit(design, bench) } else { Ok(()) }
}

/// Hands a design to the checker, after routing the commodities that the search left out.
fn submit(design: &Design, bench: &mut Bench<'_, '_>) -> Result<(), Halt> {
    let Bench { problem, oracle, run } = bench;
    let mut routes: Vec<Vec<ArcId>> = design.routes.clone();
    let prices = problem.prices(&problem.given, |arc| {
        if design.users[arc].is_empty() { f64::INFINITY } else { 0.0 }
    });
    for commodity in
        problem.network.commodities().filter(|id| problem.commodities.binary_search(id).is_err())
    {
        oracle.cheapest(commodity, &prices, f64::INFINITY, &mut routes[commodity.index()], run)?;
    }
    run.offer(&problem.instance, &routes)
}

//! The ascent engine: a Lagrangian bound from smoothed dual ascent, with odd cycles at every node.
//!
//! The smoother only proposes multipliers. Whatever they are, `prices` turns them into a valid bound.

mod branch;
mod charges;
mod climb;
mod columns;
mod cycle;
mod dual;
#[allow(unsafe_code)]
mod incidence;
mod layout;
mod multipliers;
mod prices;
mod pricing;
mod round;
mod separate;
mod smooth;
mod sweep;
#[cfg(test)]
mod tests;

use super::presolve::Pool;
use super::run::{Halt, Run};
use super::tree::{Engine, Node};
use super::workshop::Workshop;
use climb::Climb;
use dual::Dual;
use prices::Prices;
use round::Verdict;
use smooth::Smoother;
use std::rc::Rc;

/// Commodities with at most this many paths start with all of them, and the others are priced:
/// presolve and exact prices against memory per node.
const POOLED_PATHS: usize = 40;

/// A cycle's place in a node, and a share of the cycle itself, which several nodes hold.
const CYCLE_BYTES: usize = 48;

pub struct Ascent {
    pool: Pool,
    prices: Prices,
    smoother: Smoother,
    /// The estimate of each arc's opening variable.
    openings: Vec<f64>,
    typical_cost: f64,
}

impl Ascent {
    pub fn new(shop: &Workshop) -> Self {
        Self {
            pool: Pool::new(&shop.problem, &shop.oracle, POOLED_PATHS),
            prices: Prices::default(),
            smoother: Smoother::default(),
            openings: vec![0.0; shop.problem.given.len()],
            typical_cost: shop.problem.typical_cost(),
        }
    }
}

impl Engine for Ascent {
    type Warm = Rc<Dual>;

    fn process(
        &mut self,
        node: Node<Self::Warm>,
        shop: &mut Workshop,
        run: &mut Run<'_>,
    ) -> Result<Vec<Node<Self::Warm>>, Halt> {
        let is_cold = node.warm.is_none();
        let dual = node
            .warm
            .map_or_else(|| Dual::new(self.pool.clone(), &shop.problem), Rc::unwrap_or_clone);
        let mut climb = Climb::new(dual, node.job.choices, node.job.bound, is_cold);

        // Presolve, climb, price, fix and cut, for as long as the bound gains enough.
        let mut origin = node.origin;
        let verdict = loop {
            let verdict = self.round(&mut climb, shop, run)?;
            if let Some((side, parent)) = origin.take().filter(|_| verdict != Verdict::Closed) {
                shop.pseudocosts.observe(side, climb.value - parent);
            }
            if verdict != Verdict::Climbing {
                break verdict;
            }
        };
        run.record.solution.paths =
            run.record.solution.paths.max(climb.dual.pool.path_count() as u64);
        if verdict == Verdict::Closed {
            run.raise_bound(f64::INFINITY);
            return Ok(Vec::new());
        }

        // Look for a design near the estimate, and prune or branch.
        shop.round_now_and_then(&climb.choices, &self.openings, run)?;
        if run.raise_bound(0.0) {
            return Ok(Vec::new());
        }
        self.branch(climb, shop, run)
    }

    fn bytes(dual: &Self::Warm) -> usize {
        dual.pool.bytes() + CYCLE_BYTES * dual.cycles.len() + size_of_val(&dual.anchors[..])
    }

    fn pack(dual: &Self::Warm) -> Option<Vec<u8>> {
        postcard::to_allocvec(&**dual).ok()
    }

    fn unpack(bytes: &[u8]) -> Option<Self::Warm> {
        postcard::from_bytes(bytes).ok().map(Rc::new)
    }
}

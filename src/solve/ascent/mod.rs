//! The ascent engine: a Lagrangian bound from smoothed dual ascent, with odd cycles at every node.
//!
//! The smoother only proposes multipliers. Whatever they are, `bound` turns them into a valid bound.

mod bound;
mod branch;
mod charges;
mod columns;
mod dual;
mod fixing;
mod pricing;
mod round;
mod schedule;
mod smoothing;
#[cfg(test)]
mod tests;

use super::pool::Pool;
use super::progress::{Halt, Run};
use super::search::{Engine, Node, SearchContext};
use branch::branch;
use dual::{Dual, Handicap, Multiplier};
use round::{Rounds, Verdict};
use schedule::NodeAscent;
use std::rc::Rc;

/// Commodities with at most this many paths start with all of them, and the others are priced:
/// presolve and exact prices against memory per node.
const POOLED_PATHS: usize = 40;

/// A cycle's place in a node, and a share of the cycle itself, which several nodes hold.
const CYCLE_BYTES: usize = 48;

pub struct Ascent {
    /// The paths that a node with no parent's multipliers starts from.
    pool: Pool<Multiplier, Handicap>,
    rounds: Rounds,
}

impl Ascent {
    pub fn new(context: &SearchContext) -> Self {
        let pool = Pool::new(&context.problem, &context.finder, POOLED_PATHS);
        Self { pool, rounds: Rounds::new(&context.problem) }
    }
}

impl Engine for Ascent {
    type Warm = Rc<Dual>;

    fn process(
        &mut self,
        node: Node<Self::Warm>,
        context: &mut SearchContext,
        run: &mut Run<'_>,
    ) -> Result<Vec<Node<Self::Warm>>, Halt> {
        let is_cold = node.warm.is_none();
        let dual = node
            .warm
            .map_or_else(|| Dual::new(self.pool.clone(), &context.problem), Rc::unwrap_or_clone);
        let mut ascent =
            NodeAscent::new(dual, node.subproblem.choices, node.subproblem.bound, is_cold);

        // Presolve, climb, price, fix and cut, for as long as the bound gains enough.
        let mut origin = node.origin;
        let verdict = loop {
            let verdict = self.rounds.round(&mut ascent, context, run)?;
            if let Some((side, parent)) = origin.take().filter(|_| verdict != Verdict::Closed) {
                context.pseudocosts.observe(side, ascent.value - parent);
            }
            if verdict != Verdict::Climbing {
                break verdict;
            }
        };
        run.state.solution.paths =
            run.state.solution.paths.max(ascent.dual.pool.path_count() as u64);
        if verdict == Verdict::Closed {
            run.raise_bound(f64::INFINITY);
            return Ok(Vec::new());
        }

        // Look for a design near the estimate, and prune or branch.
        context.round_now_and_then(&ascent.choices, &self.rounds.openings, run)?;
        if run.raise_bound(0.0) {
            return Ok(Vec::new());
        }
        branch(ascent, &self.rounds, context, run)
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

//! The schedule of a node's rounds: how warm each is, and when to branch instead.

use super::dual::Dual;
use crate::solve::problem::Choice;

/// τ is this share of the gap per commodity, within the two limits, which are in typical arc costs.
/// Warmer converges sooner, and colder to a better bound.
const TEMPERATURE: f64 = 0.62;
const COLDEST: f64 = 0.005;
const WARMEST: f64 = 0.018;
/// With no multipliers to start from, τ starts here and cools by this factor in each round.
const STARTING_TEMPERATURE: f64 = 0.06;
const COOLING: f64 = 0.85;
/// A node branches once a round closes less than this share of its gap, or after so many rounds:
/// time per node against the size of the tree.
const ROUND_GAIN: f64 = 0.5;
const ROUNDS: u32 = 20;
/// The same for a node with no multipliers yet, whose work its whole subtree inherits.
const COLD_ROUND_GAIN: f64 = 0.004;
const COLD_PATIENCE: u32 = 4;
const COLD_ROUNDS: u32 = 200;

/// A node while its bound is being raised.
pub struct NodeAscent {
    pub dual: Dual,
    pub choices: Vec<Choice>,
    /// The smoother's estimate of the bound after the last round, and its temperature.
    pub value: f64,
    pub temperature: f64,
    /// The bound from the last round.
    pub bound: f64,
    /// The node has no multipliers from a parent.
    is_cold: bool,
    rounds: u32,
    stalls: u32,
}

impl NodeAscent {
    pub fn new(dual: Dual, choices: Vec<Choice>, bound: f64, is_cold: bool) -> Self {
        Self { dual, choices, value: 0.0, temperature: 0.0, bound, is_cold, rounds: 0, stalls: 0 }
    }

    /// Sets the temperature, and says whether a cold start has cooled down to what the gap asks.
    pub fn set_temperature(&mut self, gap: f64, typical_cost: f64) -> bool {
        let groups = self.dual.pool.groups.len() as f64;
        let wanted = (TEMPERATURE * gap / groups / typical_cost).clamp(COLDEST, WARMEST);
        let starting = if self.is_cold {
            STARTING_TEMPERATURE * COOLING.powi(self.rounds as i32)
        } else {
            0.0
        };
        self.temperature = typical_cost * wanted.max(starting);
        starting <= wanted
    }

    /// Counts a round that gained `gain` and left `gap`, and says whether to stop.
    pub fn has_stalled(&mut self, gain: f64, gap: f64, is_cool: bool) -> bool {
        let (enough, patience, most) = if self.is_cold {
            (COLD_ROUND_GAIN, COLD_PATIENCE, COLD_ROUNDS)
        } else {
            (ROUND_GAIN, 0, ROUNDS)
        };
        self.rounds += 1;
        self.stalls += u32::from(is_cool && gain < enough * gap);
        self.stalls > patience || self.rounds >= most
    }
}

//! The schedule of a node's rounds: how warm each is, and when to branch instead.

use super::dual::Dual;
use crate::solve::search::NodeAscent;

/// τ is this share of the gap per commodity, within the two limits, which are in typical arc costs.
/// Warmer converges sooner, and colder to a better bound.
const TEMPERATURE: f64 = 0.62;
const COLDEST: f64 = 0.002;
const WARMEST: f64 = 0.008;
/// A commodity with few paths loses less to softening, so the limits rise by this factor as all
/// commodities come to be listed.
const LISTED_WARMTH: f64 = 2.4;
/// With no multipliers to start from, τ starts here and cools by this factor in each round.
const STARTING_TEMPERATURE: f64 = 0.06;
const COOLING: f64 = 0.85;
/// A node branches once a round closes less than this share of its gap, or after so many rounds:
/// time per node against the size of the tree.
const ROUND_GAIN: f64 = 0.5;
const ROUNDS: u32 = 20;
/// The same for a node with no multipliers yet, whose work its whole subtree inherits.
const COLD_ROUND_GAIN: f64 = 0.004;
const COLD_PATIENCE: u32 = 2;
const COLD_ROUNDS: u32 = 200;

/// Sets the temperature, and says whether a cold start has cooled down to what the gap asks.
pub fn set_temperature(node: &mut NodeAscent<Dual>, gap: f64, typical_cost: f64) -> bool {
    let groups = node.dual.pool.groups.len() as f64;
    let listed = node.dual.pool.groups.iter().filter(|group| group.complete).count() as f64;
    let warmth = LISTED_WARMTH.powf(listed / groups);
    let wanted =
        (TEMPERATURE * gap / groups / typical_cost).clamp(warmth * COLDEST, warmth * WARMEST);
    let starting =
        if node.is_cold { STARTING_TEMPERATURE * COOLING.powi(node.rounds as i32) } else { 0.0 };
    node.temperature = typical_cost * wanted.max(starting);
    starting <= wanted
}

/// Counts a round that gained `gain` and left `gap`, and says whether to stop.
pub fn has_stalled(node: &mut NodeAscent<Dual>, gain: f64, gap: f64, is_cool: bool) -> bool {
    let (enough, patience, most) = if node.is_cold {
        (COLD_ROUND_GAIN, COLD_PATIENCE, COLD_ROUNDS)
    } else {
        (ROUND_GAIN, 0, ROUNDS)
    };
    node.rounds += 1;
    node.stalls += u32::from(is_cool && gain < enough * gap);
    node.stalls > patience || node.rounds >= most
}

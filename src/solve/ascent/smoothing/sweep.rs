//! Block coordinate ascent on the smoothed dual, with momentum: an arc's linking rows, or four
//! cycles, at a time.

use super::smoother::{DECIDED, Smoother};
use crate::solve::basics::{clamp, lanes, water_level};
use bytemuck::{cast_slice, cast_slice_mut};
use wide::f32x4;

/// A round's momentum builds up as if it had this many strides behind it. More is quicker along the
/// long ridges that cycles make, and overshoots elsewhere.
const HEAD_START: f32 = 1.5;
/// The temperature of the opening variables, in units of τ. At 0, no cycle could gain a price
/// before the linking rows had given some up; above it, the bound falls short of the LP's.
const SOFTNESS: f32 = 0.8;
/// Sweeps in a stride. With only one, momentum makes the multipliers swing ever wider.
const SWEEPS: usize = 2;

/// The most that one update moves a linking row's multiplier, which keeps the weights in range.
const MAX_STEP: f32 = 8.0;
/// A cut's Newton step is stretched by the first if it is a cycle, damped by the second, and
/// limited to the third: speed against overshooting.
const CYCLE_STRETCH: f32 = 1.1;
const CUT_DAMPING: f32 = 0.11;
const MAX_CUT_STEP: f32 = 1.0;
/// A partition holds many arcs, and needs more damping.
const PARTITION_DAMPING: f32 = 0.5;
/// The least share of a group's weight that can be told from rounding.
const LEAST_SHARE: f32 = 1e-5;
/// Keeps a quotient and its logarithm finite.
const TINY: f32 = 1e-30;

impl Smoother {
    /// Sweeps, and then carries on in the direction of the last move. Returns as [`Self::reweigh`].
    pub fn stride(&mut self) -> f64 {
        self.sweep();
        self.strides += 1.0;
        let momentum = 1.0 - (HEAD_START + self.strides + 1.0).recip();
        self.multipliers.carry_on(&mut self.previous, momentum);
        self.recentre()
    }

    /// A last stride without momentum, which leaves a better bound.
    pub fn settle(&mut self) -> f64 {
        self.sweep();
        self.reweigh()
    }

    fn sweep(&mut self) {
        for _ in 0..SWEEPS {
            let is_first = std::mem::take(&mut self.levels_are_stale);
            if !is_first {
                (0..self.multipliers.cycles.len()).for_each(|batch| self.update_cycles(batch));
                (0..self.layout.partitions.len()).for_each(|at| self.update_partition(at));
            }
            for at in 0..self.layout.arcs.len() {
                self.update_arc(self.layout.arcs[at]);
            }
            if is_first {
                self.previous.levels.clone_from(&self.multipliers.levels);
            }
        }
    }

    /// The best multipliers for one arc, all others held: each commodity that wants the arc more
    /// than the level θ pays the difference, and θ is where those payments meet the arc's budget
    /// plus [`SOFTNESS`] × (θ − its anchor).
    #[inline(never)]
    fn update_arc(&mut self, arc: usize) {
        let block = self.layout.blocks[arc].clone();
        let (weights, sums) = (cast_slice_mut(&mut self.weights), cast_slice_mut(&mut self.sums));
        self.layout.links.collect(arc, weights, sums, |weight, _| *weight);
        let groups: &[[u32; 4]] = &cast_slice(&self.layout.row_groups)[block.lanes()];
        let count = groups.len();
        let (sums, heights) = (&mut self.sums[..count], &mut self.heights[..count]);
        let (others, totals) = (&mut self.others[..count], &mut self.totals[..]);
        let linking = &mut self.multipliers.linking[block.lanes()][..count];
        for at in 0..count {
            let (with, total) = (sums[at], lanes(|lane| totals[groups[at][lane] as usize]));
            let some = with + TINY;
            others[at] = (total - with).fast_max(some * LEAST_SHARE);
            heights[at] = linking[at] + self.series.ln_ratio(some, others[at]);
        }
        // Padding has no weight, and this makes sure that it never pays.
        heights.last_mut().into_iter().for_each(|last| *last += PADDING[block.rows.len() % 4]);
        let budget = self.budgets[arc] - SOFTNESS * self.anchors[arc];
        let (level, payers) = water_level(heights, budget, SOFTNESS, self.multipliers.levels[arc]);
        (self.multipliers.levels[arc], self.responses[arc]) = (level, (payers + SOFTNESS).recip());
        for at in 0..count {
            let step = clamp(heights[at] - level - linking[at], -MAX_STEP, MAX_STEP)
                .fast_max(-linking[at]);
            (linking[at], heights[at]) = (linking[at] + step, self.series.exp(-step));
            let new_totals = others[at] + std::mem::take(&mut sums[at]) * heights[at];
            for (&group, total) in groups[at].iter().zip(new_totals.to_array()) {
                totals[group as usize] = total;
            }
        }
        let (weights, factors) = (cast_slice_mut(&mut self.weights), cast_slice_mut(heights));
        self.layout.links.spread(arc, weights, factors, |weight, factor, _| *weight *= factor);
    }

    /// One Newton step on a partition's multiplier, along its violation.
    #[inline(never)]
    fn update_partition(&mut self, at: usize) {
        let (partition, levels) = (&self.layout.partitions[at], &mut self.multipliers.levels);
        let (mut open, mut curvature) = (f32x4::ZERO, f32x4::ZERO);
        for four in partition.arcs.chunks(4) {
            // Padding refers to the arc after the last, which is closed.
            let arc = |lane: usize| four.get(lane).map_or(levels.len() - 1, |it| it.0.index());
            let weights = lanes(|lane| four.get(lane).map_or(0.0, |it| it.1));
            let odds = self.series.exp(-clamp(lanes(|lane| levels[arc(lane)]), -DECIDED, DECIDED));
            let openings = 1.0 / (1.0 + odds);
            open += weights * openings;
            curvature += lanes(|lane| self.responses[arc(lane)])
                * weights
                * weights
                * openings
                * (1.0 - openings);
        }
        let price: &mut f32 = &mut cast_slice_mut(&mut self.multipliers.partitions)[at];
        let step =
            (partition.need - open.reduce_add()) / (curvature.reduce_add() + PARTITION_DAMPING);
        let step = step.clamp(-MAX_CUT_STEP, MAX_CUT_STEP).max(-*price);
        *price += step;
        for &(arc, weight) in &partition.arcs {
            self.budgets[arc.index()] -= step * weight;
            levels[arc.index()] += step * weight * self.responses[arc.index()];
        }
    }

    /// One Newton step on each of four cycles' multipliers, along its violation.
    #[inline(never)]
    fn update_cycles(&mut self, batch: usize) {
        let block = self.layout.blocks[self.layout.opening_costs.len() + batch].clone();
        let (weights, sums) = (cast_slice_mut(&mut self.weights), cast_slice_mut(&mut self.sums));
        self.layout.terms.collect(batch, weights, sums, |weight, _| *weight);
        let groups: &[[u32; 4]] = &cast_slice(&self.layout.row_groups)[block.lanes()];
        let count = groups.len();
        let arcs: &[[u32; 4]] = &cast_slice(&self.layout.row_keys)[block.lanes()][..count];
        let (levels, totals) = (&mut self.multipliers.levels[..], &mut self.totals[..]);
        let (budgets, responses) =
            (&mut self.budgets[..levels.len()], &self.responses[..levels.len()]);
        let (sums, answers) = (&mut self.sums[..count], &mut self.others[..count]);
        let (mut violation, mut curvature) =
            (-self.layout.right_sides[batch], f32x4::splat(CUT_DAMPING));
        for at in 0..count {
            let flows =
                (sums[at] / lanes(|lane| totals[groups[at][lane] as usize])).fast_min(f32x4::ONE);
            let levels = clamp(lanes(|lane| levels[arcs[at][lane] as usize]), -DECIDED, DECIDED);
            let openings = 1.0 / (1.0 + self.series.exp(-levels));
            answers[at] = lanes(|lane| responses[arcs[at][lane] as usize]);
            violation += flows - openings;
            curvature += flows * (1.0 - flows) + answers[at] * openings * (1.0 - openings);
        }
        let prices = &mut self.multipliers.cycles[batch];
        let steps = clamp(CYCLE_STRETCH * violation / curvature, -MAX_CUT_STEP, MAX_CUT_STEP)
            .fast_max(-*prices);
        *prices += steps;
        // The weights are summed again as they change, because a path can be in several terms.
        let kept = self.series.exp(-steps);
        let (factors, lost) = (kept.to_array(), 1.0 - kept);
        let weights = cast_slice_mut(&mut self.weights);
        sums.fill(f32x4::ZERO);
        self.layout.terms.collect(batch, weights, cast_slice_mut(sums), |weight, row| {
            std::mem::replace(weight, *weight * factors[row % 4])
        });
        for at in 0..count {
            let (rises, losses) = (steps * answers[at], lost * std::mem::take(&mut sums[at]));
            let [steps, rises, losses] = [steps, rises, losses].map(f32x4::to_array);
            for lane in 0..4 {
                budgets[arcs[at][lane] as usize] -= steps[lane];
                levels[arcs[at][lane] as usize] += rises[lane];
                totals[groups[at][lane] as usize] -= losses[lane];
            }
        }
    }
}

/// By the number of rows modulo four, what sinks the heights of the last lanes' padding.
const PADDING: [f32x4; 4] = [
    f32x4::ZERO,
    f32x4::new([0.0, -1e30, -1e30, -1e30]),
    f32x4::new([0.0, 0.0, -1e30, -1e30]),
    f32x4::new([0.0, 0.0, 0.0, -1e30]),
];

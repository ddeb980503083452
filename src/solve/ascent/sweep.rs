//! Block coordinate ascent on the smoothed dual, with momentum: an arc's linking rows, or four
//! cycles, at a time.

use super::lanes::{clamp, exp, lanes, ln, water_level};
use super::layout::Block;
use super::smooth::{DECIDED, Smoother};

use bytemuck::{cast_slice, cast_slice_mut};
use wide::f32x4;

/// A round's momentum builds up as if it had this many strides behind it. More is quicker along the
/// long ridges that cycles make, and overshoots elsewhere.
const HEAD_START: f32 = 2.0;
/// The temperature of the opening variables, in units of τ. At 0, no cycle could gain a price
/// before the linking rows had given some up; above it, the bound falls short of the LP's.
const SOFTNESS: f32 = 0.5;
/// Sweeps in a stride. With only one, momentum makes the multipliers swing ever wider.
const SWEEPS: usize = 2;

/// The most that one update moves a linking row's multiplier, which keeps the weights in range.
const MAX_STEP: f32 = 8.0;
/// A cycle's Newton step is stretched by the first, damped by the second, and cut to the third:
/// speed against overshooting.
const CYCLE_STRETCH: f32 = 1.4;
const CYCLE_DAMPING: f32 = 0.15;
const MAX_CYCLE_STEP: f32 = 1.0;
/// Below this level an arc is as good as closed, and sits out every other sweep.
const DORMANT: f32 = -4.0;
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
        self.reweigh()
    }

    /// A last stride without momentum, which leaves a better bound.
    pub fn settle(&mut self) -> f64 {
        self.sweep();
        self.reweigh()
    }

    fn sweep(&mut self) {
        for left in (0..SWEEPS).rev() {
            let is_first = std::mem::take(&mut self.levels_are_stale);
            if !is_first {
                (0..self.multipliers.cycles.len()).for_each(|batch| self.update_cycles(batch));
            }
            for at in 0..self.layout.arcs.len() {
                let arc = self.layout.arcs[at];
                if is_first || left == 0 || self.multipliers.levels[arc] >= DORMANT {
                    self.update_arc(arc);
                }
            }
            if is_first {
                self.previous.levels.clone_from(&self.multipliers.levels);
            }
        }
    }

    /// Fills `sums` with the weight of the paths in each row.
    #[inline(always)]
    fn gather(&mut self, block: &Block) {
        let sums = &mut self.sums[..block.lanes().len()];
        let (sums, weights): (&mut [f32], &[f32]) =
            (cast_slice_mut(sums), cast_slice(&self.weights));
        self.layout.for_entries(block, |path, row| sums[row] += weights[path]);
    }

    /// The best multipliers for one arc, all others held: each commodity that wants the arc more
    /// than the level θ pays the difference, and θ is where those payments meet the arc's budget
    /// plus [`SOFTNESS`] × θ.
    #[inline(never)]
    fn update_arc(&mut self, arc: usize) {
        let block = self.layout.blocks[arc].clone();
        self.gather(&block);
        let groups: &[[u32; 4]] = &cast_slice(&self.layout.row_groups)[block.lanes()];
        let count = groups.len();
        let (sums, heights) = (&mut self.sums[..count], &mut self.heights[..count]);
        let (others, totals) = (&mut self.others[..count], &mut self.totals[..]);
        let linking = &mut self.multipliers.linking[block.lanes()][..count];
        for at in 0..count {
            let (with, total) = (sums[at], lanes(|lane| totals[groups[at][lane] as usize]));
            others[at] = (total - with).fast_max(with * LEAST_SHARE + TINY);
            heights[at] = linking[at] + ln((with / others[at]).fast_max(f32x4::splat(TINY)));
        }
        // Padding has no weight, and this makes sure that it never pays.
        heights[count - 1] += PADDING[block.rows.len() % 4];
        let (level, payers) =
            water_level(heights, self.budgets[arc], SOFTNESS, self.multipliers.levels[arc]);
        (self.multipliers.levels[arc], self.responses[arc]) = (level, (payers + SOFTNESS).recip());
        for at in 0..count {
            let step = clamp(heights[at] - level - linking[at], -MAX_STEP, MAX_STEP)
                .fast_max(-linking[at]);
            (linking[at], heights[at]) = (linking[at] + step, exp(-step));
            let new_totals = others[at] + std::mem::take(&mut sums[at]) * heights[at];
            for (&group, total) in groups[at].iter().zip(new_totals.to_array()) {
                totals[group as usize] = total;
            }
        }
        let (factors, weights): (&[f32], &mut [f32]) =
            (cast_slice(heights), cast_slice_mut(&mut self.weights));
        self.layout.for_entries(&block, |path, row| weights[path] *= factors[row]);
    }

    /// One Newton step on each of four cycles' multipliers, along its violation.
    #[inline(never)]
    fn update_cycles(&mut self, batch: usize) {
        let block = self.layout.blocks[self.layout.opening_costs.len() + batch].clone();
        self.gather(&block);
        let groups: &[[u32; 4]] = &cast_slice(&self.layout.row_groups)[block.lanes()];
        let count = groups.len();
        let arcs: &[[u32; 4]] = &cast_slice(&self.layout.row_keys)[block.lanes()][..count];
        let (levels, totals) = (&mut self.multipliers.levels[..], &mut self.totals[..]);
        let (budgets, responses) =
            (&mut self.budgets[..levels.len()], &self.responses[..levels.len()]);
        let (sums, answers) = (&mut self.sums[..count], &mut self.others[..count]);
        let (mut violation, mut curvature) =
            (-self.layout.right_sides[batch], f32x4::splat(CYCLE_DAMPING));
        for at in 0..count {
            let flows =
                (sums[at] / lanes(|lane| totals[groups[at][lane] as usize])).fast_min(f32x4::ONE);
            let odds =
                exp(clamp(-lanes(|lane| levels[arcs[at][lane] as usize]), -DECIDED, DECIDED));
            let openings = 1.0 / (1.0 + odds);
            answers[at] = lanes(|lane| responses[arcs[at][lane] as usize]);
            violation += flows - openings;
            curvature += flows * (1.0 - flows) + answers[at] * openings * (1.0 - openings);
        }
        let prices = &mut self.multipliers.cycles[batch];
        let steps = clamp(CYCLE_STRETCH * violation / curvature, -MAX_CYCLE_STEP, MAX_CYCLE_STEP)
            .fast_max(-*prices);
        *prices += steps;
        let factors = exp(-steps);
        for at in 0..count {
            sums[at] = f32x4::ZERO;
            let (steps, rises) = (steps.to_array(), (steps * answers[at]).to_array());
            for lane in 0..4 {
                budgets[arcs[at][lane] as usize] -= steps[lane];
                levels[arcs[at][lane] as usize] += rises[lane];
            }
        }
        let (factors, weights): (_, &mut [f32]) =
            (factors.to_array(), cast_slice_mut(&mut self.weights));
        // Entry by entry, because one path can be in several terms.
        self.layout.for_entries(&block, |path, row| {
            let (weight, factor) = (&mut weights[path], factors[row % 4]);
            let change = *weight * (factor - 1.0);
            *weight *= factor;
            totals[groups.as_flattened()[row] as usize] += change;
        });
    }
}

/// By the number of rows modulo four, what sinks the heights of the last lanes' padding.
const PADDING: [f32x4; 4] = [
    f32x4::ZERO,
    f32x4::new([0.0, -1e30, -1e30, -1e30]),
    f32x4::new([0.0, 0.0, -1e30, -1e30]),
    f32x4::new([0.0, 0.0, 0.0, -1e30]),
];

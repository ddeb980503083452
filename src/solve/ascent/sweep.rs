//! Block coordinate ascent on the smoothed dual: one cycle, or one arc's linking rows, at a time.

use super::lanes::{clamp, exp, exp_one, ln, water_level};
use super::layout::Block;
use super::smooth::{DECIDED, Estimate, SOFTNESS, Smoother};
use crate::solve::tree::Side;
use bytemuck::{cast_slice, cast_slice_mut};
use wide::f32x4;

/// How far past its best value a step goes, as a share of the step and at most in units of τ.
/// More converges sooner in the end, but leaves a worse bound on the way.
const OVERSHOOT: f32 = 0.45;
const MAX_OVERSHOOT: f32 = 1.0;
/// The most that one update moves a linking row's multiplier, which keeps the weights in range.
const MAX_STEP: f32 = 8.0;
/// A cycle's Newton step is stretched by the first, damped by the second, and cut to the third.
const CYCLE_STRETCH: f32 = 1.6;
const CYCLE_DAMPING: f32 = 0.15;
const MAX_CYCLE_STEP: f32 = 1.0;
/// Below this level an arc is as good as closed, and sits out every other sweep.
const DORMANT: f32 = -4.0;
/// The least share of a group's weight that can be told from rounding.
const LEAST_SHARE: f32 = 1e-10;

impl Smoother {
    /// Sweeps over all blocks. The last sweep does not overshoot, so that it leaves a good bound.
    pub fn climb(&mut self, sweeps: usize) -> Estimate {
        for left in (0..sweeps).rev() {
            let is_first = std::mem::take(&mut self.levels_are_stale);
            if !is_first {
                (0..self.multipliers.cycles.len()).for_each(|cycle| self.update_cycle(cycle));
            }
            for at in 0..self.layout.arcs.len() {
                let arc = self.layout.arcs[at];
                if is_first || left % 2 == 0 || self.multipliers.levels[arc] >= DORMANT {
                    self.update_arc(arc, if left == 0 { 0.0 } else { OVERSHOOT });
                }
            }
        }
        self.reweigh()
    }

    /// The smoothed value after `sweeps` sweeps with an arc opened, or else made dearer for every
    /// commodity by `penalty`. The multipliers are left as the probe made them.
    pub fn probe(&mut self, side: Side, penalty: f64, sweeps: usize) -> f64 {
        let arc = side.arc.index();
        let (cost, rows) = (self.layout.opening_costs[arc], self.layout.blocks[arc].rows.clone());
        let linking = &mut cast_slice_mut::<_, f32>(&mut self.multipliers.linking)[rows];
        if side.open {
            linking.fill(0.0);
            (self.layout.opening_costs[arc], self.multipliers.levels[arc]) = (0.0, DECIDED);
        } else {
            linking.iter_mut().for_each(|price| *price += penalty as f32 / self.temperature);
            self.layout.opening_costs[arc] += penalty as f32 * linking.len() as f32;
            self.multipliers.levels[arc] = -DECIDED;
        }
        self.reweigh();
        let value = self.climb(sweeps).smoothed;
        self.layout.opening_costs[arc] = cost;
        value + if side.open { f64::from(cost) } else { 0.0 }
    }

    /// Fills `sums` with the weight of the paths in each row.
    #[inline(always)]
    fn gather(&mut self, block: &Block) {
        let sums = &mut self.sums[..block.lanes().len()];
        sums.fill([0.0; 4]);
        let (sums, weights) = (sums.as_flattened_mut(), &self.weights[..]);
        for entry in &self.layout.entries[block.entries.clone()] {
            sums[entry.row as usize] += weights[entry.path as usize];
        }
    }

    /// The best multipliers for one arc, all others held: each commodity that wants the arc more
    /// than the level θ pays the difference, and θ is where those payments meet the arc's budget.
    #[inline(never)]
    fn update_arc(&mut self, arc: usize, overshoot: f32) {
        let block = self.layout.blocks[arc].clone();
        self.gather(&block);
        let groups: &[[u32; 4]] = &cast_slice(&self.layout.row_groups)[block.lanes()];
        let (sums, heights) = (&self.sums[..groups.len()], &mut self.heights[..groups.len()]);
        let (linking, totals) =
            (&mut self.multipliers.linking[block.lanes()], &mut self.totals[..]);
        for (((height, &price), groups), sums) in
            heights.iter_mut().zip(&*linking).zip(groups).zip(sums)
        {
            let without = lanes(|at| (totals[groups[at] as usize] - sums[at]) as f32);
            let with = lanes(|at| sums[at] as f32);
            *height =
                price + ln(clamp(with / without.fast_max(with * LEAST_SHARE + 1e-30), 1e-30, 1e30));
        }
        // Padding has no weight, and this makes sure that it never pays.
        let last = groups.len() - 1;
        heights[last] += PADDING[block.rows.len() % 4];
        let (level, payers) =
            water_level(heights, self.budgets[arc], SOFTNESS, self.multipliers.levels[arc]);
        (self.multipliers.levels[arc], self.responses[arc]) = (level, (payers + SOFTNESS).recip());
        for (((height, price), groups), sums) in
            heights.iter_mut().zip(linking).zip(groups).zip(sums)
        {
            let best = *height - level - *price;
            let step = best + clamp(best * overshoot, -MAX_OVERSHOOT, MAX_OVERSHOOT);
            let step = clamp(step, -MAX_STEP, MAX_STEP).fast_max(-*price);
            (*price, *height) = (*price + step, exp(-step));
            for ((&group, sum), factor) in groups.iter().zip(sums).zip(height.to_array()) {
                totals[group as usize] += sum * (f64::from(factor) - 1.0);
            }
        }
        let (factors, weights): (&[f32], _) = (cast_slice(heights), &mut self.weights[..]);
        for entry in &self.layout.entries[block.entries] {
            weights[entry.path as usize] *= f64::from(factors[entry.row as usize]);
        }
    }

    /// One Newton step on a cycle's multiplier, along its violation.
    #[inline(never)]
    fn update_cycle(&mut self, cycle: usize) {
        let block = self.layout.blocks[self.layout.opening_costs.len() + cycle].clone();
        self.gather(&block);
        let groups: &[[u32; 4]] = &cast_slice(&self.layout.row_groups)[block.lanes()];
        let arcs: &[[u32; 4]] = &cast_slice(&self.layout.row_keys)[block.lanes()];
        let (levels, totals) = (&mut self.multipliers.levels[..], &mut self.totals[..]);
        let (mut slope, mut curvature) = (f32x4::ZERO, f32x4::ZERO);
        for ((groups, arcs), sums) in groups.iter().zip(arcs).zip(&self.sums) {
            let flows = (lanes(|at| sums[at] as f32)
                / lanes(|at| totals[groups[at] as usize] as f32))
            .fast_min(f32x4::ONE);
            let openings =
                1.0 / (1.0 + exp(clamp(-lanes(|at| levels[arcs[at] as usize]), -DECIDED, DECIDED)));
            let responses = lanes(|at| self.responses[arcs[at] as usize]);
            slope += flows - openings;
            curvature += flows * (1.0 - flows) + responses * openings * (1.0 - openings);
        }
        let violation = slope.reduce_add() - self.layout.right_sides[cycle];
        let step = CYCLE_STRETCH * violation / (curvature.reduce_add() + CYCLE_DAMPING);
        let price = &mut self.multipliers.cycles[cycle];
        let step = step.clamp(-MAX_CYCLE_STEP, MAX_CYCLE_STEP).max(-*price);
        if step == 0.0 {
            return;
        }
        *price += step;
        for &arc in &self.layout.row_keys[block.rows.clone()] {
            self.budgets[arc as usize] -= step;
            levels[arc as usize] += step * self.responses[arc as usize];
        }
        // Entry by entry, because one path can be in several terms.
        let (weights, groups) = (&mut self.weights[..], &self.layout.row_groups[block.rows]);
        let factor = f64::from(exp_one(-step));
        for entry in &self.layout.entries[block.entries] {
            let weight = &mut weights[entry.path as usize];
            totals[groups[entry.row as usize] as usize] += *weight * (factor - 1.0);
            *weight *= factor;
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

#[inline(always)]
fn lanes(value: impl Fn(usize) -> f32) -> f32x4 {
    f32x4::new([value(0), value(1), value(2), value(3)])
}

//! The smoothed dual of a node.
//!
//! Each commodity's least price is softened by a temperature τ, so that a path weighs
//! exp(−price / τ), and its share of the weight estimates its flow. Multipliers are held in units
//! of τ and in single precision.

use super::dual::Dual;
use super::lanes::{clamp, exp, exp_one};
use super::layout::Layout;
use super::multipliers::Multipliers;
use super::prices::Prices;
use crate::solve::presolve::Mask;
use crate::solve::problem::Problem;
use bytemuck::{cast_slice, cast_slice_mut};
use wide::f32x4;

/// The level of an arc that is certainly open.
pub(super) const DECIDED: f32 = 30.0;
/// No path weighs less than exp of minus this, against its group's cheapest.
const FAINTEST: f32 = 40.0;
/// The share of its drift that a multiplier keeps into the next round or node: a quicker start
/// against overshooting after a branch.
const CARRY: f32 = 0.85;

#[derive(Default)]
pub struct Smoother {
    pub(super) layout: Layout,
    pub(super) multipliers: Multipliers,
    /// Where the last stride ended before its momentum, and the strides since loading.
    pub(super) previous: Multipliers,
    pub(super) strides: f32,
    pub(super) temperature: f32,
    /// Per path, and their sum per group.
    pub(super) weights: Vec<f32x4>,
    pub(super) totals: Vec<f32>,
    /// Per arc: its opening cost less its cycles' multipliers, and how its level answers to that.
    pub(super) budgets: Vec<f32>,
    pub(super) responses: Vec<f32>,
    /// No arc was updated since loading, so cycles have no openings to go by.
    pub(super) levels_are_stale: bool,
    /// Per row of the block in hand. Between updates the sums are 0.
    pub(super) sums: Vec<f32x4>,
    pub(super) others: Vec<f32x4>,
    pub(super) heights: Vec<f32x4>,
}

impl Smoother {
    /// Takes the paths within `margin` of their group's least price, and the multipliers.
    pub fn load(
        &mut self,
        dual: &Dual,
        prices: &Prices,
        margin: f64,
        temperature: f64,
        problem: &Problem,
    ) {
        self.layout.load(dual, prices, margin, problem);
        (self.temperature, self.levels_are_stale) = (temperature as f32, true);
        let (layout, inverse) = (&self.layout, self.temperature.recip());
        self.multipliers.read(layout, dual, |price, _| price * inverse);
        self.previous.read(layout, dual, |price, drift| (price - CARRY * drift) * inverse);
        self.strides = 0.0;
        let levels = &mut self.multipliers.levels;
        // The arc after the last is the one that padding refers to.
        let arcs = layout.opening_costs.len();
        levels.resize(arcs + 1, 0.0);
        (0..=arcs)
            .filter(|&arc| arc == arcs || layout.blocks[arc].rows.is_empty())
            .for_each(|arc| levels[arc] = -DECIDED);
        self.responses.clear();
        self.responses.resize(arcs + 1, 0.0);
        let widest = layout.blocks.iter().map(|block| block.lanes().len()).max().unwrap_or(0);
        for scratch in [&mut self.sums, &mut self.others, &mut self.heights] {
            scratch.resize(widest, f32x4::ZERO);
        }
    }

    /// Gives the multipliers back. Whatever went wrong here, they are finite and not negative.
    pub fn write(&self, dual: &mut Dual) {
        let unscaled = |scaled: f32| {
            Some(scaled * self.temperature).filter(|value| value.is_finite()).unwrap_or(0.0)
        };
        let state = |now: &[f32x4], previous: &[f32x4], at: usize| {
            let [now, previous]: [f32; 2] = [now, previous].map(|values| cast_slice(values)[at]);
            (unscaled(now).max(0.0), unscaled(now - previous))
        };
        for (row, group, slot) in self.layout.linking_rows() {
            let slot = &mut dual.pool.groups[group].slots[slot];
            (slot.price, slot.drift) =
                state(&self.multipliers.linking, &self.previous.linking, row);
        }
        for (at, cut) in dual.cycles.iter_mut().enumerate() {
            (cut.price, cut.drift) = state(&self.multipliers.cycles, &self.previous.cycles, at);
        }
    }

    /// A group's paths, each with the estimate of its flow.
    pub fn shares(&self, group: usize) -> impl Iterator<Item = (Mask, f32)> + Clone {
        let inverse = self.totals[group].recip();
        self.layout.groups[group].clone().map(move |path| {
            (self.layout.masks[path], cast_slice::<_, f32>(&self.weights)[path] * inverse)
        })
    }

    /// The estimate of how many commodities use an arc.
    pub fn flow(&self, arc: usize) -> f64 {
        let (block, mut flow) = (&self.layout.blocks[arc], 0.0);
        let (groups, weights): (_, &[f32]) =
            (&self.layout.row_groups[block.rows.clone()], cast_slice(&self.weights));
        self.layout.for_entries(block, |path, row| {
            flow += weights[path] / self.totals[groups[row] as usize]
        });
        flow.into()
    }

    /// The estimate of an arc's opening variable.
    pub fn opening(&self, arc: usize) -> f64 {
        let level = self.multipliers.levels[arc];
        if level.is_nan() {
            0.5
        } else {
            1.0 / (1.0 + f64::from(exp_one(-level.clamp(-DECIDED, DECIDED))))
        }
    }

    /// Recomputes every weight from the multipliers, which also clears the rounding errors.
    /// Returns the bound over the paths in the layout, less what is already paid.
    pub fn reweigh(&mut self) -> f64 {
        let mut bound = self.price_paths();
        for paths in &self.layout.groups {
            let prices = &mut cast_slice_mut::<_, f32>(&mut self.weights)[paths.clone()];
            let least = prices
                .iter()
                .fold(f32::INFINITY, |least, &price| if price < least { price } else { least });
            prices.iter_mut().for_each(|price| *price = least - *price);
            bound += f64::from(least);
        }
        self.weights.iter_mut().for_each(|lanes| *lanes = exp(clamp(*lanes, -FAINTEST, 0.0)));
        let weights: &mut [f32] = cast_slice_mut(&mut self.weights);
        // The path and the group after the last are those that padding refers to.
        weights[self.layout.costs.len()] = 0.0;
        self.totals.clear();
        self.totals.extend(
            self.layout.groups.iter().map(|paths| weights[paths.clone()].iter().sum::<f32>()),
        );
        self.totals.push(1.0);
        self.layout.base + f64::from(self.temperature) * bound
    }

    /// Fills the budgets, and puts prices in place of the weights. Returns the part of the bound
    /// that belongs to no group.
    fn price_paths(&mut self) -> f64 {
        let Self { layout, multipliers, budgets, .. } = self;
        let (inverse, mut bound) = (self.temperature.recip(), 0.0);
        self.weights.resize(layout.costs.len() / 4 + 1, f32x4::ZERO);
        let prices: &mut [f32] = cast_slice_mut(&mut self.weights);
        prices.iter_mut().zip(&layout.costs).for_each(|(price, cost)| *price = cost * inverse);
        budgets.clear();
        budgets.extend(layout.opening_costs.iter().map(|cost| cost * inverse).chain([0.0]));
        let cycles = layout.blocks[layout.opening_costs.len()..].iter().zip(&multipliers.cycles);
        for ((block, &batch), &right_sides) in cycles.zip(&layout.right_sides) {
            let each = batch.to_array();
            layout.for_entries(block, |path, row| prices[path] += each[row % 4]);
            for arcs in layout.row_keys[block.rows.clone()].chunks_exact(4) {
                arcs.iter().zip(each).for_each(|(&arc, price)| budgets[arc as usize] -= price);
            }
            bound -= f64::from((batch * right_sides).reduce_add());
        }
        for &arc in &layout.arcs {
            let block = &layout.blocks[arc];
            let lanes = &multipliers.linking[block.lanes()];
            let linking: &[f32] = cast_slice(lanes);
            layout.for_entries(block, |path, row| prices[path] += linking[row]);
            let rate = budgets[arc] - lanes.iter().sum::<f32x4>().reduce_add();
            bound += f64::from(rate.min(0.0));
        }
        bound
    }
}

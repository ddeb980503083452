//! The smoothed dual of a node.
//!
//! Each commodity's least price is softened by a temperature τ, so that a path weighs
//! exp(−price / τ), and its share of the weight estimates its flow. Multipliers are held in units
//! of τ and in single precision.

use super::dual::{Dual, Prices};
use super::lanes::{clamp, exp, exp_one};
use super::layout::Layout;
use crate::solve::presolve::Mask;
use crate::solve::problem::Problem;
use bytemuck::{cast_slice, cast_slice_mut};
use wide::f32x4;

/// The temperature of the opening variables, in units of τ. At 0, no cycle could gain a price
/// before the linking rows had given some up; above it, the bound falls short of the LP's.
pub(super) const SOFTNESS: f32 = 0.5;
/// The level of an arc that is certainly open.
pub(super) const DECIDED: f32 = 30.0;
/// No path weighs less than exp of minus this, against its group's cheapest.
const FAINTEST: f32 = 40.0;

#[derive(Clone, Copy)]
pub struct Estimate {
    /// The bound over the paths in the layout, less what is already paid.
    pub bound: f64,
    /// The smoothed dual's value, likewise.
    pub smoothed: f64,
}

#[derive(Clone, Default)]
pub struct Multipliers {
    /// Per row, and per cycle.
    pub(super) linking: Vec<f32x4>,
    pub(super) cycles: Vec<f32>,
    /// Per arc, θ: the log-odds of its being open.
    pub(super) levels: Vec<f32>,
}

#[derive(Default)]
pub struct Smoother {
    pub(super) layout: Layout,
    pub(super) multipliers: Multipliers,
    pub(super) temperature: f32,
    /// Per path, and their sum per group. They are doubles because a sum less some of its terms
    /// must still be accurate.
    pub(super) weights: Vec<f64>,
    pub(super) totals: Vec<f64>,
    /// Per arc: its opening cost less its cycles' multipliers, and how its level answers to that.
    pub(super) budgets: Vec<f32>,
    pub(super) responses: Vec<f32>,
    /// No arc was updated since loading, so cycles have no openings to go by.
    pub(super) levels_are_stale: bool,
    /// Per row of the block in hand.
    pub(super) sums: Vec<[f64; 4]>,
    pub(super) heights: Vec<f32x4>,
    /// Per path.
    prices: Vec<f32x4>,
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
        let Multipliers { linking, cycles, levels } = &mut self.multipliers;
        linking.clear();
        linking.resize(layout.row_groups.len() / 4, f32x4::ZERO);
        for (row, group, slot) in layout.linking_rows() {
            cast_slice_mut::<_, f32>(linking)[row] =
                dual.pool.groups[group].slots[slot].price * inverse;
        }
        cycles.clear();
        cycles.extend(dual.cycles.iter().map(|cycle| cycle.1 * inverse));
        // The arc after the last is the one that padding refers to.
        let arcs = layout.opening_costs.len();
        levels.resize(arcs + 1, 0.0);
        (0..=arcs)
            .filter(|&arc| arc == arcs || layout.blocks[arc].rows.is_empty())
            .for_each(|arc| levels[arc] = -DECIDED);
        self.responses.clear();
        self.responses.resize(arcs + 1, 0.0);
        let widest = layout.blocks.iter().map(|block| block.lanes().len()).max().unwrap_or(0);
        self.sums.resize(widest, [0.0; 4]);
        self.heights.resize(widest, f32x4::ZERO);
    }

    /// Gives the multipliers back. Whatever went wrong here, they are finite and not negative.
    pub fn write(&self, dual: &mut Dual) {
        let price = |scaled: f32| {
            Some(scaled * self.temperature)
                .filter(|price| price.is_finite())
                .map_or(0.0, |price| price.max(0.0))
        };
        for (row, group, slot) in self.layout.linking_rows() {
            dual.pool.groups[group].slots[slot].price =
                price(cast_slice(&self.multipliers.linking)[row]);
        }
        dual.cycles
            .iter_mut()
            .zip(&self.multipliers.cycles)
            .for_each(|(cycle, &scaled)| cycle.1 = price(scaled));
    }

    /// A group's paths, each with the estimate of its flow.
    pub fn shares(&self, group: usize) -> impl Iterator<Item = (Mask, f32)> + Clone {
        let inverse = self.totals[group].recip();
        self.layout.groups[group]
            .clone()
            .map(move |path| (self.layout.masks[path], (self.weights[path] * inverse) as f32))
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
    pub fn reweigh(&mut self) -> Estimate {
        let (mut bound, mut softening) = self.price_paths();
        for paths in &self.layout.groups {
            let prices = &mut cast_slice_mut::<_, f32>(&mut self.prices)[paths.clone()];
            let least = prices
                .iter()
                .fold(f32::INFINITY, |least, &price| if price < least { price } else { least });
            prices.iter_mut().for_each(|price| *price = least - *price);
            bound += f64::from(least);
        }
        self.prices.iter_mut().for_each(|lanes| *lanes = exp(clamp(*lanes, -FAINTEST, 0.0)));
        self.weights.clear();
        self.weights
            .extend(cast_slice::<_, f32>(&self.prices).iter().map(|&weight| f64::from(weight)));
        self.totals.clear();
        self.totals.extend(
            self.layout.groups.iter().map(|paths| self.weights[paths.clone()].iter().sum::<f64>()),
        );
        softening += sum_of_logarithms(self.totals.iter().copied());
        // The group after the last is the one that padding refers to.
        self.totals.push(1.0);
        let value = |scaled: f64| self.layout.base + f64::from(self.temperature) * scaled;
        Estimate { bound: value(bound), smoothed: value(bound - softening) }
    }

    /// Fills the prices and the budgets. Returns the part of the bound that belongs to no group,
    /// and what smoothing takes off it.
    fn price_paths(&mut self) -> (f64, f64) {
        let Self { layout, multipliers, budgets, .. } = self;
        let (inverse, mut bound) = (self.temperature.recip(), 0.0);
        self.prices.resize(layout.costs.len().div_ceil(4), f32x4::ZERO);
        let prices: &mut [f32] = cast_slice_mut(&mut self.prices);
        prices.iter_mut().zip(&layout.costs).for_each(|(price, cost)| *price = cost * inverse);
        budgets.clear();
        budgets.extend(layout.opening_costs.iter().map(|cost| cost * inverse).chain([0.0]));
        let cycles = layout.blocks[layout.opening_costs.len()..].iter().zip(&multipliers.cycles);
        for ((block, &price), right_side) in cycles.zip(&layout.right_sides) {
            layout.entries[block.entries.clone()]
                .iter()
                .for_each(|entry| prices[entry.path as usize] += price);
            layout.row_keys[block.rows.clone()]
                .iter()
                .for_each(|&arc| budgets[arc as usize] -= price);
            bound -= f64::from(price * right_side);
        }
        let softening = sum_of_logarithms(layout.arcs.iter().map(|&arc| {
            let block = &layout.blocks[arc];
            let lanes = &multipliers.linking[block.lanes()];
            let linking: &[f32] = cast_slice(lanes);
            layout.entries[block.entries.clone()]
                .iter()
                .for_each(|entry| prices[entry.path as usize] += linking[entry.row as usize]);
            let rate = budgets[arc] - lanes.iter().sum::<f32x4>().reduce_add();
            bound += f64::from(rate.min(0.0));
            1.0 + f64::from(exp_one(-(rate.abs() / SOFTNESS).min(FAINTEST)))
        }));
        (bound, f64::from(SOFTNESS) * softening)
    }
}

/// For terms from 1 to 1e100, with one logarithm for many of them.
fn sum_of_logarithms(terms: impl Iterator<Item = f64>) -> f64 {
    let gather = |(sum, product): (f64, f64), term: f64| match product > 1e200 {
        true => (sum + product.ln(), term),
        false => (sum, product * term),
    };
    let (sum, product) = terms.fold((0.0, 1.0), gather);
    sum + product.ln()
}

impl Multipliers {
    /// Returns to multipliers saved for the same layout.
    pub fn copy_from(&mut self, saved: &Self) {
        self.linking.copy_from_slice(&saved.linking);
        self.cycles.copy_from_slice(&saved.cycles);
        self.levels.copy_from_slice(&saved.levels);
    }
}

//! The smoothed dual of a node.
//!
//! Each commodity's least price is softened by a temperature τ, so that a path weighs
//! exp(−price / τ), and its share of the weight estimates its flow. Multipliers are held in units
//! of τ and in single precision.
//!
//! That alone prices the paths with flow apart by the logarithms of their shares, which costs the
//! bound about τ per commodity. So each path has a handicap that slowly takes over the difference,
//! as in the proximal method, and lets the prices draw level. An arc's anchor does the same for it.

use super::incidence::SPARE_PATHS;
use super::layout::Layout;
use super::multipliers::Multipliers;
use crate::solve::ascent::columns::GroupTerm;
use crate::solve::ascent::dual::Dual;
use crate::solve::basics::{Series, clamp, lanes, least_lane};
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
/// The share of the way that a handicap and an anchor move in a stride, and the most that each
/// reaches: a bound nearer to the LP's against prices that swing.
const HANDICAP_RATE: f32 = 0.12;
const MAX_HANDICAP: f32 = 1.55;
const ANCHOR_RATE: f32 = 0.2;
const MAX_ANCHOR: f32 = 2.0;

#[derive(Default)]
pub struct Smoother {
    pub(super) series: Series,
    pub(super) layout: Layout,
    pub(super) multipliers: Multipliers,
    /// Where the last stride ended before its momentum, and the strides since loading.
    pub(super) previous: Multipliers,
    pub(super) strides: f32,
    pub(super) temperature: f32,
    /// Per path, and their sum per group.
    pub(super) weights: Vec<f32x4>,
    pub(super) totals: Vec<f32>,
    handicaps: Vec<f32x4>,
    pub(super) anchors: Vec<f32>,
    /// Per arc: its opening cost less its cuts' multipliers, and how its level answers to that.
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
    /// `terms` holds each group's.
    pub fn load(
        &mut self,
        dual: &Dual,
        terms: &[Vec<GroupTerm>],
        temperature: f64,
        problem: &Problem,
    ) {
        self.layout.load(dual, terms, problem);
        self.anchors.clone_from(&dual.anchors);
        self.handicaps.clear();
        for four in dual.pool.groups.iter().flat_map(|group| group.paths.chunks(4)) {
            self.handicaps.push(lanes(|lane| four.get(lane).map_or(0.0, |path| path.note)));
        }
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
        let finite = |value: f32| if value.is_finite() { value } else { 0.0 };
        let unscaled = |scaled: f32| finite(scaled * self.temperature);
        let state = |now: &[f32x4], previous: &[f32x4], at: usize| {
            let [now, previous]: [f32; 2] = [now, previous].map(|values| cast_slice(values)[at]);
            (if now > 0.0 { unscaled(now) } else { 0.0 }, unscaled(now - previous))
        };
        for (row, group, slot) in self.layout.linking_rows() {
            let slot = &mut dual.pool.groups[group].slots[slot];
            (slot.note.price, slot.note.drift) =
                state(&self.multipliers.linking, &self.previous.linking, row);
        }
        for (group, lanes) in dual.pool.groups.iter_mut().zip(&self.layout.groups) {
            let handicaps = cast_slice(&self.handicaps[lanes.clone()]);
            group.paths.iter_mut().zip(handicaps).for_each(|(path, &new)| path.note = finite(new));
        }
        dual.anchors.iter_mut().zip(&self.anchors).for_each(|(anchor, &new)| *anchor = finite(new));
        for (at, cut) in dual.cycles.iter_mut().enumerate() {
            (cut.price, cut.drift) = state(&self.multipliers.cycles, &self.previous.cycles, at);
        }
        for (at, (_, cut)) in dual.partitions.iter_mut().enumerate() {
            (cut.price, cut.drift) =
                state(&self.multipliers.partitions, &self.previous.partitions, at);
        }
    }

    /// The estimate of the flow on each of a group's paths.
    pub fn shares(&self, group: usize) -> impl Iterator<Item = f32> + Clone {
        let weights: &[f32] = cast_slice(&self.weights[self.layout.groups[group].clone()]);
        let inverse = self.totals[group].recip();
        weights.iter().map(move |weight| weight * inverse)
    }

    /// The estimate of how many commodities use an arc.
    pub fn flow(&self, arc: usize) -> f64 {
        let groups = &self.layout.row_groups[self.layout.blocks[arc].rows.clone()];
        let weights: &[f32] = cast_slice(&self.weights);
        let share = |(path, row): (usize, usize)| weights[path] / self.totals[groups[row] as usize];
        self.layout.links.entries(arc).map(share).sum::<f32>().into()
    }

    /// The estimate of an arc's opening variable.
    pub fn opening(&self, arc: usize) -> f64 {
        let level = self.multipliers.levels[arc];
        if level.is_nan() {
            0.5
        } else {
            let odds = self.series.exp(f32x4::splat(-level.clamp(-DECIDED, DECIDED)));
            1.0 / (1.0 + f64::from(odds.to_array()[0]))
        }
    }

    /// Recomputes every weight from the multipliers, which also clears the rounding errors.
    /// Returns the bound over the paths in the layout, less what is already paid.
    pub fn reweigh(&mut self) -> f64 {
        self.reweigh_at(0.0)
    }

    /// The same, and moves the handicaps and anchors towards the present estimates.
    pub(super) fn recentre(&mut self) -> f64 {
        for (anchor, level) in self.anchors.iter_mut().zip(&self.multipliers.levels) {
            *anchor += ANCHOR_RATE * (level.clamp(-MAX_ANCHOR, MAX_ANCHOR) - *anchor);
        }
        self.reweigh_at(HANDICAP_RATE)
    }

    fn reweigh_at(&mut self, rate: f32) -> f64 {
        let mut bound = self.price_paths();
        self.totals.clear();
        for lanes in &self.layout.groups {
            let (prices, handicaps) =
                (&mut self.weights[lanes.clone()], &mut self.handicaps[lanes.clone()]);
            let (mut least, mut best) = (f32x4::splat(f32::INFINITY), f32x4::splat(f32::INFINITY));
            for (&price, &handicap) in prices.iter().zip(&*handicaps) {
                (least, best) = (least.fast_min(price), best.fast_min(price + handicap));
            }
            let (best, mut total) = (least_lane(best), f32x4::ZERO);
            for (price, handicap) in prices.iter_mut().zip(handicaps) {
                let excess = *price - best;
                *handicap += (clamp(excess + *handicap, 0.0, MAX_HANDICAP) - *handicap) * rate;
                *price = self.series.exp(-(excess + *handicap).fast_min(f32x4::splat(FAINTEST)));
                total += *price;
            }
            self.totals.push(total.reduce_add());
            bound += f64::from(least_lane(least));
        }
        // The group after the last is the one that padding refers to.
        self.totals.push(1.0);
        self.layout.base + f64::from(self.temperature) * bound
    }

    /// Fills the budgets, and puts prices in place of the weights. Returns the part of the bound
    /// that belongs to no group.
    fn price_paths(&mut self) -> f64 {
        let Self { layout, multipliers, budgets, .. } = self;
        let (inverse, mut bound) = (self.temperature.recip(), 0.0);
        self.weights.clear();
        self.weights.extend(
            layout.costs.iter().map(|&costs| costs * inverse).chain([f32x4::ZERO; SPARE_PATHS / 4]),
        );
        let prices: &mut [f32] = cast_slice_mut(&mut self.weights);
        budgets.clear();
        budgets.extend(layout.opening_costs.iter().map(|cost| cost * inverse).chain([0.0]));
        let batches = multipliers.cycles.iter().zip(&layout.right_sides);
        for (number, (&batch, &right_sides)) in batches.enumerate() {
            let (block, each) =
                (&layout.blocks[layout.opening_costs.len() + number], batch.to_array());
            let unread = cast_slice_mut(&mut self.others);
            layout.terms.spread(number, prices, unread, |price, _, row| *price += each[row % 4]);
            for arcs in layout.row_keys[block.rows.clone()].chunks_exact(4) {
                arcs.iter().zip(each).for_each(|(&arc, price)| budgets[arc as usize] -= price);
            }
            bound -= f64::from((batch * right_sides).reduce_add());
        }
        let partitions: &[f32] = cast_slice(&multipliers.partitions);
        for (partition, &price) in layout.partitions.iter().zip(partitions) {
            partition.arcs.iter().for_each(|(arc, weight)| budgets[arc.index()] -= price * weight);
            bound += f64::from(price) * f64::from(partition.need);
        }
        for &arc in &layout.arcs {
            let lanes = &mut multipliers.linking[layout.blocks[arc].lanes()];
            let linking = cast_slice_mut(lanes);
            layout.links.spread(arc, prices, linking, |price, linking, _| *price += linking);
            let rate = budgets[arc] - lanes.iter().sum::<f32x4>().reduce_add();
            bound += f64::from(rate.min(0.0));
        }
        // The spare paths weigh nothing.
        prices[4 * layout.costs.len()..].fill(0.0);
        bound
    }
}

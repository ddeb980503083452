//! One round of the ascent at a node: presolve, smooth, price, fix and cut.

use super::climb::Climb;
use super::{Ascent, pricing, separate::separate};
use crate::solve::problem::Choice;
use crate::solve::run::{Halt, Run};
use crate::solve::workshop::Workshop;

/// Strides in a round: time in the smoother against time in pricing and separation.
const STRIDES: usize = 7;
/// The size of a sample. With too little, the multipliers swing from round to round.
const SAMPLED_PATHS: usize = 150;
/// How much dearer a path may be to join a sample, in units of τ.
const JOINING_MARGIN: f64 = 1.8;
/// The gap, in typical arc costs, under which it is worth trying to complete the samples.
const COMPLETING_GAP: f64 = 0.25;
/// The share of what new paths took off the estimate that is likely to come back in the next round.
const RECOVERED: f64 = 0.8;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    /// The node holds no better design.
    Closed,
    Climbing,
    Stalled,
}

impl Ascent {
    pub(super) fn round(
        &mut self,
        climb: &mut Climb,
        shop: &mut Workshop,
        run: &mut Run<'_>,
    ) -> Result<Verdict, Halt> {
        run.poll()?;
        if !climb.dual.presolve(&mut climb.choices, &shop.problem) {
            return Ok(Verdict::Closed);
        }
        // With no free arc shared, each commodity's cheapest route solves the node.
        if climb.dual.pool.groups.is_empty() || !climb.choices.contains(&Choice::Free) {
            return shop.finish(&climb.choices, run).map(|()| Verdict::Closed);
        }
        let is_cool =
            climb.set_temperature(run.record.cutoff - run.record.node_bound, self.typical_cost);

        // Let the smoother propose multipliers for the paths in the pool.
        let must_price = climb.dual.pool.groups.iter().any(|group| group.paths.is_empty());
        if must_price {
            self.prices.place_terms(&climb.dual, &shop.problem);
            if !self.price(climb, shop, run)? {
                return Ok(Verdict::Closed);
            }
        }
        self.smooth(climb, shop, run)?;

        // Turn them into a bound over all paths.
        if !self.price(climb, shop, run)? {
            return Ok(Verdict::Closed);
        }
        let bound = self.prices.bound();
        let before = std::mem::replace(&mut climb.bound, bound);
        if run.raise_bound(bound) {
            return Ok(Verdict::Closed);
        }

        let (gain, gap) =
            ((bound - before).max(RECOVERED * (climb.value - bound)), run.record.cutoff - bound);
        let stalled = climb.has_stalled(gain, gap, is_cool);
        self.tighten(climb, gap, stalled, shop, run)?;
        Ok(if stalled { Verdict::Stalled } else { Verdict::Climbing })
    }

    /// Prices all paths, in the pool or not. False when a commodity has none.
    fn price(
        &mut self,
        climb: &mut Climb,
        shop: &mut Workshop,
        run: &mut Run<'_>,
    ) -> Result<bool, Halt> {
        self.prices.compute(&climb.dual, &climb.choices, &shop.problem);
        let margin = JOINING_MARGIN * climb.temperature;
        pricing::price(&mut climb.dual, &mut self.prices, &climb.choices, margin, shop, run)
    }

    fn smooth(
        &mut self,
        climb: &mut Climb,
        shop: &Workshop,
        run: &mut Run<'_>,
    ) -> Result<(), Halt> {
        let paid = shop.problem.paid(&climb.choices) + climb.dual.pool.settled_cost;
        self.prices.place_terms(&climb.dual, &shop.problem);
        self.smoother.load(&climb.dual, &self.prices.terms, climb.temperature, &shop.problem);
        self.smoother.reweigh();
        for _ in 1..STRIDES {
            run.poll()?;
            if paid + self.smoother.stride() >= run.record.cutoff {
                break;
            }
        }
        climb.value = paid + self.smoother.settle();
        self.smoother.write(&mut climb.dual);
        self.openings
            .iter_mut()
            .enumerate()
            .for_each(|(arc, opening)| *opening = self.smoother.opening(arc));
        Ok(())
    }

    /// Fixes what the gap allows, and exchanges idle cycles and paths for violated cycles.
    fn tighten(
        &mut self,
        climb: &mut Climb,
        gap: f64,
        is_last: bool,
        shop: &mut Workshop,
        run: &mut Run<'_>,
    ) -> Result<(), Halt> {
        let Climb { dual, choices, .. } = climb;
        let speedups = shop.problem.speedups;
        let fresh = if speedups.ascent_cuts {
            separate(dual, &self.smoother, &self.openings, &shop.problem)
        } else {
            Vec::new()
        };
        let before = choices.clone();
        if speedups.fixing {
            self.prices.fix(dual, choices, gap);
            if is_last && gap < COMPLETING_GAP * self.typical_cost {
                pricing::complete(dual, &mut self.prices, &before, gap, shop, run)?;
            }
        }
        self.prices.trim_samples(dual, SAMPLED_PATHS);
        dual.drop_idle_cycles(&shop.problem);
        dual.add_cycles(fresh);
        Ok(())
    }
}

//! Pricing for the commodities whose paths are too many to list.
//!
//! A cycle's term is no sum over arcs, so the labelling runs on arc prices that never exceed it,
//! and the few paths that those leave in doubt are enumerated and priced exactly.

mod pairs;

use super::bound::LagrangianBound;
use super::charges::Charges;
use super::dual::{Dual, PricedGroup};
use crate::model::{ArcId, sort_by_number};
use crate::paths::after_steps;
use crate::solve::problem::{Choice, Problem};
use crate::solve::progress::{Halt, Run};
use crate::solve::route_finder::RouteFinder;
use crate::solve::search::SearchContext;

/// The size of a sample. With too little, the multipliers swing from round to round. Flow spreads
/// over the product of two routes' choices, so pairs need more.
const SAMPLED_PATHS: usize = 150;
const SAMPLED_PAIRS: usize = 500;
/// The most paths that one commodity's pricing looks at. Past that it may become crowded and lose
/// most of its cycles, after which a long look gains little, as it does with no cycles.
const PRICED_PATHS: usize = 2000;
const CROWDED_PATHS: usize = 50;
/// A look also ends after this many extensions per path, since most may lead nowhere.
const STEPS_PER_PATH: usize = 64;
/// The most paths that it adds: fewer rounds against larger samples.
const ADDED_PATHS: usize = 5;
/// The labelling runs for a commodity with too many paths in doubt, which trades the same.
const DETOURS: usize = 3;

/// Lowers each incomplete group's least price to a true bound, and adds new paths within `margin`
/// of it. False when some commodity has no path left.
pub fn price(
    dual: &mut Dual,
    prices: &mut LagrangianBound,
    choices: &[Choice],
    margin: f64,
    context: &mut SearchContext,
    run: &mut Run<'_>,
) -> Result<bool, Halt> {
    let problem = &context.problem;
    let (base, mut charges) = (problem.prices(choices, |_| 0.0), Charges::default());
    for (at, group) in dual.pool.groups.iter_mut().enumerate().filter(|entry| !entry.1.complete) {
        run.poll()?;
        charges.set(&base, group, &prices.terms[at], problem);
        let known = &mut prices.paths[at];
        let crowded = &mut dual.crowded[group.commodity.index()];
        let mut pricer = Pricer { group, crowded, known, charges: &charges, choices, problem };
        prices.least[at] = pricer.least(prices.least[at], margin, &mut context.finder, run)?;
        if !prices.least[at].is_finite() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Forgets the dearest third of each sample that has outgrown its size.
pub fn trim_samples(bound: &LagrangianBound, dual: &mut Dual, problem: &Problem) {
    for (group, prices) in dual.pool.groups.iter_mut().zip(&bound.paths) {
        let is_protected = problem.network.is_protected(group.commodity);
        let size = if is_protected { SAMPLED_PAIRS } else { SAMPLED_PATHS };
        if group.complete || prices.len() <= size {
            continue;
        }
        let mut sorted = prices.clone();
        sort_by_number(&mut sorted, |&price| price);
        let most = sorted[2 * size / 3];
        let mut prices = prices.iter();
        group.retain(|_| prices.next().is_some_and(|&price| price <= most));
    }
}

struct Pricer<'a> {
    group: &'a mut PricedGroup,
    crowded: &'a mut bool,
    /// The prices of the group's paths.
    known: &'a mut Vec<f64>,
    charges: &'a Charges,
    choices: &'a [Choice],
    problem: &'a Problem,
}

impl Pricer<'_> {
    fn flow_cost(&self, arcs: &[ArcId]) -> f64 {
        self.problem.network.path_cost(self.group.commodity, arcs)
    }

    /// Adds a path unless one that is no dearer uses only arcs of it.
    fn add(&mut self, arcs: &[ArcId], price: f64) {
        // With no slot left the mask is partial. That underprices the path, so the bound holds.
        let ((mask, _), cost) = (self.group.mask_of(arcs, self.choices), self.flow_cost(arcs));
        if !self.group.covers(mask, cost) {
            self.group.push(mask, cost);
            self.known.push(price);
        }
    }

    /// Shows `visit` the paths priced under `cutoff`, and says whether at most `most` had to be
    /// looked at.
    fn visit_under(
        &self,
        cutoff: f64,
        most: usize,
        finder: &mut RouteFinder,
        mut visit: impl FnMut(&[ArcId], f64),
    ) -> bool {
        let (mut visits, stop) = (0, &mut after_steps(STEPS_PER_PATH * most));
        let look = |arcs: &[ArcId], cost: f64| {
            let price = cost + self.charges.remainder(arcs);
            if price < cutoff {
                visit(arcs, price);
            }
            visits += 1;
            visits <= most
        };
        finder.enumerate(self.group.commodity, &self.charges.arcs, cutoff, stop, look).is_ok()
    }

    /// Adds the best new paths within `margin` of the `known` least price, and returns the true
    /// least price, unless too many paths are in doubt.
    fn look_near(&mut self, known: f64, margin: f64, finder: &mut RouteFinder) -> Option<f64> {
        let most =
            if self.charges.is_linear() || *self.crowded { CROWDED_PATHS } else { PRICED_PATHS };
        let (mut least, mut fresh) = (known, Vec::new());
        let finished = self.visit_under(known + margin, most, finder, |arcs, price| {
            least = if price < least { price } else { least };
            if !self.group.covers(self.charges.mask_of(arcs), self.flow_cost(arcs)) {
                fresh.push((price, arcs.to_vec()));
            }
        });
        if !finished {
            return None;
        }
        sort_by_number(&mut fresh, |path| path.0);
        let most = self.group.paths.len() + ADDED_PATHS;
        for (price, arcs) in &fresh {
            if self.group.paths.len() < most {
                self.add(arcs, *price);
            }
        }
        Some(least)
    }

    /// A bound on the least price, given the least of the `known` ones.
    fn least(
        &mut self,
        known: f64,
        margin: f64,
        finder: &mut RouteFinder,
        run: &mut Run<'_>,
    ) -> Result<f64, Halt> {
        if let Some(pairs) = finder.pairs.as_mut().filter(|it| it.serves(self.group.commodity)) {
            return self.least_of_pairs(known, margin, pairs, run);
        }
        if known.is_finite()
            && let Some(least) = self.look_near(known, margin, finder)
        {
            return Ok(least);
        }
        // Too many paths are in doubt, and those met first would be needlessly long. Take the
        // cheapest, and a few more that each avoid the arcs found so far.
        let (commodity, mut prices) = (self.group.commodity, self.charges.arcs.clone());
        let mut least = known;
        for _ in 0..DETOURS {
            let Some(path) = finder.label(commodity, &prices, known, &mut || run.should_stop())?
            else {
                break;
            };
            let linear: f64 = path.arcs.iter().map(|arc| self.charges.arcs[arc.index()]).sum();
            let price = self.flow_cost(&path.arcs) + linear + self.charges.remainder(&path.arcs);
            if path.cost < least {
                least = path.cost;
                // The arc prices hide what the terms cost, and the bound pays for it.
                *self.crowded |= price.min(known) - least > margin;
            }
            self.add(&path.arcs, price);
            path.arcs.iter().for_each(|arc| prices[arc.index()] += margin);
        }
        Ok(least)
    }
}

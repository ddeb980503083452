//! Pricing for the commodities whose paths are too many to list.
//!
//! A cycle's term is no sum over arcs, so the labelling runs on arc prices that never exceed it,
//! and the few paths that those leave in doubt are enumerated and priced exactly.

use super::charges::Charges;
use super::cycle::Term;
use super::dual::Dual;
use super::prices::Prices;
use crate::model::{ArcId, sort_by_number};
use crate::paths::Router;
use crate::solve::presolve::{Group, PoolPath, bits};
use crate::solve::problem::{Choice, Problem};
use crate::solve::run::{Halt, Run};
use crate::solve::workshop::Workshop;

/// The most paths that one commodity's pricing looks at. Past that it may become crowded and lose
/// most of its cycles, after which a long look gains little.
const PRICED_PATHS: usize = 2000;
const CROWDED_PATHS: usize = 50;
/// A look also ends after this many extensions per path, since most may lead nowhere.
const STEPS_PER_PATH: usize = 64;
/// The most paths that it adds: fewer rounds against larger samples.
const ADDED_PATHS: usize = 10;
/// The labelling runs for a commodity with too many paths in doubt, which trades the same.
const DETOURS: usize = 3;
/// The most paths that a sample is completed to: no more labelling against memory per node.
const COMPLETED_PATHS: usize = 150;

/// Lowers each incomplete group's least price to a true bound, and adds new paths within `margin`
/// of it. False when some commodity has no path left.
pub fn price(
    dual: &mut Dual,
    prices: &mut Prices,
    choices: &[Choice],
    margin: f64,
    shop: &mut Workshop,
    run: &mut Run<'_>,
) -> Result<bool, Halt> {
    for_incomplete(dual, prices, choices, shop, run, |pricer, least, router, run| {
        *least = pricer.least(*least, margin, router, run)?;
        Ok(least.is_finite())
    })
}

/// Completes each group that has few paths within `gap` of its least price. No other path can be
/// part of a better design.
pub fn complete(
    dual: &mut Dual,
    prices: &mut Prices,
    choices: &[Choice],
    gap: f64,
    shop: &mut Workshop,
    run: &mut Run<'_>,
) -> Result<(), Halt> {
    let attempt =
        |pricer: &mut Pricer<'_>, least: &mut f64, router: &mut Router, _: &mut Run<'_>| {
            pricer.complete(*least + gap, router);
            Ok(true)
        };
    for_incomplete(dual, prices, choices, shop, run, attempt).map(drop)
}

fn for_incomplete(
    dual: &mut Dual,
    prices: &mut Prices,
    choices: &[Choice],
    shop: &mut Workshop,
    run: &mut Run<'_>,
    mut act: impl FnMut(&mut Pricer<'_>, &mut f64, &mut Router, &mut Run<'_>) -> Result<bool, Halt>,
) -> Result<bool, Halt> {
    let problem = &shop.problem;
    let (base, mut charges) = (problem.prices(choices, |_| 0.0), Charges::default());
    for (at, group) in dual.pool.groups.iter_mut().enumerate().filter(|entry| !entry.1.complete) {
        run.poll()?;

        let (terms, known) = (&mut prices.terms[at], &mut prices.paths[at]);
        charges.set(&base, group, terms, problem);
        let mut pricer = Pricer { group, terms, known, charges: &charges, choices, problem };
        if !act(&mut pricer, &mut prices.least[at], &mut shop.oracle.router, run)? {
            return Ok(false);
        }
    }
    Ok(true)
}

struct Pricer<'a> {
    group: &'a mut Group,
    terms: &'a mut Vec<Term>,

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

    fn exact_price(&self, arcs: &[ArcId]) -> f64 {
        self.flow_cost(arcs) + self.charges.on(arcs)
    }

    /// Adds a path unless one that is no dearer uses only arcs of it.
    fn add(&mut self, arcs: &[ArcId]) {
        // With no slot left the mask is partial. That underprices the path, so the bound holds.
        let ((mask, _), cost) = (self.group.mask_of(arcs, self.choices), self.flow_cost(arcs));
        if self.group.paths.iter().all(|path| path.arcs & !mask != 0 || path.cost > cost) {
            if mask & !self.group.used != 0 {
                self.terms.iter_mut().for_each(|term| term.locate(|arc| self.group.slot_of(arc)));
            }
            self.group.push(PoolPath { arcs: mask, cost });
            let linking = bits(mask).map(|slot| f64::from(self.group.slots[slot].price));
            let cycles = self.terms.iter().filter(|term| term.applies(mask)).map(|term| term.price);
            self.known.push(cost + linking.chain(cycles).sum::<f64>());
        }
    }

    /// The paths priced under `cutoff`, and whether at most `most` had to be looked at.
    fn paths_under(
        &self,
        cutoff: f64,
        most: usize,
        router: &mut Router,
    ) -> (Vec<(f64, Vec<ArcId>)>, bool) {
        let (mut found, mut visits) = (Vec::new(), 0);
        let finished = router.enumerate(
            self.group.commodity,
            &self.charges.arcs,
            cutoff,
            &mut crate::paths::after_steps(STEPS_PER_PATH * most),
            |arcs| {
                let price = self.exact_price(arcs);
                found.extend((price < cutoff).then(|| (price, arcs.to_vec())));
                visits += 1;
                visits <= most
            },
        );
        (found, finished.is_ok())
    }

    /// A bound on the least price, given the least of the `known` ones.
    fn least(
        &mut self,
        known: f64,
        margin: f64,
        router: &mut Router,
        run: &mut Run<'_>,
    ) -> Result<f64, Halt> {
        let most = if self.group.crowded { CROWDED_PATHS } else { PRICED_PATHS };
        if known.is_finite()
            && let (mut found, true) = self.paths_under(known + margin, most, router)
        {
            sort_by_number(&mut found, |path| path.0);
            let most = self.group.paths.len() + ADDED_PATHS;
            for (_, arcs) in &found {
                if self.group.paths.len() < most {
                    self.add(arcs);
                }
            }
            return Ok(found.first().map_or(known, |path| path.0.min(known)));
        }
        // Too many paths are in doubt, and those met first would be needlessly long. Take the
        // cheapest, and a few more that each avoid the arcs found so far.
        let (commodity, mut prices) = (self.group.commodity, self.charges.arcs.clone());
        let mut least = known;
        for _ in 0..DETOURS {
            let Some(path) =
                router.cheapest(commodity, &prices, known, &mut || run.should_stop())?
            else {
                break;
            };
            if path.cost < least {
                least = path.cost;
                // The arc prices hide what the terms cost, and the bound pays for it.
                self.group.crowded |= self.exact_price(&path.arcs).min(known) - least > margin;
            }
            self.add(&path.arcs);
            path.arcs.iter().for_each(|arc| prices[arc.index()] += margin);
        }
        Ok(least)
    }

    fn complete(&mut self, cutoff: f64, router: &mut Router) {
        let (found, true) = self.paths_under(cutoff, COMPLETED_PATHS, router) else {
            return;
        };
        let mut group = Group::new(self.group.commodity, true);
        for (_, arcs) in &found {
            let (mask, true) = group.mask_of(arcs, self.choices) else { return };
            group.push(PoolPath { arcs: mask, cost: self.flow_cost(arcs) });
        }
        bits(self.group.used)
            .map(|at| self.group.slots[at])
            .for_each(|slot| group.add_price(slot.arc, slot.price));
        *self.group = group;
    }
}

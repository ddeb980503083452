//! Closing arcs by pricing protected commodities again. Their samples are never complete, so they
//! prove nothing by themselves, but they do tell which arcs are worth the searches.

use super::bound::LagrangianBound;
use super::charges::Charges;
use super::dual::{Dual, PricedGroup};
use crate::solve::basics::bits;
use crate::solve::pool::SLOTS;
use crate::solve::problem::Choice;
use crate::solve::progress::{Halt, Run};
use crate::solve::search::SearchContext;

/// An arc is probed while the samples promise this share of the gap: searches against arcs closed.
const PROMISE: f64 = 1.1;

/// Closes the arcs whose opening lifts the bound by `gap`. With an arc open, each λ on it can go
/// back to 0. That gives its z term λ, less what the commodity's cheapest pair then saves.
pub fn close_by_probing(
    bound: &LagrangianBound,
    dual: &Dual,
    choices: &mut [Choice],
    gap: f64,
    context: &mut SearchContext,
    run: &mut Run<'_>,
) -> Result<(), Halt> {
    let SearchContext { problem, finder, .. } = context;
    let groups = dual.pool.groups.iter().enumerate();
    let probed =
        groups.filter(|(_, it)| !it.complete && problem.network.is_protected(it.commodity));
    let hopes: Vec<_> = probed
        .map(|(at, group)| (at, hoped_lifts(group, &bound.paths[at], bound.least[at])))
        .collect();
    if hopes.is_empty() {
        return Ok(());
    }
    // Per arc, the lift that is proved, and what the groups not yet probed may add.
    let mut proved: Vec<f64> = bound.rates.iter().map(|rate| rate.max(0.0)).collect();
    let mut hoped = vec![0.0; choices.len()];
    for (at, lifts) in &hopes {
        let slots = dual.pool.groups[*at].slots.iter();
        slots.zip(lifts).for_each(|(slot, lift)| hoped[slot.arc.index()] += lift);
    }
    let (base, mut charges) = (problem.prices(choices, |_| 0.0), Charges::default());
    for (at, lifts) in &hopes {
        let (group, least) = (&dual.pool.groups[*at], bound.least[*at]);
        charges.set(&base, group, &bound.terms[*at], problem);
        for (slot, lift) in group.slots.iter().zip(lifts).filter(|entry| *entry.1 > 0.0) {
            let (arc, multiplier) = (slot.arc.index(), f64::from(slot.note.price));
            let is_promising = proved[arc] < gap && proved[arc] + hoped[arc] >= PROMISE * gap;
            hoped[arc] -= lift;
            if is_promising && choices[arc] == Choice::Free {
                let price = charges.arcs[arc];
                charges.arcs[arc] = (price - multiplier).max(0.0);
                let pair = finder
                    .label(group.commodity, &charges.arcs, least, &mut || run.should_stop())?;
                charges.arcs[arc] = price;
                proved[arc] += multiplier - pair.map_or(0.0, |pair| least - pair.cost);
            }
        }
    }
    for (arc, lift) in proved.into_iter().enumerate() {
        if lift >= gap && choices[arc] == Choice::Free && !dual.pool.is_absorbed(arc) {
            choices[arc] = Choice::Closed;
        }
    }
    Ok(())
}

/// Per slot, the lift that the group would give if its sample held all of its pairs.
fn hoped_lifts(group: &PricedGroup, prices: &[f64], least: f64) -> Vec<f64> {
    let mut with = [f64::INFINITY; SLOTS];
    for (path, &price) in group.paths.iter().zip(prices) {
        bits(path.arcs).for_each(|slot| with[slot] = with[slot].min(price));
    }
    group
        .slots
        .iter()
        .zip(with)
        .map(|(slot, with)| (with - least).min(slot.note.price.into()))
        .collect()
}

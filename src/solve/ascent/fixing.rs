//! What a Lagrangian bound and its gap decide about arcs and paths.

use super::bound::LagrangianBound;
use super::dual::Dual;
use crate::solve::basics::bits;
use crate::solve::pool::SLOTS;
use crate::solve::problem::Choice;

/// Decides the arcs, and drops the paths, for which the alternative lifts the bound by `gap`.
pub fn fix_by_reduced_cost(
    bound: &LagrangianBound,
    dual: &mut Dual,
    choices: &mut [Choice],
    gap: f64,
) {
    // What closing and what opening each arc would add to the bound.
    let mut lifts: Vec<[f64; 2]> =
        bound.rates.iter().map(|rate| [(-rate).max(0.0), rate.max(0.0)]).collect();
    for ((group, prices), &least) in dual.pool.groups.iter_mut().zip(&bound.paths).zip(&bound.least)
    {
        // A sample says nothing of the paths outside it, so only a complete group lifts an arc.
        let Some(best) = prices.iter().position(|&price| price == least).filter(|_| group.complete)
        else {
            continue;
        };
        let (mut with, mut without) = ([f64::INFINITY; SLOTS], [f64::INFINITY; SLOTS]);
        let best = group.paths[best].arcs;
        for (path, &price) in group.paths.iter().zip(prices) {
            bits(best & !path.arcs).for_each(|slot| without[slot] = without[slot].min(price));
            bits(path.arcs & !best).for_each(|slot| with[slot] = with[slot].min(price));
        }
        for at in bits(group.used) {
            let (slot, lift) = (group.slots[at], &mut lifts[group.slots[at].arc.index()]);
            if best >> at & 1 == 1 {
                // With the arc closed, the commodity must take a path without it.
                lift[0] += without[at] - least;
            } else {
                // With the arc open λ can go back to 0, which gives its z term λ and costs the
                // commodity only as much as makes a path through the arc its cheapest.
                lift[1] += (with[at] - least).min(slot.note.price.into());
            }
        }
        // A design that takes a path costs at least the bound plus that path's excess.
        let mut prices = prices.iter();
        group.retain(|_| prices.next().is_some_and(|price| price - least < gap));
    }

    for (arc, [closing, opening]) in lifts.into_iter().enumerate() {
        if choices[arc] == Choice::Free
            && !dual.pool.is_absorbed(arc)
            && closing.max(opening) >= gap
        {
            choices[arc] = if closing >= gap { Choice::Open } else { Choice::Closed };
        }
    }
}

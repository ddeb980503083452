//! The lower bound that a node's multipliers give, in full precision, and what it fixes.
//!
//! With λ ≥ 0 on the linking rows and μ ≥ 0 on the cycles, a path's price is its cost plus the
//! multipliers of the rows that it is in, and an arc's rate is its opening cost less those of its
//! rows. For any multipliers, no design costs less than
//! Σ least price of each commodity + Σ min(0, rate) − Σ μ × right side + what is already paid.

use super::columns::{Columns, WORD, ones};
use super::cycle::Term;
use super::dual::{Cut, Dual};
use crate::model::{sort_by_number, tolerance::CANCELLATION};
use crate::solve::presolve::{SLOTS, bits};
use crate::solve::problem::{Choice, Problem};

/// The prices and rates that a [`Dual`] gives. Its buffers are reused.
#[derive(Default)]
pub struct Prices {
    /// Per group: the cycles' terms, each path's price, and a bound on the least price.
    pub terms: Vec<Vec<Term>>,
    pub paths: Vec<Vec<f64>>,
    pub least: Vec<f64>,
    /// Per arc.
    pub rates: Vec<f64>,
    /// The part of the bound that belongs to no commodity.
    rest: f64,
    /// The group of each commodity, and the slot of each arc in the group in hand.
    positions: Vec<u32>,
    slots: Vec<u8>,
}

impl Prices {
    /// Since [`Self::place_terms`], only the multipliers may have changed.
    pub fn compute(&mut self, dual: &Dual, choices: &[Choice], problem: &Problem) {
        let groups = &dual.pool.groups;
        for term in self.terms.iter_mut().flatten() {
            term.price = dual.cycles[term.cycle as usize].price.into();
        }
        self.rates.clone_from(&problem.opening_costs);
        self.rest = problem.paid(choices) + dual.pool.settled_cost;
        for Cut { cycle, price, .. } in &dual.cycles {
            let price = f64::from(*price);
            self.rest -= price * f64::from(cycle.right_side);
            cycle.links.iter().for_each(|link| self.rates[link.arc.index()] -= price);
        }
        self.paths.resize_with(groups.len().max(self.paths.len()), Vec::new);
        self.least.clear();
        let mut columns = Columns::default();
        for ((group, terms), prices) in groups.iter().zip(&self.terms).zip(&mut self.paths) {
            for slot in &group.slots {
                self.rates[slot.arc.index()] -= f64::from(slot.price);
            }
            prices.clear();
            prices.extend(group.paths.iter().map(|path| path.cost));
            for (paths, prices) in group.paths.chunks(WORD).zip(prices.chunks_mut(WORD)) {
                let slots = &group.slots[..];
                columns.fill(paths, slots.len(), |path, at| {
                    prices[path] += f64::from(slots[at].price)
                });
                for term in terms.iter().filter(|term| term.price > 0.0) {
                    ones(columns.within(term)).for_each(|path| prices[path] += term.price);
                }
            }
            self.least.push(least(prices.iter().copied()));
        }
        self.rest += self.rates.iter().map(|rate| rate.min(0.0)).sum::<f64>();
    }

    /// Gives each group the terms that the cycles have on it.
    pub fn place_terms(&mut self, dual: &Dual, problem: &Problem) {
        let groups = &dual.pool.groups;
        self.terms.resize_with(groups.len().max(self.terms.len()), Vec::new);
        self.terms.iter_mut().for_each(Vec::clear);
        self.positions.clear();
        self.positions.resize(problem.commodity_count(), u32::MAX);
        groups
            .iter()
            .enumerate()
            .for_each(|(at, group)| self.positions[group.commodity.index()] = at as u32);
        for (index, Cut { cycle, .. }) in dual.cycles.iter().enumerate() {
            for (place, (link, next)) in cycle.terms().enumerate() {
                // A settled commodity uses no free arc, so its term is 0.
                let at = self.positions[link.commodity.index()] as usize;
                if let Some(terms) = self.terms.get_mut(at) {
                    terms.push(Term {
                        cycle: index as u32,
                        link: place as u32,
                        arcs: [link.arc, next],
                        either: link.either,
                        slots: [SLOTS as u8; 2],
                        price: 0.0,
                    });
                }
            }
        }
        self.slots.resize(problem.given.len(), SLOTS as u8);
        for (group, terms) in groups.iter().zip(&mut self.terms) {
            (0..).zip(&group.slots).for_each(|(at, slot)| self.slots[slot.arc.index()] = at);
            terms.iter_mut().for_each(|it| it.slots = it.arcs.map(|arc| self.slots[arc.index()]));
            group.slots.iter().for_each(|slot| self.slots[slot.arc.index()] = SLOTS as u8);
        }
    }

    /// Valid once the incomplete groups have been priced.
    pub fn bound(&self) -> f64 {
        let least: f64 = self.least.iter().sum();
        self.rest + least - CANCELLATION * (self.rest.abs() + least)
    }

    /// Decides the arcs, and drops the paths, for which the alternative lifts the bound by `gap`.
    pub fn fix(&self, dual: &mut Dual, choices: &mut [Choice], gap: f64) {
        // What closing and what opening each arc would add to the bound.
        let mut lifts: Vec<[f64; 2]> =
            self.rates.iter().map(|rate| [(-rate).max(0.0), rate.max(0.0)]).collect();
        for ((group, prices), &least) in
            dual.pool.groups.iter_mut().zip(&self.paths).zip(&self.least)
        {
            // A sample says nothing of the paths outside it, so only a complete group lifts an arc.
            let Some(best) =
                prices.iter().position(|&price| price == least).filter(|_| group.complete)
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
                    lift[1] += (with[at] - least).min(slot.price.into());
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

    /// Forgets the dearest third of each sample that has grown past `size` paths.
    pub fn trim_samples(&self, dual: &mut Dual, size: usize) {
        let samples = dual.pool.groups.iter_mut().zip(&self.paths);
        for (group, prices) in samples.filter(|entry| !entry.0.complete && entry.1.len() > size) {
            let mut sorted = prices.clone();
            sort_by_number(&mut sorted, |&price| price);
            let most = sorted[2 * size / 3];
            let mut prices = prices.iter();
            group.retain(|_| prices.next().is_some_and(|&price| price <= most));
        }
    }
}

/// `f64::min` would be a function call in WASM.
#[inline]
pub fn least(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::INFINITY, |least, value| if value < least { value } else { least })
}

//! The lower bound that a node's multipliers give, in full precision.
//!
//! With λ ≥ 0 on the linking rows and μ ≥ 0 on the cuts, a path's price is its cost plus the
//! multipliers of the rows that it is in, and an arc's rate is its opening cost less those of its
//! rows. For any multipliers, no design costs less than
//! Σ least price of each commodity + Σ min(0, rate) − Σ μ × right side + what is already paid.

use super::columns::{Columns, GroupTerm, WORD};
use super::dual::{Dual, PricedCycle};
use crate::model::tolerance::CANCELLATION;
use crate::solve::basics::{least, ones};
use crate::solve::pool::{SLOTS, SlotTable};
use crate::solve::problem::{Choice, Problem};

/// The prices and rates that a [`Dual`] gives. Its buffers are reused.
#[derive(Default)]
pub struct LagrangianBound {
    /// Per group: the cycles' terms, each path's price, and a bound on the least price.
    pub terms: Vec<Vec<GroupTerm>>,
    pub paths: Vec<Vec<f64>>,
    pub least: Vec<f64>,
    /// Per arc.
    pub rates: Vec<f64>,
    /// The part of the bound that belongs to no commodity.
    rest: f64,
    /// The group of each commodity.
    positions: Vec<u32>,
    slots: SlotTable,
}

impl LagrangianBound {
    /// Since [`Self::place_terms`], only the multipliers may have changed.
    pub fn compute(&mut self, dual: &Dual, choices: &[Choice], problem: &Problem) {
        let groups = &dual.pool.groups;
        for term in self.terms.iter_mut().flatten() {
            term.price = dual.cycles[term.cycle as usize].price.into();
        }
        self.rates.clone_from(&problem.opening_costs);
        self.rest = problem.paid(choices) + dual.pool.settled_cost;
        for PricedCycle { cycle, price, .. } in &dual.cycles {
            let price = f64::from(*price);
            self.rest -= price * f64::from(cycle.right_side);
            cycle.terms.iter().for_each(|term| self.rates[term.arc.index()] -= price);
        }
        for (partition, multiplier) in &dual.partitions {
            let price = f64::from(multiplier.price);
            self.rest += price * f64::from(partition.need);
            partition
                .arcs
                .iter()
                .for_each(|&(arc, weight)| self.rates[arc.index()] -= price * f64::from(weight));
        }
        self.paths.resize_with(groups.len().max(self.paths.len()), Vec::new);
        self.least.clear();
        let mut columns = Columns::default();
        for ((group, terms), prices) in groups.iter().zip(&self.terms).zip(&mut self.paths) {
            for slot in &group.slots {
                self.rates[slot.arc.index()] -= f64::from(slot.note.price);
            }
            prices.clear();
            prices.extend(group.paths.iter().map(|path| path.cost));
            for (paths, prices) in group.paths.chunks(WORD).zip(prices.chunks_mut(WORD)) {
                let slots = &group.slots[..];
                columns.fill(paths, slots.len(), |path, at| {
                    prices[path] += f64::from(slots[at].note.price)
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
        for (index, PricedCycle { cycle, .. }) in dual.cycles.iter().enumerate() {
            for (place, (term, next)) in cycle.pairs().enumerate() {
                // A settled commodity uses no free arc, so its term is 0.
                let at = self.positions[term.commodity.index()] as usize;
                if let Some(terms) = self.terms.get_mut(at) {
                    terms.push(GroupTerm {
                        cycle: index as u32,
                        place: place as u32,
                        arcs: [term.arc, next],
                        either: term.either,
                        slots: [SLOTS as u8; 2],
                        price: 0.0,
                    });
                }
            }
        }
        for (group, terms) in groups.iter().zip(&mut self.terms) {
            self.slots.fill(group, problem.given.len());
            terms.iter_mut().for_each(|term| term.slots = term.arcs.map(|arc| self.slots.get(arc)));
        }
    }

    /// Valid once the incomplete groups have been priced.
    pub fn value(&self) -> f64 {
        let least: f64 = self.least.iter().sum();
        self.rest + least - CANCELLATION * (self.rest.abs() + least)
    }
}

//! What the multipliers charge one commodity: a sum over arcs, which labelling can use, and a
//! remainder that is never negative.

use super::columns::{GroupTerm, WORD};
use super::dual::PricedGroup;
use crate::model::ArcId;
use crate::solve::basics::{bits, ones};
use crate::solve::cuts::are_rivals;
use crate::solve::pool::{Mask, SlotTable};
use crate::solve::problem::Problem;

#[derive(Default)]
pub struct Charges {
    /// Per arc.
    pub arcs: Vec<f64>,
    slots: SlotTable,
    /// What each of the other terms leaves over, and whether it is an `either` term.
    remainders: Vec<f64>,
    either: Vec<u64>,
    /// For each word of those terms and each arc, the terms that name the arc.
    named: Vec<u64>,
}

impl Charges {
    /// Adds the group's multipliers to the prices in `base`.
    pub fn set(
        &mut self,
        base: &[f64],
        group: &PricedGroup,
        terms: &[GroupTerm],
        problem: &Problem,
    ) {
        base.clone_into(&mut self.arcs);
        self.slots.fill(group, base.len());
        for slot in bits(group.used).map(|at| group.slots[at]) {
            self.arcs[slot.arc.index()] += f64::from(slot.note.price);
        }
        self.remainders.clear();
        self.either.clear();
        self.named.clear();
        for term in terms.iter().filter(|term| term.price > 0.0) {
            let rivals = are_rivals(term.arcs, group.commodity, problem);
            // A path with both arcs pays an `either` term once, so each arc can ask only half.
            let price = if term.either && !rivals { 0.5 * term.price } else { term.price };
            if term.either {
                term.arcs.iter().for_each(|arc| self.arcs[arc.index()] += price);
            }
            if !rivals {
                let (word, bit) = (self.remainders.len() / WORD, self.remainders.len() % WORD);
                self.remainders.push(price);
                self.either.resize(word + 1, 0);
                self.named.resize((word + 1) * base.len(), 0);
                self.either[word] |= u64::from(term.either) << bit;
                term.arcs
                    .iter()
                    .for_each(|arc| self.named[word * base.len() + arc.index()] |= 1 << bit);
            }
        }
    }

    /// Whether every path is charged just the sum over its arcs.
    pub fn is_linear(&self) -> bool {
        self.remainders.is_empty()
    }

    /// The slots of those of a path's arcs that the group used when the charges were set.
    pub fn mask_of(&self, path: &[ArcId]) -> Mask {
        let mut words = [0u64; 4];
        for slot in path.iter().map(|&arc| usize::from(self.slots.get(arc))) {
            words[slot / WORD] |= 1 << (slot % WORD);
        }
        Mask::from(words[0]) | Mask::from(words[1]) << WORD
    }

    /// What a simple path is charged beyond the sum over its arcs.
    pub fn remainder(&self, path: &[ArcId]) -> f64 {
        let mut sum = 0.0;
        for (word, either) in self.either.iter().enumerate() {
            let named = path.iter().map(|arc| self.named[word * self.arcs.len() + arc.index()]);
            let (some, one) = named.fold((0, 0), |(some, one), terms| (some | terms, one ^ terms));
            let owed = (either & one) | (!either & some & !one);
            ones(owed).for_each(|bit| sum += self.remainders[word * WORD + bit]);
        }
        sum
    }
}

//! The paths that one commodity may still take, as bit sets of the arcs that are still free.

use crate::model::{ArcId, CommodityId};
use crate::solve::basics::bits;
use crate::solve::problem::Choice;
use serde::{Deserialize, Serialize};

/// A set of a group's slots.
pub type Mask = u128;
pub const SLOTS: usize = Mask::BITS as usize;

/// An engine may keep a `note` of its own with each slot and each path. Presolve carries it along,
/// and resets a slot's when no path uses the slot.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Slot<S> {
    pub arc: ArcId,
    pub note: S,
}

impl<S: Note> Slot<S> {
    fn new(arc: ArcId) -> Self {
        Self { arc, note: S::default() }
    }
}

pub trait Note: Copy + Default {}
impl<T: Copy + Default> Note for T {}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct PoolPath<P> {
    pub arcs: Mask,
    /// Flow costs, and the opening costs of arcs that no other commodity can use.
    pub cost: f64,
    pub note: P,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct PathGroup<S, P> {
    pub commodity: CommodityId,
    /// Whether every path that could improve on the best design is here. If not, the paths are
    /// only a sample, and nothing may be concluded from them.
    pub complete: bool,
    pub slots: Vec<Slot<S>>,
    pub paths: Vec<PoolPath<P>>,
    /// The slots that some path uses.
    pub used: Mask,
    /// Whether a path may have become dominated since that was last tested.
    unsorted: bool,
}

impl<S: Note, P: Note> PathGroup<S, P> {
    pub fn new(commodity: CommodityId, complete: bool) -> Self {
        Self { commodity, complete, slots: Vec::new(), paths: Vec::new(), used: 0, unsorted: true }
    }

    fn slot_of(&self, arc: ArcId) -> Option<usize> {
        self.slots.iter().position(|slot| slot.arc == arc)
    }

    /// The note on an arc, if some path uses it.
    pub fn note_mut(&mut self, arc: ArcId) -> Option<&mut S> {
        let at = self.slot_of(arc).filter(|at| self.used >> at & 1 == 1)?;
        Some(&mut self.slots[at].note)
    }

    /// The set of a path's free arcs, giving them slots, and whether there was room for all.
    pub fn mask_of(&mut self, arcs: &[ArcId], choices: &[Choice]) -> (Mask, bool) {
        let (mut mask, mut fits): (Mask, bool) = (0, true);
        for &arc in arcs.iter().filter(|arc| choices[arc.index()] == Choice::Free) {
            let at = self.slot_of(arc).unwrap_or_else(|| {
                let at = (!(self.used | mask)).trailing_zeros() as usize;
                let at = if self.slots.len() < SLOTS { self.slots.len() } else { at };
                self.slots.resize(self.slots.len().max((at + 1).min(SLOTS)), Slot::new(arc));
                self.slots.get_mut(at).into_iter().for_each(|slot| *slot = Slot::new(arc));
                at
            });
            fits &= at < SLOTS;
            mask |= (1 as Mask).checked_shl(at as u32).unwrap_or(0);
        }
        (mask, fits)
    }

    /// Whether some path here is no dearer and uses only these slots.
    pub fn covers(&self, arcs: Mask, cost: f64) -> bool {
        self.paths.iter().any(|path| path.arcs & !arcs == 0 && path.cost <= cost)
    }

    /// A path that joins a sample seldom dominates another, so it alone asks for no new test.
    pub fn push(&mut self, arcs: Mask, cost: f64) {
        self.used |= arcs;
        self.paths.push(PoolPath { arcs, cost, note: P::default() });
        self.unsorted |= self.complete;
    }

    pub fn retain(&mut self, keep: impl FnMut(&PoolPath<P>) -> bool) {
        self.paths.retain(keep);
        let used = self.paths.iter().fold(0, |used, path| used | path.arcs);
        bits(self.used & !used).for_each(|at| self.slots[at] = Slot::new(self.slots[at].arc));
        self.used = used;
    }

    /// Drops the paths through closed arcs, and forgets open arcs.
    pub(super) fn apply(&mut self, choices: &[Choice]) {
        let (mut open, mut closed): (Mask, Mask) = (0, 0);
        for at in bits(self.used) {
            match choices[self.slots[at].arc.index()] {
                Choice::Free => {}
                Choice::Open => open |= 1 << at,
                Choice::Closed => closed |= 1 << at,
            }
        }
        if open != 0 {
            self.paths.iter_mut().for_each(|path| path.arcs &= !open);
            self.unsorted = true;
        }
        if open | closed != 0 {
            self.retain(|path| path.arcs & closed == 0);
        }
    }

    /// Charges an arc that no other commodity can use to the paths through it.
    pub(super) fn absorb(&mut self, slot: usize, opening_cost: f64) {
        for path in self.paths.iter_mut().filter(|path| path.arcs >> slot & 1 == 1) {
            path.arcs &= !(1 << slot);
            path.cost += opening_cost;
        }
        self.used &= !(1 << slot);
        self.slots[slot].note = S::default();
        self.unsorted = true;
    }

    /// Drops q when some p, with its arcs outside q opened for it alone, costs no more: a design
    /// that uses q can switch to p. Only a path that stays may drop another, which settles ties.
    pub(super) fn drop_dominated(&mut self, opening_costs: &[f64]) {
        if !std::mem::take(&mut self.unsorted) {
            return;
        }
        let size = |path: &PoolPath<P>| path.arcs.count_ones();
        self.paths.sort_unstable_by(|a, b| a.cost.total_cmp(&b.cost).then(size(a).cmp(&size(b))));
        let cost_of = |slot: usize| opening_costs[self.slots[slot].arc.index()];
        let least = bits(self.used).map(cost_of).fold(f64::INFINITY, f64::min);
        let mut kept = 0;
        for at in 0..self.paths.len() {
            let q = self.paths[at];
            let dominates = |p: &PoolPath<P>| {
                let (extra, saving) = (p.arcs & !q.arcs, q.cost - p.cost);
                extra == 0 || (least <= saving && bits(extra).map(cost_of).sum::<f64>() <= saving)
            };
            if !self.paths[..kept].iter().any(dominates) {
                self.paths[kept] = q;
                kept += 1;
            }
        }
        self.paths.truncate(kept);
        self.retain(|_| true);
    }

    /// The slots that every path uses.
    pub(super) fn mandatory(&self) -> Mask {
        self.paths.iter().fold(self.used, |common, path| common & path.arcs)
    }
}

//! The slot of each arc, for one group at a time.

use super::group::{PathGroup, SLOTS};
use crate::model::ArcId;
use crate::solve::basics::bits;

#[derive(Default)]
pub struct SlotTable {
    /// Per arc, [`SLOTS`] if no path of the group uses it.
    slots: Vec<u8>,
    filled: Vec<ArcId>,
}

impl SlotTable {
    pub fn fill<S, P>(&mut self, group: &PathGroup<S, P>, arcs: usize) {
        self.filled.drain(..).for_each(|arc| self.slots[arc.index()] = SLOTS as u8);
        self.slots.resize(arcs, SLOTS as u8);
        for at in bits(group.used) {
            self.slots[group.slots[at].arc.index()] = at as u8;
            self.filled.push(group.slots[at].arc);
        }
    }

    #[inline]
    pub fn get(&self, arc: ArcId) -> u8 {
        self.slots[arc.index()]
    }
}

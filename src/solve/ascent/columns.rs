//! A few paths of a group turned on their side: for each slot, the set of paths through it.
//! The paths in a cycle's term are then one operation away.

use super::cycle::Term;
use crate::solve::presolve::{Mask, SLOTS, bits};

/// The most paths at a time.
pub const WORD: usize = u64::BITS as usize;

/// Indexed by slot. The last, for an arc with no slot, stays empty.
pub struct Columns([u64; SLOTS + 1]);

impl Default for Columns {
    fn default() -> Self {
        Self([0; SLOTS + 1])
    }
}

impl Columns {
    /// Takes paths of a group that has so many `slots`.
    #[inline]
    pub fn fill(&mut self, paths: impl Iterator<Item = Mask>, slots: usize) {
        self.0[..slots].fill(0);
        for (path, mask) in paths.enumerate() {
            bits(mask).for_each(|slot| self.0[slot] |= 1 << path);
        }
    }

    pub fn through(&self, slot: usize) -> u64 {
        self.0[slot]
    }

    pub fn within(&self, term: &Term) -> u64 {
        let [a, b] = term.slots.map(|slot| self.0[usize::from(slot)]);
        if term.either { a | b } else { a & b }
    }
}

pub fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}

//! A few paths of a group turned on their side: for each slot, the set of paths through it.
//! The paths in a cycle's term are then one operation away.

use super::cycle::Term;
use crate::solve::presolve::{PoolPath, SLOTS, bits};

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
    /// Takes paths of a group that has so many `slots`, and shows `visit` each path with each of
    /// its slots.
    #[inline]
    pub fn fill(&mut self, paths: &[PoolPath], slots: usize, mut visit: impl FnMut(usize, usize)) {
        self.0[..slots].fill(0);
        for (at, path) in paths.iter().enumerate() {
            for slot in bits(path.arcs) {
                self.0[slot] |= 1 << at;
                visit(at, slot);
            }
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

//! A few paths of a group turned on their side: for each slot, the set of paths through it.
//! The paths in a cycle's term are then one operation away.

use super::dual::Handicap;
use crate::model::ArcId;
use crate::solve::basics::bits;
use crate::solve::pool::{PoolPath, SLOTS};

/// The most paths at a time.
pub const WORD: usize = u64::BITS as usize;

/// A cycle's term as it applies to the paths of one group.
#[derive(Clone, Copy)]
pub struct GroupTerm {
    pub cycle: u32,
    pub place: u32,
    pub arcs: [ArcId; 2],
    pub either: bool,
    /// Of the two arcs; `SLOTS` for one that has none.
    pub slots: [u8; 2],
    pub price: f64,
}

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
    pub fn fill(
        &mut self,
        paths: &[PoolPath<Handicap>],
        slots: usize,
        mut visit: impl FnMut(usize, usize),
    ) {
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

    pub fn within(&self, term: &GroupTerm) -> u64 {
        let [a, b] = term.slots.map(|slot| self.0[usize::from(slot)]);
        if term.either { a | b } else { a & b }
    }
}

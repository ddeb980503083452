//! Odd-cycle inequalities on path variables, which need no relation to hold.
//!
//! For arcs a and b and any commodity, let `either` be its flow on paths that use a or b, and
//! `both` its flow on paths that use the two. In a design, 2 either − z_a − z_b ≤ 1 and
//! 2 both − z_a − z_b ≤ 0. Around a cycle of arcs with an odd number n of `either` terms, half the
//! sum rounds down to Σ terms − Σ z ≤ (n − 1) / 2. OR and CUT are special cases of `either`, and IF
//! of `both`.

use crate::model::{ArcId, CommodityId};
use crate::solve::problem::Problem;
use serde::{Deserialize, Serialize};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Link {
    /// The term is on this arc and the next link's.
    pub arc: ArcId,
    pub commodity: CommodityId,
    pub either: bool,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Cycle {
    pub links: Box<[Link]>,
    pub right_side: f32,
    /// The same wherever the cycle starts and whichever way it runs.
    pub fingerprint: u64,
}

impl Cycle {
    /// The links must hold an odd number of `either` terms.
    pub fn new(links: Box<[Link]>) -> Self {
        let right_side = (links.iter().filter(|link| link.either).count() / 2) as f32;
        let mut cycle = Self { links, right_side, fingerprint: 0 };
        let hash = |(link, next): (Link, ArcId)| {
            BuildHasherDefault::<DefaultHasher>::default().hash_one((
                link.arc.min(next),
                link.arc.max(next),
                link.commodity,
                link.either,
            ))
        };
        cycle.fingerprint = cycle.terms().map(hash).fold(0, u64::wrapping_add);
        cycle
    }

    /// Each link with the arc that follows it.
    pub fn terms(&self) -> impl Iterator<Item = (Link, ArcId)> {
        let next = self.links[1..].iter().chain(&self.links[..1]);
        self.links.iter().zip(next).map(|(link, next)| (*link, next.arc))
    }

    /// Once the arc at `fixed` is decided, the inequality is a sum of linking rows, which can take
    /// over its multiplier with no loss in the bound. This names them.
    pub fn linking_rows(
        &self,
        fixed: usize,
        is_open: bool,
    ) -> impl Iterator<Item = (CommodityId, ArcId)> {
        // Each z pays for one of its two terms. `both` needs one z, and `either` two or none.
        let mut has_first = !is_open;
        (0..self.links.len()).flat_map(move |step| {
            let (link, next) = (
                self.links[(fixed + step) % self.links.len()],
                self.links[(fixed + step + 1) % self.links.len()],
            );
            let taken =
                [has_first.then_some(link.arc), (has_first == link.either).then_some(next.arc)];
            has_first ^= link.either;
            taken.into_iter().flatten().map(move |arc| (link.commodity, arc))
        })
    }
}

/// Whether no simple path can use both arcs: they leave or enter the same node, or one reverses
/// the other. An `either` term on rivals is a plain sum over arcs.
pub fn are_rivals(arcs: [ArcId; 2], problem: &Problem) -> bool {
    let [a, b] = arcs.map(|arc| &problem.instance.data().arcs[arc.index()]);
    !a.two_way
        && !b.two_way
        && (a.tail == b.tail || a.head == b.head || (a.tail, a.head) == (b.head, b.tail))
}

/// A link as it applies to the paths of one group.
#[derive(Clone, Copy)]
pub struct Term {
    pub cycle: u32,
    pub link: u32,
    pub arcs: [ArcId; 2],
    pub either: bool,
    /// Of the two arcs; `SLOTS` for one that has none.
    pub slots: [u8; 2],
    pub price: f64,
}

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
pub struct CycleTerm {
    /// The term is on this arc and the next term's.
    pub arc: ArcId,
    pub commodity: CommodityId,
    pub either: bool,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Cycle {
    pub terms: Box<[CycleTerm]>,
    pub right_side: f32,
    /// The same wherever the cycle starts and whichever way it runs.
    pub fingerprint: u64,
}

impl Cycle {
    /// The terms must hold an odd number of `either` terms.
    pub fn new(terms: Box<[CycleTerm]>) -> Self {
        let right_side = (terms.iter().filter(|term| term.either).count() / 2) as f32;
        let mut cycle = Self { terms, right_side, fingerprint: 0 };
        let hash = |(term, next): (CycleTerm, ArcId)| {
            BuildHasherDefault::<DefaultHasher>::default().hash_one((
                term.arc.min(next),
                term.arc.max(next),
                term.commodity,
                term.either,
            ))
        };
        cycle.fingerprint = cycle.pairs().map(hash).fold(0, u64::wrapping_add);
        cycle
    }

    /// Each term with the arc that follows it.
    pub fn pairs(&self) -> impl Iterator<Item = (CycleTerm, ArcId)> {
        let next = self.terms[1..].iter().chain(&self.terms[..1]);
        self.terms.iter().zip(next).map(|(term, next)| (*term, next.arc))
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
        (0..self.terms.len()).flat_map(move |step| {
            let (term, next) = (
                self.terms[(fixed + step) % self.terms.len()],
                self.terms[(fixed + step + 1) % self.terms.len()],
            );
            let taken =
                [has_first.then_some(term.arc), (has_first == term.either).then_some(next.arc)];
            has_first ^= term.either;
            taken.into_iter().flatten().map(move |arc| (term.commodity, arc))
        })
    }
}

/// Whether no simple path can use both arcs: they leave or enter the same node, or one reverses
/// the other. An `either` term on rivals is a plain sum over arcs. A pair of routes can use any two.
pub fn are_rivals(arcs: [ArcId; 2], commodity: CommodityId, problem: &Problem) -> bool {
    let [a, b] = arcs.map(|arc| &problem.instance.data().arcs[arc.index()]);
    !a.two_way
        && !b.two_way
        && !problem.network.is_protected(commodity)
        && (a.tail == b.tail || a.head == b.head || (a.tail, a.head) == (b.head, b.tail))
}

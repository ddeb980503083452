//! Choosing the arc to branch on, with the smoother as the probe.

use super::Ascent;
use super::dual::Dual;
use super::round::Climb;
use crate::model::ArcId;
use crate::solve::problem::Choice;
use crate::solve::run::{Halt, Run};
use crate::solve::tree::{Effort, Node, Side};
use crate::solve::workshop::Workshop;
use std::rc::Rc;

/// See [`Effort`].
const RELIABLE: u32 = 3;
const PROBES: usize = 8;
const LOOKAHEAD: usize = 4;
/// Sweeps in one probe. With fewer, probes mislead and the tree doubles.
const PROBE_SWEEPS: usize = 8;

impl Ascent {
    pub(super) fn branch(
        &mut self,
        climb: Climb,
        shop: &mut Workshop,
        run: &mut Run<'_>,
    ) -> Result<Vec<Node<Rc<Dual>>>, Halt> {
        let is_free = |arc: &ArcId| {
            climb.choices[arc.index()] == Choice::Free && !climb.dual.pool.is_absorbed(arc.index())
        };
        let free: Vec<(ArcId, f64)> = shop
            .problem
            .arcs()
            .filter(is_free)
            .map(|arc| (arc, self.openings[arc.index()]))
            .collect();
        let offset = |entry: &(ArcId, f64)| (entry.1 - 0.5).abs();
        let fractional: Vec<_> =
            free.iter().copied().filter(|entry| offset(entry) < 0.45).collect();
        let sides = if !fractional.is_empty() {
            self.choose(&fractional, climb.temperature, shop, run)?
        } else if let Some(&(arc, opening)) =
            free.iter().min_by(|a, b| offset(a).total_cmp(&offset(b)))
        {
            shop.round(&climb.choices, &self.openings, 0, run)?;
            Side::both(arc, opening)
        } else {
            return shop.finish(&climb.choices, run).map(|()| Vec::new());
        };
        let (dual, bound) = (Rc::new(climb.dual), run.record.node_bound);
        Ok(sides
            .map(|side| Node::child(&climb.choices, bound, side, climb.value, Rc::clone(&dual)))
            .into())
    }

    fn choose(
        &mut self,
        candidates: &[(ArcId, f64)],
        temperature: f64,
        shop: &mut Workshop,
        run: &mut Run<'_>,
    ) -> Result<[Side; 2], Halt> {
        let gap = run.record.cutoff - run.record.node_bound;
        let reliable = if shop.problem.speedups.probing { RELIABLE } else { 0 };

        let effort = Effort { reliable, probes: PROBES, lookahead: LOOKAHEAD };
        let (saved, sweeps) = (self.smoother.multipliers.clone(), PROBE_SWEEPS);
        let mut baseline = None;

        // The smoothed value gains more than the bound does, so it takes more to close a side.
        shop.pseudocosts.choose(candidates, 2.0 * gap, effort, |side| {
            run.poll()?;
            // What the same sweeps gain with no decision is no merit of the arc.
            let baseline = *baseline.get_or_insert_with(|| self.smoother.climb(sweeps).smoothed);
            self.smoother.multipliers.copy_from(&saved);
            Ok(self.smoother.probe(side, gap.max(10.0 * temperature), sweeps) - baseline)
        })
    }
}

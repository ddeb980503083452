//! What the lines of a picture mean.

use super::arcs::is_full;
use super::nodes::ADRIFT;
use super::scene::Scene;
use super::shapes::{Ink, Pen};
use crate::model::{NodeId, loads};

impl Scene<'_> {
    /// A sample of each kind of line that is in use, with its meaning.
    pub fn legend(self) -> Vec<(Pen, &'static str)> {
        let (document, design) = (self.document, self.design());
        let (draft, relaxed) = (document.draft(), self.relaxation.is_some());
        let faded = design.is_some() && document.selection.only_commodity().is_some();
        let full = design.filter(|_| !faded && draft.has_capacities()).is_some_and(|design| {
            let loads = loads(document.instance(), design);
            draft.arcs.iter().zip(loads).any(|(arc, load)| is_full(arc, load))
        });
        let shown = self.canvas.arcs_shown(document).into_iter().filter(|&shown| shown).count();
        let candidates = shown > design.map_or(0, |design| design.open_arcs.len());
        let protected = self.routed().any(|id| draft.commodities[id.index()].backup.is_some());
        let compared = self.baseline().is_some();
        let pen = |ink| Pen::new(ink, 3.0);
        let entries = [
            (pen(if faded { Ink::Faded } else { Ink::Open }), "Built", design.is_some() || relaxed),
            (pen(Ink::Open).dashed(), "Partly built", relaxed),
            (pen(Ink::Full), "Full", full),
            (pen(Ink::Full), "Too small", !self.too_small().is_empty()),
            (pen(Ink::Route), "Newly built", compared),
            (pen(Ink::Faded).dashed(), "No longer built", compared),
            (Pen::new(Ink::Muted, 1.0), "Candidate", candidates),
            (pen(Ink::Route), "Route", self.routed().next().is_some()),
            (pen(Ink::Backup).dashed(), "Backup", protected),
            (pen(Ink::Change).dashed(), "Other route", !self.preview.is_empty()),
            (pen(Ink::Danger).dashed(), "Failed", design.and(self.failure).is_some()),
            (pen(Ink::Backup).dashed(), "Takes over", !self.detours().is_empty()),
            (pen(Ink::Danger).dotted(), "Not served", self.lost().next().is_some()),
            (
                ADRIFT,
                "No coordinates",
                (0..draft.nodes.len()).any(|at| self.is_adrift(NodeId::new(at))),
            ),
            (pen(Ink::Commodity).dotted(), "Demand", !self.canvas.commodities(document).is_empty()),
        ];
        entries.into_iter().filter_map(|(pen, label, used)| used.then_some((pen, label))).collect()
    }
}

//! All that a picture is drawn from.

use crate::editor::{canvas::CanvasState, document::Document, results::Fate};
use crate::model::{ArcId, CommodityId, Failure, NodeId, Solution};
use std::collections::BTreeSet;

#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub document: &'a Document,
    pub canvas: &'a CanvasState,
    /// Each arc's value in a root relaxation, to show in place of the design.
    pub relaxation: Option<&'a [f64]>,
    /// Another route of the selected commodity.
    pub preview: &'a [ArcId],
    /// What is supposed to fail.
    pub failure: Option<&'a Failure>,
    /// What becomes of the commodities whose routes that breaks.
    pub fates: &'a [(CommodityId, Fate)],
}

impl<'a> Scene<'a> {
    pub fn new(document: &'a Document, canvas: &'a CanvasState) -> Self {
        Self { document, canvas, relaxation: None, preview: &[], failure: None, fates: &[] }
    }

    pub(super) fn design(self) -> Option<&'a Solution> {
        self.document.design().filter(|_| self.relaxation.is_none())
    }

    /// The design that the one on show is set against.
    pub(super) fn baseline(self) -> Option<&'a Solution> {
        let plain = self.design().is_some() && self.document.selection.only_commodity().is_none();
        self.document.baseline().filter(|_| plain)
    }

    /// The commodities whose routes are drawn.
    pub(super) fn routed(self) -> impl Iterator<Item = CommodityId> {
        let selection = &self.document.selection;
        let shown = self.design().is_some() && selection.nodes.is_empty();
        selection.commodities.iter().copied().filter(move |_| shown)
    }

    /// The arcs that carry commodities around the failure, each once. A picked route comes first.
    pub(super) fn detours(self) -> BTreeSet<ArcId> {
        let routes = self.design().filter(|_| self.routed().next().is_none()).map(|it| &it.routes);
        let detour = |(id, fate): &'a (CommodityId, Fate)| match (fate, routes?.get(id.index())?) {
            (Fate::Rerouted(arcs), _) => Some(arcs),
            (Fate::Backup, route) => Some(&route.backup.as_ref()?.arcs),
            _ => None,
        };
        self.fates.iter().filter_map(detour).flatten().copied().collect()
    }

    /// The commodities that the failure leaves with no route.
    pub(super) fn lost(self) -> impl Iterator<Item = CommodityId> {
        self.fates.iter().filter(|(_, fate)| fate.is_loss()).map(|&(id, _)| id)
    }

    pub(super) fn is_adrift(self, id: NodeId) -> bool {
        self.document.geometry().on_map
            && self.document.draft().nodes[id.index()].location.is_none()
    }

    /// The arcs of a cut that is too small for what must cross it.
    pub(super) fn too_small(self) -> &'a [ArcId] {
        let shortfall = self.document.answer().and_then(|it| it.solution.shortfall.as_ref());
        shortfall.map_or(&[], |it| &it.arcs)
    }
}

//! The layers that show commodities: their ends, routes and backups, and why they have none.

use super::drawing::Drawing;
use super::shapes::{Ink, Pen};
use crate::model::{ArcId, CommodityId, Obstacle};

/// If a failure cuts off more commodities, their lines would hide the network and only their
/// ends are marked.
const MOST_LOST: usize = 6;

impl Drawing<'_> {
    pub fn draw_commodities(&mut self) {
        let document = self.scene.document;
        let lost = Some(Vec::from_iter(self.scene.lost())).filter(|it| it.len() <= MOST_LOST);
        let lost = lost.unwrap_or_default();
        for id in self.commodities(&lost) {
            let selected = document.selection.commodities.contains(&id);
            let stuck =
                lost.contains(&id) || document.unroutable().iter().any(|it| it.commodity == id);
            let ink = if stuck { Ink::Danger } else { Ink::Commodity };
            let pen = Pen::new(ink, if selected || stuck { 2.6 } else { 1.7 }).dotted();
            self.view.copies(self.view.commodity(id)).for_each(|it| self.picture.arrow(it, pen));
        }
    }

    pub fn draw_routes(&mut self) {
        let pen = Pen::new(Ink::Route, (self.view.boldness() * 5.0).max(2.5));
        let thin = |ink| Pen::new(ink, pen.width * 0.7).dashed();
        let routes = self.scene.design().map_or(&[][..], |design| &design.routes);
        for id in self.scene.routed() {
            self.draw_route(id, &routes[id.index()].arcs, pen);
        }
        // One commodity's backup may be another's route, and dashes let that show through.
        for id in self.scene.routed() {
            if let Some(backup) = &routes[id.index()].backup {
                self.draw_route(id, &backup.arcs, thin(Ink::Backup));
            }
        }
        if let Some(id) = self.scene.document.selection.only_commodity() {
            self.draw_route(id, self.scene.preview, thin(Ink::Change));
        }
    }

    fn draw_route(&mut self, id: CommodityId, arcs: &[ArcId], pen: Pen) {
        let draft = self.scene.document.draft();
        let mut here = draft.commodities[id.index()].source;
        for &id in arcs {
            let (arc, curve) = (&draft.arcs[id.index()], self.view.arc(id));
            let forward = arc.tail == here;
            if self.takes_arc(id) {
                let copies = self.view.copies(if forward { curve } else { curve.reversed() });
                copies.for_each(|curve| self.picture.arrow(curve, pen));
            }
            here = if forward { arc.head } else { arc.tail };
        }
    }

    pub fn label_obstacles(&mut self) {
        let (shown, unroutable) = (self.commodities(&[]), self.scene.document.unroutable());
        for stuck in unroutable.iter().filter(|it| shown.contains(&it.commodity)) {
            let reason = match stuck.obstacle {
                Obstacle::Unreachable => "no links lead there",
                Obstacle::Limit => "limit too tight",
                Obstacle::LimitsTogether => "limits clash",
                Obstacle::NoBackup => "no backup",
            };
            let curve = self.view.commodity(stuck.commodity);
            self.labels.along(&mut self.picture, reason, curve, 13.0, Ink::Danger);
        }
    }

    /// Those that have a line in this pass, with some `more`.
    fn commodities(&self, more: &[CommodityId]) -> Vec<CommodityId> {
        let mut shown = self.scene.canvas.commodities(self.scene.document);
        shown.retain(|id| !more.contains(id));
        shown.extend(more);
        shown.retain(|id| {
            let it = &self.scene.document.draft().commodities[id.index()];
            self.takes([it.source, it.sink])
        });
        shown
    }
}

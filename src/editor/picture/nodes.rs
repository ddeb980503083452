//! The layers that show nodes and their names.

use super::drawing::Drawing;
use super::labels::{Name, SIDES, width};
use super::shapes::{Anchor, Ink, Mark, Pen, Shape};
use crate::editor::geometry::Point;
use crate::editor::items::ends;
use crate::editor::sorting::order_by;
use crate::model::{Failure, Item, NodeId};

/// Names up to this long go inside their node.
const SHORT_NAME: usize = 3;
/// With more nodes than this on the screen, only a picked one shows its name.
const MOST_NAMES: usize = 200;
/// Nodes within this many pixels of each other compete for room.
const NEIGHBOURHOOD: f64 = 70.0;
/// The rim of a node that stands on the map without a location.
pub(super) const ADRIFT: Pen = Pen { ink: Ink::Muted, width: 2.0, dash: Some([0.1, 3.5]) };

impl Drawing<'_> {
    pub fn draw_nodes(&mut self) {
        let (draft, selection) = (self.scene.document.draft(), &self.scene.document.selection);
        let terminals = selection.only_commodity().and_then(|id| ends(draft, Item::Commodity(id)));
        let (radius, mut unserved) = (self.view.radius, vec![false; draft.nodes.len()]);
        for it in self.scene.lost().map(|id| &draft.commodities[id.index()]) {
            (unserved[it.source.index()], unserved[it.sink.index()]) = (true, true);
        }
        for (id, centre) in self.visible_nodes() {
            let name = &draft.nodes[id.index()].name;
            self.labels.avoid(centre, radius);
            if matches!(self.scene.failure, Some(Failure::Node(failed)) if failed == name) {
                self.picture.mark(Mark::Cross, centre, radius.max(8.0));
                continue;
            }
            let rim = match terminals {
                Some(ends) if ends.contains(&id) => Pen::new(Ink::Route, 3.0),
                _ if unserved[id.index()] => Pen::new(Ink::Danger, 3.5),
                _ if radius < 4.0 => {
                    self.picture.disc(centre, radius, Ink::Text, None);
                    continue;
                }
                _ if self.scene.is_adrift(id) => ADRIFT,
                _ => Pen::new(Ink::Text, 1.5),
            };
            self.picture.disc(centre, radius, Ink::Paper, Some(rim));
            match self.size_inside(name) {
                Some(size) => self.picture.shapes.push(Shape::Text {
                    at: centre,
                    anchor: Anchor::Middle,
                    text: name.clone(),
                    size,
                    ink: Ink::Text,
                    backed: false,
                }),
                None if radius > 8.0 => self.picture.disc(centre, radius * 0.3, Ink::Text, None),
                None => {}
            }
        }
    }

    /// Picked nodes choose their side first, and then those with the least room.
    pub fn label_nodes(&mut self) {
        let (document, radius) = (self.scene.document, self.view.radius);
        let picked = [self.scene.canvas.hover, document.selection.only()];
        let is_picked = |id| picked.contains(&Some(Item::Node(id)));
        let name = |id: NodeId| &document.draft().nodes[id.index()].name;
        let (mut nodes, count) = (self.visible_nodes(), self.labels.discs());
        let all = count <= MOST_NAMES && (radius >= 4.0 || document.geometry().on_map);
        nodes.retain(|&(id, _)| (all || is_picked(id)) && self.size_inside(name(id)).is_none());
        if nodes.is_empty() {
            return;
        }
        let rank = |&(id, centre): &(NodeId, Point)| {
            let near = nodes.iter().filter(|(_, other)| other.distance(centre) < NEIGHBOURHOOD);
            (is_picked(id), near.count())
        };
        let (ranks, crowding): (Vec<_>, _) = (nodes.iter().map(rank).collect(), self.crowding());
        let size = (10.0 + 3.5 * self.view.boldness()).floor().clamp(11.0, 13.0);
        let order = order_by((0..nodes.len()).collect(), &|a, b| ranks[b].cmp(&ranks[a]));
        let names = order.into_iter().map(|at| nodes[at]).map(|(id, centre)| Name {
            text: name(id),
            centre,
            crowding: crowding[id.index()],
        });
        self.labels.beside(&mut self.picture, names.collect(), radius, size);
    }

    /// How much each node's arcs get in the way on each of its sides.
    fn crowding(&self) -> Vec<[f64; 8]> {
        let draft = self.scene.document.draft();
        let mut crowding = vec![SIDES.map(|side| 0.3 * (side.x * side.y).abs()); draft.nodes.len()];
        let sides = SIDES.map(Point::unit);
        let mut add = |arcs: &mut dyn Iterator<Item = usize>, weight: f64| {
            for arc in arcs.map(|at| &draft.arcs[at]) {
                let along = (self.view.node(arc.head) - self.view.node(arc.tail)).unit();
                for (end, along) in [(arc.tail, along), (arc.head, along * -1.0)] {
                    for (sum, side) in crowding[end.index()].iter_mut().zip(sides) {
                        let towards = along.dot(side).max(0.0);
                        let cube = towards * towards * towards;
                        *sum += weight * if side.x == 0.0 { cube } else { cube * cube * cube };
                    }
                }
            }
        };
        let open = self.scene.design().map_or(&[][..], |design| &design.open_arcs);
        add(&mut open.iter().map(|id| id.index()), 2.0);
        let faint = draft.nodes.len() as f64 / self.arcs.len() as f64;
        add(&mut self.arcs.iter().map(|(id, _)| id.index()), faint.min(1.0));
        crowding
    }

    fn visible_nodes(&self) -> Vec<(NodeId, Point)> {
        let screen = self.scene.canvas.camera.screen().grown(self.view.radius);
        let nodes = self.view.points.iter().enumerate().map(|(at, &p)| (NodeId::new(at), p));
        nodes.filter(|&(id, centre)| screen.contains(centre) && self.takes([id, id])).collect()
    }

    /// The size of type at which `name` fits inside its node, if that is legible.
    fn size_inside(&self, name: &str) -> Option<f64> {
        let (letters, radius) = (name.chars().count(), self.view.radius);
        let size = (radius * 1.7 / width(name, 1.0)).min(radius * 1.15).min(13.0);
        let fits = letters <= SHORT_NAME && size >= 8.0;
        (fits && !self.scene.document.geometry().on_map).then_some(size.floor())
    }
}

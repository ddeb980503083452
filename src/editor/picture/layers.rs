//! What to draw, layer by layer.

use super::inputs::PictureInputs;
use super::labels::{Labels, SIDES};
use super::shapes::{Ink, Pen, Picture, Shape};
use crate::editor::canvas::{Drag, Tool};
use crate::editor::edits::Connection;
use crate::editor::geometry::{Curve, Rect, point};
use crate::editor::items::ends;
use crate::editor::projection::Projection;
use crate::model::{Item, NodeId, Obstacle};

/// Names up to this long go inside their node.
const SHORT_NAME: usize = 3;

impl PictureInputs<'_> {
    pub fn draw(self) -> Picture {
        let view = self.canvas.project(self.document);
        let mut picture = Picture { size: self.canvas.camera.size, ..Picture::default() };
        let mut labels = Labels::new(picture.size);
        let moving = matches!(self.canvas.drag, Some(Drag::Move { .. }));
        if self.handles && !moving {
            self.draw_halos(&mut picture, &view);
        }
        let dragged = |id: NodeId| moving && self.document.selection.nodes.contains(&id);
        self.draw_arcs(&mut picture, &view, &|arc| !dragged(arc.tail) && !dragged(arc.head));
        picture.still = picture.shapes.len();
        if moving {
            self.draw_arcs(&mut picture, &view, &|arc| dragged(arc.tail) || dragged(arc.head));
        }
        self.draw_commodities(&mut picture, &view);
        self.draw_routes(&mut picture, &view);
        self.draw_forced(&mut picture, &view, &mut labels);
        self.draw_nodes(&mut picture, &view, &mut labels);
        self.label_obstacles(&mut picture, &view, &mut labels);
        self.label_nodes(&mut picture, &view, &mut labels);
        self.label_arcs(&mut picture, &view, &mut labels);
        if self.handles {
            self.draw_grips(&mut picture, &view);
            self.draw_drag(&mut picture, &view);
        }
        picture
    }

    fn draw_halos(self, picture: &mut Picture, view: &Projection) {
        let selected = self.document.selection.items();
        let lines = selected.filter(|item| !matches!(item, Item::Commodity(_)));
        let pending = self.canvas.pending.map(Item::Node);
        for item in lines.chain(self.canvas.hover).chain(pending) {
            match (item, view.curve(item)) {
                (Item::Node(id), _) => {
                    picture.disc(view.node(id), view.radius * 1.2 + 4.0, Ink::Halo, None)
                }
                (_, Some(curve)) => picture.line(curve, Pen::new(Ink::Halo, view.radius)),
                _ => {}
            }
        }
    }

    fn draw_commodities(self, picture: &mut Picture, view: &Projection) {
        for id in self.canvas.commodities(self.document) {
            let selected = self.document.selection.commodities.contains(&id);
            let stuck = self.document.unroutable().iter().any(|it| it.commodity == id);
            let ink = if stuck { Ink::Danger } else { Ink::Commodity };
            let width = if selected || stuck { 2.6 } else { 1.7 };
            picture.arrow(view.commodity(id), Pen::new(ink, width).dotted());
        }
    }

    fn draw_nodes(self, picture: &mut Picture, view: &Projection, labels: &mut Labels) {
        let (draft, selection) = (self.document.draft(), &self.document.selection);
        let terminals = selection.only_commodity().and_then(|id| ends(draft, Item::Commodity(id)));
        let size = point(2.0, 2.0) * view.radius;
        for (at, &centre) in view.points.iter().enumerate() {
            let area = Rect::centred(centre, size);
            if !self.canvas.camera.screen().meets(area) {
                continue;
            }
            labels.reserve(area);
            let rim = match terminals {
                Some(ends) if ends.contains(&NodeId::new(at)) => Pen::new(Ink::Route, 3.0),
                _ if view.radius < 4.0 => {
                    picture.disc(centre, view.radius, Ink::Text, None);
                    continue;
                }
                _ => Pen::new(Ink::Text, 1.5),
            };
            let name = &draft.nodes[at].name;
            let inside = size_inside(name, view.radius);
            picture.disc(centre, view.radius, Ink::Paper, Some(rim));
            match inside {
                Some(size) => {
                    let (text, ink) = (name.clone(), Ink::Text);
                    picture.shapes.push(Shape::Text { at: centre, text, size, ink, backed: false });
                }
                None => picture.disc(centre, view.radius * 0.3, Ink::Text, None),
            }
        }
    }

    fn label_nodes(self, picture: &mut Picture, view: &Projection, labels: &mut Labels) {
        let (draft, selection) = (self.document.draft(), &self.document.selection);
        let mut crowding = vec![SIDES.map(|side| 0.3 * (side.x * side.y).abs()); draft.nodes.len()];
        for arc in draft.arcs.iter().filter(|_| view.radius >= 4.0) {
            let along = (view.node(arc.head) - view.node(arc.tail)).unit();
            for (end, along) in [(arc.tail, along), (arc.head, along * -1.0)] {
                for (sum, side) in crowding[end.index()].iter_mut().zip(SIDES) {
                    *sum += along.dot(side.unit()).max(0.0).powi(if side.x == 0.0 { 3 } else { 8 });
                }
            }
        }
        let hovered = |id: NodeId| self.canvas.hover == Some(Item::Node(id));
        let urgent = |&id: &NodeId| hovered(id) || selection.only() == Some(Item::Node(id));
        let all = (0..draft.nodes.len()).map(NodeId::new);
        let rest = all.clone().filter(|id| !urgent(id) && view.radius >= 4.0);
        for id in all.filter(urgent).chain(rest) {
            let name = &draft.nodes[id.index()].name;
            if size_inside(name, view.radius).is_none() {
                labels.beside(picture, name, view.node(id), view.radius, crowding[id.index()]);
            }
        }
    }

    fn label_obstacles(self, picture: &mut Picture, view: &Projection, labels: &mut Labels) {
        let shown = self.canvas.commodities(self.document);
        for stuck in self.document.unroutable().iter().filter(|it| shown.contains(&it.commodity)) {
            let reason = match stuck.obstacle {
                Obstacle::Unreachable => "no links lead there",
                Obstacle::Limit => "limit too tight",
                Obstacle::LimitsTogether => "limits clash",
                Obstacle::NoBackup => "no backup",
            };
            labels.along(picture, reason, view.commodity(stuck.commodity), 13.0, Ink::Danger);
        }
    }

    fn draw_grips(self, picture: &mut Picture, view: &Projection) {
        let item = self.document.selection.only().filter(|_| self.canvas.tool == Tool::Select);
        for grip in item.and_then(|item| view.grips(item)).into_iter().flatten() {
            picture.disc(grip, 4.5, Ink::Paper, Some(Pen::new(Ink::Open, 2.0)));
        }
    }

    fn draw_drag(self, picture: &mut Picture, view: &Projection) {
        let Some(pointer) = self.canvas.pointer else { return };
        let pen = Pen::new(Ink::Open, 2.0).dashed();
        let (kind, from) = match (self.canvas.drag, self.canvas.tool, self.canvas.pending) {
            (Some(Drag::Marquee { from }), ..) => {
                let corners = [from, point(pointer.x, from.y), pointer, point(from.x, pointer.y)];
                for at in 0..4 {
                    let side = Curve::line(corners[at], corners[(at + 1) % 4]);
                    picture.line(side, Pen::new(Ink::Open, 1.0).dashed());
                }
                return;
            }
            (Some(Drag::Place), ..) => {
                return picture.disc(pointer, view.radius, Ink::Paper, Some(pen));
            }
            (Some(Drag::Reconnect { item, end }), ..) => {
                let Some(ends) = ends(self.document.draft(), item) else { return };
                (Connection::Link, ends[1 - end])
            }
            (Some(Drag::Connect { kind, from }), ..) | (_, Tool::Connect(kind), Some(from)) => {
                (kind, from)
            }
            _ => return,
        };
        let rim = view.node(from) + (pointer - view.node(from)).unit() * view.radius;
        let line = Curve::line(rim, pointer);
        match kind {
            Connection::Arc => picture.arrow(line, pen),
            Connection::Link => picture.line(line, pen),
            Connection::Commodity => picture.arrow(line, Pen::new(Ink::Commodity, 2.6).dotted()),
        }
    }
}

/// The size of type at which `name` fits inside its node, if that is legible.
fn size_inside(name: &str, radius: f64) -> Option<f64> {
    let letters = name.chars().count();
    let size = (radius * 1.7 / super::labels::width(name, 1.0)).min(radius * 1.15).min(13.0);
    (letters <= SHORT_NAME && size >= 8.0).then_some(size.floor())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::testing::{commodity, node, solved_triangle};
    use crate::editor::{canvas::CanvasState, document::Document, selection::Selection};

    fn lines(document: &Document, relaxation: Option<&[f64]>, ink: Ink) -> Vec<Pen> {
        let inputs = PictureInputs {
            document,
            canvas: &CanvasState::default(),
            relaxation,
            preview: &[],
            handles: true,
        };
        let pen = |shape| if let Shape::Line { pen, .. } = shape { Some(pen) } else { None };
        inputs.draw().shapes.into_iter().filter_map(pen).filter(|pen| pen.ink == ink).collect()
    }

    #[test]
    fn opened_arcs_stand_apart_from_candidates_and_a_picked_route_from_both() {
        let mut document = solved_triangle();
        let count = |document: &Document, ink| lines(document, None, ink).len();
        assert_eq!(
            [Ink::Open, Ink::Candidate, Ink::Route].map(|ink| count(&document, ink)),
            [2, 1, 0]
        );
        document.selection = Selection::of(commodity(0));
        assert_eq!(count(&document, Ink::Route), 2);
    }

    #[test]
    fn dragging_a_node_leaves_the_still_shapes_as_they_are() {
        let mut document = solved_triangle();
        document.selection = Selection::of(node(1));
        let [first, second] = [10.0, 50.0].map(|x| {
            let mut canvas = CanvasState::default();
            canvas.drag = Some(Drag::Move { from: point(0.0, 0.0) });
            canvas.pointer = Some(point(x, 0.0));
            PictureInputs {
                document: &document,
                canvas: &canvas,
                relaxation: None,
                preview: &[],
                handles: true,
            }
            .draw()
        });
        assert_eq!(first.still, 2, "the line and the head of A → C");
        assert_eq!(first.shapes[..2], second.shapes[..2]);
        assert_ne!(first.shapes[2], second.shapes[2]);
    }

    #[test]
    fn a_fractional_arc_is_dashed_and_thinner() {
        let pens = lines(&solved_triangle(), Some(&[0.5, 0.0, 1.0]), Ink::Open);
        assert!(pens[0].dash.is_some() && pens[1].dash.is_none() && pens[0].width < pens[1].width);
    }
}

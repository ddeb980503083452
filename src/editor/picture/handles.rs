//! What shows only while editing: halos, grips and drags.

use super::drawing::Drawing;
use super::shapes::{Ink, Pen};
use crate::editor::canvas::{Drag, Tool};
use crate::editor::edits::Connection;
use crate::editor::geometry::{Curve, Rect};
use crate::editor::items::ends;
use crate::model::Item;

impl Drawing<'_> {
    pub fn halos(&mut self) {
        let Self { scene, view, picture, .. } = self;
        let selected = scene.document.selection.items();
        let lines = selected.filter(|item| !matches!(item, Item::Commodity(_)));
        let pending = scene.canvas.pending.map(Item::Node);
        let pen = Pen::new(Ink::Halo, view.boldness() * 14.0);
        for item in lines.chain(scene.canvas.hover).chain(pending) {
            match (item, view.curve(item)) {
                (Item::Node(id), _) => {
                    picture.disc(view.node(id), view.radius * 1.2 + 5.0, Ink::Halo, None)
                }
                (_, Some(curve)) => view.copies(curve).for_each(|curve| picture.line(curve, pen)),
                _ => {}
            }
        }
    }

    pub fn grips(&mut self) {
        let Self { scene, view, picture, .. } = self;
        let item = scene.document.selection.only().filter(|_| scene.canvas.tool == Tool::Select);
        for grip in item.and_then(|item| view.grips(item)).into_iter().flatten() {
            picture.disc(grip, 4.5, Ink::Paper, Some(Pen::new(Ink::Open, 2.0)));
        }
    }

    pub fn drag(&mut self) {
        let Self { scene, view, picture, .. } = self;
        let Some(pointer) = scene.canvas.pointer else { return };
        let pen = Pen::new(Ink::Open, 2.0).dashed();
        let (kind, from) = match (scene.canvas.drag, scene.canvas.tool, scene.canvas.pending) {
            (Some(Drag::Marquee { from }), ..) => {
                let corners = Rect::around(&[from, pointer]).corners();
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
                let Some(ends) = ends(scene.document.draft(), item) else { return };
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

//! Mouse, pen and touch.

use super::gesture::{Contact, Drag};
use super::state::{CanvasState, Tool};
use crate::editor::document::Document;
use crate::editor::edits::{self, Connection};
use crate::editor::geometry::{Point, Rect};
use crate::editor::items::ends;
use crate::editor::selection::Selection;
use crate::model::{ArcId, Error, Item, NodeId};

impl CanvasState {
    pub fn press(&mut self, document: &Document, contact: Contact) {
        self.contacts.retain(|other| other.touch && other.id != contact.id);
        self.contacts.push(contact);
        self.pointer = Some(contact.at);
        self.drag = Some(if self.contacts.len() > 1 || contact.pan {
            Drag::Pan
        } else {
            let press = || Drag::Press { from: contact.at, item: self.item_at(document, contact) };
            self.grip_at(document, contact).unwrap_or_else(press)
        });
    }

    pub fn slide(&mut self, document: &mut Document, contact: Contact) {
        self.pointer = Some(contact.at);
        let Some(at) = self.contacts.iter().position(|other| other.id == contact.id) else {
            self.hover = self.item_at(document, contact);
            return;
        };
        let mut before = std::mem::replace(&mut self.contacts[at], contact).at;
        if let Some(Drag::Press { from, item }) = self.drag
            && from.distance(contact.at) > contact.reach() / 2.0
        {
            self.drag = Some(self.begin(document, from, item, contact.extend));
            (before, self.hover) = (from, None);
        }
        match (self.drag, &self.contacts[..]) {
            (Some(Drag::Pan), [_]) => self.pan(contact.at - before),
            (Some(Drag::Pan), [first, second]) => {
                let other = if at == 0 { second.at } else { first.at };
                let factor = contact.at.distance(other).max(1.0) / before.distance(other).max(1.0);
                self.pan((contact.at - before) * 0.5);
                self.zoom(document, contact.at.towards(other, 0.5), factor);
            }
            (Some(Drag::Connect { .. } | Drag::Reconnect { .. }), _) => {
                self.hover = self.node_at(document, contact).map(Item::Node);
            }
            _ => {}
        }
    }

    pub fn release(&mut self, document: &mut Document, contact: Contact) -> Result<(), Error> {
        self.contacts.retain(|other| other.id != contact.id);
        if !self.contacts.is_empty() {
            return Ok(());
        }
        let drag = self.drag.take();
        let node = self.node_at(document, contact);
        (self.hover, self.pointer) = (None, self.pointer.filter(|_| !contact.touch));
        match (drag, node) {
            (Some(Drag::Press { item, .. }), _) => self.click(document, contact, item),
            (Some(Drag::Move { from }), _) => self.move_selection(document, contact.at - from),
            (Some(Drag::Marquee { from }), _) => {
                self.select_within(document, Rect::around(&[from, contact.at]), contact.extend);
                Ok(())
            }
            (Some(Drag::Connect { kind, from }), Some(to)) => {
                self.pending = Some(from);
                self.pick_end(document, kind, to)
            }
            (Some(Drag::Connect { kind, from }), None) if kind != Connection::Commodity => {
                self.add_joined_node(document, contact.at, Some((kind, from)))
            }
            (Some(Drag::Reconnect { item, end }), Some(to))
                if ends(document.draft(), item).is_some_and(|ends| ends[1 - end] != to) =>
            {
                document.edit(|draft, _| {
                    edits::reconnect(draft, item, end, to);
                    Ok(())
                })
            }
            _ => Ok(()),
        }
    }

    /// The browser took the pointers away, so what they were doing is dropped.
    pub fn cancel(&mut self) {
        self.contacts.clear();
        self.interrupt();
    }

    pub fn item_at(&self, document: &Document, contact: Contact) -> Option<Item> {
        match self.tool {
            Tool::Connect(_) | Tool::Node => self.node_at(document, contact).map(Item::Node),
            Tool::Select | Tool::Marquee => self.anything_at(document, contact),
        }
    }

    /// Whether a pointer is down and has not moved.
    pub fn is_resting(&self) -> bool {
        matches!(self.drag, Some(Drag::Press { .. }))
    }

    /// Offers the actions of what is under `contact`, or of the selection that it is part of.
    pub fn open_menu(&mut self, document: &mut Document, contact: Contact) {
        let item = self.anything_at(document, contact);
        if item.is_none_or(|item| !document.selection.contains(item)) {
            document.selection = item.into_iter().collect();
        }
        self.cancel();
        self.menu = Some(contact.at);
    }

    fn anything_at(&self, document: &Document, contact: Contact) -> Option<Item> {
        self.project(document).item_at(contact.at, contact.reach(), &self.lines(document))
    }

    fn node_at(&self, document: &Document, contact: Contact) -> Option<NodeId> {
        self.project(document).node_at(contact.at, contact.reach())
    }

    fn grip_at(&self, document: &Document, contact: Contact) -> Option<Drag> {
        let item = document.selection.only().filter(|_| self.tool == Tool::Select)?;
        let view = self.project(document);
        let near = |grip: &Point| grip.distance(contact.at) <= contact.reach() + 2.0;
        let end = view.grips(item)?.iter().position(near)?;
        view.node_at(contact.at, 0.0).is_none().then_some(Drag::Reconnect { item, end })
    }

    fn begin(
        &self,
        document: &mut Document,
        from: Point,
        item: Option<Item>,
        extend: bool,
    ) -> Drag {
        match (self.tool, item) {
            (Tool::Connect(kind), Some(Item::Node(from))) => Drag::Connect { kind, from },
            (_, Some(node @ Item::Node(_))) => {
                if !extend && !document.selection.contains(node) {
                    document.selection = Selection::default();
                }
                document.selection.set(node, true);
                Drag::Move { from }
            }
            _ if extend || self.tool == Tool::Marquee => Drag::Marquee { from },
            _ => Drag::Pan,
        }
    }

    fn click(
        &mut self,
        document: &mut Document,
        contact: Contact,
        item: Option<Item>,
    ) -> Result<(), Error> {
        match (self.tool, item) {
            (Tool::Node, None) => return self.add_node(document, contact.at),
            (Tool::Connect(kind), Some(Item::Node(id))) => {
                return self.pick_end(document, kind, id);
            }
            (tool, Some(item)) if contact.extend || tool == Tool::Marquee => {
                document.selection.toggle(item);
            }
            _ => (document.selection, self.pending) = (item.into_iter().collect(), None),
        }
        Ok(())
    }

    fn select_within(&self, document: &mut Document, area: Rect, extend: bool) {
        let inside: Vec<_> =
            self.project(document).points.iter().map(|&p| area.contains(p)).collect();
        let nodes =
            (0..inside.len()).filter(|&at| inside[at]).map(|at| Item::Node(NodeId::new(at)));
        let shown = self.arcs_shown(document);
        let arcs = (document.draft().arcs.iter().enumerate())
            .filter(|&(at, arc)| shown[at] && inside[arc.tail.index()] && inside[arc.head.index()])
            .map(|(at, _)| Item::Arc(ArcId::new(at)));
        let kept = document.selection.items().filter(|_| extend);
        document.selection = kept.chain(nodes).chain(arcs).collect();
    }
}

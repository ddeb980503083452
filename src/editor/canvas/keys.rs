//! What keys and buttons do.

use super::state::{CanvasState, Naming, Tool};
use crate::editor::edits::{self, Connection};
use crate::editor::geometry::{Point, point};
use crate::editor::{document::Document, layout, selection::Selection, table::Table};
use crate::model::{Error, Item};

const ZOOM_STEP: f64 = 1.3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Command {
    Use(Tool),
    Undo,
    Redo,
    SelectAll,
    Duplicate,
    Delete,
    Fit,
    Tidy,
    /// Hides the candidates that the design does not use, or shows them again.
    ToggleUnused,
    /// Offers the selection's actions.
    Menu,
    Rename,
    /// A capital starts the name of the selected node. With none, it is the plain key.
    Capital(char),
    AddNode(Point),
    /// Starts a connection at the selected node.
    Connect(Connection),
    ZoomIn,
    ZoomOut,
    /// Moves the selected nodes by so many pixels, or with none the view.
    Nudge(Point),
    /// Selects the next or the previous node, arc or commodity.
    Step {
        back: bool,
    },
    /// Does what a click on the selected node would do with the tool in hand.
    Confirm,
    Cancel,
}

impl Command {
    /// The command for a key, named as `KeyboardEvent.key` names it.
    pub fn for_key(key: &str, control: bool, shift: bool) -> Option<Self> {
        let letter = key.parse().ok().filter(|letter: &char| letter.is_uppercase());
        if let Some(letter) = letter.filter(|_| !control) {
            return Some(Self::Capital(letter));
        }
        let nudge = |x, y| Self::Nudge(point(x, y) * if shift { 50.0 } else { 10.0 });
        Some(match (key.to_ascii_lowercase().as_str(), control) {
            ("z", true) if shift => Self::Redo,
            ("z", true) => Self::Undo,
            ("y", true) => Self::Redo,
            ("a", true) => Self::SelectAll,
            ("d", true) => Self::Duplicate,
            (_, true) => return None,
            ("v", _) => Self::Use(Tool::Select),
            ("b", _) => Self::Use(Tool::Marquee),
            ("n", _) => Self::Use(Tool::Node),
            ("a", _) => Self::Use(Tool::Connect(Connection::Arc)),
            ("l", _) => Self::Use(Tool::Connect(Connection::Link)),
            ("c", _) => Self::Use(Tool::Connect(Connection::Commodity)),
            ("delete" | "backspace", _) => Self::Delete,
            ("f", _) => Self::Fit,
            ("f2", _) => Self::Rename,
            ("f10", _) if shift => Self::Menu,
            ("contextmenu", _) => Self::Menu,
            ("+" | "=", _) => Self::ZoomIn,
            ("-", _) => Self::ZoomOut,
            ("arrowleft", _) => nudge(-1.0, 0.0),
            ("arrowright", _) => nudge(1.0, 0.0),
            ("arrowup", _) => nudge(0.0, -1.0),
            ("arrowdown", _) => nudge(0.0, 1.0),
            ("." | "]", _) => Self::Step { back: false },
            ("," | "[", _) => Self::Step { back: true },
            ("enter", _) => Self::Confirm,
            ("escape", _) => Self::Cancel,
            _ => return None,
        })
    }
}

impl CanvasState {
    pub fn run(&mut self, document: &mut Document, command: Command) -> Result<(), Error> {
        let middle = self.camera.size * 0.5;
        let (only, had_menu) = (document.selection.only(), self.menu.take().is_some());
        let node = document.selection.nodes.first().copied().filter(|_| only.is_some());
        match command {
            Command::Use(tool) => (self.tool, self.pending) = (tool, None),
            Command::Undo => document.undo()?,
            Command::Redo => document.redo()?,
            Command::SelectAll => document.selection = Selection::everything(document.draft()),
            Command::Duplicate => self.duplicate_selection(document)?,
            Command::Delete => document.edit(|draft, selection| {
                edits::delete(draft, selection);
                Ok(())
            })?,
            Command::Fit => self.fit(document),
            Command::Tidy => {
                let opened = document.start();
                document.edit(|draft, _| {
                    layout::tidy(draft, &opened);
                    Ok(())
                })?;
                self.fit(document);
            }
            Command::ToggleUnused => self.hide_unused = !self.hide_unused,
            Command::Menu => {
                let spot = only.and_then(|item| self.spot(document, item));
                self.menu = Some(spot.unwrap_or(middle));
            }
            Command::Rename => self.naming = node.map(|_| Naming::Asked),
            Command::Capital(letter) if node.is_some() => self.naming = Some(Naming::Begun(letter)),
            Command::Capital(letter) => {
                let plain =
                    Command::for_key(&letter.to_ascii_lowercase().to_string(), false, false);
                let plain = plain.filter(|_| letter.is_ascii());
                plain.map_or(Ok(()), |plain| self.run(document, plain))?;
            }
            Command::AddNode(pixel) => self.add_node(document, pixel)?,
            Command::Connect(kind) => (self.tool, self.pending) = (Tool::Connect(kind), node),
            Command::ZoomIn => self.zoom(document, middle, ZOOM_STEP),
            Command::ZoomOut => self.zoom(document, middle, 1.0 / ZOOM_STEP),
            Command::Nudge(pixels) if document.selection.nodes.is_empty() => {
                self.pan(pixels * -4.0)
            }
            Command::Nudge(pixels) => self.move_selection(document, pixels)?,
            Command::Step { back } => self.step(document, back),
            Command::Confirm => match (self.tool, only) {
                (Tool::Node, _) => self.add_node(document, self.free_spot(document))?,
                (Tool::Connect(kind), Some(Item::Node(id))) => self.pick_end(document, kind, id)?,
                _ => {}
            },
            Command::Cancel if had_menu => {}
            Command::Cancel if self.drag.is_some() || self.pending.is_some() => self.interrupt(),
            Command::Cancel => (self.tool, document.selection) = Default::default(),
        }
        Ok(())
    }

    fn step(&mut self, document: &mut Document, back: bool) {
        let mut items: Vec<_> = Selection::everything(document.draft()).items().collect();
        if matches!(self.tool, Tool::Connect(_)) {
            items.truncate(Table::Nodes.len(document.draft()));
        }
        if back {
            items.reverse();
        }
        let now = items.iter().position(|&item| document.selection.contains(item));
        let Some(&next) = now.and_then(|at| items.get(at + 1)).or(items.first()) else { return };
        document.selection = Selection::of(next);
        self.reveal(document, next);
    }
}

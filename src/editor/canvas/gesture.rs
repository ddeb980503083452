//! A pointer, and what it is doing while it is down.

use crate::editor::{edits::Connection, geometry::Point};
use crate::model::{Item, NodeId};

/// One pointer on the canvas.
#[derive(Clone, Copy, Debug, Default)]
pub struct Contact {
    pub id: i32,
    pub at: Point,
    pub touch: bool,
    /// Shift is held: the press adds to the selection.
    pub extend: bool,
    /// The middle button is held: the press pans, whatever is under it.
    pub pan: bool,
}

impl Contact {
    /// How far from a line a press still hits it. A press that strays half as far is a drag.
    pub(super) fn reach(self) -> f64 {
        if self.touch { 16.0 } else { 7.0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Drag {
    /// Down, but not yet moved far enough to be more than a click.
    Press {
        from: Point,
        item: Option<Item>,
    },
    Pan,
    /// A new node on its way from the palette.
    Place,
    Move {
        from: Point,
    },
    Marquee {
        from: Point,
    },
    Connect {
        kind: Connection,
        from: NodeId,
    },
    Reconnect {
        item: Item,
        end: usize,
    },
}

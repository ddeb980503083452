//! What the canvas remembers between events, and the actions that pointers and keys share.

use super::gesture::{Contact, Drag};
use crate::editor::camera::Camera;
use crate::editor::document::Document;
use crate::editor::edits::{self, Connection};
use crate::editor::geometry::Point;
use crate::editor::projection::Projection;
use crate::editor::selection::Selection;
use crate::editor::table::Table;
use crate::model::{CommodityId, Error, Item, NodeId};

/// Past this many commodities times nodes, the commodities' lines would hide the network.
const SKETCH: usize = 48;
const MOST_COMMODITIES_SHOWN: usize = 60;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tool {
    #[default]
    Select,
    Marquee,
    Node,
    Connect(Connection),
}

/// The camera, the tool in hand and the gesture under way.
pub struct CanvasState {
    pub camera: Camera,
    /// Until the user pans, zooms or draws, the view follows the size of the window.
    pub fitted: bool,
    pub tool: Tool,
    pub hover: Option<Item>,
    /// The first node of a connection that is made by two clicks, taps or key presses.
    pub pending: Option<NodeId>,
    pub drag: Option<Drag>,
    /// Where the pointer is, while it is over the canvas.
    pub pointer: Option<Point>,
    pub(super) contacts: Vec<Contact>,
}

impl Default for CanvasState {
    fn default() -> Self {
        Self {
            camera: Camera::default(),
            fitted: true,
            tool: Tool::default(),
            hover: None,
            pending: None,
            drag: None,
            pointer: None,
            contacts: Vec::new(),
        }
    }
}

impl CanvasState {
    /// Where things are now, with the nodes that are being dragged under the pointer.
    pub fn project<'a>(&self, document: &'a Document) -> Projection<'a> {
        let mut view = Projection::new(document.draft(), document.geometry(), self.camera);
        if let (Some(Drag::Move { from }), Some(to)) = (self.drag, self.pointer) {
            for id in &document.selection.nodes {
                view.points[id.index()] = view.node(*id) + (to - from);
            }
        }
        view
    }

    /// The commodities that have a line on the canvas.
    pub fn commodities(&self, document: &Document) -> Vec<CommodityId> {
        let count = document.draft().commodities.len();
        let drawing = self.tool == Tool::Connect(Connection::Commodity);
        let sketch = count <= 2 || count.saturating_mul(document.draft().nodes.len()) <= SKETCH;
        if sketch || (drawing && count <= MOST_COMMODITIES_SHOWN) {
            return (0..count).map(CommodityId::new).collect();
        }
        let mut shown: Vec<_> = document.selection.commodities.iter().copied().collect();
        shown.extend(document.unroutable().iter().map(|it| it.commodity));
        shown.truncate(MOST_COMMODITIES_SHOWN);
        shown
    }

    pub fn resize(&mut self, document: &Document, size: Point) {
        self.camera.size = size;
        if self.fitted {
            self.fit(document);
        }
    }

    pub fn fit(&mut self, document: &Document) {
        self.fitted = true;
        self.camera.fit(document.geometry());
    }

    pub fn pan(&mut self, pixels: Point) {
        self.fitted = false;
        self.camera.pan(pixels);
    }

    pub fn zoom(&mut self, document: &Document, pixel: Point, factor: f64) {
        self.fitted = false;
        self.camera.zoom(document.geometry(), pixel, factor);
    }

    /// Pans to `item` if it is off the screen.
    pub fn reveal(&mut self, document: &Document, item: Item) {
        let view = self.project(document);
        let spot = match item {
            Item::Node(id) => Some(view.node(id)),
            _ => view.curve(item).map(|curve| curve.at(0.5)),
        };
        if let Some(spot) = spot.filter(|&spot| !self.camera.screen().contains(spot)) {
            self.pan(self.camera.size * 0.5 - spot);
        }
    }

    /// The first place on a spiral from the middle of the screen that is clear of nodes.
    pub fn free_spot(&self, document: &Document) -> Point {
        let (view, size) = (self.project(document), self.camera.size);
        let gap = size.x.min(size.y) / 5.0;
        let spiral = |at: f64| size * 0.5 + Point::polar(at * 0.7) * (gap * 0.3 * at.sqrt());
        let mut spots = (0..60).map(|at| spiral(f64::from(at)));
        let clear = spots.find(|&spot| view.node_at(spot, gap * 0.8).is_none());
        clear.unwrap_or_else(|| spiral((view.points.len() % 60) as f64))
    }

    pub fn add_node(&mut self, document: &mut Document, pixel: Point) -> Result<(), Error> {
        let position = self.position_at(pixel);
        document.edit(|draft, selection| {
            *selection = Selection::of(Item::Node(edits::add_node(draft, Some(position))));
            Ok(())
        })
    }

    /// A new arc or commodity joins two selected nodes, or else the first two.
    pub fn add_row(&mut self, document: &mut Document, table: Table) -> Result<(), Error> {
        let kind = match table {
            Table::Nodes => return self.add_node(document, self.free_spot(document)),
            Table::Arcs => Connection::Arc,
            Table::Commodities => Connection::Commodity,
        };
        let alpha = document.alpha();
        document.edit(|draft, selection| {
            let ends = match selection.nodes.iter().collect::<Vec<_>>()[..] {
                [&from, &to] => [from, to],
                _ if draft.nodes.len() >= 2 => [0, 1].map(NodeId::new),
                _ => return Err(Error::new("add two sites first")),
            };
            edits::connect(draft, alpha, kind, ends).map(|item| *selection = Selection::of(item))
        })
    }

    /// Ends a drag from the palette, which adds a node unless it was cancelled or missed.
    pub fn place(&mut self, document: &mut Document, pixel: Point) -> Result<(), Error> {
        let landed = self.drag.take() == Some(Drag::Place) && self.camera.screen().contains(pixel);
        if landed { self.add_node(document, pixel) } else { Ok(()) }
    }

    /// Forgets all that points at nodes or arcs, whose numbers an edit may have changed.
    pub fn interrupt(&mut self) {
        (self.hover, self.pending, self.drag) = (None, None, None);
    }

    pub(super) fn move_selection(
        &self,
        document: &mut Document,
        pixels: Point,
    ) -> Result<(), Error> {
        let to = |old| self.position_at(self.camera.to_screen(old) + pixels);
        document.edit(|draft, selection| {
            edits::move_nodes(draft, selection, to);
            Ok(())
        })
    }

    pub(super) fn position_at(&self, pixel: Point) -> Point {
        self.camera.snap(self.camera.to_world(pixel))
    }

    /// Takes `node` as the next end of a connection.
    pub(super) fn pick_end(
        &mut self,
        document: &mut Document,
        kind: Connection,
        node: NodeId,
    ) -> Result<(), Error> {
        let Some(from) = self.pending.take() else {
            self.pending = Some(node);
            return Ok(());
        };
        if from == node {
            return Ok(());
        }
        let alpha = document.alpha();
        document.edit(|draft, selection| {
            *selection = Selection::of(edits::connect(draft, alpha, kind, [from, node])?);
            Ok(())
        })
    }
}

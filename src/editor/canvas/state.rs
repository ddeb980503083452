//! What the canvas remembers between events, and the actions that pointers and keys share.

use super::gesture::{Contact, Drag};
use crate::editor::camera::Camera;
use crate::editor::document::Document;
use crate::editor::edits::{self, Connection};
use crate::editor::geometry::{Point, point};
use crate::editor::map::{self, mercator};
use crate::editor::projection::Projection;
use crate::editor::selection::Selection;
use crate::editor::table::Table;
use crate::model::{ArcId, CommodityId, Draft, Error, Item, NodeId};

/// Past this many commodities times nodes, the commodities' lines would hide the network.
const SKETCH: usize = 48;
const MOST_COMMODITIES_SHOWN: usize = 60;
/// From a node to its duplicate, in pixels.
const COPY_OFFSET: Point = point(36.0, 36.0);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tool {
    #[default]
    Select,
    Marquee,
    Node,
    Connect(Connection),
}

/// A wish to type the selected node's name where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Naming {
    /// The node is new, and the user may well go on without naming it.
    Offered,
    Asked,
    /// The first letter is typed already.
    Begun(char),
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
    /// Leaves out the candidates that the design does not use.
    pub hide_unused: bool,
    /// Where the selection's actions are on offer.
    pub menu: Option<Point>,
    /// The page takes this to open its field.
    pub naming: Option<Naming>,
    pub(super) contacts: Vec<Contact>,
    /// Whether the camera's plane is the map.
    pub(super) on_map: bool,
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
            hide_unused: false,
            menu: None,
            naming: None,
            contacts: Vec::new(),
            on_map: false,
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

    /// Whether each arc has a line on the canvas.
    pub fn arcs_shown(&self, document: &Document) -> Vec<bool> {
        let arcs = &document.draft().arcs;
        let linking = matches!(self.tool, Tool::Connect(Connection::Arc | Connection::Link));
        let Some(design) = document.design().filter(|_| self.hide_unused && !linking) else {
            return vec![true; arcs.len()];
        };
        let mut shown: Vec<_> = arcs.iter().map(|arc| arc.fixed.is_some()).collect();
        let before = document.baseline().into_iter().flat_map(|before| &before.open_arcs);
        let used = design.open_arcs.iter().chain(before).chain(&document.selection.arcs);
        used.for_each(|id| shown[id.index()] = true);
        shown
    }

    /// The arcs and commodities that have a line on the canvas.
    pub(super) fn lines(&self, document: &Document) -> Vec<Item> {
        let arcs = self.arcs_shown(document).into_iter().enumerate().filter(|&(_, shown)| shown);
        let commodities = self.commodities(document).into_iter().map(Item::Commodity);
        arcs.map(|(at, _)| Item::Arc(ArcId::new(at))).chain(commodities).collect()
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
        (self.fitted, self.on_map) = (true, document.geometry().on_map);
        self.camera.fit(document.geometry());
    }

    /// Finds the network again after an edit has put it on the map, or taken it off.
    pub fn keep_in_sight(&mut self, document: &Document) {
        if self.on_map != document.geometry().on_map {
            self.fit(document);
        }
    }

    pub fn pan(&mut self, pixels: Point) {
        self.fitted = false;
        self.camera.pan(pixels);
    }

    pub fn zoom(&mut self, document: &Document, pixel: Point, factor: f64) {
        self.fitted = false;
        self.camera.zoom(document.geometry(), pixel, factor);
    }

    /// Where the middle of `item` is on the screen.
    pub fn spot(&self, document: &Document, item: Item) -> Option<Point> {
        let view = self.project(document);
        match item {
            Item::Node(id) => Some(view.node(id)),
            _ => view.curve(item).map(|curve| curve.at(0.5)),
        }
    }

    /// Pans to `item` if it is off the screen.
    pub fn reveal(&mut self, document: &Document, item: Item) {
        let spot = self.spot(document, item);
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
        self.add_joined_node(document, pixel, None)
    }

    /// Adds a node, with a connection to it `from` another if one is given, and offers to name it.
    pub(super) fn add_joined_node(
        &mut self,
        document: &mut Document,
        pixel: Point,
        from: Option<(Connection, NodeId)>,
    ) -> Result<(), Error> {
        let alpha = document.alpha();
        document.edit(|draft, selection| {
            let node = edits::add_node(draft, None);
            self.put(draft, node, self.camera.to_world(pixel));
            *selection = Selection::of(Item::Node(node));
            from.map_or(Ok(()), |(kind, from)| {
                edits::connect(draft, alpha, kind, [from, node]).map(drop)
            })
        })?;
        self.naming = Some(Naming::Offered);
        Ok(())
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
        (self.hover, self.pending, self.drag, self.menu) = (None, None, None, None);
    }

    pub(super) fn move_selection(
        &self,
        document: &mut Document,
        pixels: Point,
    ) -> Result<(), Error> {
        let targets = self.beside_selection(document, pixels);
        document.edit(|draft, selection| {
            selection.nodes.iter().zip(targets).for_each(|(&id, to)| self.put(draft, id, to));
            Ok(())
        })
    }

    pub(super) fn duplicate_selection(&self, document: &mut Document) -> Result<(), Error> {
        let targets = self.beside_selection(document, COPY_OFFSET);
        document.edit(|draft, selection| {
            let originals = selection.nodes.clone();
            edits::duplicate(draft, selection, Point::default());
            // The copies start on their originals and move from there, so that lengths follow.
            for (original, copy) in originals.iter().zip(&selection.nodes) {
                draft.nodes[copy.index()].location = draft.nodes[original.index()].location;
            }
            let on_top = draft.clone();
            selection.nodes.iter().zip(targets).for_each(|(&id, to)| self.put(draft, id, to));
            map::follow(&on_top, draft);
            Ok(())
        })
    }

    /// The points of the plane that are so many pixels from the selected nodes.
    fn beside_selection(&self, document: &Document, pixels: Point) -> Vec<Point> {
        let (points, shift) = (&document.geometry().points, pixels * (1.0 / self.camera.scale));
        document.selection.nodes.iter().map(|id| points[id.index()] + shift).collect()
    }

    /// Puts a node at a point of the plane, which on the map gives it its location.
    fn put(&self, draft: &mut Draft, id: NodeId, at: Point) {
        if draft.is_on_map() {
            let location = self.camera.snap(mercator::locate(at).into());
            let location = [location.x.clamp(-180.0, 180.0), location.y.clamp(-90.0, 90.0)];
            draft.nodes[id.index()].location = Some(location);
        } else {
            draft.nodes[id.index()].position = Some(self.camera.snap(at).into());
        }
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

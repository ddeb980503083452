//! A picture in the making, and the order of its layers.

use super::labels::Labels;
use super::scene::Scene;
use super::shapes::Picture;
use crate::editor::canvas::Drag;
use crate::editor::geometry::{Curve, Rect};
use crate::editor::projection::Projection;
use crate::model::{ArcId, NodeId, loads};

/// The height of the page's buttons at the foot of the canvas.
const BUTTONS: f64 = 56.0;

pub(super) struct Drawing<'a> {
    pub scene: Scene<'a>,
    pub view: Projection<'a>,
    pub picture: Picture,
    pub labels: Labels,
    /// The demand on each arc, or nothing without a design.
    pub loads: Vec<f64>,
    /// The arcs on the screen, whether they are being dragged or not.
    pub arcs: Vec<(ArcId, Curve)>,
    /// During a drag, whether this pass draws what moves or what rests.
    moving: Option<bool>,
}

impl Scene<'_> {
    /// The picture for the page, with halos, grips and drags. The map goes under it.
    pub fn draw(self) -> Picture {
        let screen = self.canvas.camera.screen();
        let mut drawing = Drawing::new(self, screen);
        drawing.scale_bar(screen.max.y - BUTTONS);
        if matches!(self.canvas.drag, Some(Drag::Move { .. })) {
            drawing.moving = Some(false);
        } else {
            drawing.halos();
        }
        drawing.network();
        drawing.picture.still = drawing.picture.shapes.len();
        if drawing.moving.is_some() {
            (drawing.view, drawing.moving) = (self.canvas.project(self.document), Some(true));
            drawing.network();
        }
        drawing.grips();
        drawing.drag();
        drawing.picture
    }
}

impl<'a> Drawing<'a> {
    /// Labels stay inside `room`.
    pub fn new(scene: Scene<'a>, room: Rect) -> Self {
        let (document, camera) = (scene.document, scene.canvas.camera);
        Self {
            scene,
            view: Projection::new(document.draft(), document.geometry(), camera),
            picture: Picture { size: camera.size, ..Picture::default() },
            labels: Labels::new(room),
            loads: scene.design().map(|it| loads(document.instance(), it)).unwrap_or_default(),
            arcs: Vec::new(),
            moving: None,
        }
    }

    pub fn network(&mut self) {
        self.arcs = self.visible_arcs();
        self.draw_arcs();
        self.draw_commodities();
        self.draw_routes();
        self.mark_arcs();
        self.draw_nodes();
        self.label_obstacles();
        self.label_nodes();
        self.label_arcs();
    }

    /// Whether this pass draws what hangs on these nodes.
    pub fn takes(&self, nodes: [NodeId; 2]) -> bool {
        let dragged = |id| self.scene.document.selection.nodes.contains(id);
        self.moving.is_none_or(|moving| moving == nodes.iter().any(dragged))
    }

    pub fn takes_arc(&self, id: ArcId) -> bool {
        let arc = &self.scene.document.draft().arcs[id.index()];
        self.takes([arc.tail, arc.head])
    }

    fn visible_arcs(&self) -> Vec<(ArcId, Curve)> {
        let Scene { canvas, document, relaxation, .. } = self.scene;
        let (screen, mut arcs) = (canvas.camera.screen(), Vec::new());
        for (at, shown) in canvas.arcs_shown(document).into_iter().enumerate() {
            if shown || relaxation.is_some() {
                let copies = self.view.copies(self.view.arc(ArcId::new(at)));
                let seen = copies.filter(|curve| screen.meets(curve.bounds()));
                arcs.extend(seen.map(|curve| (ArcId::new(at), curve)));
            }
        }
        arcs
    }
}

//! Pictures that stand alone: with their map, and a title and a legend in bands of their own.

use super::atlas::Atlas;
use super::drawing::Drawing;
use super::labels::{shortened, width};
use super::map::land_and_sea;
use super::scene::Scene;
use super::shapes::{Anchor, Ink, Picture, Shape};
use crate::editor::canvas::CanvasState;
use crate::editor::document::Document;
use crate::editor::geometry::{Curve, Point, Rect, point};
use crate::editor::numbers::money;
use crate::model::Status;

/// The heights of the bands above and below, and the room at their sides.
const HEAD: f64 = 68.0;
const FOOT: f64 = 36.0;
const INDENT: f64 = 16.0;
/// A legend needs this much on one line.
const LEAST_WIDTH: f64 = 800.0;
/// With more arcs than this to a node, the unused ones would bury the design.
const THICKET: usize = 5;
/// Room for names around a fitted network.
const MARGIN: Point = point(64.0, 36.0);

/// All of a network, with a `legend` if asked.
pub fn whole_network(
    document: &Document,
    size: Point,
    atlas: Option<&Atlas>,
    legend: bool,
) -> Picture {
    let (mut canvas, foot) = (CanvasState::default(), if legend { FOOT } else { 0.0 });
    canvas.camera.size = size;
    canvas.hide_unused = document.draft().arcs.len() > THICKET * document.draft().nodes.len();
    let margins = Rect { min: MARGIN, max: MARGIN + point(0.0, foot) };
    canvas.camera.fit_within(document.geometry(), margins);
    Scene::new(document, &canvas).between_bands(atlas, 0.0, foot)
}

impl Scene<'_> {
    /// The present view under the network's name and cost, and above its legend.
    pub fn poster(self, atlas: Option<&Atlas>) -> Picture {
        let mut canvas = CanvasState::default();
        (canvas.camera, canvas.hide_unused) = (self.canvas.camera, self.canvas.hide_unused);
        let Point { x, y } = canvas.camera.size;
        canvas.camera.size = point(x.max(LEAST_WIDTH).round(), (y + HEAD + FOOT).round());
        canvas.camera.pan(point(0.0, (HEAD - FOOT) / 2.0));
        let mut picture = Scene { canvas: &canvas, ..self }.between_bands(atlas, HEAD, FOOT);
        let (name, room) = (&self.document.draft().name, picture.size.x - 2.0 * INDENT);
        let mut titles =
            (0..=name.chars().count().min(200)).rev().map(|most| shortened(name, most));
        let title = titles.find(|title| width(title, 20.0) <= room).unwrap_or_default();
        picture.text(point(INDENT, 24.0), Anchor::Start, title, 20.0, Ink::Text);
        picture.text(point(INDENT, 49.0), Anchor::Start, self.verdict(), 14.0, Ink::Muted);
        picture
    }

    /// Claims only what was proven here.
    fn verdict(self) -> String {
        let proven = self.document.answer().filter(|answer| answer.is_final());
        let cost = self.design().and_then(|design| design.objective);
        let cost = cost.map(|cost| money(cost, &self.document.draft().currency));
        match (cost, proven.map(|answer| answer.solution.status)) {
            _ if self.relaxation.is_some() => "Root relaxation".into(),
            (Some(cost), Some(_)) => format!("Total cost {cost} · proven optimal"),
            (Some(cost), None) => format!("Total cost {cost} · not proven optimal"),
            (None, Some(Status::Infeasible)) => "No design meets the requirements".into(),
            (None, _) => "Not solved yet".into(),
        }
    }

    fn between_bands(self, atlas: Option<&Atlas>, head: f64, foot: f64) -> Picture {
        let camera = self.canvas.camera;
        let body = Rect { min: point(0.0, head), max: camera.size - point(0.0, foot) };
        let mut drawing = Drawing::new(self, body);
        if let Some(atlas) = atlas.filter(|_| self.document.geometry().on_map) {
            drawing.picture.shapes = land_and_sea(atlas, camera);
        }
        drawing.scale_bar(body.max.y);
        drawing.network();
        let mut picture = drawing.picture;
        let above = Rect { min: Point::default(), max: point(body.max.x, head) };
        let below = Rect { min: point(0.0, body.max.y), max: camera.size };
        picture.shapes.extend([above, below].map(|band| Shape::area(band, Ink::Paper)));
        let mut at = point(INDENT, below.centre().y);
        for (pen, label) in self.legend().into_iter().filter(|_| foot > 0.0) {
            picture.line(Curve::line(at, at + point(22.0, 0.0)), pen);
            picture.text(at + point(29.0, 0.0), Anchor::Start, label.into(), 12.0, Ink::Muted);
            at.x += 45.0 + width(label, 12.0);
        }
        picture
    }
}

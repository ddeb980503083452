//! Inks, pens and the shapes that a picture is made of.

use crate::editor::geometry::{Curve, Point, Rect, point};

/// A colour by its meaning. The style sheet gives each a value per theme.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    Paper,
    Text,
    Muted,
    Candidate,
    Open,
    Faded,
    Route,
    Change,
    Commodity,
    Danger,
    Halo,
    Backup,
    Full,
    Sea,
    Border,
}

/// The CSS variable of each ink, in the order of the enum.
pub const INK_VARIABLES: [&str; 15] = [
    "--paper",
    "--text",
    "--muted",
    "--candidate",
    "--open",
    "--faded",
    "--route",
    "--change",
    "--commodity",
    "--danger",
    "--halo",
    "--backup",
    "--full",
    "--sea",
    "--border",
];

/// The CSS colour of each ink.
pub type Palette = [String; INK_VARIABLES.len()];

pub const FONT_FAMILY: &str = "system-ui, sans-serif";
/// The width of the outline of a backed text.
pub const BACKING: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pen {
    pub ink: Ink,
    pub width: f64,
    /// The lengths of a dash and of the gap after it.
    pub dash: Option<[f64; 2]>,
}

impl Pen {
    pub const fn new(ink: Ink, width: f64) -> Self {
        Self { ink, width, dash: None }
    }

    pub fn dashed(self) -> Self {
        Self { dash: Some([3.0 + self.width, 3.0 + 1.5 * self.width]), ..self }
    }

    pub fn dotted(self) -> Self {
        Self { dash: Some([0.1, 2.8 * self.width]), ..self }
    }
}

/// The part of a text that stands at its point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

/// A sign on a disc.
#[derive(Clone, Copy)]
pub(super) enum Mark {
    Tick,
    Cross,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Line {
        curve: Curve,
        pen: Pen,
    },
    Triangle {
        corners: [Point; 3],
        ink: Ink,
    },
    Disc {
        centre: Point,
        radius: f64,
        fill: Ink,
        rim: Option<Pen>,
    },
    /// Lines of straight pieces. A line inside another that turns the other way is a hole.
    Outline {
        lines: Vec<Vec<Point>>,
        fill: Option<Ink>,
        pen: Option<Pen>,
    },
    /// A `backed` text has an outline of paper, to stand clear of lines.
    Text {
        at: Point,
        anchor: Anchor,
        text: String,
        size: f64,
        ink: Ink,
        backed: bool,
    },
}

impl Shape {
    pub(super) fn area(area: Rect, ink: Ink) -> Self {
        Self::Outline { lines: vec![area.corners().into()], fill: Some(ink), pen: None }
    }
}

#[derive(Default)]
pub struct Picture {
    pub size: Point,
    /// From back to front.
    pub shapes: Vec<Shape>,
    /// How many of the first shapes stay as they are while nodes are dragged.
    pub still: usize,
}

impl Picture {
    pub(super) fn line(&mut self, curve: Curve, pen: Pen) {
        self.shapes.push(Shape::Line { curve, pen });
    }

    pub(super) fn arrow(&mut self, curve: Curve, pen: Pen) {
        let length = (4.5 + 1.9 * pen.width).min(curve.from.distance(curve.to) * 0.6);
        let base = curve.to - curve.heading() * length;
        let side = curve.heading().normal() * (length * 0.45);
        self.line(Curve { to: base, ..curve }, pen);
        let corners = [curve.to, base + side, base - side];
        self.shapes.push(Shape::Triangle { corners, ink: pen.ink });
    }

    pub(super) fn disc(&mut self, centre: Point, radius: f64, fill: Ink, rim: Option<Pen>) {
        self.shapes.push(Shape::Disc { centre, radius, fill, rim });
    }

    pub(super) fn text(&mut self, at: Point, anchor: Anchor, text: String, size: f64, ink: Ink) {
        self.shapes.push(Shape::Text { at, anchor, text, size, ink, backed: true });
    }

    pub(super) fn mark(&mut self, mark: Mark, centre: Point, radius: f64) {
        let (ink, strokes) = match mark {
            Mark::Tick => (Ink::Open, [[-1.0, 0.1, -0.3, 0.8], [-0.3, 0.8, 1.0, -0.7]]),
            Mark::Cross => (Ink::Danger, [[-0.9, -0.9, 0.9, 0.9], [-0.9, 0.9, 0.9, -0.9]]),
        };
        self.disc(centre, radius, ink, None);
        let place = |x, y| centre + point(x, y) * (radius * 0.42);
        for [x1, y1, x2, y2] in strokes {
            self.line(Curve::line(place(x1, y1), place(x2, y2)), Pen::new(Ink::Paper, 1.8));
        }
    }
}

//! Points, boxes and curves in the plane.

use std::ops::{Add, Mul, Sub};

/// The most rounds in which points are pushed apart.
const PUSHES: usize = 30;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

pub const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

pub fn mean(points: &[Point]) -> Point {
    points.iter().fold(Point::default(), |sum, &p| sum + p) * (1.0 / points.len().max(1) as f64)
}

/// Moves two points `share` of the way to being `wanted` apart.
pub fn pull(points: &mut [Point], a: usize, b: usize, wanted: f64, share: f64) {
    let along = points[b] - points[a];
    let shift = along.unit() * (share * (along.length() - wanted) / 2.0);
    (points[a], points[b]) = (points[a] + shift, points[b] - shift);
}

/// Pushes crowded points to about `least` apart.
pub fn push_apart(points: &mut [Point], least: f64) {
    for _ in 0..PUSHES {
        let mut crowded = false;
        for a in 0..points.len() {
            for b in 0..a {
                let along = points[b] - points[a];
                if along.dot(along) < least * least {
                    pull(points, a, b, least, 0.6);
                    crowded |= along.length() < 0.99 * least;
                }
            }
        }
        if !crowded {
            break;
        }
    }
}

impl Point {
    pub fn polar(angle: f64) -> Self {
        point(angle.cos(), angle.sin())
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn distance(self, other: Self) -> f64 {
        (self - other).length()
    }

    /// The same direction at length 1. The zero vector points right.
    pub fn unit(self) -> Self {
        let length = self.length();
        if length > 0.0 { self * (1.0 / length) } else { point(1.0, 0.0) }
    }

    /// A quarter turn clockwise on the screen.
    pub fn normal(self) -> Self {
        point(-self.y, self.x)
    }

    pub fn towards(self, other: Self, share: f64) -> Self {
        self + (other - self) * share
    }
}

impl From<[f64; 2]> for Point {
    fn from([x, y]: [f64; 2]) -> Self {
        point(x, y)
    }
}

impl From<Point> for [f64; 2] {
    fn from(point: Point) -> Self {
        [point.x, point.y]
    }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        point(self.x * factor, self.y * factor)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    pub min: Point,
    pub max: Point,
}

impl Rect {
    /// The smallest box that holds `points`; with none, the origin.
    pub fn around(points: &[Point]) -> Self {
        let first = points.first().copied().unwrap_or_default();
        points.iter().fold(Self { min: first, max: first }, |Self { min, max }, p| Self {
            min: point(min.x.min(p.x), min.y.min(p.y)),
            max: point(max.x.max(p.x), max.y.max(p.y)),
        })
    }

    pub fn centred(centre: Point, size: Point) -> Self {
        Self { min: centre - size * 0.5, max: centre + size * 0.5 }
    }

    pub fn size(self) -> Point {
        self.max - self.min
    }

    pub fn centre(self) -> Point {
        self.min.towards(self.max, 0.5)
    }

    pub fn grown(self, margin: f64) -> Self {
        Self { min: self.min - point(margin, margin), max: self.max + point(margin, margin) }
    }

    /// Zero for a point inside.
    pub fn distance(self, p: Point) -> f64 {
        p.distance(point(p.x.max(self.min.x).min(self.max.x), p.y.max(self.min.y).min(self.max.y)))
    }

    pub fn corners(self) -> [Point; 4] {
        [self.min, point(self.max.x, self.min.y), self.max, point(self.min.x, self.max.y)]
    }

    pub fn contains(self, p: Point) -> bool {
        self.meets(Self { min: p, max: p })
    }

    pub fn meets(self, other: Self) -> bool {
        self.min.x <= other.max.x
            && other.min.x <= self.max.x
            && self.min.y <= other.max.y
            && other.min.y <= self.max.y
    }
}

/// A quadratic Bézier curve, or without a control point a straight line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Curve {
    pub from: Point,
    pub control: Option<Point>,
    pub to: Point,
}

impl Curve {
    pub fn line(from: Point, to: Point) -> Self {
        Self { from, control: None, to }
    }

    /// From the rim of one disc to the rim of another, with its middle `bend` off the straight.
    pub fn between(from: Point, to: Point, radius: f64, bend: f64) -> Self {
        let radius = radius.min(from.distance(to) * 0.45);
        let control = from.towards(to, 0.5) + (to - from).unit().normal() * (2.0 * bend);
        let rim = |centre: Point| centre + (control - centre).unit() * radius;
        Self { from: rim(from), control: (bend != 0.0).then_some(control), to: rim(to) }
    }

    /// Leaves a disc and returns to it, `height` above.
    pub fn ring(centre: Point, radius: f64, height: f64) -> Self {
        let rim = |side: f64| centre + point(0.8 * side, -0.6) * radius;
        let control = Some(centre + point(0.0, -2.0 * height - radius));
        Self { from: rim(-1.0), control, to: rim(1.0) }
    }

    pub fn reversed(self) -> Self {
        Self { from: self.to, control: self.control, to: self.from }
    }

    pub fn shifted(self, by: Point) -> Self {
        Self { from: self.from + by, control: self.control.map(|it| it + by), to: self.to + by }
    }

    pub fn at(self, share: f64) -> Point {
        let Some(control) = self.control else { return self.from.towards(self.to, share) };
        self.from.towards(control, share).towards(control.towards(self.to, share), share)
    }

    /// The direction in which the curve arrives.
    pub fn heading(self) -> Point {
        (self.to - self.control.unwrap_or(self.from)).unit()
    }

    pub fn bounds(self) -> Rect {
        Rect::around(&[self.from, self.control.unwrap_or(self.from), self.to])
    }

    pub fn distance(self, p: Point) -> f64 {
        let pieces = if self.control.is_some() { 12 } else { 1 };
        let corner = |at: u32| self.at(f64::from(at) / f64::from(pieces));
        (0..pieces)
            .map(|at| {
                let (start, along) = (corner(at), corner(at + 1) - corner(at));
                let share = (p - start).dot(along) / along.dot(along).max(f64::MIN_POSITIVE);
                p.distance(start + along * share.clamp(0.0, 1.0))
            })
            .fold(f64::INFINITY, f64::min)
    }
}

//! Natural Earth's coasts and borders, read from the TopoJSON of the `world-atlas` package.

use crate::editor::camera::Camera;
use crate::editor::geometry::{Point, Rect, point};
use crate::editor::map::mercator::{self, WORLD, nearest_turn};
use serde::Deserialize;

/// Corners nearer than this many pixels to the one before are left out.
const DETAIL: f64 = 1.5;
/// In pixels per degree. Nearer than this, the outlines are too coarse to say what is on land.
const NEAREST: f64 = 4000.0;
/// Farther than this, the world would repeat too often.
const FARTHEST: f64 = 0.2;

#[derive(Deserialize)]
struct Topology {
    transform: Transform,
    /// Each is a first corner and the steps from there.
    arcs: Vec<Vec<[f64; 2]>>,
    objects: Objects,
}

#[derive(Deserialize)]
struct Transform {
    scale: [f64; 2],
    translate: [f64; 2],
}

#[derive(Deserialize)]
struct Objects {
    land: Collection,
}

#[derive(Deserialize)]
struct Collection {
    geometries: Vec<MultiPolygon>,
}

#[derive(Deserialize)]
struct MultiPolygon {
    /// Polygons of rings of arcs. A negative number is the complement of an arc to take backwards.
    arcs: Vec<Vec<Vec<i32>>>,
}

struct Line {
    corners: Vec<Point>,
    bounds: Rect,
}

pub struct Atlas {
    coasts: Vec<Line>,
    borders: Vec<Line>,
}

/// What a camera sees of the atlas, in pixels.
pub struct Outlines {
    /// Closed, with land inside.
    pub coasts: Vec<Vec<Point>>,
    pub borders: Vec<Vec<Point>>,
}

impl Atlas {
    pub fn read(bytes: &[u8]) -> Option<Self> {
        let Topology { transform, arcs, objects } = serde_json::from_slice(bytes).ok()?;
        let mut on_coast = vec![false; arcs.len()];
        let mut coasts = Vec::new();
        for ring in objects.land.geometries.iter().flat_map(|it| &it.arcs).flatten() {
            let mut corners = Vec::new();
            for &number in ring {
                let (at, start) = (number.max(!number) as usize, corners.len());
                corners.extend(transform.corners(arcs.get(at)?));
                if number < 0 {
                    corners[start..].reverse();
                }
                on_coast[at] = true;
            }
            coasts.push(Line::ring(corners));
        }
        let inland = arcs.iter().zip(on_coast).filter(|&(_, on_coast)| !on_coast);
        let borders = inland.map(|(steps, _)| Line::new(transform.corners(steps))).collect();
        Some(Self { coasts, borders })
    }

    pub fn outlines(&self, camera: Camera) -> Option<Outlines> {
        let seen = |lines: &[Line]| {
            let mut seen = Vec::new();
            lines.iter().for_each(|line| line.show(camera, &mut seen));
            seen
        };
        let useful = (FARTHEST..NEAREST).contains(&camera.scale);
        useful.then(|| Outlines { coasts: seen(&self.coasts), borders: seen(&self.borders) })
    }
}

impl Transform {
    fn corners(&self, steps: &[[f64; 2]]) -> Vec<Point> {
        let mut place = self.translate;
        let corner = |step: &[f64; 2]| {
            place = [0, 1].map(|axis| place[axis] + step[axis] * self.scale[axis]);
            mercator::project(place)
        };
        steps.iter().map(corner).collect()
    }
}

impl Line {
    /// A line that crosses the date line goes on into the next copy of the world.
    fn new(mut corners: Vec<Point>) -> Self {
        for at in 1..corners.len() {
            corners[at].x += nearest_turn(corners[at - 1].x - corners[at].x);
        }
        Self { bounds: Rect::around(&corners), corners }
    }

    /// A coast that goes round the world is Antarctica's, and is closed along the map's lower edge.
    fn ring(corners: Vec<Point>) -> Self {
        let mut corners = Self::new(corners).corners;
        if let [first, .., last] = corners[..]
            && nearest_turn(last.x - first.x) != 0.0
        {
            corners.extend([last.x, first.x].map(|east| mercator::project([east, -90.0])));
        }
        Self { bounds: Rect::around(&corners), corners }
    }

    /// Adds each copy of the line that is on the screen.
    fn show(&self, camera: Camera, seen: &mut Vec<Vec<Point>>) {
        let (min, max) = (camera.to_world(Point::default()), camera.to_world(camera.size));
        let Rect { min: low, max: high } = self.bounds;
        if low.y > max.y || high.y < min.y || low.distance(high) * camera.scale < 2.0 * DETAIL {
            return;
        }
        let turns =
            ((min.x - high.x) / WORLD).ceil() as i32..=((max.x - low.x) / WORLD).floor() as i32;
        for turn in turns {
            let shift = point(f64::from(turn) * WORLD, 0.0);
            seen.push(thinned(self.corners.iter().map(|&p| camera.to_screen(p + shift)), camera));
        }
    }
}

/// Leaves out the corners that make no difference on the screen.
fn thinned(corners: impl Iterator<Item = Point>, Camera { size, .. }: Camera) -> Vec<Point> {
    let beyond = |p: Point| {
        let sides = [p.x < -DETAIL, p.y < -DETAIL, p.x > size.x + DETAIL, p.y > size.y + DETAIL];
        sides.into_iter().fold(0_u8, |bits, side| 2 * bits + u8::from(side))
    };
    let mut kept: Vec<Point> = Vec::new();
    for corner in corners {
        if let [.., first, middle] = kept[..] {
            let along = middle - first;
            let unseen = beyond(first) & beyond(middle) & beyond(corner) != 0;
            if unseen || along.dot(along) < DETAIL * DETAIL {
                kept.pop();
            }
        }
        kept.push(corner);
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    /// An island from 170° east to 170° west, in two arcs, and a border across it.
    const ISLAND: &str = r#"{
        "transform": {"scale": [1, 1], "translate": [-180, -10]},
        "arcs": [[[350, 0], [-340, 0], [0, 20]], [[350, 0], [0, 20], [-340, 0]], [[355, 0], [0, 20]]],
        "objects": {"land": {"geometries": [{"arcs": [[[0, -2]]]}]}}
    }"#;

    fn outlines(longitude: f64) -> Outlines {
        let camera = Camera { centre: point(longitude, 0.0), scale: 10.0, ..Camera::default() };
        Atlas::read(ISLAND.as_bytes()).unwrap().outlines(camera).unwrap()
    }

    #[test]
    fn an_island_on_the_date_line_is_whole_from_both_sides_and_absent_at_greenwich() {
        for longitude in [180.0, -180.0] {
            let Outlines { coasts, borders } = outlines(longitude);
            let across = |line: &[Point]| line.iter().map(|p| p.x).collect::<Vec<_>>();
            assert_eq!(across(&coasts.concat()), [300.0, 500.0, 500.0, 300.0, 300.0]);
            assert_eq!(across(&borders.concat()), [350.0, 350.0]);
        }
        assert!(outlines(0.0).coasts.is_empty());
    }

    #[test]
    fn a_damaged_file_is_no_atlas() {
        assert!(Atlas::read(ISLAND.replace("-2]", "-9]").as_bytes()).is_none());
        assert!(Atlas::read(b"<html>").is_none());
    }
}

//! Longitude and latitude, in degrees, as positions on the canvas and as distances.

use crate::model::Node;

/// The mean radius.
const EARTH_KM: f64 = 6371.0;
/// A drawing's width is this times the root of the number of nodes, which keeps them apart.
const SPACING: f64 = 220.0;

/// Nodes closer than this would hide each other.
const LEAST_GAP: f64 = 70.0;
/// Moving nodes apart compares all pairs, which is quick only up to about here.
const MOST_SPREAD: usize = 500;
const SPREAD_ROUNDS: usize = 20;

pub type Point = [f64; 2];

pub fn could_be_degrees([longitude, latitude]: Point) -> bool {
    longitude.abs() <= 180.0 && latitude.abs() <= 90.0
}

/// Along the great circle, to 10 m.
pub fn distance_km(from: Point, to: Point) -> f64 {
    (100.0 * great_circle_km(from, to)).round() / 100.0
}

pub fn great_circle_km(from: Point, to: Point) -> f64 {
    let haversine = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
    let shrink = from[1].to_radians().cos() * to[1].to_radians().cos();
    let share = haversine(to[1] - from[1]) + shrink * haversine(to[0] - from[0]);
    2.0 * EARTH_KM * share.clamp(0.0, 1.0).sqrt().asin()
}

fn range(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)))
}

/// Positions the nodes by their longitude and latitude.
pub fn draw_map(nodes: &mut [Node]) {
    let positions = project(&nodes.iter().map(|node| node.location).collect::<Vec<_>>());
    nodes.iter_mut().zip(positions).for_each(|(node, position)| node.position = position);
}

/// A map with north up, true to scale at its middle latitude.
pub fn project(places: &[Option<Point>]) -> Vec<Option<Point>> {
    let known = || places.iter().flatten();
    let width = |turn: fn(f64) -> f64| {
        let (west, east) = range(known().map(|place| turn(place[0])));
        east - west
    };
    // A network around the Pacific is narrower when the map is cut at Greenwich.
    let eastward = |longitude: f64| longitude.rem_euclid(360.0);
    let pacific = width(eastward) + 1.0 < width(|longitude| longitude).min(181.0);
    let (south, north) = range(known().map(|place| place[1]));
    let shrink = f64::midpoint(south, north).to_radians().cos().max(0.1);
    let flat = |[x, y]: Point| [shrink * if pacific { eastward(x) } else { x }, -y];
    fit(&places.iter().map(|place| place.map(flat)).collect::<Vec<_>>())
}

/// The same shape at the size that the canvas draws well, with close nodes moved apart.
pub fn fit(points: &[Option<Point>]) -> Vec<Option<Point>> {
    let [(left, right), (top, bottom)] =
        [0, 1].map(|axis| range(points.iter().flatten().map(|point| point[axis])));
    let extent = (right - left).max(bottom - top);
    let scale = SPACING * (points.len() as f64).sqrt() / extent;
    // Points that all coincide are no drawing, and are better laid out afresh.
    let fitted =
        |[x, y]: Point| scale.is_normal().then_some([(x - left) * scale, (y - top) * scale]);
    let mut points: Vec<_> = points.iter().map(|point| point.and_then(fitted)).collect();
    if points.len() <= MOST_SPREAD {
        let mut placed: Vec<_> = points.iter_mut().flatten().collect();
        (0..SPREAD_ROUNDS).for_each(|_| spread(&mut placed));
    }
    points.iter_mut().flatten().flatten().for_each(|value| *value = (*value * 10.0).round() / 10.0);
    points
}

/// Moves each two points that are too close equally far from their middle.
fn spread(points: &mut [&mut Point]) {
    for second in 1..points.len() {
        for first in 0..second {
            let [dx, dy] = [0, 1].map(|axis| points[second][axis] - points[first][axis]);
            let gap = (dx * dx + dy * dy).sqrt();
            if gap >= LEAST_GAP {
                continue;
            }
            // Points that coincide part in a direction of their own.
            let angle = if gap > 0.0 { dy.atan2(dx) } else { second as f64 };
            for (axis, share) in [angle.cos(), angle.sin()].into_iter().enumerate() {
                let step = share * (LEAST_GAP - gap) / 2.0;
                points[first][axis] -= step;
                points[second][axis] += step;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quarter_of_the_equator_is_ten_thousand_kilometres() {
        assert_eq!(distance_km([135.0, 0.0], [-135.0, 0.0]), 10_007.54);
    }

    #[test]
    fn nodes_in_one_place_are_moved_apart_and_the_others_stay() {
        let points = fit(&[Some([0.0, 0.0]), Some([0.0, 0.0]), Some([1.0, 0.0]), None]);
        let [Some([x, y]), Some([other_x, other_y]), far, None] = points[..] else {
            panic!("{points:?}")
        };
        assert_eq!(
            ((x - other_x).hypot(y - other_y).round(), far),
            (LEAST_GAP, Some([440.0, 0.0]))
        );
    }

    #[test]
    fn north_is_up_and_the_date_line_does_not_split_a_map() {
        let map = project(&[Some([170.0, 10.0]), Some([-170.0, -10.0]), None, None]);
        assert_eq!(map, [Some([0.0, 0.0]), Some([440.0, 440.0]), None, None]);
    }
}

//! Longitude and latitude, in degrees, as positions on the canvas and as distances.

/// The mean radius.
const EARTH_KM: f64 = 6371.0;
/// A drawing's width is this times the root of the number of nodes, which keeps them apart.
const SPACING: f64 = 220.0;

type Point = [f64; 2];

pub fn could_be_degrees([longitude, latitude]: Point) -> bool {
    longitude.abs() <= 180.0 && latitude.abs() <= 90.0
}

/// Along the great circle, to 10 m.
pub fn distance_km(from: Point, to: Point) -> f64 {
    let haversine = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
    let shrink = from[1].to_radians().cos() * to[1].to_radians().cos();
    let share = haversine(to[1] - from[1]) + shrink * haversine(to[0] - from[0]);
    (200.0 * EARTH_KM * share.clamp(0.0, 1.0).sqrt().asin()).round() / 100.0
}

fn range(values: impl Iterator<Item = f64>) -> (f64, f64) {
    values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)))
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

/// The same shape at the size that the canvas draws well.
pub fn fit(points: &[Option<Point>]) -> Vec<Option<Point>> {
    let [(left, right), (top, bottom)] =
        [0, 1].map(|axis| range(points.iter().flatten().map(|point| point[axis])));
    let extent = (right - left).max(bottom - top);
    let scale = SPACING * (points.len() as f64).sqrt() / extent;
    let place = |offset: f64| (offset * scale * 10.0).round() / 10.0;
    // Points that all coincide are no drawing, and are better laid out afresh.
    let fitted = |[x, y]: Point| scale.is_normal().then(|| [place(x - left), place(y - top)]);
    points.iter().map(|point| point.and_then(fitted)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quarter_of_the_equator_is_ten_thousand_kilometres() {
        assert_eq!(distance_km([135.0, 0.0], [-135.0, 0.0]), 10_007.54);
    }

    #[test]
    fn north_is_up_and_the_date_line_does_not_split_a_map() {
        let map = project(&[Some([170.0, 10.0]), Some([-170.0, -10.0]), None, None]);
        assert_eq!(map, [Some([0.0, 0.0]), Some([440.0, 440.0]), None, None]);
    }
}

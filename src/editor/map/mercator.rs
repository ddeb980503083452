//! Mercator's projection, which keeps shapes at every zoom. A unit is a degree of longitude, and
//! y runs south.

use crate::editor::geometry::{Point, point};

/// The width of the world, after which the map repeats.
pub const WORLD: f64 = 360.0;
/// The poles lie infinitely far out, so the map ends here.
const LAST_LATITUDE: f64 = 85.0;
const KM_PER_DEGREE: f64 = 111.195;

pub fn project([longitude, latitude]: [f64; 2]) -> Point {
    let north = latitude.clamp(-LAST_LATITUDE, LAST_LATITUDE).to_radians();
    point(longitude, -north.tan().asinh().to_degrees())
}

/// The longitude, from −180 to 180, and the latitude.
pub fn locate(Point { x, y }: Point) -> [f64; 2] {
    let latitude = (-y).to_radians().sinh().atan().to_degrees();
    [x - nearest_turn(x), latitude.clamp(-LAST_LATITUDE, LAST_LATITUDE)]
}

/// The whole number of worlds that is nearest to `width`, as a width.
pub fn nearest_turn(width: f64) -> f64 {
    (width / WORLD).round() * WORLD
}

pub fn km_per_unit(at: Point) -> f64 {
    KM_PER_DEGREE * locate(at)[1].to_radians().cos()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_on_any_copy_of_the_world_leads_back_to_its_place() {
        let oslo = project([10.75, 60.0]);
        assert!((oslo.y + 75.456).abs() < 1e-3 && (km_per_unit(oslo) - 55.6).abs() < 0.01);
        for turns in [-2.0, 0.0, 1.0] {
            let found = Point::from(locate(oslo + point(turns * WORLD, 0.0)));
            assert!(found.distance(point(10.75, 60.0)) < 1e-9);
        }
    }
}

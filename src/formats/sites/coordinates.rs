//! Where the nodes are, for measuring. A drawing may scale them and move them apart.

use crate::formats::geography::{Point, distance_km};
use crate::formats::units::Unit;
use crate::model::{Node, tolerance::tidy};
use rstar::primitives::GeomWithData;

/// The nodes' plain coordinates as a file gave them. It is empty if their positions are just those.
pub type Plane = Vec<Option<Point>>;

/// A node in a search tree, where straight lines rank its neighbours as true distances do.
pub type Spot = GeomWithData<[f64; 3], usize>;

#[derive(Clone)]
pub struct Coordinates {
    pub points: Vec<Option<Point>>,
    /// The points are longitudes and latitudes.
    pub on_map: bool,
    /// Of plain coordinates, if it is known.
    pub unit: Option<Unit>,
}

/// No place on Earth is this many km from another, so such coordinates are a projected map's.
const MOST_KM: f64 = 40_000.0;

impl Coordinates {
    pub fn of(nodes: &[Node], plane: &Plane) -> Self {
        let on_map = nodes.iter().any(|node| node.location.is_some());
        let point = |(at, node): (usize, &Node)| match on_map {
            true => node.location,
            false => plane.get(at).copied().unwrap_or(node.position),
        };
        Self { points: nodes.iter().enumerate().map(point).collect(), on_map, unit: None }
    }

    pub fn is_empty(&self) -> bool {
        self.points.iter().all(Option::is_none)
    }

    /// The name of the metric that holds their distances.
    pub fn metric_name(on_map: bool, unit: Option<&Unit>) -> String {
        match unit {
            _ if on_map => "distance (km)".into(),
            Some(unit) => format!("distance ({unit})"),
            None => "distance".into(),
        }
    }

    /// The unit of plain coordinates that state none, if their size tells it.
    pub fn likely_unit(mut values: impl Iterator<Item = f64>) -> Option<Unit> {
        values.any(|value| value.abs() > MOST_KM).then(Unit::metre)
    }

    /// In km on the map.
    pub fn measure(&self, from: Point, to: Point) -> f64 {
        if self.on_map {
            distance_km(from, to)
        } else {
            tidy((from[0] - to[0]).hypot(from[1] - to[1]))
        }
    }

    pub fn distance(&self, from: usize, to: usize) -> Option<f64> {
        Some(self.measure(self.points[from]?, self.points[to]?))
    }

    /// On the unit sphere, or in its plane.
    pub fn in_space(&self, [x, y]: Point) -> [f64; 3] {
        let (east, north) = (x.to_radians(), y.to_radians());
        match self.on_map {
            true => [north.cos() * east.cos(), north.cos() * east.sin(), north.sin()],
            false => [x, y, 0.0],
        }
    }

    pub fn spots(&self) -> Vec<Spot> {
        let spot =
            |(at, point): (usize, &Option<Point>)| Some(Spot::new(self.in_space((*point)?), at));
        self.points.iter().enumerate().filter_map(spot).collect()
    }
}

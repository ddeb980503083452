//! Where a network's nodes stand on the map. A node with a location stands there, whatever its
//! position says. One without keeps the place among the others that the positions give it.

use super::mercator::{self, WORLD, nearest_turn};
use crate::editor::geometry::{Point, mean, point};
use crate::editor::numbers::round_to_step;
use crate::editor::sorting::sorted;
use crate::model::{Draft, Node};

/// Units of the map per unit of position, where too few nodes have both to tell.
const DEFAULT_SCALE: f64 = 0.01;

#[derive(Clone, Copy, Debug)]
pub struct Frame {
    /// The longitude opposite the one where the world is cut open.
    middle: f64,
    /// The mean position of the nodes with a location, and where on the map they are.
    drawn: Point,
    mapped: Point,
    scale: f64,
}

impl Frame {
    /// `None` if no node has a location.
    pub fn of(draft: &Draft) -> Option<Self> {
        let (origin, middle) = (Point::default(), middle_longitude(draft)?);
        let plain = Self { middle, drawn: origin, mapped: origin, scale: DEFAULT_SCALE };
        let both = |node: &Node| Some((Point::from(node.position?), plain.project(node.location?)));
        let (drawn, mapped): (Vec<_>, Vec<_>) = draft.nodes.iter().filter_map(both).unzip();
        let extent = |points: &[Point]| {
            let centre = mean(points);
            points.iter().map(|p| p.distance(centre)).sum::<f64>()
        };
        let scale = extent(&mapped) / extent(&drawn);
        let scale = if (1e-9..1e9).contains(&scale) { scale } else { DEFAULT_SCALE };
        Some(Self { middle, drawn: mean(&drawn), mapped: mean(&mapped), scale })
    }

    pub fn point(&self, node: &Node) -> Point {
        let position = Point::from(node.position.unwrap_or_default());
        let drawn = self.mapped + (position - self.drawn) * self.scale;
        node.location.map_or(drawn, |location| self.project(location))
    }

    /// The position that suits a node at `location`.
    pub(super) fn position(&self, location: [f64; 2]) -> [f64; 2] {
        let position = self.drawn + (self.project(location) - self.mapped) * (1.0 / self.scale);
        [position.x, position.y].map(|value| round_to_step(value, 0.1))
    }

    fn project(&self, location: [f64; 2]) -> Point {
        mercator::project(location) + point(nearest_turn(self.middle - location[0]), 0.0)
    }
}

/// The world is cut in the widest gap between nodes, so that a network is as narrow as can be.
fn middle_longitude(draft: &Draft) -> Option<f64> {
    let longitudes = draft.nodes.iter().filter_map(|node| Some(node.location?[0]));
    let longitudes = sorted(longitudes.map(|east| east - nearest_turn(east)).collect());
    let mut widest = [longitudes.last()? - WORLD, longitudes[0]];
    for pair in longitudes.windows(2) {
        if pair[1] - pair[0] > widest[1] - widest[0] {
            widest = [pair[0], pair[1]];
        }
    }
    Some(f64::midpoint(widest[0], widest[1]) + WORLD / 2.0)
}

#[cfg(test)]
mod tests {
    use crate::editor::network_geometry::NetworkGeometry;
    use crate::editor::testing::triangle;

    fn across(longitudes: [Option<f64>; 3]) -> Vec<f64> {
        let mut draft = triangle().draft().clone();
        for (node, longitude) in draft.nodes.iter_mut().zip(longitudes) {
            node.location = longitude.map(|east| [east, 0.0]);
        }
        NetworkGeometry::new(&draft).points.iter().map(|p| p.x).collect()
    }

    #[test]
    fn a_location_counts_and_a_position_does_not() {
        assert_eq!(across([9.0, -3.0, 4.0].map(Some)), [9.0, -3.0, 4.0]);
    }

    #[test]
    fn neither_the_date_line_nor_greenwich_splits_a_network() {
        assert_eq!(across([140.0, -158.0, -118.0].map(Some)), [140.0, 202.0, 242.0]);
        assert_eq!(across([350.0, 5.0, -20.0].map(Some)), [-10.0, 5.0, -20.0]);
    }

    #[test]
    fn a_node_with_no_location_keeps_its_place_between_the_others() {
        assert_eq!(across([Some(10.0), None, Some(20.0)]), [10.0, 15.0, 20.0]);
    }
}

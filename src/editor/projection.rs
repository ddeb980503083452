//! Where nodes, arcs and commodities lie on the screen, and what is under a pointer.

use super::camera::Camera;
use super::geometry::{Curve, Point};
use super::network_geometry::NetworkGeometry;
use crate::model::{ArcId, CommodityId, Draft, Item, NodeId};

/// A network's geometry as one camera sees it. Every length is in pixels.
pub struct Projection<'a> {
    draft: &'a Draft,
    geometry: &'a NetworkGeometry,
    pub points: Vec<Point>,
    /// Of a node's disc.
    pub radius: f64,
}

impl<'a> Projection<'a> {
    pub fn new(draft: &'a Draft, geometry: &'a NetworkGeometry, camera: Camera) -> Self {
        let points = geometry.points.iter().map(|&p| camera.to_screen(p)).collect();
        let least = if draft.nodes.len() <= 20 { 10.0 } else { 2.5 };
        let radius = (geometry.spacing * camera.scale * 0.16).clamp(least, 14.0);
        Self { draft, geometry, points, radius }
    }

    pub fn node(&self, id: NodeId) -> Point {
        self.points[id.index()]
    }

    pub fn arc(&self, id: ArcId) -> Curve {
        let arc = &self.draft.arcs[id.index()];
        self.joining([arc.tail, arc.head], self.geometry.arc_lanes[id.index()], 0.0)
    }

    pub fn commodity(&self, id: CommodityId) -> Curve {
        let it = &self.draft.commodities[id.index()];
        self.joining([it.source, it.sink], self.geometry.commodity_lanes[id.index()], 0.13)
    }

    pub fn curve(&self, item: Item) -> Option<Curve> {
        match item {
            Item::Arc(id) => Some(self.arc(id)),
            Item::Commodity(id) => Some(self.commodity(id)),
            _ => None,
        }
    }

    fn joining(&self, [from, to]: [NodeId; 2], lane: f64, swing: f64) -> Curve {
        let (start, end) = (self.node(from), self.node(to));
        if from == to {
            return Curve::ring(start, self.radius, self.radius * (2.0 + lane + 8.0 * swing));
        }
        let length = start.distance(end);
        let width = (length * 0.2).min(self.radius * 1.4);
        Curve::between(start, end, self.radius + 1.0, lane * width + swing * length)
    }

    /// The grips by which the two ends of an arc or commodity are dragged to other nodes.
    pub fn grips(&self, item: Item) -> Option<[Point; 2]> {
        let curve = self.curve(item)?;
        let share = (20.0 / curve.from.distance(curve.to)).min(0.3);
        Some([curve.at(share), curve.at(1.0 - share)])
    }

    pub fn node_at(&self, pixel: Point, reach: f64) -> Option<NodeId> {
        let distances = self.points.iter().map(|p| p.distance(pixel) - self.radius);
        nearest(distances.enumerate(), reach).map(NodeId::new)
    }

    /// The node under `pixel`, or else the nearest of the arcs and of the `commodities` shown.
    pub fn item_at(&self, pixel: Point, reach: f64, commodities: &[CommodityId]) -> Option<Item> {
        let arcs = (0..self.draft.arcs.len()).map(|at| Item::Arc(ArcId::new(at)));
        let lines = arcs.chain(commodities.iter().copied().map(Item::Commodity));
        let distances = lines.filter_map(|item| Some((item, self.curve(item)?.distance(pixel))));
        self.node_at(pixel, reach / 2.0).map(Item::Node).or_else(|| nearest(distances, reach))
    }
}

fn nearest<T>(distances: impl Iterator<Item = (T, f64)>, reach: f64) -> Option<T> {
    let near = distances.filter(|(_, distance)| *distance <= reach);
    near.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(found, _)| found)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::testing::{arc, triangle};
    use crate::model::Arc;

    #[test]
    fn opposite_and_parallel_arcs_can_each_be_picked() {
        let mut draft = triangle().draft().clone();
        let [a, c] = [0, 2].map(NodeId::new);
        draft
            .arcs
            .extend([(c, a), (a, c), (c, a), (a, a)].map(|(t, h)| Arc::new(t, h, 1.0, vec![])));
        let geometry = NetworkGeometry::new(&draft);
        let view = Projection::new(&draft, &geometry, Camera::default());
        let middles: Vec<_> = (0..7).map(|at| view.arc(ArcId::new(at)).at(0.5)).collect();
        for (at, &middle) in middles.iter().enumerate() {
            assert_eq!(view.item_at(middle, 4.0, &[]), Some(arc(at)));
            assert!(middles[..at].iter().all(|other| other.distance(middle) > 10.0));
        }
    }
}

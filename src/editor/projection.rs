//! Where nodes, arcs and commodities lie on the screen, and what is under a pointer.

use super::camera::Camera;
use super::geometry::{Curve, Point, Rect, point};
use super::map::mercator::nearest_turn;
use super::network_geometry::{Arrangement, NetworkGeometry};
use crate::model::{ArcId, CommodityId, Draft, Item, NodeId};
use std::rc::Rc;

/// A network's geometry as one camera sees it. Every length is in pixels.
pub struct Projection<'a> {
    draft: &'a Draft,
    geometry: &'a NetworkGeometry,
    arrangement: Rc<Arrangement>,
    pub points: Vec<Point>,
    /// Of a node's disc.
    pub radius: f64,
    /// The middle of the network, from side to side.
    middle: f64,
}

impl<'a> Projection<'a> {
    pub fn new(draft: &'a Draft, geometry: &'a NetworkGeometry, camera: Camera) -> Self {
        let arrangement = geometry.arranged(draft, camera.scale);
        let middle = Rect::around(&geometry.points).centre().x;
        // The map repeats, and the network stands on the copy that the camera looks at.
        let turn = if geometry.on_map { nearest_turn(camera.centre.x - middle) } else { 0.0 };
        let origin = camera.to_screen(point(turn, 0.0));
        let points = arrangement.points.iter().map(|&p| origin + p).collect();
        let (radius, middle) = (arrangement.radius, origin.x + middle * camera.scale);
        Self { draft, geometry, arrangement, points, radius, middle }
    }

    /// How heavy lines are, from near 0 in a crowd to 1. The map keeps its discs small.
    pub fn boldness(&self) -> f64 {
        if self.geometry.on_map { (self.radius / 7.0).min(1.0) } else { self.radius / 14.0 }
    }

    pub fn node(&self, id: NodeId) -> Point {
        self.points[id.index()]
    }

    pub fn arc(&self, id: ArcId) -> Curve {
        let arc = &self.draft.arcs[id.index()];
        let bend = self.arrangement.bends[id.index()];
        self.joining([arc.tail, arc.head], self.geometry.arc_lanes[id.index()], 0.0, bend)
    }

    pub fn commodity(&self, id: CommodityId) -> Curve {
        let it = &self.draft.commodities[id.index()];
        self.joining([it.source, it.sink], self.geometry.commodity_lanes[id.index()], 0.13, 0.0)
    }

    pub fn curve(&self, item: Item) -> Option<Curve> {
        match item {
            Item::Arc(id) => Some(self.arc(id)),
            Item::Commodity(id) => Some(self.commodity(id)),
            _ => None,
        }
    }

    /// A curve that leaves the map at one side comes in again at the other.
    pub fn copies(&self, curve: Curve) -> impl Iterator<Item = Curve> + use<> {
        let back = self.turn(self.middle - curve.from.x) + self.turn(self.middle - curve.to.x);
        [curve].into_iter().chain((back.x != 0.0).then(|| curve.shifted(back)))
    }

    /// On the map, the whole number of worlds that is nearest to so many pixels.
    fn turn(&self, pixels: f64) -> Point {
        let scale = self.arrangement.scale;
        point(if self.geometry.on_map { nearest_turn(pixels / scale) * scale } else { 0.0 }, 0.0)
    }

    fn joining(&self, [from, to]: [NodeId; 2], lane: f64, swing: f64, bend: f64) -> Curve {
        let (start, end) = (self.node(from), self.node(to));
        if from == to {
            return Curve::ring(start, self.radius, self.radius * (2.0 + lane + 8.0 * swing));
        }
        let end = end + self.turn(start.x - end.x);
        let length = start.distance(end);
        let aside = lane * self.arrangement.lane_width(length) + swing * length;
        Curve::between(start, end, self.radius + 1.0, bend + aside)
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

    /// The node under `pixel`, or else the nearest of the `lines`.
    pub fn item_at(&self, pixel: Point, reach: f64, lines: &[Item]) -> Option<Item> {
        let curves = lines.iter().filter_map(|&item| Some((item, self.curve(item)?)));
        let copies = curves.flat_map(|(item, curve)| self.copies(curve).map(move |it| (item, it)));
        let near = copies.filter(|(_, curve)| curve.bounds().grown(reach).contains(pixel));
        let distances = near.map(|(item, curve)| (item, curve.distance(pixel)));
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
            assert_eq!(view.item_at(middle, 4.0, &Vec::from_iter((0..7).map(arc))), Some(arc(at)));
            assert!(middles[..at].iter().all(|other| other.distance(middle) > 10.0));
        }
    }

    #[test]
    fn arcs_bend_around_a_node_in_their_way_and_are_straight_otherwise() {
        let mut draft = triangle().draft().clone();
        let bent = |draft: &Draft| {
            let geometry = NetworkGeometry::new(draft);
            let view = Projection::new(draft, &geometry, Camera::default());
            let curves = (2..draft.arcs.len()).map(|at| view.arc(ArcId::new(at)));
            assert!(curves.clone().all(|it| it.distance(view.points[1]) > view.radius + 4.0));
            curves.filter(|it| it.control.is_some()).count()
        };
        assert_eq!(bent(&draft), 0);
        draft.nodes[1].position = Some([-70.0, 2.0]);
        assert_eq!(bent(&draft), 1);
        draft.arcs.push(Arc::new(NodeId::new(2), NodeId::new(0), 1.0, vec![]));
        assert_eq!(bent(&draft), 2);
    }

    fn on_the_equator(longitudes: [f64; 3]) -> (Draft, NetworkGeometry) {
        let mut draft = triangle().draft().clone();
        (0..3).for_each(|at| draft.nodes[at].location = Some([longitudes[at], 0.0]));
        let geometry = NetworkGeometry::new(&draft);
        (draft, geometry)
    }

    #[test]
    fn an_arc_takes_the_short_way_round_the_world_and_is_picked_at_both_edges() {
        let (draft, geometry) = on_the_equator([-110.0, 0.0, 110.0]);
        let view = Projection::new(&draft, &geometry, Camera::default());
        let found = |x: f64| view.item_at(point(400.0 + x, 300.0), 4.0, &[arc(2)]);
        assert_eq!([-150.0, 50.0, 150.0].map(found), [Some(arc(2)), None, Some(arc(2))]);
    }

    #[test]
    fn nodes_at_one_place_on_the_map_can_each_be_picked() {
        let (draft, geometry) = on_the_equator([7.0; 3]);
        let view = Projection::new(&draft, &geometry, Camera::default());
        for (at, p) in view.points.iter().enumerate() {
            assert!(view.points[..at].iter().all(|other| other.distance(*p) > 2.0 * view.radius));
        }
    }
}

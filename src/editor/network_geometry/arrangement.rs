//! How a network is kept legible at one zoom: the size of its nodes, room between those that the
//! map would pile up, and the bends that take arcs around the nodes in their way.

use super::NetworkGeometry;
use crate::editor::geometry::{Point, push_apart};
use crate::editor::map::mercator::WORLD;
use crate::model::Draft;

/// Moving nodes apart compares all pairs, and bending every arc with every node.
const MOST_PAIRS: usize = 160_000;
const MOST_ENCOUNTERS: usize = 400_000;
/// The room between an arc and the rim of a node that it passes, in pixels.
const CLEARANCE: f64 = 7.0;
/// How far an arc's middle may lie off the straight, as a share of its length.
const MOST_BEND: f64 = 0.3;

/// Every length is in pixels.
pub struct Arrangement {
    pub scale: f64,
    /// Of a node's disc.
    pub radius: f64,
    /// From the origin of the plane.
    pub points: Vec<Point>,
    /// How far to its right each arc's middle lies.
    pub bends: Vec<f64>,
}

impl Arrangement {
    pub fn new(draft: &Draft, geometry: &NetworkGeometry, scale: f64) -> Self {
        let (count, room) = (draft.nodes.len(), geometry.spacing * scale);
        let radius = match geometry.on_map {
            true => (room * 0.075).clamp(if count <= 100 { 4.0 } else { 2.5 }, 8.0),
            false => (room * 0.16).clamp(if count <= 20 { 10.0 } else { 2.5 }, 14.0),
        };
        let mut points: Vec<_> = geometry.points.iter().map(|&p| p * scale).collect();
        if geometry.on_map && count.saturating_mul(count) <= MOST_PAIRS {
            push_apart(&mut points, 2.0 * radius + 3.0);
        }
        let mut this = Self { scale, radius, points, bends: vec![0.0; draft.arcs.len()] };
        if count.saturating_mul(draft.arcs.len()) <= MOST_ENCOUNTERS {
            for (at, arc) in draft.arcs.iter().enumerate() {
                // Arcs between the same nodes bend together, whichever way they run.
                let [first, second] = [arc.tail.min(arc.head), arc.tail.max(arc.head)];
                let [from, to] = [first, second].map(|end| this.points[end.index()]);
                if !geometry.on_map || (to.x - from.x).abs() <= scale * WORLD / 2.0 {
                    let bend = this.bend(from, to, geometry.outer_lanes[at]);
                    this.bends[at] = if arc.tail == first { bend } else { -bend };
                }
            }
        }
        this
    }

    /// The distance between the lanes of arcs of this `length`.
    pub fn lane_width(&self, length: f64) -> f64 {
        (length * 0.2).min(self.radius.max(7.0) * 1.4)
    }

    /// The least bend that touches the fewest nodes, with `lanes` to either side.
    fn bend(&self, from: Point, to: Point, lanes: f64) -> f64 {
        let (length, along) = (from.distance(to), (to - from).unit());
        let (most, sides) = (MOST_BEND * length, lanes * self.lane_width(length));
        // The bends at which the arc would touch each node, as their middle and half their range.
        let touching = self.points.iter().filter_map(|&p| {
            let (ahead, aside) = ((p - from).dot(along), (p - from).dot(along.normal()));
            let height = 4.0 * (ahead / length) * (1.0 - ahead / length);
            let (middle, half) = (aside / height, (self.radius + CLEARANCE) / height + sides);
            let between = ahead > self.radius && ahead < length - self.radius;
            (between && middle.abs() < most + half).then_some((middle, half))
        });
        let touching: Vec<_> = touching.collect();
        let depth = |bend: f64| {
            let depths = touching.iter().map(|(middle, half)| 1.0 - (bend - middle).abs() / half);
            depths.map(|depth| depth.max(0.0).powi(2)).sum::<f64>()
        };
        if depth(0.0) == 0.0 {
            return 0.0;
        }
        let edges = touching.iter().flat_map(|(middle, half)| [middle - half, middle + half]);
        let scored = edges.map(|bend| bend.clamp(-most, most)).chain([0.0]);
        let scored = scored.map(|bend| (depth(bend) + 0.2 * bend.abs() / most, bend));
        scored.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0.0, |(_, bend)| bend)
    }
}

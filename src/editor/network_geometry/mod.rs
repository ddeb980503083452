//! Where nodes lie in the plane, and in which lanes arcs and commodities run between them.

mod arrangement;

pub(super) use arrangement::Arrangement;

use super::geometry::{Point, Rect};
use super::map::Frame;
use crate::model::{Draft, Node};
use std::{cell::Cell, collections::BTreeMap, rc::Rc};

/// The distance between neighbouring nodes where nothing else suggests one.
pub const DEFAULT_SPACING: f64 = 160.0;
/// The same on the map, in degrees.
const DEFAULT_MAP_SPACING: f64 = 3.0;

/// The geometry of a draft that does not depend on the camera.
pub struct NetworkGeometry {
    pub points: Vec<Point>,
    /// The points are in Mercator's projection.
    pub on_map: bool,
    /// A typical distance between neighbouring nodes.
    pub spacing: f64,
    /// How many lanes to its right each arc runs, so that those between two nodes stay apart.
    pub(super) arc_lanes: Vec<f64>,
    /// The outermost lane of the arcs between each arc's ends.
    outer_lanes: Vec<f64>,
    pub(super) commodity_lanes: Vec<f64>,
    /// The last one asked for, which serves until the zoom changes.
    arrangement: Cell<Option<Rc<Arrangement>>>,
}

pub fn spacing(points: &[Point]) -> f64 {
    measured_spacing(points).unwrap_or(DEFAULT_SPACING)
}

fn measured_spacing(points: &[Point]) -> Option<f64> {
    let size = Rect::around(points).size();
    let spacing = (size.x + size.y) / 2.0 / (points.len() as f64).sqrt();
    (spacing > 1e-100).then_some(spacing)
}

impl NetworkGeometry {
    pub fn new(draft: &Draft) -> Self {
        let frame = Frame::of(draft);
        let drawn = |node: &Node| node.position.unwrap_or_default().into();
        let place = |node| frame.map_or_else(|| drawn(node), |frame| frame.point(node));
        let points: Vec<Point> = draft.nodes.iter().map(place).collect();
        let mut arcs = BTreeMap::<_, Vec<_>>::new();
        for (at, arc) in draft.arcs.iter().enumerate() {
            arcs.entry((arc.tail.min(arc.head), arc.tail.max(arc.head))).or_default().push(at);
        }
        let mut arc_lanes = vec![0.0; draft.arcs.len()];
        let mut outer_lanes = arc_lanes.clone();
        for bundle in arcs.values() {
            for (place, &at) in bundle.iter().enumerate() {
                outer_lanes[at] = (bundle.len() - 1) as f64 / 2.0;
                let lane = place as f64 - outer_lanes[at];
                arc_lanes[at] = match draft.arcs[at].tail.cmp(&draft.arcs[at].head) {
                    std::cmp::Ordering::Less => lane,
                    std::cmp::Ordering::Greater => -lane,
                    std::cmp::Ordering::Equal => place as f64,
                };
            }
        }
        // Commodities swing out beyond the arcs between the same nodes.
        let mut taken = BTreeMap::new();
        let commodity_lanes = (draft.commodities.iter())
            .map(|it| {
                let bundle = arcs.get(&(it.source.min(it.sink), it.source.max(it.sink)));
                let first = bundle.map_or(0.0, |bundle| bundle.len() as f64 / 2.0);
                *taken.entry((it.source, it.sink)).and_modify(|lane| *lane += 1.0).or_insert(first)
            })
            .collect();
        let (on_map, arrangement) = (frame.is_some(), Cell::default());
        let usual = if on_map { DEFAULT_MAP_SPACING } else { DEFAULT_SPACING };
        let spacing = measured_spacing(&points).unwrap_or(usual);
        Self { points, on_map, spacing, arc_lanes, outer_lanes, commodity_lanes, arrangement }
    }

    pub(super) fn arranged(&self, draft: &Draft, scale: f64) -> Rc<Arrangement> {
        let known = self.arrangement.take().filter(|known| known.scale == scale);
        let arrangement = known.unwrap_or_else(|| Rc::new(Arrangement::new(draft, self, scale)));
        self.arrangement.set(Some(arrangement.clone()));
        arrangement
    }
}

//! Where nodes lie in the plane, and in which lanes arcs and commodities run between them.

use super::geometry::{Point, Rect};
use crate::model::Draft;
use std::collections::BTreeMap;

/// The distance between neighbouring nodes where nothing else suggests one.
pub const DEFAULT_SPACING: f64 = 160.0;

/// The geometry of a draft that does not depend on the camera.
pub struct NetworkGeometry {
    pub points: Vec<Point>,
    /// A typical distance between neighbouring nodes.
    pub spacing: f64,
    /// How many lanes to its right each arc runs, so that those between two nodes stay apart.
    pub(super) arc_lanes: Vec<f64>,
    pub(super) commodity_lanes: Vec<f64>,
}

pub fn spacing(points: &[Point]) -> f64 {
    let size = Rect::around(points).size();
    let spacing = (size.x + size.y) / 2.0 / (points.len() as f64).sqrt();
    if spacing > 1e-100 { spacing } else { DEFAULT_SPACING }
}

impl NetworkGeometry {
    pub fn new(draft: &Draft) -> Self {
        let points: Vec<Point> =
            draft.nodes.iter().map(|node| node.position.unwrap_or_default().into()).collect();
        let mut arcs = BTreeMap::<_, Vec<_>>::new();
        for (at, arc) in draft.arcs.iter().enumerate() {
            arcs.entry((arc.tail.min(arc.head), arc.tail.max(arc.head))).or_default().push(at);
        }
        let mut arc_lanes = vec![0.0; draft.arcs.len()];
        for bundle in arcs.values() {
            for (place, &at) in bundle.iter().enumerate() {
                let lane = place as f64 - (bundle.len() - 1) as f64 / 2.0;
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
        Self { spacing: spacing(&points), points, arc_lanes, commodity_lanes }
    }
}

//! The metric that counts a route's arcs, which files limit without giving it weights.

use crate::model::{Draft, Metric, MetricKind};

pub const HOPS: &str = "hops";

/// Adds it as the last metric, with no limits.
pub fn add_hops(draft: &mut Draft) {
    draft.metrics.push(Metric { name: HOPS.into(), kind: MetricKind::Sum });
    draft.arcs.iter_mut().for_each(|arc| arc.weights.push(1.0));
    for commodity in &mut draft.commodities {
        commodity.limits.push(None);
        commodity.overrides.iter_mut().for_each(|entry| entry.weights.push(None));
    }
}

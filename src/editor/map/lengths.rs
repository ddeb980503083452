//! Costs and weights that came from distance, and follow it when a node moves on the map.
//!
//! No file says where a value came from. It counts as a multiple of the distance if an arc of
//! another length has exactly the same rate, which typed or surveyed values do not.

use super::Frame;
use crate::editor::numbers::split_unit;
use crate::editor::sorting::order_by;
use crate::formats::geography::distance_km;
use crate::model::{Arc, Draft, MetricKind, tolerance::tidy};

/// Rates that differ by less than this share are the same but for binary arithmetic.
const SAME_RATE: f64 = 1e-11;
/// Light in fibre.
const MS_PER_KM: f64 = 0.005;

/// A value that every arc has.
#[derive(Clone, Copy)]
pub enum Column {
    OpeningCost,
    FlowCost,
    Weight(usize),
}

impl Column {
    /// Those that can grow with length.
    pub fn all(draft: &Draft) -> impl Iterator<Item = Self> {
        let sums = (0..draft.metrics.len()).filter(|&at| draft.metrics[at].kind == MetricKind::Sum);
        [Self::OpeningCost, Self::FlowCost].into_iter().chain(sums.map(Self::Weight))
    }

    fn get(self, arc: &Arc) -> f64 {
        match self {
            Self::OpeningCost => arc.opening_cost,
            Self::FlowCost => arc.flow_cost,
            Self::Weight(at) => arc.weights[at],
        }
    }

    pub fn set(self, arc: &mut Arc, value: f64) {
        match self {
            Self::OpeningCost => arc.opening_cost = value,
            Self::FlowCost => arc.flow_cost = value,
            Self::Weight(at) => arc.weights[at] = value,
        }
    }

    /// The rate per km for a new arc: that of the latest arc, if most arcs have one.
    pub fn usual_rate(self, draft: &Draft) -> Option<f64> {
        if draft.arcs.is_empty() {
            return self.plain_rate(draft);
        }
        let rates: Vec<_> = self.rates(draft).into_iter().flatten().collect();
        rates.last().copied().filter(|_| 2 * rates.len() >= draft.arcs.len())
    }

    /// The rate that needs no second arc to be recognised.
    fn plain_rate(self, draft: &Draft) -> Option<f64> {
        match self {
            Self::OpeningCost => Some(1.0),
            Self::FlowCost => None,
            Self::Weight(at) => match split_unit(&draft.metrics[at].name).1 {
                "km" => Some(1.0),
                "ms" => Some(MS_PER_KM),
                _ => None,
            },
        }
    }

    /// Each arc's value per km, if it came from distance.
    fn rates(self, draft: &Draft) -> Vec<Option<f64>> {
        let lengths: Vec<_> = draft.arcs.iter().map(|arc| km(draft, arc).unwrap_or(0.0)).collect();
        let rate = |at: usize| self.get(&draft.arcs[at]) / lengths[at];
        let same = |a: f64, b: f64| (a - b).abs() <= SAME_RATE * a;
        let measured = (0..lengths.len()).filter(|&at| rate(at).is_normal()).collect();
        let in_order = order_by(measured, &|a, b| rate(a).total_cmp(&rate(b)));
        let (mut rates, plain) = (vec![None; lengths.len()], self.plain_rate(draft));
        for group in in_order.chunk_by(|&a, &b| same(rate(a), rate(b))) {
            let shared = group.iter().any(|&at| lengths[at] != lengths[group[0]]);
            if shared || plain.is_some_and(|plain| same(plain, rate(group[0]))) {
                // Twelve digits drop the noise of the division.
                let rate = format!("{:.11e}", rate(group[0])).parse().ok();
                group.iter().for_each(|&at| rates[at] = rate);
            }
        }
        rates
    }
}

/// The distance between an arc's ends, if both are on the map.
pub fn km(draft: &Draft, arc: &Arc) -> Option<f64> {
    let [tail, head] = [arc.tail, arc.head].map(|end| draft.nodes[end.index()].location);
    Some(distance_km(tail?, head?))
}

/// Completes an edit that gave nodes new locations: their positions follow, and so do those values
/// of their arcs that came from distance and that the edit left alone.
pub fn follow(before: &Draft, after: &mut Draft) {
    // After a deletion, rows no longer line up.
    let grown = after.nodes.len() >= before.nodes.len() && after.arcs.len() >= before.arcs.len();
    let Some(frame) = Frame::of(before).filter(|_| grown) else { return };
    let mut moved = vec![false; after.nodes.len()];
    for (at, node) in after.nodes.iter_mut().enumerate() {
        let old = before.nodes.get(at).and_then(|old| old.location);
        if let Some(location) = node.location.filter(|&new| Some(new) != old) {
            (moved[at], node.position) = (true, Some(frame.position(location)));
        }
    }
    if !moved.contains(&true) || before.metrics != after.metrics {
        return;
    }
    for column in Column::all(before) {
        let rates = column.rates(before);
        for (at, old) in before.arcs.iter().enumerate() {
            let (new, value) = (&after.arcs[at], column.get(old));
            let kept = (new.tail, new.head, column.get(new)) == (old.tail, old.head, value);
            if !kept || !(moved[old.tail.index()] || moved[old.head.index()]) {
                continue;
            }
            // An import gives an arc that it cannot measure the values of the median one.
            let borrowed = || {
                let lender = before.arcs.iter().zip(&rates);
                lender.filter(|(arc, _)| column.get(arc) == value).find_map(|(_, rate)| *rate)
            };
            let rate = if km(before, old).is_some() { rates[at] } else { borrowed() };
            if let Some((rate, length)) = rate.zip(km(after, new)) {
                column.set(&mut after.arcs[at], tidy(rate * length));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::testing::triangle;

    /// A, B and C lie on the equator at 0°, 1° and 3°, and a degree is 111.19 km.
    fn with_costs(costs: [f64; 3]) -> Draft {
        let mut draft = triangle().draft().clone();
        for (at, east) in [0.0, 1.0, 3.0].into_iter().enumerate() {
            draft.nodes[at].location = Some([east, 0.0]);
            (draft.arcs[at].opening_cost, draft.arcs[at].weights[0]) = (costs[at], 1.0);
        }
        draft
    }

    fn costs_with_b_at_two_degrees(before: &Draft) -> Vec<f64> {
        let mut after = before.clone();
        after.nodes[1].location = Some([2.0, 0.0]);
        follow(before, &mut after);
        assert!(after.arcs.iter().all(|arc| arc.weights == [1.0]), "a hop stays a hop");
        after.arcs.iter().map(|arc| arc.opening_cost).collect()
    }

    #[test]
    fn a_cost_per_km_follows_and_a_typed_cost_stays() {
        for (before, after) in [
            ([1111.9, 2223.9, 3335.8], [2223.9, 1111.9, 3335.8]),
            ([1111.9, 2224.0, 3335.8], [2223.9, 2224.0, 3335.8]),
            ([1112.0, 2224.1, 3336.3], [1112.0, 2224.1, 3336.3]),
            ([111.19, 7.0, 9.0], [222.39, 7.0, 9.0]),
        ] {
            assert_eq!(costs_with_b_at_two_degrees(&with_costs(before)), after);
        }
    }

    #[test]
    fn arcs_of_one_length_and_cost_do_not_make_a_rate() {
        let mut draft = with_costs([40.0, 40.0, 90.0]);
        draft.nodes[1].location = Some([1.5, 0.0]);
        assert_eq!(costs_with_b_at_two_degrees(&draft), [40.0, 40.0, 90.0]);
    }

    #[test]
    fn a_stand_in_length_becomes_real_once_its_node_is_placed() {
        let mut draft = with_costs([333.58, 500.0, 333.58]);
        draft.nodes[1].location = None;
        assert_eq!(costs_with_b_at_two_degrees(&draft), [222.39, 500.0, 333.58]);
    }

    #[test]
    fn a_value_that_the_same_edit_sets_is_kept() {
        let before = with_costs([111.19, 222.39, 333.58]);
        let mut after = before.clone();
        (after.nodes[1].location, after.arcs[0].opening_cost) = (Some([2.0, 0.0]), 5.0);
        follow(&before, &mut after);
        assert_eq!([0, 1].map(|at| after.arcs[at].opening_cost), [5.0, 111.19]);
    }
}

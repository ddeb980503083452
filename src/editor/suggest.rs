//! Values for new arcs and commodities, so that a sketch solves at once.

use super::geometry::Point;
use super::map::{self, Column};
use super::numbers::{last_digit, round_to_step};
use super::sorting::median;
use crate::formats::geography::distance_km;
use crate::model::tolerance::tidy;
use crate::model::{Arc, CommodityId, Draft, Error, Instance, MetricKind, NodeId, metric_use};
use crate::paths;

/// How far above its best route a new commodity's limits lie: enough to leave it a choice.
const HEADROOM: f64 = 1.3;
const ROUTES_TRIED: usize = 24;
/// Enough arcs for a steady median.
const SAMPLE: usize = 200;

/// An arc whose values stand to its length as those of the other arcs do to theirs.
pub fn arc(draft: &Draft, tail: NodeId, head: NodeId) -> Arc {
    let scaled = |first_rate: f64, value: &dyn Fn(&Arc) -> f64| {
        let estimate = estimate(draft, length(draft, tail, head), first_rate, value);
        round_to_step(estimate, last_digit(estimate, 2))
    };
    let weight = |(at, kind)| match kind {
        MetricKind::Sum => scaled(0.05, &|arc| arc.weights[at]),
        MetricKind::Product => tidy(1.0 - scaled(5e-5, &|arc| 1.0 - arc.weights[at]).min(0.9)),
    };
    let weights = draft.metrics.iter().map(|metric| metric.kind).enumerate().map(weight).collect();
    let arc = Arc::new(tail, head, scaled(0.1, &|arc| arc.opening_cost), weights);
    let mut arc = Arc { flow_cost: scaled(0.0, &|arc| arc.flow_cost), ..arc };
    // Values that are exact multiples of the distance follow when a node moves.
    if let Some(km) = map::km(draft, &arc) {
        for column in Column::all(draft) {
            if let Some(rate) = column.usual_rate(draft) {
                column.set(&mut arc, tidy(rate * km));
            }
        }
    }
    arc
}

fn length(draft: &Draft, tail: NodeId, head: NodeId) -> Option<f64> {
    let [from, to] = [tail, head].map(|end| &draft.nodes[end.index()]);
    let length = match draft.is_on_map() {
        true => distance_km(from.location?, to.location?),
        false => Point::from(from.position?).distance(to.position?.into()),
    };
    Some(length).filter(|&length| length > 0.0)
}

fn estimate(draft: &Draft, own: Option<f64>, first_rate: f64, value: &dyn Fn(&Arc) -> f64) -> f64 {
    let sample = &draft.arcs[..draft.arcs.len().min(SAMPLE)];
    let values: Vec<_> = sample.iter().map(value).collect();
    // A value that is the same on every arc, such as a hop count, does not depend on length.
    let same = values.iter().all(|&other| other == values[0]);
    let constant = same && values.first().is_some_and(|&first| first == 1.0 || values.len() > 3);
    let Some(own) = own.filter(|_| !constant) else {
        return median(values).unwrap_or(first_rate * 100.0);
    };
    let rate = |arc: &Arc| Some(value(arc) / length(draft, arc.tail, arc.head)?);
    own * median(sample.iter().filter_map(rate).collect()).unwrap_or(first_rate)
}

/// Limits that one good route meets with room to spare. With no route there are none, so that
/// the commodity is feasible as soon as arcs reach its sink.
pub fn limits(draft: &Draft, alpha: f64, id: CommodityId) -> Result<Vec<Option<f64>>, Error> {
    let instance = Instance::new(draft.clone())?;
    let spent = |route: &[_], at: usize| {
        let used = metric_use(&instance, id, route, at);
        if draft.metrics[at].kind == MetricKind::Sum { used } else { -used.ln() }
    };
    let mut routes = paths::alternatives(&instance, alpha, id, ROUTES_TRIED);
    routes.retain(|route| !route.is_empty() && !draft.metrics.is_empty());
    let best = routes.iter().min_by(|a, b| spent(a, 0).total_cmp(&spent(b, 0)));
    let round_up = |value: f64| tidy((value / last_digit(value, 2)).ceil() * last_digit(value, 2));
    let limit = |at: usize| {
        let allowance = spent(best?, at) * HEADROOM / alpha.min(1.0);
        match draft.metrics[at].kind {
            MetricKind::Sum => Some(round_up(allowance)),
            MetricKind::Product => {
                Some(tidy(1.0 - round_up(1.0 - (-allowance).exp()))).filter(|&least| least > 0.0)
            }
        }
    };
    Ok((0..draft.metrics.len()).map(limit).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::edits::{self, Connection};
    use crate::editor::geometry::point;
    use crate::editor::testing::triangle;

    #[test]
    fn an_arc_twice_as_long_costs_twice_as_much_but_is_still_one_hop() {
        let mut draft = triangle().draft().clone();
        edits::add_metric(&mut draft, MetricKind::Sum);
        let far = edits::add_node(&mut draft, Some(point(-160.0, 400.0)));
        let new = arc(&draft, NodeId::new(0), far);
        assert_eq!((new.opening_cost, new.weights), (20.0, vec![8.0, 1.0]));
    }

    #[test]
    fn a_new_commodity_has_limits_and_a_route_at_any_alpha() {
        for alpha in [0.3, 1.0, 2.0] {
            let mut draft = triangle().draft().clone();
            draft.commodities.clear();
            edits::add_metric(&mut draft, MetricKind::Product);
            let ends = [0, 2].map(NodeId::new);
            edits::connect(&mut draft, alpha, Connection::Commodity, ends).unwrap();
            assert!(draft.commodities[0].limits.iter().all(Option::is_some));
            let instance = Instance::new(draft).unwrap();
            assert_eq!(paths::alternatives(&instance, alpha, CommodityId::new(0), 1).len(), 1);
        }
    }
}

//! What forcing arcs changed, and how near its limits a route runs.

use super::answers::{Answer, Key};
use crate::model::tolerance::tidy;
use crate::model::{ArcId, CommodityId, Instance, MetricKind, Solution, metric_use};
use std::rc::Rc;

/// A design to compare with, from before some arcs were forced or released.
pub struct Baseline {
    key: Key,
    design: Rc<Solution>,
}

impl Baseline {
    pub fn new(key: Key, answer: &Answer) -> Option<Self> {
        answer.design().map(|_| Self { key, design: Rc::new(answer.verified()) })
    }

    /// The design, if the problem `now` differs from its own in forced arcs and nothing else.
    pub fn against(&self, now: Key) -> Option<&Solution> {
        let comparable = self.key.network == now.network && self.key.alpha == now.alpha;
        (comparable && self.key.forced != now.forced).then_some(&self.design)
    }
}

#[derive(Debug, PartialEq)]
pub struct Difference {
    pub cost: f64,
    pub opened: Vec<ArcId>,
    pub dropped: Vec<ArcId>,
    pub rerouted: Vec<CommodityId>,
}

impl Difference {
    pub fn new(before: &Solution, after: &Solution) -> Self {
        let only_in = |one: &Solution, other: &Solution| {
            let missing = |arc: &ArcId| other.open_arcs.binary_search(arc).is_err();
            one.open_arcs.iter().copied().filter(missing).collect()
        };
        let routes = before.routes.iter().zip(&after.routes).enumerate();
        let changed = routes.filter(|(_, (old, new))| old.arcs != new.arcs);
        Self {
            cost: tidy(after.objective.unwrap_or(0.0) - before.objective.unwrap_or(0.0)),
            opened: only_in(after, before),
            dropped: only_in(before, after),
            rerouted: changed.map(|(at, _)| CommodityId::new(at)).collect(),
        }
    }
}

/// A route's use of one metric.
#[derive(Debug, PartialEq)]
pub struct Usage {
    pub used: f64,
    /// With alpha applied.
    pub limit: Option<f64>,
    /// How much of the allowance is spent, from 0 to 1.
    pub share: f64,
}

pub fn usage(instance: &Instance, alpha: f64, id: CommodityId, arcs: &[ArcId]) -> Vec<Usage> {
    let data = instance.data();
    let of_metric = |(at, limit): (usize, &Option<f64>)| {
        let (kind, used) = (data.metrics[at].kind, metric_use(instance, id, arcs, at));
        let limit = limit.map(|limit| kind.scaled_limit(limit, alpha));
        let share = limit.map_or(0.0, |limit| match kind {
            MetricKind::Sum => used / limit,
            MetricKind::Product => used.ln() / limit.ln(),
        });
        // Nothing used of no allowance divides 0 by 0, and is a route exactly on its limit.
        Usage { used, limit, share: if share.is_nan() { 1.0 } else { share.abs().min(1.0) } }
    };
    data.commodities[id.index()].limits.iter().enumerate().map(of_metric).collect()
}

/// What a route costs a design: its flow cost, and the opening of the arcs not in `open`.
pub fn route_cost(instance: &Instance, id: CommodityId, arcs: &[ArcId], open: &[ArcId]) -> f64 {
    let data = instance.data();
    let flow: f64 = arcs.iter().map(|&arc| instance.flow_cost(id, arc)).sum();
    let unopened = arcs.iter().filter(|arc| open.binary_search(arc).is_err());
    let opening: f64 = unopened.map(|arc| data.arcs[arc.index()].opening_cost).sum();
    tidy(flow * data.commodities[id.index()].demand + opening)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::fields::Field;
    use crate::editor::testing::{answer, arc, set, solved_triangle, triangle};
    use crate::model::Status;

    #[test]
    fn forcing_arcs_is_compared_with_the_design_before_the_first() {
        let mut document = solved_triangle();
        set(&mut document, arc(0), Field::Forced, "closed").unwrap();
        document.record(document.key(), answer(&document, &[2], Status::Optimal));
        set(&mut document, arc(1), Field::Forced, "closed").unwrap();
        document.record(document.key(), answer(&document, &[2], Status::Optimal));
        let [a, b, c] = [0, 1, 2].map(ArcId::new);
        let rerouted = vec![CommodityId::new(0)];
        assert_eq!(
            Difference::new(document.baseline().unwrap(), document.design().unwrap()),
            Difference { cost: 30.0, opened: vec![c], dropped: vec![a, b], rerouted }
        );
    }

    #[test]
    fn any_other_edit_ends_the_comparison() {
        let mut document = solved_triangle();
        set(&mut document, arc(0), Field::Forced, "closed").unwrap();
        set(&mut document, arc(2), Field::OpeningCost, "7").unwrap();
        assert_eq!(document.baseline(), None);
    }

    #[test]
    fn usage_is_measured_against_the_limit_after_alpha() {
        let route = [ArcId::new(0), ArcId::new(1)];
        let found = usage(triangle().instance(), 2.0, CommodityId::new(0), &route);
        assert_eq!(found, [Usage { used: 8.0, limit: Some(20.0), share: 0.4 }]);
    }
}

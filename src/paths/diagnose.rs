//! Why a commodity has no route, and which limits would give it one.

use super::enumerate::after_steps;
use super::router::{Router, Stop};
use crate::model::{
    ArcId, CommodityId, Instance, MetricKind, Obstacle, Unroutable, metric_use, tolerance::tidy,
};
use std::rc::Rc;

/// The reason for a commodity that is known to have no route.
pub fn explain(
    instance: &Instance,
    alpha: f64,
    router: &mut Router,
    id: CommodityId,
) -> Unroutable {
    let data = instance.data();
    let commodity = &data.commodities[id.index()];
    let answer = |obstacle, cause: String, route: Option<&[ArcId]>| Unroutable {
        needs: Vec::new(),
        working_backup_limits: None,
        commodity: id,
        obstacle,
        message: format!("{} has no route: {cause}", data.describe_commodity(id)),
        working_limits: route
            .map(|route| limits_admitting(instance, alpha, id, route, &commodity.limits)),
    };
    let limited: Vec<usize> =
        (0..data.metrics.len()).filter(|&at| commodity.limits[at].is_some()).collect();
    let limit = |at: usize| {
        tidy(data.metrics[at].kind.scaled_limit(commodity.limits[at].unwrap_or_default(), alpha))
    };
    let mut stop = after_steps(1 << 16);
    let lightest: Option<Vec<Vec<ArcId>>> =
        limited.iter().map(|&at| router.lightest(id, at, false, &mut stop)).collect();
    let Some(lightest) = lightest.filter(|routes| !routes.is_empty()) else {
        let [source, sink] =
            [commodity.source, commodity.sink].map(|end| &data.nodes[end.index()].name);
        return answer(Obstacle::Unreachable, format!("{sink} is unreachable from {source}"), None);
    };
    let network = Rc::clone(&router.network);
    for (&at, route) in limited.iter().zip(&lightest) {
        let weight: f64 = route.iter().map(|&arc| network.weight(id, arc, at)).sum();
        if weight > network.capacity(id, at) {
            let (name, best) = (&data.metrics[at].name, tidy(metric_use(instance, id, route, at)));
            let side = if data.metrics[at].kind == MetricKind::Sum { "above" } else { "below" };
            let cause =
                format!("the best possible {name} is {best}, {side} the limit of {}", limit(at));
            // Where one changed limit is enough, change only that one.
            let keeping_others = router.lightest(id, at, true, &mut stop);
            return answer(Obstacle::Limit, cause, Some(keeping_others.as_ref().unwrap_or(route)));
        }
    }
    let names: Vec<String> =
        limited.iter().map(|&at| format!("{} {}", data.metrics[at].name, limit(at))).collect();
    let cause = format!("its limits ({}) can each be met, but not together", names.join(", "));
    let route = limited.iter().find_map(|&at| router.lightest(id, at, true, &mut stop));
    answer(Obstacle::LimitsTogether, cause, Some(route.as_ref().unwrap_or(&lightest[0])))
}

/// `limits`, loosened just enough for a route of the commodity.
pub(super) fn limits_admitting(
    instance: &Instance,
    alpha: f64,
    id: CommodityId,
    route: &[ArcId],
    limits: &[Option<f64>],
) -> Vec<Option<f64>> {
    let data = instance.data();
    let loosen = |at: usize, limit: f64| {
        let used = metric_use(instance, id, route, at);
        match data.metrics[at].kind {
            MetricKind::Sum => limit.max(tidy(used / alpha)),
            MetricKind::Product => limit.min(tidy(used.powf(alpha.recip()))),
        }
    };
    limits.iter().enumerate().map(|(at, limit)| limit.map(|limit| loosen(at, limit))).collect()
}

impl Router {
    /// The path that is lightest in `metric`, within the other limits or none at all.
    fn lightest(
        &mut self,
        id: CommodityId,
        metric: usize,
        keep_others: bool,
        stop: Stop<'_>,
    ) -> Option<Vec<ArcId>> {
        self.aim_at(id);
        let weights = self.aim.weights.iter().skip(metric).step_by(self.aim.metrics);
        let prices: Vec<f64> = weights.copied().collect();
        self.aim.demand = 0.0;
        self.aim.limited.retain(|&(at, _)| keep_others && at != metric);
        let mut unless_plain = || keep_others && stop();
        let path = self.cheapest(id, &prices, f64::INFINITY, &mut unless_plain);
        self.reset_aim();
        path.ok().flatten().map(|path| path.arcs)
    }
}

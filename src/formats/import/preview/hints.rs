//! The limits that a network's demands can meet, to be shown beside the questions.

use super::view::Remark;
use crate::formats::import::routes::Routes;
use crate::formats::notes::counted;
use crate::model::tolerance::{limit_slack, tidy};
use crate::model::{
    Arc, ArcId, Commodity, CommodityId, Disjoint, Draft, Fixed, Instance, MetricKind, NodeId,
    metric_use,
};

/// Of searches times the size of the network: what does not hold up a preview.
const MOST_WORK: usize = 4_000_000;

pub fn are_quick(draft: &Draft, searches: usize) -> bool {
    searches.saturating_mul(draft.nodes.len() + draft.arcs.len()) <= MOST_WORK
}

/// Up to three significant digits.
fn round_up(value: f64) -> f64 {
    let step = if value > 0.0 { 10_f64.powi(value.log10().floor() as i32 - 2) } else { 1.0 };
    tidy(tidy(value / step).ceil() * step)
}

/// The tightest limit on `metric` that all commodities can meet, and how many cannot meet `limit`.
/// Those with a limit of their own play no part.
pub fn tightest(instance: &Instance, metric: usize, limit: Option<f64>) -> Option<Remark> {
    let (data, kind) = (instance.data(), instance.data().metrics[metric].kind);
    let mut order: Vec<_> = data.commodities.iter().zip(0..).collect();
    order.retain(|(commodity, _)| commodity.limits[metric].is_none());
    order.sort_by_key(|(commodity, _)| commodity.source);
    let mut ranked = data.clone();
    ranked.metrics.swap(0, metric);
    ranked.arcs.iter_mut().for_each(|arc| arc.weights.swap(0, metric));
    let mut routes = Routes::new(&ranked, order.iter().map(|(it, _)| it.source)).ok()?;
    let need = |(commodity, at): &(&Commodity, usize)| {
        let route = routes.shortest(commodity.source, commodity.sink)?;
        Some(kind.additive(metric_use(instance, CommodityId::new(*at), &route, metric)))
    };
    let needs: Vec<f64> = order.iter().filter_map(need).collect();
    let most = needs.iter().copied().reduce(f64::max)?;
    let works = match kind {
        MetricKind::Sum => format!("at least {}", round_up(most)),
        MetricKind::Product => format!("at most {}", tidy(1.0 - round_up(1.0 - (-most).exp()))),
    };
    let allowed = limit.map_or(f64::INFINITY, |limit| kind.additive(limit));
    Some(match needs.iter().filter(|&&need| need > allowed + limit_slack(allowed)).count() {
        0 => Remark::Hint(format!("Needs {works}")),
        stuck => Remark::Warning(format!(
            "Too tight for {}; needs {works}",
            counted(stuck, "demand", "demands")
        )),
    })
}

/// A factor on the limits under which commodities have a backup.
pub struct BackupRoom {
    /// Not always the least: it suits the shortest route and the shortest one beside that.
    pub factor: f64,
    /// How many have no such pair at any factor.
    pub lacking: usize,
}

/// `disjoint` is the kind of backup for all, in place of each commodity's own.
pub fn backup_room(instance: &Instance, disjoint: Option<Disjoint>) -> BackupRoom {
    let data = instance.data();
    let mut rest = Draft { commodities: Vec::new(), ..data.clone() };
    let mut room = BackupRoom { factor: 1.0, lacking: 0 };
    for (at, commodity) in data.commodities.iter().enumerate() {
        let Some(disjoint) = disjoint.or(commodity.backup.as_ref().map(|it| it.disjoint)) else {
            continue;
        };
        let factor_of = |route: &[ArcId]| {
            let factor = |(metric, limit): (usize, &Option<f64>)| {
                let (kind, used) = (
                    data.metrics[metric].kind,
                    metric_use(instance, CommodityId::new(at), route, metric),
                );
                Some(kind.additive(used) / kind.additive((*limit)?))
            };
            commodity.limits.iter().enumerate().filter_map(factor).fold(1.0, f64::max)
        };
        let backup = shortest(data, commodity).and_then(|main| {
            let meets = beside(data, commodity, disjoint, &main);
            for (at, (arc, own)) in rest.arcs.iter_mut().zip(&data.arcs).enumerate() {
                arc.fixed =
                    if meets(ArcId::new(at), own) { Some(Fixed::Closed) } else { own.fixed };
            }
            shortest(&rest, commodity)
        });
        match backup.map(|route| factor_of(&route)).filter(|&factor| factor <= 1000.0) {
            Some(factor) => room.factor = room.factor.max(tidy(10.0 * factor).ceil() / 10.0),
            None => room.lacking += 1,
        }
    }
    room
}

fn shortest(draft: &Draft, commodity: &Commodity) -> Option<Vec<ArcId>> {
    Routes::new(draft, [commodity.source].into_iter())
        .ok()?
        .shortest(commodity.source, commodity.sink)
}

/// Tells the arcs that can fail together with `route`.
fn beside<'a>(
    draft: &'a Draft,
    commodity: &Commodity,
    disjoint: Disjoint,
    route: &'a [ArcId],
) -> impl Fn(ArcId, &Arc) -> bool + 'a {
    let arcs = || route.iter().map(|id| &draft.arcs[id.index()]);
    let risks: Vec<&String> = arcs().flat_map(|arc| &arc.risks).collect();
    let mut inner: Vec<NodeId> = arcs().flat_map(|arc| [arc.tail, arc.head]).collect();
    inner.retain(|end| {
        disjoint == Disjoint::Node && ![commodity.source, commodity.sink].contains(end)
    });
    move |id, arc| {
        route.contains(&id)
            || arc.risks.iter().any(|risk| risks.contains(&risk))
            || [arc.tail, arc.head].iter().any(|end| inner.contains(end))
    }
}

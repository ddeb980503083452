//! What a design costs and carries, and how near their limits its routes run.

use crate::model::tolerance::tidy;
use crate::model::{ArcId, CommodityId, Instance, MetricKind, Solution, loads, metric_use};

/// A route or an arc that has used this share of a limit or a capacity stands out.
pub const TIGHT: f64 = 0.95;

/// An arc that is paid for, and what it carries in both directions together.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BuiltArc {
    pub id: ArcId,
    pub carrying: f64,
    pub commodities: u32,
    /// With backups.
    pub load: f64,
    pub backup_load: f64,
    /// How much of its capacity is taken, from 0 to 1.
    pub share: Option<f64>,
}

pub fn built_arcs(instance: &Instance, design: &Solution) -> Vec<BuiltArc> {
    let (data, loads) = (instance.data(), loads(instance, design));
    let mut sums = vec![(0.0, 0, 0.0); data.arcs.len()];
    for (at, (commodity, route)) in data.commodities.iter().zip(&design.routes).enumerate() {
        for (place, arc) in route.all_arcs().into_iter().enumerate() {
            let (carrying, commodities, backup_load) = &mut sums[arc.index()];
            *carrying += commodity.demand * instance.flow_cost(CommodityId::new(at), arc);
            *commodities += 1;
            *backup_load += if place < route.arcs.len() { 0.0 } else { commodity.demand };
        }
    }
    let built = |&id: &ArcId| {
        let ((carrying, commodities, backup_load), load) = (sums[id.index()], loads[id.index()]);
        let share = data.arcs[id.index()].capacity.map(|capacity| share(load, capacity));
        let (carrying, backup_load) = (tidy(carrying), tidy(backup_load));
        BuiltArc { id, carrying, commodities, load, backup_load, share }
    };
    design.open_arcs.iter().map(built).collect()
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CostSplit {
    pub building: f64,
    pub carrying: f64,
}

impl CostSplit {
    pub fn new(instance: &Instance, built: &[BuiltArc]) -> Self {
        let building = built.iter().map(|arc| instance.data().arcs[arc.id.index()].opening_cost);
        let carrying = built.iter().map(|arc| arc.carrying);
        Self { building: total(building.collect()), carrying: total(carrying.collect()) }
    }
}

/// Adds in pairs, which keeps the rounding of thousands of terms out of the digits shown.
fn total(mut terms: Vec<f64>) -> f64 {
    while terms.len() > 1 {
        terms = terms.chunks(2).map(|pair| pair.iter().sum()).collect();
    }
    tidy(terms.iter().sum())
}

/// What the commodity's whole demand pays along `arcs`.
pub fn carrying_cost(instance: &Instance, id: CommodityId, arcs: &[ArcId]) -> f64 {
    let unit_cost: f64 = arcs.iter().map(|&arc| instance.flow_cost(id, arc)).sum();
    tidy(instance.data().commodities[id.index()].demand * unit_cost)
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

impl Usage {
    /// How far the route is from its limit.
    pub fn slack(&self) -> Option<f64> {
        // The difference has no more true digits than the limit has.
        self.limit.map(|limit| {
            let slack = (limit - self.used).abs();
            let digit = 10_f64.powi(limit.max(self.used).max(1e-9).log10().floor() as i32 - 12);
            tidy((slack / digit).round() * digit)
        })
    }
}

/// One per metric, against `limits`, which are those before alpha.
pub fn usage(
    instance: &Instance,
    alpha: f64,
    id: CommodityId,
    arcs: &[ArcId],
    limits: &[Option<f64>],
) -> Vec<Usage> {
    let of_metric = |(at, limit): (usize, &Option<f64>)| {
        let kind = instance.data().metrics[at].kind;
        let used = tidy(metric_use(instance, id, arcs, at));
        let limit = limit.map(|limit| tidy(kind.scaled_limit(limit, alpha)));
        let share = limit.map_or(0.0, |limit| match kind {
            MetricKind::Sum => share(used, limit),
            MetricKind::Product => share(used.ln(), limit.ln()),
        });
        Usage { used, limit, share }
    };
    limits.iter().enumerate().map(of_metric).collect()
}

/// Nothing used of no allowance divides 0 by 0, and is exactly on the limit, as `min` makes it.
fn share(used: f64, allowed: f64) -> f64 {
    (used / allowed).abs().min(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::results::testing::ring;

    #[test]
    fn a_backup_pays_for_carrying_and_takes_capacity() {
        let (instance, design) = ring();
        let built = built_arcs(&instance, &design);
        let (id, share) = (ArcId::new(2), Some(1.0));
        let expected =
            BuiltArc { id, carrying: 10.0, commodities: 2, load: 5.0, backup_load: 2.0, share };
        assert_eq!(built[2], expected);
        assert_eq!(CostSplit::new(&instance, &built), CostSplit { building: 70.0, carrying: 12.0 });
        assert_eq!(design.objective, Some(82.0));
    }

    #[test]
    fn slack_shows_no_rounding_noise() {
        let slack = |used, limit| Usage { used, limit: Some(limit), share: 0.0 }.slack();
        assert_eq!([slack(999.9, 1000.0), slack(0.9991, 0.999)], [Some(0.1), Some(0.0001)]);
        assert_eq!([slack(0.0, 0.0), slack(0.1 + 0.2, 0.3)], [Some(0.0); 2]);
    }
}

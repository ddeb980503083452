//! Why there is no design, in the page's words, and the change of limits that would help.

use super::wording::{failure_name, listed};
use crate::editor::items::caption;
use crate::editor::numbers::{count, grouped, measure, short, split_unit};
use crate::model::{Draft, Item, MetricKind, Obstacle, Shortfall, Unroutable, tolerance::tidy};

/// More of what every route needs than this would bury the sentence.
const MOST_NAMED: usize = 4;

pub const NO_PACKING: &str = "Each demand has a route on its own, but the routes cannot all fit \
                              in the capacities together, as a demand is never split. Raise \
                              capacities, add links or loosen limits.";

/// "max time", as the limit's field is titled.
fn limit_name(data: &Draft, metric: usize) -> String {
    let metric = &data.metrics[metric];
    let side = if metric.kind == MetricKind::Sum { "max" } else { "min" };
    format!("{side} {}", split_unit(&metric.name).0)
}

pub fn reason(data: &Draft, alpha: f64, stuck: &Unroutable) -> String {
    let commodity = &data.commodities[stuck.commodity.index()];
    let demand = caption(data, Item::Commodity(stuck.commodity));
    // The limits in force, or where others would work, only those that differ.
    let in_the_way = |limits: &[Option<f64>], working: Option<&Vec<Option<f64>>>| {
        let named = data.metrics.iter().enumerate().filter_map(|(at, metric)| {
            let limit = limits[at].filter(|_| working.is_none_or(|it| it[at] != limits[at]))?;
            let limit = measure(metric.kind.scaled_limit(limit, alpha), metric);
            Some(format!("{} {limit}", limit_name(data, at)))
        });
        listed(&named.collect::<Vec<_>>())
    };
    match stuck.obstacle {
        Obstacle::Unreachable => {
            let [from, to] =
                [commodity.source, commodity.sink].map(|end| caption(data, Item::Node(end)));
            format!("{demand} has no route: no links lead from {from} to {to}.")
        }
        Obstacle::Limit => {
            let limits = in_the_way(&commodity.limits, stuck.working_limits.as_ref());
            format!("{demand} has no route within {limits}.")
        }
        Obstacle::LimitsTogether => {
            let limits = in_the_way(&commodity.limits, None);
            format!("{demand} has no route: {limits} can each be met, but not together.")
        }
        Obstacle::NoBackup if !stuck.needs.is_empty() => {
            let named = stuck.needs.iter().take(MOST_NAMED).map(|it| failure_name(data, it));
            let mut needs: Vec<_> =
                named.map(|(noun, name)| format!("the {noun} {name}")).collect();
            let more = stuck.needs.len() - needs.len();
            needs.extend((more > 0).then(|| format!("{more} more")));
            format!("{demand} has no backup: every route needs {}.", listed(&needs))
        }
        Obstacle::NoBackup => {
            match commodity.backup_limits().zip(stuck.working_backup_limits.as_ref()) {
                Some((limits, working)) if limits != *working => {
                    format!("{demand} has no backup within {}.", in_the_way(&limits, Some(working)))
                }
                _ => format!(
                    "{demand} has no backup: any two routes within its limits can fail together."
                ),
            }
        }
    }
}

/// What `mend` would do, if anything: "Set max time to 5 ms".
pub fn remedy(data: &Draft, stuck: &Unroutable) -> Option<String> {
    let commodity = &data.commodities[stuck.commodity.index()];
    let routes = [
        ("", Some(commodity.limits.clone()), &stuck.working_limits),
        ("the backup's ", commodity.backup_limits(), &stuck.working_backup_limits),
    ];
    let mut changes = Vec::new();
    for (whose, old, new) in routes {
        let Some((old, new)) = old.zip(new.as_ref()) else { continue };
        for at in (0..old.len()).filter(|&at| old[at] != new[at]) {
            let value = new[at].map_or("no limit".into(), |it| measure(it, &data.metrics[at]));
            changes.push(format!("{whose}{} to {value}", limit_name(data, at)));
        }
    }
    (!changes.is_empty()).then(|| format!("Set {}", listed(&changes)))
}

/// Gives the demand the limits that work. A backup limit that is good already is left as it is.
pub fn mend(data: &mut Draft, stuck: &Unroutable) {
    let commodity = &mut data.commodities[stuck.commodity.index()];
    if let Some(limits) = &stuck.working_limits {
        commodity.limits.clone_from(limits);
    }
    if let Some((backup, working)) =
        commodity.backup.as_mut().zip(stuck.working_backup_limits.as_ref())
    {
        for ((own, main), &working) in backup.limits.iter_mut().zip(&commodity.limits).zip(working)
        {
            if own.or(*main) != working {
                *own = working;
            }
        }
    }
}

pub fn shortfall(data: &Draft, cut: &Shortfall) -> String {
    // A single route cannot use the capacities of several links together.
    if let ([id], [_, _, ..]) = (&cut.commodities[..], &cut.arcs[..])
        && data.commodities[id.index()].demand == cut.demand
    {
        let capacities = cut.arcs.iter().filter_map(|arc| data.arcs[arc.index()].capacity);
        return format!(
            "{} must cross one of {} with its whole volume of {}, but the largest has room for {}.",
            caption(data, Item::Commodity(*id)),
            count(cut.arcs.len(), "link"),
            grouped(cut.demand),
            grouped(capacities.fold(0.0, f64::max)),
        );
    }
    let protects = cut.commodities.iter().any(|id| data.commodities[id.index()].backup.is_some());
    format!(
        "{} must cross {} with room for {}, but the volume{} is {}. That is {} too much.",
        count(cut.commodities.len(), "demand"),
        count(cut.arcs.len(), "link"),
        grouped(cut.capacity),
        if protects { " with backups" } else { "" },
        grouped(cut.demand),
        short(tidy(cut.demand - cut.capacity)),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::results::testing::ring;
    use crate::model::{ArcId, CommodityId, Failure};

    fn stuck(obstacle: Obstacle) -> Unroutable {
        Unroutable {
            commodity: CommodityId::new(0),
            obstacle,
            message: String::new(),
            working_limits: None,
            needs: Vec::new(),
            working_backup_limits: None,
        }
    }

    #[test]
    fn what_every_route_needs_is_named() {
        let needs = [
            Failure::Arc(ArcId::new(3)),
            Failure::Node("C".into()),
            Failure::Risk("Bridge".into()),
        ];
        let stuck = Unroutable { needs: needs.into(), ..stuck(Obstacle::NoBackup) };
        assert_eq!(
            reason(ring().0.data(), 1.0, &stuck),
            "A → B has no backup: every route needs the link C ↔ D, the site C and the risk Bridge."
        );
        assert_eq!(remedy(ring().0.data(), &stuck), None);
    }

    #[test]
    fn a_demand_too_large_for_each_link_is_not_set_against_their_sum() {
        let mut data = ring().0.data().clone();
        (data.arcs[0].capacity, data.arcs[2].capacity) = (Some(1.0), Some(1.5));
        let said = |capacity, demand| {
            let (arcs, commodities) = ([0, 2].map(ArcId::new).into(), vec![CommodityId::new(0)]);
            let message = String::new();
            shortfall(&data, &Shortfall { arcs, commodities, capacity, demand, message })
        };
        assert!(said(1.5, 2.0).ends_with("volume of 2, but the largest has room for 1.5."));
        assert!(said(2.5, 4.0).ends_with("with backups is 4. That is 1.5 too much."));
    }

    #[test]
    fn a_backup_limit_that_works_is_offered_and_applied() {
        let mut data = ring().0.data().clone();
        let working = Some(vec![Some(18.0)]);
        let stuck =
            Unroutable { working_backup_limits: working.clone(), ..stuck(Obstacle::NoBackup) };
        assert_eq!(reason(&data, 0.5, &stuck), "A → B has no backup within max time 4.5 ms.");
        assert_eq!(remedy(&data, &stuck).unwrap(), "Set the backup's max time to 18 ms");
        mend(&mut data, &stuck);
        let mended = &data.commodities[0];
        assert_eq!((mended.limits[0], mended.backup_limits()), (Some(8.0), working));
    }
}

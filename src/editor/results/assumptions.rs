//! The problem that a design solves, in a few sentences.

use super::wording::listed;
use crate::editor::items::caption;
use crate::editor::numbers::{count, exact, measure, short, split_unit};
use crate::model::{Arc, ArcId, Commodity, Disjoint, Draft, Fixed, Item, MetricKind};

/// The most forced links that a sentence names.
const MOST_NAMED: usize = 12;

pub fn assumptions(data: &Draft, alpha: f64) -> Vec<String> {
    let demands =
        |test: &dyn Fn(&Commodity) -> bool| data.commodities.iter().filter(|it| test(it)).count();
    let links = |test: &dyn Fn(&Arc) -> bool| data.arcs.iter().filter(|it| test(it)).count();
    let mut said = vec![
        format!(
            "The network has {}, {} to choose from, and {} with a volume of {} in all.",
            count(data.nodes.len(), "site"),
            count(data.arcs.len(), "link"),
            count(data.commodities.len(), "demand"),
            short(data.commodities.iter().map(|it| it.demand).sum()),
        ),
        "A demand is never split among routes. A link's build cost is paid once, and its \
         carrying cost for each unit of volume."
            .into(),
    ];
    for at in 0..data.metrics.len() {
        let main = data.commodities.iter().map(|it| it.limits[at]);
        said.extend(limits(data, at, alpha, main.flatten().collect(), "demand"));
        let backups = data.commodities.iter().map(|it| it.backup_limits()?[at]);
        said.extend(limits(data, at, alpha, backups.flatten().collect(), "backup"));
    }
    if alpha != 1.0 {
        said.push(format!("All limits are shown as scaled by an alpha of {}.", exact(alpha)));
    }
    let protected =
        |disjoint| demands(&|it| it.backup.as_ref().is_some_and(|it| it.disjoint == disjoint));
    let counted = [
        (
            protected(Disjoint::Link),
            "demand",
            "A backup that shares no link or risk with the main route",
        ),
        (
            protected(Disjoint::Node),
            "demand",
            "A backup that shares no link, risk or site on the way",
        ),
        (demands(&|it| !it.overrides.is_empty()), "demand", "Values of their own on some links"),
        (links(&|it| it.capacity.is_some()), "link", "A capacity, for both directions together"),
    ];
    let counted = counted.into_iter().filter(|it| it.0 > 0);
    said.extend(counted.map(|(number, noun, what)| format!("{what}: {}.", count(number, noun))));
    if data.has_backups() {
        said.push("A backup carries the volume too, so it pays for carrying and adds load.".into());
    }
    if !data.has_capacities() {
        said.push("Links have no capacity: each carries any load.".into());
    }
    said.extend(forced(data, Fixed::Open, "Always built"));
    said.extend(forced(data, Fixed::Closed, "Never built"));
    said
}

/// "Max time: from 5 ms to 8 ms, for 3 demands."
fn limits(data: &Draft, at: usize, alpha: f64, values: Vec<f64>, noun: &str) -> Option<String> {
    let metric = &data.metrics[at];
    let end = |pick: fn(f64, f64) -> f64| {
        let limit = values.iter().copied().reduce(pick)?;
        Some(measure(metric.kind.scaled_limit(limit, alpha), metric))
    };
    let (least, most) = (end(f64::min)?, end(f64::max)?);
    let range = if least == most { least } else { format!("from {least} to {most}") };
    let side = if metric.kind == MetricKind::Sum { "Max" } else { "Min" };
    Some(format!(
        "{side} {}: {range}, for {}.",
        split_unit(&metric.name).0,
        count(values.len(), noun)
    ))
}

fn forced(data: &Draft, fixed: Fixed, words: &str) -> Option<String> {
    let mut arcs = (0..data.arcs.len()).filter(|&at| data.arcs[at].fixed == Some(fixed)).fuse();
    let named = arcs.by_ref().take(MOST_NAMED).map(|at| caption(data, Item::Arc(ArcId::new(at))));
    let mut named: Vec<_> = named.collect();
    named.extend(Some(arcs.count()).filter(|&more| more > 0).map(|more| format!("{more} more")));
    (!named.is_empty()).then(|| format!("{words}: {}.", listed(&named)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::results::testing::ring;

    #[test]
    fn limits_are_those_in_force_and_forced_links_are_named() {
        let mut data = ring().0.data().clone();
        data.arcs[1].fixed = Some(Fixed::Closed);
        let said = assumptions(&data, 2.0);
        for expected in [
            "Max time: from 16 ms to 20 ms, for 2 demands.",
            "Max time: 18 ms, for 1 backup.",
            "A capacity, for both directions together: 1 link.",
            "Never built: B ↔ C.",
        ] {
            assert!(said.contains(&expected.into()), "{said:#?}");
        }
    }
}

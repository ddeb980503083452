//! Every simple path and every design. Limits are tested in whole numbers, with no tolerance, so
//! weights, limits, demands and capacities must have at most two decimal places.

use crate::model::{ArcId, CommodityId, Disjoint, Fixed, Instance, MetricKind, NodeId};
use std::collections::HashMap;

fn hundredths(value: f64) -> u128 {
    (value * 100.0).round() as u128
}

fn is_feasible(
    instance: &Instance,
    id: CommodityId,
    path: &[ArcId],
    limits: &[Option<f64>],
) -> bool {
    let data = instance.data();
    data.metrics.iter().enumerate().all(|(at, metric)| {
        let Some(limit) = limits[at].map(hundredths) else {
            return true;
        };
        let weights = path.iter().map(|&arc| hundredths(instance.weight(id, arc, at)));
        match metric.kind {
            MetricKind::Sum => weights.sum::<u128>() <= limit,
            MetricKind::Product => {
                100 * weights.product::<u128>() >= limit * 100u128.pow(path.len() as u32)
            }
        }
    })
}

fn extend(
    instance: &Instance,
    sink: NodeId,
    nodes: &[NodeId],
    path: &[ArcId],
    found: &mut Vec<Vec<ArcId>>,
) {
    let here = nodes[path.len()];
    if here == sink {
        return found.push(path.to_vec());
    }
    for (at, arc) in
        instance.data().arcs.iter().enumerate().filter(|arc| arc.1.fixed != Some(Fixed::Closed))
    {
        let ways = [
            (arc.tail == here).then_some(arc.head),
            (arc.two_way && arc.head == here).then_some(arc.tail),
        ];
        for next in ways.into_iter().flatten().filter(|next| !nodes.contains(next)) {
            extend(
                instance,
                sink,
                &[nodes, &[next]].concat(),
                &[path, &[ArcId::new(at)]].concat(),
                found,
            );
        }
    }
}

fn paths_within(instance: &Instance, at: usize, limits: &[Option<f64>]) -> Vec<Vec<ArcId>> {
    let (commodity, mut found) = (&instance.data().commodities[at], Vec::new());
    extend(instance, commodity.sink, &[commodity.source], &[], &mut found);
    found.retain(|path| is_feasible(instance, CommodityId::new(at), path, limits));
    found
}

/// The feasible main routes of each commodity.
pub fn paths(instance: &Instance) -> Vec<Vec<Vec<ArcId>>> {
    let commodities = instance.data().commodities.iter().enumerate();
    commodities.map(|(at, commodity)| paths_within(instance, at, &commodity.limits)).collect()
}

/// All that each commodity may take: a path, or if it is protected, a path and then its backup.
pub fn routings(instance: &Instance) -> Vec<Vec<Vec<ArcId>>> {
    let data = instance.data();
    let of = |(at, paths): (usize, Vec<Vec<ArcId>>)| {
        let commodity = &data.commodities[at];
        let Some(backup) = &commodity.backup else { return paths };
        let limits = backup.limits.iter().zip(&commodity.limits).map(|(own, main)| own.or(*main));
        let backups = paths_within(instance, at, &limits.collect::<Vec<_>>());
        let fail_together = |a: ArcId, b: ArcId| {
            let [first, second] = [a, b].map(|arc| &data.arcs[arc.index()]);
            let is_shared_inner = |end: NodeId| {
                [second.tail, second.head].contains(&end)
                    && ![commodity.source, commodity.sink].contains(&end)
            };
            a == b
                || first.risks.iter().any(|risk| second.risks.contains(risk))
                || backup.disjoint == Disjoint::Node
                    && (is_shared_inner(first.tail) || is_shared_inner(first.head))
        };
        let pairs =
            paths.iter().flat_map(|main| backups.iter().map(move |backup| [&main[..], backup]));
        let separate = pairs.filter(|[main, backup]| {
            !main.iter().any(|&a| backup.iter().any(|&b| fail_together(a, b)))
        });
        separate.map(|pair| pair.concat()).collect()
    };
    paths(instance).into_iter().enumerate().map(of).collect()
}

pub fn flow_cost(instance: &Instance, commodity: usize, path: &[ArcId]) -> f64 {
    let cost: f64 =
        path.iter().map(|&arc| instance.flow_cost(CommodityId::new(commodity), arc)).sum();
    cost * instance.data().commodities[commodity].demand
}

/// The least cost over all sets of open arcs, if any set has room for every commodity.
pub fn optimum(instance: &Instance) -> Option<f64> {
    let arcs = &instance.data().arcs;
    let as_set = |path: &Vec<ArcId>| path.iter().fold(0u32, |set, arc| set | 1 << arc.index());
    let choices: Vec<Vec<(u32, f64)>> = (routings(instance).iter().enumerate())
        .map(|(at, paths)| {
            paths.iter().map(|path| (as_set(path), flow_cost(instance, at, path))).collect()
        })
        .collect();
    if instance.data().has_capacities() {
        return packed_optimum(instance, &choices);
    }
    let cost = |open: u32| {
        let paid = arcs
            .iter()
            .enumerate()
            .filter(|(at, arc)| open >> at & 1 == 1 || arc.fixed == Some(Fixed::Open));
        let cheapest = |paths: &Vec<(u32, f64)>| {
            paths
                .iter()
                .filter(|path| path.0 & !open == 0)
                .map(|path| path.1)
                .min_by(f64::total_cmp)
        };
        Some(
            choices.iter().map(cheapest).sum::<Option<f64>>()?
                + paid.map(|arc| arc.1.opening_cost).sum::<f64>(),
        )
    };
    (0..1 << arcs.len()).filter_map(cost).min_by(f64::total_cmp)
}

/// Routes one more commodity in every way, and keeps the least flow cost of each state: the arcs in
/// use, and the load on those with a capacity.
fn packed_optimum(instance: &Instance, choices: &[Vec<(u32, f64)>]) -> Option<f64> {
    let data = instance.data();
    let members = |set: u32| (0..data.arcs.len()).filter(move |at| set >> at & 1 == 1);
    let room: Vec<_> = data.arcs.iter().map(|arc| arc.capacity.map(hundredths)).collect();
    let fixed = members(!0).filter(|&at| data.arcs[at].fixed == Some(Fixed::Open));
    let mut states = HashMap::from([((fixed.map(|at| 1 << at).sum::<u32>(), room), 0.0)]);
    for (commodity, choices) in data.commodities.iter().zip(choices) {
        let mut next = HashMap::new();
        for ((open, room), cost) in &states {
            for &(set, flow_cost) in choices {
                let mut room = room.clone();
                let fits = members(set).all(|at| match room[at] {
                    Some(left) => {
                        room[at] = left.checked_sub(hundredths(commodity.demand));
                        room[at].is_some()
                    }
                    None => true,
                });
                if fits {
                    let least = next.entry((open | set, room)).or_insert(f64::INFINITY);
                    *least = least.min(cost + flow_cost);
                }
            }
        }
        states = next;
    }
    let opening = |open: u32| members(open).map(|at| data.arcs[at].opening_cost).sum::<f64>();
    states.iter().map(|((open, _), cost)| opening(*open) + cost).min_by(f64::total_cmp)
}

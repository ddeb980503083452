//! Every simple path and every design. Limits are tested in whole numbers, with no tolerance, so
//! weights and limits must have at most two decimal places.

use crate::model::{ArcId, CommodityId, Fixed, Instance, MetricKind, NodeId};

fn hundredths(value: f64) -> u128 {
    (value * 100.0).round() as u128
}

fn is_feasible(instance: &Instance, id: CommodityId, path: &[ArcId]) -> bool {
    let data = instance.data();
    data.metrics.iter().enumerate().all(|(at, metric)| {
        let Some(limit) = data.commodities[id.index()].limits[at].map(hundredths) else {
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

/// The feasible paths of each commodity.
pub fn paths(instance: &Instance) -> Vec<Vec<Vec<ArcId>>> {
    let of = |(at, commodity): (usize, &crate::model::Commodity)| {
        let mut found = Vec::new();
        extend(instance, commodity.sink, &[commodity.source], &[], &mut found);
        found.retain(|path| is_feasible(instance, CommodityId::new(at), path));
        found
    };
    instance.data().commodities.iter().enumerate().map(of).collect()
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
    let choices: Vec<Vec<(u32, f64)>> = (paths(instance).iter().enumerate())
        .map(|(at, paths)| {
            paths.iter().map(|path| (as_set(path), flow_cost(instance, at, path))).collect()
        })
        .collect();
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

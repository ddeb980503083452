//! Commodities that others imply.

use crate::model::{CommodityId, Fixed, Instance};
use crate::paths::Network;
use crate::solve::basics::DisjointSets;
use crate::solve::problem::Problem;

pub fn drop_implied_commodities(problem: &mut Problem) {
    if problem.speedups.implied_commodities {
        problem.commodities = searched_commodities(&problem.instance, &problem.network);
    }
}

/// The commodities that the search has to route, in order.
///
/// In a network of two-way links alone, a commodity with no flow cost and no limit that a simple
/// path could break needs only that its ends be joined, and the other routes may see to that.
fn searched_commodities(instance: &Instance, network: &Network) -> Vec<CommodityId> {
    let data = instance.data();
    let arcs = || data.arcs.iter().filter(|arc| arc.fixed != Some(Fixed::Closed));
    if !arcs().all(|arc| arc.two_way) {
        return network.commodities().collect();
    }
    let has_flow_costs = arcs().any(|arc| arc.flow_cost > 0.0);
    let heaviest: Vec<f64> =
        (0..data.metrics.len()).map(|metric| network.heaviest_path(metric)).collect();
    let only_needs_joining = |id: &CommodityId| {
        let commodity = &data.commodities[id.index()];
        let unbreakable = |(metric, &most): (usize, &f64)| most <= network.capacity(*id, metric);
        commodity.overrides.is_empty()
            && (commodity.demand == 0.0 || !has_flow_costs)
            && heaviest.iter().enumerate().all(unbreakable)
    };
    let (optional, mut searched): (Vec<_>, Vec<_>) =
        network.commodities().partition(only_needs_joining);
    let mut joined = DisjointSets::new(data.nodes.len());
    let mut join = |id: &CommodityId| {
        let commodity = &data.commodities[id.index()];
        joined.join(commodity.source.index(), commodity.sink.index())
    };
    searched.iter().for_each(|id| _ = join(id));
    searched.extend(optional.into_iter().filter(join));
    searched.sort_unstable();
    searched
}

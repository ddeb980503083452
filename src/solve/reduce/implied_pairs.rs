//! Protected commodities that others imply.
//!
//! Take two-way links with no risks, and a commodity with no flow cost, no overrides and no limit
//! that a route could break. By Menger's theorem it has a backup if no one failure parts its ends.
//! No link does if a chain of protected commodities joins them. No node does either, if each end has
//! node-disjoint routes to the same two other nodes, since one of those survives.

use super::needs::Needs;
use crate::model::CommodityId;
use crate::solve::basics::DisjointSets;
use crate::solve::problem::Problem;
use std::collections::HashSet;

/// Leaves the implied protected commodities out of the search.
pub fn drop_implied_pairs(problem: &mut Problem) {
    let data = problem.instance.data();
    if !data.has_backups()
        || !problem.is_symmetric()
        || data.arcs.iter().any(|arc| !arc.risks.is_empty())
    {
        return;
    }
    let needs = Needs::new(problem);
    let mut joined = DisjointSets::new(data.nodes.len());
    let mut partners = vec![HashSet::new(); data.nodes.len()];
    let mut stays = |id: CommodityId| {
        let commodity = &data.commodities[id.index()];
        let [source, sink] = [commodity.source.index(), commodity.sink.index()];
        if !problem.network.is_protected(id) {
            return true;
        }
        let is_implied = match commodity.is_node_disjoint() {
            true => partners[source].intersection(&partners[sink]).nth(1).is_some(),
            false => joined.find(source) == joined.find(sink),
        };
        if is_implied && needs.takes_any_pair(id) {
            return false;
        }
        joined.join(source, sink);
        if commodity.is_node_disjoint() {
            partners[source].insert(sink);
            partners[sink].insert(source);
        }
        true
    };
    problem.commodities = problem.commodities.iter().copied().filter(|&id| stays(id)).collect();
}

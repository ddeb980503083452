//! The other routes that one commodity could take while all else stays, and what each would cost.

use super::numbers::{last_digit, round_to_step};
use super::sorting::order_by;
use crate::model::tolerance::tidy;
use crate::model::{
    Arc, ArcId, CommodityId, Disjoint, Draft, Fixed, Instance, NodeId, Solution, check_routes,
    loads,
};
use crate::paths;

#[derive(Debug, PartialEq)]
pub struct Alternative {
    pub arcs: Vec<ArcId>,
    /// By how much the design's total would change, with the arcs that it frees left unbuilt.
    pub change: Option<f64>,
}

/// Up to `most` other main routes, cheapest first. Each fits the capacity that the design leaves,
/// and goes with its backup; so a protected commodity needs a design.
pub fn find(
    instance: &Instance,
    alpha: f64,
    id: CommodityId,
    design: Option<&Solution>,
    most: usize,
) -> Option<Vec<Alternative>> {
    let commodity = instance.data().commodities.get(id.index())?;
    if commodity.backup.is_some() && design.is_none() {
        return None;
    }
    let own = design.map(|design| &design.routes[id.index()]);
    let backup = own.and_then(|route| route.backup.as_ref()).map_or(&[][..], |it| &it.arcs);
    let alone = Instance::new(alone(instance, id, design)).ok()?;
    let total = |main: &[ArcId]| {
        check_routes(&alone, alpha, &[[main, backup].concat()]).ok().and_then(|it| it.objective)
    };
    let now = own.and_then(|route| total(&route.arcs));
    let usable = Instance::new(usable(alone.data().clone(), backup)).ok()?;
    let mut routes = paths::alternatives(&usable, alpha, CommodityId::new(0), most + 1);
    routes.retain(|arcs| own.is_none_or(|route| route.arcs != *arcs));
    let totals: Vec<_> = routes.iter().map(|arcs| total(arcs).unwrap_or(f64::NAN)).collect();
    let passed = (0..routes.len()).filter(|&at| !totals[at].is_nan()).take(most).collect();
    let alternative = |at: usize| Alternative {
        arcs: routes[at].clone(),
        // The difference of two long totals is good only to their last digit.
        change: now.map(|now| round_to_step(totals[at] - now, last_digit(now.max(totals[at]), 13))),
    };
    let order = order_by(passed, &|a, b| totals[a].total_cmp(&totals[b]));
    Some(order.into_iter().map(alternative).collect())
}

/// The problem of this one commodity once the others are routed: their arcs are paid for, and the
/// capacity that they take is gone.
fn alone(instance: &Instance, id: CommodityId, design: Option<&Solution>) -> Draft {
    let Draft { metrics, nodes, arcs, commodities, .. } = instance.data();
    let (commodity, mut arcs) = (&commodities[id.index()], arcs.clone());
    if let Some(design) = design {
        let (mut loads, own) = (loads(instance, design), design.routes[id.index()].all_arcs());
        own.iter().for_each(|arc| loads[arc.index()] -= commodity.demand);
        for (arc, load) in arcs.iter_mut().zip(loads) {
            arc.capacity = arc.capacity.map(|capacity| tidy(capacity - load).max(0.0));
        }
        let others = design.routes.iter().enumerate().filter(|(at, _)| *at != id.index());
        for arc in others.flat_map(|(_, route)| route.all_arcs()) {
            arcs[arc.index()].opening_cost = 0.0;
        }
    }
    let (metrics, nodes, commodities) = (metrics.clone(), nodes.clone(), vec![commodity.clone()]);
    Draft { metrics, nodes, arcs, commodities, ..Draft::default() }
}

/// Closes what the main route cannot use, so that the search spends none of its few routes there.
fn usable(mut draft: Draft, backup: &[ArcId]) -> Draft {
    let commodity = &mut draft.commodities[0];
    let avoids_nodes = commodity.backup.take().is_some_and(|it| it.disjoint == Disjoint::Node);
    let taken: Vec<_> = backup.iter().map(|id| draft.arcs[id.index()].clone()).collect();
    for (at, arc) in draft.arcs.iter_mut().enumerate() {
        let meets = |other: &Arc| {
            let is_inner = |end: &NodeId| ![commodity.source, commodity.sink].contains(end);
            let mut inner = [other.tail, other.head].into_iter().filter(is_inner);
            other.risks.iter().any(|risk| arc.risks.contains(risk))
                || avoids_nodes && inner.any(|end| [arc.tail, arc.head].contains(&end))
        };
        let is_full = arc.capacity.is_some_and(|room| room < commodity.demand);
        if is_full || backup.contains(&ArcId::new(at)) || taken.iter().any(meets) {
            arc.fixed = Some(Fixed::Closed);
        }
    }
    draft
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::testing::triangle;
    use crate::model::Backup;

    fn ids(arcs: &[usize]) -> Vec<ArcId> {
        arcs.iter().copied().map(ArcId::new).collect()
    }

    /// The alternatives of the first commodity, each checked against the whole design with it.
    fn found(draft: &Draft, routes: &[&[usize]]) -> Vec<(Vec<ArcId>, f64)> {
        let instance = Instance::new(draft.clone()).unwrap();
        let routes: Vec<_> = routes.iter().map(|arcs| ids(arcs)).collect();
        let design = check_routes(&instance, 1.0, &routes).unwrap();
        let found = find(&instance, 1.0, CommodityId::new(0), Some(&design), 9).unwrap();
        for Alternative { arcs, change } in &found {
            let mut routes = routes.clone();
            routes[0].splice(..design.routes[0].arcs.len(), arcs.clone());
            let total = check_routes(&instance, 1.0, &routes).unwrap().objective.unwrap();
            assert_eq!(*change, Some(total - design.objective.unwrap()));
        }
        found.into_iter().map(|it| (it.arcs, it.change.unwrap())).collect()
    }

    #[test]
    fn the_change_counts_what_the_old_route_frees_and_no_more() {
        let mut draft = triangle().draft().clone();
        assert_eq!(found(&draft, &[&[0, 1]]), [(ids(&[2]), 30.0)]);
        let mut second = draft.commodities[0].clone();
        second.sink = NodeId::new(1);
        draft.commodities.push(second);
        assert_eq!(found(&draft, &[&[0, 1], &[0]]), [(ids(&[2]), 40.0)]);
        draft.arcs[1].fixed = Some(Fixed::Open);
        assert_eq!(found(&draft, &[&[0, 1], &[0]]), [(ids(&[2]), 50.0)]);
    }

    #[test]
    fn a_route_is_offered_only_while_the_others_leave_it_room() {
        let mut draft = triangle().draft().clone();
        draft.commodities.push(draft.commodities[0].clone());
        (draft.commodities[0].demand, draft.commodities[1].demand) = (0.2, 0.1);
        draft.arcs[2].capacity = Some(0.3);
        assert_eq!(found(&draft, &[&[0, 1], &[2]]), [(ids(&[2]), -20.0)]);
        draft.arcs[2].capacity = Some(0.29);
        assert_eq!(found(&draft, &[&[0, 1], &[2]]), []);
    }

    #[test]
    fn a_protected_commodity_is_offered_only_routes_that_go_with_its_backup() {
        let mut draft = triangle().draft().clone();
        draft.arcs.extend(draft.arcs[..2].to_vec());
        let protect = |disjoint| Some(Backup { disjoint, limits: vec![None] });
        draft.commodities[0].backup = protect(Disjoint::Link);
        assert_eq!(found(&draft, &[&[2, 0, 1]]), [(ids(&[3, 4]), -30.0)]);
        let mut risky = draft.clone();
        [0, 4].iter().for_each(|&at| risky.arcs[at].risks.push("duct".into()));
        assert_eq!(found(&risky, &[&[2, 0, 1]]), []);
        draft.commodities[0].backup = protect(Disjoint::Node);
        assert_eq!(found(&draft, &[&[2, 0, 1]]), []);
    }
}

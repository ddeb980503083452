//! A variable for each feasible path.

use super::{LinearModel, Meaning, Purpose, Sense};
use crate::model::{ArcId, CommodityId, Instance};
use std::collections::BTreeMap;

/// The path model on each commodity's `paths`, for an instance with no backups. Without
/// capacities only z is integer: with z whole, each commodity's cheapest open path is an optimal
/// choice of x.
pub fn all_path(instance: &Instance, paths: Vec<Vec<Vec<ArcId>>>) -> LinearModel {
    let mut model = LinearModel::with_opening_variables(instance);
    let are_whole = instance.data().has_capacities();
    let mut loads = vec![Vec::new(); instance.data().arcs.len()];
    for (at, paths) in paths.into_iter().enumerate() {
        let commodity = CommodityId::new(at);
        let demand = instance.data().commodities[at].demand;
        let mut choices = Vec::new();
        let mut users = BTreeMap::<ArcId, Vec<usize>>::new();
        for (index, path) in (0..).zip(paths) {
            let cost: f64 = path.iter().map(|&arc| instance.flow_cost(commodity, arc)).sum();
            let variable =
                model.add_variable(Meaning::Path { commodity, index }, demand * cost, are_whole);
            choices.push((variable, 1.0));
            for arc in path {
                users.entry(arc).or_default().push(variable);
                loads[arc.index()].extend(are_whole.then_some((variable, demand)));
            }
        }
        model.add_row(Purpose::Route(commodity), choices, Sense::Equal, 1.0);
        for (arc, variables) in users {
            model.add_link(commodity, arc, variables);
        }
    }
    model.add_capacities(instance.data(), loads);
    model
}

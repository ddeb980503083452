//! A design as CSV. The solution must have passed the checker for the instance.

use super::cells::{Cell, write_delimited};
use super::results::{built_arcs, carrying_cost, usage};
use crate::model::{CommodityId, Instance, NodeId, Route, Solution};
use std::iter::once;

fn node(instance: &Instance, id: NodeId) -> Cell {
    instance.data().nodes[id.index()].name.as_str().into()
}

/// A row per commodity: its route, its flow cost, and each metric's use and limit in force. Where
/// any commodity has a backup, the same columns follow for the backups.
pub fn routes(instance: &Instance, solution: &Solution) -> String {
    let data = instance.data();
    let mut header = Vec::from(["commodity", "name", "from", "to", "demand"].map(Cell::from));
    for prefix in &["", "backup "][..1 + usize::from(data.has_backups())] {
        header.extend(["route", "arcs", "flow cost"].map(|it| Cell::Text(format!("{prefix}{it}"))));
        for name in data.metrics.iter().map(|metric| format!("{prefix}{}", metric.name)) {
            header.extend([name.clone(), name + " limit"].map(Cell::Text));
        }
    }
    let width = header.len();
    let rows = data.commodities.iter().zip(&solution.routes).enumerate();
    let rows = rows.map(|(at, (commodity, route))| {
        let id = CommodityId::new(at);
        let mut row = vec![
            Cell::Text(id.to_string()),
            commodity.name.as_str().into(),
            node(instance, commodity.source),
            node(instance, commodity.sink),
            commodity.demand.into(),
        ];
        let mut add = |route: &Route, limits: &[Option<f64>]| {
            let arcs: Vec<_> = route.arcs.iter().map(ToString::to_string).collect();
            row.extend([route.nodes.join(" > "), arcs.join(" > ")].map(Cell::Text));
            row.push(carrying_cost(instance, id, &route.arcs).into());
            let used = usage(instance, solution.alpha, id, &route.arcs, limits);
            row.extend(used.iter().flat_map(|it| [it.used.into(), it.limit.into()]));
        };
        add(route, &commodity.limits);
        if let Some((backup, limits)) = route.backup.as_ref().zip(commodity.backup_limits()) {
            add(backup, &limits);
        }
        row.resize(width, Cell::Empty);
        row
    });
    write_delimited(once(header).chain(rows), ",")
}

/// A row per arc that is paid for, with the commodities and the demand that it carries. The
/// backups' part of that demand, and the capacity, follow where the instance has any.
pub fn open_arcs(instance: &Instance, solution: &Solution) -> String {
    let data = instance.data();
    let (protects, limits_loads) = (data.has_backups(), data.has_capacities());
    let mut header =
        vec!["arc", "name", "from", "to", "two-way", "opening cost", "commodities", "demand"];
    header.extend(protects.then_some("backup demand"));
    header.extend(limits_loads.then_some("capacity"));
    let rows = built_arcs(instance, solution).into_iter().map(|built| {
        let arc = &data.arcs[built.id.index()];
        let mut row = vec![
            Cell::Text(built.id.to_string()),
            arc.name.as_str().into(),
            node(instance, arc.tail),
            node(instance, arc.head),
            if arc.two_way { "yes" } else { "no" }.into(),
            arc.opening_cost.into(),
            Cell::Number(built.commodities.into()),
            built.load.into(),
        ];
        row.extend(protects.then_some(built.backup_load.into()));
        row.extend(limits_loads.then_some(arc.capacity.into()));
        row
    });
    write_delimited(once(header.into_iter().map(Cell::from).collect()).chain(rows), ",")
}

#[cfg(test)]
mod tests {
    use super::super::testing::{every_feature, every_feature_solved};

    #[test]
    fn routes_show_use_against_limits_and_names_stay_text() {
        assert_eq!(
            super::routes(&every_feature(), &every_feature_solved()),
            "\u{feff}commodity,name,from,to,demand,route,arcs,flow cost,time,time limit,uptime,\
             uptime limit\r\n\
             1,\"Mail, \"\"express\"\"\",Köln,'=1+1,2.5,Köln > Łódź > =1+1,1 > 2,1.25,0.3,0.3,0.81,\
             0.81\r\n\
             2,,Łódź,Köln,1,Łódź > Köln,1,0.5,4,,0.9,\r\n"
        );
    }

    #[test]
    fn backups_and_capacities_add_columns_at_the_end() {
        let (instance, design) = super::super::results::testing::ring();
        assert_eq!(
            super::routes(&instance, &design).lines().collect::<Vec<_>>(),
            [
                "\u{feff}commodity,name,from,to,demand,route,arcs,flow cost,time (ms),\
                 time (ms) limit,backup route,backup arcs,backup flow cost,backup time (ms),\
                 backup time (ms) limit",
                "1,Mail,A,B,2,A > B,1,2,4,8,A > C > B,3 > 2,4,9,9",
                "2,,A,D,3,A > C > D,3 > 4,6,6,10,,,,,",
            ]
        );
        let arcs = super::open_arcs(&instance, &design);
        assert!(arcs.contains(",demand,backup demand,capacity\r\n"), "{arcs}");
        assert!(arcs.contains("\n3,,A,C,yes,30,2,5,2,5\r\n4,,C,D,yes,10,1,3,0,\r\n"), "{arcs}");
    }

    #[test]
    fn open_arcs_show_what_they_carry() {
        assert_eq!(
            super::open_arcs(&every_feature(), &every_feature_solved()),
            "\u{feff}arc,name,from,to,two-way,opening cost,commodities,demand\r\n\
             1,Main,Köln,Łódź,yes,1200.5,2,3.5\r\n\
             2,,Łódź,'=1+1,no,30,1,2.5\r\n"
        );
    }
}

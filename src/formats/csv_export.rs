//! A design as CSV. The solution must have passed the checker for the instance.

use super::cells::{Cell, write_delimited};
use crate::model::tolerance::tidy;
use crate::model::{CommodityId, Instance, NodeId, Solution, metric_use};

fn node(instance: &Instance, id: NodeId) -> Cell {
    instance.data().nodes[id.index()].name.as_str().into()
}

/// A row per commodity: its route, its flow cost, and each metric's use and limit in force.
pub fn routes(instance: &Instance, solution: &Solution) -> String {
    let data = instance.data();
    let fixed = ["commodity", "name", "from", "to", "demand", "route", "arcs", "flow cost"];
    let mut header = Vec::from(fixed.map(Cell::from));
    for metric in &data.metrics {
        header.extend([metric.name.clone(), format!("{} limit", metric.name)].map(Cell::Text));
    }
    let rows = data.commodities.iter().zip(&solution.routes).enumerate();
    let rows = rows.map(|(at, (commodity, route))| {
        let id = CommodityId::new(at);
        let unit_cost: f64 = route.arcs.iter().map(|&arc| instance.flow_cost(id, arc)).sum();
        let arcs: Vec<_> = route.arcs.iter().map(ToString::to_string).collect();
        let mut row = vec![
            Cell::Text(id.to_string()),
            commodity.name.as_str().into(),
            node(instance, commodity.source),
            node(instance, commodity.sink),
            commodity.demand.into(),
            Cell::Text(route.nodes.join(" > ")),
            Cell::Text(arcs.join(" > ")),
            tidy(commodity.demand * unit_cost).into(),
        ];
        for (at, (metric, limit)) in data.metrics.iter().zip(&commodity.limits).enumerate() {
            row.push(tidy(metric_use(instance, id, &route.arcs, at)).into());
            row.push(
                limit.map(|limit| tidy(metric.kind.scaled_limit(limit, solution.alpha))).into(),
            );
        }
        row
    });
    write_delimited(std::iter::once(header).chain(rows), ",")
}

/// What an arc carries, in both directions together.
#[derive(Clone, Copy, Default)]
pub(super) struct Load {
    pub commodities: u32,
    pub demand: f64,
}

pub(super) fn loads(instance: &Instance, solution: &Solution) -> Vec<Load> {
    let data = instance.data();
    let mut loads = vec![Load::default(); data.arcs.len()];
    for (commodity, route) in data.commodities.iter().zip(&solution.routes) {
        for arc in &route.arcs {
            loads[arc.index()].commodities += 1;
            loads[arc.index()].demand += commodity.demand;
        }
    }
    loads.iter_mut().for_each(|load| load.demand = tidy(load.demand));
    loads
}

/// A row per arc that is paid for, with the commodities and the demand that it carries.
pub fn open_arcs(instance: &Instance, solution: &Solution) -> String {
    let (data, loads) = (instance.data(), loads(instance, solution));
    let header = ["arc", "name", "from", "to", "two-way", "opening cost", "commodities", "demand"];
    let rows = solution.open_arcs.iter().map(|id| {
        let (arc, load) = (&data.arcs[id.index()], loads[id.index()]);
        vec![
            Cell::Text(id.to_string()),
            arc.name.as_str().into(),
            node(instance, arc.tail),
            node(instance, arc.head),
            if arc.two_way { "yes" } else { "no" }.into(),
            arc.opening_cost.into(),
            Cell::Number(load.commodities.into()),
            load.demand.into(),
        ]
    });
    write_delimited(std::iter::once(header.map(Cell::from).into()).chain(rows), ",")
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
    fn open_arcs_show_what_they_carry() {
        assert_eq!(
            super::open_arcs(&every_feature(), &every_feature_solved()),
            "\u{feff}arc,name,from,to,two-way,opening cost,commodities,demand\r\n\
             1,Main,Köln,Łódź,yes,1200.5,2,3.5\r\n\
             2,,Łódź,'=1+1,no,30,1,2.5\r\n"
        );
    }
}

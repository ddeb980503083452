//! A design as sheets for the workbook.

use super::figures::{CostSplit, built_arcs};
use super::tables::{Column, Kind, ResultTable, links, routes};
use crate::formats::cells::Cell;
use crate::model::{Instance, Solution, Status};

/// The reader of workbooks passes over sheets whose names start with "Result ".
const SHEET_NAMES: [&str; 3] = ["Result summary", "Result links", "Result routes"];

pub fn sheets(instance: &Instance, design: &Solution) -> Vec<(&'static str, Vec<Vec<Cell>>)> {
    let (built, currency) = (built_arcs(instance, design), instance.data().currency.as_str());
    let CostSplit { building, carrying } = CostSplit::new(instance, &built);
    let is_proven = design.status == Status::Optimal;
    let money = |name: &str, value: Option<f64>| vec![name.into(), value.into(), currency.into()];
    let summary = vec![
        money("Total cost", design.objective),
        money("Building", Some(building)),
        money("Carrying", Some(carrying)),
        vec!["Proven optimal".into(), if is_proven { "yes" } else { "no" }.into()],
        money("No design costs less than", if is_proven { design.objective } else { design.bound }),
        vec!["Links built".into(), (built.len() as f64).into()],
        vec!["Demands".into(), (design.routes.len() as f64).into()],
        vec!["Limits multiplied by (alpha)".into(), design.alpha.into()],
    ];
    let tables = [links(instance, &built), routes(instance, design)];
    let [links, routes] = tables.map(|table| grid(table, currency));
    SHEET_NAMES.into_iter().zip([summary, links, routes]).collect()
}

fn grid(table: ResultTable, currency: &str) -> Vec<Vec<Cell>> {
    let heading = |Column { title, kind, .. }| match kind {
        Kind::Money if !currency.is_empty() => Cell::Text(format!("{title} ({currency})")),
        Kind::Percent => Cell::Text(format!("{title} (%)")),
        _ => Cell::Text(title),
    };
    let header = table.columns.into_iter().map(heading).collect();
    std::iter::once(header).chain(table.rows.into_iter().map(|row| row.cells)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::results::testing::ring;

    #[test]
    fn the_summary_claims_no_more_than_the_solution() {
        let (instance, mut design) = ring();
        design.set_bound(80.0);
        let proof = |design: &Solution| {
            let summary = &sheets(&instance, design)[0].1;
            [3, 4].map(|row| summary[row][1].text().into_owned())
        };
        assert_eq!(proof(&design), ["no", "80"]);
        design.status = Status::Optimal;
        assert_eq!(proof(&design), ["yes", "82"]);
        assert_eq!(sheets(&instance, &design)[1].1[0][2], "Build cost (€)".into());
    }
}

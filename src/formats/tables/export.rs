//! An instance as tables that read back the same, and a template to fill in.

use super::headings::ENFORCED;
use super::protection::risks_cell;
use super::xlsx::{self, Grid};
use crate::formats::backups;
use crate::formats::cells::{Cell, write_delimited};
use crate::formats::units::{BACKUP_LIMIT_PREFIX, LIMIT_PREFIX, PRODUCT_PREFIX, SUM_PREFIX};
use crate::formats::version::Version;
use crate::model::{Draft, Fixed, Instance, MetricKind, NodeId};
use std::iter::once;

pub const VERSION_KEY: &str = "ndsr tables version";
pub const NAME_KEY: &str = "network name";
pub const CURRENCY_KEY: &str = "currency";
/// Starts the name of each sheet that reports a design, and that reading passes over.
pub const RESULT_PREFIX: &str = "Result ";

/// All tables in one file, each under its title.
pub fn write_csv(instance: &Instance) -> String {
    stacked(instance.data(), ",")
}

pub fn write_tsv(instance: &Instance) -> String {
    stacked(instance.data(), "\t")
}

/// A sheet to a table.
pub fn write_xlsx(instance: &Instance) -> Vec<u8> {
    write_xlsx_with(instance, Vec::new())
}

/// The same with sheets of results, whose names start with `RESULT_PREFIX`.
pub fn write_xlsx_with(instance: &Instance, results: Vec<(&'static str, Grid)>) -> Vec<u8> {
    let data = instance.data();
    let version = if results.is_empty() { Version::of(data) } else { Version::Protected };
    let mut sheets = tables(data);
    sheets.extend(results);
    sheets.push(("About", preamble(data, version)));
    xlsx::write(&sheets)
}

/// A workbook with a small network in it, under the headings that people would choose.
pub fn template() -> Vec<u8> {
    let grid = |text: &str| -> Grid {
        let cell = |text: &str| text.parse().map_or_else(|_| text.into(), Cell::Number);
        text.lines().map(|line| line.split(',').map(cell).collect()).collect()
    };
    let arcs = "from,to,two-way,opening cost,flow cost,time (h),reliability,fixed\n\
                Port,Hub,yes,400,2,3,0.99,open\n\
                Hub,North,yes,250,1,2,0.99\n\
                Hub,South,yes,300,1,2.5,0.98\n\
                Port,North,no,520,3,4,0.97\n\
                North,South,yes,180,2,3.5,0.99";
    let commodities = "name,from,to,demand,max time (h),min reliability\n\
                       Express,Port,North,10,4.5\n\
                       Fragile,Port,South,25,9,0.97\n\
                       Returns,South,North,5";
    let nodes = "node,x,y\nPort,0,150\nHub,250,150\nNorth,450,0\nSouth,450,300";
    xlsx::write(&[("Arcs", grid(arcs)), ("Commodities", grid(commodities)), ("Nodes", grid(nodes))])
}

fn preamble(data: &Draft, version: Version) -> Grid {
    let mut rows = vec![
        vec![VERSION_KEY.into(), f64::from(version.number()).into()],
        vec![NAME_KEY.into(), data.name.as_str().into()],
    ];
    if !data.currency.is_empty() {
        rows.push(vec![CURRENCY_KEY.into(), data.currency.as_str().into()]);
    }
    rows
}

fn stacked(data: &Draft, separator: &str) -> String {
    let mut rows = preamble(data, Version::of(data));
    for (title, grid) in tables(data) {
        // A row of one empty cell, since some readers drop a row of none.
        rows.extend([vec![Cell::Empty], vec![title.into()]]);
        rows.extend(grid);
    }
    write_delimited(rows, separator)
}

fn tables(data: &Draft) -> Vec<(&'static str, Grid)> {
    let mut tables =
        vec![("Arcs", arcs(data)), ("Commodities", commodities(data)), ("Nodes", nodes(data))];
    tables.extend(Some(("Overrides", overrides(data))).filter(|(_, grid)| grid.len() > 1));
    tables
}

/// The fixed headings, and one per metric after the prefix for its kind.
fn header(data: &Draft, fixed: &[&str], [sum, product]: [&str; 2]) -> Vec<Cell> {
    let metrics = data.metrics.iter().map(|metric| {
        let prefix = if metric.kind == MetricKind::Sum { sum } else { product };
        Cell::Text(format!("{prefix} {}", metric.name))
    });
    fixed.iter().map(|&text| text.into()).chain(metrics).collect()
}

/// Adds a column at the right, unless all of its cells are empty.
fn add_column(grid: &mut Grid, heading: &str, cells: impl Iterator<Item = Cell> + Clone) {
    if cells.clone().any(|cell| !cell.is_empty()) {
        grid.iter_mut().zip(once(heading.into()).chain(cells)).for_each(|(row, it)| row.push(it));
    }
}

fn node(data: &Draft, id: NodeId) -> Cell {
    data.nodes[id.index()].name.as_str().into()
}

fn nodes(data: &Draft) -> Grid {
    let width = if data.is_on_map() { 5 } else { 3 };
    let rows = data.nodes.iter().map(|node| {
        let axes =
            [node.position, node.location].map(|point| [0, 1].map(|at| point.map(|it| it[at])));
        once(node.name.as_str().into())
            .chain(axes.into_iter().flatten().map(Cell::from))
            .take(width)
            .collect()
    });
    let header = ["node", "x", "y", "longitude", "latitude"].map(Cell::from);
    once(header[..width].to_vec()).chain(rows).collect()
}

fn arcs(data: &Draft) -> Grid {
    let fixed = ["name", "from", "to", "two-way", "fixed", "opening cost", "flow cost"];
    let rows = data.arcs.iter().map(|arc| {
        let cells = [
            arc.name.as_str().into(),
            node(data, arc.tail),
            node(data, arc.head),
            if arc.two_way { "yes" } else { "no" }.into(),
            arc.fixed
                .map_or("", |fixed| if fixed == Fixed::Open { "open" } else { "closed" })
                .into(),
            arc.opening_cost.into(),
            arc.flow_cost.into(),
        ];
        cells.into_iter().chain(arc.weights.iter().map(|&weight| weight.into())).collect()
    });
    let mut grid = once(header(data, &fixed, [SUM_PREFIX, PRODUCT_PREFIX])).chain(rows).collect();
    let capacities = data.arcs.iter().map(|arc| arc.capacity.into());
    add_column(&mut grid, &format!("capacity ({ENFORCED})"), capacities);
    add_column(&mut grid, "shared risks", data.arcs.iter().map(|arc| risks_cell(&arc.risks)));
    grid
}

fn commodities(data: &Draft) -> Grid {
    let rows = data.commodities.iter().map(|one| {
        let ends = [one.source, one.sink].map(|end| node(data, end));
        let limits = one.limits.iter().map(|&limit| limit.into());
        once(one.name.as_str().into())
            .chain(ends)
            .chain([one.demand.into()])
            .chain(limits)
            .collect()
    });
    let header = header(data, &["name", "from", "to", "demand"], [LIMIT_PREFIX; 2]);
    let mut grid = once(header).chain(rows).collect();
    let all = data.commodities.iter().map(|one| one.backup.as_ref());
    let kinds = all.clone().map(|backup| backup.map_or("", |it| backups::name(it.disjoint)).into());
    add_column(&mut grid, "backup", kinds);
    for (at, metric) in data.metrics.iter().enumerate() {
        let limits = all.clone().map(|backup| backup.and_then(|it| it.limits[at]).into());
        add_column(&mut grid, &format!("{BACKUP_LIMIT_PREFIX} {}", metric.name), limits);
    }
    grid
}

fn overrides(data: &Draft) -> Grid {
    let rows = (1u32..).zip(&data.commodities).flat_map(|(number, commodity)| {
        commodity.overrides.iter().map(move |entry| {
            let fixed =
                [Some(number.into()), Some((entry.arc.index() + 1) as f64), entry.flow_cost];
            fixed.iter().chain(&entry.weights).map(|&value| value.into()).collect()
        })
    });
    let fixed = ["commodity", "arc", "flow cost"];
    once(header(data, &fixed, [SUM_PREFIX, PRODUCT_PREFIX])).chain(rows).collect()
}

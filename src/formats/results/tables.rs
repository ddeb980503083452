//! The built links and the routes as tables, in the page's words.

use super::figures::{BuiltArc, TIGHT, Usage, carrying_cost, usage};
use crate::formats::cells::Cell;
use crate::model::{CommodityId, Draft, Instance, Item, MetricKind, NodeId, Route, Solution};
use crate::model::{sort_by_number, tolerance::tidy};

/// How a column's numbers are shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Text,
    /// The place in the network's table, from 1.
    Serial,
    Amount,
    /// A product of factors, whose last digits matter.
    Fraction,
    Money,
    Percent,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    pub title: String,
    pub kind: Kind,
    /// The places to show in every row, so that the numbers line up.
    pub decimals: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    /// What it is about, where that is one item.
    pub item: Option<Item>,
    pub cells: Vec<Cell>,
    /// At or near a limit or a capacity.
    pub is_tight: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ResultTable {
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
}

impl ResultTable {
    /// Leaves out the columns that are empty in every row.
    pub fn new(columns: &[(&str, Kind)], mut rows: Vec<Row>) -> Self {
        let is_filled = |at: usize| rows.iter().any(|row| !row.cells[at].is_empty());
        let filled: Vec<bool> = (0..columns.len()).map(is_filled).collect();
        for row in &mut rows {
            let mut filled = filled.iter();
            row.cells.retain(|_| filled.next() == Some(&true));
        }
        let kept = columns.iter().zip(filled).filter(|column| column.1);
        let columns = kept.enumerate().map(|(at, (&(title, kind), _))| Column {
            title: title.into(),
            kind,
            decimals: decimals(&rows, at, kind),
        });
        Self { columns: columns.collect(), rows }
    }
}

/// As many as the column's numbers have, up to a few significant digits of the largest.
fn decimals(rows: &[Row], at: usize, kind: Kind) -> usize {
    let numbers = rows.iter().filter_map(|row| match row.cells[at] {
        Cell::Number(value) => Some(value),
        _ => None,
    });
    let (digits, least) = match kind {
        Kind::Fraction => (7.0, 0.0),
        Kind::Money => (4.0, 2.0),
        _ => (4.0, 1.0),
    };
    let largest = numbers.clone().fold(0.0, f64::max);
    let most = (digits - 1.0 - largest.log10().floor()).clamp(least, 12.0) as usize;
    let is_enough = |&places: &usize| {
        let mut scaled = numbers.clone().map(|value| value * 10_f64.powi(places as i32));
        scaled.all(|value| (value - value.round()).abs() <= 1e-12 * value)
    };
    (0..most).find(is_enough).unwrap_or(most)
}

fn ends(data: &Draft, from: NodeId, arrow: char, to: NodeId) -> Cell {
    Cell::Text(format!("{} {arrow} {}", data.nodes[from.index()].name, data.nodes[to.index()].name))
}

fn percent(share: Option<f64>) -> Cell {
    share.map(|share| tidy(100.0 * share)).into()
}

/// A row per built link: the fullest first, and then the dearest.
pub fn links(instance: &Instance, built: &[BuiltArc]) -> ResultTable {
    let data = instance.data();
    let (carries, protects) = (built.iter().any(|it| it.carrying > 0.0), data.has_backups());
    let mut built = built.to_vec();
    sort_by_number(&mut built, |it| -data.arcs[it.id.index()].opening_cost - it.carrying);
    sort_by_number(&mut built, |it| -it.share.unwrap_or(-1.0));
    let row = |it: &BuiltArc| {
        let arc = &data.arcs[it.id.index()];
        let cells = vec![
            Cell::Number((it.id.index() + 1) as f64),
            ends(data, arc.tail, if arc.two_way { '↔' } else { '→' }, arc.head),
            arc.name.as_str().into(),
            arc.opening_cost.into(),
            carries.then_some(it.carrying).into(),
            Cell::Number(it.commodities.into()),
            it.load.into(),
            protects.then_some(it.backup_load).into(),
            arc.capacity.into(),
            percent(it.share),
            arc.risks.join(", ").as_str().into(),
        ];
        Row { item: Some(Item::Arc(it.id)), cells, is_tight: it.share >= Some(TIGHT) }
    };
    let columns = [
        ("#", Kind::Serial),
        ("Link", Kind::Text),
        ("Name", Kind::Text),
        ("Build cost", Kind::Money),
        ("Carrying cost", Kind::Money),
        ("Demands", Kind::Amount),
        ("Load", Kind::Amount),
        ("Backup load", Kind::Amount),
        ("Capacity", Kind::Amount),
        ("Capacity used", Kind::Percent),
        ("Risks", Kind::Text),
    ];
    ResultTable::new(&columns, built.iter().map(row).collect())
}

/// A row per route, each backup under its main route, and the demand nearest to a limit first.
pub fn routes(instance: &Instance, design: &Solution) -> ResultTable {
    let data = instance.data();
    let cost =
        |at: usize| carrying_cost(instance, CommodityId::new(at), &design.routes[at].all_arcs());
    let (carries, protects) =
        ((0..design.routes.len()).any(|at| cost(at) > 0.0), data.has_backups());
    let row = |at: usize, role: &str, route: &Route, limits: &[Option<f64>]| {
        let (id, commodity) = (CommodityId::new(at), &data.commodities[at]);
        let used = usage(instance, design.alpha, id, &route.arcs, limits);
        let share = used.iter().filter_map(|it| it.limit.map(|_| it.share)).reduce(f64::max);
        let mut cells = vec![
            Cell::Number((at + 1) as f64),
            ends(data, commodity.source, '→', commodity.sink),
            commodity.name.as_str().into(),
            commodity.demand.into(),
            if protects { role } else { "" }.into(),
            percent(share),
        ];
        let figures = |it: &Usage| [Some(it.used), it.limit, it.slack()].map(Cell::from);
        cells.extend(used.iter().flat_map(figures));
        cells.push(carries.then(|| carrying_cost(instance, id, &route.arcs)).into());
        cells.push(Cell::Text(route.nodes.join(" → ")));
        let row = Row { item: Some(Item::Commodity(id)), cells, is_tight: share >= Some(TIGHT) };
        (share.unwrap_or(-1.0), row)
    };
    let mut rows = Vec::new();
    for (at, (commodity, route)) in data.commodities.iter().zip(&design.routes).enumerate() {
        let (share, main) = row(at, "Main", route, &commodity.limits);
        let backup = route.backup.as_ref().zip(commodity.backup_limits());
        let backup = backup.map(|(backup, limits)| row(at, "Backup", backup, &limits));
        let tightest = backup.as_ref().map_or(share, |backup| backup.0.max(share));
        rows.push((tightest, main));
        rows.extend(backup.map(|backup| (tightest, backup.1)));
    }
    sort_by_number(&mut rows, |row| -row.0);

    let mut per_metric = Vec::new();
    for metric in &data.metrics {
        let (side, kind) = match metric.kind {
            MetricKind::Sum => ("Max ", Kind::Amount),
            MetricKind::Product => ("Min ", Kind::Fraction),
        };
        let [mut used, limit, slack] =
            ["", side, "Slack in "].map(|it| format!("{it}{}", metric.name));
        used.get_mut(..1).into_iter().for_each(str::make_ascii_uppercase);
        let is_alone = data.metrics.len() == 1;
        let against = if is_alone { ["Limit".into(), "Slack".into()] } else { [limit, slack] };
        per_metric.extend(std::iter::once(used).chain(against).zip([kind, kind, Kind::Amount]));
    }
    let mut columns = vec![
        ("#", Kind::Serial),
        ("Demand", Kind::Text),
        ("Name", Kind::Text),
        ("Volume", Kind::Amount),
        ("Role", Kind::Text),
        ("Limit used", Kind::Percent),
    ];
    columns.extend(per_metric.iter().map(|(title, kind)| (title.as_str(), *kind)));
    columns.extend([("Carrying cost", Kind::Money), ("Route", Kind::Text)]);
    ResultTable::new(&columns, rows.into_iter().map(|row| row.1).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::results::{built_arcs, testing::ring};

    fn lines(table: &ResultTable) -> Vec<String> {
        let titles: Vec<_> = table.columns.iter().map(|column| column.title.as_str()).collect();
        let line = |row: &Row| row.cells.iter().map(Cell::text).collect::<Vec<_>>().join("|");
        std::iter::once(titles.join("|")).chain(table.rows.iter().map(line)).collect()
    }

    #[test]
    fn the_fullest_link_comes_first_and_empty_columns_are_left_out() {
        let (instance, design) = ring();
        let table = links(&instance, &built_arcs(&instance, &design));
        let expected = [
            "#|Link|Build cost|Carrying cost|Demands|Load|Backup load|Capacity|Capacity used|Risks",
            "3|A ↔ C|30|10|2|5|2|5|100|",
            "2|B ↔ C|20|0|1|2|2|||",
            "1|A ↔ B|10|2|1|2|0|||",
            "4|C ↔ D|10|0|1|3|0|||Bridge",
        ];
        assert_eq!(lines(&table), expected);
        assert!(table.rows[0].is_tight && !table.rows[1].is_tight);
    }

    #[test]
    fn a_backup_is_measured_against_its_own_limit_and_brings_its_main_route_along() {
        let (instance, design) = ring();
        let expected = [
            "#|Demand|Name|Volume|Role|Limit used|Time (ms)|Limit|Slack|Carrying cost|Route",
            "1|A → B|Mail|2|Main|50|4|8|4|2|A → B",
            "1|A → B|Mail|2|Backup|100|9|9|0|4|A → C → B",
            "2|A → D||3|Main|60|6|10|4|6|A → C → D",
        ];
        assert_eq!(lines(&routes(&instance, &design)), expected);
    }
}

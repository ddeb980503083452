//! A table's first rows and the roles of its columns, for the page.

use super::view::{Column, Table};
use crate::formats::notes::counted;
use crate::formats::tables::{self, Format, Kind, Layout, Role};
use crate::model::MetricKind;

const SHOWN_ROWS: usize = 4;
const SHOWN_LETTERS: usize = 40;

pub fn table(number: usize, layout: &Layout, metrics: &[String]) -> Table {
    let source = layout.table;
    let shorten = |text: &str| text.chars().take(SHOWN_LETTERS).collect::<String>();
    let columns = layout.columns.iter().enumerate().map(|(at, column)| Column {
        heading: match source.headings[at].as_str() {
            "" => format!("column {}", at + 1),
            heading => shorten(heading),
        },
        address: tables::address(number, at),
        role: column.role.to_string(),
        doubt: column.doubt.as_ref().filter(|_| !layout.is_left_out()).map(|doubt| {
            let choices = doubt.choices.iter().map(ToString::to_string).collect();
            let remedy = doubt.remedy.map_or("", |_| " To use it, choose a travel time above.");
            (format!("The column {} {}.{remedy}", layout.label(at), doubt.cause), choices)
        }),
    });
    // A table that was taken for the wrong kind is put right by giving a column a telling role.
    let telling = match layout.kind {
        _ if source.origin.format == Format::Topology => None,
        Kind::Arcs => Some(Role::Demand),
        Kind::Commodities => Some(Role::OpeningCost),
        Kind::Nodes | Kind::Overrides => None,
    };
    let limits = [Role::Limit, Role::BackupLimit].map(|role| metrics.iter().cloned().map(role));
    let mut roles: Vec<_> = limits.into_iter().flatten().collect();
    roles.splice(..0, Role::NAMED.map(|(role, _)| role));
    roles.retain(|role| {
        let may_place = layout.lacks_both_ends() && matches!(role, Role::Longitude | Role::X);
        layout.kind.takes(role) || telling.as_ref() == Some(role) || may_place
    });
    let choices = layout.columns.iter().flat_map(|column| &column.doubt).flat_map(|it| &it.choices);
    for role in layout.columns.iter().map(|column| &column.role).chain(choices) {
        if !roles.contains(role) {
            roles.push(role.clone());
        }
    }
    roles.sort_by_key(|role| *role == Role::Ignore);
    let cells = |row: &tables::Row| {
        (0..layout.columns.len()).map(|at| shorten(&row.cell(at).text())).collect()
    };
    let label = &source.origin.label;
    let content = match layout.kind {
        Kind::Nodes => "Sites",
        Kind::Arcs => "Links",
        Kind::Commodities => "Demands",
        Kind::Overrides => "Demands’ own values on links",
    };
    Table {
        title: format!(
            "{content} ({}{}{label})",
            match layout.is_matrix() {
                true => format!("a matrix of {}", counted(source.rows.len(), "value", "values")),
                false => counted(source.rows.len(), "row", "rows"),
            },
            if label.is_empty() { "" } else { " in " },
        ),
        columns: columns.collect(),
        roles: roles.iter().map(|role| (role.to_string(), role_label(role))).collect(),
        first_rows: source.rows.iter().take(SHOWN_ROWS).map(cells).collect(),
        missing: (layout.missing().filter(|_| !layout.is_left_out()))
            .map(|role| format!("Choose the column that is \"{}\".", role_label(&role))),
    }
}

fn role_label(role: &Role) -> String {
    match role {
        Role::Ignore => "Not used".into(),
        Role::Metric(MetricKind::Sum) => "Metric: adds up".into(),
        Role::Metric(MetricKind::Product) => "Metric: multiplies".into(),
        Role::Limit(metric) => format!("Limit on {metric}"),
        Role::BackupLimit(metric) => format!("Backup limit on {metric}"),
        Role::OpeningCost => "Build cost".into(),
        Role::CostPerLength => "Build cost per km".into(),
        Role::FlowCost => "Carrying cost".into(),
        Role::Demand => "Volume".into(),
        Role::Commodity => "Which demand".into(),
        Role::Arc => "Which link".into(),
        Role::Failure => "Chance of failure".into(),
        Role::TwoWay => "Two-way if yes or 1".into(),
        Role::OneWay => "One-way if yes or 1".into(),
        Role::Fixed => "Forced: open (built) or closed".into(),
        _ => {
            let name = role.to_string();
            name[..1].to_uppercase() + &name[1..]
        }
    }
}

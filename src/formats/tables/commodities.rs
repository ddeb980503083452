//! The commodities of a table, with their limits, their backups and their own values on arcs.

use super::measures::Measure;
use super::nodes::Nodes;
use super::protection::backup_in;
use super::role::Role;
use super::sheet::Row;
use super::values::Values;
use crate::formats::limits::check_count;
use crate::formats::names::Names;
use crate::formats::notes::{FLAG_HINT, counted};
use crate::formats::place::quote;
use crate::formats::sites::{HOPS, add_hops};
use crate::model::words::{COMMODITIES, COMMODITY, NODE};
use crate::model::{ArcId, Backup, Commodity, Disjoint, Draft, Error, MAX_COMMODITIES, Override};

/// A column of limits or of own weights, and the position of its metric in the draft.
pub struct Measured<'a> {
    pub at: usize,
    pub metric: usize,
    pub measure: &'a Measure,
    pub of_backup: bool,
}

/// Finds a metric by its name or by the heading of its column.
fn find<'a>(
    name: &str,
    at: usize,
    draft: &Draft,
    measures: &'a [Measure],
) -> Result<Measured<'a>, Error> {
    let by_heading =
        Names::of(measures.iter().map(|it| it.heading.name.as_str())).get(name, "metric")?;
    let by_name =
        || Names::of(measures.iter().map(|it| it.metric.name.as_str())).find(name, "metric");
    let measure = &measures[by_heading.map_or_else(by_name, Ok)?];
    let metrics = Names::of(draft.metrics.iter().map(|metric| metric.name.as_str()));
    let metric = metrics.find(&measure.metric.name, "metric")?;
    Ok(Measured { at, metric, measure, of_backup: false })
}

/// The table's columns of limits. A limit on hops adds that metric.
pub fn limit_columns<'a>(
    draft: &mut Draft,
    values: &Values,
    measures: &'a [Measure],
) -> Result<Vec<Measured<'a>>, Error> {
    let (layout, mut columns) = (values.layout, Vec::<Measured>::new());
    for (at, column) in layout.columns.iter().enumerate() {
        let (Role::Limit(name) | Role::BackupLimit(name)) = &column.role else { continue };
        let of_backup = matches!(column.role, Role::BackupLimit(_));
        if name == HOPS
            && !draft.metrics.iter().any(|metric| metric.name.eq_ignore_ascii_case(HOPS))
        {
            add_hops(draft);
        }
        let locate = |error: Error| {
            layout.table.origin.locate(error.at(format!("column {}", layout.label(at))))
        };
        let found = Measured { of_backup, ..find(name, at, draft, measures).map_err(locate)? };
        if columns.iter().any(|it| (it.metric, it.of_backup) == (found.metric, of_backup)) {
            return Err(locate(Error::new(format!("{} has two limits", quote(name)))));
        }
        columns.push(found);
    }
    Ok(columns)
}

/// `backup` is what the options give every commodity.
pub fn read(
    draft: &mut Draft,
    values: &Values,
    nodes: &Nodes,
    columns: &[Measured],
    backup: Option<Disjoint>,
    notes: &mut Vec<String>,
) -> Result<(), Error> {
    check_count(values.table.rows.len(), MAX_COMMODITIES, "commodities")?;
    let demand = values.layout.find(&Role::Demand);
    let mut idle_limits = 0;
    for (row, [source, sink]) in values.table.rows.iter().zip(nodes.all_ends(values, notes)?) {
        let mut all_limits = [(); 2].map(|()| vec![None; draft.metrics.len()]);
        for &Measured { at, metric, measure, of_backup } in columns {
            all_limits[usize::from(of_backup)][metric] = values.limit(row, at, measure)?;
        }
        let [limits, of_backup] = all_limits;
        let disjoint = own_backup(values, row)?.or(backup);
        idle_limits += usize::from(disjoint.is_none() && of_backup.iter().any(Option::is_some));
        let stated = |at| values.required(values.number_at(row, at)?, row, at);
        draft.commodities.push(Commodity {
            name: values.name(row),
            demand: demand.map_or(Ok(1.0), stated)?,
            backup: disjoint.map(|disjoint| Backup { disjoint, limits: of_backup }),
            ..Commodity::new(source, sink, limits)
        });
    }
    if idle_limits > 0 {
        let count = counted(idle_limits, COMMODITY, COMMODITIES);
        notes.push(format!(
            "Backup limits were not used for {count} with no backup{FLAG_HINT}--backup link"
        ));
    }
    Ok(())
}

fn own_backup(values: &Values, row: &Row) -> Result<Option<Disjoint>, Error> {
    let backup = values.read(row, &Role::Backup, |cell, _| {
        backup_in(cell).ok_or_else(|| {
            Error::new(format!("expected link, {NODE} or nothing, found {}", quote(&cell.text())))
        })
    });
    backup.map(Option::flatten)
}

pub fn read_overrides(
    draft: &mut Draft,
    values: &Values,
    measures: &[Measure],
) -> Result<(), Error> {
    let columns = values
        .layout
        .columns
        .iter()
        .enumerate()
        .filter(|(_, it)| matches!(it.role, Role::Metric(_)));
    let columns = columns.map(|(at, column)| find(&column.heading.name, at, draft, measures));
    let columns: Vec<Measured> = columns.collect::<Result<_, Error>>()?;
    let Draft { arcs, commodities, metrics, .. } = draft;
    let arc_names = Names::of(arcs.iter().map(|arc| arc.name.as_str()));
    let commodity_names = Names::of(commodities.iter().map(|one| one.name.as_str()));
    for row in &values.table.rows {
        let mut weights = vec![None; metrics.len()];
        for &Measured { at, metric, measure, .. } in &columns {
            weights[metric] = values.measured(row, at, measure)?;
        }
        let arc = ArcId::new(reference(values, row, &Role::Arc, &arc_names, arcs.len())?);
        let at = reference(values, row, &Role::Commodity, &commodity_names, commodities.len())?;
        let flow_cost = values.number(row, &Role::FlowCost)?;
        commodities[at].overrides.push(Override { arc, flow_cost, weights });
    }
    Ok(())
}

/// The position of the arc or commodity that a cell gives by its number, from 1, or its name.
fn reference(
    values: &Values,
    row: &Row,
    role: &Role,
    names: &Names,
    count: usize,
) -> Result<usize, Error> {
    let found = values.read(row, role, |cell, _| match cell.text().parse::<usize>() {
        Ok(number) if (1..=count).contains(&number) => Ok(number - 1),
        _ => names.find(&cell.text(), &role.to_string()),
    })?;
    values.required(found, row, values.layout.find(role).unwrap_or(0))
}

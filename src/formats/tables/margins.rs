//! What stands around a table and is no part of it: units, totals, footnotes and other tables.

use super::headings::{is_summary, role_of};
use super::role::Role;
use super::sheet::{Row, Sheet, Table};
use crate::formats::cells::Cell;
use crate::formats::names::fold;
use crate::formats::units::{Axis, Heading, is_numeric, means_none, read_degrees, words};
use std::collections::HashSet;

/// A header is looked for among this many rows at the top of a sheet.
pub const MOST_TOP_ROWS: usize = 200;

fn columns_with(headings: &[String], roles: &[Role]) -> Vec<usize> {
    let has_role = |text: &str| role_of(&Heading::new(text)).is_some_and(|it| roles.contains(&it));
    (0..headings.len()).filter(|&at| has_role(&headings[at])).collect()
}

/// Moves a row of units from under the headings into them. It has no numbers and names no node.
/// Where a heading is merged down into that row, the row repeats it.
pub fn take_units(Table { headings, rows, .. }: &mut Table) {
    let mut keys = columns_with(headings, &[Role::From, Role::To]);
    if keys.is_empty() {
        keys = columns_with(headings, &[Role::Name, Role::Id]);
        // A node may be called "node".
        keys.retain(|&at| rows.first().is_some_and(|row| row.cell(at).text() != headings[at]));
    }
    let is_void =
        |row: &Row, at: usize| row.cell(at).is_empty() || row.cell(at).text() == headings[at];
    let is_units =
        |row: &Row| !row.filled().any(is_numeric) && keys.iter().all(|&at| is_void(row, at));
    if keys.is_empty() || !rows.first().is_some_and(is_units) {
        return;
    }
    for (heading, unit) in headings.iter_mut().zip(rows.remove(0).cells) {
        if !unit.is_empty()
            && !means_none(&unit)
            && unit.text() != *heading
            && !heading.contains(['(', '['])
        {
            *heading += &format!(" ({})", unit.text().trim_matches(['(', ')', '[', ']']));
        }
    }
}

/// Takes off the totals and footnotes at the end, and returns the first of them.
pub fn take_footer(table: &mut Table) -> Option<Row> {
    let ends = columns_with(&table.headings, &[Role::From, Role::To]);
    let places =
        columns_with(&table.headings, &[Role::X, Role::Y, Role::Longitude, Role::Latitude]);
    let is_whole = |row: &Row| ends.iter().all(|&at| !row.cell(at).is_empty());
    let is_label = |cell: &Cell| cell.is_empty() || is_summary(&cell.text());
    // A heading that is merged across both ends fills them alike.
    let is_sum = |row: &Row| {
        let mut labels = ends.iter().map(|&at| row.cell(at));
        labels.clone().all(is_label) && (!is_whole(row) || labels.next() == labels.next())
    };
    let last_whole = table.rows.iter().rposition(|row| is_whole(row) && !is_sum(row));
    let start = match ends[..] {
        [] => {
            let is_placed = |row: &Row| places.iter().any(|&at| !row.cell(at).is_empty());
            let last = table.rows.iter().rposition(is_placed)?;
            last + usize::from(!sums_up_degrees(&table.rows[..=last], &table.headings))
        }
        _ => last_whole.map_or(0, |at| at + 1),
    };
    let (body, rest) = table.rows.split_at(start);
    if rest.is_empty() {
        return None;
    }
    let names: HashSet<String> =
        body.iter().flat_map(|row| ends.iter().map(|&at| fold(&row.cell(at).text()))).collect();
    let names_node = |row: &Row| {
        ends.iter()
            .any(|&at| names.contains(&fold(&row.cell(at).text())) && !row.cell(at).is_empty())
    };
    let is_sentence = |row: &Row| {
        let text = row.filled().next().map(Cell::text).unwrap_or_default();
        !row.filled().any(is_numeric)
            && (text.contains(':') || text.starts_with(['*', '(']) || words(&text).len() > 3)
    };
    let is_apart = |at: usize| {
        start > 0 && table.rows[at].number > table.rows[start - 1].number + (at - start) + 1
    };
    let is_footer = |at: usize| {
        let row = &table.rows[at];
        let is_cut = table.origin.unended_line == Some(row.number) && !is_apart(at);
        match ends[..] {
            [] => {
                is_apart(at) && is_sentence(row)
                    || row.filled().any(is_numeric) && row.filled().next().is_some_and(is_label)
            }
            _ if names_node(row) => false,
            _ => {
                is_sentence(row)
                    || is_sum(row)
                        && (!is_cut || row.filled().any(|it| is_summary(&it.text())))
                        && is_figure(row)
                    || is_apart(at) && row.title().is_some()
            }
        }
    };
    let first = (start..table.rows.len()).rev().take_while(|&at| is_footer(at)).last()?;
    table.rows.split_off(first).into_iter().next()
}

/// Whether the last row is a total of the latitudes too. A site may be called "Total", and a table
/// with an x may be our own export.
fn sums_up_degrees(rows: &[Row], headings: &[String]) -> bool {
    let ([above @ .., last], &[at]) = (rows, &columns_with(headings, &[Role::Latitude])[..]) else {
        return false;
    };
    let angle = |row: &Row| read_degrees(row.cell(at), Axis::Latitude).unwrap_or(0.0);
    above.len() > 1
        && columns_with(headings, &[Role::X]).is_empty()
        && last.filled().next().is_some_and(|label| is_summary(&label.text()))
        && (above.iter().map(angle).sum::<f64>() - angle(last)).abs() < 0.01
}

/// Whether the row holds only numbers and words such as "total", unlike an arc that lacks its ends.
fn is_figure(row: &Row) -> bool {
    row.filled().all(|cell| is_numeric(cell) || is_summary(&cell.text()))
}

/// Cuts the sheet at the empty columns between tables that stand side by side. `has_table` says
/// whether some rows hold one.
pub fn side_by_side(sheet: Sheet, has_table: impl Fn(&[Row]) -> bool) -> Vec<Sheet> {
    let mut in_use = vec![false; sheet.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)];
    for (at, cell) in sheet.rows.iter().flat_map(|row| row.cells.iter().enumerate()) {
        in_use[at] |= !cell.is_empty();
    }
    let starts = (0..in_use.len()).filter(|&at| in_use[at] && (at == 0 || !in_use[at - 1]));
    let starts: Vec<usize> = starts.collect();
    let part = |starts: &[usize], at: usize, most: usize| -> Vec<Row> {
        let end = starts.get(at + 1).copied().unwrap_or(in_use.len());
        let cut = |row: &Row| Row {
            number: row.number,
            cells: (starts[at]..end).map(|at| row.cell(at).clone()).collect(),
        };
        let is_filled =
            |row: &&Row| row.cells.iter().take(end).skip(starts[at]).any(|it| !it.is_empty());
        sheet.rows.iter().take(most).filter(is_filled).map(cut).collect()
    };
    let with_tables = (0..starts.len())
        .filter(|&at| starts.len() > 1 && has_table(&part(&starts, at, MOST_TOP_ROWS)));
    let starts: Vec<usize> = with_tables.map(|at| starts[at]).collect();
    if starts.len() < 2 {
        return vec![sheet];
    }
    let sheets = (0..starts.len()).map(|at| part(&starts, at, usize::MAX));
    sheets.map(|rows| Sheet { origin: sheet.origin.clone(), name: String::new(), rows }).collect()
}

//! The values of a matrix, without its diagonal, its totals and what it says of single sites.

use super::extent::{Extent, is_blank, node_key};
use crate::formats::cells::Cell;
use crate::formats::limits::Budget;
use crate::formats::notes::some_of;
use crate::formats::place::quote;
use crate::formats::tables::headings::{is_summary, role_of};
use crate::formats::tables::role::Role;
use crate::formats::tables::sheet::{Origin, Row};
use crate::formats::units::{Heading, among, is_numeric, least_reading};
use crate::model::Error;
use crate::model::words::NODES;
use std::collections::{HashMap, HashSet};

/// Labels of numbers that describe one site.
const OF_A_SITE: &str = "id population inhabitants supply capacity demand";

pub struct Entries {
    /// The row's label, the column's label and the value.
    pub rows: Vec<Row>,
    /// They all lie in one triangle.
    pub is_mirrored: bool,
}

impl Entries {
    pub fn is_symmetric(&self) -> bool {
        let pair = |row: &Row, ends: [usize; 2]| ends.map(|at| node_key(row.cell(at)));
        let values: HashMap<[String; 2], &Cell> =
            self.rows.iter().map(|row| (pair(row, [0, 1]), row.cell(2))).collect();
        self.is_mirrored
            || self.rows.iter().all(|row| values.get(&pair(row, [1, 0])) == Some(&row.cell(2)))
    }
}

/// The labels that stand on top or at the side but not both, and are no totals.
#[derive(Default)]
struct Loners<'a> {
    /// Such as "latitude", "supply" and a column of remarks.
    properties: Vec<&'a Cell>,
    nodes: Vec<&'a Cell>,
}

impl<'a> Loners<'a> {
    fn of(rows: &'a [Row], Extent { side, labels, is_square, .. }: &'a Extent) -> Self {
        let on_top: HashSet<String> = labels.iter().map(node_key).collect();
        let at_side: HashSet<String> = rows.iter().map(|row| node_key(row.cell(*side))).collect();
        let has_plane = *is_square && on_top.contains("x") && on_top.contains("y");
        let is_property = |label: &Cell| {
            let heading = Heading::new(&label.text());
            match role_of(&heading) {
                Some(Role::Longitude | Role::Latitude) => true,
                Some(Role::X | Role::Y) => has_plane,
                _ => among(OF_A_SITE, &heading.stem),
            }
        };
        let holds_text = |at: usize| {
            let cells = rows.iter().map(|row| row.cell(side + 1 + at));
            let mut values = cells.filter(|cell| !is_blank(cell)).peekable();
            values.peek().is_some()
                && values.all(|it| !is_numeric(it) && !it.text().starts_with('#'))
        };
        let columns = labels.iter().enumerate().map(|(at, it)| (it, holds_text(at), &at_side));
        let filled = rows.iter().filter(|row| row.title().is_none());
        let mut loners = Self::default();
        for (label, is_text, others) in
            columns.chain(filled.map(|row| (row.cell(*side), false, &on_top)))
        {
            if others.contains(&node_key(label)) || is_total_label(label) {
                continue;
            }
            match is_text || is_property(label) {
                true => loners.properties.push(label),
                false => loners.nodes.push(label),
            }
        }
        loners
    }

    /// Where the same nodes stand on top and at the side, one that does not may be no node.
    fn notes(&self, should_match: bool) -> impl Iterator<Item = String> {
        let listed = |labels: &[&Cell]| {
            (!labels.is_empty())
                .then(|| some_of(&Vec::from_iter(labels.iter().map(|it| it.text()))))
        };
        let unused =
            listed(&self.properties).map(|names| format!("Not used, of a matrix: {names}"));
        let odd = listed(&self.nodes).filter(|_| should_match).map(|names| {
            format!(
                "Taken as {NODES}, although a matrix has them only on top or at the side: {names}"
            )
        });
        unused.into_iter().chain(odd)
    }
}

/// `rows` are those under the header.
pub fn entries(
    rows: &[Row],
    extent: &Extent,
    origin: &Origin,
    budget: &mut Budget,
    notes: &mut Vec<String>,
) -> Result<Entries, Error> {
    let Extent { side, labels, .. } = extent;
    let keys: Vec<String> = labels.iter().map(node_key).collect();
    let order: HashMap<&str, usize> = keys.iter().map(String::as_str).zip(0..).collect();
    check_diagonal(rows, extent, origin)?;
    let loners = Loners::of(rows, extent);
    let properties: HashSet<String> = loners.properties.iter().map(|it| node_key(it)).collect();
    let is_node = |label: &Cell| !is_total_label(label) && !properties.contains(&node_key(label));
    let are_nodes: Vec<bool> = labels.iter().map(is_node).collect();
    let (mut entries, mut seen, mut has_values) = (Vec::new(), HashSet::new(), [false; 2]);
    for (number, row) in rows.iter().enumerate().filter(|(_, row)| is_node(row.cell(*side))) {
        let (from, key) = (row.cell(*side), node_key(row.cell(*side)));
        let fail = |cause: String| Err(Error::new(cause).at(origin.place(row)));
        if row.cells.iter().skip(side + 1 + labels.len()).any(|cell| !cell.is_empty()) {
            return fail(format!(
                "the row has more values than the matrix has columns, {}",
                labels.len()
            ));
        } else if origin.unended_line == Some(row.number)
            && has_values == [true; 2]
            && row.cells.len() <= side + labels.len()
        {
            return fail("the row has too few values; the file may be cut off".into());
        } else if !seen.insert(key.clone()) || order.len() < keys.len() {
            let twice = keys.iter().enumerate().find(|(at, key)| order[key.as_str()] != *at);
            let name = twice.map_or(from, |(at, _)| &labels[at]);
            return fail(format!("the matrix lists {} twice", quote(&name.text())));
        }
        // A triangle may leave out the first column's or the last column's own row.
        let place =
            order.get(key.as_str()).copied().unwrap_or(if number == 0 { 0 } else { labels.len() });
        for (at, to) in
            labels.iter().enumerate().filter(|&(at, _)| keys[at] != key && are_nodes[at])
        {
            let (value, is_above) = (row.cell(side + 1 + at), at >= place);
            if !is_blank(value) {
                has_values[usize::from(is_above)] |= least_reading(value) != Some(0.0);
                budget
                    .spend(3)
                    .and(budget.spend_copy(&from.text()))
                    .and(budget.spend_copy(&to.text()))?;
                entries.push((
                    is_above,
                    Row {
                        number: row.number,
                        cells: vec![from.clone(), to.clone(), value.clone()],
                    },
                ));
            }
        }
    }
    let is_mirrored = extent.is_square && has_values[0] != has_values[1];
    let entries = entries
        .into_iter()
        .filter(|&(is_above, _)| !is_mirrored || has_values[usize::from(is_above)]);
    notes.extend(loners.notes(extent.is_square && !is_mirrored));
    Ok(Entries { rows: entries.map(|(_, row)| row).collect(), is_mirrored })
}

/// A name that is spelt one way on top and another at the side would make two nodes.
fn check_diagonal(rows: &[Row], extent: &Extent, origin: &Origin) -> Result<(), Error> {
    let Extent { side, labels, is_square, .. } = extent;
    let on_top: HashSet<String> = labels.iter().map(node_key).collect();
    let at_side: HashSet<String> = rows.iter().map(|row| node_key(row.cell(*side))).collect();
    for (at, (row, label)) in rows.iter().zip(labels).enumerate().filter(|_| *is_square) {
        let (name, crossing) = (row.cell(*side), row.cell(side + 1 + at));
        if (is_blank(crossing) || least_reading(crossing) == Some(0.0))
            && !on_top.contains(&node_key(name))
            && !at_side.contains(&node_key(label))
            && !is_total_label(name)
        {
            let [name, label] = [name, label].map(|it| quote(&it.text()));
            let cause = format!(
                "the row {name} meets the column {label} on the diagonal; spell them alike"
            );
            return Err(Error::new(cause).at(origin.place(row)));
        }
    }
    Ok(())
}

fn is_total_label(label: &Cell) -> bool {
    is_summary(&label.text())
        && Heading::new(&label.text()).has_word("total sum summe gesamt average")
}

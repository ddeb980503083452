//! Telling where a matrix lies, and that it is no ordinary table.

use crate::formats::cells::Cell;
use crate::formats::names::{composed, fold, keyword};
use crate::formats::tables::headings::role_of;
use crate::formats::tables::role::Role;
use crate::formats::tables::sheet::Row;
use crate::formats::units::{Heading, among, is_numeric, least_reading, means_none};
use std::collections::HashSet;

/// Where a matrix lies among some rows.
pub struct Extent {
    /// The column of the rows' labels. The values follow it.
    pub side: usize,
    /// The columns' labels.
    pub labels: Vec<Cell>,
    pub corner: String,
    /// With the header.
    pub height: usize,
    /// The same nodes stand along the top and down the side.
    pub is_square: bool,
}

pub fn is_blank(cell: &Cell) -> bool {
    means_none(cell) || among("x nan", &cell.text().to_lowercase())
}

/// The same for all spellings of a label.
pub fn node_key(label: &Cell) -> String {
    fold(&composed(&label.text()))
}

/// The column of the row's label, past a "From" that stands beside the labels.
fn side_of(row: &Row) -> usize {
    let first = row.cells.iter().position(|cell| !cell.is_empty()).unwrap_or(0);
    let is_caption = among("from origin von", &keyword(&row.cell(first).text()))
        && !is_blank(row.cell(first + 1))
        && !is_numeric(row.cell(first + 1));
    first + usize::from(is_caption)
}

/// Whether what follows the label is mostly numbers, if there is anything.
fn has_values(row: &Row, side: usize) -> Option<bool> {
    let values = || row.cells.iter().skip(side + 1).filter(|cell| !is_blank(cell));
    let first = values().next()?;
    // Nearly every row of an ordinary table ends here.
    if !is_numeric(first) && !first.text().starts_with('#') && values().nth(3).is_none() {
        return Some(false);
    }
    Some(2 * values().filter(|cell| is_numeric(cell)).count() >= values().count())
}

/// The places of the words for "from" and "to" in the corner.
fn ends_in(corner: &str) -> Option<(usize, usize)> {
    let words = Heading::new(corner).words;
    let find =
        |role: Role| words.iter().position(|it| role_of(&Heading::new(it)).as_ref() == Some(&role));
    find(Role::From).zip(find(Role::To))
}

fn is_from_to(corner: &str) -> bool {
    ends_in(corner).is_some() || corner == "Row Labels"
}

/// Some write "to/from" for rows and then columns, and others for the top and then the side.
pub fn names_to_first(corner: &str) -> bool {
    ends_in(corner).is_some_and(|(from, to)| to < from)
}

/// Whether the labels are rather the headings of a table.
fn has_roles(labels: &[Cell]) -> bool {
    let has_role = |it: &&Cell| it.text().len() > 1 && role_of(&Heading::new(&it.text())).is_some();
    labels.iter().filter(has_role).count() >= 2
}

/// The matrix that the first row heads. `is_set_apart` says that no data stands right above it.
pub fn extent(rows: &[Row], is_set_apart: bool, is_named: impl Fn() -> bool) -> Option<Extent> {
    let [header, first, ..] = rows else { return None };
    let side = side_of(first);
    let same = |one: &Cell, other: &Cell| node_key(one) == node_key(other);
    if side_of(header) < side || header.cells.len() < side + 2 || is_numeric(header.cell(side)) {
        return None;
    }
    // R leaves out the corner, so that the labels start above the side.
    let second = rows.get(2).map(|row| row.cell(side));
    let has_no_corner = same(header.cell(side), first.cell(side))
        && second.is_some_and(|it| same(it, header.cell(side + 1)));
    if !is_set_apart && is_numeric(header.cell(side + 1)) || has_values(first, side) == Some(false)
    {
        return None;
    }
    let mut labels = header.cells[side + usize::from(!has_no_corner)..].to_vec();
    while labels.pop_if(|label| label.is_empty()).is_some() {}
    let corner = if has_no_corner { String::new() } else { header.cell(side).text().into() };
    let known: HashSet<String> = labels.iter().map(node_key).collect();
    if labels.len() < 2 || labels.iter().any(Cell::is_empty) {
        return None;
    }
    // Anything less than this could be a row of some other table.
    let numbered = labels.iter().filter(|label| is_numeric(label)).count();
    if !is_set_apart && (numbered > 0 || !corner.is_empty() && !is_from_to(&corner)) {
        return None;
    }
    let (mut height, mut seen) = (1, HashSet::new());
    let key = |row: &Row| node_key(row.cell(side));
    while let Some(row) = rows.get(height).filter(|row| side_of(row) == side) {
        let (is_known, is_next) =
            (known.contains(&key(row)), row.number == rows[height - 1].number + 1);
        let is_due = |row: &Row| known.contains(&key(row)) && !seen.contains(&key(row));
        let belongs = match has_values(row, side) {
            Some(true) => is_known || is_next || !labels.iter().any(is_numeric),
            Some(false) => is_due(row),
            // A line of text may head a group of rows.
            None => is_known || rows.get(height + 1).is_some_and(is_due),
        };
        if !belongs {
            break;
        }
        seen.extend(is_known.then(|| key(row)));
        height += 1;
    }
    let matched = if (1..labels.len()).contains(&numbered) && seen.len() + 1 < labels.len().max(3) {
        0
    } else {
        seen.len()
    };
    let role = |text: &str| role_of(&Heading::new(text));
    let is_axis = |label: &Cell| {
        matches!(role(&label.text()), Some(Role::X | Role::Y | Role::Longitude | Role::Latitude))
    };
    let lists_nodes = || role(&corner).is_some() && labels.iter().all(is_axis);
    // Three nodes in a bare triangle have just one name both on top and at the side.
    let is_least_triangle = (matched, height, labels.len()) == (1, 3, 2) && role(&corner).is_none();
    let is_square = (matched >= 2 || is_least_triangle)
        && 2 * matched >= (height - 1).max(labels.len())
        && !lists_nodes();
    let is_block = || {
        height > 1
            && is_set_apart
            && !has_roles(&labels)
            && (is_from_to(&corner)
                || corner.is_empty() && is_named() && !is_numeric(first.cell(side)))
    };
    (is_square || is_block()).then_some(Extent { side, labels, corner, height, is_square })
}

/// A square of numbers with names only on top, as pandas writes it with no index, gets them at
/// its side too. It shows itself by its empty diagonal.
pub fn label_rows(rows: &mut [Row]) {
    let Some((header, body)) = rows.split_first_mut() else { return };
    let (labels, size) = (&header.cells, header.cells.len());
    let is_nothing = |cell: &Cell| is_blank(cell) || least_reading(cell) == Some(0.0);
    let is_of_square = |(at, row): (usize, &Row)| {
        let mut values = row.cells.iter();
        is_nothing(row.cell(at)) && values.all(|cell| is_blank(cell) || is_numeric(cell))
    };
    if size < 3 || body.len() != size || labels.iter().any(|it| it.is_empty() || is_numeric(it)) {
        return;
    }
    // Three arcs between numbered nodes may have zeros there by chance.
    let is_symmetric = || (0..size).all(|i| (0..i).all(|j| body[i].cell(j) == body[j].cell(i)));
    if body.iter().enumerate().all(is_of_square)
        && !has_roles(labels)
        && (size > 3 || is_symmetric())
    {
        body.iter_mut().zip(labels).for_each(|(row, label)| row.cells.insert(0, label.clone()));
        header.cells.insert(0, Cell::Empty);
    }
}

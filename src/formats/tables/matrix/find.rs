//! Finding the matrices among a sheet's rows, and what each holds.

use crate::formats::cells::Cell;
use crate::formats::limits::Budget;
use crate::formats::names::{composed, fold, keyword};
use crate::formats::place::quote;
use crate::formats::tables::headings::{DEMAND, UNUSED, is_summary, role_of};
use crate::formats::tables::role::{Kind, Role};
use crate::formats::tables::sheet::{Origin, Row, Shape, Sheet, Table};
use crate::formats::units::{
    Dimension, Heading, Topic, Unit, among, is_numeric, least_reading, means_none,
};
use crate::model::Error;
use std::collections::{HashMap, HashSet};

const MOST_TITLE_ROWS: usize = 3;
/// The heading of values that nothing describes.
pub const UNNAMED: &str = "matrix";

/// Where a matrix lies among some rows.
struct Extent {
    /// The column of the rows' labels. The values follow it.
    side: usize,
    /// The columns' labels.
    labels: Vec<Cell>,
    corner: String,
    /// With the header.
    height: usize,
    /// The same nodes stand along the top and down the side.
    is_square: bool,
}

fn is_blank(cell: &Cell) -> bool {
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

/// Also what a pivot table's top row says of its values.
fn title(row: &Row) -> Option<String> {
    let mut texts = row.filled().map(Cell::text).filter(|text| text != "Column Labels");
    texts.next().filter(|_| texts.next().is_none()).map(Into::into)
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

fn is_from_to(corner: &str) -> bool {
    let is = |word: &str, role: Role| role_of(&Heading::new(word)) == Some(role);
    let words = Heading::new(corner).words;
    words.iter().any(|it| is(it, Role::From)) && words.iter().any(|it| is(it, Role::To))
        || corner == "Row Labels"
}

/// The matrix that the first row heads. `is_set_apart` says that no data stands right above it.
fn extent(rows: &[Row], is_set_apart: bool, is_named: impl Fn() -> bool) -> Option<Extent> {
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
    let has_roles = || {
        labels.iter().filter(|it| it.text().len() > 1 && role(&it.text()).is_some()).count() >= 2
    };
    let is_block = || {
        height > 1
            && is_set_apart
            && !has_roles()
            && (is_from_to(&corner)
                || corner.is_empty() && is_named() && !is_numeric(first.cell(side)))
    };
    (is_square || is_block()).then_some(Extent { side, labels, corner, height, is_square })
}

/// Whether the rows hold a matrix near their top.
pub fn holds_matrix(rows: &[Row]) -> bool {
    (0..rows.len().min(2 * MOST_TITLE_ROWS)).any(|at| extent(&rows[at..], true, || false).is_some())
}

/// The kind of table that the text names, if it names the values of a matrix and leaves no doubt.
fn kind_of(text: &str) -> Option<Kind> {
    let heading = Heading::new(text);
    let is_traffic = heading.has_word(DEMAND) || heading.has_word("trip shipment order");
    let is_metric = heading.topic().is_some() || heading.metric_kind().is_some();
    match (is_traffic && !heading.mentions_cost(), is_metric || heading.mentions_money()) {
        (_, true) if heading.is_limit() => Some(Kind::Commodities),
        (true, true) => None,
        (true, false) => Some(Kind::Commodities),
        (false, true) => Some(Kind::Arcs),
        (false, false) => heading.has_word("od").then_some(Kind::Commodities),
    }
}

/// The heading of the values, from the first of the texts that names them, and the corner's unit.
fn heading<'a>(
    corner: &'a str,
    others: impl Iterator<Item = &'a str> + Clone,
) -> (String, Option<Kind>) {
    let unit = Some(Unit::named(corner)).filter(|unit| unit.is_known() && !unit.is_blank());
    let by_unit = unit.as_ref().map(|unit| match unit.dimension {
        Dimension::Length => "distance",
        Dimension::Time => "time",
        Dimension::Money(_) => "cost",
        Dimension::Mass | Dimension::DataRate => "demand",
        _ => "",
    });
    let mut texts = unit.is_none().then_some(corner).into_iter().chain(others).chain(by_unit);
    let Some((text, kind)) = texts.clone().find_map(|text| Some((text, kind_of(text)?))) else {
        let tells = |it: Heading| it.has_word(UNUSED) || it.unit.is_some();
        return (texts.find(|text| tells(Heading::new(text))).unwrap_or(UNNAMED).into(), None);
    };
    let words = text
        .split([' ', '-', '_'])
        .filter(|word| !word.is_empty() && !among("matrix table", &keyword(word)));
    let mut name = words.collect::<Vec<_>>().join(" ");
    let parts = Heading::new(&name);
    if parts.topic() == Some(Topic::Length) && !parts.is_limit() && !parts.is_distance() {
        name = parts.unit.as_ref().map_or("distance".into(), |unit| format!("distance ({unit})"));
    }
    if unit.is_some() && parts.unit.is_none() {
        name += &format!(" ({corner})");
    }
    (name, Some(kind))
}

/// Takes the matrices and their titles out of the sheet.
pub fn take_matrices(sheet: &mut Sheet) -> Result<Vec<Table>, Error> {
    let (rows, mut found, mut at, mut floor) = (&sheet.rows, Vec::new(), 0, 0);
    while at < rows.len() {
        let above = rows[floor..at].iter().rev().take(MOST_TITLE_ROWS);
        let titles: Vec<String> = above.map_while(title).collect();
        let is_set_apart =
            at == floor || !titles.is_empty() || rows[at].number > rows[at - 1].number + 1;
        let is_named = || titles.iter().chain([&sheet.name]).any(|text| kind_of(text).is_some());
        let Some(extent) = extent(&rows[at..], is_set_apart, is_named) else {
            at += 1;
            continue;
        };
        floor = at + extent.height;
        found.push((at, titles, extent));
        at = floor;
    }
    // A file called `m` or `d` does not hold metres or days.
    let name = (found.len() == 1 && sheet.name.len() > 1).then_some(sheet.name.as_str());
    let (mut tables, mut is_taken, mut budget) =
        (Vec::new(), vec![false; rows.len()], Budget::default());
    for (at, titles, extent) in &found {
        let (heading, hint) =
            heading(&extent.corner, titles.iter().map(String::as_str).chain(name));
        let (rows, is_mirrored) =
            entries(&rows[at + 1..at + extent.height], extent, &sheet.origin, &mut budget)?;
        let headings = vec!["from".into(), "to".into(), heading];
        tables.push(Table {
            origin: sheet.origin.clone(),
            hint,
            headings,
            rows,
            shape: Shape::Matrix { is_mirrored },
        });
        is_taken[at - titles.len()..at + extent.height].fill(true);
    }
    let mut is_taken = is_taken.into_iter();
    sheet.rows.retain(|_| is_taken.next() == Some(false));
    Ok(tables)
}

/// A row for each value off the diagonal, and whether they all lie in one triangle.
fn entries(
    rows: &[Row],
    extent: &Extent,
    origin: &Origin,
    budget: &mut Budget,
) -> Result<(Vec<Row>, bool), Error> {
    let Extent { side, labels, .. } = extent;
    let keys: Vec<String> = labels.iter().map(node_key).collect();
    let order: HashMap<&str, usize> = keys.iter().map(String::as_str).zip(0..).collect();
    check_diagonal(rows, extent, origin)?;
    let is_total: Vec<bool> = labels.iter().map(is_total_label).collect();
    let (mut entries, mut seen, mut has_values) = (Vec::new(), HashSet::new(), [false; 2]);
    for (number, row) in rows.iter().enumerate().filter(|(_, row)| !is_total_label(row.cell(*side)))
    {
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
            labels.iter().enumerate().filter(|&(at, _)| keys[at] != key && !is_total[at])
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
    Ok((entries.map(|(_, row)| row).collect(), is_mirrored))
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

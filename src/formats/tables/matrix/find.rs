//! Finding the matrices among a sheet's rows, and what each holds.

use super::entries::{Entries, entries};
use super::extent::{extent, label_rows, names_to_first};
use crate::formats::cells::Cell;
use crate::formats::limits::Budget;
use crate::formats::names::keyword;
use crate::formats::tables::headings::{DEMAND, UNUSED};
use crate::formats::tables::role::Kind;
use crate::formats::tables::sheet::{Row, Shape, Sheet, Table};
use crate::formats::units::{Dimension, Heading, Topic, Unit, among};
use crate::model::Error;

const MOST_TITLE_ROWS: usize = 3;
/// The heading of values that nothing describes.
pub const UNNAMED: &str = "matrix";

/// Also what a pivot table's top row says of its values.
fn title(row: &Row) -> Option<String> {
    let mut texts = row.filled().map(Cell::text).filter(|text| text != "Column Labels");
    texts.next().filter(|_| texts.next().is_none()).map(Into::into)
}

/// Whether the rows hold a matrix near their top.
pub fn holds_matrix(rows: &[Row]) -> bool {
    (0..rows.len().min(2 * MOST_TITLE_ROWS)).any(|at| extent(&rows[at..], true, || false).is_some())
}

/// The kind of table that the text names, if it names the values of a matrix and leaves no doubt.
fn kind_of(text: &str) -> Option<Kind> {
    let heading = Heading::new(text);
    let is_traffic = heading.has_word(DEMAND)
        || heading.has_word("trip shipment order passenger pax parcel pallet");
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
pub fn take_matrices(sheet: &mut Sheet, notes: &mut Vec<String>) -> Result<Vec<Table>, Error> {
    let titles = sheet.rows.iter().take(MOST_TITLE_ROWS).map_while(title).count();
    label_rows(&mut sheet.rows[titles..]);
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
        let body = &rows[at + 1..at + extent.height];
        let entries = entries(body, extent, &sheet.origin, &mut budget, notes)?;
        let is_unsure = names_to_first(&extent.corner) && !entries.is_symmetric();
        let side = if is_unsure { extent.corner.clone() } else { "from".into() };
        let (headings, Entries { rows, is_mirrored }) = (vec![side, "to".into(), heading], entries);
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

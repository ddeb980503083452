//! Finding the tables in a sheet: under titles, above totals, and one below another.

use super::export::{CURRENCY_KEY, NAME_KEY, RESULT_PREFIX, VERSION_KEY};
use super::headings::{is_kind, kind_in, role_of};
use super::margins::{MOST_TOP_ROWS, side_by_side, take_footer, take_units};
use super::matrix::{holds_matrix, take_matrices};
use super::role::{Kind, Role};
use super::sheet::{Format, Origin, Row, Shape, Sheet, Table};
use crate::formats::cells::Cell;
use crate::formats::limits::{Budget, MAX_TABLES, check_count};
use crate::formats::number;
use crate::formats::place::quote;
use crate::formats::units::{Heading, is_numeric, is_plain_number};
use crate::formats::version::Version;
use crate::model::Error;

/// A header shows itself within this many of its cells.
const MOST_LEADING_CELLS: usize = 100;

/// The tables of one import.
#[derive(Default)]
pub struct Book {
    /// Of the network, if a file states it.
    pub name: Option<String>,
    /// May be empty.
    pub currency: String,
    pub tables: Vec<Table>,
    pub notes: Vec<String>,
    /// They are our own export of version 2 or later, to which nothing is to be added.
    pub is_export: bool,
    budget: Budget,
}

impl Book {
    pub fn push(&mut self, table: Table) -> Result<(), Error> {
        check_count(self.tables.len() + 1, MAX_TABLES, "tables")?;
        self.budget.spend(table.rows.len().saturating_mul(table.headings.len()))?;
        self.tables.push(table);
        Ok(())
    }

    /// Adds the tables in the sheets of one file, and says whether there were any.
    pub fn add(&mut self, mut sheets: Vec<Sheet>) -> Result<bool, Error> {
        let before = self.tables.len();
        let mut is_ours = false;
        for sheet in &mut sheets {
            is_ours |= self.take_preamble(sheet)?;
        }
        sheets.retain(|Sheet { origin, name, .. }| {
            !(is_ours && origin.format == Format::Workbook && name.starts_with(RESULT_PREFIX))
        });
        let has_table = |rows: &[Row]| rows.iter().any(is_header) || holds_matrix(rows);
        let sheets = sheets.into_iter().flat_map(|sheet| side_by_side(sheet, has_table));
        // An export holds no matrix, whatever its names look like.
        let with_matrices = |mut sheet: Sheet| {
            Ok((
                if is_ours { Vec::new() } else { take_matrices(&mut sheet, &mut self.notes)? },
                sheet,
            ))
        };
        let sheets: Vec<(Vec<Table>, Sheet)> =
            sheets.map(with_matrices).collect::<Result<_, Error>>()?;
        let any_header = sheets
            .iter()
            .any(|(matrices, sheet)| !matrices.is_empty() || first_header(&sheet.rows).is_some());
        for (matrices, mut sheet) in sheets {
            let has_matrix = !matrices.is_empty();
            if has_matrix {
                sheet.name.clear();
            }
            let may_guess = !any_header || kind_in(&sheet.name).is_some();
            match first_header(&sheet.rows).or_else(|| guess_top(&sheet).filter(|_| may_guess)) {
                Some(top) => self.split(sheet, top)?,
                None if sheet.rows.is_empty() => {}
                None if has_matrix => {
                    let place = sheet.origin.place(&sheet.rows[0]);
                    self.notes.push(format!(
                        "Rows that are no part of a matrix were not used, from {place}"
                    ));
                }
                None => self.notes.push(format!(
                    "The sheet {} was not used: it has no headings such as \"from\" and \"to\"",
                    quote(&sheet.name)
                )),
            }
            matrices.into_iter().try_for_each(|matrix| self.push(matrix))?;
        }
        Ok(self.tables.len() > before)
    }

    /// Takes off the rows that an export starts with, and says whether there were any.
    fn take_preamble(&mut self, sheet: &mut Sheet) -> Result<bool, Error> {
        let has_key = |row: &Row, key| row.cell(0).text().eq_ignore_ascii_case(key);
        // Someone may have put a title above them.
        let mut top = sheet.rows.iter().take(MOST_TOP_ROWS).take_while(|row| !is_header(row));
        let titles = top.position(|row| has_key(row, VERSION_KEY) && has_number(row));
        sheet.rows.drain(..titles.unwrap_or(0));
        let before = sheet.rows.len();
        if let Some(row) = sheet.rows.first().filter(|row| has_key(row, VERSION_KEY)) {
            let text = row.cell(1).text();
            let Some(version) = number::parse(&text).ok().and_then(Version::numbered) else {
                let cause = format!("this release reads versions 1 to 3, not {}", quote(&text));
                return Err(Error::new(cause).at(sheet.origin.place(row)));
            };
            self.is_export = version >= Version::OnMap;
            if sheet.origin.format == Format::OtherText {
                sheet.origin.format = Format::PointText;
            }
            sheet.rows.remove(0);
        }
        if sheet.rows.first().is_some_and(|row| has_key(row, NAME_KEY)) {
            self.name = Some(sheet.rows.remove(0).cell(1).text().into());
        }
        let is_ours = sheet.rows.len() + 2 == before;
        if is_ours && sheet.rows.first().is_some_and(|row| has_key(row, CURRENCY_KEY)) {
            self.currency = sheet.rows.remove(0).cell(1).text().into();
        }
        Ok(is_ours)
    }

    fn split(&mut self, Sheet { origin, name, mut rows }: Sheet, top: usize) -> Result<(), Error> {
        let width = rows[top].filled().count();
        let mut body = rows.split_off(top).into_iter();
        let like_data = |row: &&Row| match row.filled().count() {
            0 | 1 => false,
            filled => filled == width || filled > 2 && has_number(row),
        };
        if let Some(row) = rows.iter().find(like_data) {
            let place = origin.place(row);
            self.notes.push(format!("The rows above the headings were not used, from {place}"));
        }
        let title = rows.last().and_then(Row::title).and_then(|title| kind_in(&title));
        let Some(first) = body.next() else { return Ok(()) };
        let (before, mut table) =
            (self.tables.len(), start(&origin, title.or(kind_in(&name)), first));
        let (mut has_ends, mut repeated) = (!lists_nodes(&table), None);
        for row in body {
            let is_titled =
                || table.rows.last().and_then(Row::title).is_some_and(|title| is_kind(&title));
            if repeats(&table.headings, &row) && !is_titled() {
                repeated.get_or_insert_with(|| origin.place(&row).to_string());
                continue;
            }
            if !starts_table(&table.rows, &row, has_ends) {
                table.rows.push(row);
                continue;
            }
            let hint = take_title(&mut table.rows, has_ends).and_then(|title| kind_in(&title));
            self.finish(std::mem::replace(&mut table, start(&origin, hint, row)))?;
            has_ends = !lists_nodes(&table);
        }
        self.notes.extend(repeated.map(|place| {
            format!("The headings repeat on {place}, and the rows below were joined to those above")
        }));
        self.finish(table)?;
        // The name of a file with several tables may be about any of them.
        if let [first, _, ..] = &mut self.tables[before..] {
            first.hint = first.hint.filter(|&kind| kind == Kind::Nodes).or(title);
        }
        Ok(())
    }

    fn finish(&mut self, mut table: Table) -> Result<(), Error> {
        let has_ends = !lists_nodes(&table);
        take_units(&mut table);
        table.rows.retain(|row| !has_ends || !row.title().is_some_and(|t| t.starts_with('#')));
        if let Some(row) = take_footer(&mut table) {
            let place = table.origin.place(&row);
            self.notes
                .push(format!("The totals or notes under a table were not used, from {place}"));
        }
        if table.origin.format != Format::Workbook {
            self.check_widths(&table)?;
        }
        let widest = table.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        table.headings.resize(widest.max(table.headings.len()), String::new());
        self.push(table)
    }

    /// In text, a separator too many or too few moves every later value to another column.
    fn check_widths(&mut self, Table { origin, headings, rows, .. }: &Table) -> Result<(), Error> {
        let fail = |row: &Row, cause: &str| {
            let (found, wanted) = (row.cells.len(), headings.len());
            let cause = format!("there are {found} values under {wanted} headings; {cause}");
            Err(Error::new(cause).at(origin.place(row)))
        };
        let is_long = |row: &&Row| row.cells.iter().skip(headings.len()).any(|c| !c.is_empty());
        if let Some(row) = rows.iter().find(is_long) {
            return fail(row, "a value that holds the separator needs quotes around it");
        }
        let named = headings.iter().rposition(|text| !text.is_empty()).map_or(0, |at| at + 1);
        match rows.iter().find(|row| row.cells.len() < named) {
            Some(row) if origin.unended_line == Some(row.number) => {
                return fail(row, "the file may be cut off");
            }
            Some(row) => self.notes.push(format!(
                "Rows with fewer values than headings, such as {}, were taken to end in empty cells",
                origin.place(row)
            )),
            None => {}
        }
        Ok(())
    }
}

fn has_number(row: &Row) -> bool {
    row.filled().any(is_plain_number)
}

fn roles<'a>(texts: impl Iterator<Item = std::borrow::Cow<'a, str>>) -> Vec<Role> {
    texts.filter_map(|text| role_of(&Heading::new(&text))).collect()
}

fn names_nodes(roles: &[Role]) -> bool {
    let has = |role| roles.contains(&role);
    (has(Role::Id) || has(Role::Name)) && has(Role::X) && has(Role::Y)
        || has(Role::Longitude) && has(Role::Latitude)
}

/// In a table of nodes, and in no other, a row of one cell is data.
fn lists_nodes(table: &Table) -> bool {
    let roles = roles(table.headings.iter().map(Into::into));
    !roles.contains(&Role::From) && (table.hint == Some(Kind::Nodes) || names_nodes(&roles))
}

pub(super) fn is_header(row: &Row) -> bool {
    if row.filled().nth(1).is_none() || has_number(row) {
        return false;
    }
    let roles = roles(row.filled().take(MOST_LEADING_CELLS).map(Cell::text));
    roles.contains(&Role::From) && roles.contains(&Role::To) || names_nodes(&roles)
}

fn first_header(rows: &[Row]) -> Option<usize> {
    let titled = |at: usize| {
        let title = at.checked_sub(1).and_then(|above| rows[above].title());
        title.is_some_and(|title| is_kind(&title)) && is_named_list(&rows[at])
    };
    (0..rows.len().min(MOST_TOP_ROWS)).find(|&at| is_header(&rows[at]) || titled(at))
}

/// Whether the row could head a table that only its title identifies.
fn is_named_list(row: &Row) -> bool {
    !has_number(row) && !roles(row.filled().map(Cell::text)).is_empty()
}

/// Where a table with unknown headings, or none, starts: at the first of two rows of like width.
fn guess_top(Sheet { rows, name, .. }: &Sheet) -> Option<usize> {
    let rows = &rows[..rows.len().min(MOST_TOP_ROWS)];
    if kind_in(name) == Some(Kind::Nodes) {
        return rows.iter().position(is_named_list).or((!rows.is_empty()).then_some(0));
    }
    let alike = |pair: &[Row]| {
        let [upper, lower] = [0, 1].map(|at| pair[at].filled().count());
        upper >= lower && lower > 1
    };
    rows.windows(2).position(alike)
}

/// Nodes are often called "source" and "sink", so a header needs more than its words to show it.
fn starts_table(earlier: &[Row], row: &Row, has_ends: bool) -> bool {
    let Some(above) = earlier.last() else { return false };
    let (width, title) = (row.filled().count(), above.title());
    if title.as_deref().is_some_and(is_kind) && (has_ends || width > 1) && is_named_list(row) {
        return true;
    }
    let set_apart =
        title.is_some() || row.number > above.number + 1 && above.filled().any(is_numeric);
    let is_like_data = || {
        let recent = || earlier.iter().rev().take(MOST_TOP_ROWS).flat_map(Row::filled);
        row.filled().any(is_numeric)
            || row.filled().take(2).all(|cell| recent().any(|it| it == cell))
    };
    (set_apart || width > 2) && is_header(row) && (set_apart || !is_like_data())
}

fn take_title(rows: &mut Vec<Row>, has_ends: bool) -> Option<String> {
    let title = rows.last().and_then(Row::title)?;
    let after_gap = matches!(&rows[..], [.., above, last] if last.number > above.number + 1);
    if has_ends {
        while rows.pop_if(|row| row.title().is_some()).is_some() {}
    } else if after_gap || is_kind(&title) {
        rows.pop();
    } else {
        return None;
    }
    Some(title)
}

/// Printed reports and joined files repeat their header.
fn repeats(headings: &[String], row: &Row) -> bool {
    headings.iter().enumerate().all(|(at, heading)| row.cell(at).text() == *heading)
}

fn start(origin: &Origin, hint: Option<Kind>, first: Row) -> Table {
    let is_data = has_number(&first) || hint == Some(Kind::Nodes) && !is_named_list(&first);
    let heading = |(at, cell): (usize, &Cell)| {
        if is_data { format!("column {}", at + 1) } else { cell.text().into() }
    };
    let headings = first.cells.iter().enumerate().map(heading).collect();
    let rows = Vec::from_iter(is_data.then_some(first));
    Table { origin: origin.clone(), hint, headings, rows, shape: Shape::List }
}

//! The values in a workbook's visible sheets.

use super::super::sheet::{Format, Origin, Row, Sheet};
use super::archive::{Archive, damaged};
use crate::formats::cells::Cell;
use crate::formats::limits::{Budget, MAX_COLUMNS, MAX_TABLES, check_count};
use crate::formats::place::quote;
use crate::formats::xml::{Attributes, Event, walk};
use crate::model::Error;
use std::collections::{HashMap, HashSet};
use std::mem::take;

pub fn read(bytes: &[u8], label: &str, notes: &mut Vec<String>) -> Result<Vec<Sheet>, Error> {
    let mut archive = Archive::open(bytes)?;
    let workbook = archive.part("xl/workbook.xml")?.ok_or_else(|| {
        Error::new("this archive is not an xlsx workbook; unpack it, or save it as xlsx or CSV")
    })?;
    let paths = relationships(&archive.part("xl/_rels/workbook.xml.rels")?.unwrap_or_default())?;
    let mut budget = Budget::default();
    let strings =
        shared_strings(&archive.part("xl/sharedStrings.xml")?.unwrap_or_default(), &mut budget)?;
    let dates = date_styles(&archive.part("xl/styles.xml")?.unwrap_or_default())?;
    let mut sheets = Vec::new();
    for (name, id, visible) in sheet_list(&workbook)? {
        if !visible {
            notes.push(format!("The hidden sheet {} was not used", quote(&name)));
            continue;
        }
        let part = paths.get(&id).map(|path| archive.part(path)).transpose()?.flatten();
        let part = part.ok_or_else(|| damaged(format!("the sheet {} is missing", quote(&name))))?;
        let own_label = format!("sheet {}", quote(&name));
        let (strings, dates, budget) = (&strings[..], &dates[..], &mut budget);
        let mut reader =
            Cells { strings, dates, budget, rows: Vec::new(), cell: RawCell::default() };
        walk(&part, false, |event, _| reader.visit(event)).map_err(|error| error.at(&own_label))?;
        let mut rows = reader.rows;
        rows.retain(|row| !row.cells.is_empty());
        let label = if label.is_empty() { own_label } else { format!("{label}, {own_label}") };
        let origin = Origin { label, format: Format::Workbook, unended_line: None };
        sheets.push(Sheet { origin, name, rows });
    }
    Ok(sheets)
}

fn attribute(attributes: &Attributes, name: &str) -> String {
    attributes.get(name).unwrap_or_default().into()
}

/// Each sheet's name, relationship and whether it is visible.
fn sheet_list(workbook: &str) -> Result<Vec<(String, String, bool)>, Error> {
    let mut sheets = Vec::new();
    walk(workbook, false, |event, _| {
        if let Event::Open("sheet", tag) = event {
            let visible = tag.get("state").is_none_or(|state| state == "visible");
            sheets.push((attribute(tag, "name"), attribute(tag, "id"), visible));
        }
        check_count(sheets.len(), MAX_TABLES, "sheets")
    })?;
    Ok(sheets)
}

fn relationships(part: &str) -> Result<HashMap<String, String>, Error> {
    let mut paths = HashMap::new();
    walk(part, false, |event, _| {
        if let Event::Open("Relationship", tag) = event {
            let target = attribute(tag, "Target");
            let path = target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), Into::into);
            paths.insert(attribute(tag, "Id"), path);
        }
        Ok(())
    })?;
    Ok(paths)
}

/// Collects the text of a string's runs, without the pronunciation that Japanese Excel adds.
#[derive(Default)]
struct Runs {
    text: String,
    in_text: bool,
    in_pronunciation: bool,
}

impl Runs {
    fn visit(&mut self, event: &Event) {
        match event {
            Event::Open("t" | "v", _) => self.in_text = !self.in_pronunciation,
            Event::Close("t" | "v") => self.in_text = false,
            Event::Open("rPh", _) => self.in_pronunciation = true,
            Event::Close("rPh") => self.in_pronunciation = false,
            Event::Text(text) if self.in_text => self.text += text,
            _ => {}
        }
    }

    /// Excel writes a character that XML cannot hold as `_x000D_`.
    fn finish(&mut self) -> String {
        let (text, mut plain) = (take(&mut self.text), String::new());
        let mut rest = text.as_str();
        while let Some(at) = rest.find("_x") {
            let code = rest.get(at + 2..at + 7).and_then(|code| code.strip_suffix('_'));
            let letter = code.and_then(|code| char::from_u32(u32::from_str_radix(code, 16).ok()?));
            plain += &rest[..at];
            plain.push(letter.unwrap_or('_'));
            rest = &rest[at + if letter.is_some() { 7 } else { 1 }..];
        }
        (plain + rest).trim().into()
    }
}

fn shared_strings(part: &str, budget: &mut Budget) -> Result<Vec<String>, Error> {
    let (mut strings, mut runs) = (Vec::new(), Runs::default());
    walk(part, false, |event, _| {
        runs.visit(&event);
        if let Event::Close("si") = event {
            budget.spend(1)?;
            strings.push(runs.finish());
        }
        Ok(())
    })?;
    Ok(strings)
}

/// Per cell style, whether it shows a number as a date or a time.
fn date_styles(part: &str) -> Result<Vec<bool>, Error> {
    let mut date_formats: HashSet<u32> = (14..=22).chain(45..=47).collect();
    let (mut styles, mut in_cell_styles) = (Vec::new(), false);
    let id = |tag: &Attributes| tag.get("numFmtId").and_then(|id| id.parse().ok()).unwrap_or(0);
    walk(part, false, |event, _| {
        match event {
            Event::Open("numFmt", tag) if shows_date(&attribute(tag, "formatCode")) => {
                date_formats.insert(id(tag));
            }
            Event::Open("cellXfs", _) => in_cell_styles = true,
            Event::Close("cellXfs") => in_cell_styles = false,
            Event::Open("xf", tag) if in_cell_styles => {
                styles.push(date_formats.contains(&id(tag)))
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(styles)
}

/// A format for numbers has a digit placeholder or is "General"; one for dates has neither.
fn shows_date(code: &str) -> bool {
    let unquoted: String = code.split('"').step_by(2).collect::<String>().to_lowercase();
    let bare: String = unquoted.split(['[', ']']).step_by(2).collect();
    bare.contains(['d', 'm', 'y', 'h'])
        && !bare.contains(['0', '#', '?'])
        && !bare.contains("general")
}

#[derive(Default)]
struct RawCell {
    column: usize,
    kind: String,
    is_date: bool,
    has_formula: bool,
    runs: Runs,
}

struct Cells<'a> {
    strings: &'a [String],
    dates: &'a [bool],
    budget: &'a mut Budget,
    rows: Vec<Row>,
    cell: RawCell,
}

impl Cells<'_> {
    fn visit(&mut self, event: Event) -> Result<(), Error> {
        self.cell.runs.visit(&event);
        match event {
            Event::Open("row", tag) => {
                let next = self.rows.last().map_or(1, |row| row.number + 1);
                let stated = tag.get("r").and_then(|number| number.parse::<u32>().ok());
                self.rows.pop_if(|row| row.cells.is_empty());
                // No sheet has 2^30 rows, and counting on from there cannot overflow.
                let number = stated.map_or(next, |number| number.min(1 << 30) as usize);
                self.rows.push(Row { number, cells: Vec::new() });
                self.cell.column = 0;
            }
            Event::Open("c", tag) => {
                let style = tag.get("s").and_then(|style| style.parse::<usize>().ok());
                self.cell = RawCell {
                    column: tag.get("r").map_or(self.cell.column.saturating_add(1), column_number),
                    kind: attribute(tag, "t"),
                    is_date: style.and_then(|style| self.dates.get(style)) == Some(&true),
                    ..RawCell::default()
                };
            }
            Event::Open("f", _) => self.cell.has_formula = true,
            Event::Close("c") => self.store()?,
            _ => {}
        }
        Ok(())
    }

    fn store(&mut self) -> Result<(), Error> {
        let (value, column) = (self.value()?, self.cell.column);
        let Some(row) = self.rows.last_mut().filter(|_| !value.is_empty()) else { return Ok(()) };
        check_count(column, MAX_COLUMNS, "columns")?;
        if column <= row.cells.len() {
            return Err(damaged(format!("the cells of row {} are out of order", row.number)));
        }
        self.budget.spend(column - row.cells.len())?;
        row.cells.resize(column - 1, Cell::Empty);
        row.cells.push(value);
        Ok(())
    }

    fn value(&mut self) -> Result<Cell, Error> {
        let text = self.cell.runs.finish();
        Ok(match self.cell.kind.as_str() {
            "str" | "inlineStr" | "e" | "d" => text.as_str().into(),
            _ if text.is_empty() && self.cell.has_formula => {
                "a formula with no saved result".into()
            }
            _ if text.is_empty() => Cell::Empty,
            "s" => {
                let string = text.parse().ok().and_then(|at: usize| self.strings.get(at));
                let string = string.ok_or_else(|| damaged("a cell's text is missing"))?;
                self.budget.spend_copy(string)?;
                string.as_str().into()
            }
            "b" => if text == "0" { "false" } else { "true" }.into(),
            // Excel turns a typed 1.5 or 1:30 into a count of days, which nobody meant as a value.
            _ if self.cell.is_date => Cell::Text(format!("a date or time ({text})")),
            _ => text
                .parse()
                .ok()
                .filter(|v: &f64| v.is_finite())
                .map_or(Cell::Text(text), Cell::Number),
        })
    }
}

/// From 1: 28 for `AB7`.
fn column_number(reference: &str) -> usize {
    let letters = reference.bytes().take_while(u8::is_ascii_alphabetic).take(4);
    letters.fold(0, |number, letter| 26 * number + usize::from(letter.to_ascii_uppercase() - b'@'))
}

//! The values in a workbook's visible sheets.

use super::{merges, screen::screen};
use crate::formats::archive::damaged;
use crate::formats::cells::Cell;
use crate::formats::limits::{Budget, MAX_COLUMNS, MAX_TABLES, check_count};
use crate::formats::place::quote;
use crate::formats::tables::sheet::{Format, Origin, Row, Sheet};
use crate::model::{Error, tolerance::tidy};
use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use std::collections::BTreeMap;
use std::io::Cursor;

type Workbook = Xlsx<Cursor<Vec<u8>>>;

pub fn read(bytes: &[u8], label: &str, notes: &mut Vec<String>) -> Result<Vec<Sheet>, Error> {
    let mut workbook = Xlsx::new(Cursor::new(screen(bytes)?)).map_err(damaged)?;
    check_count(workbook.sheets_metadata().len(), MAX_TABLES, "sheets")?;
    let (mut sheets, mut budget) = (Vec::new(), Budget::default());
    for calamine::Sheet { name, typ, visible } in workbook.sheets_metadata().to_vec() {
        if visible != SheetVisible::Visible {
            notes.push(format!("The hidden sheet {} was not used", quote(&name)));
        } else if typ == SheetType::WorkSheet {
            let own_label = format!("sheet {}", quote(&name));
            let rows = rows(&mut workbook, &name, &mut budget).map_err(|it| it.at(&own_label))?;
            let label = if label.is_empty() { own_label } else { format!("{label}, {own_label}") };
            let origin = Origin { label, format: Format::Workbook, unended_line: None };
            sheets.push(Sheet { origin, name, rows });
        }
    }
    Ok(sheets)
}

fn rows(workbook: &mut Workbook, name: &str, budget: &mut Budget) -> Result<Vec<Row>, Error> {
    let mut grid: BTreeMap<u32, Vec<Cell>> = BTreeMap::new();
    let mut store = |(row, column): (u32, u32), value: Cell| {
        let (cells, column) = (grid.entry(row).or_default(), column as usize);
        check_count(column + 1, MAX_COLUMNS, "columns")?;
        budget.spend((column + 1).saturating_sub(cells.len()))?;
        if let Cell::Text(text) = &value {
            budget.spend_copy(text)?;
        }
        cells.resize(cells.len().max(column + 1), Cell::Empty);
        if !std::mem::replace(&mut cells[column], value).is_empty() {
            return Err(damaged(format!("row {} has a cell twice", u64::from(row) + 1)));
        }
        Ok(())
    };
    let (mut reader, mut has_blanks) =
        (workbook.worksheet_cells_reader(name).map_err(damaged)?, false);
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
        match value(cell.get_value(), format.map_or("", |format| &format.format_code)) {
            Cell::Empty => has_blanks = true,
            value => store(cell.get_position(), value)?,
        }
    }
    drop(reader);
    if has_blanks {
        let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
            if cell.formula.is_some() && cell.value == DataRef::Empty {
                store(cell.pos, "a formula with no saved result".into())?;
            }
        }
    }
    let row = |(at, cells): (u32, _)| Row { number: at as usize + 1, cells };
    let mut rows: Vec<Row> = grid.into_iter().map(row).collect();
    merges::fill(&mut rows, &workbook.merge_cells_by_sheet_name(name).map_err(damaged)?, budget)?;
    Ok(rows)
}

fn value(data: &DataRef, format: &str) -> Cell {
    match data {
        DataRef::Empty => Cell::Empty,
        DataRef::Int(value) => Cell::Number(*value as f64),
        DataRef::Float(value) if !value.is_finite() => Cell::Text(value.to_string()),
        DataRef::Float(value) if format.contains('%') && symbols(format).contains('%') => {
            Cell::Quantity(tidy(value * 100.0), "%")
        }
        DataRef::Float(value) => Cell::Number(*value),
        DataRef::SharedString(text) => text.trim().into(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.trim().into()
        }
        DataRef::Bool(value) => Cell::Text(value.to_string()),
        DataRef::Error(error) => Cell::Text(error.to_string()),
        DataRef::DateTime(days) => duration(days.as_f64(), days.is_duration(), &symbols(format)),
    }
}

/// A number format without its literal text.
fn symbols(format: &str) -> String {
    let unquoted: String = format.split('"').step_by(2).collect();
    let mut pieces = unquoted.split('\\');
    let first = pieces.next().unwrap_or_default().chars();
    first.chain(pieces.flat_map(|piece| piece.chars().skip(1))).collect::<String>().to_lowercase()
}

/// A time in the largest unit that its format shows. Excel also turns a typed 1.5 into a date,
/// which nobody meant as a value.
fn duration(days: f64, is_elapsed: bool, format: &str) -> Cell {
    let shown: String = format.split(['[', ']']).step_by(2).collect();
    let (has_hours, has_seconds) = (shown.contains('h'), shown.contains('s'));
    let is_clock = (has_hours || has_seconds) && !shown.contains(['d', 'y']) && days < 366.0;
    if !(is_elapsed || is_clock || days < 1.0) || !days.is_finite() {
        return Cell::Text(format!("a date ({days})"));
    }
    let (per_day, unit) = match () {
        () if format.contains("[s") => (86_400.0, "s"),
        () if format.contains("[m") || has_seconds && !has_hours && !is_elapsed => (1440.0, "min"),
        () => (24.0, "h"),
    };
    Cell::Quantity(tidy(days * per_day), unit)
}

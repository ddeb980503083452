//! Tables of arcs, commodities and nodes.
//!
//! A file becomes sheets (`delimited`, `xlsx`), a sheet becomes tables (`split`), each column gets
//! a role (`columns`), and the rows become an instance (`build`).

mod build;
mod columns;
pub(super) mod delimited;
mod export;
mod headings;
mod nodes;
mod role;
mod split;
#[cfg(test)]
mod tests;
mod values;
pub(super) mod xlsx;

pub(super) use build::build;
pub(super) use columns::{Layout, address, assign, first_doubt, metrics_of};
pub use export::{template, write_csv, write_tsv, write_xlsx};
pub(super) use role::{Kind, Role};
pub(super) use split::Book;
pub(super) use values::has_ambiguous_numbers;

use super::cells::Cell;
use crate::model::Error;
use std::fmt;

/// The rows of a text file or of a worksheet that are not blank.
pub(super) struct Sheet {
    pub origin: Origin,
    /// Of the file or the worksheet. It may tell what the sheet holds.
    pub name: String,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Origin {
    /// How messages name the file or worksheet. Empty where there is only one.
    pub label: String,
    pub format: Format,
    /// The line that the text ends on with no line end, as it does when it was cut off.
    pub unended_line: Option<usize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Format {
    /// Separated by commas, or written by us: `1.234` is a decimal.
    #[default]
    PointText,
    /// Separated by something else, as it is where `1.234` may be a thousand and more.
    OtherText,
    Workbook,
    /// Made from a graph file, most of whose attributes are not meant for us.
    Topology,
}

pub(super) struct Row {
    /// The line or row, from 1.
    pub number: usize,
    pub cells: Vec<Cell>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &Cell {
        self.cells.get(column).unwrap_or(&Cell::Empty)
    }

    fn filled(&self) -> impl Iterator<Item = &Cell> {
        self.cells.iter().filter(|cell| !cell.is_empty())
    }
}

pub(super) struct Table {
    pub origin: Origin,
    /// What the title, or else the name of the sheet or file, says that the table holds.
    pub hint: Option<Kind>,
    pub headings: Vec<String>,
    pub rows: Vec<Row>,
}

impl Table {
    fn column(&self, column: usize) -> impl Iterator<Item = &Cell> {
        self.rows.iter().map(move |row| row.cell(column))
    }

    fn filled(&self, column: usize) -> impl Iterator<Item = &Cell> {
        self.column(column).filter(|cell| !cell.is_empty())
    }
}

impl Origin {
    fn place(&self, row: &Row) -> Place<'_> {
        Place { origin: self, number: row.number }
    }

    fn locate(&self, error: Error) -> Error {
        if self.label.is_empty() { error } else { error.at(&self.label) }
    }
}

struct Place<'a> {
    origin: &'a Origin,
    number: usize,
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.origin.label.is_empty() {
            write!(f, "{}, ", self.origin.label)?;
        }
        let unit = if self.origin.format == Format::Workbook { "row" } else { "line" };
        write!(f, "{unit} {}", self.number)
    }
}

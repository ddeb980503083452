//! Rows of cells, as a file holds them and under their headings.

use super::role::Kind;
use crate::formats::cells::Cell;
use crate::formats::geography::Point;
use crate::model::Error;
use std::fmt;

/// The rows of a text file or of a worksheet that are not blank.
pub struct Sheet {
    pub origin: Origin,
    /// Of the file or the worksheet. It may tell what the sheet holds.
    pub name: String,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug, Default)]
pub struct Origin {
    /// How messages name the file or worksheet. Empty where there is only one.
    pub label: String,
    pub format: Format,
    /// The line that the text ends on with no line end, as it does when it was cut off.
    pub unended_line: Option<usize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    /// Separated by commas, or written by us: `1.234` is a decimal.
    #[default]
    PointText,
    /// Separated by something else, as it is where `1.234` may be a thousand and more.
    OtherText,
    Workbook,
    /// Made from a graph file or a map, most of whose attributes are not meant for us.
    Topology,
}

pub struct Row {
    /// The line or row, from 1.
    pub number: usize,
    pub cells: Vec<Cell>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &Cell {
        self.cells.get(column).unwrap_or(&Cell::Empty)
    }

    pub fn filled(&self) -> impl Iterator<Item = &Cell> {
        self.cells.iter().filter(|cell| !cell.is_empty())
    }

    /// Its text, if it has just one cell.
    pub fn title(&self) -> Option<String> {
        let mut filled = self.filled();
        filled.next().filter(|_| filled.next().is_none()).map(|cell| cell.text().into())
    }
}

pub struct Table {
    pub origin: Origin,
    /// What the title, or else the name of the sheet or file, says that the table holds.
    pub hint: Option<Kind>,
    pub headings: Vec<String>,
    pub rows: Vec<Row>,
    pub shape: Shape,
}

/// What the rows were in their file.
#[derive(Debug, PartialEq)]
pub enum Shape {
    List,
    /// The values of a matrix. If it is mirrored, each stands for both directions.
    Matrix {
        is_mirrored: bool,
    },
    /// The points of a map.
    Points,
    /// The lines of a map, each with its two or more points.
    Lines {
        courses: Vec<Vec<Point>>,
        on_map: bool,
    },
}

impl Table {
    pub fn column(&self, column: usize) -> impl Iterator<Item = &Cell> {
        self.rows.iter().map(move |row| row.cell(column))
    }

    pub fn filled(&self, column: usize) -> impl Iterator<Item = &Cell> {
        self.column(column).filter(|cell| !cell.is_empty())
    }
}

impl Origin {
    pub fn place(&self, row: &Row) -> Place<'_> {
        Place { origin: self, number: row.number }
    }

    pub fn locate(&self, error: Error) -> Error {
        if self.label.is_empty() { error } else { error.at(&self.label) }
    }
}

pub struct Place<'a> {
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

//! Reading a row's cells by the roles of their columns.

use super::layout::Layout;
use super::quantity::{bare, least_reading, read_number};
use super::role::Role;
use super::sheet::{Format, Row, Table};
use crate::formats::cells::Cell;
use crate::formats::names::keyword;
use crate::formats::number::{self, DecimalMark, Evidence};
use crate::formats::place::quote;
use crate::model::{Error, Fixed, MetricKind, tolerance::tidy};

const YES: &str = "yes y true t 1 x ja j wahr oui vrai si sí";
const NO: &str = "no n false f 0 nein falsch non faux";
/// What people write for "no limit". A dash or `∞` has an empty keyword.
const NO_LIMIT: [&str; 8] = ["", "none", "na", "null", "inf", "infinity", "unlimited", "nolimit"];

/// The text in the table's numeric columns, or in one of them.
fn number_texts<'a>(layout: &'a Layout, only: Option<usize>) -> impl Iterator<Item = &'a str> {
    let columns = (0..layout.columns.len()).filter(move |&at| {
        layout.columns[at].role.is_numeric() && only.is_none_or(|one| one == at)
    });
    columns.flat_map(|at| layout.table.column(at)).filter_map(|cell| match cell {
        Cell::Text(text) => Some(bare(text).0),
        _ => None,
    })
}

/// Whether the choice of a decimal mark would change any value.
pub fn has_ambiguous_numbers(layouts: &[Layout]) -> bool {
    let ambiguous = |text| number::is_number(text) && number::parse_with(text, None).is_err();
    layouts.iter().any(|layout| number_texts(layout, None).any(ambiguous))
}

/// A table whose columns have their roles and their decimal marks.
pub struct Values<'a> {
    pub table: &'a Table,
    pub layout: &'a Layout<'a>,
    marks: Vec<Option<DecimalMark>>,
    /// Nothing in the file tells its mark, and the format's own is the point.
    assumes_point: bool,
}

impl<'a> Values<'a> {
    /// A column's mark is the chosen one, or what its own values show, or those of its file.
    pub fn new(layout: &'a Layout, all: &[Layout], chosen: Option<DecimalMark>) -> Self {
        let origin = &layout.table.origin;
        let of_file = all.iter().filter(|other| other.table.origin.label == origin.label);
        let in_file = Evidence::of(of_file.flat_map(|other| number_texts(other, None)));
        let mark = |at| {
            chosen
                .or_else(|| Evidence::of(number_texts(layout, Some(at))).mark())
                .or(in_file.mark())
        };
        Self {
            table: layout.table,
            layout,
            marks: (0..layout.columns.len()).map(mark).collect(),
            assumes_point: !in_file.comma
                && matches!(origin.format, Format::PointText | Format::Topology),
        }
    }

    /// Reads the cell under `role` unless it is empty, and names the column in an error.
    pub fn read<T>(
        &self,
        row: &Row,
        role: &Role,
        read: impl FnOnce(&Cell, usize) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        self.layout.find(role).map_or(Ok(None), |at| self.read_at(row, at, read))
    }

    fn read_at<T>(
        &self,
        row: &Row,
        at: usize,
        read: impl FnOnce(&Cell, usize) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        let cell = Some(row.cell(at)).filter(|cell| !cell.is_empty());
        cell.map(|cell| read(cell, at).map_err(|error| self.locate(error, row, at))).transpose()
    }

    pub fn locate(&self, error: Error, row: &Row, at: usize) -> Error {
        let noun =
            if self.table.origin.format == Format::Topology { "attribute" } else { "column" };
        error.at(format!("{noun} {}", self.layout.label(at))).at(self.table.origin.place(row))
    }

    pub fn required<T>(&self, value: Option<T>, row: &Row, at: usize) -> Result<T, Error> {
        value.ok_or_else(|| self.locate(Error::new("the value is missing"), row, at))
    }

    fn parse(&self, cell: &Cell, at: usize) -> Result<f64, Error> {
        let by_default = self.assumes_point && !cell.text().contains(',');
        read_number(cell, self.marks[at].or(by_default.then_some(DecimalMark::Point)))
    }

    pub fn number_at(&self, row: &Row, at: usize) -> Result<Option<f64>, Error> {
        self.read_at(row, at, |cell, at| self.parse(cell, at))
    }

    pub fn number(&self, row: &Row, role: &Role) -> Result<Option<f64>, Error> {
        self.read(row, role, |cell, at| self.parse(cell, at))
    }

    /// A factor above 1 under a heading such as "uptime (%)" is a percentage.
    pub fn in_range(&self, value: f64, at: usize, kind: MetricKind) -> f64 {
        let is_percent =
            kind == MetricKind::Product && value > 1.0 && self.table.headings[at].contains('%');
        if is_percent { tidy(value / 100.0) } else { value }
    }

    pub fn limit(&self, row: &Row, at: usize) -> Result<Option<f64>, Error> {
        let unlimited = NO_LIMIT.contains(&keyword(&row.cell(at).text()).as_str());
        if unlimited { Ok(None) } else { self.number_at(row, at) }
    }

    /// No angle reaches a thousand degrees, so its one separator is the decimal mark.
    pub fn degrees(&self, row: &Row, role: &Role, most: f64) -> Result<Option<f64>, Error> {
        self.read(row, role, |cell, _| {
            least_reading(cell).filter(|angle| angle.abs() <= most).ok_or_else(|| {
                let text = quote(&cell.text());
                Error::new(format!("{text} is not a number of degrees from -{most} to {most}"))
            })
        })
    }

    pub fn text(&self, row: &Row, role: &Role) -> Option<String> {
        let cell = row.cell(self.layout.find(role)?);
        (!cell.is_empty()).then(|| cell.text().into())
    }

    pub fn name(&self, row: &Row) -> String {
        self.text(row, &Role::Name).or_else(|| self.text(row, &Role::Id)).unwrap_or_default()
    }

    pub fn two_way(&self, row: &Row) -> Result<Option<bool>, Error> {
        let stated = |role: Role| {
            self.read(row, &role, |cell, _| match keyword(&cell.text()).as_str() {
                "both" | "twoway" | "bidirectional" | "undirected" => Ok(true),
                "oneway" | "forward" | "directed" => Ok(false),
                word if among(YES, word, cell) => Ok(role == Role::TwoWay),
                word if among(NO, word, cell) => Ok(role == Role::OneWay),
                _ => Err(Error::new(format!("expected yes or no, found {}", quote(&cell.text())))),
            })
        };
        Ok(stated(Role::TwoWay)?.or(stated(Role::OneWay)?))
    }

    pub fn fixed(&self, row: &Row) -> Result<Option<Fixed>, Error> {
        let fixed = self.read(row, &Role::Fixed, |cell, _| match keyword(&cell.text()).as_str() {
            "open" | "existing" => Ok(Some(Fixed::Open)),
            "closed" => Ok(Some(Fixed::Closed)),
            "" | "no" | "false" | "free" | "candidate" => Ok(None),
            _ => Err(Error::new(format!(
                "expected open, closed or nothing, found {}",
                quote(&cell.text())
            ))),
        });
        fixed.map(Option::flatten)
    }
}

/// The keyword of -1, which on maps marks a one-way street that runs backwards, is also "1".
fn among(list: &str, word: &str, cell: &Cell) -> bool {
    list.split(' ').any(|known| known == word) && !cell.text().starts_with('-')
}

//! Reading a row's cells by the roles of their columns.

use super::layout::{Column, Layout};
use super::measures::Measure;
use super::role::Role;
use super::sheet::{Format, Row, Table};
use crate::formats::cells::Cell;
use crate::formats::names::keyword;
use crate::formats::number::{self, DecimalMark, Evidence};
use crate::formats::place::quote;
use crate::formats::units::{
    Dimension, Heading, UNSURE_CLOCK, Unit, Written, among, is_plain_number, least_reading,
    means_none,
};
use crate::model::{Error, Fixed, MetricKind, tolerance::tidy};

pub const YES: &str = "yes y true t 1 x ja j wahr oui vrai si sí";
pub const NO: &str = "no n false f 0 nein falsch non faux";
const OPEN: &str = "open existing exists built installed live active inservice operational bestand";
const CLOSED: &str = "closed retired decommissioned forbidden excluded";
const CANDIDATE: &str = "free candidate planned proposed new potential optional option \
                         future geplant";

/// The digits in the table's numeric columns, or in one of them, that could hold a decimal mark.
fn number_texts<'a>(layout: &'a Layout, only: Option<usize>) -> impl Iterator<Item = &'a str> {
    let columns = (0..layout.columns.len()).filter(move |&at| {
        layout.columns[at].role.is_numeric() && only.is_none_or(|one| one == at)
    });
    let has_mark = |cell: &&Cell| matches!(cell, Cell::Text(text) if text.contains(['.', ',']));
    let cells = columns.flat_map(|at| layout.table.column(at)).filter(has_mark);
    cells.filter_map(|cell| Written::of(cell)?.digits())
}

/// Whether the choice of a decimal mark would change any value.
pub fn has_ambiguous_numbers(layouts: &[Layout]) -> bool {
    let ambiguous = |text| number::parse_with(text, None).is_err();
    layouts.iter().any(|layout| number_texts(layout, None).any(ambiguous))
}

/// What the cell says of an arc, if it says that it is open, closed or a candidate. A yes stands
/// for its heading, such as "existing".
pub fn fixing(cell: &Cell, heading: &Heading) -> Option<Option<Fixed>> {
    match keyword(&cell.text()).as_str() {
        word if among(YES, word) && among(OPEN, &heading.stem) => Some(Some(Fixed::Open)),
        word if among(YES, word) && among(CLOSED, &heading.stem) => Some(Some(Fixed::Closed)),
        word if among(NO, word) => Some(None),
        // Under another heading, it is as likely to mean a candidate.
        "notbuilt" if heading.is("forced") => Some(Some(Fixed::Closed)),
        word if among(OPEN, word) => Some(Some(Fixed::Open)),
        word if among(CLOSED, word) => Some(Some(Fixed::Closed)),
        word => (word.is_empty() || among(CANDIDATE, word)).then_some(None),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Forward,
    Backward,
    Both,
}

/// How the numbers of one column are written.
#[derive(Default)]
struct Spelling {
    mark: Option<DecimalMark>,
    around: Option<Dimension>,
    /// Its cells have several units and its heading has none, so a bare number could be in any.
    is_mixed: bool,
    /// Its numbers lie where percentages of reliability do.
    is_like_percent: bool,
}

/// A table whose columns have their roles and their decimal marks.
pub struct Values<'a> {
    pub table: &'a Table,
    pub layout: &'a Layout<'a>,
    spellings: Vec<Spelling>,
    /// Nothing in the file tells its mark, and the format's own is the point.
    assumes_point: bool,
}

impl<'a> Values<'a> {
    /// A column's mark is the chosen one, or what its own values show, or those of its file.
    pub fn new(layout: &'a Layout, all: &[Layout], chosen: Option<DecimalMark>) -> Self {
        let origin = &layout.table.origin;
        let of_file = all.iter().filter(|other| other.table.origin.label == origin.label);
        let in_file = Evidence::of(of_file.flat_map(|other| number_texts(other, None)));
        let spelling = |(at, column): (usize, &Column)| {
            if !column.role.is_numeric() {
                return Spelling::default();
            }
            let around = layout.dimension_around(at, &column.role);
            let is_other = |unit: Unit| {
                let unit = around.iter().fold(unit, Unit::within);
                let is_measure = !unit.is_money()
                    && ![Dimension::Count, Dimension::Share].contains(&unit.dimension);
                is_measure && Some(&unit) != column.unit.as_ref()
            };
            let mut bare = layout
                .table
                .filled(at)
                .filter(|it| is_plain_number(it) && !it.text().contains('%'))
                .filter_map(least_reading);
            Spelling {
                mark: chosen
                    .or_else(|| Evidence::of(number_texts(layout, Some(at))).mark())
                    .or(in_file.mark()),
                is_mixed: column.heading.unit.is_none() && layout.cell_units(at).any(is_other),
                is_like_percent: !column.role.is_cost()
                    && bare.all(|value| (10.0..=100.0).contains(&value)),
                around,
            }
        };
        Self {
            table: layout.table,
            layout,
            spellings: layout.columns.iter().enumerate().map(spelling).collect(),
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
        let noun = if self.layout.is_topology() { "attribute" } else { "column" };
        error.at(format!("{noun} {}", self.layout.label(at))).at(self.table.origin.place(row))
    }

    pub fn required<T>(&self, value: Option<T>, row: &Row, at: usize) -> Result<T, Error> {
        value.ok_or_else(|| self.locate(Error::new("the value is missing"), row, at))
    }

    /// The value in the unit of its column, and whether the cell has a unit of its own.
    fn parse(&self, cell: &Cell, at: usize, kind: MetricKind) -> Result<(f64, bool), Error> {
        let (spelling, column) = (&self.spellings[at], &self.layout.columns[at]);
        let refuse = |cause: &str| Error::new(format!("{} {cause}", quote(&cell.text())));
        let no_number = || {
            number::parse_with(&cell.text(), None)
                .err()
                .unwrap_or_else(|| refuse("is not a number"))
        };
        let written = Written::of(cell).ok_or_else(no_number)?;
        let by_default = self.assumes_point && !written.digits().is_some_and(|it| it.contains(','));
        let value = written.value(spelling.mark.or(by_default.then_some(DecimalMark::Point)))?;
        if written.bounds.is_some_and(|bounds| bounds != kind) {
            return Err(refuse("has no worst case; write the number to plan with"));
        }
        let Some(unit) = written.unit else {
            let is_unsure = spelling.is_mixed && value != 0.0;
            return if is_unsure {
                Err(refuse("has no unit, and the column has several"))
            } else {
                Ok((value, false))
            };
        };
        let unit = spelling.around.iter().fold(unit, Unit::within);
        let is_under_an_hour =
            |unit: &Unit| unit.convert(1.0, &Unit::named("h")).is_some_and(|hours| hours < 1.0);
        let value = match &column.unit {
            _ if column.role.is_cost() && matches!(unit.dimension, Dimension::Time) => {
                return Err(refuse("is a time, not a cost"));
            }
            _ if written.is_short_clock && column.heading.has_clock_in_minutes() => value,
            _ if written.is_short_clock && column.heading.unit.iter().any(is_under_an_hour) => {
                return Err(refuse(
                    "could be hours and minutes, or minutes and seconds; put (h:mm) or (mm:ss) in \
                     the heading in place of its unit",
                ));
            }
            Some(wanted) if !unit.per.is_empty() && unit.per != wanted.per => {
                return Err(refuse(&format!("is not in {wanted}, as the rest of the column is")));
            }
            Some(wanted) if unit.dimension == wanted.dimension => {
                unit.convert(value, wanted).unwrap_or(value)
            }
            _ if unit.dimension == Dimension::Count => unit.expand(value),
            Some(wanted) if unit.is_known() => {
                return Err(refuse(&format!("cannot be converted to {wanted}")));
            }
            None if unit.is_known() => unit.expand(value),
            _ => return Err(no_number()),
        };
        Ok((value, true))
    }

    pub fn number_at(&self, row: &Row, at: usize) -> Result<Option<f64>, Error> {
        let kind = match self.layout.columns[at].role {
            Role::Metric(kind) => kind,
            _ => MetricKind::Sum,
        };
        self.read_at(row, at, |cell, at| Ok(self.parse(cell, at, kind)?.0))
    }

    pub fn number(&self, row: &Row, role: &Role) -> Result<Option<f64>, Error> {
        self.layout.find(role).map_or(Ok(None), |at| self.number_at(row, at))
    }

    /// Whether the column's bare numbers above 1 are percentages, if it is about a probability.
    pub fn is_in_percent(&self, at: usize) -> bool {
        self.layout.columns[at].unit == Some(Unit::named("%")) || self.spellings[at].is_like_percent
    }

    /// A weight or a limit, as the metric counts it.
    pub fn measured(&self, row: &Row, at: usize, measure: &Measure) -> Result<Option<f64>, Error> {
        let column = &self.layout.columns[at];
        let is_failure = measure.is_complement
            && (column.role == Role::Failure
                || column.heading.is_of_success() != Some(true) && !is_promise(&column.heading));
        let kind = if is_failure { MetricKind::Sum } else { measure.metric.kind };
        self.read_at(row, at, |cell, at| {
            let (value, has_unit) = self.parse(cell, at, kind)?;
            let refuse = |cause: &str| Err(Error::new(format!("{} {cause}", quote(&cell.text()))));
            if measure.metric.kind == MetricKind::Sum {
                let are_fractions = measure.unit == Some(Unit::fraction());
                if are_fractions && column.unit.is_none() && value >= 1.0 {
                    return refuse("has no % as its metric has; put % after it or in the heading");
                }
                let is_bare_clock = column.heading.unit.is_none()
                    && Written::of(cell).is_some_and(|it| it.is_short_clock);
                if is_bare_clock && measure.heading.counts_seconds() {
                    return refuse(UNSURE_CLOCK);
                }
                let is_like_its_metric = is_bare_clock && measure.heading.has_clock_in_minutes();
                let units =
                    column.unit.as_ref().zip(measure.unit.as_ref()).filter(|_| !is_like_its_metric);
                return Ok(units.and_then(|(from, to)| from.convert(value, to)).unwrap_or(value));
            }
            let is_percent = match column.unit == Some(Unit::named("%")) {
                true => has_unit || is_failure || value > 1.0,
                false => !has_unit && self.spellings[at].is_like_percent,
            };
            match if is_percent { tidy(value / 100.0) } else { value } {
                share if share > 1.0 && share <= 100.0 && !is_percent && !has_unit => {
                    refuse("is above 1; for a percentage, put % after it or in the heading")
                }
                share if is_failure => Ok(tidy(1.0 - share)),
                share => Ok(share),
            }
        })
    }

    pub fn limit(&self, row: &Row, at: usize, measure: &Measure) -> Result<Option<f64>, Error> {
        if means_none(row.cell(at)) { Ok(None) } else { self.measured(row, at, measure) }
    }

    pub fn text(&self, row: &Row, role: &Role) -> Option<String> {
        let cell = row.cell(self.layout.find(role)?);
        (!cell.is_empty()).then(|| cell.text().into())
    }

    pub fn name(&self, row: &Row) -> String {
        self.text(row, &Role::Name).or_else(|| self.text(row, &Role::Id)).unwrap_or_default()
    }

    pub fn direction(&self, row: &Row) -> Result<Option<Direction>, Error> {
        let stated = |role: Role| {
            let [yes, no] = match role {
                Role::TwoWay => [Direction::Both, Direction::Forward],
                _ => [Direction::Forward, Direction::Both],
            };
            self.read(row, &role, |cell, _| match keyword(&cell.text()).as_str() {
                "both" | "twoway" | "bidirectional" | "undirected" => Ok(Direction::Both),
                "oneway" | "forward" | "directed" => Ok(Direction::Forward),
                // On maps, this marks a one-way street that runs against its line.
                _ if cell.text() == "-1" && role == Role::OneWay => Ok(Direction::Backward),
                word if among(YES, word) && !cell.text().starts_with(['-', '−']) => Ok(yes),
                word if among(NO, word) => Ok(no),
                _ => Err(Error::new(format!("expected yes or no, found {}", quote(&cell.text())))),
            })
        };
        Ok(stated(Role::TwoWay)?.or(stated(Role::OneWay)?))
    }

    pub fn fixed(&self, row: &Row) -> Result<Option<Fixed>, Error> {
        let fixed = self.read(row, &Role::Fixed, |cell, at| {
            let found = quote(&cell.text());
            fixing(cell, &self.layout.columns[at].heading).ok_or_else(|| {
                Error::new(format!(
                    "expected open or existing, closed, planned or nothing, found {found}"
                ))
            })
        });
        fixed.map(Option::flatten)
    }
}

/// Whether a limit is a minimum, as a service level is.
fn is_promise(heading: &Heading) -> bool {
    heading.has_word("sla") || heading.limited_kind() == Some(MetricKind::Product)
}

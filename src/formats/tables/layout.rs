//! A table with its kind, and the role of each column.

use super::headings::Heading;
use super::quantity::{is_numeric, least_reading};
use super::role::{Kind, Role};
use super::sheet::{Format, Table};
use crate::formats::place::quote;
use crate::model::MetricKind;

pub struct Layout<'a> {
    pub table: &'a Table,
    pub kind: Kind,
    pub columns: Vec<Column>,
}

pub struct Column {
    pub(super) heading: Heading,
    /// The best guess, where there is a doubt.
    pub role: Role,
    /// Completes "the column X ...".
    pub doubt: Option<String>,
    /// By the user.
    pub(super) chosen: bool,
}

impl Layout<'_> {
    pub fn find(&self, role: &Role) -> Option<usize> {
        self.columns.iter().position(|column| column.role == *role)
    }

    /// Each metric's column, name and kind.
    pub fn metrics(&self) -> impl Iterator<Item = (usize, &str, MetricKind)> {
        self.columns.iter().enumerate().filter_map(|(at, column)| match column.role {
            Role::Metric(kind) => Some((at, column.heading.name.as_str(), kind)),
            _ => None,
        })
    }

    pub fn label(&self, at: usize) -> String {
        let heading = &self.table.headings[at];
        if heading.is_empty() { (at + 1).to_string() } else { quote(heading) }
    }

    /// A role that the table needs and no column has.
    pub fn missing(&self) -> Option<Role> {
        let needed = match self.kind {
            Kind::Arcs | Kind::Commodities => vec![Role::From, Role::To],
            Kind::Nodes => Vec::from_iter(self.find(&Role::Id).is_none().then_some(Role::Name)),
            Kind::Overrides => vec![Role::Commodity, Role::Arc],
        };
        needed.into_iter().find(|role| self.find(role).is_none())
    }

    /// The user leaves a whole table out by ignoring a column that it cannot do without.
    pub fn is_left_out(&self) -> bool {
        let needed = |role| match self.kind {
            Kind::Arcs | Kind::Commodities => matches!(role, Role::From | Role::To),
            Kind::Nodes | Kind::Overrides => matches!(role, Role::Name | Role::Id),
        };
        let mut needed = self.columns.iter().filter(|c| c.heading.role().is_some_and(needed));
        self.missing().is_some()
            && needed.clone().next().is_some()
            && needed.all(|column| column.role == Role::Ignore && column.chosen)
    }

    pub fn is_topology(&self) -> bool {
        self.table.origin.format == Format::Topology
    }

    /// Half is enough, so that a slip in one cell is reported and does not hide the column.
    pub fn is_numeric(&self, at: usize) -> bool {
        let numbers = self.table.filled(at).filter(|cell| is_numeric(cell)).count();
        numbers > 0 && 2 * numbers >= self.table.filled(at).count()
    }

    pub fn all_within(&self, at: usize, range: std::ops::RangeInclusive<f64>) -> bool {
        self.table.column(at).all(|cell| least_reading(cell).is_some_and(|v| range.contains(&v)))
    }
}

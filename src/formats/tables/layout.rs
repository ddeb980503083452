//! A table with its kind, and the role of each column.

use super::headings::role_of;
use super::role::{Kind, Role};
use super::sheet::{Format, Shape, Table};
use crate::formats::cells::Cell;
use crate::formats::place::quote;
use crate::formats::units::{
    Dimension, Heading, Unit, Written, is_numeric, is_plain_number, least_reading,
};
use std::ops::RangeInclusive;

pub struct Layout<'a> {
    pub table: &'a Table,
    pub kind: Kind,
    pub columns: Vec<Column>,
}

#[derive(Clone)]
pub struct Column {
    pub heading: Heading,
    /// The first choice, where there is a doubt.
    pub role: Role,
    pub doubt: Option<Doubt>,
    /// By the user.
    pub chosen: bool,
    /// What its values are given in, once it has its role.
    pub unit: Option<Unit>,
}

#[derive(Clone)]
pub struct Doubt {
    /// Completes "the column X ...".
    pub cause: String,
    /// A single one is probably right. Of several, the safest is first.
    pub choices: Vec<Role>,
    /// A `--speed` flag that would settle it too, and what that means.
    pub remedy: Option<[&'static str; 2]>,
}

pub enum Guess {
    Sure(Role),
    Unsure(Doubt),
}

impl Guess {
    pub const UNUSED: Self = Self::Sure(Role::Ignore);

    pub fn ask(cause: impl Into<String>, choices: impl IntoIterator<Item = Role>) -> Self {
        Self::Unsure(Doubt {
            cause: cause.into(),
            choices: choices.into_iter().collect(),
            remedy: None,
        })
    }
}

impl Column {
    pub fn new(text: &str) -> Self {
        let heading = Heading::new(text);
        let role = role_of(&heading).unwrap_or(Role::Ignore);
        Self { heading, role, doubt: None, chosen: false, unit: None }
    }

    pub fn take(&mut self, guess: Guess) {
        (self.role, self.doubt) = match guess {
            Guess::Sure(role) => (role, None),
            Guess::Unsure(doubt) => {
                (doubt.choices.first().cloned().unwrap_or(Role::Ignore), Some(doubt))
            }
        };
    }
}

/// The tables of one kind that the user has not left out.
pub fn in_use<'a>(
    layouts: &'a [Layout],
    kind: Kind,
) -> impl Iterator<Item = &'a Layout<'a>> + Clone {
    layouts.iter().filter(move |layout| layout.kind == kind && !layout.is_left_out())
}

impl Layout<'_> {
    pub fn find(&self, role: &Role) -> Option<usize> {
        self.columns.iter().position(|column| column.role == *role)
    }

    pub fn has(&self, role: &Role) -> bool {
        self.find(role).is_some()
    }

    pub fn label(&self, at: usize) -> String {
        let heading = &self.table.headings[at];
        if heading.is_empty() { (at + 1).to_string() } else { quote(heading) }
    }

    /// A role that the table needs and no column has.
    pub fn missing(&self) -> Option<Role> {
        let needed = match self.kind {
            // The geometry gives the ends.
            _ if matches!(self.table.shape, Shape::Lines { .. }) => Vec::new(),
            Kind::Arcs | Kind::Commodities => vec![Role::From, Role::To],
            Kind::Nodes if self.has(&Role::Id) || self.is_topology() => Vec::new(),
            Kind::Nodes if self.holds_only_numbers() => Vec::new(),
            Kind::Nodes => vec![Role::Name],
            Kind::Overrides => vec![Role::Commodity, Role::Arc],
        };
        needed.into_iter().find(|role| !self.has(role))
    }

    /// Whether it may as well be a list of sites under headings that we do not know.
    pub fn lacks_both_ends(&self) -> bool {
        self.missing() == Some(Role::From) && !self.has(&Role::To) && !self.is_topology()
    }

    /// The user leaves a whole table out by ignoring the columns that it cannot do without.
    pub fn is_left_out(&self) -> bool {
        let is_ignored = |column: &Column| column.role == Role::Ignore && column.chosen;
        if self.is_matrix() && self.columns.last().is_some_and(is_ignored) {
            return true;
        }
        let needed = |role| match self.kind {
            Kind::Arcs | Kind::Commodities => matches!(role, Role::From | Role::To),
            Kind::Nodes | Kind::Overrides => matches!(role, Role::Name | Role::Id),
        };
        let mut needed = self.columns.iter().filter(|it| role_of(&it.heading).is_some_and(needed));
        self.missing().is_some() && needed.clone().next().is_some() && needed.all(is_ignored)
    }

    /// Whether it is a list of coordinates with nothing that could name its rows.
    pub fn holds_only_numbers(&self) -> bool {
        let is_nameless = |(at, column): (usize, &Column)| match role_of(&column.heading) {
            Some(role) => !matches!(role, Role::Name | Role::Id),
            None => self.table.filled(at).take(1).all(is_plain_number),
        };
        (self.has(&Role::X) || self.has(&Role::Longitude))
            && self.columns.iter().enumerate().all(is_nameless)
    }

    pub fn is_topology(&self) -> bool {
        self.table.origin.format == Format::Topology
    }

    pub fn is_matrix(&self) -> bool {
        matches!(self.table.shape, Shape::Matrix { .. })
    }

    /// Whether it is a matrix whose pairs run from its columns to its rows.
    pub fn is_turned(&self) -> bool {
        self.is_matrix() && self.columns[0].role == Role::To
    }

    /// Whether a column says for each arc which way it runs.
    pub fn states_direction(&self) -> bool {
        self.has(&Role::TwoWay) || self.has(&Role::OneWay)
    }

    /// Half is enough, so that a slip in one cell is reported and does not hide the column.
    pub fn is_mostly(&self, at: usize, test: fn(&Cell) -> bool) -> bool {
        let passed = self.table.filled(at).filter(|cell| test(cell)).count();
        passed > 0 && 2 * passed >= self.table.filled(at).count()
    }

    pub fn is_numeric(&self, at: usize) -> bool {
        self.is_mostly(at, is_numeric)
    }

    pub fn is_plain_numbers(&self, at: usize) -> bool {
        self.is_mostly(at, is_plain_number)
    }

    pub fn all_within(&self, at: usize, range: RangeInclusive<f64>) -> bool {
        self.table.column(at).all(|cell| least_reading(cell).is_some_and(|v| range.contains(&v)))
    }

    /// Whether it has no heading of its own and counts the rows, as pandas and R write it.
    pub fn is_row_count(&self, at: usize) -> bool {
        let heading = &self.columns[at].heading;
        let mut numbers = self.table.column(at).map(|cell| cell.text().parse::<usize>().ok());
        let is_unnamed = heading.name.is_empty() || heading.has_word("unnamed");
        is_unnamed && numbers.all(|number| number.is_some()) && at == 0
    }

    /// What decides the meaning of a one-letter unit in the column.
    pub fn dimension_around(&self, at: usize, role: &Role) -> Option<Dimension> {
        let heading = &self.columns[at].heading;
        let stated = heading.unit.as_ref().filter(|unit| unit.is_known() && !unit.is_blank());
        let is_letter = |unit: &Unit| unit.clone().within(&Dimension::Time) != *unit;
        let of_cells = || self.cell_units(at).find(|unit| !is_letter(unit)).map(|it| it.dimension);
        match role {
            _ if role.is_cost() => Some(Dimension::Count),
            _ if stated.is_some() => stated.map(|unit| unit.dimension.clone()),
            Role::Demand | Role::Capacity => of_cells().or(Some(Dimension::Count)),
            _ => heading.dimension_of_words().or_else(of_cells),
        }
    }

    pub fn cell_units(&self, at: usize) -> impl Iterator<Item = Unit> {
        let may_have_one = |cell: &&Cell| match cell {
            Cell::Text(text) => !text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.'),
            cell => matches!(cell, Cell::Quantity(..)),
        };
        self.table.column(at).filter(may_have_one).filter_map(|cell| Written::of(cell)?.unit)
    }

    /// The unit of the heading, or else the one that the cells share.
    pub fn unit_as(&self, at: usize, role: &Role) -> Option<Unit> {
        let around = self.dimension_around(at, role);
        let settled = |unit: Unit| match &around {
            Some(around) => unit.within(around),
            None => unit,
        };
        let is_multiple = |unit: &Unit| unit.dimension == Dimension::Count && unit.per.is_empty();
        let shared =
            self.cell_units(at).map(settled).find(|unit| !is_multiple(unit)).filter(|unit| {
                let alike =
                    || self.cell_units(at).filter(|other| other.dimension == unit.dimension);
                unit.is_known()
                    || alike().count()
                        == self.table.filled(at).filter(|it| Written::of(it).is_some()).count()
            });
        let shared = shared.map(|unit| match unit.dimension {
            Dimension::Share => Unit::fraction(),
            _ => unit.unscaled(),
        });
        let Some(stated) = self.columns[at].heading.unit.clone() else { return shared };
        let per =
            [Some(&stated), shared.as_ref()].into_iter().flatten().map(|unit| unit.per.clone());
        let per = per.into_iter().find(|per| !per.is_empty()).unwrap_or_default();
        let mut unit = shared.filter(|_| stated.is_blank()).unwrap_or(stated);
        unit.per = per;
        Some(unit)
    }

    /// Guesses a role for each column that has none yet and is not blank.
    pub fn guess_each(&mut self, guess: impl Fn(&Self, usize) -> Guess) {
        for at in 0..self.columns.len() {
            let Column { role, chosen, doubt, .. } = &self.columns[at];
            let blank = self.table.filled(at).next().is_none();
            if *role == Role::Ignore && doubt.is_none() && !chosen && !blank {
                let guess = guess(self, at);
                self.columns[at].take(guess);
            }
        }
    }
}

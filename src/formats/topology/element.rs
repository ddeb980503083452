//! A node, an edge or a feature with its attributes, and a list of them as a table.

use crate::formats::cells::Cell;
use crate::formats::limits::{Budget, MAX_COLUMNS, check_count};
use crate::formats::nested_value::{Nested, Value};
use crate::formats::place::Line;
use crate::formats::tables::{Format, Kind, Origin, Row, Shape, Table, lists_risks};
use crate::formats::units::Heading;
use crate::model::Error;
use std::collections::HashMap;

pub struct Element {
    pub line: Line,
    /// Of two with one name, the first counts, unless they list risks.
    pub attributes: Vec<(String, Cell)>,
}

impl Element {
    pub fn new(line: Line) -> Self {
        Self { line, attributes: Vec::new() }
    }

    /// The first of `names` that has a value.
    pub fn get(&self, names: &[&str]) -> Cell {
        let find = |name: &&str| {
            self.attributes
                .iter()
                .find(|(key, cell)| key.eq_ignore_ascii_case(name) && !cell.is_empty())
        };
        names.iter().find_map(find).map_or(Cell::Empty, |(_, cell)| cell.clone())
    }

    /// Gives an attribute a value that wins over any that it has.
    pub fn set(&mut self, name: &str, value: Cell) {
        self.attributes.insert(0, (name.into(), value));
    }

    /// Takes the plain values of a GML or JSON object, and the position from within it.
    pub fn from_nested(nested: &Nested) -> Result<Self, Error> {
        let mut element = Self::new(nested.line);
        element.take_values(nested)?;
        Ok(element)
    }

    fn take_values(&mut self, nested: &Nested) -> Result<(), Error> {
        for (key, value) in nested.entries()? {
            let (key, attributes) = (key.trim(), &mut self.attributes);
            match (&value.value, key.to_lowercase().as_str()) {
                (Value::List(items), "pos") => {
                    attributes.extend(items.iter().map(|item| ("pos".into(), cell(item))));
                }
                (Value::Object(_), "graphics" | "position") => attributes.extend(
                    ["x", "y"]
                        .iter()
                        .filter_map(|&axis| Some((axis.into(), cell(value.get(axis)?)))),
                ),
                // D3 replaces an edge's ends by the nodes themselves.
                (Value::Object(_), "source" | "target") => {
                    attributes.extend(value.get("id").map(|id| (key.into(), cell(id))));
                }
                // Where Graphology and Cytoscape keep the values.
                (Value::Object(_), "attributes" | "data") => self.take_values(value)?,
                _ => attributes.push((key.into(), cell(value))),
            }
        }
        Ok(())
    }
}

pub fn cell(nested: &Nested) -> Cell {
    match &nested.value {
        Value::Null => Cell::Empty,
        Value::Bool(value) => Cell::Text(value.to_string()),
        Value::Number(value) => Cell::Number(*value),
        Value::Text(text) => text.trim().into(),
        // NetworkX names the nodes of a grid by pairs.
        Value::List(items) => {
            let items: Vec<String> = items.iter().map(|item| cell(item).text().into()).collect();
            Cell::Text(format!("({})", items.join(", ")))
        }
        Value::Object(_) => "…".into(),
    }
}

/// A row for each element and a column for each attribute, starting with those named `first`.
pub fn tabulate(
    elements: Vec<Element>,
    first: &[&str],
    kind: Kind,
    label: &str,
) -> Result<Table, Error> {
    let mut headings: Vec<String> = first.iter().map(|&name| name.into()).collect();
    let mut columns: HashMap<String, usize> = headings.iter().cloned().zip(0..).collect();
    let (mut rows, mut budget) = (Vec::new(), Budget::default());
    for Element { line, attributes } in elements {
        let mut cells = vec![Cell::Empty; headings.len()];
        for (key, value) in attributes {
            let at = *columns.entry(key.to_lowercase()).or_insert_with(|| {
                headings.push(key);
                cells.push(Cell::Empty);
                headings.len() - 1
            });
            if cells[at].is_empty() {
                cells[at] = value;
            } else if lists_risks(&Heading::new(&headings[at])) {
                // GML writes a list by repeating its key.
                cells[at] = Cell::Text(format!("{}; {}", cells[at].text(), value.text()));
            }
        }
        (check_count(headings.len(), MAX_COLUMNS, "attributes").and(budget.spend(cells.len())))
            .map_err(|error| error.at(line))?;
        rows.push(Row { number: line.0, cells });
    }
    let origin = Origin { label: label.into(), format: Format::Topology, unended_line: None };
    Ok(Table { origin, hint: Some(kind), headings, rows, shape: Shape::List })
}

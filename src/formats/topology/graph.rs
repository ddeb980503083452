//! Nodes and edges with their attributes, and the tables that they make.

use crate::formats::cells::Cell;
use crate::formats::geography::could_be_degrees;
use crate::formats::limits::{Budget, MAX_COLUMNS, check_count};
use crate::formats::nested_value::{Nested, Value};
use crate::formats::place::Line;
use crate::formats::tables::{Book, Format, Kind, Origin, Row, Table};
use crate::model::Error;
use std::collections::HashMap;

#[derive(Default)]
pub struct Topology {
    pub name: Option<String>,
    pub directed: bool,
    pub nodes: Vec<Element>,
    pub edges: Vec<Element>,
    /// Source, sink and demand.
    pub demands: Vec<Row>,
}

pub struct Element {
    pub line: Line,
    /// Of two with one name, the first counts.
    pub attributes: Vec<(String, Cell)>,
}

impl Element {
    /// The first of `names` that has a value.
    fn get(&self, names: &[&str]) -> Cell {
        let find = |name: &&str| {
            self.attributes
                .iter()
                .find(|(key, cell)| key.eq_ignore_ascii_case(name) && !cell.is_empty())
        };
        names.iter().find_map(find).map_or(Cell::Empty, |(_, cell)| cell.clone())
    }

    /// Takes the plain values of a GML or JSON object, and the position from within it.
    pub fn from_nested(nested: &Nested) -> Result<Self, Error> {
        let mut attributes = Vec::new();
        for (key, value) in nested.entries()? {
            let key = key.trim();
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
                _ => attributes.push((key.into(), cell(value))),
            }
        }
        Ok(Self { line: nested.line, attributes })
    }

    /// NetworkX's `pos`, with y upwards.
    fn pos(&self) -> Option<[f64; 2]> {
        let mut values = self.attributes.iter().filter(|(key, _)| key == "pos");
        let mut next = || values.next()?.1.text().parse().ok().filter(|v: &f64| v.is_finite());
        Some([next()?, next()?])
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

impl Topology {
    pub fn add_to(self, book: &mut Book, label: &str) -> Result<(), Error> {
        let origin = Origin { label: label.into(), format: Format::Topology, unended_line: None };
        let table = |kind, headings: Vec<String>, rows| Table {
            origin: origin.clone(),
            hint: Some(kind),
            headings,
            rows,
        };
        let (headings, rows) = self.edge_rows()?;
        book.push(table(Kind::Arcs, headings, rows))?;
        let headings = ["id", "name", "longitude", "latitude", "x", "y"].map(Into::into).into();
        let rows = self.node_rows(&mut book.notes);
        book.push(table(Kind::Nodes, headings, rows))?;
        if !self.demands.is_empty() {
            let headings = ["source", "target", "demand"].map(Into::into).into();
            book.push(table(Kind::Commodities, headings, self.demands))?;
        }
        book.name = self.name.filter(|name| !name.trim().is_empty()).or(book.name.take());
        Ok(())
    }

    fn node_rows(&self, notes: &mut Vec<String>) -> Vec<Row> {
        // Layouts stay near the origin, and grids are whole numbers.
        let positions = || self.nodes.iter().filter_map(Element::pos);
        let in_degrees = positions().all(could_be_degrees)
            && positions().flatten().any(|value| value.abs() > 2.0 && value.fract() != 0.0);
        if in_degrees {
            notes.push("\"pos\" was taken as longitude and latitude".into());
        }
        let row = |(at, node): (usize, &Element)| {
            let mut cells = vec![
                // Edges refer to nodes with no id by their position in the list.
                Some(node.get(&["id"]))
                    .filter(|id| !id.is_empty())
                    .unwrap_or(Cell::Number(at as f64)),
                node.get(&["label", "name"]),
                node.get(&["longitude", "lon", "lng", "long"]),
                node.get(&["latitude", "lat"]),
                node.get(&["x"]),
                node.get(&["y"]),
            ];
            match node.pos() {
                Some([x, y]) if !in_degrees => (cells[4], cells[5]) = (x.into(), (-y).into()),
                Some([x, y]) if cells[2].is_empty() => (cells[2], cells[3]) = (x.into(), y.into()),
                _ => {}
            }
            Row { number: node.line.0, cells }
        };
        self.nodes.iter().enumerate().map(row).collect()
    }

    fn edge_rows(&self) -> Result<(Vec<String>, Vec<Row>), Error> {
        let mut headings: Vec<String> = ["source", "target", "directed"].map(Into::into).into();
        let mut columns: HashMap<String, usize> = headings.iter().cloned().zip(0..).collect();
        let (mut rows, mut budget) = (Vec::new(), Budget::default());
        for Element { line, attributes } in &self.edges {
            let mut cells = vec![Cell::Empty; headings.len()];
            for (key, value) in attributes {
                let at = *columns.entry(key.to_lowercase()).or_insert_with(|| {
                    headings.push(key.clone());
                    cells.push(Cell::Empty);
                    headings.len() - 1
                });
                if cells[at].is_empty() {
                    cells[at] = value.clone();
                }
            }
            (check_count(headings.len(), MAX_COLUMNS, "attributes").and(budget.spend(cells.len())))
                .map_err(|error| error.at(line))?;
            if cells[2].is_empty() {
                cells[2] = if self.directed { "yes" } else { "no" }.into();
            }
            rows.push(Row { number: line.0, cells });
        }
        Ok((headings, rows))
    }
}

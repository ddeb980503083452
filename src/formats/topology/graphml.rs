//! GraphML, as the Topology Zoo, NetworkX, Gephi and yEd write it. Nested graphs are flattened.

use super::graph::{Element, Topology};
use crate::formats::cells::Cell;
use crate::formats::limits::{Budget, MAX_COLUMNS, check_count};
use crate::formats::place::{Line, quote};
use crate::formats::xml::{Attributes, Event, walk};
use crate::model::Error;
use std::collections::HashMap;
use std::mem::take;

pub fn recognises(text: &str) -> bool {
    text.trim_start().starts_with('<')
}

pub fn read(text: &str) -> Result<Topology, Error> {
    let mut reader = Reader::default();
    walk(text, true, |event, line| reader.visit(event, line))?;
    if !reader.has_graph {
        return Err(Error::new("the XML holds no GraphML graph"));
    }
    Ok(reader.topology)
}

/// A declared attribute.
struct Key {
    name: String,
    /// "node", "edge", "graph" or "all".
    scope: String,
    is_number: bool,
    default: Cell,
}

impl Key {
    fn cell(&self, text: &str) -> Cell {
        let number = text.trim().parse().ok().filter(|v: &f64| self.is_number && v.is_finite());
        number.map_or_else(|| text.trim().into(), Cell::Number)
    }
}

#[derive(Default)]
struct Reader {
    topology: Topology,
    keys: Vec<Key>,
    key_ids: HashMap<String, usize>,
    /// The nodes and edges that have opened and not yet closed.
    open: Vec<Element>,
    /// The key of the `data` being read.
    data: Option<usize>,
    text: String,
    has_root: bool,
    has_graph: bool,
    budget: Budget,
}

impl Reader {
    fn visit(&mut self, event: Event, line: Line) -> Result<(), Error> {
        match event {
            Event::Open(name, tag) => self.open(name, tag, line)?,
            Event::Text(text) => self.text += text,
            Event::Close(name) => self.close(name)?,
        }
        Ok(())
    }

    fn open(&mut self, name: &str, tag: &Attributes, line: Line) -> Result<(), Error> {
        self.text.clear();
        let given = |names: &[&str]| -> Vec<(String, Cell)> {
            names
                .iter()
                .filter_map(|&name| Some((name.into(), tag.get(name)?.trim().into())))
                .collect()
        };
        match name {
            "graphml" => self.has_root = true,
            _ if !self.has_root => {
                return Err(Error::new(format!(
                    "this XML starts with {}, and the only XML that we read is GraphML; for \
                     SNDlib, take the native format",
                    quote(name)
                )));
            }
            "key" => self.declare(tag)?,
            "graph" if self.open.is_empty() => {
                if std::mem::replace(&mut self.has_graph, true) {
                    return Err(Error::new("there is a second graph; a file may hold only one"));
                }
                let default = tag.get("edgedefault").unwrap_or_default();
                self.topology.directed = default.trim().eq_ignore_ascii_case("directed");
            }
            "node" => self.open.push(Element { line, attributes: given(&["id"]) }),
            "edge" => self
                .open
                .push(Element { line, attributes: given(&["source", "target", "directed"]) }),
            "hyperedge" => {
                return Err(Error::new("an edge with more than two ends cannot be read"));
            }
            "data" => {
                let id = tag.get("key").unwrap_or_default();
                let undeclared = || Error::new(format!("the key {} is not declared", quote(id)));
                self.data = Some(*self.key_ids.get(id).ok_or_else(undeclared)?);
            }
            "Geometry" => {
                given(&["x", "y"]).into_iter().try_for_each(|(axis, at)| self.set(axis, at))?
            }
            _ => {}
        }
        Ok(())
    }

    fn declare(&mut self, tag: &Attributes) -> Result<(), Error> {
        check_count(self.keys.len() + 1, MAX_COLUMNS, "attributes")?;
        let id = tag.get("id").unwrap_or_default();
        if self.key_ids.insert(id.into(), self.keys.len()).is_some() {
            return Err(Error::new(format!("the key {} is declared twice", quote(id))));
        }
        self.keys.push(Key {
            name: tag.get("attr.name").unwrap_or(id).trim().into(),
            scope: tag.get("for").unwrap_or("all").into(),
            is_number: matches!(tag.get("attr.type"), Some("float" | "double")),
            default: Cell::Empty,
        });
        Ok(())
    }

    fn set(&mut self, name: String, value: Cell) -> Result<(), Error> {
        self.budget.spend(1).and(self.budget.spend_copy(&name))?;
        match self.open.last_mut() {
            Some(element) => element.attributes.push((name, value)),
            None if ["name", "label"].contains(&&*name) => {
                self.topology.name = Some(value.text().into())
            }
            None => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str) -> Result<(), Error> {
        let text = take(&mut self.text);
        match name {
            "default" => {
                self.keys.last_mut().into_iter().for_each(|key| key.default = key.cell(&text))
            }
            "NodeLabel" => self.set("label".into(), text.trim().into())?,
            "data" => {
                if let Some(key) = self.data.take().map(|at| &self.keys[at]) {
                    self.set(key.name.clone(), key.cell(&text))?;
                }
            }
            "node" | "edge" => {
                let Some(mut element) = self.open.pop() else { return Ok(()) };
                self.budget.spend(1 + self.keys.len() / 32)?;
                let applies =
                    |key: &&Key| !key.default.is_empty() && [name, "all"].contains(&&*key.scope);
                for Key { name, default, .. } in self.keys.iter().filter(applies) {
                    self.budget.spend(1)?;
                    self.budget.spend_copy(name).and(self.budget.spend_copy(&default.text()))?;
                    element.attributes.push((name.clone(), default.clone()));
                }
                let Topology { nodes, edges, .. } = &mut self.topology;
                if name == "node" { nodes } else { edges }.push(element);
            }
            _ => {}
        }
        Ok(())
    }
}

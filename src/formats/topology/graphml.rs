//! GraphML, as the Topology Zoo, NetworkX, Gephi and yEd write it. Nested graphs are flattened.

use super::element::Element;
use super::graph::Topology;
use crate::formats::cells::Cell;
use crate::formats::limits::{Budget, MAX_COLUMNS, check_count};
use crate::formats::place::{Line, quote};
use crate::formats::xml::{Attributes, Event, walk};
use crate::model::Error;
use std::collections::HashMap;

pub fn read(text: &str) -> Result<Topology, Error> {
    let mut reader = Reader::default();
    walk(text, true, |event, line| reader.visit(event, line))?;
    if !reader.has_graph {
        return Err(Error::new("the XML holds no GraphML graph"));
    }
    Ok(reader.topology)
}

/// An attribute.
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

/// What has opened and not yet closed, and may hold data.
enum Holder {
    /// With whether its edges are directed unless they say.
    Graph(bool),
    Element(Element),
    Port,
}

#[derive(Default)]
struct Reader {
    topology: Topology,
    keys: Vec<Key>,
    key_ids: HashMap<String, usize>,
    holders: Vec<Holder>,
    /// The key of the `data` being read.
    data: Option<usize>,
    /// The own text of each open tag.
    texts: Vec<String>,
    has_graph: bool,
    budget: Budget,
}

impl Reader {
    fn visit(&mut self, event: Event, line: Line) -> Result<(), Error> {
        match event {
            Event::Open(name, tag) => self.open(name, tag, line)?,
            Event::Text(text) => self.texts.last_mut().into_iter().for_each(|own| *own += text),
            Event::Close(name) => self.close(name)?,
        }
        Ok(())
    }

    /// Whether the edges of the innermost open graph are directed.
    fn is_directed(&self) -> Option<bool> {
        self.holders
            .iter()
            .rev()
            .find_map(|it| if let Holder::Graph(it) = it { Some(*it) } else { None })
    }

    fn open(&mut self, name: &str, tag: &Attributes, line: Line) -> Result<(), Error> {
        self.texts.push(String::new());
        let given = |names: &[&str]| -> Vec<(String, Cell)> {
            names
                .iter()
                .filter_map(|&name| Some((name.into(), tag.get(name)?.trim().into())))
                .collect()
        };
        let element = |names: &[&str]| Holder::Element(Element { line, attributes: given(names) });
        match name {
            "key" => _ = self.declare(tag.get("id").unwrap_or_default(), Some(tag))?,
            "graph" => {
                if self.holders.is_empty() && std::mem::replace(&mut self.has_graph, true) {
                    return Err(Error::new("there is a second graph; a file may hold only one"));
                }
                let stated =
                    tag.get("edgedefault").map(|it| it.trim().eq_ignore_ascii_case("directed"));
                self.holders.push(Holder::Graph(stated.or(self.is_directed()).unwrap_or(false)));
            }
            "node" => self.holders.push(element(&["id"])),
            "edge" => self.holders.push(element(&["source", "target", "directed"])),
            "port" => self.holders.push(Holder::Port),
            "hyperedge" => {
                return Err(Error::new("an edge with more than two ends cannot be read"));
            }
            "data" => {
                let id = tag.get("key").unwrap_or_default();
                self.data =
                    Some(self.key_ids.get(id).copied().map_or_else(|| self.declare(id, None), Ok)?);
            }
            "Geometry" => {
                given(&["x", "y"]).into_iter().try_for_each(|(axis, at)| self.set(axis, at))?
            }
            "Arrows" => self.follow_arrows(
                ["source", "target"].map(|end| tag.get(end).is_some_and(|it| it != "none")),
            ),
            _ => {}
        }
        Ok(())
    }

    /// yEd calls every edge directed, and shows its direction by the arrowheads.
    fn follow_arrows(&mut self, [at_source, at_target]: [bool; 2]) {
        let Some(Holder::Element(edge)) = self.holders.last_mut() else { return };
        edge.set("directed", if at_source == at_target { "no" } else { "yes" }.into());
        if at_source && !at_target {
            let (source, target) = (edge.get(&["source"]), edge.get(&["target"]));
            edge.set("source", target);
            edge.set("target", source);
        }
    }

    /// A key that is used with no tag to declare it is named by its id.
    fn declare(&mut self, id: &str, tag: Option<&Attributes>) -> Result<usize, Error> {
        check_count(self.keys.len() + 1, MAX_COLUMNS, "attributes")?;
        if self.key_ids.insert(id.into(), self.keys.len()).is_some() {
            return Err(Error::new(format!("the key {} is declared twice", quote(id))));
        }
        let get = |name: &str| tag.and_then(|tag| tag.get(name));
        self.keys.push(Key {
            name: get("attr.name").unwrap_or(id).trim().into(),
            scope: get("for").unwrap_or("all").into(),
            is_number: matches!(get("attr.type"), Some("float" | "double")),
            default: Cell::Empty,
        });
        Ok(self.keys.len() - 1)
    }

    fn set(&mut self, name: String, value: Cell) -> Result<(), Error> {
        self.budget.spend(1).and(self.budget.spend_copy(&name))?;
        match (&mut self.holders[..], name.as_str()) {
            ([.., Holder::Element(element)], _) => element.attributes.push((name, value)),
            ([] | [Holder::Graph(_)], "name" | "label") => {
                self.topology.name = Some(value.text().into())
            }
            ([] | [Holder::Graph(_)], "crs") => self.topology.crs = Some(value.text().into()),
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str) -> Result<(), Error> {
        let text = self.texts.pop().unwrap_or_default();
        match name {
            "default" => {
                self.keys.last_mut().into_iter().for_each(|key| key.default = key.cell(&text))
            }
            "NodeLabel" => self.set("label".into(), text.trim().into())?,
            "EdgeLabel" => self.set("label (drawn)".into(), text.trim().into())?,
            "data" => {
                if let Some(key) = self.data.take().map(|at| &self.keys[at]) {
                    self.set(key.name.clone(), key.cell(&text))?;
                }
            }
            "graph" | "port" => _ = self.holders.pop(),
            "node" | "edge" => {
                let Some(Holder::Element(mut element)) = self.holders.pop() else { return Ok(()) };
                self.budget.spend(1 + self.keys.len() / 32)?;
                let applies =
                    |key: &&Key| !key.default.is_empty() && [name, "all"].contains(&&*key.scope);
                for Key { name, default, .. } in self.keys.iter().filter(applies) {
                    self.budget.spend(1)?;
                    self.budget.spend_copy(name).and(self.budget.spend_copy(&default.text()))?;
                    element.attributes.push((name.clone(), default.clone()));
                }
                if name == "edge" && self.is_directed() == Some(true) {
                    element.attributes.push(("directed".into(), "yes".into()));
                }
                let Topology { nodes, edges, .. } = &mut self.topology;
                if name == "node" { nodes } else { edges }.push(element);
            }
            _ => {}
        }
        Ok(())
    }
}

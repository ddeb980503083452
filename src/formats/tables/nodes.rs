//! The nodes of a set of tables: those listed, or else those that the arcs name.

use super::role::Role;
use super::sheet::{Format, Row};
use super::values::Values;
use crate::formats::cells::Cell;
use crate::formats::geography;
use crate::formats::limits::{MAX_NAME_LETTERS, check_count};
use crate::formats::names::Names;
use crate::formats::notes::some_of;
use crate::formats::place::quote;
use crate::model::{Error, MAX_NODES, Node, NodeId};
use std::collections::{BTreeSet, HashMap};
use unicode_normalization::UnicodeNormalization;

#[derive(Default)]
pub struct Nodes {
    pub list: Vec<Node>,
    /// Longitude and latitude, per listed node.
    pub degrees: Vec<Option<[f64; 2]>>,
    ids: Names,
    names: Names,
}

/// One spelling for letters that Unicode can write in two ways, as macOS and Windows do.
fn composed(text: &str) -> String {
    text.nfc().collect()
}

impl Nodes {
    pub fn listed(values: &Values, notes: &mut Vec<String>) -> Result<Self, Error> {
        let (mut nodes, table) = (Self::default(), values.table);
        for row in &table.rows {
            let (id, name) = (values.text(row, &Role::Id), values.name(row));
            let key = composed(id.as_ref().unwrap_or(&name));
            if nodes.ids.has_exactly(&key) {
                let cause = format!("the node {} is listed twice", quote(&key));
                return Err(Error::new(cause).at(table.origin.place(row)));
            }
            nodes.ids.insert(&key, nodes.list.len());
            let position = pair(values, row, [Role::X, Role::Y], |role| values.number(row, role))?;
            nodes.push(name, position).map_err(|error| error.at(table.origin.place(row)))?;
            nodes.degrees.push(pair(values, row, [Role::Longitude, Role::Latitude], |role| {
                values.degrees(row, role, if *role == Role::Latitude { 90.0 } else { 360.0 })
            })?);
        }
        nodes.tell_namesakes_apart(values, notes);
        nodes.place(table.origin.format);
        Ok(nodes)
    }

    pub fn named_by(arcs: &Values, notes: &mut Vec<String>) -> Result<Self, Error> {
        let (mut nodes, mut merged) = (Self::default(), BTreeSet::new());
        for row in &arcs.table.rows {
            for name in [Role::From, Role::To].iter().filter_map(|role| arcs.text(row, role)) {
                let key = composed(&name);
                if nodes.names.get(&key, "node")?.is_none() {
                    nodes
                        .push(name, None)
                        .map_err(|error| error.at(arcs.table.origin.place(row)))?;
                } else if !nodes.names.has_exactly(&key) {
                    merged.insert(name);
                }
            }
        }
        if !merged.is_empty() {
            let names = some_of(&Vec::from_iter(merged));
            notes.push(format!("Names that differ only in case or spaces are one node: {names}"));
        }
        Ok(nodes)
    }

    fn push(&mut self, name: String, position: Option<[f64; 2]>) -> Result<(), Error> {
        check_count(self.list.len() + 1, MAX_NODES, "nodes")?;
        check_count(name.chars().count(), MAX_NAME_LETTERS, "letters in a name")?;
        self.names.insert(&composed(&name), self.list.len());
        self.list.push(Node::new(name, position));
        Ok(())
    }

    fn tell_namesakes_apart(&mut self, values: &Values, notes: &mut Vec<String>) {
        let mut counts: HashMap<String, usize> = HashMap::new();
        for node in &self.list {
            *counts.entry(node.name.clone()).or_default() += 1;
        }
        let mut shared = BTreeSet::new();
        for (node, row) in self.list.iter_mut().zip(&values.table.rows) {
            if let Some(id) = values.text(row, &Role::Id).filter(|_| counts[&node.name] > 1) {
                shared.insert(node.name.clone());
                node.name = format!("{} ({id:.40})", node.name);
            }
        }
        if !shared.is_empty() {
            let names = some_of(&Vec::from_iter(shared));
            notes.push(format!("Nodes that share a name have their id added to it: {names}"));
        }
    }

    fn place(&mut self, format: Format) {
        let positions = if self.degrees.iter().any(Option::is_some) {
            geography::project(&self.degrees)
        } else if format == Format::Topology {
            geography::fit(&self.list.iter().map(|node| node.position).collect::<Vec<_>>())
        } else {
            return;
        };
        self.list.iter_mut().zip(positions).for_each(|(node, position)| node.position = position);
    }

    /// The nodes under "from" and "to".
    pub fn ends(&self, values: &Values, row: &Row) -> Result<[NodeId; 2], Error> {
        let end = |role| {
            let node = values.read(row, &role, |cell, _| self.find(cell))?;
            values.required(node, row, values.layout.find(&role).unwrap_or(0))
        };
        Ok([end(Role::From)?, end(Role::To)?])
    }

    fn find(&self, cell: &Cell) -> Result<NodeId, Error> {
        let key = composed(&cell.text());
        let by_name = self.names.has_exactly(&key) && !self.ids.has_exactly(&key);
        let by_id = if by_name { None } else { self.ids.get(&key, "node")? };
        by_id.map_or_else(|| self.names.node(&key), |at| Ok(NodeId::new(at)))
    }
}

/// Both coordinates or neither.
fn pair(
    values: &Values,
    row: &Row,
    roles: [Role; 2],
    read: impl Fn(&Role) -> Result<Option<f64>, Error>,
) -> Result<Option<[f64; 2]>, Error> {
    let (first, second) = (read(&roles[0])?, read(&roles[1])?);
    if first.is_some() != second.is_some() && values.table.origin.format != Format::Topology {
        let cause = format!("a position needs both {} and {}", roles[0], roles[1]);
        return Err(Error::new(cause).at(values.table.origin.place(row)));
    }
    Ok(first.zip(second).map(Into::into))
}

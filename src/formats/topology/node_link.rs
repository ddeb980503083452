//! Node-link JSON, as NetworkX, D3 and TopoHub write it.

use super::super::tables::Row;
use super::super::tree::Tree;
use super::{Element, Topology, cell};
use crate::model::Error;

fn edges(root: &Tree) -> Option<&Tree> {
    root.get("edges").or(root.get("links"))
}

pub fn recognises(root: &Tree) -> bool {
    edges(root).is_some() && root.get("arcs").is_none() && root.get("commodities").is_none()
}

pub fn read(root: &Tree) -> Result<Topology, Error> {
    let elements = |list: Option<&Tree>, key: &str| {
        let list =
            list.ok_or_else(|| root.line.error(format!("the field \"{key}\" is missing")))?;
        list.list()?.iter().map(Element::from_tree).collect::<Result<Vec<_>, _>>()
    };
    let about = |key| root.get("graph").and_then(|graph| graph.get(key));
    let mut demands = Vec::new();
    let mut budget = super::Budget::default();
    // TopoHub's matrix: by source, then by sink.
    for (source, sinks) in about("demands").map_or(Ok(&[][..]), Tree::entries)? {
        for (sink, demand) in sinks.entries()? {
            budget.spend_copy(source)?;
            let cells = vec![source.trim().into(), sink.trim().into(), cell(demand)];
            demands.push(Row { number: demand.line.0, cells });
        }
    }
    Ok(Topology {
        name: about("name").and_then(|name| name.name().ok()),
        directed: root.get("directed").map_or(Ok(false), Tree::flag)?,
        nodes: elements(root.get("nodes"), "nodes")?,
        edges: elements(edges(root), "edges")?,
        demands,
    })
}

//! Node-link JSON, as NetworkX, D3 and TopoHub write it.

use super::graph::{Element, Topology, cell};
use crate::formats::limits::Budget;
use crate::formats::nested_value::Nested;
use crate::formats::tables::Row;
use crate::model::Error;

fn edges(root: &Nested) -> Option<&Nested> {
    root.get("edges").or(root.get("links"))
}

pub fn recognises(root: &Nested) -> bool {
    edges(root).is_some() && root.get("arcs").is_none() && root.get("commodities").is_none()
}

pub fn read(root: &Nested) -> Result<Topology, Error> {
    let elements = |list: Option<&Nested>, key: &str| {
        let list =
            list.ok_or_else(|| root.line.error(format!("the field \"{key}\" is missing")))?;
        list.list()?.iter().map(Element::from_nested).collect::<Result<Vec<_>, _>>()
    };
    let about = |key| root.get("graph").and_then(|graph| graph.get(key));
    let mut demands = Vec::new();
    let mut budget = Budget::default();
    // TopoHub's matrix: by source, then by sink.
    for (source, sinks) in about("demands").map_or(Ok(&[][..]), Nested::entries)? {
        for (sink, demand) in sinks.entries()? {
            budget.spend_copy(source)?;
            let cells = vec![source.trim().into(), sink.trim().into(), cell(demand)];
            demands.push(Row { number: demand.line.0, cells });
        }
    }
    Ok(Topology {
        name: about("name").and_then(|name| name.name().ok()),
        directed: root.get("directed").map_or(Ok(false), Nested::flag)?,
        nodes: elements(root.get("nodes"), "nodes")?,
        edges: elements(edges(root), "edges")?,
        demands,
    })
}

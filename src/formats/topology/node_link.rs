//! Graphs in JSON, as NetworkX, D3, TopoHub, Graphology, Cytoscape and vis.js write them.

use super::element::{Element, cell};
use super::graph::Topology;
use crate::formats::cells::Cell;
use crate::formats::limits::Budget;
use crate::formats::nested_value::{Nested, Value};
use crate::formats::notes::some_of;
use crate::model::Error;
use std::collections::HashSet;

const LISTS: [&str; 6] = ["nodes", "edges", "links", "adjacency", "elements", "demands"];

fn edges(root: &Nested) -> Option<&Nested> {
    root.get("edges").or(root.get("links"))
}

pub fn recognises(root: &Nested) -> bool {
    edges(root).or(root.get("adjacency")).or(root.get("elements")).is_some()
        && root.get("arcs").is_none()
        && root.get("commodities").is_none()
}

fn elements(list: &Nested) -> Result<Vec<Element>, Error> {
    let element = |item: &Nested| match item.name() {
        Ok(_) => Ok(Element { line: item.line, attributes: vec![("id".into(), cell(item))] }),
        Err(_) => Element::from_nested(item),
    };
    list.list()?.iter().map(element).collect()
}

pub fn read(root: &Nested) -> Result<Topology, Error> {
    let about =
        |key| ["graph", "attributes", "data"].iter().find_map(|part| root.get(part)?.get(key));
    // Graphology's edges are directed unless the graph or the edge says otherwise.
    let kind = root.get("options").and_then(|options| options.get("type")?.name().ok());
    let directed =
        root.get("directed").map_or(Ok(kind.is_some_and(|it| it != "undirected")), Nested::flag)?;
    let (nodes, mut edges) = nodes_and_edges(root, directed)?;
    for edge in &mut edges {
        let (is_undirected, has_arrow) =
            (edge.get(&["undirected"]).text() == "true", edge.get(&["arrows"]).text() == "to");
        if is_undirected || has_arrow {
            edge.attributes.retain(|(key, _)| key != "undirected" && key != "arrows");
            edge.set("directed", if has_arrow { "yes" } else { "no" }.into());
        }
    }
    let mut notes = Vec::from_iter(link_by_position(&nodes, &mut edges));
    let is_unused = |(key, value): &&(String, Nested)| {
        value.list().is_ok_and(|it| !it.is_empty()) && !LISTS.contains(&&*key.to_lowercase())
    };
    let unused: Vec<&String> =
        root.entries()?.iter().filter(is_unused).map(|(key, _)| key).collect();
    notes.extend(
        (!unused.is_empty()).then(|| format!("Not used, of the file: {}", some_of(&unused))),
    );
    Ok(Topology {
        name: about("name").and_then(|name| name.name().ok()),
        crs: about("crs").and_then(|crs| crs.name().ok()),
        demands: root.get("demands").or(about("demands")).map_or(Ok(Vec::new()), demands)?,
        directed,
        nodes,
        edges,
        notes,
    })
}

fn nodes_and_edges(root: &Nested, directed: bool) -> Result<(Vec<Element>, Vec<Element>), Error> {
    let holder = root.get("elements").filter(|_| edges(root).is_none()).unwrap_or(root);
    if holder.list().is_ok() {
        return Ok(elements(holder)?.into_iter().partition(|it| it.get(&["source"]).is_empty()));
    }
    let missing = || holder.line.error("the field \"nodes\" is missing");
    let nodes = elements(holder.get("nodes").ok_or_else(missing)?)?;
    let Some(adjacency) = root.get("adjacency").filter(|_| edges(root).is_none()) else {
        return Ok((nodes, edges(holder).map_or(Ok(Vec::new()), elements)?));
    };
    if adjacency.list()?.len() != nodes.len() {
        return Err(adjacency.line.error("there must be one list of neighbours for each node"));
    }
    // An undirected edge is listed at both its ends.
    let (mut edges, mut done, mut budget) = (Vec::new(), HashSet::new(), Budget::default());
    for (node, neighbours) in nodes.iter().zip(adjacency.list()?) {
        let source = node.get(&["id"]);
        for mut edge in elements(neighbours)? {
            let target = edge.get(&["id"]);
            if directed || !done.contains(&*target.text()) {
                budget.spend_copy(&source.text())?;
                edge.attributes.retain(|(key, _)| key != "id");
                edge.set("source", source.clone());
                edge.set("target", target);
                edges.push(edge);
            }
        }
        done.insert(source.text().into_owned());
    }
    Ok((nodes, edges))
}

/// NetworkX 1 and D3 3 give an edge's ends by their places in the list of nodes.
fn link_by_position(nodes: &[Element], edges: &mut [Element]) -> Option<String> {
    let ids: Vec<Cell> = nodes.iter().map(|node| node.get(&["id", "key"])).collect();
    let place = |end: Cell| match end {
        Cell::Number(at) if at.fract() == 0.0 && (0.0..ids.len() as f64).contains(&at) => {
            Some(at as usize)
        }
        _ => None,
    };
    let ends = |edge: &Element| place(edge.get(&["source"])).zip(place(edge.get(&["target"])));
    let places: Vec<(usize, usize)> = edges.iter().map(ends).collect::<Option<_>>()?;
    // Were any id among the ends, an end that is no id might just be a slip.
    let used: HashSet<String> =
        places.iter().flat_map(|&(a, b)| [a, b]).map(|at| at.to_string()).collect();
    if used.is_empty()
        || ids
            .iter()
            .any(|id| id.is_empty() || id.text().len() > 1000 || used.contains(&*id.text()))
    {
        return None;
    }
    for (edge, (source, target)) in edges.iter_mut().zip(places) {
        edge.set("source", ids[source].clone());
        edge.set("target", ids[target].clone());
    }
    Some("The edges give their ends by position in the list of nodes, from 0".into())
}

/// A list, or TopoHub's matrix: by source, then by sink.
fn demands(all: &Nested) -> Result<Vec<Element>, Error> {
    let Value::Object(sources) = &all.value else { return elements(all) };
    let (mut demands, mut budget) = (Vec::new(), Budget::default());
    for (source, sinks) in sources {
        for (sink, demand) in sinks.entries()? {
            budget.spend_copy(source)?;
            let values = [
                ("source", source.trim().into()),
                ("target", sink.trim().into()),
                ("demand", cell(demand)),
            ];
            demands.push(Element {
                line: demand.line,
                attributes: values.map(|(key, it)| (key.into(), it)).into(),
            });
        }
    }
    Ok(demands)
}

//! SNDlib's XML format.

use super::network::{Demand, Entry, Link, Network};
use crate::formats::limits::Budget;
use crate::formats::number;
use crate::formats::place::Line;
use crate::formats::xml::{Event, walk};
use crate::model::Error;

/// The text of each tag within a node, a link or a demand, by its parent's name and its own.
struct Fields(Vec<([String; 2], String)>);

pub fn read(text: &str) -> Result<Network, Error> {
    let (mut network, mut budget) = (Network::default(), Budget::default());
    let (mut path, mut content) = (Vec::<String>::new(), String::new());
    let mut entry: Option<Entry<Fields>> = None;
    walk(text, true, |event, line| {
        match event {
            Event::Open(name, tag) => {
                let name = name.to_lowercase();
                if is_entry(&path, &name) {
                    let id =
                        tag.get("id").ok_or_else(|| Error::new(format!("the {name} has no id")))?;
                    entry = Some((line, id.trim().into(), Fields(Vec::new())));
                }
                network.has_admissible_paths |= name == "admissiblepath";
                path.push(name);
                content.clear();
                budget.spend(1)?;
            }
            Event::Text(text) => content += text,
            Event::Close(_) => {
                let name = path.pop().unwrap_or_default();
                if let Some(entry) = entry.take_if(|_| is_entry(&path, &name)) {
                    add(&mut network, &name, entry)?;
                } else if let (Some((.., fields)), Some(parent)) = (&mut entry, path.last()) {
                    budget.spend_copy(parent)?;
                    fields.0.push(([parent.clone(), name], content.trim().into()));
                }
                content.clear();
            }
        }
        Ok(())
    })?;
    Ok(network)
}

fn is_entry(path: &[String], name: &str) -> bool {
    ["node", "link", "demand"].contains(&name)
        && path.last().is_some_and(|it| it.strip_suffix('s') == Some(name))
}

fn add(
    network: &mut Network,
    kind: &str,
    (line, name, fields): (Line, String, Fields),
) -> Result<(), Error> {
    let missing = |field: &str| Error::new(format!("the {kind} has no {field}"));
    let text = |field: &str| fields.all(kind, field).next();
    let number = |field: &str| text(field).map(number::parse).transpose();
    let end = |field: &str| text(field).map(String::from).ok_or_else(|| missing(field));
    let numbers = |parent, field| {
        fields.all(parent, field).map(number::parse).collect::<Result<Vec<f64>, Error>>()
    };
    match kind {
        "node" => {
            let point = match (&numbers("coordinates", "x")?[..], &numbers("coordinates", "y")?[..])
            {
                ([], []) => None,
                (&[x], &[y]) => Some([x, y]),
                _ => return Err(Error::new("a node's coordinates are one x and one y")),
            };
            network.nodes.push((line, name, point));
        }
        "link" => {
            let link = Link {
                ends: [end("source")?, end("target")?],
                routing_cost: number("routingCost")?.unwrap_or(0.0),
                setup_cost: number("setupCost")?.unwrap_or(0.0),
                module_costs: numbers("addModule", "cost")?,
            };
            network.links.push((line, name, link));
        }
        _ => {
            let is_limited =
                text("maxPathLength").is_some_and(|it| !it.eq_ignore_ascii_case("UNLIMITED"));
            let demand = Demand {
                ends: [end("source")?, end("target")?],
                value: number("demandValue")?.ok_or_else(|| missing("demandValue"))?,
                most_hops: if is_limited { number("maxPathLength")? } else { None },
            };
            network.demands.push((line, name, demand));
        }
    }
    Ok(())
}

impl Fields {
    fn all(&self, parent: &str, name: &str) -> impl Iterator<Item = &str> + use<'_> {
        let wanted = [parent, name].map(str::to_lowercase);
        self.0.iter().filter(move |(path, _)| *path == wanted).map(|(_, text)| text.as_str())
    }
}

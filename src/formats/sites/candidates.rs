//! Adding the candidate links and travel times that the options ask for.

use super::coordinates::Coordinates;
use super::metrics::{add_distances, add_times, describe, distance_metric, unplaced};
use super::neighbours::{self, Pairs};
use super::rates::Rates;
use crate::formats::notes::counted;
use crate::formats::options::{Links, Options};
use crate::formats::place::quote;
use crate::formats::units::{Heading, Topic};
use crate::model::words::{ARCS, NODE, NODES, either};
use crate::model::{Draft, Error, NodeId};

const AN_OPENING_COST: &str = either("an opening cost", "a build cost");

pub fn extend(
    draft: &mut Draft,
    coordinates: &Coordinates,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<(), Error> {
    if (options.links.is_some() || options.speed.is_some()) && distance_metric(draft).is_none() {
        add_distances(draft, coordinates, notes);
    }
    if let Some(links) = options.links {
        // A metric that has no rate is no obstacle where there is nothing to add.
        let is_needed = !new_pairs(draft, coordinates, links)?.is_empty();
        let metrics = if is_needed { &draft.metrics[..] } else { &[] };
        join(draft, coordinates, links, &Rates::of(metrics, coordinates, options)?, notes)?;
        let unplaced = unplaced(draft, coordinates);
        notes.extend(unplaced.map(|names| format!("With no position, {names} got no such links")));
    }
    let time = draft.metrics.iter().find(|it| Heading::new(&it.name).topic() == Some(Topic::Time));
    match (options.speed, time) {
        (Some(speed), None) => add_times(draft, speed, notes)?,
        (Some(speed), Some(time)) => notes.push(format!(
            "The file's own {ARCS} keep their {}; only added links go at {}",
            quote(&time.name),
            describe(speed)
        )),
        (None, _) => {}
    }
    Ok(())
}

fn new_pairs(draft: &Draft, coordinates: &Coordinates, links: Links) -> Result<Pairs, Error> {
    if coordinates.is_empty() {
        return Err(Error::new(format!(
            "links can be added only between {NODES} with positions; list the sites with their \
             longitude and latitude, or x and y"
        )));
    }
    let mut pairs = neighbours::pairs(coordinates, links)?;
    for arc in &draft.arcs {
        pairs.remove(&[arc.tail.min(arc.head).index(), arc.tail.max(arc.head).index()]);
    }
    Ok(pairs)
}

/// Adds two-way links between the nodes that have coordinates, where there is no arc yet.
pub fn join(
    draft: &mut Draft,
    coordinates: &Coordinates,
    links: Links,
    rates: &Rates,
    notes: &mut Vec<String>,
) -> Result<(), Error> {
    let pairs = new_pairs(draft, coordinates, links)?;
    let (cost, count) = (rates.opening_cost, pairs.len());
    let besides = if draft.arcs.is_empty() { "" } else { " where there was none" };
    for [from, to] in pairs {
        let length = coordinates.distance(from, to).unwrap_or(0.0);
        draft.arcs.push(rates.link(&draft.metrics, [from, to].map(NodeId::new), length));
    }
    let rule = match links {
        Links::All => format!("between all pairs of {NODES}"),
        Links::Nearest(count) => {
            format!(
                "from each {NODE} to its {count} nearest and between any groups that this leaves"
            )
        }
        Links::Delaunay => "between neighbours in the Delaunay triangulation".into(),
    };
    notes.push(format!(
        "Added {}{besides}, {rule}, at {AN_OPENING_COST} of {cost} per {}",
        counted(count, "two-way candidate link", "two-way candidate links"),
        match &coordinates.unit {
            _ if coordinates.on_map => "km".into(),
            Some(unit) => unit.to_string(),
            None => "unit of length".into(),
        },
    ));
    Ok(())
}

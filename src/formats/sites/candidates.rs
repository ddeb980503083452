//! Adding the candidate links and travel times that the options ask for.

use super::coordinates::Coordinates;
use super::metrics::{
    HOPS, add_distances, add_times, describe, distance_metric, km_in, pace, unplaced,
};
use super::neighbours;
use crate::formats::notes::{FLAG_HINT, counted};
use crate::formats::options::{Links, Options};
use crate::formats::place::quote;
use crate::formats::units::{Heading, Topic, Unit};
use crate::model::{Arc, Draft, Error, Metric, NodeId, tolerance::tidy};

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
        add_links(draft, coordinates, links, options, notes)?;
    }
    let time = draft.metrics.iter().find(|it| Heading::new(&it.name).topic() == Some(Topic::Time));
    match (options.speed, time) {
        (Some(speed), None) => add_times(draft, speed, notes)?,
        (Some(speed), Some(time)) => notes.push(format!(
            "The file's own arcs keep their {}; only added links go at {}",
            quote(&time.name),
            describe(speed)
        )),
        (None, _) => {}
    }
    Ok(())
}

fn add_links(
    draft: &mut Draft,
    coordinates: &Coordinates,
    links: Links,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<(), Error> {
    if coordinates.is_empty() {
        return Err(Error::new(
            "links can be added only between nodes with positions; list the sites with their \
             longitude and latitude, or x and y",
        ));
    }
    let mut pairs = neighbours::pairs(coordinates, links)?;
    for arc in &draft.arcs {
        pairs.remove(&[arc.tail.min(arc.head).index(), arc.tail.max(arc.head).index()]);
    }
    let (cost, count) = (options.cost_per_km.unwrap_or(1.0), pairs.len());
    let needed = draft.metrics.iter().filter(|_| count > 0);
    let rates: Vec<Option<f64>> =
        needed.map(|it| rate(it, coordinates, options)).collect::<Result<_, _>>()?;
    let besides = if draft.arcs.is_empty() { "" } else { " where the file has none" };
    for [from, to] in pairs {
        let length = coordinates.distance(from, to).unwrap_or(0.0);
        let weights = rates.iter().map(|rate| rate.map_or(1.0, |rate| tidy(length * rate)));
        let arc =
            Arc::new(NodeId::new(from), NodeId::new(to), tidy(length * cost), weights.collect());
        draft.arcs.push(Arc { two_way: true, ..arc });
    }
    let rule = match links {
        Links::All => "between all pairs of nodes".into(),
        Links::Nearest(count) => {
            format!("from each node to its {count} nearest and between any groups that this leaves")
        }
        Links::Delaunay => "between neighbours in the Delaunay triangulation".into(),
    };
    notes.push(format!(
        "Added {}{besides}, {rule}, at an opening cost of {cost} per {}",
        counted(count, "two-way candidate link", "two-way candidate links"),
        match &coordinates.unit {
            _ if coordinates.on_map => "km".into(),
            Some(unit) => unit.to_string(),
            None => "unit of length".into(),
        },
    ));
    let unplaced = unplaced(draft, coordinates);
    notes.extend(unplaced.map(|names| format!("With no position, {names} got no such links")));
    Ok(())
}

/// A new link's weight per unit of its length, or `None` if it is 1 at any length.
fn rate(
    metric: &Metric,
    coordinates: &Coordinates,
    options: &Options,
) -> Result<Option<f64>, Error> {
    let (heading, name) = (Heading::new(&metric.name), quote(&metric.name));
    let in_unit = |wanted: Option<&Unit>| {
        let own = coordinates.unit.as_ref().zip(wanted);
        own.and_then(|(own, wanted)| own.convert(1.0, wanted)).unwrap_or(1.0)
    };
    Ok(Some(match (heading.topic(), options.speed) {
        _ if heading.is(HOPS) => return Ok(None),
        (Some(Topic::Length), _) if coordinates.on_map => 1.0 / km_in(metric),
        (Some(Topic::Length), _) => in_unit(heading.unit.as_ref()),
        (Some(Topic::Time), Some(speed)) => in_unit(Some(&Unit::km())) * pace(speed, &metric.name),
        (Some(Topic::Time), None) => {
            return Err(Error::new(format!(
                "the links to add need a speed for their {name}{FLAG_HINT}--speed fibre, --speed \
                 lorry or --speed KM/H"
            )));
        }
        _ => {
            return Err(Error::new(format!(
                "the links to add would have no value for {name}; leave that metric out, or list \
                 the links in the file"
            )));
        }
    }))
}

//! What the options change once a network is read: its nodes, commodities, limits and backups.

use super::routes::Routes;
use crate::formats::backups;
use crate::formats::cells::Cell;
use crate::formats::limits::check_count;
use crate::formats::names::{Names, fold};
use crate::formats::notes::{FLAG_HINT, counted, some_of};
use crate::formats::number;
use crate::formats::options::{Demands, Options};
use crate::formats::place::quote;
use crate::formats::sites::{Coordinates, HOPS, add_distances, add_hops};
use crate::formats::units::{Dimension, Heading, Topic, UNSURE_CLOCK, Unit, Written};
use crate::model::tolerance::tidy;
use crate::model::words::{COMMODITIES, COMMODITY, DEMAND, NODE, NODES};
use crate::model::{
    Commodity, CommodityId, Disjoint, Draft, Error, Instance, MAX_COMMODITIES, Metric, MetricKind,
    NodeId, metric_use,
};
use std::collections::BTreeSet;

pub fn apply(
    mut instance: Instance,
    mut coordinates: Coordinates,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<Instance, Error> {
    for pair in &options.same_nodes {
        instance = merge_nodes(instance.data().clone(), &mut coordinates, pair, notes)?;
    }
    if options.skip_zero_demands {
        let mut draft = instance.data().clone();
        draft.commodities.retain(|commodity| commodity.demand != 0.0);
        let count = instance.data().commodities.len() - draft.commodities.len();
        notes.push(format!(
            "Left out, with a {DEMAND} of 0: {}",
            counted(count, COMMODITY, COMMODITIES)
        ));
        instance = Instance::new(draft)?;
    }
    if let Some(demands) = &options.demands {
        instance = add_commodities(instance.data().clone(), demands, notes)?;
    }
    for limit in &options.limits {
        instance = add_limit(instance.data().clone(), &coordinates, limit, notes)
            .map_err(|error| error.at(format!("the limit {}", quote(limit))))?;
    }
    if let Some(stretch) = options.stretch {
        instance = add_limits(instance.data().clone(), stretch, notes)?;
    }
    if options.backup.is_some() || options.backup_stretch.is_some() {
        instance = add_backups(instance.data().clone(), options, notes)?;
    }
    Ok(instance)
}

/// `pair` is `NAME=NAME`. The second node takes over the arcs and commodities of the first.
fn merge_nodes(
    mut draft: Draft,
    coordinates: &mut Coordinates,
    pair: &str,
    notes: &mut Vec<String>,
) -> Result<Instance, Error> {
    let names = Names::of(draft.nodes.iter().map(|node| node.name.as_str()));
    // A name may hold a `=` too.
    let splits = pair
        .match_indices('=')
        .map(|(at, _)| Ok((names.node(&pair[..at])?, names.node(&pair[at + 1..])?)));
    let (gone, kept) = splits.reduce(Result::or).unwrap_or_else(|| {
        Err(Error::new(format!("two nodes are made one as NAME=NAME, not {}", quote(pair))))
    })?;
    if gone != kept {
        let [one, other] = [gone, kept].map(|id| quote(&draft.nodes[id.index()].name));
        notes.push(format!("{one} was taken to be {other}"));
        let arc_ends = draft.arcs.iter_mut().flat_map(|arc| [&mut arc.tail, &mut arc.head]);
        for end in arc_ends
            .chain(draft.commodities.iter_mut().flat_map(|it| [&mut it.source, &mut it.sink]))
        {
            let node = if *end == gone { kept } else { *end };
            *end = NodeId::new(node.index() - usize::from(node > gone));
        }
        draft.nodes.remove(gone.index());
        coordinates.points.remove(gone.index());
    }
    Ok(Instance::new(draft)?)
}

/// `limit` is `METRIC=VALUE`.
pub fn add_limit(
    mut draft: Draft,
    coordinates: &Coordinates,
    limit: &str,
    notes: &mut Vec<String>,
) -> Result<Instance, Error> {
    let (name, text) = limit.rsplit_once('=').ok_or_else(|| Error::new("expected METRIC=VALUE"))?;
    let heading = Heading::new(name.trim());
    if find_metric(&draft, &heading)?.is_none() {
        match heading.topic() {
            Some(Topic::Length) => add_distances(&mut draft, coordinates, notes),
            _ if heading.subject() == "hop" => add_hops(&mut draft),
            _ => {}
        }
    }
    let Some(at) = find_metric(&draft, &heading)? else {
        let names = draft.metrics.iter().map(|metric| metric.name.as_str());
        let names: Vec<&str> = names.filter(|&name| name != HOPS).chain([HOPS]).collect();
        return Err(Error::new(format!(
            "there is no such metric; choose from {}",
            some_of(&names)
        )));
    };
    let value = limit_value(text.trim(), heading.unit, &draft.metrics[at])?;
    draft.commodities.iter_mut().for_each(|one| _ = one.limits[at].get_or_insert(value));
    notes.push(format!("Each missing limit on {} is {value}", quote(&draft.metrics[at].name)));
    Ok(Instance::new(draft)?)
}

/// By its name, or that without its unit, or else a synonym.
fn find_metric(draft: &Draft, wanted: &Heading) -> Result<Option<usize>, Error> {
    let rank = |metric: &Metric| {
        let heading = Heading::new(&metric.name);
        let is_synonym =
            wanted.topic().is_some() && wanted.topic() == heading.topic() && wanted.is_general();
        let is_subject = !wanted.subject().is_empty() && heading.subject() == wanted.subject();
        [
            metric.name == wanted.name,
            fold(&metric.name) == fold(&wanted.name),
            is_subject,
            is_synonym,
        ]
        .iter()
        .position(|&fits| fits)
    };
    let Some(best) = draft.metrics.iter().filter_map(rank).min() else { return Ok(None) };
    let fitting: Vec<usize> =
        (0..draft.metrics.len()).filter(|&at| rank(&draft.metrics[at]) == Some(best)).collect();
    if let [only] = fitting[..] {
        return Ok(Some(only));
    }
    let names: Vec<&String> = fitting.iter().map(|&at| &draft.metrics[at].name).collect();
    Err(Error::new(format!("it fits several metrics; name one of {}", some_of(&names))))
}

/// In the metric's own unit. `named` is the unit that came with the metric's name.
fn limit_value(text: &str, named: Option<Unit>, metric: &Metric) -> Result<f64, Error> {
    let (cell, heading) = (Cell::from(text), Heading::new(&metric.name));
    let Some(written) = Written::of(&cell) else { return number::parse(text) };
    let value = written.digits().map_or_else(|| written.value(None), number::parse)?;
    if written.is_short_clock && heading.has_clock_in_minutes() {
        return Ok(value);
    } else if written.is_short_clock && heading.counts_seconds() {
        return Err(Error::new(format!("{} {UNSURE_CLOCK}", quote(text))));
    }
    let around =
        heading.unit.as_ref().map(|unit| unit.dimension.clone()).or(heading.dimension_of_words());
    let unit = written.unit.map(|unit| around.iter().fold(unit, Unit::within));
    let Some(unit) = unit.or(named.filter(|_| metric.kind == MetricKind::Sum)) else {
        let is_percent = metric.kind == MetricKind::Product && value > 1.0;
        return Ok(if is_percent { tidy(value / 100.0) } else { value });
    };
    let own = heading.unit.filter(|_| metric.kind == MetricKind::Sum).unwrap_or(Unit::fraction());
    let converted = unit
        .convert(value, &own)
        .or((unit.dimension == Dimension::Count).then(|| unit.expand(value)));
    converted.ok_or_else(|| {
        Error::new(format!(
            "{unit} cannot be converted to the unit of {}; give a bare number",
            quote(&metric.name)
        ))
    })
}

fn add_commodities(
    mut draft: Draft,
    demands: &Demands,
    notes: &mut Vec<String>,
) -> Result<Instance, Error> {
    if !draft.commodities.is_empty() {
        notes.push(format!("The file's own {COMMODITIES} were replaced"));
    }
    let nodes: Vec<_> = (0..draft.nodes.len()).map(NodeId::new).collect();
    draft.commodities = commodities_among(&draft, &nodes, demands, notes)?;
    Ok(Instance::new(draft)?)
}

/// The commodities that `demands` asks for among `nodes`, less the pairs with no route. A hub need
/// not be among the nodes.
pub fn commodities_among(
    draft: &Draft,
    nodes: &[NodeId],
    demands: &Demands,
    notes: &mut Vec<String>,
) -> Result<Vec<Commodity>, Error> {
    let hubs = match demands {
        Demands::AllPairs => None,
        Demands::Hub(hub) => Some(std::slice::from_ref(hub)),
        Demands::Hubs(hubs) => Some(&hubs[..]),
    };
    let pairs = hubs.map_or_else(|| all_pairs(draft, nodes), |it| to_hubs(draft, nodes, it))?;
    let mut routes = Routes::new(draft, pairs.iter().map(|pair| pair.0))?;
    let commodities: Vec<_> = (pairs.iter().filter(|&&(from, to)| routes.reaches(from, to)))
        .map(|&(from, to)| Commodity::new(from, to, vec![None; draft.metrics.len()]))
        .collect();
    notes.push(match hubs {
        None => format!("A {COMMODITY} of {DEMAND} 1 was added for each pair of {NODES}"),
        Some(hubs) => {
            format!("A {COMMODITY} of {DEMAND} 1 was added from each {NODE} to {}", some_of(hubs))
        }
    });
    if commodities.len() < pairs.len() {
        notes.push(format!(
            "Pairs with no route were left out: {}",
            pairs.len() - commodities.len()
        ));
    }
    Ok(commodities)
}

fn all_pairs(draft: &Draft, nodes: &[NodeId]) -> Result<Vec<(NodeId, NodeId)>, Error> {
    // Over links alone, a route serves both directions.
    let both_ways = !draft.arcs.iter().all(|arc| arc.two_way);
    let ordered = nodes.len().saturating_mul(nodes.len().saturating_sub(1));
    check_count(if both_ways { ordered } else { ordered / 2 }, MAX_COMMODITIES, "pairs")?;
    let pairs = nodes.iter().flat_map(|&from| nodes.iter().map(move |&to| (from, to)));
    Ok(pairs.filter(|(from, to)| from < to || both_ways && from > to).collect())
}

fn to_hubs(
    draft: &Draft,
    nodes: &[NodeId],
    hubs: &[String],
) -> Result<Vec<(NodeId, NodeId)>, Error> {
    check_count(nodes.len().saturating_mul(hubs.len()), MAX_COMMODITIES, "pairs")?;
    let names = Names::of(draft.nodes.iter().map(|node| node.name.as_str()));
    let hubs: BTreeSet<NodeId> =
        hubs.iter().map(|hub| names.node(hub)).collect::<Result<_, _>>()?;
    let pairs = nodes.iter().flat_map(|&from| hubs.iter().map(move |&hub| (from, hub)));
    let sources: BTreeSet<&NodeId> = nodes.iter().collect();
    let is_repeat = |from, hub| from < hub && hubs.contains(&from) && sources.contains(&hub);
    Ok(pairs.filter(|&(from, hub)| from != hub && !is_repeat(from, hub)).collect())
}

/// All of a commodity's limits come from one route, so that they can be met together.
fn add_limits(mut draft: Draft, stretch: f64, notes: &mut Vec<String>) -> Result<Instance, Error> {
    if draft.metrics.is_empty() {
        add_hops(&mut draft);
    }
    let instance = Instance::new(draft.clone())?;
    let data = instance.data();
    let mut order: Vec<_> = data.commodities.iter().enumerate().collect();
    order.sort_by_key(|(_, commodity)| commodity.source);
    let mut routes = Routes::new(data, order.iter().map(|(_, commodity)| commodity.source))?;
    for (at, commodity) in order {
        let Some(route) = routes.shortest(commodity.source, commodity.sink) else { continue };
        for (metric, limit) in draft.commodities[at].limits.iter_mut().enumerate() {
            let used = metric_use(&instance, CommodityId::new(at), &route, metric);
            limit.get_or_insert(tidy(data.metrics[metric].kind.scaled_limit(used, stretch)));
        }
    }
    notes.push(format!(
        "Each missing limit is {stretch} times what the shortest route by {} takes",
        quote(&data.metrics[0].name)
    ));
    Ok(Instance::new(draft)?)
}

fn add_backups(
    mut draft: Draft,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<Instance, Error> {
    for commodity in &mut draft.commodities {
        backups::protect(commodity, &draft.metrics, options.backup, options.backup_stretch);
    }
    notes.extend(options.backup.map(|disjoint| {
        let shared = if disjoint == Disjoint::Node { NODE } else { "link" };
        format!("Every {COMMODITY} has a backup that shares no {shared}")
    }));
    notes.extend(options.backup_stretch.map(|stretch| match draft.has_backups() {
        true => format!("Each missing backup limit is {stretch} times the main route's"),
        false => format!(
            "The backup stretch was not used, as there is no backup{FLAG_HINT}--backup link"
        ),
    }));
    Ok(Instance::new(draft)?)
}

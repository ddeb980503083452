//! What a link holds. Values go column by column, because like values compress well together.

use super::wire::{Reader, Writer, malformed};
use crate::formats::limits::check_count;
use crate::formats::saved_work::{Claim, SavedWork};
use crate::formats::version::Version;
use crate::model::{
    Arc, ArcId, Backup, Commodity, CommodityId, Disjoint, Draft, Error, Fixed, Instance, MAX_ARCS,
    MAX_COMMODITIES, MAX_METRICS, MAX_NODES, Metric, MetricKind, Node, NodeId, Override, Solution,
    Status, check_alpha,
};
use std::mem::take;

const KINDS: [MetricKind; 2] = [MetricKind::Sum, MetricKind::Product];
const FIXINGS: [Option<Fixed>; 3] = [None, Some(Fixed::Open), Some(Fixed::Closed)];
const BACKUPS: [Option<Disjoint>; 3] = [None, Some(Disjoint::Link), Some(Disjoint::Node)];
/// What follows the instance: nothing, a design, or one that the sender proved optimal.
const STATUSES: [Status; 3] = [Status::Unknown, Status::Feasible, Status::Optimal];
/// Rounded positions keep at least this many steps across the drawing.
const POSITION_STEPS: f64 = 2000.0;

fn code<T: PartialEq>(choices: &[T], choice: &T) -> usize {
    choices.iter().position(|other| other == choice).unwrap_or(0)
}

pub fn write(work: &SavedWork) -> Vec<u8> {
    let (data, mut out) = (work.instance.data(), Writer::default());
    out.text(&data.name);
    out.whole(data.metrics.len());
    for metric in &data.metrics {
        out.text(&metric.name);
        out.whole(code(&KINDS, &metric.kind));
    }
    write_nodes(&mut out, &data.nodes);
    write_arcs(&mut out, data);
    write_commodities(&mut out, data);
    let version = Version::of(data);
    if version >= Version::Protected {
        write_protection(&mut out, data);
    }
    out.column([work.alpha]);
    let selected = work.selected.filter(|id| id.index() < data.commodities.len());
    out.whole(selected.map_or(0, |id| id.index() + 1));
    match work.design() {
        Some(design) => write_design(&mut out, data, design),
        None => out.whole(0),
    }
    for axis in (0..2).filter(|_| version >= Version::OnMap) {
        out.column(data.nodes.iter().map(|node| node.location.map(|point| point[axis])));
    }
    out.0
}

pub fn read(bytes: &[u8], version: Version) -> Result<SavedWork, Error> {
    let input = &mut Reader(bytes);
    let mut draft = Draft { name: input.text()?, ..Draft::default() };
    for _ in 0..count(input, MAX_METRICS, "metrics")? {
        draft.metrics.push(Metric { name: input.text()?, kind: KINDS[input.below(KINDS.len())?] });
    }
    draft.nodes = read_nodes(input)?;
    draft.arcs = read_arcs(input, &draft)?;
    draft.commodities = read_commodities(input, &draft)?;
    if version >= Version::Protected {
        read_protection(input, &mut draft)?;
    }
    let alpha = input.column(1)?[0];
    check_alpha(alpha)?;
    let selected = input.below(draft.commodities.len() + 1)?;
    let claim = read_design(input, &draft)?;
    if version >= Version::OnMap {
        let count = draft.nodes.len();
        let (east, north) = (input.sparse_column(count)?, input.sparse_column(count)?);
        for (at, node) in draft.nodes.iter_mut().enumerate() {
            node.location = east[at].zip(north[at]).map(Into::into);
        }
    }
    let instance = Instance::new(draft)?;
    if !input.0.is_empty() {
        return Err(malformed());
    }
    let solution = claim.map(|claim| claim.check(&instance, alpha)).transpose()?;
    Ok(SavedWork {
        instance,
        alpha,
        solution,
        selected: selected.checked_sub(1).map(CommodityId::new),
    })
}

fn count(input: &mut Reader, most: usize, plural: &str) -> Result<usize, Error> {
    let count = input.count()?;
    check_count(count, most, plural).map(|()| count)
}

fn write_nodes(out: &mut Writer, nodes: &[Node]) {
    out.whole(nodes.len());
    for (number, node) in (1usize..).zip(nodes) {
        // No name is empty, so that can stand for the node's own number.
        out.text(if node.name == number.to_string() { "" } else { &node.name });
    }
    let along = |axis: usize| nodes.iter().map(move |node| node.position.map(|point| point[axis]));
    let span = |axis| {
        let values = along(axis).flatten();
        values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
    };
    let extent = span(0).max(span(1));
    let scale = [1e1, 1e2, 1e3, 1e4, 1e5, 1e6].into_iter().find(|s| extent * s >= POSITION_STEPS);
    let round = |value: f64| scale.map_or(value, |scale| (value * scale).round() / scale);
    for axis in 0..2 {
        out.column(along(axis).map(|value| value.map(round)));
    }
}

fn read_nodes(input: &mut Reader) -> Result<Vec<Node>, Error> {
    let count = count(input, MAX_NODES, "nodes")?;
    let mut names = input.texts(count)?;
    let (xs, ys) = (input.sparse_column(count)?, input.sparse_column(count)?);
    let node = |at: usize| Node {
        name: if names[at].is_empty() { (at + 1).to_string() } else { take(&mut names[at]) },
        position: xs[at].zip(ys[at]).map(Into::into),
        location: None,
    };
    Ok((0..count).map(node).collect())
}

fn write_arcs(out: &mut Writer, data: &Draft) {
    let arcs = || data.arcs.iter();
    out.whole(data.arcs.len());
    arcs().for_each(|arc| out.text(&arc.name));
    out.wholes(arcs().flat_map(|arc| [arc.tail.index(), arc.head.index()]));
    out.wholes(arcs().map(|arc| 2 * code(&FIXINGS, &arc.fixed) + usize::from(arc.two_way)));
    out.column(arcs().map(|arc| arc.opening_cost));
    out.column(arcs().map(|arc| arc.flow_cost));
    for metric in 0..data.metrics.len() {
        out.column(arcs().map(|arc| arc.weights[metric]));
    }
}

fn read_arcs(input: &mut Reader, draft: &Draft) -> Result<Vec<Arc>, Error> {
    let count = count(input, MAX_ARCS, "arcs")?;
    let mut names = input.texts(count)?;
    let ends = input.wholes(2 * count, draft.nodes.len())?;
    let flags = input.wholes(count, 2 * FIXINGS.len())?;
    let (opening_costs, flow_costs) = (input.column(count)?, input.column(count)?);
    let weights: Vec<_> =
        draft.metrics.iter().map(|_| input.column(count)).collect::<Result<_, _>>()?;
    let arc = |at: usize| Arc {
        name: take(&mut names[at]),
        tail: NodeId::new(ends[2 * at]),
        head: NodeId::new(ends[2 * at + 1]),
        two_way: flags[at] % 2 == 1,
        fixed: FIXINGS[flags[at] / 2],
        opening_cost: opening_costs[at],
        flow_cost: flow_costs[at],
        weights: weights.iter().map(|column| column[at]).collect(),
        capacity: None,
        risks: Vec::new(),
    };
    Ok((0..count).map(arc).collect())
}

fn write_commodities(out: &mut Writer, data: &Draft) {
    let all = || data.commodities.iter();
    out.whole(data.commodities.len());
    all().for_each(|one| out.text(&one.name));
    out.wholes(all().flat_map(|one| [one.source.index(), one.sink.index()]));
    out.column(all().map(|one| one.demand));
    for metric in 0..data.metrics.len() {
        out.column(all().map(|one| one.limits[metric]));
    }
    let overrides = || all().flat_map(|one| &one.overrides);
    out.whole(overrides().count());
    out.wholes(all().enumerate().flat_map(|(at, one)| one.overrides.iter().map(move |_| at)));
    out.wholes(overrides().map(|entry| entry.arc.index()));
    out.column(overrides().map(|entry| entry.flow_cost));
    for metric in 0..data.metrics.len() {
        out.column(overrides().map(|entry| entry.weights[metric]));
    }
}

/// A column per metric, turned into a row per item.
fn per_metric(
    input: &mut Reader,
    draft: &Draft,
    count: usize,
) -> Result<Vec<Vec<Option<f64>>>, Error> {
    let columns = draft.metrics.iter().map(|_| input.sparse_column(count));
    let columns: Vec<_> = columns.collect::<Result<_, _>>()?;
    Ok((0..count).map(|at| columns.iter().map(|column| column[at]).collect()).collect())
}

fn read_commodities(input: &mut Reader, draft: &Draft) -> Result<Vec<Commodity>, Error> {
    let count = count(input, MAX_COMMODITIES, "commodities")?;
    let mut names = input.texts(count)?;
    let ends = input.wholes(2 * count, draft.nodes.len())?;
    let demands = input.column(count)?;
    let commodity = |(at, limits): (usize, _)| Commodity {
        name: take(&mut names[at]),
        demand: demands[at],
        ..Commodity::new(NodeId::new(ends[2 * at]), NodeId::new(ends[2 * at + 1]), limits)
    };
    let limits = per_metric(input, draft, count)?;
    let mut commodities: Vec<_> = limits.into_iter().enumerate().map(commodity).collect();

    let overrides = input.count()?;
    let owners = input.wholes(overrides, count)?;
    let arcs = input.wholes(overrides, draft.arcs.len())?;
    let flow_costs = input.sparse_column(overrides)?;
    for (at, weights) in per_metric(input, draft, overrides)?.into_iter().enumerate() {
        let entry = Override { arc: ArcId::new(arcs[at]), flow_cost: flow_costs[at], weights };
        commodities[owners[at]].overrides.push(entry);
    }
    Ok(commodities)
}

fn write_protection(out: &mut Writer, data: &Draft) {
    out.text(&data.currency);
    out.column(data.arcs.iter().map(|arc| arc.capacity));
    for arc in &data.arcs {
        out.whole(arc.risks.len());
        arc.risks.iter().for_each(|risk| out.text(risk));
    }
    let backups = || data.commodities.iter().map(|one| one.backup.as_ref());
    out.wholes(backups().map(|backup| code(&BACKUPS, &backup.map(|it| it.disjoint))));
    for metric in 0..data.metrics.len() {
        out.column(backups().map(|backup| backup?.limits[metric]));
    }
}

fn read_protection(input: &mut Reader, draft: &mut Draft) -> Result<(), Error> {
    draft.currency = input.text()?;
    let capacities = input.sparse_column(draft.arcs.len())?;
    for (arc, capacity) in draft.arcs.iter_mut().zip(capacities) {
        let count = input.count()?;
        (arc.capacity, arc.risks) = (capacity, input.texts(count)?);
    }
    let kinds = input.wholes(draft.commodities.len(), BACKUPS.len())?;
    for (at, limits) in per_metric(input, draft, kinds.len())?.into_iter().enumerate() {
        draft.commodities[at].backup =
            BACKUPS[kinds[at]].map(|disjoint| Backup { disjoint, limits });
    }
    Ok(())
}

/// Per node, each arc that leaves it and where that leads, in the order of the arcs. A route is
/// stored as its choice among these at each step, which takes two or three bits once compressed.
fn exits(data: &Draft) -> Vec<Vec<(ArcId, NodeId)>> {
    let mut exits = vec![Vec::new(); data.nodes.len()];
    for (at, arc) in data.arcs.iter().enumerate() {
        exits[arc.tail.index()].push((ArcId::new(at), arc.head));
        if arc.two_way {
            exits[arc.head.index()].push((ArcId::new(at), arc.tail));
        }
    }
    exits
}

fn write_design(out: &mut Writer, data: &Draft, design: &Solution) {
    out.whole(code(&STATUSES, &design.status).max(1));
    out.column([design.bound.unwrap_or(0.0), (design.seconds * 1e3).round() / 1e3]);
    out.text(&design.method);
    let exits = exits(data);
    for (commodity, route) in data.commodities.iter().zip(&design.routes) {
        let mut here = commodity.source;
        for arc in route.all_arcs() {
            let choice = exits[here.index()].partition_point(|&(exit, _)| exit < arc);
            out.whole(choice);
            here = exits[here.index()][choice].1;
            // The backup starts where the main route did.
            if here == commodity.sink {
                here = commodity.source;
            }
        }
    }
}

fn read_design(input: &mut Reader, data: &Draft) -> Result<Option<Claim>, Error> {
    let status = STATUSES[input.below(STATUSES.len())?];
    if status == Status::Unknown {
        return Ok(None);
    }
    let (figures, method, exits) = (input.column(2)?, input.text()?, exits(data));
    if !figures.iter().all(|figure| figure.is_finite()) {
        return Err(malformed());
    }
    let route = |commodity: &Commodity| {
        let mut arcs = Vec::new();
        for _ in 0..=usize::from(commodity.backup.is_some()) {
            let mut here = commodity.source;
            while here != commodity.sink {
                let choices = &exits[here.index()];
                let (arc, next) = choices[input.below(choices.len())?];
                arcs.push(arc);
                here = next;
            }
        }
        Ok(arcs)
    };
    let routes = data.commodities.iter().map(route).collect::<Result<_, Error>>()?;
    let optimal = status == Status::Optimal;
    Ok(Some(Claim { routes, optimal, bound: figures[0], seconds: figures[1], method }))
}

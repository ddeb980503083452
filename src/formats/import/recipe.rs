//! Commodities and limits for a file that has none.

use crate::formats::hops::add_hops;
use crate::formats::limits::check_count;
use crate::formats::names::Names;
use crate::formats::options::{Demands, Options, check_stretch};
use crate::formats::place::quote;
use crate::model::tolerance::tidy;
use crate::model::{
    ArcId, Commodity, CommodityId, Draft, Error, Fixed, Instance, MAX_COMMODITIES, MetricKind,
    NodeId, metric_use,
};
use std::{cmp::Reverse, collections::BinaryHeap};

/// Of sources times the size of the network: a few seconds of shortest-route searches.
const MAX_WORK: usize = 200_000_000;

pub fn apply(
    mut instance: Instance,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<Instance, Error> {
    if let Some(demands) = &options.demands {
        instance = add_commodities(instance.data().clone(), demands, notes)?;
    }
    match options.stretch {
        Some(stretch) => add_limits(instance.data().clone(), stretch, notes),
        None => Ok(instance),
    }
}

fn add_commodities(
    mut draft: Draft,
    demands: &Demands,
    notes: &mut Vec<String>,
) -> Result<Instance, Error> {
    let nodes = (0..draft.nodes.len()).map(NodeId::new);
    let pairs: Vec<_> = match demands {
        Demands::AllPairs => {
            // Over links alone, a route serves both directions.
            let both_ways = !draft.arcs.iter().all(|arc| arc.two_way);
            let ordered = nodes.len().saturating_mul(nodes.len().saturating_sub(1));
            check_count(if both_ways { ordered } else { ordered / 2 }, MAX_COMMODITIES, "pairs")?;
            let pairs = nodes.clone().flat_map(|from| nodes.clone().map(move |to| (from, to)));
            pairs.filter(|(from, to)| from < to || both_ways && from > to).collect()
        }
        Demands::Hub(name) => {
            let hub = Names::of(draft.nodes.iter().map(|node| node.name.as_str())).node(name)?;
            nodes.filter(|&node| node != hub).map(|node| (node, hub)).collect()
        }
    };
    let mut routes = Routes::new(&draft, pairs.iter().map(|pair| pair.0))?;
    let commodities: Vec<_> = (pairs.iter().filter(|&&(from, to)| routes.reaches(from, to)))
        .map(|&(from, to)| Commodity::new(from, to, vec![None; draft.metrics.len()]))
        .collect();
    if !draft.commodities.is_empty() {
        notes.push("The file's own commodities were replaced".into());
    }
    notes.push(match demands {
        Demands::AllPairs => "A commodity of demand 1 was added for each pair of nodes".into(),
        Demands::Hub(hub) => {
            format!("A commodity of demand 1 was added from each node to {}", quote(hub))
        }
    });
    if commodities.len() < pairs.len() {
        notes.push(format!(
            "Pairs with no route were left out: {}",
            pairs.len() - commodities.len()
        ));
    }
    draft.commodities = commodities;
    Ok(Instance::new(draft)?)
}

/// All of a commodity's limits come from one route, so that they can be met together.
fn add_limits(mut draft: Draft, stretch: f64, notes: &mut Vec<String>) -> Result<Instance, Error> {
    check_stretch(stretch)?;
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

/// Whether arcs are known to lead from each commodity's source to its sink.
#[cfg(any(feature = "web", test))]
pub fn connects_all(draft: &Draft) -> bool {
    let mut pairs: Vec<_> = draft.commodities.iter().map(|one| (one.source, one.sink)).collect();
    pairs.sort_unstable();
    Routes::new(draft, pairs.iter().map(|pair| pair.0))
        .is_ok_and(|mut routes| pairs.iter().all(|&(source, sink)| routes.reaches(source, sink)))
}

/// Shortest routes by the first metric. It keeps the tree of the last source that it was asked for.
struct Routes {
    exits: Vec<Vec<(ArcId, NodeId, f64)>>,
    source: Option<NodeId>,
    /// Per node, the arc and the node before it.
    parents: Vec<Option<(ArcId, NodeId)>>,
}

impl Routes {
    /// `sources` are those that will be asked for, in that order.
    fn new(draft: &Draft, sources: impl Iterator<Item = NodeId>) -> Result<Self, Error> {
        let mut sources: Vec<_> = sources.collect();
        sources.dedup();
        if sources.len().saturating_mul(draft.nodes.len() + draft.arcs.len()) > MAX_WORK {
            return Err(Error::new("the network is too large to add commodities or limits to"));
        }
        let mut exits = vec![Vec::new(); draft.nodes.len()];
        for (at, arc) in
            draft.arcs.iter().enumerate().filter(|(_, arc)| arc.fixed != Some(Fixed::Closed))
        {
            let length = match draft.metrics.first().map(|metric| metric.kind) {
                Some(MetricKind::Sum) => arc.weights[0],
                Some(MetricKind::Product) => -arc.weights[0].ln(),
                None => 1.0,
            };
            exits[arc.tail.index()].push((ArcId::new(at), arc.head, length));
            if arc.two_way {
                exits[arc.head.index()].push((ArcId::new(at), arc.tail, length));
            }
        }
        Ok(Self { exits, source: None, parents: Vec::new() })
    }

    fn reaches(&mut self, source: NodeId, sink: NodeId) -> bool {
        if self.source.replace(source) != Some(source) {
            self.grow(source);
        }
        source == sink || self.parents[sink.index()].is_some()
    }

    fn shortest(&mut self, source: NodeId, sink: NodeId) -> Option<Vec<ArcId>> {
        self.reaches(source, sink).then(|| {
            let parent = |node: NodeId| self.parents[node.index()];
            let steps = std::iter::successors(parent(sink), |&(_, before)| parent(before));
            steps.map(|(arc, _)| arc).collect()
        })
    }

    /// Dijkstra's algorithm. The bits of distances that are not negative sort as they do.
    fn grow(&mut self, source: NodeId) {
        let mut distances = vec![f64::INFINITY; self.exits.len()];
        self.parents = vec![None; self.exits.len()];
        distances[source.index()] = 0.0;
        let mut queue = BinaryHeap::from([(Reverse(0), source)]);
        while let Some((Reverse(bits), node)) = queue.pop() {
            let reached = f64::from_bits(bits);
            if reached > distances[node.index()] {
                continue;
            }
            for &(arc, next, length) in &self.exits[node.index()] {
                if reached + length < distances[next.index()] {
                    distances[next.index()] = reached + length;
                    self.parents[next.index()] = Some((arc, node));
                    queue.push((Reverse((reached + length).to_bits()), next));
                }
            }
        }
    }
}

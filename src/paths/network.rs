//! An instance as the labelling algorithms see it: adjacency lists, and every metric a sum.

use super::risks::Risks;
use crate::model::{ArcId, CommodityId, Fixed, Instance, MetricKind, sort_by_number, tolerance};

/// One direction of an arc, seen from the node whose list holds it.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub other: u32,
    pub arc: ArcId,
}

#[derive(Clone)]
pub(super) struct Adjacency {
    starts: Vec<u32>,
    edges: Vec<Edge>,
}

impl Adjacency {
    fn new(nodes: usize, mut edges: Vec<(usize, Edge)>) -> Self {
        sort_by_number(&mut edges, |edge| edge.0 as f64);
        let starts = (0..=nodes).map(|node| edges.partition_point(|edge| edge.0 < node) as u32);
        Self { starts: starts.collect(), edges: edges.iter().map(|edge| edge.1).collect() }
    }

    pub fn of(&self, node: usize) -> &[Edge] {
        &self.edges[self.starts[node] as usize..self.starts[node + 1] as usize]
    }
}

#[derive(Clone)]
pub(super) struct Request {
    pub source: usize,
    pub sink: usize,
    pub demand: f64,
    pub capacities: Vec<f64>,
    /// The same for the backup, if it needs one.
    backup_capacities: Option<Vec<f64>>,
    is_node_disjoint: bool,
    /// The commodity's own values, as sorted positions in the network's arrays.
    pub own_weights: Vec<(usize, f64)>,
    pub own_flow_costs: Vec<(usize, f64)>,
}

/// Self-loops and arcs fixed closed are left out, since no route uses them.
#[derive(Clone)]
pub struct Network {
    pub(super) nodes: usize,
    pub(super) metrics: usize,
    pub(super) outgoing: Adjacency,
    pub(super) incoming: Adjacency,
    /// Arc by arc, one per metric.
    pub(super) weights: Vec<f64>,
    /// Per metric, whether all of its weights are whole numbers.
    is_whole: Vec<bool>,
    /// Per metric, the least of its weights.
    lightest: Vec<f64>,
    pub(super) flow_costs: Vec<f64>,
    pub(super) risks: Risks,
    pub(super) requests: Vec<Request>,
}

impl Network {
    pub fn new(instance: &Instance, alpha: f64) -> Self {
        let data = instance.data();
        let kinds: Vec<MetricKind> = data.metrics.iter().map(|metric| metric.kind).collect();
        let (mut outgoing, mut incoming) = (Vec::new(), Vec::new());
        for (at, arc) in data.arcs.iter().enumerate() {
            if arc.tail == arc.head || arc.fixed == Some(Fixed::Closed) {
                continue;
            }
            let (tail, head) = (arc.tail.index(), arc.head.index());
            for &(from, to) in &[(tail, head), (head, tail)][..1 + usize::from(arc.two_way)] {
                outgoing.push((from, Edge { other: to as u32, arc: ArcId::new(at) }));
                incoming.push((to, Edge { other: from as u32, arc: ArcId::new(at) }));
            }
        }
        let requests = data.commodities.iter().map(|commodity| {
            let (mut own_weights, mut own_flow_costs) = (Vec::new(), Vec::new());
            for entry in &commodity.overrides {
                let arc = entry.arc.index();
                own_flow_costs.extend(entry.flow_cost.map(|cost| (arc, cost)));
                for (metric, weight) in entry.weights.iter().enumerate() {
                    let at = arc * kinds.len() + metric;
                    own_weights.extend(weight.map(|weight| (at, kinds[metric].additive(weight))));
                }
            }
            let capacities = |limits: &[Option<f64>]| -> Vec<f64> {
                kinds
                    .iter()
                    .zip(limits)
                    .map(|(&kind, &limit)| capacity(kind, limit, alpha))
                    .collect()
            };
            let backup = commodity.backup_limits().filter(|_| commodity.source != commodity.sink);
            Request {
                source: commodity.source.index(),
                sink: commodity.sink.index(),
                demand: commodity.demand,
                capacities: capacities(&commodity.limits),
                backup_capacities: backup.as_deref().map(capacities),
                is_node_disjoint: commodity.is_node_disjoint(),
                own_weights,
                own_flow_costs,
            }
        });
        let weights = data.arcs.iter().flat_map(|arc| kinds.iter().zip(&arc.weights));
        Self {
            nodes: data.nodes.len(),
            metrics: kinds.len(),
            outgoing: Adjacency::new(data.nodes.len(), outgoing),
            incoming: Adjacency::new(data.nodes.len(), incoming),
            weights: weights.map(|(&kind, &weight)| kind.additive(weight)).collect(),
            is_whole: (0..kinds.len())
                .map(|at| {
                    data.arcs.iter().all(|arc| kinds[at].additive(arc.weights[at]).fract() == 0.0)
                })
                .collect(),
            lightest: (0..kinds.len())
                .map(|at| {
                    data.arcs
                        .iter()
                        .map(|arc| kinds[at].additive(arc.weights[at]))
                        .fold(f64::INFINITY, f64::min)
                })
                .collect(),
            flow_costs: data.arcs.iter().map(|arc| arc.flow_cost).collect(),
            risks: Risks::new(&data.arcs),
            requests: requests.collect(),
        }
    }

    /// The same network without the arcs that are `closed`.
    pub fn without(&self, closed: impl Fn(ArcId) -> bool) -> Self {
        let [outgoing, incoming] = [&self.outgoing, &self.incoming].map(|adjacency| {
            let edges = (0..self.nodes)
                .flat_map(|node| adjacency.of(node).iter().map(move |&edge| (node, edge)));
            Adjacency::new(self.nodes, edges.filter(|edge| !closed(edge.1.arc)).collect())
        });
        Self { outgoing, incoming, ..self.clone() }
    }

    /// The same network with each backup's limits in place of its main route's, if there is one.
    pub(super) fn for_backups(&self) -> Option<Self> {
        let mut network =
            self.commodities().any(|id| self.is_protected(id)).then(|| self.clone())?;
        for request in &mut network.requests {
            request.capacities = request.backup_capacities.take().unwrap_or_default();
        }
        Some(network)
    }

    /// Whether the commodity needs two routes. One that stays at its source needs none.
    pub fn is_protected(&self, commodity: CommodityId) -> bool {
        self.requests[commodity.index()].backup_capacities.is_some()
    }

    /// As [`Self::capacity`], for each metric of the backup. Empty if there is none.
    pub fn backup_capacities(&self, commodity: CommodityId) -> &[f64] {
        self.requests[commodity.index()].backup_capacities.as_deref().unwrap_or_default()
    }

    pub fn is_node_disjoint(&self, commodity: CommodityId) -> bool {
        self.requests[commodity.index()].is_node_disjoint
    }

    /// If the commodity is protected, a number of arcs that its limits keep both routes within.
    pub fn most_hops_of_pair(&self, commodity: CommodityId) -> Option<usize> {
        let request = &self.requests[commodity.index()];
        let most = |capacities: &[f64]| {
            let hops = capacities.iter().enumerate().map(|(at, capacity)| {
                let own = request.own_weights.iter().filter(|own| own.0 % self.metrics == at);
                let lightest = own.fold(self.lightest[at], |least, own| least.min(own.1));
                // A little more, since a sum and a quotient round differently.
                if lightest > 0.0 { (capacity / lightest + 1e-6) as usize } else { usize::MAX }
            });
            hops.fold(self.nodes, usize::min)
        };
        Some(most(request.backup_capacities.as_ref()?).max(most(&request.capacities)))
    }

    pub fn arc_count(&self) -> usize {
        self.flow_costs.len()
    }

    pub fn commodities(&self) -> impl ExactSizeIterator<Item = CommodityId> + use<> {
        (0..self.requests.len()).map(CommodityId::new)
    }

    /// The weight as a term of a sum: a factor w counts as -ln w.
    pub fn weight(&self, commodity: CommodityId, arc: ArcId, metric: usize) -> f64 {
        let own = &self.requests[commodity.index()].own_weights;
        own_or_common(own, &self.weights, arc.index() * self.metrics + metric)
    }

    /// The most that a route's weights may add up to, tolerance included. Infinite for no limit.
    pub fn capacity(&self, commodity: CommodityId, metric: usize) -> f64 {
        self.requests[commodity.index()].capacities[metric]
    }

    /// The most that a route within the limit can weigh in the arcs' own weights. Whole weights
    /// cannot use the limit's tolerance, which would otherwise add up along a chain of routes.
    pub fn greatest_weight(&self, commodity: CommodityId, metric: usize) -> f64 {
        let capacity = self.capacity(commodity, metric);
        if self.is_whole[metric] { capacity.floor() } else { capacity }
    }

    /// What the commodity's whole demand pays on the arc.
    pub fn flow_cost(&self, commodity: CommodityId, arc: ArcId) -> f64 {
        let request = &self.requests[commodity.index()];
        request.demand * own_or_common(&request.own_flow_costs, &self.flow_costs, arc.index())
    }

    /// The paper's c_p.
    pub fn path_cost(&self, commodity: CommodityId, arcs: &[ArcId]) -> f64 {
        arcs.iter().fold(0.0, |sum, &arc| sum + self.flow_cost(commodity, arc))
    }
}

fn own_or_common(own: &[(usize, f64)], common: &[f64], at: usize) -> f64 {
    own.binary_search_by_key(&at, |entry| entry.0).map_or(common[at], |found| own[found].1)
}

fn capacity(kind: MetricKind, limit: Option<f64>, alpha: f64) -> f64 {
    let Some(limit) = limit else { return f64::INFINITY };
    let capacity = alpha * kind.additive(limit);
    match kind {
        MetricKind::Sum => capacity + tolerance::limit_slack(capacity),
        MetricKind::Product => capacity + tolerance::LIMIT,
    }
}

//! The working state of both labelling algorithms, aimed at one commodity at a time.

use super::aim::Aim;
use super::corridor::{Corridor, Survey};
use super::distances::{Queue, dijkstra};
use super::labels::Labels;
use super::network::{Edge, Network};
use crate::model::{ArcId, CommodityId};
use std::{collections::HashMap, rc::Rc};

/// Asked now and then during a long search.
pub type Stop<'a> = &'a mut dyn FnMut() -> bool;

/// A search gave up because it was stopped or grew too large. That proves nothing about paths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Abandoned;

/// The most distances to keep: memory against repeating Dijkstra's algorithm.
const CACHED_DISTANCES: usize = 6_000_000;
/// The most steps of corridors to keep: memory against finding them again.
const CACHED_STEPS: usize = 1_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kind {
    WeightsFrom,
    WeightsTo,
    FlowCostFrom,
}

/// Identifies a table of distances, in the common values or a commodity's own.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Table {
    node: usize,
    kind: Kind,
    owner: Option<CommodityId>,
}

pub struct Router {
    pub(super) network: Rc<Network>,
    pub(super) aim: Aim,
    /// Per node, the completion bound: no feasible path from there to the sink costs less.
    pub(super) completion: Vec<f64>,
    /// The first step of each of those completions.
    pub(super) steps: Vec<Edge>,
    /// A count of the edges that searches have looked at.
    pub work: u64,
    pub(super) queue: Queue,
    pub(super) labels: Labels,
    pub(super) survey: Survey,
    tables: HashMap<Table, Rc<[f64]>>,
    /// Per commodity, and their steps in all.
    corridors: Vec<Option<Rc<Corridor>>>,
    corridor_steps: usize,
    aimed_at: Option<CommodityId>,
}

impl Router {
    pub fn new(network: Rc<Network>) -> Self {
        let aim = Aim {
            metrics: network.metrics,
            weights: network.weights.clone(),
            flow_costs: network.flow_costs.clone(),
            ..Aim::default()
        };
        Self {
            aim,
            completion: vec![0.0; network.nodes],
            steps: vec![Edge { other: 0, arc: ArcId::new(0) }; network.nodes],
            work: 0,
            queue: Queue::default(),
            labels: Labels::default(),
            survey: Survey::default(),
            tables: HashMap::new(),
            corridors: vec![None; network.requests.len()],
            corridor_steps: 0,
            aimed_at: None,
            network,
        }
    }

    pub fn arc_count(&self) -> usize {
        self.network.arc_count()
    }

    pub(super) fn aim_at(&mut self, commodity: CommodityId) {
        let previous = self.aimed_at.replace(commodity);
        if previous == Some(commodity) {
            return;
        }
        let network = Rc::clone(&self.network);
        let aim = &mut self.aim;
        if let Some(old) = previous.map(|old| &network.requests[old.index()]) {
            old.own_weights.iter().for_each(|&(at, _)| aim.weights[at] = network.weights[at]);
            old.own_flow_costs
                .iter()
                .for_each(|&(at, _)| aim.flow_costs[at] = network.flow_costs[at]);
        }
        let request = &network.requests[commodity.index()];
        request.own_weights.iter().for_each(|&(at, weight)| aim.weights[at] = weight);
        request.own_flow_costs.iter().for_each(|&(at, cost)| aim.flow_costs[at] = cost);
        (aim.source, aim.sink, aim.demand) = (request.source, request.sink, request.demand);
        aim.limited.clear();
        let capacities = request.capacities.iter().copied().enumerate();
        aim.limited.extend(capacities.filter(|(_, capacity)| capacity.is_finite()));
        if !aim.limited.is_empty() {
            self.aim.from_source = self.distances(request.source, Kind::WeightsFrom);
            self.aim.to_sink = self.distances(request.sink, Kind::WeightsTo);
        }
        self.aim.flow_from_source = self.distances(request.source, Kind::FlowCostFrom);
    }

    /// Aims at a commodity, and returns its corridor.
    pub(super) fn corridor(&mut self, commodity: CommodityId) -> Rc<Corridor> {
        self.aim_at(commodity);
        let kept = &mut self.corridors[commodity.index()];
        kept.clone().unwrap_or_else(|| {
            let corridor = Rc::new(Corridor::new(&self.network, &self.aim));
            // Even an empty one takes the memory of about eight steps.
            let steps = self.corridor_steps + corridor.len() + 8;
            if steps <= CACHED_STEPS {
                self.corridor_steps = steps;
                *kept = Some(Rc::clone(&corridor));
            }
            corridor
        })
    }

    /// Makes the next search reload its commodity, after `aim` was altered.
    pub(super) fn reset_aim(&mut self) {
        if let Some(commodity) = self.aimed_at.take() {
            self.aim.weights.copy_from_slice(&self.network.weights);
            self.aim.flow_costs.copy_from_slice(&self.network.flow_costs);
            self.aim_at(commodity);
        }
    }

    fn distances(&mut self, node: usize, kind: Kind) -> Rc<[f64]> {
        let has_own = |id: &CommodityId| {
            let request = &self.network.requests[id.index()];
            match kind {
                Kind::FlowCostFrom => !request.own_flow_costs.is_empty(),
                _ => !request.own_weights.is_empty(),
            }
        };
        let key = Table { node, kind, owner: self.aimed_at.filter(has_own) };
        if let Some(table) = self.tables.get(&key) {
            return Rc::clone(table);
        }
        let table: Rc<[f64]> = match kind {
            Kind::FlowCostFrom => self.measure_flow_costs(node).into(),
            _ => self.measure(node, kind == Kind::WeightsTo, None).into(),
        };
        if self.tables.len() * self.network.nodes * self.aim.metrics.max(1) > CACHED_DISTANCES {
            self.tables.clear();
        }
        self.tables.insert(key, Rc::clone(&table));
        table
    }

    /// Nodes out of reach get 0, which a demand of 0 can multiply.
    fn measure_flow_costs(&mut self, source: usize) -> Vec<f64> {
        let length = |edge: Edge| self.aim.flow_costs[edge.arc.index()];
        dijkstra(&self.network.outgoing, source, &mut self.completion, &mut self.queue, length);
        self.completion.iter().map(|&cost| if cost.is_finite() { cost } else { 0.0 }).collect()
    }

    /// Node by node, the least weight in each metric from or towards `node`.
    fn measure(&mut self, node: usize, towards: bool, without: Option<ArcId>) -> Vec<f64> {
        let (network, m) = (&*self.network, self.aim.metrics);
        let adjacency = if towards { &network.incoming } else { &network.outgoing };
        let mut table = vec![0.0; network.nodes * m];
        for metric in 0..m {
            let length = |edge: Edge| match Some(edge.arc) == without {
                true => f64::INFINITY,
                false => self.aim.weights[edge.arc.index() * m + metric],
            };
            dijkstra(adjacency, node, &mut self.completion, &mut self.queue, length);
            for (at, &distance) in self.completion.iter().enumerate() {
                table[at * m + metric] = distance;
            }
        }
        table
    }

    /// Every (tail, arc, head) that the distances do not rule out for the commodity.
    pub fn usable_steps(&mut self, commodity: CommodityId) -> Vec<(usize, ArcId, usize)> {
        self.aim_at(commodity);
        let network = &*self.network;
        let steps = (0..network.nodes).flat_map(|tail| {
            network.outgoing.of(tail).iter().map(move |edge| (tail, edge.arc, edge.other as usize))
        });
        steps.filter(|&(tail, arc, head)| self.aim.may_use(tail, arc, head)).collect()
    }

    /// False when the distances prove that no feasible path takes `first` and later `second`.
    pub fn may_follow(
        &mut self,
        commodity: CommodityId,
        first: (usize, ArcId, usize),
        second: (usize, ArcId, usize),
    ) -> bool {
        // A simple path leaves and enters each node once.
        if first.0 == second.0 || first.2 == second.2 || first.0 == second.2 {
            return false;
        }
        self.aim_at(commodity);
        let between = self.distances(second.0, Kind::WeightsTo);
        let (aim, m) = (&self.aim, self.aim.metrics);
        aim.limited.iter().all(|&(at, capacity)| {
            let arcs =
                aim.weights[first.1.index() * m + at] + aim.weights[second.1.index() * m + at];
            let ends = aim.from_source[first.0 * m + at] + aim.to_sink[second.2 * m + at];
            arcs + ends + between[first.2 * m + at] <= capacity
        })
    }

    /// The arcs that the distances do not rule out for the commodity once `removed` is gone.
    pub fn usable_without(&mut self, commodity: CommodityId, removed: ArcId) -> Vec<ArcId> {
        self.aim_at(commodity);
        self.aim.from_source = self.measure(self.aim.source, false, Some(removed)).into();
        self.aim.to_sink = self.measure(self.aim.sink, true, Some(removed)).into();
        let steps = self.usable_steps(commodity);
        self.reset_aim();
        steps.into_iter().map(|step| step.1).collect()
    }
}

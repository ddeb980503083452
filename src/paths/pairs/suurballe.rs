//! Suurballe's algorithm: the cheapest two disjoint routes, whatever they weigh.
//!
//! Its potentials say more. Any pair costs at least the bound plus the `loss` of each of its steps.

use crate::model::ArcId;
use crate::paths::aim::Aim;
use crate::paths::distances::Queue;
use crate::paths::network::{Edge, Network};

const NO_EDGE: Edge = Edge { other: u32::MAX, arc: ArcId::new(0) };

/// The second search runs on vertices: each node, and then a second one for each, by which the
/// inner nodes of the first route are entered if nodes may not be shared.
pub(super) struct Suurballe {
    pub work: u64,
    /// Per node, the least cost to the sink, and the step that starts it.
    pub to_sink: Vec<f64>,
    onwards: Vec<Edge>,
    /// Per node of the first route, the step back along it.
    backwards: Vec<Edge>,
    /// Per node, the vertex that a step to it reaches.
    entries: Vec<usize>,
    /// Per vertex, the least reduced cost from the source, and the vertex and arc that it came by.
    detours: Vec<f64>,
    parents: Vec<Edge>,
    /// What the second route costs above the first.
    detour: f64,
    queue: Queue,
}

impl Suurballe {
    pub fn new(nodes: usize) -> Self {
        Self {
            work: 0,
            to_sink: vec![0.0; nodes],
            onwards: vec![NO_EDGE; nodes],
            backwards: vec![NO_EDGE; nodes],
            entries: vec![0; nodes],
            detours: vec![0.0; 2 * nodes],
            parents: vec![NO_EDGE; 2 * nodes],
            detour: 0.0,
            queue: Queue::default(),
        }
    }

    /// The cost of the cheapest pair on the steps that either aim may use, if under `cutoff`.
    pub fn solve(
        &mut self,
        network: &Network,
        aims: [&Aim; 2],
        by_node: bool,
        prices: &[f64],
        cutoff: f64,
    ) -> Option<f64> {
        let Aim { source, sink, .. } = *aims[0];
        self.search_back(network, aims, prices, cutoff);
        let first = self.to_sink[source];
        if 2.0 * first >= cutoff {
            return None;
        }
        self.backwards.fill(NO_EDGE);
        self.entries.iter_mut().enumerate().for_each(|(node, entry)| *entry = node);
        let mut node = source;
        while node != sink {
            let Edge { other, arc } = self.onwards[node];
            self.backwards[other as usize] = Edge { other: node as u32, arc };
            node = other as usize;
            self.entries[node] += if by_node && node != sink { network.nodes } else { 0 };
        }
        self.detour = self.search_detour(network, aims, prices, cutoff - 2.0 * first)?;
        Some(2.0 * first + self.detour)
    }

    fn search_back(&mut self, network: &Network, aims: [&Aim; 2], prices: &[f64], cutoff: f64) {
        let aim = aims[0];
        self.to_sink.fill(f64::INFINITY);
        self.to_sink[aim.sink] = 0.0;
        self.queue.clear();
        self.queue.push(0.0, aim.sink);
        while let Some((reached, node)) = self.queue.pop() {
            if reached > self.to_sink[node] {
                continue;
            } else if 2.0 * reached >= cutoff && reached <= self.to_sink[aim.source] {
                break;
            }
            let edges = network.incoming.of(node);
            self.work += edges.len() as u64;
            for &Edge { other, arc } in edges {
                let (tail, cost) = (other as usize, reached + aim.cost(arc, prices));
                if cost < self.to_sink[tail] && cost < cutoff && may_use(aims, tail, arc, node) {
                    (self.to_sink[tail], self.onwards[tail]) =
                        (cost, Edge { other: node as u32, arc });
                    self.queue.push(cost, tail);
                }
            }
        }
    }

    /// The least reduced cost of a second route, which may undo steps of the first, if under `most`.
    fn search_detour(
        &mut self,
        network: &Network,
        aims: [&Aim; 2],
        prices: &[f64],
        most: f64,
    ) -> Option<f64> {
        let Self { to_sink, backwards, entries, detours, parents, queue, work, .. } = self;
        let aim = aims[0];
        detours.fill(most);
        detours[aim.source] = 0.0;
        queue.clear();
        queue.push(0.0, aim.source);
        while let Some((reached, vertex)) = queue.pop() {
            if vertex == aim.sink {
                return Some(reached);
            } else if reached > detours[vertex] {
                continue;
            }
            let node = vertex % network.nodes;
            let mut relax = |detours: &mut [f64], next: usize, cost: f64, arc: ArcId| {
                if cost < detours[next] {
                    (detours[next], parents[next]) = (cost, Edge { other: vertex as u32, arc });
                    queue.push(cost, next);
                }
            };
            let back = backwards[node];
            if back.other != NO_EDGE.other {
                let next =
                    if vertex == entries[node] { back.other as usize } else { entries[node] };
                relax(detours, next, reached, back.arc);
            }
            if vertex != node {
                continue;
            }
            let edges = network.outgoing.of(node);
            *work += edges.len() as u64;
            for &Edge { other, arc } in edges {
                let head = other as usize;
                let cost = reached + (aim.cost(arc, prices) + to_sink[head] - to_sink[node]);
                let is_taken =
                    |end: usize| backwards[end].arc == arc && backwards[end].other != NO_EDGE.other;
                if cost < detours[entries[head]]
                    && !is_taken(head)
                    && !is_taken(node)
                    && may_use(aims, node, arc, head)
                {
                    relax(detours, entries[head], cost, arc);
                }
            }
        }
        None
    }

    /// The least that a step of this `cost` adds to the bound.
    pub fn loss(&self, tail: usize, head: usize, cost: f64) -> f64 {
        let detour = |vertex: usize| {
            if self.detours[vertex] < self.detour { self.detours[vertex] } else { self.detour }
        };
        let reduced = cost + self.to_sink[head] - self.to_sink[tail];
        let loss = reduced + detour(tail) - detour(self.entries[head]);
        if loss > 0.0 { loss } else { 0.0 }
    }

    /// The two walks that the steps of both searches form, less those that undo each other.
    pub fn routes(&self, aim: &Aim) -> [Vec<Edge>; 2] {
        let (nodes, mut steps) = (self.to_sink.len(), Vec::with_capacity(32));
        let mut node = aim.source;
        while node != aim.sink {
            steps.push((node, self.onwards[node]));
            node = self.onwards[node].other as usize;
        }
        let mut vertex = aim.sink;
        while vertex != aim.source {
            let Edge { other, arc } = self.parents[vertex];
            let (tail, head) = (other as usize % nodes, vertex % nodes);
            match steps.iter().position(|step| step.1.arc == arc) {
                _ if tail == head => {}
                Some(undone) => _ = steps.remove(undone),
                None => steps.push((tail, Edge { other: head as u32, arc })),
            }
            vertex = other as usize;
        }
        [(); 2].map(|()| {
            let (mut node, mut route) = (aim.source, Vec::<Edge>::with_capacity(16));
            while let Some(at) = steps.iter().position(|step| step.0 == node) {
                let edge = steps.remove(at).1;
                node = edge.other as usize;
                // Steps that cost nothing may close a loop.
                match route.iter().position(|earlier| earlier.other == edge.other) {
                    Some(earlier) => route.truncate(earlier + 1),
                    None => route.push(edge),
                }
            }
            route
        })
    }
}

fn may_use(aims: [&Aim; 2], tail: usize, arc: ArcId, head: usize) -> bool {
    aims[1].may_use(tail, arc, head) || aims[0].may_use(tail, arc, head)
}

//! A design as a set of arcs alone, for commodities that take any route within their limit.
//!
//! One shortest-path search then checks all of a root's commodities, and no route is kept.

use crate::model::{ArcId, CommodityId};
use crate::solve::problem::{Choice, Problem};
use crate::solve::reduce::{Destination, Root};

/// An open arc, seen from one end.
#[derive(Clone, Copy)]
struct Edge {
    other: u32,
    arc: u32,
}

pub struct Spanner<'a> {
    problem: &'a Problem,
    roots: &'a [Root],
    /// What the open arcs cost, of those that are free to decide, and those arcs.
    pub cost: f64,
    pub arcs: Vec<usize>,
    /// Per arc, 0 once it is open.
    pub prices: Vec<f64>,
    /// Per node, the open arcs that leave it and that enter it.
    edges: [Vec<Vec<Edge>>; 2],
    /// Per metric and arc. The first metric is that of a root with none.
    weights: Vec<Vec<f64>>,
    /// Per root, the arcs of some routes for its commodities, as a bit set.
    trees: Vec<u64>,
    /// Per arc, the root that last could not do without it.
    witnesses: Vec<u32>,
    distances: Vec<f64>,
    parents: Vec<Edge>,
    reached: Vec<u32>,
    /// A count of elementary steps, as in [`RouteFinder`].
    pub work: u64,
}

/// What a node that a search reaches counts as: about its nanoseconds.
const NODE_WORK: u64 = 16;

/// A design to return to.
#[derive(Clone, Default)]
pub struct Snapshot {
    pub cost: f64,
    pub arcs: Vec<usize>,
    trees: Vec<u64>,
}

impl<'a> Spanner<'a> {
    /// The design with only the arcs that are open from the start.
    pub fn new(problem: &'a Problem, roots: &'a [Root]) -> Self {
        let data = problem.instance.data();
        let (nodes, arcs) = (data.nodes.len(), data.arcs.len());
        let weights = data.metrics.iter().enumerate().map(|(at, metric)| {
            data.arcs.iter().map(|arc| metric.kind.additive(arc.weights[at])).collect()
        });
        let mut spanner = Self {
            problem,
            roots,
            cost: 0.0,
            arcs: Vec::new(),
            prices: problem.prices(&problem.given, |arc| problem.opening_costs[arc]),
            edges: [vec![Vec::new(); nodes], vec![Vec::new(); nodes]],
            weights: std::iter::once(vec![0.0; arcs]).chain(weights).collect(),
            trees: vec![0; roots.len() * arcs.div_ceil(64)],
            witnesses: vec![0; arcs],
            distances: vec![f64::INFINITY; nodes],
            parents: vec![Edge { other: 0, arc: 0 }; nodes],
            reached: Vec::new(),
            work: 0,
        };
        (0..arcs)
            .filter(|&arc| problem.given[arc] == Choice::Open)
            .for_each(|arc| spanner.link(arc, true));
        spanner
    }

    fn link(&mut self, arc: usize, is_open: bool) {
        let data = &self.problem.instance.data().arcs[arc];
        let mut ends = [data.tail.index(), data.head.index()];
        for _ in 0..1 + usize::from(data.two_way) {
            for side in 0..2 {
                let edges = &mut self.edges[side][ends[side]];
                match is_open {
                    true => edges.push(Edge { other: ends[1 - side] as u32, arc: arc as u32 }),
                    false => edges.retain(|edge| edge.arc != arc as u32),
                }
            }
            ends.reverse();
        }
    }

    pub fn open(&mut self, arc: usize) {
        if self.prices[arc] > 0.0 {
            self.link(arc, true);
            self.cost += std::mem::take(&mut self.prices[arc]);
            self.arcs.push(arc);
        }
    }

    /// The roots that used the arc must then be traced again.
    pub fn close(&mut self, arc: usize) {
        if let Some(at) = self.arcs.iter().position(|&open| open == arc) {
            self.link(arc, false);
            self.prices[arc] = self.problem.opening_costs[arc];
            self.cost -= self.prices[arc];
            self.arcs.swap_remove(at);
        }
    }

    pub fn uses(&self, root: usize, arc: usize) -> bool {
        self.trees[root * self.prices.len().div_ceil(64) + arc / 64] >> (arc % 64) & 1 == 1
    }

    /// Finds routes for a root's commodities, or else a commodity that has none: the first from
    /// `start` on, in a circle.
    pub fn trace(&mut self, at: usize, start: usize) -> Result<(), CommodityId> {
        let root = &self.roots[at];
        let (edges, weights) = (
            &self.edges[usize::from(root.inward)],
            &self.weights[root.metric.map_or(0, |at| at + 1)],
        );
        self.reached.drain(..).for_each(|node| self.distances[node as usize] = f64::INFINITY);
        self.reached.push(root.node as u32);
        self.distances[root.node] = 0.0;
        // A design is nearly a tree, so a plain queue seldom meets a node twice.
        let mut next = 0;
        while let Some(&node) = self.reached.get(next) {
            next += 1;
            for &Edge { other, arc } in &edges[node as usize] {
                let distance = self.distances[node as usize] + weights[arc as usize];
                if distance < self.distances[other as usize] && distance <= root.reach {
                    (self.distances[other as usize], self.parents[other as usize]) =
                        (distance, Edge { other: node, arc });
                    self.reached.push(other);
                }
            }
        }
        self.work += NODE_WORK * next as u64;
        let (late, early) = root.own.split_at(start % root.own.len());
        let is_missed = |it: &&Destination| self.distances[it.node] > it.limit.min(f64::MAX);
        if let Some(missed) = early.iter().chain(late).find(is_missed) {
            return Err(missed.commodity);
        }
        let words = self.prices.len().div_ceil(64);
        let tree = &mut self.trees[at * words..][..words];
        tree.fill(0);
        for mut node in root.own.iter().map(|it| it.node) {
            while node != root.node {
                let Edge { other, arc } = self.parents[node];
                let (word, bit) = (&mut tree[arc as usize / 64], 1 << (arc % 64));
                if *word & bit != 0 {
                    break;
                }
                (*word, node) = (*word | bit, other as usize);
            }
        }
        Ok(())
    }

    /// Closes an arc if every commodity can do without it.
    pub fn try_closing(&mut self, arc: usize) {
        self.link(arc, false);
        let (first, count) = (self.witnesses[arc] as usize, self.roots.len());
        let needing = (first..count)
            .chain(0..first)
            .find(|&root| self.uses(root, arc) && self.trace(root, 0).is_err());
        self.link(arc, true);
        match needing {
            Some(root) => self.witnesses[arc] = root as u32,
            None => self.close(arc),
        }
    }

    /// The open arcs that are left once dead ends are stripped away: only those can have a detour.
    pub fn arcs_on_cycles(&mut self) -> Vec<usize> {
        let [leaving, entering] = &self.edges;
        let mut degrees: Vec<usize> =
            leaving.iter().zip(entering).map(|(a, b)| a.len() + b.len()).collect();
        let arcs = &self.problem.instance.data().arcs;
        let sides = |arc: u32| 1 + usize::from(arcs[arc as usize].two_way);
        for start in 0..degrees.len() {
            let mut node = start;
            while let Some(last) = (leaving[node].iter().chain(&entering[node]))
                .find(|edge| degrees[edge.other as usize] > 0)
                .filter(|edge| degrees[node] == sides(edge.arc))
            {
                degrees[node] = 0;
                node = last.other as usize;
                degrees[node] -= sides(last.arc);
            }
        }
        self.work += NODE_WORK * degrees.len() as u64;
        let is_left = |arc: &usize| {
            degrees[arcs[*arc].tail.index()] > 0 && degrees[arcs[*arc].head.index()] > 0
        };
        self.arcs.iter().copied().filter(is_left).collect()
    }

    /// Closes the arcs that no root uses.
    pub fn prune(&mut self) {
        for at in (0..self.arcs.len()).rev() {
            let arc = self.arcs[at];
            if !(0..self.roots.len()).any(|root| self.uses(root, arc)) {
                self.close(arc);
            }
        }
        self.cost = self.arcs.iter().map(|&arc| self.problem.opening_costs[arc]).sum();
    }

    pub fn save(&self, to: &mut Snapshot) {
        to.cost = self.cost;
        to.arcs.clone_from(&self.arcs);
        to.trees.clone_from(&self.trees);
    }

    pub fn restore(&mut self, from: &Snapshot) {
        from.arcs.iter().for_each(|&arc| self.open(arc));
        let mut is_kept = vec![0u64; self.prices.len().div_ceil(64)];
        from.arcs.iter().for_each(|arc| is_kept[arc / 64] |= 1 << (arc % 64));
        for at in (0..self.arcs.len()).rev() {
            let arc = self.arcs[at];
            if is_kept[arc / 64] >> (arc % 64) & 1 == 0 {
                self.close(arc);
            }
        }
        self.cost = from.cost;
        self.trees.clone_from(&from.trees);
    }

    /// A route for each searched commodity of a feasible design.
    pub fn routes(&mut self) -> Option<Vec<Vec<ArcId>>> {
        let data = self.problem.instance.data();
        let mut routes = vec![Vec::new(); data.commodities.len()];
        for (at, root) in self.roots.iter().enumerate() {
            self.trace(at, 0).ok()?;
            for &Destination { commodity, mut node, .. } in &root.own {
                let route = &mut routes[commodity.index()];
                let is_backwards = data.commodities[commodity.index()].sink.index() == node;
                while node != root.node {
                    route.push(ArcId::new(self.parents[node].arc as usize));
                    node = self.parents[node].other as usize;
                }
                if is_backwards {
                    route.reverse();
                }
            }
        }
        Some(routes)
    }
}

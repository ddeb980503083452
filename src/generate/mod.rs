//! Random instances of the kind that the paper describes.
//!
//! Only fixed-width random numbers and correctly rounded arithmetic are used, so a seed gives the
//! same instance on every platform.

mod graph;
mod parameters;
mod ranking;
#[cfg(test)]
mod tests;

#[cfg(any(feature = "cli", feature = "js"))]
pub use parameters::parse_levels;
pub use parameters::{Level, PRESETS, Parameters};

use crate::model::{Arc, Commodity, Draft, Error, Instance, Metric, MetricKind, Node, NodeId};
use graph::{Pair, random_pairs, strongly_connected};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use ranking::Ranking;

const METRICS: usize = 2;
/// The published files' `cost_scale`: the most that opening an arc costs.
const COST_SCALE: f64 = 100.0;
/// Their `Fcost_random_ratio`: the share of an opening cost that is random rather than distance.
const RANDOM_COST_SHARE: f64 = 0.5;
/// Their `weight_scale`: the range of a weight's random term.
const WEIGHT_SCALE: f64 = 200.0;
/// The distance between grid points, which only a drawing sees.
const GRID_STEP: f64 = 40.0;

/// A feasible instance with two sum metrics and demands of 1.
pub fn generate(parameters: &Parameters) -> Result<Instance, Error> {
    parameters.validate()?;
    let random = &mut Pcg64::seed_from_u64(parameters.seed);
    let positions = grid_positions(parameters.nodes, random);
    let ends = strongly_connected(parameters.nodes, parameters.arcs, random);
    let arcs = priced_arcs(&ends, &positions, parameters, random);
    let commodities = limited_commodities(&arcs, parameters, random);
    let node = |(at, position): (usize, _)| Node::new((at + 1).to_string(), Some(position));
    let metric = |at| Metric { name: format!("weight {at}"), kind: MetricKind::Sum };
    Ok(Instance::new(Draft {
        name: format!("{}-S{}", parameters.scenario().replace('/', "-"), parameters.seed),
        metrics: (1..=METRICS).map(metric).collect(),
        nodes: positions.into_iter().enumerate().map(node).collect(),
        arcs,
        commodities,
        ..Draft::default()
    })?)
}

/// Distinct points of a square grid that has about nine points to a node.
fn grid_positions(nodes: usize, random: &mut Pcg64) -> Vec<[f64; 2]> {
    let side = 3 * (nodes.isqrt() + 1);
    let points = random_pairs(Vec::new(), nodes, side, |_| true, random);
    points.into_iter().map(|point| point.map(|at| at as f64 * GRID_STEP)).collect()
}

/// Gives each arc whole-number costs from its length, and weights that fall as its cost rises.
fn priced_arcs(
    ends: &[Pair],
    positions: &[[f64; 2]],
    parameters: &Parameters,
    random: &mut Pcg64,
) -> Vec<Arc> {
    let length = |&[tail, head]: &Pair| {
        let [dx, dy] = [0, 1].map(|axis| positions[tail][axis] - positions[head][axis]);
        (dx * dx + dy * dy).sqrt()
    };
    let whole = |value: f64| value.ceil().max(1.0);
    let longest = ends.iter().map(length).fold(0.0, f64::max);
    let mut opening_cost = |ends| {
        let from_length = (1.0 - RANDOM_COST_SHARE) * length(ends) / longest;
        whole(COST_SCALE * (from_length + RANDOM_COST_SHARE * random.random::<f64>()))
    };
    let costs: Vec<f64> = ends.iter().map(&mut opening_cost).collect();
    let dearest = costs.iter().copied().fold(0.0, f64::max);
    let range = (dearest - costs.iter().copied().fold(dearest, f64::min)).max(1.0);
    let arc = |(&[tail, head], &cost): (&Pair, &f64)| {
        let penalty = parameters.cheapness_penalty() * (dearest - cost) / range;
        let weight = |_| whole(WEIGHT_SCALE * (penalty + random.random::<f64>()));
        let weights = (0..METRICS).map(weight).collect();
        // A uniform factor from 0 to 2 keeps the mean ratio.
        let flow_cost = whole(cost * parameters.flow_cost_ratio() * 2.0 * random.random::<f64>());
        Arc { flow_cost, ..Arc::new(NodeId::new(tail), NodeId::new(head), cost, weights) }
    };
    ends.iter().zip(&costs).map(arc).collect()
}

/// Commodities between distinct pairs of nodes. Each takes all its limits from one path, the q-th
/// shortest by summed weights, and so has a route.
fn limited_commodities(
    arcs: &[Arc],
    parameters: &Parameters,
    random: &mut Pcg64,
) -> Vec<Commodity> {
    let Parameters { nodes, commodities, .. } = *parameters;
    let pairs = random_pairs(Vec::new(), commodities, nodes, graph::is_no_loop, random);
    let mut ranking = Ranking::new(nodes, arcs);
    let commodity = |[source, sink]: Pair| {
        let path = ranking.path(source, sink, random.random_range(parameters.ranks()));
        let limit = |metric: usize| Some(path.iter().map(|&arc| arcs[arc].weights[metric]).sum());
        Commodity::new(NodeId::new(source), NodeId::new(sink), (0..METRICS).map(limit).collect())
    };
    pairs.into_iter().map(commodity).collect()
}

//! Seeded instances that are small enough for brute force.

use super::{build, sketch};
use crate::model::{
    Arc, ArcId, Commodity, Draft, Fixed, Instance, Metric, MetricKind, NodeId, Override,
};
use rand::{Rng, SeedableRng, seq::IndexedRandom};
use rand_pcg::Pcg32;

fn pick(random: &mut Pcg32, values: &[f64]) -> f64 {
    *values.choose(random).unwrap()
}

fn cost(random: &mut Pcg32, style: u64) -> f64 {
    let whole = f64::from(random.random_range(0..12));
    match style {
        0 => whole,
        1 => 5.0 * whole,
        2 => f64::from(random.random_range(0..400)) / 100.0,
        3 => pick(random, &[0.001, 0.004, 0.25, 3.0, 700.0, 2e6, 1e9]),
        4 => whole / 1000.0,
        5 => 1e9 - whole,
        6 => 10.0 * random.random::<f64>(),
        _ => 1.0,
    }
}

fn weight(random: &mut Pcg32, kind: MetricKind) -> f64 {
    match kind {
        MetricKind::Sum => pick(random, &[0.0, 0.1, 0.1, 0.2, 0.2, 0.3, 0.4]),
        MetricKind::Product => pick(random, &[1.0, 1.0, 0.9, 0.9, 0.8]),
    }
}

fn limit(random: &mut Pcg32, kind: MetricKind) -> f64 {
    match kind {
        MetricKind::Sum => pick(random, &[0.3, 0.4, 0.5, 0.6, 0.7, 0.9, 3.0]),
        MetricKind::Product => pick(random, &[0.81, 0.72, 0.64, 0.5]),
    }
}

/// Uses every feature of the model: links, parallel arcs, self-loops, fixed arcs, both kinds of
/// metric, missing limits, routes exactly on a limit, own values, and costs of every size.
pub fn varied(seed: u64) -> Instance {
    let random = &mut Pcg32::seed_from_u64(seed);
    let (nodes, style) = (random.random_range(2..7), seed % 8);
    let (link_share, flow_share) = (pick(random, &[0.0, 0.5, 1.0]), pick(random, &[0.0, 0.6]));
    let mut draft = sketch(&[], &[(0, nodes - 1, &[])]);
    draft.commodities.clear();
    for at in 0..random.random_range(0..4) {
        let kind = if random.random_bool(0.3) { MetricKind::Product } else { MetricKind::Sum };
        draft.metrics.push(Metric { name: format!("metric {at}"), kind });
    }
    let kinds: Vec<MetricKind> = draft.metrics.iter().map(|metric| metric.kind).collect();
    let node = |random: &mut Pcg32| NodeId::new(random.random_range(0..nodes));
    for at in 0..random.random_range(nodes..13) {
        let ring = (NodeId::new(at), NodeId::new((at + 1) % nodes));
        let (tail, head) = if at < nodes { ring } else { (node(random), node(random)) };
        let weights = kinds.iter().map(|&kind| weight(random, kind)).collect();
        draft.arcs.push(Arc {
            two_way: random.random_bool(link_share),
            flow_cost: if random.random_bool(flow_share) { cost(random, style) } else { 0.0 },
            fixed: [Fixed::Open, Fixed::Closed].get(random.random_range(0..25)).copied(),
            ..Arc::new(tail, head, cost(random, style), weights)
        });
    }
    for _ in 0..random.random_range(0..8) {
        let limits = kinds
            .iter()
            .map(|&kind| random.random_bool(0.6).then(|| limit(random, kind)))
            .collect();
        let mut commodity = Commodity::new(node(random), node(random), limits);
        commodity.demand = pick(random, &[1.0, 1.0, 1.0, 0.0, 0.5, 2.0]);
        for arc in (0..draft.arcs.len()).map(ArcId::new) {
            if seed.is_multiple_of(3) && random.random_bool(0.15) {
                let weights = kinds
                    .iter()
                    .map(|&kind| random.random_bool(0.5).then(|| weight(random, kind)))
                    .collect();
                let flow_cost = random.random_bool(0.5).then(|| cost(random, style));
                commodity.overrides.push(Override { arc, flow_cost, weights });
            }
        }
        draft.commodities.push(commodity);
    }
    build(draft)
}

/// Has a fractional relaxation more often than not: many commodities with a few routes each, over
/// arcs of similar cost. Some arcs are links, and some are parallel.
pub fn knotty(seed: u64) -> Instance {
    let random = &mut Pcg32::seed_from_u64(seed);
    let nodes = random.random_range(5..7);
    let link_share = pick(random, &[0.0, 0.3, 1.0]);
    let mut draft: Draft = sketch(&[(0, nodes - 1, 0.0, &[0.0])], &[]);
    draft.arcs.clear();
    for at in 0..if link_share < 1.0 { 14 } else { 11 } {
        let step = if at < nodes { 1 } else { random.random_range(1..nodes) };
        let (tail, head) = (NodeId::new(at % nodes), NodeId::new((at + step) % nodes));
        let opening_cost = f64::from(random.random_range(20..30))
            + if seed.is_multiple_of(4) { random.random() } else { 0.0 };
        draft.arcs.push(Arc {
            two_way: random.random_bool(link_share),
            flow_cost: f64::from(random.random_range(0..2)),
            ..Arc::new(tail, head, opening_cost, vec![f64::from(random.random_range(2..5))])
        });
    }
    for _ in 0..random.random_range(6..16) {
        let source = random.random_range(0..nodes);
        let sink = (source + random.random_range(1..nodes)) % nodes;
        let limit = f64::from(random.random_range(9..15));
        draft.commodities.push(Commodity::new(
            NodeId::new(source),
            NodeId::new(sink),
            vec![Some(limit)],
        ));
    }
    build(draft)
}

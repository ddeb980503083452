//! Seeded instances that are small enough for brute force.

use super::{brute_force, build, sketch};
use crate::model::{
    Arc, ArcId, Backup, Commodity, Disjoint, Draft, Fixed, Instance, Metric, MetricKind, NodeId,
    Override,
};
use rand::{Rng, SeedableRng, seq::IndexedRandom, seq::SliceRandom};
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

/// As people draw them: two-way links, no flow costs, and one limit for the routes to a hub, to two
/// hubs or between all pairs. Half of the seeds then break a condition of the reductions.
pub fn drawn(seed: u64) -> Instance {
    let random = &mut Pcg32::seed_from_u64(seed);
    let (nodes, style) = (random.random_range(4..8), [0, 2, 6, 7, 0][seed as usize % 5]);
    let weights: &[f64] =
        [&[1.0][..], &[1.0, 2.0, 3.0], &[0.0, 1.0, 2.0], &[0.87, 1.01, 1.5, 2.13]]
            .choose(random)
            .unwrap();
    let mut draft = sketch(&[(0, nodes - 1, 0.0, &[0.0])], &[]);
    draft.arcs.clear();
    let mut pairs: Vec<_> = (0..nodes).flat_map(|a| (0..a).map(move |b| (a, b))).collect();
    pairs.shuffle(random);
    let chords = pairs.iter().copied().filter(|pair| pair.0 != pair.1 + 1);
    for (a, b) in (1..nodes).map(|a| (a, a - 1)).chain(chords).take(11) {
        let (cost, weight) = (cost(random, style) + 1.0, pick(random, weights));
        let arc = Arc::new(NodeId::new(a), NodeId::new(b), cost, vec![weight]);
        draft.arcs.push(Arc { two_way: true, ..arc });
    }
    let (hubs, share) = (*[1, 1, 2, nodes].choose(random).unwrap(), pick(random, &[0.6, 1.0]));
    let (common, spread) = (pick(random, &[2.0, 3.0, 4.0, 5.0]), random.random_bool(0.5));
    for &(a, b) in pairs.iter().filter(|pair| pair.1 < hubs) {
        let limit = if spread { pick(random, &[2.0, 3.0, 3.5, 4.0, 6.0, 99.0]) } else { common };
        let commodity = Commodity::new(NodeId::new(a), NodeId::new(b), vec![Some(limit)]);
        draft.commodities.extend(random.random_bool(share).then_some(commodity));
    }
    for _ in 0..pick(random, &[0.0, 0.0, 1.0, 2.0]) as usize {
        twist(&mut draft, random);
    }
    build(draft)
}

/// Gives some of the arcs or commodities one feature that a plain drawing lacks.
fn twist(draft: &mut Draft, random: &mut Pcg32) {
    let (kind, share) = (random.random_range(0..9), pick(random, &[0.15, 0.5]));
    let Draft { arcs, commodities, metrics, .. } = draft;
    if kind < 2 {
        let kind = [MetricKind::Sum, MetricKind::Product][kind];
        metrics.push(Metric { name: format!("metric {}", metrics.len()), kind });
        arcs.iter_mut().for_each(|arc| arc.weights.push(weight(random, kind)));
        for commodity in commodities {
            commodity.overrides.iter_mut().for_each(|it| it.weights.push(None));
            commodity.limits.push(random.random_bool(share).then(|| limit(random, kind)));
            commodity.limits[0].take_if(|_| random.random_bool(0.3));
        }
        return;
    }
    for arc in arcs.iter_mut().filter(|_| kind < 6) {
        match kind {
            _ if !random.random_bool(share) => {}
            2 => arc.flow_cost = pick(random, &[0.25, 1.0, 3.0]),
            3 => arc.two_way = false,
            4 => (arc.tail, arc.head, arc.two_way) = (arc.head, arc.tail, false),
            _ => arc.fixed = [Fixed::Open, Fixed::Open, Fixed::Closed].choose(random).copied(),
        }
    }
    if kind == 6 {
        let mut twin = arcs.choose(random).unwrap().clone();
        twin.opening_cost = (twin.opening_cost + pick(random, &[-1.0, 0.0, 1.0])).max(0.0);
        twin.weights[0] = pick(random, &[0.0, 1.0, 3.0]);
        arcs.push(twin);
    }
    for commodity in commodities {
        match kind {
            _ if !random.random_bool(share) => {}
            2 => commodity.demand = 0.0,
            3 | 7 => (commodity.source, commodity.sink) = (commodity.sink, commodity.source),
            8 => {
                let (arc, mut weights) =
                    (random.random_range(0..arcs.len()), vec![None; metrics.len()]);
                weights[0] = Some(pick(random, &[0.0, 9.0]));
                commodity.overrides =
                    vec![Override { arc: ArcId::new(arc), flow_cost: None, weights }];
            }
            _ => {}
        }
    }
}

/// One of the other kinds with backups for some or all commodities: both sorts, limits of their own
/// that are looser or tighter, and risks. In three seeds of four, every backup is possible.
pub fn protected(seed: u64) -> Instance {
    let random = &mut Pcg32::seed_from_u64(!seed);
    let mut draft = [varied, knotty, drawn][seed as usize % 3](seed / 3).data().clone();
    let (share, node_share) = (pick(random, &[0.4, 1.0, 1.0]), pick(random, &[0.0, 0.5, 1.0]));
    let risk_share = pick(random, &[0.0, 0.0, 0.15, 0.3]);
    for arc in &mut draft.arcs {
        let risks = ["duct", "bridge"].into_iter().filter(|_| random.random_bool(risk_share));
        arc.risks = risks.map(String::from).collect();
    }
    for commodity in &mut draft.commodities {
        let own = draft.metrics.iter().zip(&commodity.limits).map(|(metric, main)| match main {
            _ if random.random_bool(0.3) => None,
            Some(main) if metric.kind == MetricKind::Sum => {
                Some((100.0 * main * pick(random, &[0.8, 1.5, 2.0, 9.0])).round() / 100.0)
            }
            _ => Some(limit(random, metric.kind)),
        });
        let limits = own.collect();
        let disjoint = if random.random_bool(node_share) { Disjoint::Node } else { Disjoint::Link };
        commodity.backup = random.random_bool(share).then_some(Backup { disjoint, limits });
    }
    if random.random_bool(0.75) {
        let routings = brute_force::routings(&build(draft.clone()));
        let impossible = draft.commodities.iter_mut().zip(routings).filter(|it| it.1.is_empty());
        impossible.for_each(|(commodity, _)| commodity.backup = None);
    }
    build(draft)
}

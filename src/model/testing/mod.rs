//! Small instances for tests, and brute force to compare with.

pub mod brute_force;
pub mod random;

use super::{Arc, Backup, Commodity, Disjoint, Draft, Instance, Metric, MetricKind, Node, NodeId};

/// A draft with nodes named 0, 1, ... and sum metrics. An arc is (tail, head, opening cost,
/// weights), and a commodity (source, sink, limits).
pub fn sketch(
    arcs: &[(usize, usize, f64, &[f64])],
    commodities: &[(usize, usize, &[f64])],
) -> Draft {
    let ends =
        arcs.iter().map(|arc| arc.0.max(arc.1)).chain(commodities.iter().map(|k| k.0.max(k.1)));
    let metric = |at| Metric { name: format!("metric {at}"), kind: MetricKind::Sum };
    let arc = |arc: &(_, _, _, &[f64])| {
        Arc::new(NodeId::new(arc.0), NodeId::new(arc.1), arc.2, arc.3.to_vec())
    };
    let commodity = |k: &(_, _, &[f64])| {
        Commodity::new(NodeId::new(k.0), NodeId::new(k.1), k.2.iter().copied().map(Some).collect())
    };
    Draft {
        metrics: (0..arcs.first().map_or(0, |arc| arc.3.len())).map(metric).collect(),
        nodes: (0..=ends.max().unwrap_or(0)).map(|at| Node::new(at.to_string(), None)).collect(),
        arcs: arcs.iter().map(arc).collect(),
        commodities: commodities.iter().map(commodity).collect(),
        ..Draft::default()
    }
}

/// Gives every commodity a backup with its main route's limits.
pub fn protect(mut draft: Draft, disjoint: Disjoint) -> Draft {
    let backup = Backup { disjoint, limits: vec![None; draft.metrics.len()] };
    draft.commodities.iter_mut().for_each(|commodity| commodity.backup = Some(backup.clone()));
    draft
}

pub fn build(draft: Draft) -> Instance {
    Instance::new(draft).unwrap()
}

/// The paper's Figure 1: the free route is over the limit, but half of it is not.
pub fn figure_1() -> Instance {
    build(sketch(
        &[(0, 1, 0.0, &[2.0]), (1, 2, 0.0, &[1.0]), (0, 2, 1.0, &[1.0])],
        &[(0, 2, &[2.0])],
    ))
}

/// The paper's Figure 2: each of three commodities needs one of two of the three costly arcs.
pub fn figure_2() -> Instance {
    let free = [
        (0, 3),
        (0, 5),
        (1, 3),
        (1, 4),
        (2, 4),
        (2, 5),
        (6, 11),
        (6, 9),
        (7, 9),
        (7, 10),
        (8, 10),
        (8, 11),
    ];
    let mut arcs: Vec<(usize, usize, f64, &[f64])> =
        vec![(3, 6, 1.0, &[]), (4, 7, 1.0, &[]), (5, 8, 1.0, &[])];
    arcs.extend(free.map(|(tail, head)| (tail, head, 0.0, &[][..])));
    build(sketch(&arcs, &[(0, 11, &[]), (1, 9, &[]), (2, 10, &[])]))
}

//! A design with a backup, a risk and a full link, small enough to check by eye.

use crate::model::testing::{build, sketch};
use crate::model::{ArcId, Backup, Disjoint, Instance, Solution, check_routes};

/// The ring A, B, C with D hanging on C. "Mail" goes from A to B directly and has its backup by C.
/// The other demand goes from A by C to D, and the two fill the link from A to C.
pub fn ring() -> (Instance, Solution) {
    let mut draft = sketch(
        &[(0, 1, 10.0, &[4.0]), (1, 2, 20.0, &[4.0]), (0, 2, 30.0, &[5.0]), (2, 3, 10.0, &[1.0])],
        &[(0, 1, &[8.0]), (0, 3, &[10.0])],
    );
    (draft.name, draft.currency) = ("Ring".into(), "€".into());
    draft.metrics[0].name = "time (ms)".into();
    for (at, (node, name)) in draft.nodes.iter_mut().zip(["A", "B", "C", "D"]).enumerate() {
        (node.name, node.location) = (name.into(), Some([at as f64, 50.0]));
    }
    draft.arcs.iter_mut().for_each(|arc| arc.two_way = true);
    (draft.arcs[0].flow_cost, draft.arcs[2].flow_cost) = (1.0, 2.0);
    (draft.arcs[2].capacity, draft.arcs[3].risks) = (Some(5.0), vec!["Bridge".into()]);
    let mail = &mut draft.commodities[0];
    (mail.name, mail.demand) = ("Mail".into(), 2.0);
    mail.backup = Some(Backup { disjoint: Disjoint::Link, limits: vec![Some(9.0)] });
    draft.commodities[1].demand = 3.0;
    let routes =
        [&[0, 2, 1][..], &[2, 3]].map(|arcs| arcs.iter().map(|&at| ArcId::new(at)).collect());
    let instance = build(draft);
    let design = check_routes(&instance, 1.0, &routes).unwrap();
    (instance, design)
}

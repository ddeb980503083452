//! Choosing the arc to branch on, from a model of what each side gains.

use super::dual::Dual;
use super::round::Rounds;
use super::schedule::NodeAscent;
use crate::model::ArcId;
use crate::solve::problem::Choice;
use crate::solve::progress::{Halt, Run};
use crate::solve::search::{Node, SearchContext, Side};
use std::rc::Rc;

/// An opening further than this from one half counts as whole.
const FRACTIONAL: f64 = 0.45;

/// Closing an arc gains by how much flow it displaces, and opening it by how much is left to pay.
/// The powers were fitted to the times of whole searches, and choose better than short probes do.
/// `cost` is in typical arc costs.
fn expected_gains(arc: ArcId, opening: f64, flow: f64, cost: f64) -> [Side; 2] {
    let (opening, flow) = (opening.clamp(0.01, 0.99), flow.max(0.01));
    let closing = opening * (1.0 - opening).powf(-0.3) * flow.powf(0.83) * cost.powf(0.4);
    let paying = (1.0 - opening).powf(1.45) * opening.powf(-0.15) * flow.powf(0.1) * cost;
    [Side { arc, open: false, distance: closing }, Side { arc, open: true, distance: paying }]
}

pub fn branch(
    node: NodeAscent,
    rounds: &Rounds,
    context: &mut SearchContext,
    run: &mut Run<'_>,
) -> Result<Vec<Node<Rc<Dual>>>, Halt> {
    let is_free = |arc: &ArcId| {
        node.choices[arc.index()] == Choice::Free && !node.dual.pool.is_absorbed(arc.index())
    };
    let offset = |arc: &ArcId| (rounds.openings[arc.index()] - 0.5).abs();
    let free = context.problem.arcs().filter(is_free);
    let Some(nearest) = free.min_by(|a, b| offset(a).total_cmp(&offset(b))) else {
        return context.finish(&node.choices, run).map(|()| Vec::new());
    };
    if offset(&nearest) >= FRACTIONAL {
        context.round(&node.choices, &rounds.openings, 0, run)?;
    }
    let model = |arc: ArcId| {
        let cost = context.problem.opening_costs[arc.index()] / rounds.typical_cost;
        expected_gains(arc, rounds.openings[arc.index()], rounds.smoother.flow(arc.index()), cost)
    };
    let fractional = context.problem.arcs().filter(|arc| is_free(arc) && offset(arc) < FRACTIONAL);
    let sides = context.pseudocosts.best(model(nearest), fractional.map(model));
    let (dual, bound) = (Rc::new(node.dual), run.state.node_bound);
    Ok(sides
        .map(|side| Node::child(&node.choices, bound, side, node.value, Rc::clone(&dual)))
        .into())
}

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

/// The powers of an arc's opening, of 1 less that, of its flow and of its cost, in what each side
/// gains: closing by the flow that it displaces, and opening by what is left to pay. They were
/// fitted to the times of whole searches, and choose better than short probes do.
const CLOSING_POWERS: [f64; 4] = [1.0, -0.3, 0.83, 0.4];
const OPENING_POWERS: [f64; 4] = [-0.15, 1.45, 0.1, 1.0];
/// Keeps those powers finite.
const LEAST_FACTOR: f64 = 0.01;

/// `cost` is in typical arc costs.
fn expected_gains(arc: ArcId, opening: f64, flow: f64, cost: f64) -> [Side; 2] {
    let opening = opening.clamp(LEAST_FACTOR, 1.0 - LEAST_FACTOR);
    let logs = [opening, 1.0 - opening, flow.max(LEAST_FACTOR), cost].map(f64::ln);
    let [closing, paying] = [CLOSING_POWERS, OPENING_POWERS]
        .map(|powers| powers.iter().zip(logs).map(|(power, log)| power * log).sum::<f64>().exp());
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

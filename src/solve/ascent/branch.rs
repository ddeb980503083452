//! Choosing the arc to branch on, from a model of what each side gains.

use super::Ascent;
use super::climb::Climb;
use super::dual::Dual;
use crate::model::ArcId;
use crate::solve::problem::Choice;
use crate::solve::run::{Halt, Run};
use crate::solve::tree::{Node, Side};
use crate::solve::workshop::Workshop;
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

impl Ascent {
    pub(super) fn branch(
        &mut self,
        climb: Climb,
        shop: &mut Workshop,
        run: &mut Run<'_>,
    ) -> Result<Vec<Node<Rc<Dual>>>, Halt> {
        let is_free = |arc: &ArcId| {
            climb.choices[arc.index()] == Choice::Free && !climb.dual.pool.is_absorbed(arc.index())
        };
        let offset = |arc: &ArcId| (self.openings[arc.index()] - 0.5).abs();
        let free = shop.problem.arcs().filter(is_free);
        let Some(nearest) = free.min_by(|a, b| offset(a).total_cmp(&offset(b))) else {
            return shop.finish(&climb.choices, run).map(|()| Vec::new());
        };
        if offset(&nearest) >= FRACTIONAL {
            shop.round(&climb.choices, &self.openings, 0, run)?;
        }
        let model = |arc: ArcId| {
            let cost = shop.problem.opening_costs[arc.index()] / self.typical_cost;
            expected_gains(arc, self.openings[arc.index()], self.smoother.flow(arc.index()), cost)
        };
        let fractional = shop.problem.arcs().filter(|arc| is_free(arc) && offset(arc) < FRACTIONAL);
        let sides = shop.pseudocosts.best(model(nearest), fractional.map(model));
        let (dual, bound) = (Rc::new(climb.dual), run.record.node_bound);
        Ok(sides
            .map(|side| Node::child(&climb.choices, bound, side, climb.value, Rc::clone(&dual)))
            .into())
    }
}

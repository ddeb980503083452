//! The rows that a program gets only once they are violated: linking and capacity rows, and cuts.

mod cut_sets;
mod knapsack;
mod node_sets;

pub use cut_sets::crossings;
pub use node_sets::NodeSets;

use super::inequality::{Inequality, Point, is_fractional};
use super::problem::{CapacityProblem, Routing};
use super::program::Program;
use super::tune;
use crate::model::{ArcId, tolerance::INTEGRAL};
use crate::solve::progress::Halt;
use cut_sets::CutSets;
use knapsack::{Item, violated_inequality};
use std::rc::Rc;

/// A linking or capacity row is added once it is violated by this much.
const LINK_VIOLATION: f64 = 1e-8;

pub struct Separator {
    /// Per arc, once it has been needed.
    capacity_rows: Vec<Option<Rc<Inequality>>>,
    cut_sets: CutSets,
}

impl Separator {
    pub fn new(problem: &CapacityProblem) -> Self {
        Self { capacity_rows: vec![None; problem.given.len()], cut_sets: CutSets::new(problem) }
    }

    /// Adds the linking and capacity rows that `point` violates, and says whether there were any.
    pub fn link(
        &mut self,
        program: &mut Program,
        point: &Point,
        problem: &CapacityProblem,
    ) -> bool {
        let before = program.inequalities.len();
        for (arc, row) in problem.arcs().zip(&mut self.capacity_rows) {
            let most = point.openings[arc.index()] + LINK_VIOLATION;
            let share = point.load(arc, problem) / problem.rooms[arc.index()];
            if share > most {
                let row = row.get_or_insert_with(|| Rc::new(Inequality::capacity(arc, problem)));
                if row.violation(point) > LINK_VIOLATION {
                    program.add_inequality(Rc::clone(row));
                }
            }
            // Fewer rows do: those of the greatest flows raise the opening for the others.
            let mut flows: Vec<_> =
                point.flows[arc.index()].iter().filter(|flow| flow.1 > most).collect();
            crate::model::sort_by_number(&mut flows, |flow| {
                -flow.1 + 1e-6 * problem.demands[flow.0.index()]
            });
            for &&(commodity, _) in flows.iter().take(tune("LINKS", 3.0) as usize) {
                program.add_inequality(Rc::new(Inequality::on_arc(arc, [(commodity, 1.0)].into())));
            }
        }
        program.inequalities.len() > before
    }

    /// The cuts that `point` violates.
    pub fn separate(
        &mut self,
        point: &Point,
        is_root: bool,
        routing: &mut Routing<'_, '_>,
    ) -> Result<Vec<Rc<Inequality>>, Halt> {
        let mut cuts = self.cut_sets.separate(point, is_root, routing)?;
        if tune("COVERS", 1.0) > 0.0 {
            cuts.extend(routing.problem.arcs().filter_map(|arc| packing_cut(arc, point, routing)));
        }
        Ok(cuts)
    }
}

/// An arc that is open by z carries z times a mixture of sets of commodities that fit.
fn packing_cut(arc: ArcId, point: &Point, routing: &mut Routing<'_, '_>) -> Option<Rc<Inequality>> {
    let (problem, flows) = (routing.problem, &point.flows[arc.index()]);
    let (room, opening) = (problem.rooms[arc.index()], point.openings[arc.index()]);
    if opening < INTEGRAL
        || flows.iter().map(|it| problem.demands[it.0.index()]).sum::<f64>() <= room
    {
        return None;
    }
    let mut items: Vec<Item> =
        problem.demands.iter().map(|&weight| Item { weight, value: 0.0 }).collect();
    flows.iter().for_each(|&(commodity, flow)| items[commodity.index()].value = flow / opening);
    let _ = is_fractional;
    let (factors, most) =
        violated_inequality(&items, room, tune("CVIOL", 0.02) / opening, &mut routing.finder.work)?;
    let flows = problem.commodities().zip(factors).filter(|entry| entry.1 > 0.0 && most > 0.0);
    let cut = Inequality::on_arc(arc, flows.map(|(id, factor)| (id, factor / most)).collect());
    (most > 0.0).then(|| Rc::new(cut))
}

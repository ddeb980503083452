//! The rows that a program gets only once they are violated: linking and capacity rows, and cuts.

mod arc_set;
mod cut_sets;
mod knapsack;
mod node_sets;

pub use arc_set::ArcSet;
pub use node_sets::NodeSets;

use super::inequality::Inequality;
use super::point::Point;
use super::problem::{CapacityProblem, Routing};
use crate::model::{ArcId, sort_by_number, tolerance::INTEGRAL};
use crate::solve::progress::Halt;
use cut_sets::CutSets;
use knapsack::{Item, violated_inequality};
use std::rc::{Rc, Weak};

/// A linking or capacity row is added once it is violated by this much, and a cover by this much.
const ROW_VIOLATION: f64 = 1e-8;
const COVER_VIOLATION: f64 = 0.02;
/// The linking rows per arc in one round. Those of the greatest flows raise the opening for the others.
const LINKS_PER_ARC: usize = 3;
/// A row may name every commodity. Those of one kind in one round name at most this many.
const MOST_ENTRIES: usize = 1 << 20;

pub struct Separator {
    /// Per arc, for as long as some node has it.
    capacity_rows: Vec<Weak<Inequality>>,
    cut_sets: CutSets,
}

impl Separator {
    pub fn new(problem: &CapacityProblem) -> Self {
        Self {
            capacity_rows: problem.arcs().map(|_| Weak::new()).collect(),
            cut_sets: CutSets::new(problem),
        }
    }

    /// The capacity rows that `point` violates.
    pub fn capacity_rows(
        &mut self,
        point: &Point,
        problem: &CapacityProblem,
    ) -> Vec<Rc<Inequality>> {
        let is_over = |arc: ArcId| {
            point.load(arc, problem) / problem.rooms[arc.index()]
                > point.openings[arc.index()] + ROW_VIOLATION
        };
        let row = |(arc, known): (ArcId, &mut Weak<Inequality>)| {
            let row =
                known.upgrade().unwrap_or_else(|| Rc::new(Inequality::capacity(arc, problem)));
            *known = Rc::downgrade(&row);
            (row.violation(point) > ROW_VIOLATION).then_some(row)
        };
        let arcs = problem.arcs().zip(&mut self.capacity_rows).filter(|it| is_over(it.0));
        arcs.filter_map(row).take(most_rows(problem)).collect()
    }

    /// The cuts that `point` violates.
    pub fn cuts(
        &mut self,
        point: &Point,
        is_root: bool,
        routing: &mut Routing<'_, '_>,
    ) -> Result<Vec<Rc<Inequality>>, Halt> {
        let (problem, mut cuts) =
            (routing.problem, self.cut_sets.separate(point, is_root, routing)?);
        let contested = problem.arcs().filter(|&arc| point.is_contested(arc, problem));
        for arc in contested.take(most_rows(problem)) {
            routing.run.poll()?;
            cuts.extend(packing_cut(arc, point, routing).map(Rc::new));
        }
        Ok(cuts)
    }
}

fn most_rows(problem: &CapacityProblem) -> usize {
    MOST_ENTRIES.div_ceil(problem.demands.len())
}

/// Some of the rows y ≤ z that `point` violates by more than `least`.
pub fn linking_rows(point: &Point, least: f64, problem: &CapacityProblem) -> Vec<Rc<Inequality>> {
    let mut rows = Vec::new();
    for (arc, (flows, opening)) in problem.arcs().zip(point.flows.iter().zip(&point.openings)) {
        let mut flows: Vec<_> =
            flows.iter().filter(|it| it.1 > opening + least + ROW_VIOLATION).collect();
        // Among equal flows the small demands come first, since the capacity row misses those most.
        sort_by_number(&mut flows, |it| problem.demands[it.0.index()]);
        sort_by_number(&mut flows, |it| -(it.1 / INTEGRAL).round());
        let row = |it: &&(_, _)| Rc::new(Inequality::on_arc(arc, [(it.0, 1.0)].into()));
        rows.extend(flows.iter().take(LINKS_PER_ARC).map(row));
    }
    rows
}

/// An arc that is open by z carries z times a mixture of sets of commodities that fit.
fn packing_cut(arc: ArcId, point: &Point, routing: &mut Routing<'_, '_>) -> Option<Inequality> {
    let problem = routing.problem;
    let opening = Some(point.openings[arc.index()]).filter(|&opening| opening > INTEGRAL)?;
    let mut items: Vec<Item> =
        problem.demands.iter().map(|&weight| Item { weight, value: 0.0 }).collect();
    point.flows[arc.index()]
        .iter()
        .for_each(|&(id, flow)| items[id.index()].value = flow / opening);
    let (room, least) = (problem.rooms[arc.index()], COVER_VIOLATION / opening);
    let found = violated_inequality(&items, room, least, &mut routing.finder.work);
    let (factors, most) = found.filter(|found| found.1 > 0.0)?;
    let flows = problem.commodities().zip(factors).filter(|entry| entry.1 > 0.0);
    Some(Inequality::on_arc(arc, flows.map(|(id, factor)| (id, factor / most)).collect()))
}

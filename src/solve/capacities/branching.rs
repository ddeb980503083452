//! What to branch on: the openings first, and then whether a commodity uses a contested arc.

use super::point::{Point, is_fractional};
use super::pricing::price;
use super::problem::{CapacityProblem, Routing};
use super::program::Program;
use super::relax::gap;
use super::restrictions::Restrictions;
use crate::lp::{Limits, Outcome};
use crate::model::{ArcId, CommodityId, tolerance::INTEGRAL};
use crate::solve::problem::Choice;
use crate::solve::progress::Halt;
use crate::solve::search::{Effort, Pseudocosts, Side, Usage};

const EFFORT: Effort = Effort { reliable: 2, probes: 8, lookahead: 4 };
/// Simplex steps in a probe, and its most rounds of pricing: its time against how well it foretells
/// the bound.
const PROBE_STEPS: u64 = 50;
const PROBE_ROUNDS: u32 = 2;

/// The variables to choose among, with their values. The one past the openings by an arc's index is
/// the use of that arc by its rival.
pub struct Candidates {
    variables: Vec<(usize, f64)>,
    rivals: Vec<CommodityId>,
}

impl Candidates {
    /// `None` when the node turns out to be solved.
    pub fn find(
        point: &Point,
        node: &Restrictions,
        routing: &mut Routing<'_, '_>,
    ) -> Result<Option<Self>, Halt> {
        let (problem, count) = (routing.problem, node.choices.len());
        let free = (0..count).filter(|&arc| node.choices[arc] == Choice::Free);
        let free = free.map(|arc| (arc, point.openings[arc]));
        let variables = free.clone().filter(|it| is_fractional(it.1)).collect();
        let mut found = Self { variables, rivals: vec![CommodityId::new(0); count] };
        if found.variables.is_empty() {
            problem.arcs().for_each(|arc| found.add_split(arc, point, node, problem));
        }
        if !found.variables.is_empty() {
            return Ok(Some(found));
        }
        // Rounding hides the proof. What follows needs no simplex, so the search always ends.
        let Some(routes) = route_apart(node, routing)? else { return Ok(None) };
        let is_rival =
            |id: &CommodityId, arc| routes[id.index()].contains(&arc) && !node.is_decided(*id, arc);
        let contest = |arc| Some((arc, problem.commodities().find(|id| is_rival(id, arc))?));
        if let Some(opening) = free.max_by(|a, b| a.1.total_cmp(&b.1)) {
            found.variables.push(opening);
        } else if let Some((arc, rival)) = problem.overloaded(&routes).into_iter().find_map(contest)
        {
            found.add_use(arc, rival, 0.5);
        } else {
            return routing.offer(&routes).map(|_| None);
        }
        Ok(Some(found))
    }

    /// Adds the largest and most evenly split commodity on an arc that lacks room for all its flows.
    fn add_split(
        &mut self,
        arc: ArcId,
        point: &Point,
        node: &Restrictions,
        problem: &CapacityProblem,
    ) {
        if node.choices[arc.index()] == Choice::Closed || !point.is_contested(arc, problem) {
            return;
        }
        let doubt = |&(commodity, flow): &(CommodityId, f64)| {
            problem.demands[commodity.index()] * flow.min(1.0 - flow).sqrt()
        };
        let flows = point.flows[arc.index()].iter();
        let split = flows.filter(|it| is_fractional(it.1) && !node.is_decided(it.0, arc));
        if let Some(&(rival, flow)) = split.max_by(|a, b| doubt(a).total_cmp(&doubt(b))) {
            self.add_use(arc, rival, flow);
        }
    }

    fn add_use(&mut self, arc: ArcId, rival: CommodityId, flow: f64) {
        self.rivals[arc.index()] = rival;
        self.variables.push((self.rivals.len() + arc.index(), flow));
    }

    pub fn child(
        &self,
        parent: &Restrictions,
        side: Side,
        problem: &CapacityProblem,
    ) -> Restrictions {
        let mut child = parent.clone();
        match side.variable.checked_sub(self.rivals.len()) {
            Some(arc) => {
                let (commodity, arc) = (self.rivals[arc], ArcId::new(arc));
                child.decide(Usage { commodity, arc, is_used: side.open }, problem);
            }
            None if side.open => child.choices[side.variable] = Choice::Open,
            None => child.choices[side.variable] = Choice::Closed,
        }
        child
    }

    /// Both sides, the more promising one first. The program is left as it was, with more routes.
    pub fn choose(
        &self,
        program: &mut Program,
        node: &Restrictions,
        pseudocosts: &mut Pseudocosts,
        routing: &mut Routing<'_, '_>,
    ) -> Result<[Side; 2], Halt> {
        let may_probe = routing.problem.speedups.probing && self.variables.len() > 1;
        let effort = if may_probe { EFFORT } else { Effort { reliable: 0, ..EFFORT } };
        let (value, basis) = (program.value(), program.lp.basis());
        let gap = gap(value.min(routing.run.state.node_bound), routing);
        let sides = pseudocosts.choose(&self.variables, gap, effort, |side| {
            program.lp.restore(&basis);
            Ok(probe(program, &self.child(node, side, routing.problem), routing)? - value)
        })?;
        program.lp.restore(&basis);
        program.impose(node, routing.problem);
        program.solve(Limits { steps: 0, ..Limits::NONE }, routing)?;
        Ok(sides)
    }
}

/// Estimates a child's bound by a few steps, with no new rows. It prices only where a lack of routes
/// may be what raises the value.
fn probe(
    program: &mut Program,
    child: &Restrictions,
    routing: &mut Routing<'_, '_>,
) -> Result<f64, Halt> {
    program.impose(child, routing.problem);
    let limits = Limits { steps: PROBE_STEPS, cutoff: routing.run.state.cutoff };
    let mut outcome = program.solve(limits, routing)?;
    for _ in 0..PROBE_ROUNDS {
        if outcome == Outcome::Infeasible {
            return Ok(f64::INFINITY);
        } else if outcome != Outcome::AboveCutoff && program.unrouted() < INTEGRAL {
            break;
        }
        let priced = price(program, child, routing)?;
        if priced.bound >= limits.cutoff {
            return Ok(f64::INFINITY);
        } else if !priced.added {
            break;
        }
        outcome = program.solve(limits, routing)?;
    }
    Ok(program.value())
}

/// Each commodity's cheapest route at the node, as if it were alone and no arc cost anything to open.
fn route_apart(
    node: &Restrictions,
    routing: &mut Routing<'_, '_>,
) -> Result<Option<Vec<Vec<ArcId>>>, Halt> {
    let mut routes = vec![Vec::new(); routing.problem.demands.len()];
    for (commodity, route) in routing.problem.commodities().zip(&mut routes) {
        let prices = &mut routing.problem.prices(&node.choices, |_| 0.0);
        if node.cheapest(commodity, (prices, f64::INFINITY), route, routing)?.is_none() {
            return Ok(None);
        }
    }
    Ok(Some(routes))
}

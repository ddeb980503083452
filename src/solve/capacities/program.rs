//! One node's linear program. Each node builds its own from the routes and inequalities that
//! mattered to its parent, so a program stays small however large the tree grows.
//!
//! Every commodity may also go unrouted at a penalty, so that a program is feasible before pricing
//! has found routes that fit.

use super::inequality::Inequality;
use super::point::{Point, Route};
use super::problem::{CapacityProblem, Routing};
use super::restrictions::Restrictions;
use crate::lp::{Column, Limits, Lp, Outcome, Row, Standing};
use crate::model::{CommodityId, sort_by_number, tolerance::INTEGRAL};
use crate::solve::problem::Choice;
use crate::solve::progress::Halt;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// A column with less flow than this is left out of a point.
const NO_FLOW: f64 = 1e-3 * INTEGRAL;
/// The first penalty in typical costs, its growth, and its ceiling in the program's scale.
const FIRST_PENALTY: f64 = 30.0;
const PENALTY_GROWTH: f64 = 10.0;
const MOST_PENALTY: f64 = 1e7;
/// The idle routes that are handed on per commodity: fewer rounds of pricing against slower steps.
const IDLE_ROUTES: usize = 6;

/// What a program hands on: its rows and columns, each with its part in the basis.
#[derive(Default, Serialize, Deserialize)]
pub struct Start {
    /// The openings, and then each commodity's row and its unrouted flow.
    frame: Vec<Standing>,
    routes: Vec<(Rc<Route>, Standing)>,
    /// With the number of programs in a row that each was slack in.
    inequalities: Vec<(Rc<Inequality>, Standing, u8)>,
    penalty: f64,
    /// About its share of the memory.
    pub bytes: usize,
}

pub struct Program {
    pub lp: Lp,
    scale: f64,
    paid: f64,
    penalty: f64,
    openings: Vec<Column>,
    /// Per commodity, the row Σ x = 1 and the flow that has no route.
    pub commodities: Vec<(Row, Column)>,
    routes: Vec<(Rc<Route>, Column)>,
    pub inequalities: Vec<(Rc<Inequality>, Row, u8)>,
    /// Per arc, the places of the routes that take it, and of the inequalities on its flows.
    routes_on: Vec<Vec<u32>>,
    inequalities_on: Vec<Vec<u32>>,
}

impl Program {
    pub fn new(start: &Start, restrictions: &Restrictions, problem: &CapacityProblem) -> Self {
        let scale = problem.scale;
        let (mut lp, penalty) = (Lp::default(), start.penalty.max(FIRST_PENALTY));
        let opening = |arc| lp.add_column(problem.free_cost(arc) / scale, (0.0, 1.0), []);
        let openings = problem.arcs().map(opening).collect();
        let commodities = problem.commodities().map(|_| {
            let row = lp.add_row((1.0, 1.0), []);
            (row, lp.add_column(penalty, (0.0, f64::INFINITY), [(row, 1.0)]))
        });
        let mut program = Self {
            commodities: commodities.collect(),
            lp,
            scale,
            paid: problem.paid,
            penalty,
            openings,
            routes: Vec::new(),
            inequalities: Vec::new(),
            routes_on: vec![Vec::new(); problem.given.len()],
            inequalities_on: vec![Vec::new(); problem.given.len()],
        };
        for (column, &standing) in program.frame().into_iter().zip(&start.frame) {
            program.lp.set_standing(column, standing);
        }
        for (route, standing) in &start.routes {
            if standing.is_basic() || is_allowed(route, restrictions, problem) {
                let column = program.add_route(Rc::clone(route));
                program.lp.set_standing(column, *standing);
            }
        }
        for (inequality, standing, age) in &start.inequalities {
            let row = program.add_aged(Rc::clone(inequality), *age);
            program.lp.set_standing(row.slack(), *standing);
        }
        program.impose(restrictions, problem);
        program
    }

    fn frame(&self) -> Vec<Column> {
        let commodities = self.commodities.iter().flat_map(|&(row, column)| [row.slack(), column]);
        self.openings.iter().copied().chain(commodities).collect()
    }

    /// The basis, the idle routes that are nearest to entering it, and the rows that have been
    /// slack in no more than `most_age` programs.
    pub fn start(&self, most_age: u8) -> Start {
        let lp = &self.lp;
        let routes = self.routes.iter().map(|(route, column)| (route, *column));
        let (mut routes, mut idle): (Vec<_>, Vec<_>) =
            routes.partition(|route| lp.standing(route.1).is_basic());
        idle.retain(|route| !lp.is_fixed(route.1));
        sort_by_number(&mut idle, |route| lp.reduced_cost(route.1));
        routes.extend(idle.iter().take(IDLE_ROUTES * self.commodities.len()));
        let inequalities = self.inequalities.iter().filter_map(|(inequality, row, age)| {
            let age = if lp.is_slack(*row) { age + 1 } else { 0 };
            (age <= most_age).then(|| (Rc::clone(inequality), lp.standing(row.slack()), age))
        });
        let mut start = Start {
            frame: self.frame().into_iter().map(|column| lp.standing(column)).collect(),
            routes: routes.iter().map(|it| (Rc::clone(it.0), lp.standing(it.1))).collect(),
            inequalities: inequalities.collect(),
            penalty: self.penalty,
            bytes: 0,
        };
        let routes = start.routes.iter().map(|(it, _)| (4 * it.arcs.len(), Rc::strong_count(it)));
        let rows = start
            .inequalities
            .iter()
            .map(|(it, ..)| (16 * (it.flows.len() + it.openings.len()), Rc::strong_count(it)));
        let shares = routes.chain(rows).map(|(bytes, owners)| 32 + 2 * (bytes + 100) / owners);
        start.bytes = size_of_val(&start.frame[..]) + shares.sum::<usize>();
        start
    }

    /// Its routes and inequalities.
    pub fn size(&self) -> usize {
        self.routes.len() + self.inequalities.len()
    }

    /// About the memory that it takes.
    pub fn bytes(&self) -> usize {
        let flows: usize = self.inequalities.iter().map(|(it, ..)| it.flows.len()).sum();
        // Pricing may copy each of them.
        self.lp.bytes() + 2 * size_of::<(CommodityId, f64)>() * flows
    }

    pub fn has_route(&self, route: &Route) -> bool {
        let is_same = |other: &Route| {
            other.commodity == route.commodity
                && other.arcs == route.arcs
                && other.length == route.length
        };
        match route.arcs.first() {
            Some(arc) => {
                self.routes_on[arc.index()].iter().any(|&at| is_same(&self.routes[at as usize].0))
            }
            None => self.routes.iter().any(|other| is_same(&other.0)),
        }
    }

    pub fn add_route(&mut self, route: Rc<Route>) -> Column {
        let rows = route.arcs.iter().flat_map(|arc| &self.inequalities_on[arc.index()]);
        let entries = rows.filter_map(|&at| {
            let (inequality, row, _) = &self.inequalities[at as usize];
            Some((*row, inequality.factor(route.commodity)?))
        });
        let entries = entries.chain([(self.commodities[route.commodity.index()].0, 1.0)]);
        // An upper bound would have a dual that pricing does not see.
        let column = self.lp.add_column(route.cost / self.scale, (0.0, f64::INFINITY), entries);
        route
            .arcs
            .iter()
            .for_each(|arc| self.routes_on[arc.index()].push(self.routes.len() as u32));
        self.routes.push((route, column));
        column
    }

    pub fn add_inequality(&mut self, inequality: Rc<Inequality>) {
        self.add_aged(inequality, 0);
    }

    fn add_aged(&mut self, inequality: Rc<Inequality>, age: u8) -> Row {
        let (arc, has_flows) = (inequality.arc.index(), !inequality.flows.is_empty());
        let flows = self.routes_on[arc].iter().take_while(|_| has_flows).filter_map(|&at| {
            let (route, column) = &self.routes[at as usize];
            Some((*column, inequality.factor(route.commodity)?))
        });
        let openings = inequality.openings.iter();
        let openings = openings.map(|&(arc, factor)| (self.openings[arc.index()], -factor));
        let row = self.lp.add_row((f64::NEG_INFINITY, inequality.at_most), flows.chain(openings));
        if has_flows {
            self.inequalities_on[arc].push(self.inequalities.len() as u32);
        }
        self.inequalities.push((inequality, row, age));
        row
    }

    /// Bounds the openings, and shuts the routes that are not allowed.
    pub fn impose(&mut self, restrictions: &Restrictions, problem: &CapacityProblem) {
        for (&column, &choice) in self.openings.iter().zip(&restrictions.choices) {
            self.lp.set_bounds(column, choice.bounds());
        }
        for (route, column) in &self.routes {
            let upper = if is_allowed(route, restrictions, problem) { f64::INFINITY } else { 0.0 };
            self.lp.set_bounds(*column, (0.0, upper));
        }
    }

    /// Makes it dearer to go unrouted. False when that has reached what the simplex can bear.
    pub fn raise_penalty(&mut self) -> bool {
        if self.penalty >= MOST_PENALTY {
            return false;
        }
        self.penalty *= PENALTY_GROWTH;
        self.commodities.iter().for_each(|&(_, column)| self.lp.set_cost(column, self.penalty));
        true
    }

    /// Whether some inequality fails even with no flow and every arc open that can be.
    pub fn is_contradictory(&self, choices: &[Choice]) -> bool {
        self.inequalities.iter().any(|(inequality, ..)| {
            let openings = inequality.openings.iter();
            let most = openings.map(|&(arc, factor)| factor * choices[arc.index()].bounds().1);
            most.sum::<f64>() + inequality.at_most < -INTEGRAL
        })
    }

    pub fn point(&self) -> Point {
        let mut routes = vec![Vec::new(); self.commodities.len()];
        for (route, column) in &self.routes {
            let flow = self.lp.value(*column);
            if flow > NO_FLOW {
                routes[route.commodity.index()].push((Rc::clone(route), flow));
            }
        }
        let mut flows: Vec<Vec<(CommodityId, f64)>> = vec![Vec::new(); self.openings.len()];
        for (route, flow) in routes.iter().flatten() {
            for arc in &route.arcs {
                match flows[arc.index()].last_mut() {
                    Some(last) if last.0 == route.commodity => last.1 += flow,
                    _ => flows[arc.index()].push((route.commodity, *flow)),
                }
            }
        }
        let openings = self.openings.iter().map(|&column| self.lp.value(column)).collect();
        Point { openings, flows, routes, unrouted: self.unrouted() }
    }

    pub fn unrouted(&self) -> f64 {
        self.commodities.iter().map(|&(_, column)| self.lp.value(column)).sum()
    }

    pub fn value(&self) -> f64 {
        self.paid + self.scale * self.lp.objective()
    }

    /// Solves within `limits`, whose cutoff is a design's cost.
    pub fn solve(
        &mut self,
        limits: Limits,
        routing: &mut Routing<'_, '_>,
    ) -> Result<Outcome, Halt> {
        let limits = Limits { cutoff: (limits.cutoff - self.paid) / self.scale, ..limits };
        let outcome = self.lp.solve(limits, &mut || routing.run.should_stop());
        routing.finder.work += std::mem::take(&mut self.lp.work);
        if outcome == Outcome::Stopped { Err(Halt) } else { Ok(outcome) }
    }
}

fn is_allowed(route: &Route, restrictions: &Restrictions, problem: &CapacityProblem) -> bool {
    restrictions.allow(route.commodity, problem.demands[route.commodity.index()], &route.arcs)
}

//! A route for each commodity, which may overload arcs at a penalty. Changes can be undone.

use crate::model::{ArcId, CommodityId};
use crate::solve::capacities::problem::CapacityProblem;

/// An overload counts as this many mean demands more than it is, so that a slight one matters too.
const STEP: f64 = 0.1;

pub struct Packing {
    pub routes: Vec<Vec<ArcId>>,
    flow_costs: Vec<f64>,
    /// Per arc.
    pub users: Vec<Vec<CommodityId>>,
    /// The load less the room.
    pub excess: Vec<f64>,
    /// What one more user would pay to open the arc. A move may change that for a while.
    pub fees: Vec<f64>,
    /// The penalty for each unit of overload.
    pub weights: Vec<f64>,
    /// What the first user pays.
    opening_costs: Vec<f64>,
    step: f64,
    pub cost: f64,
    penalty: f64,
    pub overloads: usize,
    /// The commodities that were lifted since the last commit, and where their old arcs are kept.
    journal: Vec<(CommodityId, std::ops::Range<usize>)>,
    journal_arcs: Vec<ArcId>,
    is_journalled: Vec<bool>,
}

impl Packing {
    /// No commodity has a route yet.
    pub fn new(problem: &CapacityProblem, weight: f64) -> Self {
        let (count, arcs) = (problem.demands.len(), problem.rooms.len());
        let opening_costs = problem.prices(&problem.given, |arc| problem.opening_costs[arc]);
        Self {
            routes: vec![Vec::new(); count],
            flow_costs: vec![0.0; count],
            users: vec![Vec::new(); arcs],
            excess: problem.rooms.iter().map(|room| -room).collect(),
            fees: opening_costs.clone(),
            weights: vec![weight; arcs],
            opening_costs,
            step: STEP * problem.mean_demand(),
            cost: problem.paid,
            penalty: 0.0,
            overloads: 0,
            journal: Vec::new(),
            journal_arcs: Vec::new(),
            is_journalled: vec![false; count],
        }
    }

    pub fn value(&self) -> f64 {
        self.cost + self.penalty
    }

    fn overload(&self, excess: f64) -> f64 {
        if excess > 0.0 { excess + self.step } else { 0.0 }
    }

    fn load(&mut self, arc: usize, demand: f64) {
        let (old, new) = (self.excess[arc], self.excess[arc] + demand);
        self.penalty += self.weights[arc] * (self.overload(new) - self.overload(old));
        self.overloads = self.overloads + usize::from(new > 0.0) - usize::from(old > 0.0);
        self.excess[arc] = new;
    }

    /// What each arc would add to the value if a commodity with this demand took it.
    pub fn write_prices(&self, demand: f64, rooms: &[f64], prices: &mut [f64]) {
        let arcs = self.excess.iter().zip(&self.weights).zip(&self.fees).zip(rooms);
        for (price, (((&excess, weight), fee), &room)) in prices.iter_mut().zip(arcs) {
            let added = weight * (self.overload(excess + demand) - self.overload(excess));
            *price = if demand > room { f64::INFINITY } else { fee + added };
        }
    }

    pub fn lift(&mut self, commodity: CommodityId, problem: &CapacityProblem) {
        let at = commodity.index();
        let mut route = std::mem::take(&mut self.routes[at]);
        if !std::mem::replace(&mut self.is_journalled[at], true) {
            let start = self.journal_arcs.len();
            self.journal_arcs.extend(&route);
            self.journal.push((commodity, start..self.journal_arcs.len()));
        }
        self.cost -= std::mem::take(&mut self.flow_costs[at]);
        for arc in route.drain(..).map(ArcId::index) {
            let users = &mut self.users[arc];
            users.iter().position(|&user| user == commodity).map(|place| users.swap_remove(place));
            if users.is_empty() {
                self.cost -= self.opening_costs[arc];
                self.fees[arc] = self.opening_costs[arc];
            }
            self.load(arc, -problem.demands[at]);
        }
        self.routes[at] = route;
    }

    /// Gives a lifted commodity a route.
    pub fn place(&mut self, commodity: CommodityId, route: &[ArcId], problem: &CapacityProblem) {
        let at = commodity.index();
        self.flow_costs[at] = problem.network.path_cost(commodity, route);
        self.cost += self.flow_costs[at];
        for arc in route.iter().map(|arc| arc.index()) {
            if self.users[arc].is_empty() {
                self.cost += self.opening_costs[arc];
                self.fees[arc] = 0.0;
            }
            self.users[arc].push(commodity);
            self.load(arc, problem.demands[at]);
        }
        self.routes[at].extend(route);
    }

    /// Ends the fees that a move had set.
    pub fn reset_fees(&mut self) {
        for ((fee, users), &cost) in self.fees.iter_mut().zip(&self.users).zip(&self.opening_costs)
        {
            *fee = if users.is_empty() { cost } else { 0.0 };
        }
    }

    pub fn commit(&mut self) {
        self.journal.drain(..).for_each(|entry| self.is_journalled[entry.0.index()] = false);
        self.journal_arcs.clear();
    }

    pub fn undo(&mut self, problem: &CapacityProblem) {
        let arcs = std::mem::take(&mut self.journal_arcs);
        for at in 0..self.journal.len() {
            let (commodity, range) = self.journal[at].clone();
            if self.routes[commodity.index()] != arcs[range.clone()] {
                self.lift(commodity, problem);
                self.place(commodity, &arcs[range], problem);
            }
        }
        self.journal_arcs = arcs;
        self.commit();
    }

    /// Adds everything up afresh, after new weights and against the drift of running sums.
    pub fn recount(&mut self, problem: &CapacityProblem) {
        self.cost = problem.paid + self.flow_costs.iter().sum::<f64>();
        (self.penalty, self.overloads) = (0.0, 0);
        for arc in 0..self.users.len() {
            self.excess[arc] = -problem.rooms[arc];
            if !self.users[arc].is_empty() {
                self.cost += self.opening_costs[arc];
                self.load(arc, self.users[arc].iter().map(|id| problem.demands[id.index()]).sum());
            }
        }
    }
}

//! A design that is changed one route at a time, with its cost kept up to date and an undo.

use crate::model::{ArcId, CommodityId};
use crate::solve::problem::Problem;

#[derive(Clone, Default)]
pub struct Design {
    pub cost: f64,
    /// Per commodity. One that is lifted, or not searched, has an empty route.
    pub routes: Vec<Vec<ArcId>>,
    /// Per arc.
    pub users: Vec<Vec<CommodityId>>,
    /// What one more route would pay to open each arc.
    pub prices: Vec<f64>,
    /// The prices of arcs that no route uses.
    full_prices: Vec<f64>,
    flow_costs: Vec<f64>,
    /// The routes lifted since the last commit, oldest first, with their arcs in `lifted_arcs`.
    lifted: Vec<(CommodityId, f64, usize)>,
    lifted_arcs: Vec<ArcId>,
    committed_cost: f64,
}

impl Design {
    /// The design with no routes.
    pub fn new(problem: &Problem) -> Self {
        let prices = problem.prices(&problem.given, |arc| problem.opening_costs[arc]);
        Self {
            cost: problem.paid(&problem.given),
            routes: vec![Vec::new(); problem.commodity_count()],
            users: vec![Vec::new(); prices.len()],
            full_prices: prices.clone(),
            prices,
            flow_costs: vec![0.0; problem.commodity_count()],
            ..Self::default()
        }
    }

    /// Becomes a copy of a committed design, reusing memory.
    pub fn copy_from(&mut self, other: &Self) {
        self.routes.clone_from(&other.routes);
        self.users.clone_from(&other.users);
        self.prices.clone_from(&other.prices);
        self.flow_costs.clone_from(&other.flow_costs);
        self.cost = other.cost;
        self.commit();
    }

    /// Takes a commodity off the network.
    pub fn lift(&mut self, commodity: CommodityId) {
        let at = commodity.index();
        self.lifted.push((commodity, self.flow_costs[at], self.lifted_arcs.len()));
        self.lifted_arcs.extend_from_slice(&self.routes[at]);
        self.remove(commodity);
    }

    fn remove(&mut self, commodity: CommodityId) {
        let mut saving = std::mem::take(&mut self.flow_costs[commodity.index()]);
        for arc in self.routes[commodity.index()].drain(..).map(ArcId::index) {
            let users = &mut self.users[arc];
            if let Some(at) = users.iter().position(|&user| user == commodity) {
                users.swap_remove(at);
            }
            if users.is_empty() {
                self.prices[arc] = self.full_prices[arc];
                saving += self.full_prices[arc];
            }
        }
        self.cost -= saving;
    }

    /// Routes a lifted commodity.
    pub fn place(&mut self, commodity: CommodityId, route: &[ArcId], flow_cost: f64) {
        self.cost += flow_cost;
        self.flow_costs[commodity.index()] = flow_cost;
        self.routes[commodity.index()].extend_from_slice(route);
        for arc in route.iter().map(|arc| arc.index()) {
            if self.users[arc].is_empty() {
                self.cost += self.full_prices[arc];
            }
            self.prices[arc] = 0.0;
            self.users[arc].push(commodity);
        }
    }

    /// What the commodity's leaving would save.
    pub fn saving(&self, commodity: CommodityId) -> f64 {
        let own =
            self.routes[commodity.index()].iter().filter(|arc| self.users[arc.index()].len() == 1);
        own.fold(self.flow_costs[commodity.index()], |sum, arc| sum + self.full_prices[arc.index()])
    }

    /// Puts an arc's price back after the caller changed it.
    pub fn reset_price(&mut self, arc: ArcId) {
        let at = arc.index();
        self.prices[at] = if self.users[at].is_empty() { self.full_prices[at] } else { 0.0 };
    }

    /// Whether a route lifted since the last commit used the arc.
    pub fn was_used(&self, arc: ArcId) -> bool {
        self.lifted_arcs.contains(&arc)
    }

    pub fn commit(&mut self) {
        self.lifted.clear();
        self.lifted_arcs.clear();
        self.committed_cost = self.cost;
    }

    /// Returns to the last commit.
    pub fn undo(&mut self) {
        let mut arcs = std::mem::take(&mut self.lifted_arcs);
        while let Some((commodity, flow_cost, start)) = self.lifted.pop() {
            self.remove(commodity);
            self.place(commodity, &arcs[start..], flow_cost);
            arcs.truncate(start);
        }
        self.lifted_arcs = arcs;
        self.cost = self.committed_cost;
    }

    /// Adds the cost up afresh, free of the rounding that many changes leave.
    pub fn recount(&mut self, problem: &Problem) {
        let used = self.users.iter().zip(&self.full_prices).filter(|entry| !entry.0.is_empty());
        let opening: f64 = used.map(|entry| entry.1).sum();
        self.cost = problem.paid(&problem.given) + opening + self.flow_costs.iter().sum::<f64>();
        self.commit();
    }
}

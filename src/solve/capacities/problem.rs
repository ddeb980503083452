//! The instance as the search with capacities sees it.

use crate::model::{Arc, ArcId, CommodityId, Fixed, Instance, sort_by_number, tolerance};
use crate::paths::Network;
use crate::solve::branch_and_price::COST_RANGE;
use crate::solve::problem::{Choice, Problem, Uncapacitated};
use crate::solve::progress::{Halt, Run};
use crate::solve::route_finder::RouteFinder;
use crate::solve::settings::{Settings, Speedups};
use std::rc::Rc;

/// Whether all demands together are more than some arc can carry.
pub fn can_be_filled(instance: &Instance) -> bool {
    rooms(instance).any(f64::is_finite)
}

fn rooms(instance: &Instance) -> impl Iterator<Item = f64> {
    let data = instance.data();
    let total: f64 = data.commodities.iter().map(|commodity| commodity.demand).sum();
    data.arcs.iter().map(move |arc: &Arc| {
        let room = arc.capacity.map(|capacity| capacity + tolerance::limit_slack(capacity));
        let can_fill = |&room: &f64| room < total && arc.fixed != Some(Fixed::Closed);
        room.filter(can_fill).unwrap_or(f64::INFINITY)
    })
}

pub struct CapacityProblem {
    pub instance: Rc<Instance>,
    pub network: Rc<Network>,
    pub opening_costs: Vec<f64>,
    pub given: Vec<Choice>,
    pub demands: Vec<f64>,
    /// The most load on each arc, tolerance included. Infinite where it cannot be reached.
    pub rooms: Vec<f64>,
    /// What it typically costs to open an arc and send a commodity over it.
    pub typical_cost: f64,
    /// The cost that counts as 1 in the simplex.
    pub scale: f64,
    /// What the arcs cost that are open from the start.
    pub paid: f64,
    /// More than any design costs.
    pub ceiling: f64,
    pub speedups: Speedups,
    /// Private, since what can be done with it ignores capacities.
    relaxed: Problem,
}

impl CapacityProblem {
    pub fn new(instance: &Rc<Instance>, settings: &Settings) -> Self {
        let relaxed = Problem::new(Uncapacitated::relaxation_of(instance), settings);
        let data = instance.data();
        let demands: Vec<f64> = data.commodities.iter().map(|it| it.demand).collect();
        let total: f64 = demands.iter().sum();
        let usable = || data.arcs.iter().zip(&relaxed.given).filter(|it| *it.1 != Choice::Closed);
        let mean = total / demands.len() as f64;
        let cost = |(arc, &given): (&Arc, &Choice)| {
            mean * arc.flow_cost + if given == Choice::Free { arc.opening_cost } else { 0.0 }
        };
        let mut costs: Vec<f64> = usable().map(cost).filter(|&cost| cost > 0.0).collect();
        sort_by_number(&mut costs, |&cost| cost);
        let own = data.commodities.iter().flat_map(|commodity| {
            commodity.overrides.iter().filter_map(|own| Some(commodity.demand * own.flow_cost?))
        });
        let all: f64 =
            usable().map(|(arc, _)| arc.opening_cost + total * arc.flow_cost).chain(own).sum();
        let typical_cost = costs.get(costs.len() / 2).copied().unwrap_or(all);
        let typical_cost = if typical_cost > 0.0 { typical_cost } else { 1.0 };
        Self {
            instance: Rc::clone(instance),
            network: Rc::clone(&relaxed.network),
            opening_costs: relaxed.opening_costs.clone(),
            given: relaxed.given.clone(),
            rooms: rooms(instance).collect(),
            demands,
            typical_cost,
            scale: typical_cost.max(relaxed.greatest_cost() / COST_RANGE),
            paid: relaxed.paid(&relaxed.given),
            ceiling: 1.01 * all + typical_cost,
            speedups: relaxed.speedups,
            relaxed,
        }
    }

    pub fn arcs(&self) -> impl ExactSizeIterator<Item = ArcId> + use<> {
        self.relaxed.arcs()
    }

    pub fn commodities(&self) -> impl ExactSizeIterator<Item = CommodityId> + use<> {
        self.network.commodities()
    }

    pub fn is_symmetric(&self) -> bool {
        self.relaxed.is_symmetric()
    }

    pub fn total_demand(&self) -> f64 {
        self.demands.iter().sum()
    }

    pub fn mean_demand(&self) -> f64 {
        self.total_demand() / self.demands.len() as f64
    }

    /// The arc's opening cost, unless that is paid from the start or never.
    pub fn free_cost(&self, arc: ArcId) -> f64 {
        if self.given[arc.index()] == Choice::Free { self.opening_costs[arc.index()] } else { 0.0 }
    }

    /// Prices for routing: nothing on open arcs, and `free` on free ones.
    pub fn prices(&self, choices: &[Choice], free: impl Fn(usize) -> f64) -> Vec<f64> {
        self.relaxed.prices(choices, free)
    }

    pub fn list_paths(&self, finder: &mut RouteFinder, run: &mut Run<'_>) -> Result<(), Halt> {
        if self.speedups.listing { finder.list_paths(&self.relaxed, run) } else { Ok(()) }
    }

    /// The arcs that `routes` put too much load on.
    pub fn overloaded(&self, routes: &[Vec<ArcId>]) -> Vec<ArcId> {
        let mut loads = vec![0.0; self.rooms.len()];
        for (route, demand) in routes.iter().zip(&self.demands) {
            route.iter().for_each(|arc| loads[arc.index()] += demand);
        }
        self.arcs().filter(|arc| loads[arc.index()] > self.rooms[arc.index()]).collect()
    }
}

/// All that it takes to route a commodity.
pub struct Routing<'a, 'b> {
    pub problem: &'a CapacityProblem,
    pub finder: &'a mut RouteFinder,
    pub run: &'a mut Run<'b>,
}

impl Routing<'_, '_> {
    /// See [`RouteFinder::cheapest`].
    pub fn cheapest(
        &mut self,
        commodity: CommodityId,
        prices: &[f64],
        cutoff: f64,
        route: &mut Vec<ArcId>,
    ) -> Result<Option<f64>, Halt> {
        self.finder.cheapest(commodity, prices, cutoff, route, self.run)
    }

    /// Hands `routes` to the checker if they fit, and says whether they do.
    pub fn offer(&mut self, routes: &[Vec<ArcId>]) -> Result<bool, Halt> {
        let fits = self.problem.overloaded(routes).is_empty();
        if fits {
            self.run.offer(&self.problem.instance, routes)?;
        }
        Ok(fits)
    }
}

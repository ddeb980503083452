//! The instance as the search without capacities sees it.

use super::settings::{Settings, Speedups};
use crate::model::{ArcId, CommodityId, Fixed, Instance, sort_by_number};
use crate::paths::Network;
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// What a part of the search has decided about an arc. An open arc is paid for, used or not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Choice {
    Free,
    Open,
    Closed,
}

impl Choice {
    /// The least and the most that the arc's opening variable can be.
    pub fn bounds(self) -> (f64, f64) {
        (f64::from(u8::from(self == Self::Open)), f64::from(u8::from(self != Self::Closed)))
    }
}

/// An instance that has no capacities.
pub struct Uncapacitated(Instance);

impl Uncapacitated {
    /// Leaves the capacities out. What is proved of the result is only a bound on `instance`.
    pub fn relaxation_of(instance: &Instance) -> Self {
        Self(instance.without_capacities())
    }
}

#[cfg(test)]
impl From<Instance> for Uncapacitated {
    fn from(instance: Instance) -> Self {
        assert!(!instance.data().has_capacities());
        Self(instance)
    }
}

/// Commodities here do not compete for room, so each takes its cheapest open route. Whatever relies
/// on that asks for this type.
pub struct Problem {
    pub instance: Instance,
    pub network: Rc<Network>,
    pub opening_costs: Vec<f64>,
    /// The choices that the instance and its reductions make.
    pub given: Vec<Choice>,
    /// The commodities that the search routes. Any design for them has room for the others.
    pub commodities: Vec<CommodityId>,
    /// The least that all routes cost, once that is known.
    pub flow_floor: f64,
    pub speedups: Speedups,
}

impl Problem {
    pub fn new(instance: impl Into<Uncapacitated>, settings: &Settings) -> Self {
        let Uncapacitated(instance) = instance.into();
        let network = Rc::new(Network::new(&instance, settings.alpha));
        let arcs = &instance.data().arcs;
        let given = arcs.iter().map(|arc| match arc.fixed {
            Some(Fixed::Open) => Choice::Open,
            Some(Fixed::Closed) => Choice::Closed,
            None if arc.tail == arc.head => Choice::Closed,
            // Opening an arc that costs nothing can only help.
            None if arc.opening_cost == 0.0 => Choice::Open,
            None => Choice::Free,
        });
        let speedups = settings.speedups();
        Self {
            opening_costs: arcs.iter().map(|arc| arc.opening_cost).collect(),
            given: given.collect(),
            commodities: network.commodities().collect(),
            flow_floor: 0.0,
            speedups,
            network,
            instance,
        }
    }

    pub fn arcs(&self) -> impl ExactSizeIterator<Item = ArcId> + use<> {
        (0..self.opening_costs.len()).map(ArcId::new)
    }

    /// Whether every arc that can be used is a two-way link.
    pub fn is_symmetric(&self) -> bool {
        let arcs = self.instance.data().arcs.iter().zip(&self.given);
        arcs.into_iter().all(|(arc, &given)| arc.two_way || given == Choice::Closed)
    }

    /// One more than the greatest index of a commodity.
    pub fn commodity_count(&self) -> usize {
        self.network.commodities().len()
    }

    /// Prices for routing under `choices`: nothing on open arcs, and `free` on free ones.
    pub fn prices(&self, choices: &[Choice], free: impl Fn(usize) -> f64) -> Vec<f64> {
        let price = |(at, choice): (usize, &Choice)| match choice {
            Choice::Open => 0.0,
            Choice::Closed => f64::INFINITY,
            Choice::Free => free(at),
        };
        choices.iter().enumerate().map(price).collect()
    }

    /// What the open arcs of `choices` cost.
    pub fn paid(&self, choices: &[Choice]) -> f64 {
        let open = choices.iter().zip(&self.opening_costs).filter(|entry| *entry.0 == Choice::Open);
        open.fold(0.0, |sum, entry| sum + entry.1)
    }

    /// The opening costs that are still to decide. Only those may steer a scale.
    pub fn free_costs(&self) -> impl Iterator<Item = f64> {
        let arcs = self.given.iter().zip(&self.opening_costs);
        arcs.filter(|entry| *entry.0 == Choice::Free).map(|entry| *entry.1)
    }

    /// A typical cost of one arc, which tolerances and temperatures are measured in.
    pub fn typical_cost(&self) -> f64 {
        let mut costs: Vec<f64> = self.free_costs().collect();
        sort_by_number(&mut costs, |&cost| cost);
        costs.get(costs.len() / 2).copied().unwrap_or(1.0)
    }

    /// The most that opening an arc, or sending a commodity over one, can cost.
    pub fn greatest_cost(&self) -> f64 {
        let data = self.instance.data();
        let is_usable = |arc: &ArcId| self.given[arc.index()] != Choice::Closed;
        let demand = data.commodities.iter().map(|commodity| commodity.demand).fold(0.0, f64::max);
        let common =
            self.arcs().filter(is_usable).map(|arc| demand * data.arcs[arc.index()].flow_cost);
        let own = data.commodities.iter().flat_map(|commodity| {
            let overrides = commodity.overrides.iter().filter(|own| is_usable(&own.arc));
            overrides.filter_map(|own| Some(commodity.demand * own.flow_cost?))
        });
        self.free_costs().chain(common).chain(own).fold(0.0, f64::max)
    }
}

//! What a node hands to its children: its paths and cycles, with their multipliers.

use super::cycle::{Cycle, Link, are_rivals};
use crate::model::{CommodityId, sort_by_number};
use crate::solve::presolve::Pool;
use crate::solve::problem::{Choice, Problem};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

#[derive(Clone, Serialize, Deserialize)]
pub struct Dual {
    pub pool: Pool,
    pub cycles: Vec<Cut>,
    /// Per arc, the level that the smoother's softness pulls towards.
    pub anchors: Vec<f32>,
}

/// A cycle with its multiplier μ, and how far that moved in its last stride.
#[derive(Clone, Serialize, Deserialize)]
pub struct Cut {
    pub cycle: Rc<Cycle>,
    pub price: f32,
    pub drift: f32,
}

impl Dual {
    pub fn new(pool: Pool, problem: &Problem) -> Self {
        Self { pool, cycles: Vec::new(), anchors: vec![0.0; problem.given.len()] }
    }

    pub fn group_of(&self, commodity: CommodityId) -> Option<usize> {
        self.pool.groups.binary_search_by_key(&commodity, |group| group.commodity).ok()
    }

    /// Drops the cycles with no multiplier, and those that a crowded group cannot price.
    pub fn drop_idle_cycles(&mut self, problem: &Problem) {
        let crowded: Vec<CommodityId> = self
            .pool
            .groups
            .iter()
            .filter(|group| group.crowded)
            .map(|group| group.commodity)
            .collect();
        let is_priceable = |(link, next): (Link, _)| {
            crowded.binary_search(&link.commodity).is_err() || are_rivals([link.arc, next], problem)
        };
        self.cycles.retain(|Cut { cycle, price, .. }| {
            *price > 0.0 && (crowded.is_empty() || cycle.terms().all(is_priceable))
        });
    }

    /// Orders the cycles by length, and otherwise at random: neighbours are updated together, and
    /// so should be equally long and have little in common.
    pub fn add_cycles(&mut self, fresh: Vec<Cycle>) {
        self.cycles.extend(fresh.into_iter().map(|cycle| Cut {
            cycle: Rc::new(cycle),
            price: 0.0,
            drift: 0.0,
        }));
        sort_by_number(&mut self.cycles, |Cut { cycle, .. }| {
            cycle.links.len() as f64 + cycle.fingerprint as f64 / u64::MAX as f64
        });
    }

    /// Presolves, and hands the multipliers of cycles through decided arcs to the linking rows.
    /// False when some commodity has no path left.
    pub fn presolve(&mut self, choices: &mut [Choice], problem: &Problem) -> bool {
        if !self.pool.presolve(choices, problem) {
            return false;
        }
        let mut cycles = std::mem::take(&mut self.cycles);
        cycles.retain(|Cut { cycle, price, .. }| {
            let is_decided =
                |arc: usize| choices[arc] != Choice::Free || self.pool.is_absorbed(arc);
            let Some(fixed) = cycle.links.iter().position(|link| is_decided(link.arc.index()))
            else {
                return true;
            };
            for (commodity, arc) in
                cycle.linking_rows(fixed, choices[cycle.links[fixed].arc.index()] == Choice::Open)
            {
                if let Some(at) = self.group_of(commodity) {
                    self.pool.groups[at].add_price(arc, *price);
                }
            }
            false
        });
        self.cycles = cycles;
        true
    }
}

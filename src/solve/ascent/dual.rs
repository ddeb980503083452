//! What a node hands to its children: its paths, cycles and partitions, with their multipliers.

use crate::model::{CommodityId, sort_by_number};
use crate::solve::cuts::{Cycle, CycleTerm, Partition, are_rivals};
use crate::solve::pool::{PathGroup, Pool};
use crate::solve::problem::{Choice, Problem};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// A cycle's place in a node, and a share of the cycle itself, which several nodes hold.
const CYCLE_BYTES: usize = 48;

/// The multiplier λ of a linking row, and how far it moved in its last stride.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Multiplier {
    pub price: f32,
    pub drift: f32,
}

/// What the smoother adds to a path's price, in units of its temperature.
pub type Handicap = f32;
pub type PricedGroup = PathGroup<Multiplier, Handicap>;

#[derive(Clone, Serialize, Deserialize)]
pub struct Dual {
    pub pool: Pool<Multiplier, Handicap>,
    /// Per commodity, whether so many paths are near the cheapest that only prices on single arcs
    /// can be searched exactly. Pairs of routes always are.
    pub crowded: Vec<bool>,
    pub cycles: Vec<PricedCycle>,
    /// Over the arcs that are still to be decided.
    pub partitions: Vec<(Partition, Multiplier)>,
    /// Per arc, the level that the smoother's softness pulls towards.
    pub anchors: Vec<f32>,
}

/// A cycle with its multiplier μ, and how far that moved in its last stride.
#[derive(Clone, Serialize, Deserialize)]
pub struct PricedCycle {
    pub cycle: Rc<Cycle>,
    pub price: f32,
    pub drift: f32,
}

impl Dual {
    pub fn new(pool: Pool<Multiplier, Handicap>, problem: &Problem) -> Self {
        let network = &problem.network;
        let crowded = network.commodities().map(|id| network.is_protected(id)).collect();
        let anchors = vec![0.0; problem.given.len()];
        Self { pool, crowded, cycles: Vec::new(), partitions: Vec::new(), anchors }
    }

    pub fn bytes(&self) -> usize {
        let partitions: usize = self.partitions.iter().map(|it| size_of_val(&it.0.arcs[..])).sum();
        self.pool.bytes()
            + partitions
            + CYCLE_BYTES * self.cycles.len()
            + size_of_val(&self.anchors[..])
    }

    pub fn group_of(&self, commodity: CommodityId) -> Option<usize> {
        self.pool.groups.binary_search_by_key(&commodity, |group| group.commodity).ok()
    }

    /// Drops the cycles with no multiplier, and those that a crowded group cannot price.
    pub fn drop_idle_cycles(&mut self, problem: &Problem) {
        let none_crowded = !self.crowded.contains(&true);
        let is_priceable = |(term, next): (CycleTerm, _)| {
            !self.crowded[term.commodity.index()]
                || are_rivals([term.arc, next], term.commodity, problem)
        };
        self.cycles.retain(|PricedCycle { cycle, price, .. }| {
            *price > 0.0 && (none_crowded || cycle.pairs().all(is_priceable))
        });
    }

    /// Orders the cycles by length, and otherwise at random: neighbours are updated together, and
    /// so should be equally long and have little in common.
    pub fn add_cycles(&mut self, fresh: Vec<Cycle>) {
        self.cycles.extend(fresh.into_iter().map(|cycle| PricedCycle {
            cycle: Rc::new(cycle),
            price: 0.0,
            drift: 0.0,
        }));
        sort_by_number(&mut self.cycles, |PricedCycle { cycle, .. }| {
            cycle.terms.len() as f64 + cycle.fingerprint as f64 / u64::MAX as f64
        });
    }

    /// Presolves, and hands the multipliers of cycles through decided arcs to the linking rows.
    /// False when some commodity has no path left.
    pub fn presolve(&mut self, choices: &mut [Choice], problem: &Problem) -> bool {
        if !self.pool.presolve(choices, problem) {
            return false;
        }
        let mut cycles = std::mem::take(&mut self.cycles);
        cycles.retain(|PricedCycle { cycle, price, .. }| {
            let is_decided =
                |arc: usize| choices[arc] != Choice::Free || self.pool.is_absorbed(arc);
            let Some(fixed) = cycle.terms.iter().position(|term| is_decided(term.arc.index()))
            else {
                return true;
            };
            for (commodity, arc) in
                cycle.linking_rows(fixed, choices[cycle.terms[fixed].arc.index()] == Choice::Open)
            {
                if let Some(at) = self.group_of(commodity)
                    && let Some(multiplier) = self.pool.groups[at].note_mut(arc)
                {
                    multiplier.price += price;
                }
            }
            false
        });
        self.cycles = cycles;
        self.trim_partitions(choices);
        true
    }

    /// Exchanges the partitions with no multiplier for those of `fresh` that are new.
    pub fn renew_partitions(&mut self, fresh: Vec<Partition>, choices: &[Choice]) {
        self.partitions.retain(|entry| entry.1.price > 0.0);
        for mut partition in fresh {
            trim(&mut partition, choices, &self.pool);
            if partition.need > 0.0 && self.partitions.iter().all(|known| known.0 != partition) {
                self.partitions.push((partition, Multiplier::default()));
            }
        }
    }

    fn trim_partitions(&mut self, choices: &[Choice]) {
        self.partitions.retain_mut(|(partition, _)| {
            trim(partition, choices, &self.pool);
            partition.need > 0.0
        });
    }
}

/// Takes the decided arcs out of a partition. One that is charged to paths may be open.
fn trim(partition: &mut Partition, choices: &[Choice], pool: &Pool<Multiplier, Handicap>) {
    partition.arcs.retain(|&(arc, weight)| {
        let is_open = choices[arc.index()] == Choice::Open || pool.is_absorbed(arc.index());
        partition.need -= if is_open { weight } else { 0.0 };
        !is_open && choices[arc.index()] == Choice::Free
    });
}

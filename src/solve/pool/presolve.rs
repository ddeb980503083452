//! The paths of all commodities at one node, and the presolve that shrinks them.

use super::group::{Note, PathGroup};
use crate::solve::basics::bits;
use crate::solve::problem::{Choice, Problem};
use crate::solve::route_finder::RouteFinder;
use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
pub struct Pool<S = (), P = ()> {
    /// The commodities that still depend on a free arc, in order.
    pub groups: Vec<PathGroup<S, P>>,
    /// What the others pay.
    pub settled_cost: f64,
    /// The free arcs whose opening cost has moved into one commodity's paths.
    absorbed: Vec<bool>,
}

impl<S: Note, P: Note> Pool<S, P> {
    /// Commodities with at most `most` listed paths get complete groups, and the rest empty ones.
    pub fn new(problem: &Problem, finder: &RouteFinder, most: usize) -> Self {
        let group = |&commodity: &crate::model::CommodityId| {
            let list =
                finder.lists[commodity.index()].as_ref().filter(|list| list.len() <= most)?;
            let mut group = PathGroup::new(commodity, true);
            for (cost, arcs) in list.iter() {
                let (arcs, true) = group.mask_of(arcs, &problem.given) else { return None };
                group.push(arcs, cost);
            }
            Some(group)
        };
        let groups = problem
            .commodities
            .iter()
            .map(|id| group(id).unwrap_or_else(|| PathGroup::new(*id, false)));
        Self {
            groups: groups.collect(),
            settled_cost: 0.0,
            absorbed: vec![false; problem.given.len()],
        }
    }

    pub fn is_complete(&self) -> bool {
        self.groups.iter().all(|group| group.complete)
    }

    pub fn is_absorbed(&self, arc: usize) -> bool {
        self.absorbed[arc]
    }

    pub fn path_count(&self) -> usize {
        self.groups.iter().map(|group| group.paths.len()).sum()
    }

    pub fn bytes(&self) -> usize {
        let bytes = |group: &PathGroup<S, P>| {
            size_of::<PathGroup<S, P>>()
                + 32
                + size_of_val(&group.slots[..])
                + size_of_val(&group.paths[..])
        };
        self.groups.iter().map(bytes).sum::<usize>() + self.absorbed.len()
    }

    /// Brings the pool in line with `choices`, and decides what follows from them, until nothing
    /// changes. False when a commodity has no path left.
    pub fn presolve(&mut self, choices: &mut [Choice], problem: &Problem) -> bool {
        loop {
            let mut changed = false;
            for group in &mut self.groups {
                group.apply(choices);
                if problem.speedups.dominance || group.used == 0 {
                    group.drop_dominated(&problem.opening_costs);
                }
                if group.complete && group.paths.is_empty() {
                    return false;
                }
                if group.complete && problem.speedups.presolve {
                    // Whichever path the commodity takes, it needs these.
                    for slot in bits(group.mandatory()) {
                        choices[group.slots[slot].arc.index()] = Choice::Open;
                        changed = true;
                    }
                }
            }
            self.retire_settled();
            if !changed && !self.reduce_lonely_arcs(choices, problem) {
                return true;
            }
        }
    }

    /// A commodity whose paths need no free arc takes the cheapest, whatever else is decided.
    fn retire_settled(&mut self) {
        self.groups.retain(|group| {
            let settled = group.complete && group.used == 0;
            if settled {
                self.settled_cost += group.paths[0].cost;
            }
            !settled
        });
    }

    /// Closes the free arcs that no commodity can use, and charges those that only one can use to
    /// its paths, since such an arc is open exactly when that commodity takes it.
    fn reduce_lonely_arcs(&mut self, choices: &mut [Choice], problem: &Problem) -> bool {
        if !problem.speedups.presolve || !self.is_complete() {
            return false;
        }
        let mut users = vec![(0, 0, 0); choices.len()];
        for (at, group) in self.groups.iter().enumerate() {
            for slot in bits(group.used) {
                let entry = &mut users[group.slots[slot].arc.index()];
                *entry = (entry.0 + 1, at, slot);
            }
        }
        let mut changed = false;
        for (arc, (count, group, slot)) in users.into_iter().enumerate() {
            if count == 1 {
                self.groups[group].absorb(slot, problem.opening_costs[arc]);
                (self.absorbed[arc], changed) = (true, true);
            } else if count == 0 && choices[arc] == Choice::Free && !self.absorbed[arc] {
                choices[arc] = Choice::Closed;
            }
        }
        changed
    }
}

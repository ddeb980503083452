//! The OR, IF and CUT relations between two arcs, which hold over all feasible paths of a
//! commodity. They are read from the list of paths where there is one, and proved otherwise.

use crate::model::{ArcId, CommodityId};
use crate::paths::PathList;
use crate::solve::progress::{Halt, Run};
use crate::solve::route_finder::RouteFinder;
use std::collections::HashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// No path uses both arcs.
    Or,
    /// Each path that uses the first arc uses the second.
    If,
    /// Each path uses one arc or both.
    Cut,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Relation {
    pub kind: Kind,
    pub commodity: CommodityId,
    pub arcs: [ArcId; 2],
}

/// Which of a commodity's listed paths use each arc, as bit sets.
struct Incidence {
    arcs: Vec<ArcId>,
    users: Vec<u64>,
    words: usize,
    paths: usize,
}

impl Incidence {
    fn new(list: &PathList) -> Self {
        let mut arcs: Vec<ArcId> = list.iter().flat_map(|path| path.1).copied().collect();
        arcs.sort_unstable();
        arcs.dedup();
        let words = list.len().div_ceil(64);
        let mut users = vec![0; arcs.len() * words];
        for (path, (_, route)) in list.iter().enumerate() {
            for at in route.iter().filter_map(|arc| arcs.binary_search(arc).ok()) {
                users[at * words + path / 64] |= 1 << (path % 64);
            }
        }
        Self { arcs, users, words, paths: list.len() }
    }

    fn holds(&self, kind: Kind, arcs: [ArcId; 2]) -> bool {
        let [Ok(a), Ok(b)] = arcs.map(|arc| self.arcs.binary_search(&arc)) else { return false };
        let [a, b] = [a, b].map(|at| &self.users[at * self.words..][..self.words]);
        let mut pairs = a.iter().zip(b);
        match kind {
            Kind::Or => pairs.all(|(a, b)| a & b == 0),
            Kind::If => pairs.all(|(a, b)| a & !b == 0),
            Kind::Cut => {
                pairs.map(|(a, b)| (a | b).count_ones() as usize).sum::<usize>() == self.paths
            }
        }
    }
}

#[derive(Default)]
pub struct Relations {
    listed: HashMap<CommodityId, Incidence>,
    proved: HashMap<Relation, bool>,
    steps: HashMap<CommodityId, Vec<(usize, ArcId, usize)>>,
}

impl Relations {
    fn incidence(&mut self, commodity: CommodityId, finder: &RouteFinder) -> Option<&Incidence> {
        let list = finder.lists[commodity.index()].as_ref()?;
        Some(self.listed.entry(commodity).or_insert_with(|| Incidence::new(list)))
    }

    /// The arcs on some path of a commodity whose paths are listed.
    pub fn used_arcs(
        &mut self,
        commodity: CommodityId,
        finder: &RouteFinder,
    ) -> Option<Vec<ArcId>> {
        self.incidence(commodity, finder).map(|incidence| incidence.arcs.clone())
    }

    /// True only for a relation that holds. One that is hard to prove counts as false.
    pub fn holds(
        &mut self,
        relation: Relation,
        finder: &mut RouteFinder,
        run: &mut Run<'_>,
    ) -> Result<bool, Halt> {
        if let Some(incidence) = self.incidence(relation.commodity, finder) {
            return Ok(incidence.holds(relation.kind, relation.arcs));
        }
        if let Some(&known) = self.proved.get(&relation) {
            return Ok(known);
        }
        run.poll()?;
        let holds = self.prove(relation, finder, run)?;
        self.proved.insert(relation, holds);
        Ok(holds)
    }

    fn prove(
        &mut self,
        relation: Relation,
        finder: &mut RouteFinder,
        run: &mut Run<'_>,
    ) -> Result<bool, Halt> {
        let Relation { kind, commodity, arcs: [a, b] } = relation;
        let router = &mut finder.router;
        Ok(match kind {
            Kind::Or => {
                let steps =
                    self.steps.entry(commodity).or_insert_with(|| router.usable_steps(commodity));
                let of = |arc: ArcId| steps.iter().copied().filter(move |step| step.1 == arc);
                !of(a).any(|a| {
                    of(b).any(|b| {
                        router.may_follow(commodity, a, b) || router.may_follow(commodity, b, a)
                    })
                })
            }
            Kind::If => !router.usable_without(commodity, b).contains(&a),
            Kind::Cut => {
                let mut prices = vec![0.0; router.arc_count()];
                (prices[a.index()], prices[b.index()]) = (f64::INFINITY, f64::INFINITY);
                router
                    .cheapest(commodity, &prices, f64::INFINITY, &mut || run.should_stop())?
                    .is_none()
            }
        })
    }
}

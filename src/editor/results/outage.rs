//! What becomes of a design's demands when one link, site or risk fails.

use crate::model::tolerance::limit_slack;
use crate::model::{ArcId, CommodityId, Draft, Failure, Fixed, Instance, NodeId, Solution};
use crate::model::{loads, sort_by_number};
use crate::paths::{Abandoned, Network, Router, after_steps};
use crate::solve::basics::DisjointSets;
use std::{collections::BTreeSet, rc::Rc};

/// How long one search for a route may run: a page that stays lively against an open question.
const SEARCH_STEPS: usize = 1 << 16;
/// The orders in which reroutes are tried to fit: time against demands left without room.
const PACKING_ATTEMPTS: usize = 4;

/// What becomes of a demand whose main route is broken.
#[derive(Clone, Debug, PartialEq)]
pub enum Fate {
    /// No route within its limits is left among the built links, whatever their capacities.
    CutOff,
    /// Such a route is left, but no room was found on one. Another packing might have room.
    NoRoom,
    /// The search for a route was given up.
    Undecided,
    /// All reroutes of one failure fit together, beside the routes and backups that are intact.
    Rerouted(Vec<ArcId>),
    Backup,
    /// It starts or ends at the failed site, which no design can help.
    EndFails,
}

impl Fate {
    /// Whether the design is to blame for a demand that may go unserved.
    pub fn is_loss(&self) -> bool {
        matches!(self, Self::CutOff | Self::NoRoom | Self::Undecided)
    }
}

/// A design, ready to be asked about failures.
pub struct Outages {
    instance: Rc<Instance>,
    design: Rc<Solution>,
    /// Over the built arcs, within the limits that hold after a failure.
    router: Router,
    /// Per arc, the commodities whose route or backup takes it.
    users: Vec<Vec<CommodityId>>,
    /// Per node, the built arcs that end there.
    touching: Vec<Vec<ArcId>>,
    loads: Vec<f64>,
}

impl Outages {
    pub fn new(instance: &Rc<Instance>, design: &Rc<Solution>) -> Self {
        let data = instance.data();
        let mut users = vec![Vec::new(); data.arcs.len()];
        for (at, route) in design.routes.iter().enumerate() {
            route.all_arcs().iter().for_each(|arc| users[arc.index()].push(CommodityId::new(at)));
        }
        let mut touching = vec![Vec::new(); data.nodes.len()];
        for &id in &design.open_arcs {
            let arc = &data.arcs[id.index()];
            [arc.tail, arc.head].iter().for_each(|end| touching[end.index()].push(id));
        }
        let built = Instance::new(as_built(data, design)).expect("its values are the instance's");
        Self {
            router: Router::new(Rc::new(Network::new(&built, design.alpha))),
            loads: loads(instance, design),
            instance: Rc::clone(instance),
            design: Rc::clone(design),
            users,
            touching,
        }
    }

    /// The built links, the sites that they touch, and their risks.
    pub fn failures(&self) -> Vec<Failure> {
        let (data, built) = (self.instance.data(), &self.design.open_arcs);
        let mut failures: Vec<_> = built.iter().map(|&id| Failure::Arc(id)).collect();
        let touched = data.nodes.iter().zip(&self.touching).filter(|(_, arcs)| !arcs.is_empty());
        failures.extend(touched.map(|(node, _)| Failure::Node(node.name.clone())));
        let mut seen = std::collections::HashSet::new();
        let risks = built.iter().flat_map(|id| &data.arcs[id.index()].risks);
        failures.extend(risks.filter(|&risk| seen.insert(risk)).cloned().map(Failure::Risk));
        failures
    }

    /// The demands that `failure` takes off their main route, in order. The others keep theirs.
    pub fn fates(&mut self, failure: &Failure) -> Vec<(CommodityId, Fate)> {
        let (instance, design) = (Rc::clone(&self.instance), Rc::clone(&self.design));
        let data = instance.data();
        let (site, failed) = self.failed_parts(failure);
        let ends_at_site = |id: CommodityId| {
            let commodity = &data.commodities[id.index()];
            site == Some(commodity.source) || site == Some(commodity.sink)
        };
        // Counting hops keeps a reroute from taking more capacity than it needs.
        let mut prices = vec![1.0; data.arcs.len()];
        let mut hit = BTreeSet::new();
        for arc in failed {
            prices[arc.index()] = f64::INFINITY;
            hit.extend(self.users[arc.index()].iter().copied());
        }
        if site.is_some() {
            let all = (0..data.commodities.len()).map(CommodityId::new);
            hit.extend(all.filter(|&id| ends_at_site(id)));
        }
        let (mut parts, mut loads) = (self.parts(&prices), self.loads.clone());
        let mut fates = Vec::new();
        for id in hit {
            let (commodity, route) = (&data.commodities[id.index()], &design.routes[id.index()]);
            let mut survives = |arcs: &[ArcId]| {
                let is_intact = arcs.iter().all(|arc| prices[arc.index()].is_finite());
                if !is_intact {
                    arcs.iter().for_each(|arc| loads[arc.index()] -= commodity.demand);
                }
                is_intact
            };
            let main = survives(&route.arcs);
            let backup = route.backup.as_ref().is_some_and(|backup| survives(&backup.arcs));
            let fate = match () {
                () if ends_at_site(id) => Fate::EndFails,
                () if main => continue,
                () if backup => Fate::Backup,
                () if parts.find(commodity.source.index())
                    != parts.find(commodity.sink.index()) =>
                {
                    Fate::CutOff
                }
                () => self.reroute(id, &prices),
            };
            fates.push((id, fate));
        }
        if data.has_capacities() {
            self.fit_together(&mut fates, &prices, &loads);
        }
        fates
    }

    /// The site, if one fails, and the built arcs that fail.
    fn failed_parts(&self, failure: &Failure) -> (Option<NodeId>, Vec<ArcId>) {
        let data = self.instance.data();
        let built = self.design.open_arcs.iter().copied();
        match failure {
            Failure::Arc(id) => (None, built.filter(|arc| arc == id).collect()),
            Failure::Risk(name) => {
                (None, built.filter(|arc| data.arcs[arc.index()].risks.contains(name)).collect())
            }
            Failure::Node(name) => {
                let at = data.nodes.iter().position(|node| node.name == *name);
                (at.map(NodeId::new), at.map(|at| self.touching[at].clone()).unwrap_or_default())
            }
        }
    }

    /// The connected parts that are left. In a tree this spares every search.
    fn parts(&self, prices: &[f64]) -> DisjointSets {
        let data = self.instance.data();
        let mut parts = DisjointSets::new(data.nodes.len());
        for id in self.design.open_arcs.iter().filter(|id| prices[id.index()].is_finite()) {
            let arc = &data.arcs[id.index()];
            parts.join(arc.tail.index(), arc.head.index());
        }
        parts
    }

    fn reroute(&mut self, id: CommodityId, prices: &[f64]) -> Fate {
        match self.router.cheapest(id, prices, f64::INFINITY, &mut after_steps(SEARCH_STEPS)) {
            Ok(Some(path)) => Fate::Rerouted(path.arcs),
            Ok(None) => Fate::CutOff,
            Err(Abandoned) => Fate::Undecided,
        }
    }

    /// Places the reroutes one by one, the largest first. Those left out go first in the next
    /// attempt, and the attempt that leaves out the least volume stands.
    fn fit_together(
        &mut self,
        fates: &mut Vec<(CommodityId, Fate)>,
        prices: &[f64],
        loads: &[f64],
    ) {
        let instance = Rc::clone(&self.instance);
        let volume = |id: CommodityId| instance.data().commodities[id.index()].demand;
        let alone = fates.clone();
        let mut order: Vec<usize> = (0..alone.len()).collect();
        sort_by_number(&mut order, |&at| -volume(alone[at].0));
        let mut least = f64::INFINITY;
        for _ in 0..PACKING_ATTEMPTS {
            let (mut tried, mut loads, mut left_out) = (alone.clone(), loads.to_vec(), 0.0);
            for &at in &order {
                let (id, fate) = &mut tried[at];
                if let Fate::Rerouted(arcs) = fate {
                    *fate = self.place(*id, arcs, prices, &mut loads);
                    left_out += if *fate == Fate::NoRoom { volume(*id) } else { 0.0 };
                }
            }
            let before = order.clone();
            sort_by_number(&mut order, |&at| f64::from(tried[at].1 != Fate::NoRoom));
            if left_out < least {
                (least, *fates) = (left_out, tried);
            }
            if order == before {
                break;
            }
        }
    }

    /// Puts a demand on `wanted`, or else on another route with room, and adds it to `loads`.
    fn place(
        &mut self,
        id: CommodityId,
        wanted: &[ArcId],
        prices: &[f64],
        loads: &mut [f64],
    ) -> Fate {
        let instance = Rc::clone(&self.instance);
        let (arcs, volume) =
            (&instance.data().arcs, instance.data().commodities[id.index()].demand);
        let is_full = |arc: &&ArcId| {
            let capacity = arcs[arc.index()].capacity;
            capacity.is_some_and(|most| loads[arc.index()] + volume > most + limit_slack(most))
        };
        let mut route = wanted.to_vec();
        if wanted.iter().any(|arc| is_full(&arc)) {
            let (mut prices, built) = (prices.to_vec(), self.design.open_arcs.iter());
            built.filter(is_full).for_each(|arc| prices[arc.index()] = f64::INFINITY);
            let Fate::Rerouted(other) = self.reroute(id, &prices) else { return Fate::NoRoom };
            route = other;
        }
        route.iter().for_each(|arc| loads[arc.index()] += volume);
        Fate::Rerouted(route)
    }
}

/// The network for one search at a time: only the built arcs, no costs of carrying and no
/// capacities. A protected demand accepts its backup's limits after a failure.
fn as_built(data: &Draft, design: &Solution) -> Draft {
    let mut draft = data.clone();
    for arc in &mut draft.arcs {
        (arc.fixed, arc.capacity) = (Some(Fixed::Closed), None);
    }
    design.open_arcs.iter().for_each(|arc| draft.arcs[arc.index()].fixed = None);
    for commodity in &mut draft.commodities {
        if let Some(limits) = commodity.backup_limits() {
            commodity.limits = limits;
        }
        (commodity.demand, commodity.backup) = (0.0, None);
    }
    draft
}

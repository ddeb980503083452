//! Pairs of routes for protected commodities. A pair is one list: the main route, then the backup.
//!
//! The cheapest pair within limits is NP-hard to find. Suurballe's algorithm ignores the limits and
//! the risks, gives a bound, and ends the search if its pair fits. Otherwise `branch` extends the
//! main route arc by arc, and keeps the cheapest backup that the arcs so far leave.

mod branch;
mod diagnose;
mod exclusion;
mod suurballe;
#[cfg(test)]
mod tests;

use super::labels::Path;
use super::network::Network;
use super::router::{Abandoned, Router, Stop};
use crate::model::{ArcId, CommodityId, tolerance::CANCELLATION};
use branch::{Goal, Prefix};
use exclusion::Exclusion;
use std::rc::Rc;
use suurballe::Suurballe;

pub struct PairRouter {
    /// Each is aimed at the commodity with its own route's limits.
    main: Router,
    backup: Router,
    suurballe: Suurballe,
    exclusion: Exclusion,
    prefix: Prefix,
}

/// Each main route's cheapest pair, under a cutoff that `visit` returns.
struct BestOfEach<'a> {
    cutoff: f64,
    visit: &'a mut dyn FnMut(Path) -> f64,
}

impl Goal for BestOfEach<'_> {
    fn cutoff(&self) -> f64 {
        self.cutoff
    }

    fn reach(
        &mut self,
        main: &[ArcId],
        cost: f64,
        backup: &Path,
        pairs: &mut PairRouter,
        _: Stop<'_>,
    ) -> Result<(), Abandoned> {
        let [first, second] = match pairs.is_better_swapped(main, &backup.arcs) {
            true => [&backup.arcs, main],
            false => [main, &backup.arcs],
        };
        let cutoff =
            (self.visit)(Path { cost: cost + backup.cost, arcs: [first, second].concat() });
        // Bounds and costs are added up in different orders, and a tie must still prune.
        self.cutoff = self.cutoff.min(cutoff * (1.0 - CANCELLATION));
        Ok(())
    }
}

/// Every pair under a cutoff.
struct Each<'a> {
    commodity: CommodityId,
    cutoff: f64,
    visit: &'a mut dyn FnMut(&[ArcId], f64) -> bool,
    pair: Vec<ArcId>,
}

impl Goal for Each<'_> {
    fn cutoff(&self) -> f64 {
        self.cutoff
    }

    fn reach(
        &mut self,
        main: &[ArcId],
        cost: f64,
        _: &Path,
        pairs: &mut PairRouter,
        stop: Stop<'_>,
    ) -> Result<(), Abandoned> {
        let PairRouter { main: router, backup, exclusion, .. } = pairs;
        let may_swap = backup.aim.admits(main);
        let visit = |arcs: &[ArcId], extra: f64| {
            if may_swap && router.aim.prefers(arcs, main) {
                return true;
            }
            self.pair.clear();
            self.pair.extend(main.iter().chain(arcs));
            (self.visit)(&self.pair, cost + extra)
        };
        let finished =
            backup.enumerate(self.commodity, &exclusion.prices, self.cutoff - cost, stop, visit);
        // Enumeration may have used the completion bounds for its own.
        backup.completion.copy_from_slice(&pairs.suurballe.to_sink);
        finished
    }
}

impl PairRouter {
    /// `None` if no commodity is protected.
    pub fn new(network: &Rc<Network>) -> Option<Self> {
        let backups = network.for_backups()?;
        Some(Self {
            main: Router::new(Rc::clone(network)),
            backup: Router::new(Rc::new(backups)),
            suurballe: Suurballe::new(network.nodes),
            exclusion: Exclusion::default(),
            prefix: Prefix::default(),
        })
    }

    /// Whether the commodity needs a pair.
    pub fn serves(&self, commodity: CommodityId) -> bool {
        self.main.network.is_protected(commodity)
    }

    /// A count of the edges that searches have looked at.
    pub fn work(&self) -> u64 {
        self.main.work + self.backup.work + self.suurballe.work
    }

    /// Every (tail, arc, head) that the distances do not rule out for the commodity's backup.
    pub fn backup_steps(&mut self, commodity: CommodityId) -> Vec<(usize, ArcId, usize)> {
        self.backup.usable_steps(commodity)
    }

    /// As [`Router::cheapest`], for the two routes together.
    pub fn cheapest(
        &mut self,
        commodity: CommodityId,
        prices: &[f64],
        cutoff: f64,
        stop: Stop<'_>,
    ) -> Result<Option<Path>, Abandoned> {
        let (mut best, Some(bound)) = (None, self.start(commodity, prices, cutoff)) else {
            return Ok(None);
        };
        let goal = &mut BestOfEach { cutoff, visit: &mut |pair| best.insert(pair).cost };
        if !self.try_suurballe(prices, goal, stop)? && bound < goal.cutoff {
            self.branch(bound, prices, goal, stop)?;
        }
        Ok(best)
    }

    /// Shows `visit` main routes with their cheapest backups, perhaps twice. Each time it returns the
    /// cost that further pairs must stay under, and none that does is missed.
    pub fn search(
        &mut self,
        commodity: CommodityId,
        prices: &[f64],
        cutoff: f64,
        stop: Stop<'_>,
        visit: &mut dyn FnMut(Path) -> f64,
    ) -> Result<(), Abandoned> {
        let goal = &mut BestOfEach { cutoff, visit };
        let Some(bound) = self.start(commodity, prices, cutoff) else { return Ok(()) };
        self.try_suurballe(prices, goal, stop)?;
        if bound < goal.cutoff { self.branch(bound, prices, goal, stop) } else { Ok(()) }
    }

    /// As [`Router::enumerate`]. Two routes that could swap their roles are shown once.
    pub fn enumerate(
        &mut self,
        commodity: CommodityId,
        prices: &[f64],
        cutoff: f64,
        stop: Stop<'_>,
        visit: &mut dyn FnMut(&[ArcId], f64) -> bool,
    ) -> Result<(), Abandoned> {
        let Some(bound) = self.start(commodity, prices, cutoff) else { return Ok(()) };
        self.branch(bound, prices, &mut Each { commodity, cutoff, visit, pair: Vec::new() }, stop)
    }

    /// Aims at a commodity, and returns Suurballe's bound if that is under the cutoff.
    fn start(&mut self, commodity: CommodityId, prices: &[f64], cutoff: f64) -> Option<f64> {
        self.main.aim_at(commodity);
        self.backup.aim_at(commodity);
        let (network, aims) = (&*self.main.network, [&self.main.aim, &self.backup.aim]);
        let by_node = network.is_node_disjoint(commodity);
        let bound = self.suurballe.solve(network, aims, by_node, prices, cutoff)?;
        self.backup.completion.copy_from_slice(&self.suurballe.to_sink);
        self.exclusion.reset(prices, by_node);
        Some(bound)
    }

    /// Tries each of Suurballe's routes as the main one, and says whether his pair fits.
    fn try_suurballe(
        &mut self,
        prices: &[f64],
        goal: &mut dyn Goal,
        stop: Stop<'_>,
    ) -> Result<bool, Abandoned> {
        let steps = self.suurballe.routes(&self.main.aim);
        let routes: [Vec<ArcId>; 2] =
            steps.each_ref().map(|steps| steps.iter().map(|edge| edge.arc).collect());
        for (at, main) in routes.iter().enumerate() {
            let (aim, other) = (&self.main.aim, &routes[1 - at]);
            if !aim.admits(main) {
                continue;
            }
            let cost = main.iter().fold(0.0, |sum, &arc| sum + aim.cost(arc, prices));
            steps[at]
                .iter()
                .for_each(|&step| self.exclusion.add(step, aim.sink, &self.main.network));
            let fits = self.backup.aim.admits(other) && self.exclusion.allows(other);
            if let Some(backup) =
                self.backup.label(&self.exclusion.prices, goal.cutoff() - cost, stop)?
            {
                goal.reach(main, cost, &backup, self, stop)?;
            }
            self.exclusion.back_to(0);
            if fits {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Of two routes that could swap their roles, the better is the main one.
    fn is_better_swapped(&self, main: &[ArcId], backup: &[ArcId]) -> bool {
        self.backup.aim.admits(main) && self.main.aim.prefers(backup, main)
    }
}

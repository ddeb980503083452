//! Cheapest paths: from a list for the commodities that have few, and by labelling for the rest.
//!
//! A protected commodity's path is its main route followed by its backup. To the search, either
//! kind is just a set of arcs with a cost.

use super::problem::Problem;
use super::progress::{Halt, Run};
use crate::model::{ArcId, CommodityId};
use crate::paths::{Abandoned, Network, PairRouter, Path, PathList, Router};
use std::rc::Rc;

/// The most paths listed for one commodity, and about the most for all: memory and start-up time
/// against the presolve and cuts that a list allows.
const LISTED_EACH: usize = 2_000;
const LISTED_IN_ALL: usize = 300_000;
const LISTED_AT_LEAST: usize = 8;
/// Listing also gives up on paths longer than this on average, and on a search full of dead ends:
/// after so many looks at the stop signal, and one more for so many paths that it may find.
const ARCS_PER_PATH: usize = 32;
const LISTING_POLLS: usize = 4;
const PATHS_PER_POLL: usize = 64;
/// Up to this many paths, scanning the list is quicker than labelling.
const SCANNED: usize = 400;
/// What a labelling search counts as, and each edge that it looks at: about their nanoseconds.
const SEARCH_WORK: u64 = 200;
const EDGE_WORK: u64 = 15;
/// The same for scanning a list, and for each path in it.
const SCAN_WORK: u64 = 8;
const PATH_WORK: u64 = 2;

pub struct RouteFinder {
    /// Knows nothing of backups.
    pub router: Router,
    pub pairs: Option<PairRouter>,
    /// Per commodity, all of its feasible paths, cheapest first.
    pub lists: Vec<Option<PathList>>,
    /// A count of elementary steps. Effort is budgeted in it, so that a run can be repeated.
    pub work: u64,
}

/// All that it takes to route a commodity.
pub struct Routing<'a, 'b> {
    pub problem: &'a Problem,
    pub finder: &'a mut RouteFinder,
    pub run: &'a mut Run<'b>,
}

impl RouteFinder {
    pub fn new(network: Rc<Network>) -> Self {
        let lists = vec![None; network.commodities().len()];
        Self { pairs: PairRouter::new(&network), router: Router::new(network), lists, work: 0 }
    }

    /// A count of the edges that labelling has looked at.
    pub fn edges_seen(&self) -> u64 {
        self.router.work + self.pairs.as_ref().map_or(0, PairRouter::work)
    }

    /// As [`Router::cheapest`], with the backup if there is one.
    pub fn label(
        &mut self,
        commodity: CommodityId,
        prices: &[f64],
        cutoff: f64,
        stop: &mut dyn FnMut() -> bool,
    ) -> Result<Option<Path>, Abandoned> {
        match self.pairs.as_mut().filter(|pairs| pairs.serves(commodity)) {
            Some(pairs) => pairs.cheapest(commodity, prices, cutoff, stop),
            None => self.router.cheapest(commodity, prices, cutoff, stop),
        }
    }

    /// As [`Router::enumerate`], with the backups if there are any.
    pub fn enumerate(
        &mut self,
        commodity: CommodityId,
        prices: &[f64],
        cutoff: f64,
        stop: &mut dyn FnMut() -> bool,
        mut visit: impl FnMut(&[ArcId], f64) -> bool,
    ) -> Result<(), Abandoned> {
        match self.pairs.as_mut().filter(|pairs| pairs.serves(commodity)) {
            Some(pairs) => pairs.enumerate(commodity, prices, cutoff, stop, &mut visit),
            None => self.router.enumerate(commodity, prices, cutoff, stop, visit),
        }
    }

    /// The arcs that the distances do not rule out for the commodity or its backup, with repeats.
    pub fn usable_arcs(&mut self, commodity: CommodityId) -> impl Iterator<Item = ArcId> + use<> {
        let pairs = self.pairs.as_mut().filter(|pairs| pairs.serves(commodity));
        let backup = pairs.map(|pairs| pairs.backup_steps(commodity)).unwrap_or_default();
        self.router.usable_steps(commodity).into_iter().chain(backup).map(|step| step.1)
    }

    /// Lists the paths of each commodity that has few.
    pub fn list_paths(&mut self, problem: &Problem, run: &mut Run<'_>) -> Result<(), Halt> {
        let most =
            (LISTED_IN_ALL / problem.commodities.len().max(1)).clamp(LISTED_AT_LEAST, LISTED_EACH);
        let prices = vec![0.0; problem.opening_costs.len()];
        for &commodity in &problem.commodities {
            run.poll()?;
            let (mut list, mut entries, mut polls) = (PathList::default(), 0, 0);
            let mut too_slow = || {
                polls += 1;
                polls > LISTING_POLLS + most / PATHS_PER_POLL
            };
            let finished =
                self.enumerate(commodity, &prices, f64::INFINITY, &mut too_slow, |arcs, cost| {
                    list.push(cost, arcs);
                    entries += arcs.len();
                    list.len() <= most && entries <= ARCS_PER_PATH * most
                });
            self.lists[commodity.index()] = finished.ok().map(|()| list.sorted());
        }
        Ok(())
    }

    pub fn is_scanned(&self, commodity: CommodityId) -> bool {
        self.lists[commodity.index()].as_ref().is_some_and(|list| list.len() <= SCANNED)
    }

    /// Writes to `route` the path that is cheapest with `prices`, if that is under `cutoff`, and
    /// returns its priced cost.
    pub fn cheapest(
        &mut self,
        commodity: CommodityId,
        prices: &[f64],
        cutoff: f64,
        route: &mut Vec<ArcId>,
        run: &mut Run<'_>,
    ) -> Result<Option<f64>, Halt> {
        let Some(list) =
            self.lists[commodity.index()].as_ref().filter(|_| self.is_scanned(commodity))
        else {
            run.poll()?;
            let before = self.edges_seen();
            let path = self.label(commodity, prices, cutoff, &mut || run.should_stop())?;
            self.work += SEARCH_WORK + EDGE_WORK * (self.edges_seen() - before);
            return Ok(path.map(|path| {
                *route = path.arcs;
                path.cost
            }));
        };
        self.work += SCAN_WORK + PATH_WORK * list.len() as u64;
        Ok(list.cheapest(prices, cutoff).map(|(cost, arcs)| {
            arcs.clone_into(route);
            cost
        }))
    }
}

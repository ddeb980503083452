//! Independent parts of an instance. One tree over all of them would be as large as the product
//! of their own trees, so each is solved by itself.

use super::useless::MOST_PAIRS;
use crate::model::{
    ArcId, CommodityId, Draft, Error, Fixed, Instance, Solution, Status, sort_by_number,
};
use crate::paths::Network;
use crate::solve::basics::DisjointSets;
use crate::solve::progress::{Halt, Monitor, Progress, Run, SolveState};
use crate::solve::route_finder::RouteFinder;
use crate::solve::settings::{Method, Settings};
use std::rc::Rc;

/// Parts are bundled until they hold this many commodities, or this share of all: a smaller one is
/// not worth a solve of its own.
const LEAST_COMMODITIES: usize = 6;
const MOST_PARTS: usize = 64;
/// The gap, in percent, that every part reaches before any is proved.
const ROUGH_GAP: f64 = 10.0;

type Solve = fn(&Instance, &Settings, &mut dyn Monitor) -> Result<Solution, Error>;

/// Sets of commodities, of which no two can use the same arc that costs anything to open or
/// has a capacity.
pub struct Components(Vec<Vec<CommodityId>>);

/// The whole solve, as the monitor of the part in hand.
struct WholeSolve<'a, 'b> {
    instance: &'a Instance,
    parts: &'a Components,
    run: Run<'b>,
    current: usize,
    /// Per part: its best solution, and its best bound.
    designs: Vec<Option<Solution>>,
    bounds: Vec<f64>,
    /// What the arcs fixed open cost. The parts get them for nothing.
    paid: f64,
}

impl Components {
    /// The parts, if there are several. The paper's comparators are left as the paper has them.
    pub fn find(instance: &Instance, settings: &Settings) -> Option<Components> {
        let data = instance.data();
        let (arcs, count) = (data.arcs.len(), data.commodities.len());
        let applies = matches!(
            settings.method,
            Method::Auto | Method::BranchAndPrice | Method::BranchCutAndPrice
        );
        if !applies
            || !settings.speedups().independent_parts
            || count < 2 * LEAST_COMMODITIES
            || arcs.saturating_mul(count) > MOST_PAIRS
        {
            return None;
        }
        let mut finder = RouteFinder::new(Rc::new(Network::new(instance, settings.alpha)));
        let mut sets = DisjointSets::new(count + arcs);
        for commodity in 0..count {
            for arc in finder.usable_arcs(CommodityId::new(commodity)) {
                let data = &data.arcs[arc.index()];
                if data.opening_cost > 0.0 && data.fixed.is_none() || data.capacity.is_some() {
                    sets.join(commodity, count + arc.index());
                }
            }
        }
        let mut parts = vec![Vec::new(); count];
        (0..count)
            .for_each(|commodity| parts[sets.find(commodity)].push(CommodityId::new(commodity)));
        sort_by_number(&mut parts, |part| -(part.len() as f64));
        let least = LEAST_COMMODITIES.max(count / MOST_PARTS);
        let mut bundles: Vec<Vec<CommodityId>> = Vec::new();
        for part in parts.into_iter().filter(|part| !part.is_empty()) {
            match bundles.last_mut() {
                Some(last) if last.len() < least || part.len() < LEAST_COMMODITIES => {
                    last.extend(part)
                }
                _ => bundles.push(part),
            }
        }
        bundles.reverse();
        (bundles.len() > 1).then_some(Components(bundles))
    }

    pub fn solve(
        &self,
        instance: &Instance,
        settings: &Settings,
        monitor: &mut dyn Monitor,
        solve: Solve,
    ) -> Result<Solution, Error> {
        let mut state = SolveState::new(instance, settings, monitor.now());
        let fixed = instance.data().arcs.iter().filter(|arc| arc.fixed == Some(Fixed::Open));
        let (paid, count) = (fixed.map(|arc| arc.opening_cost).sum(), self.0.len());
        let run = Run { state: &mut state, monitor };
        let mut whole = WholeSolve {
            instance,
            parts: self,
            run,
            current: 0,
            designs: vec![None; count],
            bounds: vec![0.0; count],
            paid,
        };
        // Every part gets some design, then a good one, and only then a proof.
        let (mut proved, mut root_bound) = (0, Some(paid));
        for (pass, gap) in [100.0, ROUGH_GAP, 0.0].into_iter().enumerate() {
            for at in 0..count {
                whole.current = at;
                let start = whole.designs[at]
                    .as_ref()
                    .filter(|_| pass > 1)
                    .map_or(&settings.start, |design| &design.open_arcs)
                    .clone();
                let own = Settings { gap, time_limit: None, start, ..settings.clone() };
                let solution = solve(&self.instance(instance, at)?, &own, &mut whole)?;
                if solution.status == Status::Infeasible {
                    // Only the whole instance can name every such commodity by its own number.
                    return solve(instance, settings, whole.run.monitor);
                }
                let totals = &mut whole.run.state.solution;
                totals.tree_nodes += solution.tree_nodes;
                if gap == 0.0 {
                    (totals.paths, totals.separation_seconds) = (
                        totals.paths + solution.paths,
                        totals.separation_seconds + solution.separation_seconds,
                    );
                    root_bound = root_bound.zip(solution.root_bound).map(|(sum, part)| sum + part);
                    proved += usize::from(solution.status == Status::Optimal);
                }
                if whole
                    .update(solution.bound.unwrap_or(0.0), Some(&solution))
                    .and_then(|()| whole.run.poll())
                    .is_err()
                    && proved < count
                {
                    return state.outcome(monitor.now());
                }
            }
        }
        if proved == count {
            state.node_bound = f64::INFINITY;
        }
        state.solution.root_bound = root_bound;
        state.outcome(monitor.now())
    }

    fn instance(&self, whole: &Instance, at: usize) -> Result<Instance, Error> {
        let data = whole.data();
        let commodities =
            self.0[at].iter().map(|id| data.commodities[id.index()].clone()).collect();
        let mut draft = Draft { commodities, ..data.clone() };
        draft
            .arcs
            .iter_mut()
            .filter(|arc| arc.fixed == Some(Fixed::Open))
            .for_each(|arc| arc.opening_cost = 0.0);
        Ok(Instance::new(draft)?)
    }
}

impl WholeSolve<'_, '_> {
    /// Takes in the bound and the design of the part in hand.
    fn update(&mut self, bound: f64, design: Option<&Solution>) -> Result<(), Halt> {
        self.bounds[self.current] = self.bounds[self.current].max(bound);
        self.run.raise_bound(self.paid + self.bounds.iter().sum::<f64>());
        let cost = |design: Option<&Solution>| {
            design.and_then(|design| design.objective).unwrap_or(f64::INFINITY)
        };
        if cost(design) >= cost(self.designs[self.current].as_ref()) {
            return Ok(());
        }
        self.designs[self.current] = design.cloned();
        let mut routes: Vec<Vec<ArcId>> = vec![Vec::new(); self.instance.data().commodities.len()];
        for (commodities, design) in self.parts.0.iter().zip(&self.designs) {
            let Some(design) = design else { return Ok(()) };
            commodities
                .iter()
                .zip(&design.routes)
                .for_each(|(id, route)| routes[id.index()] = route.all_arcs());
        }
        self.run.offer(self.instance, &routes)
    }
}

impl Monitor for WholeSolve<'_, '_> {
    fn now(&mut self) -> f64 {
        self.run.monitor.now()
    }

    fn should_stop(&mut self) -> bool {
        self.run.should_stop()
    }

    fn progress(&mut self, progress: Progress<'_>) {
        // A failure is on record, and stops the solve at the next look.
        _ = self.update(progress.bound, progress.design);
    }
}

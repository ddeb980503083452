//! What a solve without capacities says of the instance that has them: its bound holds, and so do
//! those of its designs that fit.

use super::capacities::can_be_filled;
use super::progress::SolveState;
use super::settings::Settings;
use crate::model::{Instance, Solution, Status, check, loads};
use std::rc::Rc;

/// The solve goes on until its gap is this part of the share of the load that does not fit: the
/// chance that its optimum fits after all, against time for the search with capacities.
const GAP_PER_OVERLOAD: f64 = 0.1;
/// Past this share, the capacities count as tight.
const TIGHT: f64 = 0.05;
/// While no design fits, it gets no more than this many nodes.
const PATIENCE: u64 = 2_000;

pub struct FirstSolve {
    pub instance: Rc<Instance>,
    /// The state of the solve with capacities.
    pub whole: SolveState,
    /// The cost of the best design without capacities, and the share of its load that does not fit.
    least_cost: f64,
    overload: f64,
}

impl FirstSolve {
    /// `None` where no capacity can be filled, so that the first solve is the only one.
    pub fn new(instance: &Instance, settings: &Settings, now: f64) -> Option<Self> {
        can_be_filled(instance).then(|| Self {
            instance: Rc::new(instance.clone()),
            whole: SolveState::new(instance, settings, now),
            least_cost: f64::INFINITY,
            overload: 0.0,
        })
    }

    /// Keeps a design if it is the best that fits.
    pub fn consider(&mut self, design: &Solution) {
        let Some(cost) = design.objective.filter(|&cost| cost < self.whole.best_cost()) else {
            return;
        };
        if check(&self.instance, design).is_ok() {
            self.whole.keep(design.clone());
        }
        if cost < self.least_cost {
            let (mut excess, mut all) = (0.0, f64::MIN_POSITIVE);
            for (arc, load) in self.instance.data().arcs.iter().zip(loads(&self.instance, design)) {
                excess += arc.capacity.map_or(0.0, |capacity| (load - capacity).max(0.0));
                all += load;
            }
            (self.least_cost, self.overload) = (cost, excess / all);
        }
    }

    /// Takes in the state of the solve without capacities.
    pub fn follow(&mut self, relaxed: &SolveState) {
        if relaxed.best_cost() < self.least_cost {
            self.consider(&relaxed.solution);
        }
        let (whole, theirs) = (&mut self.whole, &relaxed.solution);
        whole.node_bound = relaxed.bound();
        whole.stopped |= relaxed.stopped;
        whole.failure = whole.failure.take().or_else(|| relaxed.failure.clone());
        let ours = &mut whole.solution;
        (ours.tree_nodes, ours.paths, ours.root_bound, ours.separation_seconds) =
            (theirs.tree_nodes, theirs.paths, theirs.root_bound, theirs.separation_seconds);
        if theirs.status == Status::Infeasible {
            ours.status = Status::Infeasible;
            ours.unroutable.clone_from(&theirs.unroutable);
            ours.shortfall.clone_from(&theirs.shortfall);
        }
    }

    /// The cost of the best design without capacities, if it is better than any that fits.
    pub fn misfit(&self) -> Option<f64> {
        Some(self.least_cost).filter(|&cost| cost < self.whole.best_cost())
    }

    /// Whether so much does not fit that the search with capacities is all but sure to follow.
    pub fn is_tight(&self) -> bool {
        self.overload > TIGHT
    }

    /// Whether it is time for the search with capacities. The root always comes first, since its
    /// bound may be the best for a long while.
    pub fn is_spent(&self, relaxed: &SolveState) -> bool {
        let (bound, is_rooted) = (relaxed.bound(), relaxed.solution.root_bound.is_some());
        self.misfit().is_some_and(|cost| {
            bound >= relaxed.cutoff
                || self.whole.solution.objective.is_none() && relaxed.solution.tree_nodes > PATIENCE
                || is_rooted && cost - bound <= GAP_PER_OVERLOAD * self.overload * cost
        })
    }
}

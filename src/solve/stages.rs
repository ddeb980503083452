//! The two stages of a solve with capacities. The first leaves them out, so that loose ones cost
//! almost nothing. The second begins only if the best design of the first does not fit.

use super::capacities::{BranchOnRoutes, CapacityContext};
use super::first_solve::FirstSolve;
use super::progress::{Monitor, Progress, Run, SolveState};
use super::search::{Search, Tree};
use super::settings::Settings;
use super::solver::{Solver, solve_uncapacitated};
use crate::model::{Error, Instance, Solution, Status};

/// Between two tries at making a design fit, the first stage's tree grows by this factor and by so
/// many nodes: good designs early, against time lost where the optimum fits as it is.
const PAUSE_FACTOR: u64 = 2;
const LEAST_PAUSE: u64 = 100;

/// A whole solve on one worker.
pub fn solve_alone(
    instance: &Instance,
    settings: &Settings,
    monitor: &mut dyn Monitor,
) -> Result<Solution, Error> {
    let Some(mut second) = SecondStage::new(instance, settings, 0, monitor.now()) else {
        return solve_uncapacitated::<true>(instance, settings, monitor);
    };
    let relaxed = &Settings { gap: 0.0, ..settings.clone() };
    let mut first = Solver::reduce(instance, relaxed, 0, &mut second.relay(monitor));
    second.first_solve.follow(&first.state);
    if settings.speedups().first_solve {
        first.find_design(&mut second.relay(monitor));
        second.follow(&mut first.state, monitor);
        let mut has_nodes = second.refutation(monitor).is_none();
        if has_nodes {
            first.choose_bound::<true>(&mut second.relay(monitor));
        }
        while has_nodes && !second.first_solve.is_spent(&first.state) {
            has_nodes = first.branch(0.0, &mut second.relay(monitor));
            second.follow(&mut first.state, monitor);
        }
    }
    let bound = first.state.bound();
    drop(first);
    let mut solver = second.begin(bound, None, monitor);
    solver.branch(f64::INFINITY, monitor);
    solver.state.conclude();
    solver.finish(monitor)
}

/// One worker's search with capacities, while it waits for the first stage.
pub struct SecondStage {
    first_solve: FirstSolve,
    /// Set up when it is first needed.
    context: Option<CapacityContext>,
    member: usize,
    /// The cost of the design that was last made to fit, and the count of nodes for the next try.
    mended: f64,
    next_mending: u64,
}

impl SecondStage {
    /// `None` where no capacity can be filled.
    pub fn new(instance: &Instance, settings: &Settings, member: usize, now: f64) -> Option<Self> {
        let first_solve = FirstSolve::new(instance, settings, now)?;
        Some(Self { first_solve, context: None, member, mended: f64::INFINITY, next_mending: 0 })
    }

    fn relay<'a>(&'a mut self, monitor: &'a mut dyn Monitor) -> Relay<'a> {
        Relay(Run { state: &mut self.first_solve.whole, monitor })
    }

    /// Takes in the state of the first stage, and now and then makes its best design fit.
    pub fn follow(&mut self, relaxed: &mut SolveState, monitor: &mut dyn Monitor) {
        self.first_solve.follow(relaxed);
        let (misfit, nodes) = (self.first_solve.misfit(), relaxed.solution.tree_nodes);
        let is_tight = self.first_solve.is_tight();
        let FirstSolve { instance, whole, .. } = &mut self.first_solve;
        let is_due = self.member == 0 && nodes >= self.next_mending;
        let is_wanted = |cost: &f64| *cost < self.mended || whole.solution.objective.is_none();
        let misfit = misfit.filter(is_wanted).filter(|_| is_due);
        let run = &mut Run { state: whole, monitor };
        if let Some(cost) = misfit {
            (self.mended, self.next_mending) = (cost, PAUSE_FACTOR * nodes + LEAST_PAUSE);
            let new = || CapacityContext::new(instance, &run.state.settings, self.member);
            // Why it halts is in the state.
            _ = self.context.get_or_insert_with(new).mend(&relaxed.solution, is_tight, run);
            let now = run.monitor.now();
            run.report(now);
        }
        relaxed.stopped |= run.should_stop();
        relaxed.failure = relaxed.failure.take().or_else(|| run.state.failure.clone());
    }

    /// The result, if it is known by now that there is no design.
    pub fn refutation(&mut self, monitor: &mut dyn Monitor) -> Option<Result<Solution, Error>> {
        let whole = &mut self.first_solve.whole;
        (whole.solution.status == Status::Infeasible).then(|| whole.outcome(monitor.now()))
    }

    /// The solver of the second stage, given the bound of the first and perhaps a design that fits.
    /// It has no tree if the solve is over.
    pub fn begin(self, bound: f64, design: Option<Solution>, monitor: &mut dyn Monitor) -> Solver {
        let Self { first_solve: FirstSolve { instance, mut whole, .. }, member, .. } = self;
        if let Some(design) = design {
            // The team does not listen to a member that is behind, so it may lack this one's design.
            whole.design_is_new = whole.solution.objective.is_some();
            whole.keep(design);
        }
        whole.node_bound = bound;
        let is_over = whole.stopped
            || whole.solution.status == Status::Infeasible
            || bound >= whole.cutoff && !whole.settings.root_only;
        if is_over {
            return Solver::with_tree(whole, None, member);
        }
        whole.solution.root_bound = None;
        let new = || CapacityContext::new(&instance, &whole.settings, member);
        let mut context = self.context.unwrap_or_else(new);
        let prepared = context.prepare(member == 0, &mut Run { state: &mut whole, monitor });
        let tree = prepared.ok().map(|()| -> Box<dyn Search> {
            Box::new(Tree::new(BranchOnRoutes::new(&context), context))
        });
        Solver::with_tree(whole, tree, member)
    }
}

/// The monitor of the first stage. It passes on the bound, and leaves the designs to
/// [`SecondStage::follow`], so that the clock has no say in which are kept.
struct Relay<'a>(Run<'a>);

impl Monitor for Relay<'_> {
    fn now(&mut self) -> f64 {
        self.0.monitor.now()
    }

    fn should_stop(&mut self) -> bool {
        self.0.state.stopped || self.0.monitor.should_stop()
    }

    fn progress(&mut self, progress: Progress<'_>) {
        self.0.raise_bound(progress.bound);
        self.0.should_stop();
    }
}

//! The steps of one worker's solve. It can pause between the nodes of its tree.

use super::auto::Auto;
use super::baselines::{FlowModel, all_path_model, search_with_microlp};
use super::branch_and_price::{BranchAndPrice, Master, PathModel, RootCuts};
use super::heuristics::route_independently;
use super::problem::{Problem, Uncapacitated};
use super::progress::{Halt, Monitor, Run, SolveState};
use super::reduce::{close_useless_arcs, drop_implied_commodities, route_each_alone};
use super::route_finder::{RouteFinder, Routing};
use super::search::{Search, SearchContext, Tree};
use super::settings::{Method, Settings};
use crate::model::{Error, Instance, Solution, Status};

/// A whole solve on one worker, where no capacity can be filled. A team's members take the same
/// steps, and branch in turns.
pub fn solve_uncapacitated<const FULL: bool>(
    instance: &Instance,
    settings: &Settings,
    monitor: &mut dyn Monitor,
) -> Result<Solution, Error> {
    let mut solver = Solver::reduce(instance, settings, 0, monitor);
    solver.find_design(monitor);
    solver.choose_bound::<FULL>(monitor);
    solver.branch(f64::INFINITY, monitor);
    // Each design was mapped back and checked when it was found, so a solve can stop at any time.
    solver.finish(monitor)
}

/// The paper's base model in microlp. It stands apart, so that the page's worker does without it.
pub fn solve_by_microlp(
    instance: &Instance,
    settings: &Settings,
    monitor: &mut dyn Monitor,
) -> Result<Solution, Error> {
    let mut solver = Solver::reduce(instance, settings, 0, monitor);
    if solver.attempt(monitor, search_with_microlp) == Some(false) {
        // The same model on our simplex, whose bounds hold at any scale, finishes the proof.
        solver.choose_bound::<true>(monitor);
        solver.branch(f64::INFINITY, monitor);
    }
    solver.finish(monitor)
}

pub struct Solver {
    pub(super) state: SolveState,
    /// The tree takes over the context. With neither there is no more to do: why is in the state.
    context: Option<SearchContext>,
    pub(super) tree: Option<Box<dyn Search>>,
    /// The nodes that other workers have processed.
    pub(super) other_nodes: u64,
    /// The worker's number in its team. Number 0 gets the root.
    member: usize,
}

impl Solver {
    /// Leaves out what cannot matter, and finds the commodities that have no route.
    pub fn reduce(
        instance: &Instance,
        settings: &Settings,
        member: usize,
        monitor: &mut dyn Monitor,
    ) -> Self {
        let mut state = SolveState::new(instance, settings, monitor.now());
        let context = reduced_context(instance, member, &mut Run { state: &mut state, monitor });
        Self { state, context: context.ok().flatten(), tree: None, other_nodes: 0, member }
    }

    /// A solver that has only to branch. What `state` holds of a bound goes to the root.
    pub fn with_tree(state: SolveState, tree: Option<Box<dyn Search>>, member: usize) -> Self {
        let mut solver = Self { state, context: None, tree, other_nodes: 0, member };
        solver.start_at_root();
        solver
    }

    /// Later members of a team are sent a design instead.
    pub fn find_design(&mut self, monitor: &mut dyn Monitor) {
        if self.member == 0 {
            self.attempt(monitor, SearchContext::search_first_design);
        }
    }

    /// Sets up a tree with the engine that bounds its nodes. Unless `FULL`, the engines that
    /// [`Settings::needs_full_solver`] asks for are left out of the program.
    pub fn choose_bound<const FULL: bool>(&mut self, monitor: &mut dyn Monitor) {
        let run = &mut Run { state: &mut self.state, monitor };
        self.tree = self.context.take().and_then(|context| plant_tree::<FULL>(context, run).ok());
        self.start_at_root();
    }

    fn start_at_root(&mut self) {
        if let Some(tree) = &mut self.tree {
            let bound = std::mem::replace(&mut self.state.node_bound, f64::INFINITY);
            self.state.other_bound = bound;
            if self.member == 0 {
                tree.accept_root(bound);
            }
        }
    }

    /// Processes nodes for about `seconds`, and says whether any remain.
    pub fn branch(&mut self, seconds: f64, monitor: &mut dyn Monitor) -> bool {
        let Some(tree) = &mut self.tree else { return false };
        let until = monitor.now() + seconds;
        let run = &mut Run { state: &mut self.state, monitor };
        loop {
            match tree.step(self.other_nodes, run) {
                Err(Halt) => break,
                Ok(false) => {
                    run.state.other_bound = f64::INFINITY;
                    return false;
                }
                Ok(true) if run.state.settings.root_only => break,
                Ok(true) => run.state.close_node(tree.bound()),
            }
            if run.monitor.now() >= until {
                return true;
            }
        }
        self.tree = None;
        false
    }

    /// The best design and bound.
    pub fn finish(mut self, monitor: &mut dyn Monitor) -> Result<Solution, Error> {
        let SolveState { solution, stopped, failure, .. } = &self.state;
        if solution.status == Status::Unknown
            && solution.objective.is_none()
            && solution.relaxation.is_empty()
            && !stopped
            && failure.is_none()
        {
            return Err(Error::new(
                "the search for a route ran out of memory before it found one or ruled one out",
            ));
        }
        self.state.outcome(monitor.now())
    }

    /// Takes a step unless the solve is over, which it is once a step halts.
    fn attempt<T>(
        &mut self,
        monitor: &mut dyn Monitor,
        step: impl FnOnce(&mut SearchContext, &mut Run<'_>) -> Result<T, Halt>,
    ) -> Option<T> {
        let result = step(self.context.as_mut()?, &mut Run { state: &mut self.state, monitor });
        result.inspect_err(|Halt| self.context = None).ok()
    }
}

/// `None` when the instance is infeasible.
fn reduced_context(
    instance: &Instance,
    member: usize,
    run: &mut Run<'_>,
) -> Result<Option<SearchContext>, Halt> {
    let mut problem = Problem::new(Uncapacitated::relaxation_of(instance), &run.state.settings);
    let mut finder = RouteFinder::new(problem.network.clone());
    if !route_each_alone(&mut problem, &mut finder, run)? {
        return Ok(None);
    }
    if problem.speedups.implied_commodities {
        drop_implied_commodities(&mut problem);
    }
    if problem.speedups.useless_arcs {
        // A greedy design shows which costs are out of all proportion.
        route_independently(
            &problem.given,
            &mut Routing { problem: &problem, finder: &mut finder, run },
        )?;
        close_useless_arcs(&mut problem, &mut finder, run.state.best_cost());
    }
    if problem.speedups.listing {
        finder.list_paths(&problem, run)?;
    }
    Ok(Some(SearchContext::new(problem, finder, member as u64)))
}

fn plant_tree<const FULL: bool>(
    mut context: SearchContext,
    run: &mut Run<'_>,
) -> Result<Box<dyn Search>, Halt> {
    let Settings { method, cuts, .. } = run.state.settings;
    let problem = &context.problem;
    if let Some(engine) = (method == Method::Auto).then(|| Auto::new(&context)).flatten() {
        return Ok(Box::new(Tree::new(engine, context)));
    }
    let mut master = Master::new(problem);
    if FULL && matches!(method, Method::ArcFlow | Method::ArcFlowCuts) {
        let model = FlowModel::new(&mut master, &mut context, run)?;
        let engine = BranchAndPrice::new(master, model, Some(RootCuts::new(cuts)), &context);
        return Ok(Box::new(Tree::new(engine, context)));
    }
    let model = match method {
        Method::AllPath if FULL => all_path_model(&mut master, problem, run)?,
        _ => PathModel::restricted(&mut master, problem, run),
    };
    let cuts =
        if FULL && method == Method::BranchCutAndPrice { Some(RootCuts::new(cuts)) } else { None };
    Ok(Box::new(Tree::new(BranchAndPrice::new(master, model, cuts, &context), context)))
}

//! One worker's solve from start to end, which can pause between the nodes of its tree.

use super::ascent::Ascent;
use super::auto;
use super::master::{FlowModel, Master, PathModel, Program};
use super::monitor::Monitor;
use super::oracle::Oracle;
use super::problem::Problem;
use super::run::{Halt, Record, Run};
use super::settings::{Method, Settings};
use super::tree::{Job, Parcel, Search, Tree};
use super::workshop::Workshop;
use crate::model::{Error, Instance, Solution, Status};
use crate::paths;

/// A tree with what it works with.
type Equipped = (Workshop, Box<dyn Search>);

pub struct Solver {
    pub(super) record: Record,
    /// Absent once there is nothing more to search.
    pub(super) search: Option<Equipped>,
}

impl Solver {
    /// Does all that comes before the tree. Of the members of a team, number 0 gets the root.
    pub fn start(
        instance: &Instance,
        settings: &Settings,
        member: usize,
        monitor: &mut dyn Monitor,
    ) -> Self {
        let mut record = Record::new(instance, settings, monitor.now());
        let problem = Problem::new(instance.clone(), settings);
        let mut search =
            prepare(problem, member, &mut Run { record: &mut record, monitor }).ok().flatten();
        if let Some((shop, tree)) = &mut search {
            let bound = std::mem::replace(&mut record.node_bound, f64::INFINITY);
            record.other_bound = bound;
            if member == 0 {
                tree.accept(Parcel {
                    job: Job { choices: shop.problem.given.clone(), bound },
                    warm: None,
                });
            }
        }
        Self { record, search }
    }

    /// Processes nodes for about `seconds`, and says whether any remain.
    pub fn work(&mut self, seconds: f64, monitor: &mut dyn Monitor) -> bool {
        let Some((shop, tree)) = &mut self.search else { return false };
        let until = monitor.now() + seconds;
        let run = &mut Run { record: &mut self.record, monitor };
        loop {
            match tree.step(shop, run) {
                Err(Halt) => break,
                Ok(false) => {
                    run.record.other_bound = f64::INFINITY;
                    return false;
                }
                Ok(true) if run.record.settings.root_only => break,
                Ok(true) => run.record.close_node(tree.bound()),
            }
            if run.monitor.now() >= until {
                return true;
            }
        }
        self.search = None;
        false
    }

    /// The best design and bound.
    pub fn finish(mut self, monitor: &mut dyn Monitor) -> Result<Solution, Error> {
        let Record { solution, stopped, failure, .. } = &self.record;
        if solution.status == Status::Unknown
            && solution.objective.is_none()
            && !stopped
            && failure.is_none()
        {
            return Err(Error::new(
                "the search for a route ran out of memory before it found one or ruled one out",
            ));
        }
        self.record.outcome(monitor.now())
    }
}

/// Finds a first design and sets up the method's tree. `None` when no tree is needed.
fn prepare(problem: Problem, member: usize, run: &mut Run<'_>) -> Result<Option<Equipped>, Halt> {
    let mut oracle = Oracle::new(&problem);
    if !route_each_alone(&problem, &mut oracle, run)? {
        return Ok(None);
    }
    let Settings { method, alpha, cuts, .. } = run.record.settings;

    // Refuse before any time goes into a design.
    let all_paths = (method == Method::AllPath).then(|| paths::all(&problem.instance, alpha));
    let all_paths = all_paths.transpose().map_err(|error| run.fail(error))?;
    if problem.speedups.listing {
        oracle.list_paths(&problem, run)?;
    }
    let mut shop = Workshop::new(problem, oracle, member as u64);
    // Later members are sent a design, and need their own only to choose an engine by.
    if member == 0 || auto::depends_on_design(&shop.problem) {
        shop.search_first_design(run)?;
    }
    if method == Method::Auto && auto::prefers_ascent(&shop.problem, &run.record.solution.open_arcs)
    {
        let tree = Tree::new(Ascent::new(&shop), &shop);
        return Ok(Some((shop, Box::new(tree))));
    }
    let mut program = Program::new(&shop.problem);
    let tree: Box<dyn Search> = if method == Method::ArcFlowCuts {
        let model = FlowModel::new(&mut program, &mut shop, run)?;
        Box::new(Tree::new(Master::new(program, model, Some(cuts), &shop), &shop))
    } else {
        let model = match all_paths {
            Some(paths) => PathModel::complete(&mut program, &shop.problem, &paths, run),
            None => PathModel::restricted(&mut program, &shop.problem, run),
        };
        let cuts = (method == Method::BranchCutAndPrice).then_some(cuts);
        Box::new(Tree::new(Master::new(program, model, cuts, &shop), &shop))
    };
    Ok(Some((shop, tree)))
}

/// Routes every commodity at its least flow cost. That gives a first design and a first bound, or
/// else the commodities that have no route.
pub(super) fn route_each_alone(
    problem: &Problem,
    oracle: &mut Oracle,
    run: &mut Run<'_>,
) -> Result<bool, Halt> {
    let prices = vec![0.0; problem.given.len()];
    let (mut routes, mut bound) =
        (vec![Vec::new(); problem.commodity_count()], problem.paid(&problem.given));
    for (commodity, route) in problem.network.commodities().zip(&mut routes) {
        match oracle.cheapest(commodity, &prices, f64::INFINITY, route, run)? {
            Some(cost) => bound += cost,
            None => {
                let reason = paths::explain(
                    &problem.instance,
                    run.record.settings.alpha,
                    &mut oracle.router,
                    commodity,
                );
                run.record.solution.unroutable.push(reason);
                run.record.solution.status = Status::Infeasible;
            }
        }
    }
    if run.record.solution.status == Status::Infeasible {
        return Ok(false);
    }
    run.raise_bound(bound);
    run.offer(&problem.instance, &routes).map(|()| true)
}

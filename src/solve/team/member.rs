//! One worker's side of a shared solve.

use super::messages::{News, Order};
use crate::model::{Error, Instance, Solution};
use crate::solve::progress::{Monitor, Progress, Run};
use crate::solve::reduce::Components;
use crate::solve::settings::Settings;
use crate::solve::solver::{Solver, solve_uncapacitated};
use crate::solve::stages::{SecondStage, solve_alone};

/// Seconds in a turn: how long an idle member may wait, against the cost of pausing.
const TURN: f64 = if cfg!(target_arch = "wasm32") { 0.1 } else { 0.02 };

/// One that is not `FULL` refuses what [`Settings::needs_full_solver`] names, and lacks its code.
pub struct Member<const FULL: bool = true> {
    solver: Solver,
    /// With capacities, for as long as the solver is the one that leaves them out.
    second_stage: Option<SecondStage>,
}

/// Turns a solver's progress into news.
struct NewsMonitor<'a> {
    monitor: &'a mut dyn Monitor,
    tell: &'a mut dyn FnMut(News),
    /// A turn that ends before this time has nothing to tell on the way but designs.
    quiet_until: f64,
}

impl<'a> NewsMonitor<'a> {
    fn new(monitor: &'a mut dyn Monitor, tell: &'a mut dyn FnMut(News)) -> Self {
        let quiet_until = monitor.now() + 1.5 * TURN;
        Self { monitor, tell, quiet_until }
    }
}

impl Monitor for NewsMonitor<'_> {
    fn now(&mut self) -> f64 {
        self.monitor.now()
    }

    fn should_stop(&mut self) -> bool {
        self.monitor.should_stop()
    }

    fn progress(&mut self, Progress { bound, tree_nodes, design, .. }: Progress<'_>) {
        if design.is_some() || self.monitor.now() >= self.quiet_until {
            (self.tell)(News::Progress { bound, tree_nodes, design: design.cloned() });
        }
    }
}

fn ended(result: Result<Solution, Error>) -> News {
    News::Ended(result.map_err(|error| error.to_string()))
}

impl Member {
    /// Does a solve that cannot be shared, as the only member.
    pub fn alone(
        solve: impl FnOnce(&mut dyn Monitor) -> Result<Solution, Error>,
        monitor: &mut dyn Monitor,
        tell: &mut dyn FnMut(News),
    ) {
        let result = solve(&mut NewsMonitor::new(monitor, tell));
        tell(ended(result));
    }
}

impl<const FULL: bool> Member<FULL> {
    /// Sets up and takes a first turn. `None` once the member has ended. Only the clock and the
    /// stop signal of `monitor` are used.
    pub fn start(
        instance: &Instance,
        settings: &Settings,
        number: usize,
        monitor: &mut dyn Monitor,
        tell: &mut dyn FnMut(News),
    ) -> Option<Self> {
        // Limits are the team's to enforce: a member's bound is not the whole solve's.
        let settings = &Settings { time_limit: None, gap: 0.0, threads: 1, ..settings.clone() };
        if !FULL && settings.needs_full_solver(instance) {
            tell(ended(Err(Error::new("this needs the full solver"))));
            return None;
        }
        let solve_alone = if FULL { solve_alone } else { solve_uncapacitated::<false> };
        if let Some(parts) = (number == 0).then(|| Components::find(instance, settings)).flatten() {
            Member::alone(
                |monitor| parts.solve(instance, settings, monitor, solve_alone),
                monitor,
                tell,
            );
            return None;
        }
        let mut second_stage =
            if FULL { SecondStage::new(instance, settings, number, monitor.now()) } else { None };
        if let Err(error) = settings.suit(instance) {
            tell(ended(Err(error)));
            return None;
        } else if second_stage.is_some() && settings.root_only {
            Member::alone(|monitor| solve_alone(instance, settings, monitor), monitor, tell);
            return None;
        }
        let relay = &mut NewsMonitor::new(monitor, tell);
        let mut solver = Solver::reduce(instance, settings, number, relay);
        solver.find_design(relay);
        if FULL && let Some(stage) = &mut second_stage {
            stage.follow(&mut solver.state, relay);
            if let Some(result) = stage.refutation(relay) {
                tell(ended(result));
                return None;
            }
        }
        solver.choose_bound::<FULL>(relay);
        if solver.tree.is_some() && !settings.root_only {
            tell(News::Planted);
        }
        Self { solver, second_stage }.turn(Order::default(), monitor, tell)
    }

    pub fn turn(
        mut self,
        order: Order,
        monitor: &mut dyn Monitor,
        tell: &mut dyn FnMut(News),
    ) -> Option<Self> {
        let (relay, solver) = (&mut NewsMonitor::new(monitor, tell), &mut self.solver);
        match self.second_stage.take_if(|_| order.first_bound.is_some()).zip(order.first_bound) {
            Some((stage, bound)) if FULL => {
                solver.tree = None;
                *solver = stage.begin(bound, order.design, relay);
            }
            _ => order.design.into_iter().for_each(|design| solver.state.keep(design)),
        }
        solver.other_nodes = order.other_nodes;
        let mut donated = Vec::new();
        if let Some(tree) = &mut solver.tree {
            order.nodes.into_iter().for_each(|packed| tree.accept(packed));
            if order.donate {
                donated = tree.donate();
            }
        }
        // Donated nodes go out at once, so that no bound is ever reported without them.
        let is_idle = donated.is_empty() && !solver.branch(TURN, relay);
        if solver.tree.is_none() {
            tell(ended(self.solver.finish(monitor)));
            return None;
        }
        if FULL && let Some(stage) = self.second_stage.as_mut().filter(|_| donated.is_empty()) {
            stage.follow(&mut solver.state, relay);
        }
        let now = relay.now();
        Run { state: &mut solver.state, monitor: relay }.report(now);
        let (open_arcs, routes) = Default::default();
        let state = Solution { open_arcs, routes, ..solver.state.solution.clone() };
        tell(News::Paused { state, is_idle, donated });
        Some(self)
    }
}

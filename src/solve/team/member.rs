//! One worker's side of a shared solve.

use super::messages::{News, Order};
use crate::model::{Error, Instance, Solution};
use crate::solve::progress::{Monitor, Progress, Run};
use crate::solve::reduce::Components;
use crate::solve::settings::Settings;
use crate::solve::solver::{Solver, solve_alone};

/// Seconds in a turn: how long an idle member may wait, against the cost of pausing.
const TURN: f64 = if cfg!(target_arch = "wasm32") { 0.1 } else { 0.02 };

pub struct Member(Solver);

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
        if let Some(parts) = (number == 0).then(|| Components::find(instance, settings)).flatten() {
            Self::alone(
                |monitor| parts.solve(instance, settings, monitor, solve_alone),
                monitor,
                tell,
            );
            return None;
        }
        let relay = &mut NewsMonitor::new(monitor, tell);
        let mut solver = Solver::reduce(instance, settings, number, relay);
        solver.find_design(relay);
        solver.choose_bound(relay);
        if solver.tree.is_some() && !settings.root_only {
            tell(News::Planted);
        }
        Self(solver).turn(Order::default(), monitor, tell)
    }

    /// Does a solve that cannot be shared, as the only member.
    pub fn alone(
        solve: impl FnOnce(&mut dyn Monitor) -> Result<Solution, Error>,
        monitor: &mut dyn Monitor,
        tell: &mut dyn FnMut(News),
    ) {
        let result = solve(&mut NewsMonitor::new(monitor, tell));
        tell(ended(result));
    }

    pub fn turn(
        mut self,
        order: Order,
        monitor: &mut dyn Monitor,
        tell: &mut dyn FnMut(News),
    ) -> Option<Self> {
        let solver = &mut self.0;
        order.design.into_iter().for_each(|design| solver.state.keep(design));
        let mut donated = Vec::new();
        if let (Some(context), Some(tree)) = (&mut solver.context, &mut solver.tree) {
            context.heuristics.other_nodes = order.other_nodes;
            order.nodes.into_iter().for_each(|packed| tree.accept(packed));
            if order.donate {
                donated = tree.donate();
            }
        }
        let relay = &mut NewsMonitor::new(monitor, tell);
        // Donated nodes go out at once, so that no bound is ever reported without them.
        let is_idle = donated.is_empty() && !solver.branch(TURN, relay);
        if solver.tree.is_none() {
            tell(ended(self.0.finish(monitor)));
            return None;
        }
        let now = relay.now();
        Run { state: &mut solver.state, monitor: relay }.report(now);
        let (open_arcs, routes) = Default::default();
        let state = Solution { open_arcs, routes, ..solver.state.solution.clone() };
        tell(News::Paused { state, is_idle, donated });
        Some(self)
    }
}

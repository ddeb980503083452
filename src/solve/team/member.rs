//! One worker's side of a shared solve.

use super::{News, Order};
use crate::model::{Error, Instance, Solution};
use crate::solve::monitor::{Monitor, Progress};
use crate::solve::run::Run;
use crate::solve::settings::Settings;
use crate::solve::solver::Solver;
use crate::solve::{parts, solve_whole};

/// Seconds in a turn: how long an idle member may wait, against the cost of pausing.
const TURN: f64 = if cfg!(target_arch = "wasm32") { 0.1 } else { 0.02 };

pub struct Member(Solver);

/// Turns a solver's progress into news.
struct Relay<'a> {
    monitor: &'a mut dyn Monitor,
    tell: &'a mut dyn FnMut(News),
    /// A turn that ends before this time has nothing to tell on the way but designs.
    quiet_until: f64,
}

impl<'a> Relay<'a> {
    fn new(monitor: &'a mut dyn Monitor, tell: &'a mut dyn FnMut(News)) -> Self {
        let quiet_until = monitor.now() + 1.5 * TURN;
        Self { monitor, tell, quiet_until }
    }
}

impl Monitor for Relay<'_> {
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
        if let Some(parts) = (number == 0).then(|| parts::split(instance, settings)).flatten() {
            Self::alone(
                |monitor| parts.solve(instance, settings, monitor, solve_whole),
                monitor,
                tell,
            );
            return None;
        }
        let solver = Solver::start(instance, settings, number, &mut Relay::new(monitor, tell));
        if solver.search.is_some() && !settings.root_only {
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
        let result = solve(&mut Relay::new(monitor, tell));
        tell(ended(result));
    }

    pub fn turn(
        mut self,
        order: Order,
        monitor: &mut dyn Monitor,
        tell: &mut dyn FnMut(News),
    ) -> Option<Self> {
        let solver = &mut self.0;
        order.design.into_iter().for_each(|design| solver.record.keep(design));
        let mut donated = Vec::new();
        if let Some((shop, tree)) = &mut solver.search {
            shop.other_nodes = order.other_nodes;
            order.parcels.into_iter().for_each(|parcel| tree.accept(parcel));
            if order.donate {
                donated = tree.donate();
            }
        }
        let relay = &mut Relay::new(monitor, tell);
        // Donated nodes go out at once, so that no bound is ever reported without them.
        let is_idle = donated.is_empty() && !solver.work(TURN, relay);
        if solver.search.is_none() {
            tell(ended(self.0.finish(monitor)));
            return None;
        }
        let now = relay.now();
        Run { record: &mut solver.record, monitor: relay }.report(now);
        let (open_arcs, routes) = Default::default();
        let state = Solution { open_arcs, routes, ..solver.record.solution.clone() };
        tell(News::Paused { state, is_idle, donated });
        Some(self)
    }
}

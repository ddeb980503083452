//! The coordinator's side of a shared solve.

use super::messages::{News, Order};
use crate::model::{Error, Instance, Solution, Status};
use crate::solve::first_solve::FirstSolve;
use crate::solve::progress::{Monitor, Run, SolveState};
use crate::solve::search::PackedNode;
use crate::solve::settings::Settings;

/// A solve that is over within this many seconds is not worth a second worker.
const ALONE: f64 = if cfg!(target_arch = "wasm32") { 0.5 } else { 0.1 };

#[derive(Clone, Copy)]
struct MemberState {
    /// A bound on the member's nodes; infinite while it has none.
    bound: f64,
    is_waiting: bool,
    tree_nodes: u64,
    /// It has yet to be told that the solve without capacities is over.
    is_behind: bool,
}

pub struct Team {
    /// Of the search that the members are in.
    state: SolveState,
    /// While that search leaves capacities out: what it says of the instance itself.
    first_solve: Option<FirstSolve>,
    /// Once that is over, the bound that it proved.
    first_bound: Option<f64>,
    members: Vec<MemberState>,
    /// A member had no tree, or had to halt.
    has_ended: bool,
    has_tree: bool,
}

impl Team {
    /// A team whose member 0 is about to start.
    pub fn new(instance: &Instance, settings: &Settings, now: f64) -> Self {
        let first = MemberState { bound: 0.0, is_waiting: false, tree_nodes: 0, is_behind: false };
        Self {
            state: SolveState::new(instance, settings, now),
            first_solve: FirstSolve::new(instance, settings, now).filter(|_| !settings.root_only),
            first_bound: None,
            members: vec![first],
            has_ended: false,
            has_tree: false,
        }
    }

    /// The numbers of the members that should be started now.
    pub fn recruit(&mut self, now: f64) -> std::ops::Range<usize> {
        let first = self.members.len();
        if self.has_tree && self.state.elapsed(now) >= ALONE {
            let is_behind = self.first_bound.is_some();
            let member =
                MemberState { bound: f64::INFINITY, is_waiting: false, tree_nodes: 0, is_behind };
            self.members.resize(self.state.settings.threads.max(first), member);
        }
        first..self.members.len()
    }

    /// Takes in a member's news, and returns the orders to send, each with its member's number.
    pub fn hear(&mut self, number: usize, news: News) -> Vec<(usize, Order)> {
        let mut orders = Vec::new();
        if let (Some(first_solve), Some(design)) = (&mut self.first_solve, news.design()) {
            first_solve.consider(design);
        }
        match news {
            News::Planted => self.has_tree = true,
            News::Ended(Err(cause)) => self.state.failure = Some(Error::new(cause)),
            News::Paused { .. } if self.members[number].is_behind => {
                orders.push(self.move_on(number));
            }
            // Its design and bound ignore capacities, but a proof that there is no design holds.
            News::Ended(Ok(state))
                if self.members[number].is_behind && state.status != Status::Infeasible =>
            {
                self.has_ended = true
            }
            News::Progress { .. } if self.members[number].is_behind => {}
            News::Progress { bound, tree_nodes, design } => {
                self.members[number].bound = self.members[number].bound.max(bound);
                self.members[number].tree_nodes = tree_nodes;
                design.into_iter().for_each(|design| self.state.keep(design));
            }
            News::Paused { mut state, is_idle, donated } => {
                self.absorb(number, &mut state);
                let nodes = self.distribute(donated, &mut orders);
                if is_idle {
                    (self.members[number].bound, self.members[number].is_waiting) =
                        (f64::INFINITY, true);
                } else {
                    let design = (state.objective != self.state.solution.objective)
                        .then(|| self.state.solution.clone());
                    let donate = self.members.iter().any(|member| member.is_waiting);
                    orders.push((number, Order { design, nodes, donate, ..Order::default() }));
                }
            }
            News::Ended(Ok(mut state)) => {
                self.absorb(number, &mut state);
                self.state.keep(state);
                self.has_ended = true;
            }
        }
        self.state.node_bound =
            self.members.iter().map(|member| member.bound).fold(f64::INFINITY, f64::min);
        self.state.solution.tree_nodes = self.members.iter().map(|member| member.tree_nodes).sum();
        self.follow_first_solve(&mut orders);
        for (to, order) in &mut orders {
            order.other_nodes = self.state.solution.tree_nodes - self.members[*to].tree_nodes;
        }
        orders
    }

    /// Ends the solve without capacities once it has no more to give.
    fn follow_first_solve(&mut self, orders: &mut Vec<(usize, Order)>) {
        self.first_solve.iter_mut().for_each(|first_solve| first_solve.follow(&self.state));
        let is_spent = |first: &mut FirstSolve| !self.has_ended && first.is_spent(&self.state);
        let Some(first_solve) = self.first_solve.take_if(is_spent) else { return };
        self.state = first_solve.whole;
        self.state.solution.root_bound = None;
        self.first_bound = Some(self.state.node_bound);
        for number in 0..self.members.len() {
            let member = &mut self.members[number];
            member.is_behind = true;
            member.bound = if number == 0 { self.state.node_bound } else { f64::INFINITY };
            if std::mem::take(&mut member.is_waiting) {
                orders.push((number, Order::default()));
            }
        }
        orders.iter_mut().for_each(|order| *order = self.move_on(order.0));
    }

    /// The order to search with capacities. Member 0 starts again at the root.
    fn move_on(&mut self, number: usize) -> (usize, Order) {
        self.members[number].is_behind = false;
        let design = Some(self.state.solution.clone());
        (number, Order { design, first_bound: self.first_bound, ..Order::default() })
    }

    /// What is known of the instance itself.
    fn whole(&mut self) -> &mut SolveState {
        self.first_solve.as_mut().map_or(&mut self.state, |first_solve| &mut first_solve.whole)
    }

    /// Takes in all of a member's state but the design.
    fn absorb(&mut self, number: usize, state: &mut Solution) {
        let (member, ours) = (&mut self.members[number], &mut self.state.solution);
        let bound = if state.status == Status::Optimal { Some(f64::INFINITY) } else { state.bound };
        (member.bound, member.tree_nodes) =
            (member.bound.max(bound.unwrap_or(0.0)), state.tree_nodes);
        ours.paths = ours.paths.max(state.paths);
        if number == 0 {
            (ours.root_bound, ours.separation_seconds) =
                (state.root_bound, state.separation_seconds);
            (ours.unroutable, ours.relaxation) =
                (std::mem::take(&mut state.unroutable), std::mem::take(&mut state.relaxation));
            ours.shortfall = state.shortfall.take();
            if state.status == Status::Infeasible {
                ours.status = Status::Infeasible;
            }
        }
    }

    /// Deals `nodes` to the waiting members. Returns them if there is none.
    fn distribute(
        &mut self,
        nodes: Vec<PackedNode>,
        orders: &mut Vec<(usize, Order)>,
    ) -> Vec<PackedNode> {
        let waiting = (0..self.members.len())
            .filter(|&number| self.members[number].is_waiting)
            .take(nodes.len());
        orders.extend(waiting.map(|number| {
            (number, Order { design: Some(self.state.solution.clone()), ..Order::default() })
        }));
        let takers = orders.len();
        if takers == 0 {
            return nodes;
        }
        for (at, packed) in nodes.into_iter().enumerate() {
            let (number, order) = &mut orders[at % takers];
            let member = &mut self.members[*number];
            (member.bound, member.is_waiting) = (member.bound.min(packed.subproblem.bound), false);
            order.nodes.push(packed);
        }
        Vec::new()
    }

    /// Reports progress to `monitor` if that is due, and says whether the solve is over.
    pub fn is_over(&mut self, monitor: &mut dyn Monitor) -> bool {
        let must_stop = Run { state: self.whole(), monitor }.should_stop();
        must_stop || self.has_ended || self.state.node_bound.is_infinite()
    }

    /// The best design and bound so far, even after a failure.
    #[cfg(feature = "web")]
    pub fn best(&mut self, now: f64) -> Solution {
        self.whole().settle(now);
        self.whole().solution.clone()
    }

    /// The result, were the solve to end now.
    pub fn outcome(&mut self, now: f64) -> Result<Solution, Error> {
        self.whole().conclude();
        self.whole().outcome(now)
    }
}

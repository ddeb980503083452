//! The coordinator's side of a shared solve.

use super::messages::{News, Order};
use crate::model::{Error, Instance, Solution, Status};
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
}

pub struct Team {
    state: SolveState,
    members: Vec<MemberState>,
    /// A member had no tree, or had to halt.
    has_ended: bool,
    has_tree: bool,
}

impl Team {
    /// A team whose member 0 is about to start.
    pub fn new(instance: &Instance, settings: &Settings, now: f64) -> Self {
        let first = MemberState { bound: 0.0, is_waiting: false, tree_nodes: 0 };
        Self {
            state: SolveState::new(instance, settings, now),
            members: vec![first],
            has_ended: false,
            has_tree: false,
        }
    }

    /// The numbers of the members that should be started now.
    pub fn recruit(&mut self, now: f64) -> std::ops::Range<usize> {
        let first = self.members.len();
        if self.has_tree && self.state.elapsed(now) >= ALONE {
            let member = MemberState { bound: f64::INFINITY, is_waiting: false, tree_nodes: 0 };
            self.members.resize(self.state.settings.threads.max(first), member);
        }
        first..self.members.len()
    }

    /// Takes in a member's news, and returns the orders to send, each with its member's number.
    pub fn hear(&mut self, number: usize, news: News) -> Vec<(usize, Order)> {
        let mut orders = Vec::new();
        match news {
            News::Planted => self.has_tree = true,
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
                    orders.push((number, Order { design, nodes, donate, other_nodes: 0 }));
                }
            }
            News::Ended(Ok(mut state)) => {
                self.absorb(number, &mut state);
                self.state.keep(state);
                self.has_ended = true;
            }
            News::Ended(Err(cause)) => self.state.failure = Some(Error::new(cause)),
        }
        self.state.node_bound =
            self.members.iter().map(|member| member.bound).fold(f64::INFINITY, f64::min);
        self.state.solution.tree_nodes = self.members.iter().map(|member| member.tree_nodes).sum();
        for (to, order) in &mut orders {
            order.other_nodes = self.state.solution.tree_nodes - self.members[*to].tree_nodes;
        }
        orders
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
        let must_stop = Run { state: &mut self.state, monitor }.should_stop();
        must_stop || self.has_ended || self.state.node_bound.is_infinite()
    }

    /// The best design and bound so far, even after a failure.
    #[cfg(feature = "web")]
    pub fn best(&mut self, now: f64) -> Solution {
        self.state.settle(now);
        self.state.solution.clone()
    }

    /// The result, were the solve to end now.
    pub fn outcome(&mut self, now: f64) -> Result<Solution, Error> {
        self.state.outcome(now)
    }
}

//! The coordinator's side of a shared solve.

use super::{News, Order};
use crate::model::{Error, Instance, Solution, Status};
use crate::solve::monitor::Monitor;
use crate::solve::run::{Record, Run};
use crate::solve::settings::Settings;
use crate::solve::tree::Parcel;

/// A solve that is over within this many seconds is not worth a second worker.
const ALONE: f64 = if cfg!(target_arch = "wasm32") { 0.5 } else { 0.1 };

#[derive(Clone, Copy)]
struct Seat {
    /// A bound on the member's nodes; infinite while it has none.
    bound: f64,
    is_waiting: bool,
    tree_nodes: u64,
}

pub struct Team {
    record: Record,
    seats: Vec<Seat>,
    /// A member had no tree, or had to halt.
    has_ended: bool,
    has_tree: bool,
}

impl Team {
    /// A team whose member 0 is about to start.
    pub fn new(instance: &Instance, settings: &Settings, now: f64) -> Self {
        let first = Seat { bound: 0.0, is_waiting: false, tree_nodes: 0 };
        Self {
            record: Record::new(instance, settings, now),
            seats: vec![first],
            has_ended: false,
            has_tree: false,
        }
    }

    /// The numbers of the members that should be started now.
    pub fn recruit(&mut self, now: f64) -> std::ops::Range<usize> {
        let first = self.seats.len();
        if self.has_tree && self.record.elapsed(now) >= ALONE {
            let seat = Seat { bound: f64::INFINITY, is_waiting: false, tree_nodes: 0 };
            self.seats.resize(self.record.settings.threads.max(first), seat);
        }
        first..self.seats.len()
    }

    /// Takes in a member's news, and returns the orders to send, each with its member's number.
    pub fn hear(&mut self, number: usize, news: News) -> Vec<(usize, Order)> {
        let mut orders = Vec::new();
        match news {
            News::Planted => self.has_tree = true,
            News::Progress { bound, tree_nodes, design } => {
                self.seats[number].bound = self.seats[number].bound.max(bound);
                self.seats[number].tree_nodes = tree_nodes;
                design.into_iter().for_each(|design| self.record.keep(design));
            }
            News::Paused { mut state, is_idle, donated } => {
                self.absorb(number, &mut state);
                let parcels = self.distribute(donated, &mut orders);
                if is_idle {
                    (self.seats[number].bound, self.seats[number].is_waiting) =
                        (f64::INFINITY, true);
                } else {
                    let design = (state.objective != self.record.solution.objective)
                        .then(|| self.record.solution.clone());
                    let donate = self.seats.iter().any(|seat| seat.is_waiting);
                    orders.push((number, Order { design, parcels, donate, other_nodes: 0 }));
                }
            }
            News::Ended(Ok(mut state)) => {
                self.absorb(number, &mut state);
                self.record.keep(state);
                self.has_ended = true;
            }
            News::Ended(Err(cause)) => self.record.failure = Some(Error::new(cause)),
        }
        self.record.node_bound =
            self.seats.iter().map(|seat| seat.bound).fold(f64::INFINITY, f64::min);
        self.record.solution.tree_nodes = self.seats.iter().map(|seat| seat.tree_nodes).sum();
        for (to, order) in &mut orders {
            order.other_nodes = self.record.solution.tree_nodes - self.seats[*to].tree_nodes;
        }
        orders
    }

    /// Takes in all of a member's state but the design.
    fn absorb(&mut self, number: usize, state: &mut Solution) {
        let (seat, ours) = (&mut self.seats[number], &mut self.record.solution);
        (seat.bound, seat.tree_nodes) =
            (seat.bound.max(state.bound.unwrap_or(0.0)), state.tree_nodes);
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

    /// Deals `parcels` to the waiting members. Returns them if there is none.
    fn distribute(
        &mut self,
        parcels: Vec<Parcel>,
        orders: &mut Vec<(usize, Order)>,
    ) -> Vec<Parcel> {
        let waiting = (0..self.seats.len())
            .filter(|&number| self.seats[number].is_waiting)
            .take(parcels.len());
        orders.extend(waiting.map(|number| {
            (number, Order { design: Some(self.record.solution.clone()), ..Order::default() })
        }));
        let takers = orders.len();
        if takers == 0 {
            return parcels;
        }
        for (at, parcel) in parcels.into_iter().enumerate() {
            let (number, order) = &mut orders[at % takers];
            let seat = &mut self.seats[*number];
            (seat.bound, seat.is_waiting) = (seat.bound.min(parcel.job.bound), false);
            order.parcels.push(parcel);
        }
        Vec::new()
    }

    /// Reports progress to `monitor` if that is due, and says whether the solve is over.
    pub fn is_over(&mut self, monitor: &mut dyn Monitor) -> bool {
        let must_stop = Run { record: &mut self.record, monitor }.should_stop();
        must_stop || self.has_ended || self.record.node_bound.is_infinite()
    }

    /// The best design and bound so far, even after a failure.
    #[cfg(feature = "web")]
    pub fn best(&mut self, now: f64) -> Solution {
        self.record.settle(now);
        self.record.solution.clone()
    }

    /// The result, were the solve to end now.
    pub fn outcome(&mut self, now: f64) -> Result<Solution, Error> {
        self.record.outcome(now)
    }
}

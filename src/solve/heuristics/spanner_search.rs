//! Simulated annealing for trees and spanners: close an arc or offer one, mend what breaks by
//! cheapest paths, and then delete in reverse, the dearest arc first.

use super::spanner::{Snapshot, Spanner};
use crate::model::{ArcId, sort_by_number, tolerance::IMPROVEMENT};
use crate::solve::problem::{Choice, Problem};
use crate::solve::progress::{Halt, Run};
use crate::solve::reduce::{Roots, map_back};
use crate::solve::route_finder::{RouteFinder, Routing};
use rand::{Rng, SeedableRng, seq::IndexedRandom};
use rand_pcg::Pcg32;
use std::rc::Rc;

/// The first and last temperature, in the design's mean arc costs.
const HOT: f64 = 0.3;
const COLD: f64 = 0.03;
/// The share of moves that open an arc beside the one that they close, and that close a second.
const OFFER_SHARE: f64 = 0.6;
const SECOND_ARC_SHARE: f64 = 0.4;
/// Besides the best design's, a search takes up to this many arcs per node, the most promising
/// first: the time of a move against the designs within reach.
const ARCS_PER_NODE: usize = 8;
/// It also takes each arc whose price is under this share of its cost.
const FAVOURED: f64 = 0.98;
/// What a move counts as, besides its searches.
const MOVE_WORK: u64 = 500;

pub struct SpannerSearch {
    roots: Rc<Roots>,
    random: Pcg32,
}

/// One run, over a few arcs of the network.
struct Annealing<'a> {
    spanner: Spanner<'a>,
    roots: usize,
    finder: RouteFinder,
    /// The arcs that may be opened, at each node.
    at_node: Vec<Vec<usize>>,
    problem: &'a Problem,
    random: &'a mut Pcg32,
}

impl SpannerSearch {
    /// `None` unless the roots' trees are the whole design.
    pub fn new(roots: &Rc<Roots>, seed: u64) -> Option<Self> {
        roots
            .are_routes
            .then(|| Self { roots: Rc::clone(roots), random: Pcg32::seed_from_u64(seed) })
    }

    /// Builds a design at `prices`, which also rank the arcs, and anneals for `effort` units of
    /// work. Returns the cost and the arcs of the best.
    pub fn search(
        &mut self,
        mut prices: Vec<f64>,
        effort: u64,
        routing: &mut Routing<'_, '_>,
    ) -> Result<Option<(f64, Vec<ArcId>)>, Halt> {
        let problem = routing.problem;
        let mut annealing = Annealing::new(self, &mut prices, routing);
        if !annealing.mend(&mut prices, None, routing.run)? {
            return Ok(None);
        }
        annealing.delete_in_reverse(usize::MAX);
        let (mut current, mut best) = (Snapshot::default(), Snapshot::default());
        annealing.spanner.save(&mut current);
        annealing.spanner.save(&mut best);
        let (paid, mean) =
            (problem.paid(&problem.given), best.cost / best.arcs.len().max(1) as f64);
        let start = annealing.work();
        while annealing.work() - start < effort && !current.arcs.is_empty() {
            routing.run.poll()?;
            let elapsed = (annealing.work() - start) as f64 / effort as f64;
            let temperature = mean * HOT * (COLD / HOT).powf(elapsed);
            let threshold =
                current.cost - temperature * (1.0 - annealing.random.random::<f64>()).ln();
            if annealing.step(routing.run)? && annealing.spanner.cost <= threshold {
                annealing.spanner.save(&mut current);
                if current.cost < best.cost {
                    best.clone_from(&current);
                }
            } else {
                annealing.spanner.restore(&current);
            }
        }
        annealing.spanner.restore(&best);
        if paid + best.cost < routing.run.state.best_cost() * (1.0 - IMPROVEMENT)
            && let Some(routes) = annealing.spanner.routes()
        {
            map_back(routes, routing)?;
        }
        best.arcs.sort_unstable();
        Ok(Some((paid + best.cost, best.arcs.into_iter().map(ArcId::new).collect())))
    }
}

impl<'a> Annealing<'a> {
    /// Raises the `prices` of the best design's arcs from infinity, so that some design exists.
    fn new(search: &'a mut SpannerSearch, prices: &mut [f64], routing: &Routing<'a, '_>) -> Self {
        let problem = routing.problem;
        let data = problem.instance.data();
        let mut is_taken: Vec<bool> =
            problem.given.iter().map(|&given| given == Choice::Open).collect();
        for arc in routing.run.state.solution.open_arcs.iter().map(|arc| arc.index()) {
            is_taken[arc] = problem.given[arc] != Choice::Closed;
            prices[arc] = prices[arc].min(problem.opening_costs[arc]);
        }
        let mut ranked: Vec<usize> =
            (0..prices.len()).filter(|&arc| prices[arc].is_finite()).collect();
        sort_by_number(&mut ranked, |&arc| prices[arc]);
        let mut at_node = vec![Vec::new(); data.nodes.len()];
        for arc in ranked {
            let ends = [data.arcs[arc].tail.index(), data.arcs[arc].head.index()];
            is_taken[arc] |= prices[arc] < FAVOURED * problem.opening_costs[arc]
                || ends.iter().any(|&end| at_node[end].len() < ARCS_PER_NODE);
            if is_taken[arc] {
                ends.iter().for_each(|&end| at_node[end].push(arc));
            }
        }
        let network = Rc::new(problem.network.without(|arc| !is_taken[arc.index()]));
        let roots = &search.roots.roots;
        let (spanner, finder) = (Spanner::new(problem, roots), RouteFinder::new(network));
        Self { spanner, roots: roots.len(), finder, at_node, problem, random: &mut search.random }
    }

    fn work(&self) -> u64 {
        self.spanner.work + self.finder.work
    }

    /// Makes the design feasible again for the roots that used the `closed` arcs, or for all. False
    /// if that cannot be done at these `prices`.
    fn mend(
        &mut self,
        prices: &mut [f64],
        closed: Option<&[usize]>,
        run: &mut Run<'_>,
    ) -> Result<bool, Halt> {
        let (first, mut route) = (self.random.random_range(0..self.roots.max(1)), Vec::new());
        for root in (first..self.roots).chain(0..first) {
            if closed.is_some_and(|arcs| !arcs.iter().any(|&arc| self.spanner.uses(root, arc))) {
                continue;
            }
            while let Err(commodity) =
                self.spanner.trace(root, self.random.random::<u32>() as usize)
            {
                let count = self.spanner.arcs.len();
                if self
                    .finder
                    .cheapest(commodity, prices, f64::INFINITY, &mut route, run)?
                    .is_some()
                {
                    for arc in route.iter().map(|arc| arc.index()) {
                        self.spanner.open(arc);
                        prices[arc] = 0.0;
                    }
                }
                if self.spanner.arcs.len() == count {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Closes what can be spared, the `offered` arc last.
    fn delete_in_reverse(&mut self, offered: usize) {
        let mut arcs = self.spanner.arcs_on_cycles();
        let costs = &self.problem.opening_costs;
        sort_by_number(&mut arcs, |&arc| if arc == offered { 0.0 } else { -costs[arc] });
        arcs.into_iter().for_each(|arc| self.spanner.try_closing(arc));
        self.spanner.prune();
    }

    fn neighbour(&mut self, arc: usize, is_open: bool) -> Option<usize> {
        let data = &self.problem.instance.data().arcs[arc];
        let end = if self.random.random() { data.tail } else { data.head };
        let fits = |other: &usize| *other != arc && (self.spanner.prices[*other] == 0.0) == is_open;
        let others: Vec<usize> = self.at_node[end.index()].iter().copied().filter(fits).collect();
        others.choose(self.random).copied()
    }

    /// One random move. False if it leaves no design.
    fn step(&mut self, run: &mut Run<'_>) -> Result<bool, Halt> {
        let Some(&first) = self.spanner.arcs.choose(self.random) else { return Ok(false) };
        let offered = self.neighbour(first, false).filter(|_| self.random.random_bool(OFFER_SHARE));
        let second = self
            .neighbour(offered.unwrap_or(first), true)
            .filter(|_| self.random.random_bool(SECOND_ARC_SHARE));
        let closed = [first, second.unwrap_or(first)];
        closed.iter().for_each(|&arc| self.spanner.close(arc));
        offered.inspect(|&arc| self.spanner.open(arc));
        let mut prices = self.spanner.prices.clone();
        self.spanner.work += MOVE_WORK + prices.len() as u64 / 2;
        prices[first] = f64::INFINITY;
        let is_mended = self.mend(&mut prices, Some(&closed), run)?;
        if is_mended {
            self.delete_in_reverse(offered.unwrap_or(usize::MAX));
        }
        Ok(is_mended)
    }
}

//! One round of the ascent at a node: presolve, smooth, price, fix and cut.

use super::bound::LagrangianBound;
use super::branch::modelled_gains;
use super::dual::{Dual, Handicap, Multiplier};
use super::fixing::fix_by_reduced_cost;
use super::pricing;
use super::probing::close_by_probing;
use super::schedule::{has_stalled, set_temperature};
use super::smoothing::Smoother;
use crate::model::ArcId;
use crate::solve::cuts::{Terminals, separate_on_paths};
use crate::solve::pool::Pool;
use crate::solve::problem::{Choice, Problem};
use crate::solve::progress::{Halt, Run};
use crate::solve::search::{Lagrangian, NodeAscent, SearchContext, Verdict};
use rand::SeedableRng;
use rand_pcg::Pcg32;

/// Commodities with at most this many paths start with all of them, and the others are priced:
/// presolve and exact prices against memory per node.
const POOLED_PATHS: usize = 40;
/// What a path and a cycle's term count as in each round, and a step of pricing:
/// about their nanoseconds.
const PATH_WORK: u64 = 400;
const TERM_WORK: u64 = 400;
const STEP_WORK: u64 = 15;
/// A look for a design within a cold start takes this part of the work since the last.
const DESIGN_PART: u64 = 3;
/// How much dearer a path may be to join a sample, in units of τ.
const JOINING_MARGIN: f64 = 1.8;

struct Pace {
    /// Strides in a round: time in the smoother against time in pricing and separation.
    strides: usize,
    /// The share of what new paths took off the estimate that counts as a gain still to come.
    recovered: f64,
    /// The work of a cold start between two looks for a design.
    work_per_design: u64,
}

/// Pairs of routes are so many that pricing, and not smoothing, holds the bound back.
const PATHS_PACE: Pace = Pace { strides: 7, recovered: 0.8, work_per_design: u64::MAX };
const PAIRS_PACE: Pace = Pace { strides: 4, recovered: 1.3, work_per_design: 500_000_000 };

/// What the rounds of every node reuse, and the estimates that the last one left.
pub struct PathAscent {
    /// The paths that a node with no parent's multipliers starts from.
    pool: Pool<Multiplier, Handicap>,
    prices: LagrangianBound,
    smoother: Smoother,
    openings: Vec<f64>,
    terminals: Vec<Terminals>,
    random: Pcg32,
    pace: Pace,
    /// Then no commodity takes a cycle's terms.
    has_only_pairs: bool,
    typical_cost: f64,
    work: u64,
    work_at_last_design: u64,
}

impl Lagrangian for PathAscent {
    type Dual = Dual;
    const OBSERVED_ROUND: u32 = 1;

    fn cold_start(
        &mut self,
        _: &[Choice],
        context: &mut SearchContext,
        _: &mut Run<'_>,
    ) -> Result<Option<Dual>, Halt> {
        Ok(Some(Dual::new(self.pool.clone(), &context.problem)))
    }

    fn round(
        &mut self,
        node: &mut NodeAscent<Dual>,
        context: &mut SearchContext,
        run: &mut Run<'_>,
    ) -> Result<Verdict, Halt> {
        run.poll()?;
        if node.is_cold {
            self.look_for_designs(node, context, run)?;
        }
        if !node.dual.presolve(&mut node.choices, &context.problem) {
            return Ok(Verdict::Closed);
        }
        // With no free arc shared, each commodity's cheapest route solves the node.
        if node.dual.pool.groups.is_empty() || !node.choices.contains(&Choice::Free) {
            return context.finish(&node.choices, run).map(|()| Verdict::Closed);
        }
        let is_cool =
            set_temperature(node, run.state.cutoff - run.state.node_bound, self.typical_cost);

        // Let the smoother propose multipliers for the paths in the pool.
        let must_price = node.dual.pool.groups.iter().any(|group| group.paths.is_empty());
        if must_price {
            self.prices.place_terms(&node.dual, &context.problem);
            if !self.price(node, context, run)? {
                return Ok(Verdict::Closed);
            }
        }
        self.smooth(node, context, run)?;

        // Turn them into a bound over all paths.
        if !self.price(node, context, run)? {
            return Ok(Verdict::Closed);
        }
        let bound = self.prices.value();
        let before = node.bound;
        node.bound = if node.is_cold { bound.max(before) } else { bound };
        if run.raise_bound(bound) {
            return Ok(Verdict::Closed);
        }

        let (gain, gap) = (
            (bound - before).max(self.pace.recovered * (node.value - node.bound)),
            run.state.cutoff - bound,
        );
        let stalled = has_stalled(node, gain, gap, is_cool);
        if stalled && context.problem.speedups.fixing {
            close_by_probing(&self.prices, &node.dual, &mut node.choices, gap, context, run)?;
        }
        self.tighten(node, gap, context);
        Ok(if stalled { Verdict::Stalled } else { Verdict::Climbing })
    }

    fn openings(&self) -> &[f64] {
        &self.openings
    }

    fn expected_gains(&self, arc: ArcId, dual: &Dual, problem: &Problem) -> Option<[f64; 2]> {
        let (at, cost) = (arc.index(), problem.opening_costs[arc.index()] / self.typical_cost);
        (!dual.pool.is_absorbed(at))
            .then(|| modelled_gains(self.openings[at], self.smoother.flow(at), cost))
    }

    fn work(&self) -> u64 {
        self.work
    }
}

impl PathAscent {
    pub fn new(context: &SearchContext) -> Self {
        let problem = &context.problem;
        let pairs =
            problem.commodities.iter().filter(|&&id| problem.network.is_protected(id)).count();
        Self {
            pace: if 2 * pairs > problem.commodities.len() { PAIRS_PACE } else { PATHS_PACE },
            has_only_pairs: pairs == problem.commodities.len(),
            pool: Pool::new(problem, &context.finder, POOLED_PATHS),
            prices: LagrangianBound::default(),
            smoother: Smoother::default(),
            openings: vec![0.0; problem.given.len()],
            terminals: Terminals::find(problem),
            random: Pcg32::seed_from_u64(0),
            typical_cost: problem.typical_cost(),
            work: 0,
            work_at_last_design: 0,
        }
    }

    /// A cold start with many pairs takes seconds, and designs must not wait for it.
    fn look_for_designs(
        &mut self,
        node: &NodeAscent<Dual>,
        context: &mut SearchContext,
        run: &mut Run<'_>,
    ) -> Result<(), Halt> {
        let spent = self.work - self.work_at_last_design;
        if node.rounds > 0 && spent > self.pace.work_per_design {
            self.work_at_last_design = self.work;
            context.round(&node.choices, &self.openings, spent / DESIGN_PART, run)?;
        }
        Ok(())
    }

    /// Prices all paths, in the pool or not. False when a commodity has none.
    fn price(
        &mut self,
        node: &mut NodeAscent<Dual>,
        context: &mut SearchContext,
        run: &mut Run<'_>,
    ) -> Result<bool, Halt> {
        self.prices.compute(&node.dual, &node.choices, &context.problem);
        let margin = JOINING_MARGIN * node.temperature;
        let before = context.finder.edges_seen();
        let has_paths =
            pricing::price(&mut node.dual, &mut self.prices, &node.choices, margin, context, run);
        let (paths, terms) = (
            node.dual.pool.path_count() as u64,
            self.prices.terms.iter().map(Vec::len).sum::<usize>() as u64,
        );
        self.work += STEP_WORK * (context.finder.edges_seen() - before)
            + PATH_WORK * paths
            + TERM_WORK * terms;
        run.state.solution.paths = run.state.solution.paths.max(paths);
        has_paths
    }

    fn smooth(
        &mut self,
        node: &mut NodeAscent<Dual>,
        context: &SearchContext,
        run: &mut Run<'_>,
    ) -> Result<(), Halt> {
        let paid = context.problem.paid(&node.choices) + node.dual.pool.settled_cost;
        self.prices.place_terms(&node.dual, &context.problem);
        self.smoother.load(&node.dual, &self.prices.terms, node.temperature, &context.problem);
        self.smoother.reweigh();
        for _ in 1..self.pace.strides {
            run.poll()?;
            if paid + self.smoother.stride() >= run.state.cutoff {
                break;
            }
        }
        node.value = paid + self.smoother.settle();
        self.smoother.write(&mut node.dual);
        self.openings
            .iter_mut()
            .enumerate()
            .for_each(|(arc, opening)| *opening = self.smoother.opening(arc));
        Ok(())
    }

    /// Fixes what the gap allows, and exchanges idle cycles and paths for violated cycles.
    fn tighten(&mut self, node: &mut NodeAscent<Dual>, gap: f64, context: &SearchContext) {
        let NodeAscent { dual, choices, is_cold, .. } = node;
        let speedups = context.problem.speedups;
        let fresh = if speedups.ascent_cuts && !self.has_only_pairs {
            let known = dual.cycles.iter().map(|cut| cut.cycle.fingerprint).collect();
            let (groups, flows) = (&dual.pool.groups, |group| self.smoother.shares(group));
            separate_on_paths(groups, flows, &dual.crowded, &self.openings, known, &context.problem)
        } else {
            Vec::new()
        };
        // Where a node inherits no partitions, it seldom violates one.
        let is_promising = *is_cold || !dual.partitions.is_empty();
        let partitions = (is_promising && !self.terminals.is_empty()).then(|| {
            let opening = |arc: usize| match choices[arc] {
                Choice::Free if !dual.pool.is_absorbed(arc) => self.openings[arc],
                choice => f64::from(choice != Choice::Closed),
            };
            let openings: Vec<f64> = (0..choices.len()).map(opening).collect();
            let (instance, sets) = (&context.problem.instance, self.terminals.iter());
            sets.flat_map(|set| set.violated_partitions(instance, &openings, &mut self.random))
                .collect()
        });
        if speedups.fixing {
            fix_by_reduced_cost(&self.prices, dual, choices, gap);
        }
        pricing::trim_samples(&self.prices, dual, &context.problem);
        dual.drop_idle_cycles(&context.problem);
        dual.add_cycles(fresh);
        dual.renew_partitions(partitions.unwrap_or_default(), choices);
    }
}

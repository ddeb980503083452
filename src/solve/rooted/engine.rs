//! One round of the rooted engine at a node: scale, cut, bound and fix.

use super::bound::TreeBound;
use super::budgets::share_costs;
use super::dual::TreeDual;
use super::fixing::fix_states_and_arcs;
use super::layers::build_state_graph;
use super::scaling::Scaler;
use super::separation::add_violated_cuts;
use super::wong::dual_ascent;
use crate::model::ArcId;
use crate::solve::problem::{Choice, Problem};
use crate::solve::progress::{Halt, Run};
use crate::solve::search::{Lagrangian, NodeAscent, SearchContext, Verdict};

/// τ is this share of the gap per terminal, within the two limits, which are shares of a design's
/// cost per terminal. Warmer converges sooner, and colder to a better bound.
const TEMPERATURE: f64 = 0.3;
const COLDEST: f64 = 0.0005;
const WARMEST: f64 = 0.02;
/// After dual ascent, τ starts here. It cools slowly, and faster after a round that moves the bound
/// by less than this share of τ per terminal.
const STARTING_TEMPERATURE: f64 = 0.05;
const SLOW_COOLING: f64 = 0.99;
const COOLING: f64 = 0.7;
const SETTLED: f64 = 0.02;
/// Strides in a round: time in scaling against time in separation.
const STRIDES: usize = 10;
/// A node branches once more than so many rounds have each closed less than this share of its gap:
/// time per node against the size of the tree. A cold node's work serves its whole subtree.
const ROUND_GAIN: f64 = 0.15;
const PATIENCE: u32 = 1;
const COLD_ROUND_GAIN: f64 = 0.005;
const COLD_PATIENCE: u32 = 12;
/// A cold node looks for a design every so many rounds, with this share of its own work so far.
const ROUNDS_PER_DESIGN: u32 = 6;
const DESIGN_SHARE: f64 = 0.1;
/// A branch is taken to move an opening by this much at least.
const LEAST_CHANGE: f64 = 0.01;
/// What a state and an entry of a cut count as in each round, and each of them in a stride: about
/// their nanoseconds.
const STATE_WORK: u64 = 100;
const ENTRY_WORK: u64 = 4;
const STRIDE_WORK: u64 = 4;
/// Trees cannot see flow costs, so with those they count this much before they start, and a rival
/// that closes its gap quickly saves the start.
const BLIND_WORK: u64 = 3_000_000;

pub struct Rooted {
    bound: TreeBound,
    scaler: Scaler,
    /// The estimates of each state's w, and of each arc's z.
    usage: Vec<f32>,
    openings: Vec<f64>,
    /// The least that all routes cost, which the trees know nothing of.
    flow_floor: f64,
    typical_cost: f64,
    work: u64,
}

impl Rooted {
    pub fn new(problem: &Problem) -> Self {
        let (bound, scaler, usage) = Default::default();
        let (openings, typical_cost) = (vec![0.0; problem.given.len()], problem.typical_cost());
        Self {
            bound,
            scaler,
            usage,
            openings,
            flow_floor: problem.flow_floor,
            typical_cost,
            work: if problem.flow_floor > 0.0 { BLIND_WORK } else { 0 },
        }
    }

    /// Brings the bound up to date, and says whether it closes the node.
    fn evaluate(
        &mut self,
        node: &mut NodeAscent<TreeDual>,
        problem: &Problem,
        run: &mut Run<'_>,
    ) -> bool {
        self.bound.compute(&node.dual, &node.choices, problem);
        run.raise_bound(self.flow_floor + self.bound.value)
    }

    /// Sets the temperature, and says whether a cold start has cooled down to what the gap asks.
    fn set_temperature(&self, node: &mut NodeAscent<TreeDual>, run: &Run<'_>) -> bool {
        let graph = &node.dual.graph;
        let (terminals, cost) =
            (graph.terminals.len() as f64, run.state.best_cost() - self.flow_floor);
        // Many trees share each arc's cost, and need more warmth to agree on it.
        let trees = graph.trees.len() as f64;
        let gap = (run.state.cutoff - node.bound) / cost;
        let wanted = (TEMPERATURE * gap * trees).clamp(COLDEST, WARMEST * trees);
        let unit = cost / terminals;
        if node.is_cold && node.rounds == 0 {
            node.temperature = STARTING_TEMPERATURE * trees.sqrt() * unit;
        }
        node.temperature = node.temperature.max(wanted * unit);
        node.temperature <= wanted * unit
    }

    fn scale(&mut self, node: &mut NodeAscent<TreeDual>, problem: &Problem) {
        let NodeAscent { dual, choices, temperature, .. } = node;
        if dual.graph.trees.len() > 1 {
            share_costs(dual, &self.bound, choices, problem, *temperature);
        }
        self.bound.compute(dual, choices, problem);
        self.scaler.load(dual, &self.bound, *temperature, choices);
        (0..STRIDES).for_each(|_| self.scaler.stride());
        self.scaler.sweep();
        self.scaler.write(dual, &mut self.usage, &mut self.openings);
        self.work += STRIDE_WORK * (STRIDES * self.scaler.size()) as u64;
    }
}

impl Lagrangian for Rooted {
    type Dual = TreeDual;
    const OBSERVED_ROUND: u32 = u32::MAX;

    fn cold_start(
        &mut self,
        choices: &[Choice],
        context: &mut SearchContext,
        run: &mut Run<'_>,
    ) -> Result<Option<TreeDual>, Halt> {
        let mut dual = TreeDual::new(build_state_graph(&context.problem, &context.roots, choices));
        self.work += STATE_WORK * dual.is_alive.len() as u64;
        Ok(dual_ascent(&mut dual, choices, &context.problem, run)?.then_some(dual))
    }

    fn round(
        &mut self,
        node: &mut NodeAscent<TreeDual>,
        context: &mut SearchContext,
        run: &mut Run<'_>,
    ) -> Result<Verdict, Halt> {
        run.poll()?;
        node.dual.apply(&node.choices);
        if !node.choices.contains(&Choice::Free) {
            return context.finish(&node.choices, run).map(|()| Verdict::Closed);
        }
        if self.evaluate(node, &context.problem, run) {
            return Ok(Verdict::Closed);
        }
        self.work += 1
            + STATE_WORK * node.dual.is_alive.len() as u64
            + ENTRY_WORK * node.dual.entries() as u64;
        let is_cool = self.set_temperature(node, run);
        let last = self.flow_floor + self.bound.value;
        // A cold node's first bound is the dual ascent's.
        if node.rounds > 0 || !node.is_cold {
            self.scale(node, &context.problem);
            self.work += add_violated_cuts(&mut node.dual, &self.usage, &self.bound, run)?;
            if node.is_cold && node.rounds % ROUNDS_PER_DESIGN == 1 && node.dual.graph.is_exact {
                let effort =
                    DESIGN_SHARE * self.work as f64 * f64::from(run.state.solution.tree_nodes == 0);
                context.round(&node.choices, &self.openings, effort as u64, run)?;
            }
            if self.evaluate(node, &context.problem, run) {
                return Ok(Verdict::Closed);
            }
        }

        let value = self.flow_floor + self.bound.value;
        if context.problem.speedups.fixing {
            fix_states_and_arcs(
                &self.bound,
                &mut node.dual,
                &mut node.choices,
                run.state.cutoff - value,
            );
        }
        let (enough, patience) =
            if node.is_cold { (COLD_ROUND_GAIN, COLD_PATIENCE) } else { (ROUND_GAIN, PATIENCE) };
        let has_gained = value - node.bound > enough * (run.state.cutoff - value);
        let moved = (value - last).abs() / node.dual.graph.terminals.len() as f64;
        let is_settled = !is_cool && node.rounds > 0 && moved < SETTLED * node.temperature;
        node.temperature *= if is_settled { COOLING } else { SLOW_COOLING };
        node.bound = node.bound.max(value);
        node.value = node.value.max(value);
        node.rounds += 1;
        node.stalls += u32::from(is_cool && !has_gained);
        Ok(if node.stalls > patience { Verdict::Stalled } else { Verdict::Climbing })
    }

    fn openings(&self) -> &[f64] {
        &self.openings
    }

    fn expected_gains(&self, arc: ArcId, _: &TreeDual, problem: &Problem) -> Option<[f64; 2]> {
        let opening = self.openings[arc.index()].clamp(LEAST_CHANGE, 1.0 - LEAST_CHANGE);
        let cost = problem.opening_costs[arc.index()] / self.typical_cost;
        Some([opening * cost, (1.0 - opening) * cost])
    }

    fn work(&self) -> u64 {
        self.work
    }
}

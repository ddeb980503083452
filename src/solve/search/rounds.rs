//! Engines that raise a Lagrangian bound round by round, and estimate the openings as they go.

use super::branching::Side;
use super::context::SearchContext;
use super::node::{Node, Subproblem};
use crate::model::ArcId;
use crate::model::sort_by_number;
use crate::solve::basics::least;
use crate::solve::problem::{Choice, Problem};
use crate::solve::progress::{Halt, Run};
use std::rc::Rc;

/// An opening further than this from one half counts as whole.
const FRACTIONAL: f64 = 0.45;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    /// The node holds no better design.
    Closed,
    Climbing,
    Stalled,
}

/// A node while its bound is being raised.
pub struct NodeAscent<D> {
    pub dual: D,
    pub choices: Vec<Choice>,
    /// The bound from the last round, and the estimate of where it is heading.
    pub bound: f64,
    pub value: f64,
    pub temperature: f64,
    /// The node has no multipliers from a parent.
    pub is_cold: bool,
    pub rounds: u32,
    /// The rounds that gained too little.
    pub stalls: u32,
}

impl<D> NodeAscent<D> {
    pub fn new(dual: D, Subproblem { choices, bound, .. }: Subproblem, is_cold: bool) -> Self {
        Self { dual, choices, bound, value: 0.0, temperature: 0.0, is_cold, rounds: 0, stalls: 0 }
    }
}

pub trait Lagrangian {
    /// The multipliers, with all else that a node hands to its children.
    type Dual: Clone;

    /// The round after which the gain of a branch is measured, unless the node stalls sooner.
    const OBSERVED_ROUND: u32;

    /// Multipliers for a node whose parent left none. `None` if it has no design at all.
    fn cold_start(
        &mut self,
        choices: &[Choice],
        context: &mut SearchContext,
        run: &mut Run<'_>,
    ) -> Result<Option<Self::Dual>, Halt>;

    /// Improves the multipliers, raises the node's bound, and fixes what that allows.
    fn round(
        &mut self,
        node: &mut NodeAscent<Self::Dual>,
        context: &mut SearchContext,
        run: &mut Run<'_>,
    ) -> Result<Verdict, Halt>;

    /// The estimate of each arc's opening variable that the last round left.
    fn openings(&self) -> &[f64];

    /// What closing and what opening a free arc should gain in proportion to. `None` for an arc that
    /// is not to be branched on.
    fn expected_gains(&self, arc: ArcId, dual: &Self::Dual, problem: &Problem) -> Option<[f64; 2]>;

    /// A count of elementary steps in all rounds so far: about their nanoseconds.
    fn work(&self) -> u64;
}

/// Takes rounds for as long as the bound gains enough, and then prunes or branches.
pub fn process_in_rounds<E: Lagrangian>(
    engine: &mut E,
    node: Node<Rc<E::Dual>>,
    context: &mut SearchContext,
    run: &mut Run<'_>,
) -> Result<Vec<Node<Rc<E::Dual>>>, Halt> {
    let Node { subproblem, warm, mut origin } = node;
    let is_cold = warm.is_none();
    let dual = match warm {
        Some(dual) => Some(Rc::unwrap_or_clone(dual)),
        None => engine.cold_start(&subproblem.choices, context, run)?,
    };
    if let Some(mut node) = dual.map(|dual| NodeAscent::new(dual, subproblem, is_cold)) {
        while let verdict @ (Verdict::Climbing | Verdict::Stalled) =
            engine.round(&mut node, context, run)?
        {
            if let Some((side, parent)) =
                origin.take_if(|_| verdict == Verdict::Stalled || node.rounds >= E::OBSERVED_ROUND)
            {
                context.pseudocosts.observe(side, node.value - parent);
            }
            if verdict == Verdict::Stalled {
                return prune_or_branch(engine, node, context, run);
            }
        }
    }
    run.raise_bound(f64::INFINITY);
    Ok(Vec::new())
}

/// Looks for a design near the estimate, and returns the node's children unless that closes it.
pub fn prune_or_branch<E: Lagrangian>(
    engine: &E,
    node: NodeAscent<E::Dual>,
    context: &mut SearchContext,
    run: &mut Run<'_>,
) -> Result<Vec<Node<Rc<E::Dual>>>, Halt> {
    let (NodeAscent { dual, choices, value, .. }, openings) = (node, engine.openings());
    context.round_now_and_then(&choices, openings, run)?;
    let offset = |arc: usize| (openings[arc] - 0.5).abs();
    let is_free = |&arc: &usize| choices[arc] == Choice::Free;
    let nearest = least((0..choices.len()).filter(is_free).map(offset));
    if nearest >= FRACTIONAL {
        context.round(&choices, openings, 0, run)?;
    }
    if run.raise_bound(0.0) {
        return Ok(Vec::new());
    }
    let sides = |arc: usize| {
        let [closing, opening] = engine.expected_gains(ArcId::new(arc), &dual, &context.problem)?;
        Some([
            Side { variable: arc, open: false, distance: closing },
            Side { variable: arc, open: true, distance: opening },
        ])
    };
    let mut free: Vec<usize> = (0..choices.len()).filter(is_free).collect();
    let fractional =
        free.iter().filter(|&&arc| offset(arc) < FRACTIONAL).filter_map(|&arc| sides(arc));
    let best = context.pseudocosts.best(fractional).or_else(|| {
        // Whole, yet not closed by its bound. Without an arc that it uses, it soon will be.
        sort_by_number(&mut free, |&arc| -openings[arc]);
        context.pseudocosts.best(free.iter().find_map(|&arc| sides(arc)).into_iter())
    });
    let Some(best) = best else { return context.finish(&choices, run).map(|()| Vec::new()) };
    let (dual, bound) = (Rc::new(dual), run.state.node_bound);
    Ok(best.map(|side| Node::child(&choices, bound, side, value, Rc::clone(&dual))).into())
}

//! The engine of `auto`: a race at the root between the path ascent and the rooted engine, whose
//! winner bounds the whole tree.

use super::ascent::{Dual, PathAscent};
use super::problem::Problem;
use super::progress::{Halt, Run};
use super::rooted::{Rooted, TreeDual};
use super::search::{
    Engine, Lagrangian, Node, NodeAscent, SearchContext, Subproblem, Verdict, process_in_rounds,
    prune_or_branch,
};
use serde::{Deserialize, Serialize};
use std::rc::Rc;

/// An engine's share of the work falls with this power of its gap: time lost on the loser against
/// the chance of one that starts slowly.
const GAP_POWER: i32 = 2;
/// An arc is costly past this many typical costs, and at most one arc in so many may be.
const COSTLY: f64 = 20.0;
const COSTLY_ONE_IN: usize = 20;
/// The least typical cost, and the greatest cost in typical ones, that single precision serves.
const LEAST_TYPICAL: f64 = 1e-12;
const WIDEST_RANGE: f64 = 1e9;

#[derive(Clone, Serialize, Deserialize)]
pub enum Multipliers {
    Paths(Rc<Dual>),
    Trees(Rc<TreeDual>),
}

/// Each engine is here until it has lost.
pub struct Auto {
    paths: Option<PathAscent>,
    trees: Option<Rooted>,
}

/// One engine's try at a node.
struct Entrant<'a, E: Lagrangian> {
    engine: &'a mut E,
    node: Option<NodeAscent<E::Dual>>,
    bound: f64,
    verdict: Verdict,
}

impl Auto {
    /// `None` where only the simplex will do.
    pub fn new(context: &SearchContext) -> Option<Self> {
        let problem = &context.problem;
        let paths =
            (problem.speedups.ascent && has_even_costs(problem)).then(|| PathAscent::new(context));
        // Alone, the rooted engine must see all that the commodities ask.
        let has_trees = problem.speedups.rooted && (paths.is_some() || context.roots.are_routes);
        let trees = has_trees.then(|| Rooted::new(problem));
        (paths.is_some() || has_trees).then_some(Self { paths, trees })
    }
}

impl Engine for Auto {
    type Warm = Multipliers;

    fn process(
        &mut self,
        node: Node<Multipliers>,
        context: &mut SearchContext,
        run: &mut Run<'_>,
    ) -> Result<Vec<Node<Multipliers>>, Halt> {
        let (mut on_paths, mut on_trees) = (None, None);
        // A worker that joins later learns the winner from the nodes that it is sent.
        match node.warm {
            Some(Multipliers::Paths(dual)) if self.paths.is_some() => {
                (on_paths, self.trees) = (Some(dual), None)
            }
            Some(Multipliers::Trees(dual)) if self.trees.is_some() => {
                (on_trees, self.paths) = (Some(dual), None)
            }
            _ => {}
        }
        let Node { subproblem, origin, .. } = node;
        Ok(match (&mut self.paths, &mut self.trees) {
            (Some(paths), Some(trees)) => race(paths, trees, &subproblem, context, run)?,
            (Some(paths), None) => {
                let node = Node { subproblem, warm: on_paths, origin };
                tagged(process_in_rounds(paths, node, context, run)?, Multipliers::Paths)
            }
            (None, Some(trees)) => {
                let node = Node { subproblem, warm: on_trees, origin };
                tagged(process_in_rounds(trees, node, context, run)?, Multipliers::Trees)
            }
            (None, None) => unreachable!("an engine goes only when the other has won"),
        })
    }

    fn bytes(warm: &Multipliers) -> usize {
        match warm {
            Multipliers::Paths(dual) => dual.bytes(),
            Multipliers::Trees(dual) => dual.bytes(),
        }
    }

    fn pack(warm: &Multipliers) -> Option<Vec<u8>> {
        postcard::to_allocvec(warm).ok()
    }

    fn unpack(bytes: &[u8]) -> Option<Multipliers> {
        postcard::from_bytes(bytes).ok()
    }
}

/// Gives the next round to the engine that has had the least work for its gap, until it is the turn
/// of one that has stalled and leads. Each fixes arcs in its own copy of the node.
fn race(
    paths: &mut PathAscent,
    trees: &mut Rooted,
    subproblem: &Subproblem,
    context: &mut SearchContext,
    run: &mut Run<'_>,
) -> Result<Vec<Node<Multipliers>>, Halt> {
    let (mut paths, mut trees) = (Entrant::new(paths, subproblem), Entrant::new(trees, subproblem));
    while paths.verdict != Verdict::Closed && trees.verdict != Verdict::Closed {
        let cutoff = run.state.cutoff;
        let trees_lead = trees.bound > paths.bound;
        let is_trees_turn = match (paths.verdict, trees.verdict) {
            (Verdict::Stalled, _) if trees_lead => true,
            (_, Verdict::Stalled) if !trees_lead => false,
            // Branching never teaches the trees what they cannot see, so they must beat a whole ascent.
            (Verdict::Climbing, Verdict::Stalled) if !trees.is_exact() => false,
            _ => trees.handicapped_work(cutoff) <= paths.handicapped_work(cutoff),
        };
        match (is_trees_turn, paths.verdict, trees.verdict) {
            (true, _, Verdict::Stalled) => {
                return Ok(tagged(trees.branch(context, run)?, Multipliers::Trees));
            }
            (false, Verdict::Stalled, _) => {
                return Ok(tagged(paths.branch(context, run)?, Multipliers::Paths));
            }
            (true, ..) => trees.advance(subproblem, context, run)?,
            (false, ..) => paths.advance(subproblem, context, run)?,
        }
    }
    run.raise_bound(f64::INFINITY);
    Ok(Vec::new())
}

impl<'a, E: Lagrangian> Entrant<'a, E> {
    fn new(engine: &'a mut E, subproblem: &Subproblem) -> Self {
        Self { engine, node: None, bound: subproblem.bound, verdict: Verdict::Climbing }
    }

    fn handicapped_work(&self, cutoff: f64) -> f64 {
        self.engine.work() as f64 * (1.0 - self.bound / cutoff).powi(GAP_POWER)
    }

    fn advance(
        &mut self,
        subproblem: &Subproblem,
        context: &mut SearchContext,
        run: &mut Run<'_>,
    ) -> Result<(), Halt> {
        if self.node.is_none() {
            let dual = self.engine.cold_start(&subproblem.choices, context, run)?;
            self.node = dual.map(|dual| NodeAscent::new(dual, subproblem.clone(), true));
        }
        self.verdict = Verdict::Closed;
        if let Some(node) = &mut self.node {
            self.verdict = self.engine.round(node, context, run)?;
            self.bound = self.bound.max(node.bound);
        }
        Ok(())
    }

    fn branch(
        self,
        context: &mut SearchContext,
        run: &mut Run<'_>,
    ) -> Result<Vec<Node<Rc<E::Dual>>>, Halt> {
        self.node.map_or(Ok(Vec::new()), |node| prune_or_branch(self.engine, node, context, run))
    }
}

impl Entrant<'_, Rooted> {
    fn is_exact(&self) -> bool {
        self.node.as_ref().is_some_and(|node| node.dual.graph.is_exact)
    }
}

fn tagged<W>(nodes: Vec<Node<W>>, tag: fn(W) -> Multipliers) -> Vec<Node<Multipliers>> {
    nodes
        .into_iter()
        .map(|Node { subproblem, warm, origin }| Node { subproblem, warm: warm.map(tag), origin })
        .collect()
}

/// One temperature must serve all arcs, and single precision must hold their costs.
fn has_even_costs(problem: &Problem) -> bool {
    let typical = problem.typical_cost();
    let costly = problem.free_costs().filter(|&cost| cost > COSTLY * typical).count();
    typical > LEAST_TYPICAL
        && problem.greatest_cost() < WIDEST_RANGE * typical
        && COSTLY_ONE_IN * costly <= problem.free_costs().count()
}

//! A node of the tree, and what an engine does with it.

use super::branching::Side;
use super::context::SearchContext;
use crate::model::{ArcId, CommodityId};
use crate::solve::problem::Choice;
use crate::solve::progress::{Halt, Run};
use serde::{Deserialize, Serialize};

/// A decision on whether a commodity uses an arc. Only capacities call for one.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Usage {
    pub commodity: CommodityId,
    pub arc: ArcId,
    pub is_used: bool,
}

/// A part of the search space.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Subproblem {
    pub choices: Vec<Choice>,
    pub usages: Vec<Usage>,
    pub bound: f64,
}

impl Subproblem {
    pub fn new(choices: Vec<Choice>, bound: f64) -> Self {
        Self { choices, usages: Vec::new(), bound }
    }
}

/// A node in a form that another worker can take over.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PackedNode {
    pub subproblem: Subproblem,
    #[serde(with = "serde_bytes")]
    pub warm: Option<Vec<u8>>,
}

pub struct Node<W> {
    pub subproblem: Subproblem,
    /// What the engine starts from; `None` for the root, and where it was dropped or not sent.
    pub warm: Option<W>,
    /// The branch that made the node, and the parent's value to measure its gain from.
    pub origin: Option<(Side, f64)>,
}

impl<W> Node<W> {
    pub fn child(parent: &[Choice], bound: f64, side: Side, value: f64, warm: W) -> Self {
        let mut choices = parent.to_vec();
        choices[side.variable] = if side.open { Choice::Open } else { Choice::Closed };
        Self {
            subproblem: Subproblem::new(choices, bound),
            warm: Some(warm),
            origin: Some((side, value)),
        }
    }
}

/// A way to bound nodes, for the kind of problem that the context `C` holds.
pub trait Engine<C = SearchContext> {
    type Warm;

    /// Bounds a node through [`Run::raise_bound`]. Returns its children, the one to dive into
    /// first, or none when the node holds no better design than the best.
    fn process(
        &mut self,
        node: Node<Self::Warm>,
        context: &mut C,
        run: &mut Run<'_>,
    ) -> Result<Vec<Node<Self::Warm>>, Halt>;

    /// About the memory that a warm start takes.
    fn bytes(warm: &Self::Warm) -> usize;

    /// A warm start as bytes, if it is of use to another worker.
    fn pack(_: &Self::Warm) -> Option<Vec<u8>> {
        None
    }

    fn unpack(_: &[u8]) -> Option<Self::Warm> {
        None
    }
}

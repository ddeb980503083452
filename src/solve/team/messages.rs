//! What members and their team tell each other.

use crate::model::Solution;
use crate::solve::search::PackedNode;
use serde::{Deserialize, Serialize};

/// What a member tells the team.
#[derive(Serialize, Deserialize)]
pub enum News {
    /// The member has a tree, so others can join while it works on the root.
    Planted,
    /// From within a turn. The bound covers the member's own nodes only.
    Progress { bound: f64, tree_nodes: u64, design: Option<Solution> },
    /// The turn is over, and the member waits for an order. The state has no routes or arcs: its
    /// design has gone ahead as progress.
    Paused { state: Solution, is_idle: bool, donated: Vec<PackedNode> },
    /// The member can do no more: it has solved the instance with no tree, or had to halt.
    Ended(Result<Solution, String>),
}

impl News {
    pub(super) fn design(&self) -> Option<&Solution> {
        match self {
            Self::Progress { design, .. } => design.as_ref(),
            Self::Ended(result) => result.as_ref().ok(),
            _ => None,
        }
    }
}

/// What the team tells a member to do in its next turn.
#[derive(Default, Serialize, Deserialize)]
pub struct Order {
    /// A better design than the member's own.
    pub(super) design: Option<Solution>,
    pub(super) nodes: Vec<PackedNode>,
    pub(super) donate: bool,
    /// The nodes that the other members have processed.
    pub(super) other_nodes: u64,
    /// The solve without capacities is over, and has proved this bound. The member is to drop its
    /// nodes and search with capacities.
    pub(super) first_bound: Option<f64>,
}

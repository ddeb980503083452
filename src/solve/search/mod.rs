//! Branch-and-bound on the opening variables, for any engine that bounds a node.

mod branching;
mod context;
mod node;
mod rounds;
mod tree;

pub use branching::{Effort, Side};
pub use context::SearchContext;
pub use node::{Engine, Node, PackedNode, Subproblem};
pub use rounds::{Lagrangian, NodeAscent, Verdict, process_in_rounds, prune_or_branch};
pub use tree::{Search, Tree};

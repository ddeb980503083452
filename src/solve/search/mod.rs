//! Branch-and-bound, for any engine that bounds a node.

mod branching;
mod context;
mod node;
mod rounds;
mod tree;

pub use branching::{Effort, Pseudocosts, Side};
pub use context::{Context, SearchContext};
pub use node::{Engine, Node, PackedNode, Subproblem, Usage};
pub use rounds::{Lagrangian, NodeAscent, Verdict, process_in_rounds, prune_or_branch};
pub use tree::{Search, Tree};

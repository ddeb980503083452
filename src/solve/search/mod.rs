//! Branch-and-bound on the opening variables, for any engine that bounds a node.

mod branching;
mod context;
mod node;
mod tree;

pub use branching::{Effort, Side};
pub use context::SearchContext;
pub use node::{Engine, Node, PackedNode, Subproblem};
pub use tree::{Search, Tree};

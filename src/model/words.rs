//! What messages call things. The page's programs are built with a planner's words and all others
//! with the paper's, so no finished message, with users' names in it, need be rewritten.

pub const fn either(paper: &'static str, planner: &'static str) -> &'static str {
    if cfg!(all(target_arch = "wasm32", feature = "worker")) { planner } else { paper }
}

pub const NODE: &str = either("node", "site");
pub const NODES: &str = either("nodes", "sites");
pub const ARC: &str = either("arc", "link");
pub const AN_ARC: &str = either("an arc", "a link");
pub const ARCS: &str = either("arcs", "links");
pub const COMMODITY: &str = either("commodity", "demand");
pub const COMMODITIES: &str = either("commodities", "demands");
pub const DEMAND: &str = either("demand", "volume");
pub const OPENING_COST: &str = either("opening cost", "build cost");
pub const FLOW_COST: &str = either("flow cost", "carrying cost");

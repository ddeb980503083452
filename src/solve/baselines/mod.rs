//! The paper's other models, which the path formulation is compared with.

mod all_path;
mod arc_flow;
mod arc_flow_cuts;

pub use all_path::all_path_model;
pub use arc_flow::search_with_microlp;
pub use arc_flow_cuts::FlowModel;

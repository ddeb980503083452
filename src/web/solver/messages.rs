//! What the page and the solver's worker say to each other.

use super::packed::Packed;
use crate::model::{ArcId, Solution};
use serde::{Deserialize, Serialize};

/// For the worker `extras`. The worker `worker` takes a bare `Task`.
#[derive(Serialize, Deserialize)]
pub enum Request {
    Solve(Task),
    /// `size` is nodes, arcs and commodities, and `levels` holds places in `Level::ALL`.
    Generate {
        size: [usize; 3],
        levels: [usize; 4],
        seed: u64,
    },
    ModelFile {
        instance: Packed,
        alpha: f64,
        all_path: bool,
        mps: bool,
    },
}

#[derive(Serialize, Deserialize)]
pub struct Task {
    pub instance: Packed,
    pub method: String,
    pub cuts: String,
    pub alpha: f64,
    pub time_limit: Option<f64>,
    pub gap: f64,
    pub root_only: bool,
    pub start: Vec<ArcId>,
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    Progress {
        seconds: f64,
        objective: Option<f64>,
        bound: f64,
        tree_nodes: u64,
    },
    /// A better design, while the solve goes on.
    Design(Solution),
    Solved(Solution),
    Text(String),
    Refused(String),
}

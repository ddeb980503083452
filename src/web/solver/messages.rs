//! What the page and the solver's worker say to each other.

use super::packed::Packed;
use crate::model::ArcId;
use crate::solve::team::{News, Order};
use serde::{Deserialize, Serialize};

/// What the page asks of a member of a team, which is all that the worker `worker` can be.
#[derive(Serialize, Deserialize)]
pub enum Duty {
    /// Join a solve as the member with this number, and take a first turn.
    Join(usize, Task),
    Turn(Box<Order>),
}

/// What the page asks of the worker `extras`.
#[derive(Serialize, Deserialize)]
pub enum Request {
    Member(Duty),
    /// For `arc-flow`, whose search cannot be shared.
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

/// Time and gap limits stay with the page, which alone knows the whole bound.
#[derive(Clone, Serialize, Deserialize)]
pub struct Task {
    pub instance: Packed,
    pub method: String,
    pub cuts: String,
    pub alpha: f64,

    pub root_only: bool,
    pub start: Vec<ArcId>,
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    News(Box<News>),
    Text(String),
    Refused(String),
}

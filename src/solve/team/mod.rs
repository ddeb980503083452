//! One tree shared among workers that have no memory in common.
//!
//! Each [`Member`] searches its own nodes in short turns. Between turns the [`Team`] passes on the
//! best design, and moves nodes from busy members to idle ones. Threads and Web Workers differ only
//! in how they carry the messages.

mod member;
mod roster;
#[cfg(not(target_arch = "wasm32"))]
pub mod threads;

pub use member::Member;
pub use roster::Team;

use super::tree::Parcel;
use crate::model::Solution;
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
    Paused { state: Solution, is_idle: bool, donated: Vec<Parcel> },
    /// The member can do no more: it has solved the instance with no tree, or had to halt.
    Ended(Result<Solution, String>),
}

/// What the team tells a member to do in its next turn.
#[derive(Default, Serialize, Deserialize)]
pub struct Order {
    /// A better design than the member's own.
    design: Option<Solution>,
    parcels: Vec<Parcel>,
    donate: bool,
    /// The nodes that the other members have processed.
    other_nodes: u64,
}

//! One tree shared among workers that have no memory in common.
//!
//! Each [`Member`] searches its own nodes in short turns. Between turns the [`Team`] passes on the
//! best design, and moves nodes from busy members to idle ones. Threads and Web Workers differ only
//! in how they carry the messages.

mod coordinator;
mod member;
mod messages;
#[cfg(not(target_arch = "wasm32"))]
pub mod threads;

pub use coordinator::Team;
pub use member::Member;
pub use messages::{News, Order};

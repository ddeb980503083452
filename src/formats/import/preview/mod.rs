//! An import as the page shows it: its questions, its tables with their roles, and the outcome.
//! The same questions set up a network that is open already.
//!
//! The page only draws a `Preview` and sends back `Answers`, so all of this loads with the reader.

mod bare_sites;
mod form;
mod grid;
mod hints;
mod in_place;
mod questions;
mod scope;
mod service;
mod session;
#[cfg(test)]
mod tests;
mod view;

pub use scope::in_place;
pub use session::Session;
pub use view::{Answers, Column, Network, Preview, Question, Remark, Section, Table};

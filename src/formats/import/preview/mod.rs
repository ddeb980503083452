//! An import as the page shows it: its questions, its tables with their roles, and the outcome.
//!
//! The page only draws a `Preview` and sends back `Answers`, so all of this loads with the reader.

mod grid;
mod questions;
mod session;
mod view;

pub use session::Session;
pub use view::{Answers, Column, Preview, Question, Table};

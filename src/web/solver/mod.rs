//! Solving away from the page's thread. Each run has workers of its own, and stops by ending them.

mod messages;
mod packed;
#[cfg(feature = "web")]
mod run;
mod service;

#[cfg(feature = "web")]
pub use run::{Run, generate, model_file, preload};
pub use service::{serve_extras, serve_solver};

//! A sparse revised simplex with bounded variables. It knows nothing of networks.

mod basis;
mod dual;
mod eliminate;
mod lu;
mod primal;
mod problem;
mod solve;
mod sparse;
#[cfg(test)]
mod tests;
mod tolerance;

pub use basis::{Basis, Standing};
pub use problem::{Column, Lp, Row};
pub use solve::{Limits, Outcome};

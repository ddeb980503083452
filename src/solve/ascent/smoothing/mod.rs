//! Proposes multipliers, by coordinate ascent on a smoothed dual. Nothing here bears on a proof.

#[allow(unsafe_code)]
mod incidence;
mod layout;
mod multipliers;
mod smoother;
mod sweep;

pub use smoother::Smoother;

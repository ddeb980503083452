//! The simplex's tolerances. They are absolute, so callers scale costs and rows to about 1.

/// How far a variable may pass its bound.
pub const PRIMAL: f64 = 1e-9;
/// How far a reduced cost may have the wrong sign.
pub const DUAL: f64 = 1e-10;
/// The smallest pivot of a simplex step.
pub const PIVOT: f64 = 1e-7;
/// The smallest pivot of the factorisation; below it a column counts as dependent.
pub const SINGULAR: f64 = 1e-10;
/// Smaller entries are rounding noise, and are dropped to keep vectors sparse.
pub const ZERO: f64 = 1e-13;
/// How far, relatively, a pivot computed by row may be from the same one by column.
pub const DRIFT: f64 = 1e-8;
/// The least steepest-edge weight, which rounding could otherwise take below zero.
pub const EDGE_WEIGHT: f64 = 1e-4;
/// The size of the random shifts that break ties between degenerate steps.
pub const PERTURBATION: f64 = 1e-6;

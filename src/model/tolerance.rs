//! Every tolerance that decides what counts as feasible or optimal. Those that can only cost time,
//! such as the simplex's, stand in the file that uses them.

/// Values that agree to this relative precision are equal, so that 0.1 + 0.2 is within 0.3.
pub const LIMIT: f64 = 1e-12;

/// How far a sum may pass `limit`. The cap keeps whole numbers apart however large they are.
pub fn limit_slack(limit: f64) -> f64 {
    (limit * LIMIT).min(0.25)
}

/// Where costs share no unit, a design is optimal when none is cheaper by more than this share.
pub const OPTIMALITY: f64 = 1e-10;

/// A unit below this share of a design's cost is lost in rounding, and is not used.
pub const SMALLEST_UNIT: f64 = 2e-14;

/// The rounding error that a lower bound is allowed before it is rounded up to the unit: the
/// greater of a share of the bound and a share of the unit.
pub const BOUND: f64 = 1e-12;
pub const UNIT: f64 = 0.02;

/// A bound that is the difference of two large sums is lowered by this share of them.
pub const CANCELLATION: f64 = 2e-15;

/// A variable of a relaxation this near to 0 or 1 counts as whole, and a row this near as met.
pub const INTEGRAL: f64 = 1e-6;

/// Running sums of costs that differ by less than this share may differ by rounding alone.
pub const IMPROVEMENT: f64 = 1e-12;

/// microlp's bounds are lowered by this share of their value and of the greatest cost.
pub const MICROLP: f64 = 1e-7;

/// How far a stated cost may be from the recomputed one, relatively.
pub const STATED_COST: f64 = 1e-9;

/// `value` without the noise of binary arithmetic: 0.30000000000000004 becomes 0.3.
pub fn tidy(value: f64) -> f64 {
    if value.fract() == 0.0 {
        // Adding zero turns the -0 of an empty sum into 0.
        return value + 0.0;
    }
    format!("{value:.14e}").parse().unwrap_or(value)
}

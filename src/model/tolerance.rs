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
    to_digits(value, 15)
}

/// `value` to at most 15 significant `digits`. The standard parser's tables would add 13 KB to the
/// page's solver. Up to 22 decimal places, one exact operation gives what it would; past that, the
/// last bit may differ.
pub fn to_digits(value: f64, digits: usize) -> f64 {
    let text = format!("{value:.*e}", digits - 1);
    let Some((mantissa, exponent)) = text.split_once('e') else { return value };
    let figures = mantissa.trim_end_matches('0').bytes().filter(u8::is_ascii_digit);
    let (mut rounded, mut exponent) = (0.0, exponent.parse::<i32>().unwrap_or(0) + 1);
    for figure in figures {
        (rounded, exponent) = (10.0 * rounded + f64::from(figure - b'0'), exponent - 1);
    }
    while exponent != 0 {
        let step = exponent.clamp(-22, 22);
        let power = (0..step.abs()).fold(1.0, |power, _| power * 10.0);
        rounded = if step < 0 { rounded / power } else { rounded * power };
        exponent -= step;
    }
    rounded.copysign(value)
}

#[test]
fn rounding_agrees_with_the_standard_parser() {
    use rand::{Rng, SeedableRng};
    let random = &mut rand_pcg::Pcg32::seed_from_u64(0);
    for _ in 0..20_000 {
        let value = random.random_range(-1.0..1.0) * 10_f64.powi(random.random_range(-40..20));
        let digits = random.random_range(1..=15);
        let parsed: f64 = format!("{value:.*e}", digits - 1).parse().unwrap();
        let slack = if value.abs() < 1e-8 { 4.0 * f64::EPSILON * parsed.abs() } else { 0.0 };
        assert!((to_digits(value, digits) - parsed).abs() <= slack, "{value:e} to {digits}");
    }
    assert_eq!([tidy(0.1 + 0.2), tidy(1e-21 * 3.0), to_digits(0.0, 11)], [0.3, 3e-21, 0.0]);
}

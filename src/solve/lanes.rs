//! Arithmetic on four numbers at once: simd128 in WASM, and SSE2 or NEON natively.
//! It is approximate, which is safe because it only proposes multipliers or cycles, never a bound.

use bytemuck::cast;
use std::f32::consts::{LN_2, LOG2_E};
use wide::{CmpGt, f32x4, i32x4};

const SQRT_HALF_BITS: i32 = 0x3f35_04f3;
/// Adding this to a small number leaves its nearest whole number in the low bits.
const ROUNDER: f32 = 12_582_912.0;

/// The natural logarithm of positive, normal numbers, to about 1e-5.
#[inline]
pub fn ln(x: f32x4) -> f32x4 {
    let bits: i32x4 = cast(x);
    let exponent: i32x4 = (bits - i32x4::splat(SQRT_HALF_BITS)) >> 23;
    let mantissa: f32x4 = cast::<i32x4, f32x4>(bits - (exponent << 23));
    // ln m = 2 artanh((m - 1) / (m + 1)), whose series is short for m near 1.
    let s = (mantissa - 1.0) / (mantissa + 1.0);
    let square = s * s;
    exponent.round_float() * LN_2 + s * (2.0 + square * (2.0 / 3.0 + square * 0.41))
}

/// The exponential of numbers from -80 to 80, to about 1e-5 relatively.
#[inline]
pub fn exp(x: f32x4) -> f32x4 {
    let shifted = x * LOG2_E + ROUNDER;
    let r = x - (shifted - ROUNDER) * LN_2;
    let square = r * r;
    let series =
        (1.0 + r) + square * ((0.5 + r * (1.0 / 6.0)) + square * (0.0419 + r * (1.0 / 120.0)));
    cast(cast::<f32x4, i32x4>(series) + (cast::<f32x4, i32x4>(shifted) << 23))
}

#[inline]
pub fn exp_one(x: f32) -> f32 {
    exp(f32x4::splat(x)).to_array()[0]
}

#[inline(always)]
pub fn lanes(value: impl Fn(usize) -> f32) -> f32x4 {
    f32x4::new([value(0), value(1), value(2), value(3)])
}

#[inline]
pub fn clamp(x: f32x4, least: f32, most: f32) -> f32x4 {
    x.fast_max(f32x4::splat(least)).fast_min(f32x4::splat(most))
}

#[inline]
pub fn least_lane(x: f32x4) -> f32 {
    let [a, b, c, d] = x.to_array();
    let halves = x.fast_min(f32x4::new([c, d, a, b]));
    halves.fast_min(f32x4::splat(halves.to_array()[1])).to_array()[0]
}

/// The level θ at which Σ max(0, height − θ) = `budget` + `softness` θ, and how many heights stand
/// above it. Newton's method from `level`: the function is convex, so it ends in a few steps.
#[inline]
pub fn water_level(heights: &[f32x4], budget: f32, softness: f32, mut level: f32) -> (f32, f32) {
    let mut last_count = -1.0;
    for _ in 0..8 {
        let (mut sum, mut count) = (f32x4::ZERO, f32x4::ZERO);
        for &height in heights {
            let above = height.cmp_gt(f32x4::splat(level));
            sum += above & height;
            count += above & f32x4::ONE;
        }
        let count = count.reduce_add();
        if count == last_count {
            break;
        }
        (level, last_count) = ((sum.reduce_add() - budget) / (count + softness), count);
    }
    (level, last_count)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng};

    #[test]
    fn ln_and_exp_match_the_scalar_functions() {
        for step in -8000..8000 {
            let x = [0.0, 0.003, 0.005, 0.008].map(|offset| step as f32 / 100.0 + offset);
            let (powers, logarithms) =
                (exp(x.into()).to_array(), ln(x.map(f32::exp).into()).to_array());
            for lane in 0..4 {
                assert!((powers[lane] / x[lane].exp() - 1.0).abs() < 2e-5, "exp {}", x[lane]);
                assert!((logarithms[lane] - x[lane]).abs() < 2e-5, "ln of exp {}", x[lane]);
            }
        }
    }

    #[test]
    fn the_water_level_spends_the_budget_by_a_scalar_count() {
        let random = &mut rand_pcg::Pcg32::seed_from_u64(0);
        for _ in 0..1000 {
            let heights: Vec<f32> = (0..4 * random.random_range(1..6))
                .map(|_| random.random_range(-20.0..20.0))
                .collect();
            let (budget, start) =
                (random.random_range(-5.0..60.0), random.random_range(-30.0..30.0));
            let lanes: Vec<f32x4> = heights.chunks(4).map(f32x4::from).collect();
            let (level, _) = water_level(&lanes, budget, 0.5, start);
            let spent: f32 = heights.iter().map(|height| (height - level).max(0.0)).sum();
            assert!((spent - budget - 0.5 * level).abs() < 1e-3);
        }
    }
}

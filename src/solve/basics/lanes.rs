//! Arithmetic on four numbers at once: simd128 in WASM, and SSE2 or NEON natively.
//! It is approximate, which is safe because it only proposes multipliers or cycles, never a bound.

use bytemuck::cast;
use std::f32::consts::{LN_2, LOG2_E};
use wide::{CmpGt, f32x4, i32x4};

/// The sign and the exponent of a number, and half of the exponent's last place.
const EXPONENT: i32 = -1 << 23;
const HALF_PLACE: i32 = 1 << 22;

/// The exponential and the logarithm. Their constants are held in memory, since a browser would
/// build each literal anew in every pass of a loop, in three instructions.
pub struct Series {
    log2_e: f32x4,
    /// Adding this to a small number leaves its nearest whole number in the low bits.
    rounder: f32x4,
    /// Of 2^r − 1 for r within one half, from the first power up.
    powers: [f32x4; 3],
    exponent: i32x4,
    half_place: i32x4,
    ln_of_place: f32x4,
    /// Of 2 artanh s for s within 0.2: the first power and the third.
    odd_powers: [f32x4; 2],
}

impl Default for Series {
    fn default() -> Self {
        Self {
            log2_e: f32x4::splat(LOG2_E),
            rounder: f32x4::splat(12_582_912.0),
            powers: [0.693_282_9, 0.242_211, 0.055_008_9].map(f32x4::splat),
            exponent: i32x4::splat(EXPONENT),
            half_place: i32x4::splat(HALF_PLACE),
            ln_of_place: f32x4::splat(LN_2 / -EXPONENT as f32),
            odd_powers: [1.999_79, 0.687].map(f32x4::splat),
        }
    }
}

impl Series {
    /// For numbers from -80 to 80, to about 1e-4 relatively. It is exact at 0.
    #[inline(always)]
    pub fn exp(&self, x: f32x4) -> f32x4 {
        let ([first, second, third], doublings) = (self.powers, x * self.log2_e);
        let shifted = doublings + self.rounder;
        let r = doublings - (shifted - self.rounder);
        let series = (1.0 + r * first) + (r * r) * (second + r * third);
        cast(cast::<f32x4, i32x4>(series) + (cast::<f32x4, i32x4>(shifted) << 23))
    }

    /// ln (a / b) for positive, normal numbers, to about 1e-5.
    #[inline(always)]
    pub fn ln_ratio(&self, a: f32x4, b: f32x4) -> f32x4 {
        let [a_bits, b_bits]: [i32x4; 2] = cast([a, b]);
        let doublings = (a_bits + self.half_place - b_bits) & self.exponent;
        let near: f32x4 = cast(b_bits + doublings);
        // ln (a / near) = 2 artanh s, whose series is short for numbers so close.
        let (s, [first, third]) = ((a - near) / (a + near), self.odd_powers);
        (doublings.round_float() * self.ln_of_place + s * first) + (s * s) * (s * third)
    }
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

/// `f64::min` would be a function call in WASM.
#[inline]
pub fn least(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::INFINITY, |least, value| if value < least { value } else { least })
}

/// The sums of the lanes of `a` and of `b`.
#[inline(always)]
fn add_lanes(a: f32x4, b: f32x4) -> [f32; 2] {
    let ([a0, a1, a2, a3], [b0, b1, b2, b3]) = (a.to_array(), b.to_array());
    let halves = f32x4::new([a0, b0, a1, b1]) + f32x4::new([a2, b2, a3, b3]);
    let [c0, c1, c2, c3] = halves.to_array();
    let [a, b, ..] = (halves + f32x4::new([c2, c3, c0, c1])).to_array();
    [a, b]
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
        let [sum, count] = add_lanes(sum, count);
        if count == last_count {
            break;
        }
        (level, last_count) = ((sum - budget) / (count + softness), count);
    }
    (level, last_count)
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{Rng, SeedableRng};

    #[test]
    fn ln_and_exp_match_the_scalar_functions() {
        let series = Series::default();
        assert_eq!(series.exp(f32x4::ZERO), f32x4::ONE);
        for step in -8000..8000 {
            let x = [0.0, 0.003, 0.005, 0.008].map(|offset| step as f32 / 100.0 + offset);
            let [a, b] = [0.7, -0.3].map(|share| x.map(|x| (share * x).exp()).into());
            let (powers, logarithms) =
                (series.exp(x.into()).to_array(), series.ln_ratio(a, b).to_array());
            for lane in 0..4 {
                assert!((powers[lane] / x[lane].exp() - 1.0).abs() < 1.2e-4, "exp {}", x[lane]);
                assert!((logarithms[lane] - x[lane]).abs() < 3e-5, "ln of exp {}", x[lane]);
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

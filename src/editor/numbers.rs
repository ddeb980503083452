//! Numbers for people to read.

use crate::model::tolerance::tidy;

pub fn round_to_step(value: f64, step: f64) -> f64 {
    tidy((value / step).round() * step)
}

/// The size of the last of `digits` significant digits of `value`.
pub fn last_digit(value: f64, digits: i32) -> f64 {
    if value == 0.0 { 1.0 } else { 10_f64.powi(value.abs().log10().floor() as i32 + 1 - digits) }
}

/// `value` in full, without the noise of binary arithmetic.
pub fn exact(value: f64) -> String {
    tidy(value).to_string()
}

/// `value` to `digits` significant digits, or to a whole number if that is longer.
pub fn rounded(value: f64, digits: i32) -> String {
    exact(round_to_step(value, last_digit(value, digits).min(1.0)))
}

pub fn signed(value: f64) -> String {
    format!("{}{}", if value < 0.0 { '−' } else { '+' }, rounded(value.abs(), 9))
}

pub fn duration(seconds: f64) -> String {
    match seconds {
        ..0.9995 => format!("{:.0} ms", (seconds * 1000.0).max(1.0)),
        ..59.95 => format!("{seconds:.1} s"),
        _ => format!("{} min {} s", seconds.round() as u64 / 60, seconds.round() as u64 % 60),
    }
}

/// A gap in percent. One that is still open never reads as zero.
pub fn percent(gap: f64) -> String {
    if gap > 0.0 && gap < 0.01 { "< 0.01%".into() } else { exact(round_to_step(gap, 0.01)) + "%" }
}

/// "1 arc", "2 arcs", "3 commodities".
pub fn count(number: usize, noun: &str) -> String {
    match (number, noun.strip_suffix('y')) {
        (1, _) => format!("1 {noun}"),
        (_, Some(stem)) => format!("{number} {stem}ies"),
        (_, None) => format!("{number} {noun}s"),
    }
}

/// Round values from `low` to `high` for an axis, at most `most` steps apart.
pub fn ticks(low: f64, high: f64, most: u32) -> Vec<f64> {
    let least_step = (high - low) / f64::from(most);
    let unit = last_digit(least_step, 1);
    let steps = [1.0, 2.0, 5.0].map(|multiple| multiple * unit);
    let step = steps.into_iter().find(|&step| step >= least_step).unwrap_or(10.0 * unit);
    let values = (0..=most).map(|at| tidy(((low / step).ceil() + f64::from(at)) * step));
    values.filter(|&value| value <= high).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_keeps_every_whole_digit() {
        assert_eq!(rounded(39_248_310.6, 4), "39248311");
        assert_eq!(rounded(0.1 + 0.2, 4), "0.3");
        assert_eq!(rounded(3248.294118, 6), "3248.29");
    }

    #[test]
    fn an_open_gap_never_reads_as_zero() {
        assert_eq!([percent(0.0), percent(0.004), percent(5.384)], ["0%", "< 0.01%", "5.38%"]);
    }

    #[test]
    fn ticks_are_round_and_inside_the_range() {
        assert_eq!(ticks(3210.0, 3520.0, 4), [3300.0, 3400.0, 3500.0]);
        assert_eq!(ticks(0.0, 0.7, 4), [0.0, 0.2, 0.4, 0.6]);
    }
}

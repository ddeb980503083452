//! Numbers for people to read.

use crate::model::{Metric, MetricKind, tolerance::tidy};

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

/// A plain decimal with `separator` between the thousands of its whole part.
fn separated(plain: &str, separator: char) -> String {
    let whole = plain.find('.').unwrap_or(plain.len());
    let (mut text, mut after_digit) = (String::new(), false);
    for (at, letter) in plain.char_indices() {
        if after_digit && at < whole && (whole - at).is_multiple_of(3) {
            text.push(separator);
        }
        text.push(letter);
        after_digit = letter.is_ascii_digit();
    }
    text
}

/// `value` in full, to be read: "1,234,567.5".
pub fn grouped(value: f64) -> String {
    separated(&exact(value), ',')
}

/// `value` to six significant digits or a whole number, to be read: "3,248.29".
pub fn short(value: f64) -> String {
    separated(&rounded(value, 6), ',')
}

/// `value` for a field that is typed into. It reads back exactly, as a narrow space cannot be
/// taken for a decimal mark.
pub fn editable(value: f64) -> String {
    let plain = value.to_string();
    if value.abs() < 10_000.0 { plain } else { separated(&plain, '\u{202f}') }
}

/// "€1,234.50" for a sign, "1,234.50 EUR" for a word, and "1,234.5" with no currency. A long
/// tail of decimals is rounded off.
pub fn money(value: f64, currency: &str) -> String {
    let (size, currency) = (tidy(value.abs()), currency.trim());
    let amount = match exact(size).split_once('.').map_or(0, |(_, decimals)| decimals.len()) {
        1.. if size >= 1.0 && !currency.is_empty() => separated(&format!("{size:.2}"), ','),
        5.. => grouped(round_to_step(size, last_digit(size, 6).min(0.01))),
        _ => grouped(size),
    };
    let sign = if value < 0.0 { "−" } else { "" };
    match currency.chars().last() {
        None => format!("{sign}{amount}"),
        Some(last) if last.is_alphanumeric() || last == '.' => format!("{sign}{amount} {currency}"),
        Some(_) => format!("{sign}{currency}{amount}"),
    }
}

/// A change in cost: "+€13", "−1,200".
pub fn signed_money(value: f64, currency: &str) -> String {
    let size = round_to_step(value.abs(), last_digit(value, 9).min(1.0));
    format!("{}{}", if value < 0.0 { '−' } else { '+' }, money(size, currency))
}

/// "time (ms)" as "time" and "ms". A name with no brackets at its end has an empty unit.
pub fn split_unit(name: &str) -> (&str, &str) {
    let split = name.trim_end().strip_suffix([')', ']']).and_then(|it| it.rsplit_once(['(', '[']));
    let trimmed = split.map(|(subject, unit)| (subject.trim(), unit.trim()));
    trimmed.filter(|(subject, _)| !subject.is_empty()).unwrap_or((name, ""))
}

/// An amount of `metric` with its unit: "1,204.5 km".
pub fn measure(value: f64, metric: &Metric) -> String {
    // A product is a fraction, whatever its column was called, and its last digits matter.
    match (metric.kind, split_unit(&metric.name).1) {
        (MetricKind::Product, _) => rounded(value, 9),
        (MetricKind::Sum, "") => short(value),
        (MetricKind::Sum, unit) => format!("{} {unit}", short(value)),
    }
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
    match (separated(&number.to_string(), ','), noun.strip_suffix('y')) {
        _ if number == 1 => format!("1 {noun}"),
        (number, Some(stem)) => format!("{number} {stem}ies"),
        (number, None) => format!("{number} {noun}s"),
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
    fn thousands_are_separated_and_decimals_are_not() {
        let shown = [999.0, -100_000.0, 1_234_567.891_25].map(grouped);
        assert_eq!(shown, ["999", "-100,000", "1,234,567.89125"]);
        assert_eq!([short(3248.294118), count(1200, "link")], ["3,248.29", "1,200 links"]);
    }

    #[test]
    fn what_a_field_shows_reads_back_exactly() {
        for value in [1234.0, 1.234, 12_345.0, -123_456.789, 1e15, 1e-7, 0.1 + 0.2] {
            assert_eq!(crate::formats::number::parse(&editable(value)), Ok(value));
        }
        assert_eq!(editable(12_345.5), "12\u{202f}345.5");
    }

    #[test]
    fn a_sign_stands_before_money_and_a_word_after_it() {
        let shown = ["€", "US$", "kr", ""].map(|currency| money(1234.5, currency));
        assert_eq!(shown, ["€1,234.50", "US$1,234.50", "1,234.50 kr", "1,234.5"]);
        assert_eq!([signed_money(-1200.0, "€"), money(0.004, "€")], ["−€1,200", "€0.004"]);
        assert_eq!([money(1735.434148165, ""), money(2.0625, "")], ["1,735.43", "2.0625"]);
    }

    #[test]
    fn a_sum_takes_its_unit_from_its_name() {
        let shown = |name: &str, kind| measure(0.5, &Metric { name: name.into(), kind });
        assert_eq!(shown("time (ms)", MetricKind::Sum), "0.5 ms");
        assert_eq!(shown("hops", MetricKind::Sum), "0.5");
        assert_eq!(shown("uptime (%)", MetricKind::Product), "0.5");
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

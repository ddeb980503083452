//! How cost and bound moved during a solve, and what they say of a design.

use super::numbers::exact;
use crate::model::tolerance::tidy;

/// A plot has fewer pixels than this across.
const MOST_SAMPLES: usize = 600;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sample {
    pub seconds: f64,
    pub objective: Option<f64>,
    pub bound: f64,
    pub tree_nodes: u64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ProgressHistory {
    changes: Vec<Sample>,
    pub latest: Sample,
}

impl ProgressHistory {
    pub fn push(&mut self, sample: Sample) {
        if (sample.objective, sample.bound) != (self.latest.objective, self.latest.bound) {
            if self.changes.len() == MOST_SAMPLES {
                self.changes = self.changes.iter().copied().step_by(2).collect();
            }
            self.changes.push(sample);
        }
        self.latest = sample;
    }

    /// The same course, with a bound that was proved before it began.
    pub fn above(mut self, bound: f64) -> Self {
        for sample in self.changes.iter_mut().chain([&mut self.latest]) {
            sample.bound = sample.bound.max(bound);
        }
        self
    }

    pub fn costs(&self) -> Vec<[f64; 2]> {
        self.steps(|sample| sample.objective)
    }

    /// A bound of zero says nothing, and would flatten the rest of a plot.
    pub fn bounds(&self) -> Vec<[f64; 2]> {
        self.steps(|sample| Some(sample.bound).filter(|&bound| bound > 0.0))
    }

    /// The corners of a staircase of (seconds, value).
    fn steps(&self, value: impl Fn(&Sample) -> Option<f64>) -> Vec<[f64; 2]> {
        let mut corners: Vec<[f64; 2]> = Vec::new();
        for sample in self.changes.iter().chain([&self.latest]) {
            corners.extend(corners.last().map(|&[_, held]| [sample.seconds, held]));
            corners.extend(value(sample).map(|value| [sample.seconds, value]));
        }
        corners.dedup();
        corners
    }
}

/// "at most 3% above the cheapest possible", for a design that is not proven. The share is of the
/// bound, unlike a gap, and is rounded up. A bound under half the cost says too little to mention.
pub fn assurance(cost: f64, bound: f64) -> Option<String> {
    let excess = (bound > 0.0).then(|| 100.0 * (cost - bound) / bound).filter(|&it| it <= 100.0)?;
    let parts = match excess {
        ..1.0 => 100.0,
        ..10.0 => 10.0,
        _ => 1.0,
    };
    let shown = tidy(excess * parts).ceil().max(1.0) / parts;
    Some(format!("at most {}% above the cheapest possible", exact(shown)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_holds_until_the_next_one() {
        let mut progress = ProgressHistory::default();
        for (seconds, objective) in
            [(0.5, None), (1.0, Some(9.0)), (2.0, Some(7.0)), (3.0, Some(7.0))]
        {
            progress.push(Sample { seconds, objective, ..Sample::default() });
        }
        assert_eq!(progress.costs(), [[1.0, 9.0], [2.0, 9.0], [2.0, 7.0], [3.0, 7.0]]);
        assert!(progress.bounds().is_empty());
        assert_eq!(progress.above(5.0).bounds().last(), Some(&[3.0, 5.0]));
    }

    #[test]
    fn the_excess_is_a_share_of_the_bound_and_is_rounded_up() {
        for (cost, bound, share) in [
            (103.0, 100.0, "3"),
            (100.0, 80.0, "25"),
            (100.0, 97.0, "3.1"),
            (110.01, 100.0, "11"),
            (1_000_001.0, 1e6, "0.01"),
            (5.0, 5.0, "0.01"),
        ] {
            let expected = format!("at most {share}% above the cheapest possible");
            assert_eq!(assurance(cost, bound), Some(expected));
        }
        assert_eq!([assurance(7.0, 0.0), assurance(7.0, 3.0)], [None, None]);
    }
}

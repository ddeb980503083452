//! How cost and bound moved during a solve.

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
    }
}

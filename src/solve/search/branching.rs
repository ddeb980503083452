//! Pseudocosts, and two ways to branch by them: with probes for the simplex, and without for the
//! ascent.

use crate::model::sort_by_number;
use crate::solve::progress::Halt;

/// The observations of an arc that weigh as much as the mean over all arcs.
const DOUBT: f64 = 4.0;
/// About the observations that a mean remembers: steadiness against following the tree.
const MEMORY: u32 = 64;
/// A shorter move says more of noise than of the arc.
const LEAST_DISTANCE: f64 = 0.01;
/// A side counts as gaining this share of the gap at least, so that the other side still matters.
const LEAST_GAIN: f64 = 1e-4;

/// How much probing a branching decision may do: time per node against the size of the tree.
#[derive(Clone, Copy)]
pub struct Effort {
    /// Observations in each direction after which an arc's pseudocosts are trusted.
    pub reliable: u32,
    /// The most arcs probed at one node, and the most in a row that fail to beat the best.
    pub probes: usize,
    pub lookahead: usize,
}

/// One side of a branching decision.
#[derive(Clone, Copy)]
pub struct Side {
    /// An arc's opening has the arc's index. An engine may number other variables after those.
    pub variable: usize,
    pub open: bool,
    /// What the gain should be in proportion to, such as how far the opening variable has to move.
    pub distance: f64,
}

impl Side {
    pub fn both(variable: usize, opening: f64) -> [Self; 2] {
        [
            Self { variable, open: false, distance: opening },
            Self { variable, open: true, distance: 1.0 - opening },
        ]
    }
}

#[derive(Clone, Copy, Default)]
struct Mean {
    value: f64,
    count: u32,
}

impl Mean {
    /// Old observations fade, because the tree moves on.
    fn add(&mut self, value: f64) {
        self.count = self.count.saturating_add(1);
        self.value += (value - self.value) / f64::from(self.count.min(MEMORY));
    }
}

/// Per variable and direction, the gain in the bound per unit of distance.
#[derive(Clone)]
pub struct Pseudocosts {
    variables: Vec<[Mean; 2]>,
    overall: [Mean; 2],
}

impl Pseudocosts {
    pub fn new(count: usize) -> Self {
        Self { variables: vec![Default::default(); count], overall: Default::default() }
    }

    pub fn observe(&mut self, side: Side, gain: f64) {
        if side.distance > LEAST_DISTANCE && gain.is_finite() {
            let (way, rate) = (usize::from(side.open), gain.max(0.0) / side.distance);
            self.variables[side.variable][way].add(rate);
            self.overall[way].add(rate);
        }
    }

    fn estimate(&self, side: Side) -> f64 {
        let way = usize::from(side.open);
        let known = [self.variables[side.variable][way], self.overall[way]]
            .into_iter()
            .find(|mean| mean.count > 0);
        known.map_or(1.0, |mean| mean.value) * side.distance
    }

    /// Chooses with no probe, among sides whose distances are good guesses already: an arc's own
    /// record counts only as it grows. Returns the more promising side first.
    pub fn best(&self, candidates: impl Iterator<Item = [Side; 2]>) -> Option<[Side; 2]> {
        let gain = |side: Side| {
            let way = usize::from(side.open);
            let (own, all) = (self.variables[side.variable][way], self.overall[way]);
            let trust = f64::from(own.count) / (f64::from(own.count) + DOUBT);
            let usual = if all.value > 0.0 { all.value } else { 1.0 };
            side.distance * (usual + trust * (own.value - usual))
        };
        let scored = |sides: [Side; 2]| (sides, gain(sides[0]) * gain(sides[1]));
        let better = |best: ([Side; 2], f64), other: ([Side; 2], f64)| {
            if other.1 > best.1 { other } else { best }
        };
        let [closed, open] = candidates.map(scored).reduce(better)?.0;
        Some(if gain(closed) < gain(open) { [closed, open] } else { [open, closed] })
    }

    /// Chooses among `candidates`, variables with their values, of which there is at least
    /// one. `probe` estimates the gain on one side; a gain of `gap` would close that side.
    /// Returns both sides, the more promising one first.
    pub fn choose(
        &mut self,
        candidates: &[(usize, f64)],
        gap: f64,
        effort: Effort,
        mut probe: impl FnMut(Side) -> Result<f64, Halt>,
    ) -> Result<[Side; 2], Halt> {
        let score =
            |gains: [f64; 2]| gains.iter().map(|gain| gain.max(LEAST_GAIN * gap)).product::<f64>();
        let estimated = |&(variable, value): &(usize, f64)| {
            let sides = Side::both(variable, value);
            (sides, sides.map(|side| self.estimate(side)))
        };
        let mut ranked: Vec<_> = candidates.iter().map(estimated).collect();
        sort_by_number(&mut ranked, |candidate| -score(candidate.1));
        let (mut best, mut best_score) = (ranked[0], f64::NEG_INFINITY);
        let (mut probes, mut failures) = (0, 0);
        for (sides, mut gains) in ranked {
            if self.variables[sides[0].variable].iter().any(|mean| mean.count < effort.reliable) {
                if probes == effort.probes || failures == effort.lookahead {
                    continue;
                }
                (probes, failures) = (probes + 1, failures + 1);
                for (side, gain) in sides.into_iter().zip(&mut gains) {
                    *gain = probe(side)?.min(gap);
                    self.observe(side, *gain);
                }
                // One side closes at once, so this branch costs the tree nothing.
                if gains.contains(&gap) {
                    best = (sides, gains);
                    break;
                }
            }
            if score(gains) > best_score {
                (best, best_score, failures) = ((sides, gains), score(gains), 0);
            }
        }
        let ([closed, open], gains) = best;
        Ok(if gains[0] < gains[1] { [closed, open] } else { [open, closed] })
    }
}

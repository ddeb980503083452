//! What the generator is asked for, and the paper's 18 scenarios.

use crate::model::Error;
use Level::{High as H, Low as L, Medium as M};
use std::ops::RangeInclusive;

/// Ranking paths takes time in proportion to arcs times commodities; these keep it to minutes.
const MOST_NODES: usize = 10_000;
const MOST_ARCS: usize = 50_000;
const MOST_COMMODITIES: usize = 30_000;

/// The paper's L, M and H. Medium fits the published files; low and high are our choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Low,
    Medium,
    High,
}

impl Level {
    pub const ALL: [Self; 3] = [L, M, H];

    pub fn letter(self) -> char {
        self.pick(['L', 'M', 'H'])
    }

    fn pick<T: Copy>(self, values: [T; 3]) -> T {
        values[self as usize]
    }
}

/// Reads the levels of β, γ, Q_avg and ΔQ from four letters, such as `MMLM`.
#[cfg(any(feature = "cli", feature = "js"))]
pub fn parse_levels(letters: &str) -> Result<[Level; 4], Error> {
    let level = |c: char| Level::ALL.into_iter().find(|it| it.letter() == c.to_ascii_uppercase());
    let levels: Option<Vec<Level>> = letters.chars().map(level).collect();
    levels.and_then(|levels| levels.try_into().ok()).ok_or_else(|| {
        Error::new(format!("the levels must be four letters, each L, M or H, not \"{letters}\""))
    })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parameters {
    pub nodes: usize,
    pub arcs: usize,
    pub commodities: usize,
    pub seed: u64,
    /// How strongly weights fall as the opening cost rises.
    pub beta: Level,
    /// The ratio of flow costs to opening costs.
    pub gamma: Level,
    /// The mean rank of the path that sets a commodity's limits: the paper's Q_avg.
    pub q_mean: Level,
    /// The width of the interval that the rank is drawn from: the paper's ΔQ.
    pub q_spread: Level,
}

/// The scenarios of the paper's Table 1, in its order, with a seed of 1.
pub const PRESETS: [Parameters; 18] = [
    Parameters::medium(30, 120, 90),
    Parameters::medium(40, 160, 120),
    Parameters::medium(50, 150, 150),
    Parameters::medium(50, 200, 100),
    Parameters::medium(50, 200, 150),
    Parameters::medium(50, 200, 200),
    Parameters::medium(50, 250, 150),
    VARIED.with_levels([L, M, M, M]),
    VARIED.with_levels([H, M, M, M]),
    VARIED.with_levels([M, L, M, M]),
    VARIED.with_levels([M, H, M, M]),
    VARIED.with_levels([M, M, L, M]),
    VARIED.with_levels([M, M, H, M]),
    VARIED.with_levels([M, M, M, L]),
    VARIED.with_levels([M, M, M, H]),
    Parameters::medium(60, 240, 180),
    Parameters::medium(70, 280, 210),
    Parameters::medium(80, 320, 240),
];
const VARIED: Parameters = Parameters::medium(50, 200, 150);

impl Parameters {
    /// A size with every level at medium and a seed of 1.
    pub const fn medium(nodes: usize, arcs: usize, commodities: usize) -> Self {
        Self { nodes, arcs, commodities, seed: 1, beta: M, gamma: M, q_mean: M, q_spread: M }
    }

    /// The preset with that number in the paper, from 1.
    #[cfg(any(feature = "cli", feature = "js"))]
    pub fn of_scenario(number: usize) -> Result<Self, Error> {
        let refusal = || Error::new(format!("the scenario must be from 1 to 18, not {number}"));
        PRESETS.get(number.wrapping_sub(1)).copied().ok_or_else(refusal)
    }

    pub const fn with_levels(self, [beta, gamma, q_mean, q_spread]: [Level; 4]) -> Self {
        Self { beta, gamma, q_mean, q_spread, ..self }
    }

    /// The paper's name for the scenario, such as `30/120/90/MMMM`.
    pub fn scenario(&self) -> String {
        let levels = [self.beta, self.gamma, self.q_mean, self.q_spread].map(Level::letter);
        format!("{}/{}/{}/{}", self.nodes, self.arcs, self.commodities, String::from_iter(levels))
    }

    /// β: how much heavier the cheapest arc is than the dearest, over the random term's range.
    pub(super) fn cheapness_penalty(&self) -> f64 {
        self.beta.pick([0.1, 0.4, 1.0])
    }

    /// γ: the mean of flow cost over opening cost, before rounding up.
    pub(super) fn flow_cost_ratio(&self) -> f64 {
        self.gamma.pick([0.05, 0.1, 0.2])
    }

    /// The values of q.
    pub(super) fn ranks(&self) -> RangeInclusive<u32> {
        let (mean, reach) = (self.q_mean.pick([10, 20, 30]), self.q_spread.pick([1, 5, 9]));
        mean - reach..=mean + reach
    }

    pub(super) fn validate(&self) -> Result<(), Error> {
        let nodes = self.nodes;
        let within = |count: usize, range: RangeInclusive<usize>, what: &str| {
            let (least, most) = (range.start(), range.end());
            let cause = format!("{what} must be from {least} to {most}, not {count}");
            if range.contains(&count) { Ok(()) } else { Err(Error::new(cause)) }
        };
        within(nodes, 2..=MOST_NODES, "the number of nodes")?;
        let pairs = nodes * (nodes - 1);
        let arcs = format!("to join {nodes} nodes in every direction, the number of arcs");
        within(self.arcs, nodes..=pairs.min(MOST_ARCS), &arcs)?;
        let commodities = format!("with {nodes} nodes, the number of commodities");
        within(self.commodities, 0..=pairs.min(MOST_COMMODITIES), &commodities)
    }
}

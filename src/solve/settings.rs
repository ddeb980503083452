//! What a caller chooses about a solve.

use crate::model::{ArcId, Error, Instance, check_alpha};
use std::{fmt, str::FromStr};

/// Gives an enum the names that the page, the command line and JavaScript choose it by.
macro_rules! named {
    ($type:ident, $noun:literal, $($variant:ident => $name:literal),+) => {
        impl $type {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant),+];

            pub(crate) fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name),+
                }
            }
        }

        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }

        impl FromStr for $type {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self, Error> {
                Self::ALL.iter().copied().find(|choice| choice.name() == name).ok_or_else(|| {
                    let known = [$($name),+].join(", ");
                    Error::new(format!("unknown {} \"{name}\"; choose from {known}", $noun))
                })
            }
        }
    };
}

/// A way to solve an instance. Every one is exact.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The fastest that we have for the instance.
    #[default]
    Auto,
    /// Column generation on the path model, with the simplex.
    BranchAndPrice,
    /// Branch-and-price with odd-cycle inequalities at the root.
    BranchCutAndPrice,
    /// Branch-and-bound on the path model with every feasible path.
    AllPath,
    /// The arc-flow model, solved by microlp.
    ArcFlow,
    /// The arc-flow model with cuts: our approximation of the paper's comparator, BLM.
    ArcFlowCuts,
}

named!(Method, "method",
    Auto => "auto",
    BranchAndPrice => "branch-and-price",
    BranchCutAndPrice => "branch-cut-and-price",
    AllPath => "all-path",
    ArcFlow => "arc-flow",
    ArcFlowCuts => "arc-flow-cuts"
);

/// Which inequalities `branch-cut-and-price` and `arc-flow-cuts` separate at the root.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cuts {
    /// Every odd cycle of relations, for up to 25 rounds.
    #[default]
    OddCycles,
    /// The paper's 3OR, 1CUT-IF and 1OR-IF, until none is violated.
    Paper,
    /// One inequality of the paper's families per round, in that order, for up to 25 rounds.
    PaperOnePerRound,
}

named!(Cuts, "cut setting",
    OddCycles => "odd-cycles",
    Paper => "paper",
    PaperOnePerRound => "paper-one-per-round"
);

/// The settings of a solve. Start from `Settings::default()` and change what you need.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// Default: `Auto`.
    pub method: Method,
    /// Multiplies every limit. Default: 1.
    pub alpha: f64,
    /// Seconds after which the best design so far is returned. Default: none.
    pub time_limit: Option<f64>,
    /// Stop once the gap is at most this many percent. Default: 0.
    pub gap: f64,
    /// The most threads to use, where the platform has them. Default: 1.
    pub threads: usize,
    /// Stop after the method's root relaxation. Default: false.
    pub root_only: bool,
    /// Default: `OddCycles`.
    pub cuts: Cuts,
    /// The open arcs of an earlier design to start from. It need not be feasible any more.
    pub(crate) start: Vec<ArcId>,
    pub(crate) speedups: Speedups,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: Method::default(),
            alpha: 1.0,
            time_limit: None,
            gap: 0.0,
            threads: 1,
            root_only: false,
            cuts: Cuts::default(),
            start: Vec::new(),
            speedups: Speedups::each(|| true),
        }
    }
}

impl Settings {
    pub(crate) const MOST_THREADS: usize = 256;

    /// The speed-ups in force. A root relaxation is reported as the paper defines it, with none.
    pub(crate) fn speedups(&self) -> Speedups {
        match self.root_only {
            true => Speedups { listing: self.speedups.listing, ..Speedups::each(|| false) },
            false => self.speedups,
        }
    }

    /// Refuses a method that would ignore something that the instance asks for.
    pub(crate) fn suit(&self, instance: &Instance) -> Result<(), Error> {
        let (data, method) = (instance.data(), self.method);
        let what = match method {
            Method::Auto | Method::BranchAndPrice => return Ok(()),
            _ if data.has_backups() => "backups",
            Method::BranchCutAndPrice => return Ok(()),
            _ if data.has_capacities() => "capacities",
            _ => return Ok(()),
        };
        Err(Error::new(format!(
            "the method {method} cannot handle {what}; use auto or branch-and-price"
        )))
    }

    /// Whether the solve takes capacities or a method that few use. The page's first load holds a
    /// solver without those.
    pub(crate) fn needs_full_solver(&self, instance: &Instance) -> bool {
        !matches!(self.method, Method::Auto | Method::BranchAndPrice)
            || instance.data().has_capacities()
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        check_alpha(self.alpha)?;
        let fail = |cause: String| Err(Error::new(cause));
        if let Some(limit) = self.time_limit.filter(|limit| limit.is_nan() || *limit < 0.0) {
            return fail(format!("the time limit must be 0 or more seconds, not {limit}"));
        }
        if !(0.0..=100.0).contains(&self.gap) {
            return fail(format!("the gap must be from 0 to 100 percent, not {}", self.gap));
        }
        if !(1..=Self::MOST_THREADS).contains(&self.threads) {
            return fail(format!(
                "the number of threads must be from 1 to {}, not {}",
                Self::MOST_THREADS,
                self.threads
            ));
        }
        Ok(())
    }
}

/// Switches for everything that changes only the time to the optimum, so that tests can show it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Speedups {
    /// Listing the paths of commodities that have few.
    pub listing: bool,
    /// Mandatory and unused arcs, at every node.
    pub presolve: bool,
    pub dominance: bool,
    pub independent_parts: bool,
    pub implied_commodities: bool,
    pub useless_arcs: bool,
    pub cost_unit: bool,
    pub local_search: bool,
    /// Searching the mixes of good designs for a better one.
    pub mixing: bool,
    /// Reduced-cost fixing.
    pub fixing: bool,
    pub probing: bool,
    pub connectivity_cuts: bool,
    /// The dual ascent in place of the simplex, where `auto` would choose it.
    pub ascent: bool,
    pub ascent_cuts: bool,
    /// The rooted engine as a rival of the ascent.
    pub rooted: bool,
    /// States that hold the distance from the root.
    pub layers: bool,
    /// Solving without capacities before solving with them.
    pub first_solve: bool,
    /// Lifted covers and cut-set inequalities.
    pub capacity_cuts: bool,
    /// Memory for open nodes. Without it the search is depth first, with no warm starts.
    pub node_memory: bool,
}

impl Speedups {
    pub fn each(mut switch: impl FnMut() -> bool) -> Self {
        Self {
            listing: switch(),
            presolve: switch(),
            dominance: switch(),
            independent_parts: switch(),
            implied_commodities: switch(),
            useless_arcs: switch(),
            cost_unit: switch(),
            local_search: switch(),
            mixing: switch(),
            fixing: switch(),
            probing: switch(),
            connectivity_cuts: switch(),
            ascent: switch(),
            ascent_cuts: switch(),
            rooted: switch(),
            layers: switch(),
            node_memory: switch(),
            first_solve: switch(),
            capacity_cuts: switch(),
        }
    }
}

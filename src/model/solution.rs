//! An answer, in the shape that the command line prints and JavaScript receives.

use super::{ArcId, CommodityId};
use serde::{Deserialize, Serialize};

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// A design, proved to be the cheapest.
    Optimal,
    /// A design without proof.
    Feasible,
    /// Some commodity has no route, or the routes cannot all fit in the capacities.
    Infeasible,
    /// Stopped before any design was found.
    Unknown,
}

/// One commodity's route, from its source to its sink.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Route {
    /// The names of the nodes passed.
    pub nodes: Vec<String>,
    /// The arcs between them.
    pub arcs: Vec<ArcId>,
    /// The second route of a protected commodity.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub backup: Option<Box<Route>>,
}

impl Route {
    /// Its arcs and then the backup's. This is the form that the search and stored designs use.
    pub(crate) fn all_arcs(&self) -> Vec<ArcId> {
        let backup = self.backup.as_ref().map_or(&[][..], |backup| &backup.arcs);
        [&self.arcs, backup].concat()
    }
}

/// One thing that can fail.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Failure {
    /// An arc or link.
    Arc(ArcId),
    /// The node of this name.
    Node(String),
    /// Every arc with the risk of this name.
    Risk(String),
}

/// Proof that capacities are too small: these commodities must cross these arcs, and do not fit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Shortfall {
    /// The arcs of the cut.
    pub arcs: Vec<ArcId>,
    /// The commodities that cross it.
    pub commodities: Vec<CommodityId>,
    /// What the arcs can carry together; or, where one demand is too large for each, the most that
    /// one of them can.
    pub capacity: f64,
    /// What has to cross, with backups.
    pub demand: f64,
    /// A sentence that names them.
    pub message: String,
}

/// What keeps a commodity from having a route.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Obstacle {
    /// No arcs lead from the source to the sink.
    Unreachable,
    /// Even the best route in one metric breaks its limit.
    Limit,
    /// Each limit can be met, but no route meets them all.
    LimitsTogether,
    /// It has a route, but none with a backup.
    NoBackup,
}

/// A commodity with no route.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Unroutable {
    /// Which one.
    pub commodity: CommodityId,
    /// Why.
    pub obstacle: Obstacle,
    /// A sentence that names the commodity and the cause.
    pub message: String,
    /// Limits, one per metric and before alpha, under which it would have a route.
    pub working_limits: Option<Vec<Option<f64>>>,
    /// What all of its routes need, so that there can be no backup.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub needs: Vec<Failure>,
    /// Limits of the backup, one per metric and before alpha, under which it would have one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub working_backup_limits: Option<Vec<Option<f64>>>,
}

/// The result of a solve, or its state so far. A design in it has passed the checker.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Solution {
    /// The version of this layout when it is stored as JSON.
    pub version: u32,
    /// How the solve ended.
    pub status: Status,
    /// The design's opening and flow costs together.
    pub objective: Option<f64>,
    /// No design costs less. Absent for an infeasible instance.
    pub bound: Option<f64>,
    /// 100 (objective - bound) / objective.
    pub gap: Option<f64>,
    /// The bound at the root of the search, once that is finished.
    pub root_bound: Option<f64>,
    /// The time taken.
    pub seconds: f64,
    /// The part of that time spent finding the paper's inequalities and their generalisation.
    #[serde(default)]
    pub separation_seconds: f64,
    /// The name of the method.
    pub method: String,
    /// The multiplier that was applied to every limit.
    pub alpha: f64,
    /// The nodes of the search tree that were processed.
    pub tree_nodes: u64,
    /// The path variables that were enumerated or generated.
    pub paths: u64,
    /// The arcs that are paid for, in order: those on a route and those fixed open.
    pub open_arcs: Vec<ArcId>,
    /// One per commodity, in the instance's order. Empty without a design.
    pub routes: Vec<Route>,
    /// The commodities that make the instance infeasible.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unroutable: Vec<Unroutable>,
    /// The cut that makes the instance infeasible, if one does.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shortfall: Option<Shortfall>,
    /// After a root-only solve, each arc's opening variable in the relaxation.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub relaxation: Vec<f64>,
}

impl Solution {
    pub(crate) const VERSION: u32 = 1;

    /// The state before anything is known.
    pub(crate) fn unknown(method: &str, alpha: f64) -> Self {
        Self {
            version: Self::VERSION,
            status: Status::Unknown,
            objective: None,
            bound: Some(0.0),
            gap: None,
            root_bound: None,
            seconds: 0.0,
            separation_seconds: 0.0,
            method: method.into(),
            alpha,
            tree_nodes: 0,
            paths: 0,
            open_arcs: Vec::new(),
            routes: Vec::new(),
            unroutable: Vec::new(),
            shortfall: None,
            relaxation: Vec::new(),
        }
    }

    /// Records a lower bound, and the gap that it leaves.
    pub(crate) fn set_bound(&mut self, bound: f64) {
        let bound = self.objective.map_or(bound, |objective| bound.min(objective));
        self.bound = Some(bound);
        self.gap = self.objective.map(|objective| gap_percent(objective, bound));
    }
}

pub fn gap_percent(objective: f64, bound: f64) -> f64 {
    if objective > 0.0 { 100.0 * (objective - bound) / objective } else { 0.0 }
}

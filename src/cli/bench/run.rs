//! One measurement: a task on an instance at a multiplier.

use super::subject::Subject;
use crate::model::Status;
use crate::paths;
use crate::solve::{Cuts, Method, Monitor, Settings, solve};
use serde::{Deserialize, Serialize};
use std::fmt;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    pub time_limit: f64,
    pub threads: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Task {
    Solve(Method, Cuts),
    Root(Method, Cuts),
    /// Store every feasible path.
    Enumerate,
    Count,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Case<'a> {
    pub subject: &'a Subject,
    pub alpha: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Run<'a> {
    pub case: Case<'a>,
    pub task: Task,
}

/// What a run found. A field is absent when the run did not get that far.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Outcome {
    pub seconds: f64,
    pub status: Option<Status>,
    pub objective: Option<f64>,
    pub bound: Option<f64>,
    pub root_bound: Option<f64>,
    pub separation_seconds: Option<f64>,
    pub tree_nodes: Option<u64>,
    pub paths: Option<u64>,
    /// Why the method declined the instance.
    pub refusal: Option<String>,
}

impl Run<'_> {
    pub fn perform(&self, limits: Limits, monitor: &mut dyn Monitor) -> Outcome {
        let (instance, alpha) = (&self.case.subject.instance, self.case.alpha);
        let start = monitor.now();
        let found = match self.task {
            Task::Solve(method, cuts) | Task::Root(method, cuts) => {
                let settings = Settings {
                    method,
                    cuts,
                    alpha,
                    root_only: matches!(self.task, Task::Root(..)),
                    time_limit: Some(limits.time_limit),
                    threads: limits.threads,
                    ..Settings::default()
                };
                solve(instance, &settings, monitor).map(|solution| Outcome {
                    status: Some(solution.status),
                    objective: solution.objective,
                    bound: solution.bound,
                    root_bound: solution.root_bound,
                    separation_seconds: Some(solution.separation_seconds),
                    tree_nodes: Some(solution.tree_nodes),
                    paths: Some(solution.paths),
                    ..Outcome::default()
                })
            }
            Task::Enumerate => paths::all(instance, alpha).map(|lists| Outcome {
                paths: Some(lists.iter().map(|list| list.len() as u64).sum()),
                ..Outcome::default()
            }),
            Task::Count => {
                let mut stop =
                    || monitor.should_stop() || monitor.now() - start > limits.time_limit;
                Ok(Outcome {
                    paths: paths::count(instance, alpha, &mut stop),
                    ..Outcome::default()
                })
            }
        };
        let refused = |error: crate::Error| Outcome {
            refusal: Some(error.to_string()),
            ..Outcome::default()
        };
        Outcome { seconds: monitor.now() - start, ..found.unwrap_or_else(refused) }
    }
}

/// The journal knows a task by this text, so it must not change.
impl fmt::Display for Task {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (verb, method, cuts) = match *self {
            Self::Solve(method, cuts) => ("solve", method, cuts),
            Self::Root(method, cuts) => ("root", method, cuts),
            Self::Enumerate => return f.write_str("enumerate"),
            Self::Count => return f.write_str("count"),
        };
        match method {
            Method::BranchCutAndPrice | Method::ArcFlowCuts => write!(f, "{verb} {method} {cuts}"),
            _ => write!(f, "{verb} {method}"),
        }
    }
}

impl fmt::Display for Run<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, alpha {}: {}", self.case.subject.file, self.case.alpha, self.task)
    }
}

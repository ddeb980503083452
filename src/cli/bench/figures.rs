//! The figure in one cell of a table, computed as in the paper.

use super::journal::Journal;
use super::run::{Case, Outcome, Run, Task};
use crate::model::{Status, gap_percent};

#[derive(Clone, Copy)]
pub enum Figure {
    Proved,
    Gap,
    /// Of the runs that proved their optimum.
    Seconds,
    /// Likewise.
    GeneratedPaths,
    RootGap,
    RootSeconds,
    SeparationSeconds,
    Paths,
    PathMilliseconds,
}

/// The outcome of every run that the tables need.
pub struct Results<'a>(Vec<(Run<'a>, &'a Outcome)>);

impl<'a> Results<'a> {
    /// `None` while a run is missing.
    pub fn gather(runs: &[Run<'a>], journal: &'a Journal) -> Option<Self> {
        runs.iter().map(|run| Some((*run, journal.outcome(run)?))).collect::<Option<_>>().map(Self)
    }

    /// `None` when a value is lacking, since a mean of the rest would mislead.
    pub fn cell(&self, figure: Figure, task: Task, cases: &[Case<'a>]) -> Option<String> {
        let runs = self.0.iter().filter(|(run, _)| run.task == task && cases.contains(&run.case));
        let proved = runs.clone().filter(|(_, it)| it.status == Some(Status::Optimal));
        let of_all = |value: &dyn Fn(Case<'a>, &Outcome) -> Option<f64>| {
            mean(runs.clone().map(|(run, outcome)| value(run.case, outcome)))
        };
        let (value, decimals) = match figure {
            Figure::Proved => (proved.count() as f64, 0),
            Figure::Gap => (of_all(&|_, it| gap(it))?, 2),
            Figure::Seconds => (mean(proved.map(|(_, it)| Some(it.seconds)))?, 2),
            Figure::GeneratedPaths => (mean(proved.map(|(_, it)| Some(it.paths? as f64)))?, 0),
            Figure::RootGap => (of_all(&|case, it| self.root_gap(case, it))?, 2),
            Figure::RootSeconds => (of_all(&|_, it| it.root_bound.map(|_| it.seconds))?, 2),
            Figure::SeparationSeconds => {
                (of_all(&|_, it| it.root_bound.and(it.separation_seconds))?, 3)
            }
            Figure::Paths => (of_all(&|_, it| Some(it.paths? as f64))?, 0),
            Figure::PathMilliseconds => (of_all(&|_, it| it.paths.map(|_| 1e3 * it.seconds))?, 1),
        };
        Some(format!("{value:.decimals$}"))
    }

    fn root_gap(&self, case: Case<'a>, root: &Outcome) -> Option<f64> {
        let costs = self.0.iter().filter(|(run, _)| run.case == case);
        let best = costs.filter_map(|(_, outcome)| outcome.objective).reduce(f64::min)?;
        Some(gap_percent(best, root.root_bound?.min(best)))
    }
}

fn gap(outcome: &Outcome) -> Option<f64> {
    match outcome.status? {
        Status::Infeasible => None,
        Status::Unknown => Some(100.0),
        Status::Optimal | Status::Feasible => Some(gap_percent(outcome.objective?, outcome.bound?)),
    }
}

fn mean(values: impl Iterator<Item = Option<f64>>) -> Option<f64> {
    let values: Vec<f64> = values.collect::<Option<_>>()?;
    (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
}

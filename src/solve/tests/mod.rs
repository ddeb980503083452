mod anytime;
mod backups;
mod drawn;
mod exact;
mod inequalities;
mod scales;
mod sharing;

use super::progress::{CostUnit, Stopwatch};
use super::settings::{Method, Settings};
use super::solve;
use crate::model::testing::brute_force;
use crate::model::{Instance, Solution, Status, check};

fn with(method: Method) -> Settings {
    Settings { method, ..Settings::default() }
}

fn solved(instance: &Instance, settings: &Settings) -> Solution {
    solve(instance, settings, &mut Stopwatch::default()).unwrap()
}

fn root_bound(instance: &Instance, settings: Settings) -> f64 {
    solved(instance, &Settings { root_only: true, ..settings }).root_bound.unwrap()
}

/// Holds a solve with each of the settings against brute force, and counts those that branched.
fn assert_exact(instance: &Instance, all: &[Settings], seed: u64) -> usize {
    let expected = brute_force::optimum(instance);
    let mut branched = 0;
    for settings in all {
        let solution = solved(instance, settings);
        let context = format!("seed {seed}, {settings:?}: {solution:?} against {expected:?}");
        branched += usize::from(solution.tree_nodes > 1);
        let Some(expected) = expected else {
            assert_eq!(solution.status, Status::Infeasible, "{context}");
            let routeless = brute_force::routings(instance).into_iter().filter(Vec::is_empty);
            assert_eq!(solution.unroutable.len(), routeless.count(), "{context}");
            continue;
        };
        let has_unit = settings.speedups.cost_unit && CostUnit::detect(instance) != CostUnit::NONE;
        let allowed = expected * if has_unit { 2e-14 } else { 1.1e-10 };
        assert_eq!(solution.status, Status::Optimal, "{context}");
        assert!(!has_unit || solution.bound == solution.objective, "{context}");
        assert!(solution.bound.unwrap() >= expected - allowed, "{context}");
        for bound in [solution.bound, solution.root_bound].into_iter().flatten() {
            assert!(bound <= expected * (1.0 + 2e-14), "{context}");
        }
        assert!((check(instance, &solution).unwrap() - expected).abs() <= allowed, "{context}");
    }
    branched
}
mod capacities;

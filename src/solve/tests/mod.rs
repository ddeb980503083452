mod anytime;
mod exact;
mod inequalities;
mod scales;
mod sharing;

use super::progress::Stopwatch;
use super::settings::{Method, Settings};
use super::solve;
use crate::model::{Instance, Solution};

fn with(method: Method) -> Settings {
    Settings { method, ..Settings::default() }
}

fn solved(instance: &Instance, settings: &Settings) -> Solution {
    solve(instance, settings, &mut Stopwatch::default()).unwrap()
}

fn root_bound(instance: &Instance, settings: Settings) -> f64 {
    solved(instance, &Settings { root_only: true, ..settings }).root_bound.unwrap()
}

//! Whenever a solve is stopped, its design is feasible and its bound is valid.

use super::{solved, with};
use crate::generate::{Parameters, generate};
use crate::model::{Instance, Status, check};
use crate::solve::progress::{Monitor, Progress};
use crate::solve::settings::{Method, Settings, Speedups};
use crate::solve::solve;

/// A clock that ticks whenever it is read, so that every run is the same.
#[derive(Default)]
pub struct Ticker {
    pub ticks: u32,
    pub stop_at: Option<u32>,
    pub reports: Vec<(Option<f64>, f64)>,
    pub designs: Vec<crate::model::Solution>,
}

impl Monitor for Ticker {
    fn now(&mut self) -> f64 {
        self.ticks += 1;
        f64::from(self.ticks) / 100.0
    }

    fn should_stop(&mut self) -> bool {
        self.stop_at.is_some_and(|tick| self.ticks >= tick)
    }

    fn progress(&mut self, progress: Progress<'_>) {
        self.reports.push((progress.objective, progress.bound));
        self.designs.extend(progress.design.cloned());
    }
}

const OWN_METHODS: [Method; 5] = [
    Method::Auto,
    Method::BranchAndPrice,
    Method::BranchCutAndPrice,
    Method::AllPath,
    Method::ArcFlowCuts,
];

fn instance() -> Instance {
    generate(&Parameters { seed: 3, ..Parameters::medium(16, 60, 36) }).unwrap()
}

#[test]
fn progress_brackets_the_optimum_and_only_tightens() {
    let instance = instance();
    for method in OWN_METHODS {
        let mut ticker = Ticker::default();
        let optimum = solve(&instance, &with(method), &mut ticker).unwrap().objective.unwrap();
        let cost = |report: &(Option<f64>, f64)| report.0.unwrap_or(f64::INFINITY);
        assert!(ticker.reports.len() > 10 && ticker.designs.len() > 1, "{method}");
        assert!(
            ticker.reports.iter().all(|report| report.1 <= optimum && optimum <= cost(report)),
            "{method}"
        );
        assert!(ticker.reports.is_sorted_by(|a, b| a.1 <= b.1 && cost(a) >= cost(b)), "{method}");
        assert!(ticker.designs.iter().all(|design| check(&instance, design).is_ok()), "{method}");
    }
}

#[test]
fn mixing_designs_in_a_large_tree_changes_no_optimum_and_lifts_no_bound() {
    let mut mixed_runs = 0;
    for seed in 0..6 {
        let instance = generate(&Parameters { seed, ..Parameters::medium(30, 120, 90) }).unwrap();
        let optimum = solved(&instance, &with(Method::Auto)).objective.unwrap();
        let [plain, mixed] = [false, true].map(|mixing| {
            // Without the cycles, the tree grows large enough for mixing to start.
            let speedups = Speedups { mixing, ascent_cuts: false, ..Speedups::each(|| true) };
            let (settings, mut ticker) =
                (Settings { speedups, ..with(Method::Auto) }, Ticker::default());
            let solution = solve(&instance, &settings, &mut ticker).unwrap();
            assert_eq!((solution.status, solution.objective), (Status::Optimal, Some(optimum)));
            assert!(ticker.reports.is_sorted_by(|a, b| a.1 <= b.1 && b.1 <= optimum), "{seed}");
            ticker.ticks
        });
        mixed_runs += usize::from(plain != mixed);
    }
    assert!(mixed_runs >= 2, "{mixed_runs}");
}

#[test]
fn a_stop_at_any_moment_is_honoured_and_claims_nothing_false() {
    let instance = instance();
    for method in OWN_METHODS {
        let mut whole = Ticker::default();
        let optimum = solve(&instance, &with(method), &mut whole).unwrap().objective.unwrap();
        for tick in (0..30).map(|step| whole.ticks - whole.ticks * step * step / 841) {
            let mut ticker = Ticker { stop_at: Some(tick), ..Ticker::default() };
            let solution = solve(&instance, &with(method), &mut ticker).unwrap();
            assert!(
                ticker.ticks <= tick + 10 && solution.bound.unwrap() <= optimum,
                "{method} at {tick}"
            );
            match solution.status {
                Status::Optimal => assert_eq!(check(&instance, &solution), Ok(optimum)),
                Status::Feasible => {
                    assert!(check(&instance, &solution).unwrap() > solution.bound.unwrap())
                }
                _ => assert_eq!((solution.status, solution.objective), (Status::Unknown, None)),
            }
        }
    }
}

#[test]
fn time_and_gap_limits_end_the_search_early() {
    for &method in Method::ALL {
        let timed = solve(
            &instance(),
            &Settings { time_limit: Some(0.5), ..with(method) },
            &mut Ticker::default(),
        )
        .unwrap();
        assert!(timed.status == Status::Feasible && timed.seconds < 0.6, "{method}: {timed:?}");
        let rough = solved(&instance(), &Settings { gap: 30.0, ..with(method) });
        assert!(
            rough.gap.unwrap() <= 30.0
                && (method == Method::ArcFlow || rough.status == Status::Feasible),
            "{method}"
        );
    }
}

#[test]
fn one_thread_gives_the_same_run_whatever_the_clock_does() {
    for method in OWN_METHODS {
        let (first, second) = (
            solved(&instance(), &with(method)),
            solve(&instance(), &with(method), &mut Ticker::default()).unwrap(),
        );
        assert_eq!(
            (first.tree_nodes, first.routes),
            (second.tree_nodes, second.routes),
            "{method}"
        );
    }
}

#[test]
fn settings_out_of_range_are_refused() {
    let edits: [fn(&mut Settings); 4] = [
        |settings| settings.alpha = 0.0,
        |settings| settings.gap = f64::NAN,
        |settings| settings.time_limit = Some(-1.0),
        |settings| settings.threads = 0,
    ];
    for edit in edits {
        let mut settings = Settings::default();
        edit(&mut settings);
        assert!(solve(&instance(), &settings, &mut Ticker::default()).is_err());
    }
}

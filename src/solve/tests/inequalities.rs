//! No inequality cuts off a feasible design.

use crate::model::testing::{brute_force, random};
use crate::model::{ArcId, Instance};
use crate::solve::cuts::{Inequality, Point, Relations, separate_on_relations, violated_relations};
use crate::solve::problem::Problem;
use crate::solve::progress::{Run, SolveState, Stopwatch};
use crate::solve::route_finder::RouteFinder;
use crate::solve::settings::{Cuts, Settings};
use rand::{SeedableRng, seq::IndexedRandom};
use rand_pcg::Pcg32;
use std::collections::BTreeMap;

/// Half of each commodity on each of two random paths, with the least openings that allow it.
fn halves(paths: &[Vec<Vec<ArcId>>], arcs: usize, random: &mut Pcg32) -> Point {
    let mut point = Point { openings: vec![0.0; arcs], flows: Vec::new() };
    for paths in paths {
        let mut flows = BTreeMap::new();
        for _ in 0..2 {
            paths
                .choose(random)
                .into_iter()
                .flatten()
                .for_each(|&arc| *flows.entry(arc).or_insert(0.0) += 0.5);
        }
        flows.iter().for_each(|(arc, &flow)| {
            point.openings[arc.index()] = point.openings[arc.index()].max(flow)
        });
        point.flows.push(flows.into_iter().collect());
    }
    point
}

/// The greatest left side over all designs: each subset of the cut's arcs, the rest being open,
/// with each commodity on its worst open path.
fn greatest_left_side(cut: &Inequality, paths: &[Vec<Vec<ArcId>>]) -> f64 {
    let left_side = |open: u32| {
        let is_open = |arc: &ArcId| {
            cut.openings.iter().position(|other| other == arc).is_none_or(|at| open >> at & 1 == 1)
        };
        let worst = |(at, paths): (usize, &Vec<Vec<ArcId>>)| {
            let value = |path: &Vec<ArcId>| {
                cut.flows
                    .iter()
                    .filter(|term| term.0.index() == at && path.contains(&term.1))
                    .map(|term| term.2)
                    .sum()
            };
            paths
                .iter()
                .filter(|path| path.iter().all(is_open))
                .map(value)
                .fold(f64::NEG_INFINITY, f64::max)
        };
        paths.iter().enumerate().map(worst).sum::<f64>() - f64::from(open.count_ones())
    };
    (0..1 << cut.openings.len()).map(left_side).fold(f64::NEG_INFINITY, f64::max)
}

fn cuts_at(instance: &Instance, points: &[Point; 2], listed: bool) -> [Vec<Inequality>; 4] {
    let settings = Settings { root_only: true, ..Settings::default() };
    let run = &mut Run {
        state: &mut SolveState::new(instance, &settings, 0.0),
        monitor: &mut Stopwatch::default(),
    };
    let problem = Problem::new(instance.clone(), &settings);
    let (finder, relations) =
        (&mut RouteFinder::new(problem.network.clone()), &mut Relations::default());
    if listed {
        finder.list_paths(&problem, run).unwrap();
    }
    let [a, b, c] = [0, 1, 2].map(|at| {
        separate_on_relations(&points[0], Cuts::ALL[at], relations, finder, run).unwrap()
    });
    [a, b, c, violated_relations(&points[1], relations, finder, run).unwrap()]
}

#[test]
fn every_cut_holds_for_every_design_whether_its_relations_were_read_or_proved() {
    let mut found = [[0; 4]; 2];
    for seed in 0..3000 {
        let mut draft =
            if seed % 3 == 0 { random::varied(seed) } else { random::knotty(seed) }.data().clone();
        draft.commodities.truncate(4);
        let instance = Instance::new(draft.clone()).unwrap();
        let paths = brute_force::paths(&instance);
        if paths.iter().any(Vec::is_empty) {
            continue;
        }
        // The second point also takes paths that are over their limits, as arc flows may.
        draft.commodities.iter_mut().for_each(|commodity| commodity.limits.fill(None));
        let unlimited = brute_force::paths(&Instance::new(draft).unwrap());
        let random = &mut Pcg32::seed_from_u64(seed);
        let points =
            [&paths, &unlimited].map(|paths| halves(paths, instance.data().arcs.len(), random));
        for listed in [false, true] {
            let cuts = cuts_at(&instance, &points, listed);
            assert!(
                cuts[2].len() == usize::from(!cuts[1].is_empty())
                    && (cuts[1].is_empty() || !cuts[0].is_empty()),
                "seed {seed}"
            );
            for (kind, cuts) in cuts.iter().enumerate() {
                found[usize::from(listed)][kind] += cuts.len();
                cuts.iter().for_each(|cut| {
                    assert!(greatest_left_side(cut, &paths) <= cut.at_most, "seed {seed}: {cut:?}")
                });
            }
        }
    }
    assert!(found.iter().flatten().all(|&count| count > 100), "{found:?}");
}

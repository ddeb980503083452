//! Every method finds the optimum, with any of the speed-ups off.

use super::{assert_exact, root_bound, solved, with};
use crate::generate::{Parameters, generate};
use crate::model::testing::{brute_force, build, figure_1, figure_2, random, sketch};
use crate::model::{Instance, Status};
use crate::solve::progress::CostUnit;
use crate::solve::settings::{Cuts, Method, Settings, Speedups};
use rand::{Rng, SeedableRng};

/// Returns the number of solves that had to branch.
fn agree_with_brute_force(instance: &Instance, seed: u64) -> usize {
    let random = &mut rand_pcg::Pcg32::seed_from_u64(seed);
    let mut all = Vec::new();
    for &method in Method::ALL {
        // A good first design would hide a wrong pruning rule, so most runs go without.
        let some = Speedups { local_search: false, ..Speedups::each(|| random.random_bool(0.7)) };
        let none = Speedups { ascent: true, ..Speedups::each(|| false) };
        let variants = [Speedups::each(|| true), some, none];
        for &speedups in &variants[..if method == Method::ArcFlow { 1 } else { 3 }] {
            all.push(Settings { speedups, cuts: Cuts::ALL[seed as usize % 3], ..with(method) });
        }
    }
    assert_exact(instance, &all, seed)
}

#[test]
fn every_method_agrees_with_brute_force_on_every_model_feature() {
    for seed in 0..4000 {
        agree_with_brute_force(&random::varied(seed), seed);
    }
}

#[test]
fn every_method_agrees_with_brute_force_where_it_has_to_branch() {
    let branched: usize =
        (0..500).map(|seed| agree_with_brute_force(&random::knotty(seed), seed)).sum();
    assert!(branched > 500, "{branched}");
}

#[test]
fn the_engines_agree_on_trees_too_large_for_brute_force() {
    for seed in 0..60 {
        let instance = generate(&Parameters { seed, ..Parameters::medium(14, 50, 30) }).unwrap();
        let random = &mut rand_pcg::Pcg32::seed_from_u64(seed);
        let alpha = [1.0, 1.0, 1.3, 2.5][seed as usize % 4];
        let plain =
            Settings { alpha, speedups: Speedups::each(|| false), ..with(Method::BranchAndPrice) };
        let expected = solved(&instance, &plain).objective;
        for method in
            [Method::Auto, Method::Auto, Method::BranchAndPrice, Method::BranchCutAndPrice]
        {
            let speedups = Speedups {
                local_search: false,
                ascent: true,
                ..Speedups::each(|| random.random_bool(0.8))
            };
            let solution = solved(&instance, &Settings { alpha, speedups, ..with(method) });
            assert_eq!(
                (solution.status, solution.objective),
                (Status::Optimal, expected),
                "seed {seed}, {method}, {speedups:?}"
            );
        }
    }
}

#[test]
fn figure_1_has_a_weak_arc_flow_relaxation_and_a_tight_path_one() {
    assert_eq!(root_bound(&figure_1(), with(Method::ArcFlow)), 0.5);
    for method in [Method::Auto, Method::BranchAndPrice, Method::AllPath, Method::ArcFlowCuts] {
        assert_eq!(root_bound(&figure_1(), with(method)), 1.0, "{method}");
    }
}

#[test]
fn figure_2_has_a_fractional_path_relaxation_that_the_cuts_close() {
    let root = solved(&figure_2(), &Settings { root_only: true, ..with(Method::BranchAndPrice) });
    assert_eq!(
        (root.root_bound, root.bound, &root.relaxation[..3]),
        (Some(1.5), Some(1.5), &[0.5; 3][..])
    );
    assert_eq!(solved(&figure_2(), &with(Method::BranchAndPrice)).objective, Some(2.0));
    for &cuts in Cuts::ALL {
        for method in [Method::BranchCutAndPrice, Method::ArcFlowCuts] {
            assert_eq!(
                root_bound(&figure_2(), Settings { cuts, ..with(method) }),
                2.0,
                "{method}, {cuts}"
            );
        }
    }
}

#[test]
fn nothing_to_route_costs_nothing() {
    for draft in [
        sketch(&[], &[]),
        sketch(&[(0, 1, 3.0, &[])], &[]),
        sketch(&[(0, 0, 3.0, &[])], &[(0, 0, &[])]),
    ] {
        for &method in Method::ALL {
            let solution = solved(&build(draft.clone()), &with(method));
            assert_eq!(
                (solution.status, solution.objective, solution.gap),
                (Status::Optimal, Some(0.0), Some(0.0))
            );
            assert_eq!(root_bound(&build(draft.clone()), with(method)), 0.0, "{method}");
        }
    }
}

#[test]
fn a_route_over_its_limit_by_less_than_an_lp_tolerance_is_not_taken() {
    let arcs: [(_, _, _, &[f64]); 3] =
        [(0, 1, 1.0, &[0.5]), (1, 2, 1.0, &[0.500000001]), (0, 2, 9.0, &[1.0])];
    for &method in Method::ALL {
        assert_eq!(
            solved(&build(sketch(&arcs, &[(0, 2, &[1.0])])), &with(method)).objective,
            Some(9.0),
            "{method}"
        );
    }
}

#[test]
fn no_column_is_generated_twice_when_costs_differ_by_a_tolerance() {
    for step in [1e-12, 1e-10, 1e-9, 2e-9, 1e-7] {
        let mut draft = figure_2().data().clone();
        draft.arcs.iter_mut().enumerate().for_each(|(at, arc)| arc.flow_cost = step * at as f64);
        let instance = build(draft);
        let root = solved(&instance, &Settings { root_only: true, ..with(Method::BranchAndPrice) });
        let paths: usize = brute_force::paths(&instance).iter().map(Vec::len).sum();
        assert!(
            root.paths <= paths as u64 && (root.root_bound.unwrap() - 1.5).abs() < 1e-4,
            "{step}"
        );
    }
}

#[test]
fn the_unit_is_detected_and_not_assumed() {
    let unit = |costs: [f64; 2], flow_cost: f64, demand: f64| {
        let mut draft = sketch(&[(0, 1, costs[0], &[]), (0, 1, costs[1], &[])], &[(0, 1, &[])]);
        (draft.arcs[0].flow_cost, draft.commodities[0].demand) = (flow_cost, demand);
        CostUnit::detect(&build(draft)).round_up(100.2)
    };
    assert_eq!(unit([10.0, 15.0], 0.0, 0.3), 105.0);
    assert_eq!(unit([10.0, 15.0], 1.0, 0.25), 100.25);
    assert_eq!(unit([10.0, 1.0 / 3.0], 0.0, 1.0), 100.2);
}

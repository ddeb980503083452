//! Protected commodities, alone and among others.

use super::{assert_exact, solved, with};
use crate::model::testing::{build, protect, random, sketch};
use crate::model::{Disjoint, Status};
use crate::solve::settings::{Method, Settings, Speedups};
use rand::{Rng, SeedableRng};

#[test]
fn both_pricing_methods_agree_with_brute_force() {
    let mut branched = 0;
    for seed in 0..1500 {
        let random = &mut rand_pcg::Pcg32::seed_from_u64(seed);
        let mut all = Vec::new();
        for method in [Method::Auto, Method::BranchAndPrice] {
            let some =
                Speedups { local_search: false, ..Speedups::each(|| random.random_bool(0.7)) };
            let none = Speedups { ascent: true, ..Speedups::each(|| false) };
            all.extend(
                [Speedups::each(|| true), some, none]
                    .map(|speedups| Settings { speedups, ..with(method) }),
            );
        }
        branched += assert_exact(&random::protected(seed), &all, seed);
    }
    assert!(branched > 300, "{branched}");
}

#[test]
fn the_ascent_agrees_with_the_plain_simplex_on_rings_too_large_for_brute_force() {
    let mut branched = 0;
    for seed in 0..12 {
        let random = &mut rand_pcg::Pcg32::seed_from_u64(seed);
        let links = (1..7).flat_map(|a| (0..a).map(move |b| (a, b)));
        let arcs: Vec<(_, _, _, &[f64])> =
            links.map(|(a, b)| (a, b, random.random_range(20..60).into(), &[1.0][..])).collect();
        let limit = [[2.0], [3.0]][seed as usize % 2];
        let commodities: Vec<_> = (1..7).map(|node| (node, 0, &limit[..])).collect();
        let disjoint = [Disjoint::Link, Disjoint::Node][seed as usize / 2 % 2];
        let mut draft = protect(sketch(&arcs, &commodities), disjoint);
        draft.arcs.iter_mut().for_each(|arc| arc.two_way = true);
        draft.commodities[0].backup.as_mut().unwrap().limits = vec![Some(3.0)];
        let instance = build(draft);
        let plain = Settings { speedups: Speedups::each(|| false), ..with(Method::BranchAndPrice) };
        let expected = (Status::Optimal, solved(&instance, &plain).objective);
        for method in [Method::Auto, Method::BranchAndPrice] {
            // With no lists, no sample is complete, and arcs close only by probing.
            let speedups =
                Speedups { local_search: false, listing: false, ..Speedups::each(|| true) };
            let solution = solved(&instance, &Settings { speedups, ..with(method) });
            assert_eq!((solution.status, solution.objective), expected, "seed {seed}, {method}");
            branched += usize::from(solution.tree_nodes > 1);
        }
    }
    assert!(branched > 4, "{branched}");
}

//! Protected commodities, alone and among others.

use super::{assert_exact, solved, with};
use crate::model::testing::{build, protect, random, sketch};
use crate::model::{Disjoint, Draft, Status};
use crate::solve::problem::Problem;
use crate::solve::reduce::drop_implied_commodities;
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

/// All pairs of four nodes on a ring with one chord, with limits that no route could break.
fn all_pairs(disjoint: Disjoint) -> Draft {
    let links = [(0, 1), (1, 2), (2, 3), (3, 0), (0, 2)];
    let arcs = links.map(|(a, b)| (a, b, 1.0, &[1.0][..]));
    let pairs = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)].map(|(a, b)| (a, b, &[3.0][..]));
    let mut draft = protect(sketch(&arcs, &pairs), disjoint);
    draft.arcs.iter_mut().for_each(|arc| arc.two_way = true);
    draft
}

#[test]
fn a_pair_is_implied_only_without_limits_costs_risks_and_one_way_arcs() {
    let searched = |disjoint, change: fn(&mut Draft)| {
        let mut draft = all_pairs(disjoint);
        change(&mut draft);
        let mut problem = Problem::new(build(draft), &Settings::default());
        drop_implied_commodities(&mut problem);
        problem.commodities.len()
    };
    assert_eq!([Disjoint::Link, Disjoint::Node].map(|it| searched(it, |_| ())), [3, 5]);
    let changes: [fn(&mut Draft); 5] = [
        |draft| draft.commodities[5].limits[0] = Some(2.0),
        |draft| draft.commodities[5].backup.as_mut().unwrap().limits[0] = Some(2.0),
        |draft| draft.arcs[0].flow_cost = 1.0,
        |draft| draft.arcs[0].risks.push("duct".into()),
        |draft| draft.arcs[4].two_way = false,
    ];
    assert_eq!(changes.map(|change| searched(Disjoint::Node, change)), [6; 5]);
}

#[test]
fn implied_pairs_leave_the_optimum_as_it_is() {
    for seed in 0..300 {
        let mut draft = random::protected(3 * seed + 2).data().clone();
        draft.arcs.iter_mut().for_each(|arc| arc.risks.clear());
        for commodity in draft.commodities.iter_mut().skip(seed as usize % 3) {
            commodity.limits.fill(None);
            commodity.backup.iter_mut().for_each(|backup| backup.limits.fill(None));
        }
        assert_exact(&build(draft), &[with(Method::Auto)], seed);
    }
}

#[test]
fn a_ring_of_many_nodes_with_no_limits_is_proved() {
    // Neighbours on a circle are nearest, so the circle is the cheapest way to give each two links.
    let links = (0..24).flat_map(|a| (1..5).map(move |step| (a, (a + step) % 24, step)));
    let arcs: Vec<(_, _, _, &[f64])> =
        links.map(|(a, b, step)| (a, b, 9.1 + step as f64, &[][..])).collect();
    let pairs: Vec<_> = (0..24).flat_map(|a| (0..a).map(move |b| (a, b, &[][..]))).collect();
    for disjoint in [Disjoint::Link, Disjoint::Node] {
        let mut draft = protect(sketch(&arcs, &pairs), disjoint);
        draft.arcs.iter_mut().for_each(|arc| arc.two_way = true);
        let solution = solved(&build(draft), &with(Method::Auto));
        assert_eq!((solution.status, solution.objective), (Status::Optimal, Some(242.4)));
    }
}

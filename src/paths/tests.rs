use super::*;
use crate::model::testing::{brute_force, build, random, sketch};
use crate::model::{ArcId, CommodityId, Draft, Instance, MetricKind, Obstacle, Unroutable};
use rand::{Rng, SeedableRng};
use std::rc::Rc;

const FIRST: CommodityId = CommodityId::new(0);

fn cheapest(draft: Draft, prices: &[f64]) -> Option<Vec<usize>> {
    let mut router = Router::new(Rc::new(Network::new(&build(draft), 1.0)));
    let path = router.cheapest(FIRST, prices, f64::INFINITY, &mut || false).unwrap()?;
    Some(path.arcs.iter().map(|arc| arc.index()).collect())
}

/// The commodities with no route, each with its reason.
pub fn diagnose(instance: &Instance, alpha: f64) -> Vec<Unroutable> {
    let network = Rc::new(Network::new(instance, alpha));
    let (mut router, prices) = (Router::new(Rc::clone(&network)), vec![0.0; network.arc_count()]);
    let reason = |commodity| {
        let path = router.cheapest(commodity, &prices, f64::INFINITY, &mut || false).unwrap();
        path.is_none().then(|| explain(instance, alpha, &mut router, commodity))
    };
    network.commodities().filter_map(reason).collect()
}

/// In order, each with its cost.
fn paths_under(
    router: &mut Router,
    commodity: CommodityId,
    prices: &[f64],
    cutoff: f64,
) -> Vec<(Vec<ArcId>, f64)> {
    let mut found = Vec::new();
    let keep = |arcs: &[ArcId], cost| {
        found.push((arcs.to_vec(), cost));
        true
    };
    router.enumerate(commodity, prices, cutoff, &mut || false, keep).unwrap();
    found.sort_by(|a, b| a.0.cmp(&b.0));
    found
}

fn paths_at(draft: &Draft, alpha: f64) -> u64 {
    count(&build(draft.clone()), alpha, &mut || false).unwrap()
}

/// Pairs of parallel arcs in a row, on which no label dominates another. The two weights of every
/// path add up to just more than the two limits do.
fn ladder(stages: usize) -> Instance {
    let sizes: Vec<f64> = (0..stages).map(|at| ((1u64 << stages) + (1 << at)) as f64).collect();
    let weights: Vec<[f64; 2]> =
        sizes.iter().flat_map(|&size| [[size, 0.0], [0.0, size]]).collect();
    let arcs: Vec<_> = weights
        .iter()
        .enumerate()
        .map(|(at, weights)| (at / 2, at / 2 + 1, 1.0, &weights[..]))
        .collect();
    let half = (sizes.iter().sum::<f64>() / 2.0).floor();
    build(sketch(&arcs, &[(0, stages, &[half, half])]))
}

#[test]
fn both_algorithms_agree_with_brute_force() {
    for seed in 0..3000 {
        let instance = random::varied(seed);
        let random = &mut rand_pcg::Pcg32::seed_from_u64(seed);
        let mut router = Router::new(Rc::new(Network::new(&instance, 1.0)));
        let (expected, listed) = (brute_force::paths(&instance), all(&instance, 1.0).unwrap());
        for (at, (mut expected, mut listed)) in expected.into_iter().zip(listed).enumerate() {
            let mut offered = alternatives(&instance, 1.0, CommodityId::new(at), 1000);
            [&mut expected, &mut listed, &mut offered].into_iter().for_each(|paths| paths.sort());
            assert_eq!((&listed, &offered), (&expected, &expected), "seed {seed}");
            let prices: Vec<f64> = (0..instance.data().arcs.len())
                .map(|_| [0.0, 0.0, 1.0, 2.5, f64::INFINITY][random.random_range(0..5)])
                .collect();
            let cost = |path: &Vec<ArcId>| {
                brute_force::flow_cost(&instance, at, path)
                    + path.iter().map(|arc| prices[arc.index()]).sum::<f64>()
            };
            let cutoff = random.random_range(0.0..12.0);
            let mut under = expected.clone();
            under.retain(|path| cost(path) < cutoff);
            let found = paths_under(&mut router, CommodityId::new(at), &prices, cutoff);
            assert!(found.iter().map(|path| &path.0).eq(&under), "seed {seed}");
            assert!(found.iter().all(|path| (path.1 - cost(&path.0)).abs() < 1e-9), "seed {seed}");
            let least = expected.iter().map(cost).fold(f64::INFINITY, f64::min);
            match router
                .cheapest(CommodityId::new(at), &prices, f64::INFINITY, &mut || false)
                .unwrap()
            {
                Some(path) => assert!(
                    expected.contains(&path.arcs) && cost(&path.arcs) <= least * (1.0 + 1e-15),
                    "seed {seed}"
                ),
                None => assert!(least.is_infinite(), "seed {seed}"),
            }
        }
    }
}

#[test]
fn cheap_paths_are_found_however_many_passes_their_distances_would_take() {
    // A chain from 0 to the sink 41, with an exit from each node that is cheaper the later it is.
    let exits = (0..=40).map(|node| (node, 41, 0.0, &[][..]));
    let arcs: Vec<_> = exits.chain((0..40).map(|node| (node, node + 1, 0.0, &[][..]))).collect();
    let prices: Vec<f64> =
        (0..=40).map(|node| f64::from(100 - 2 * node)).chain([1.0; 40]).collect();
    let instance = build(sketch(&arcs, &[(0, 41, &[])]));
    let mut router = Router::new(Rc::new(Network::new(&instance, 1.0)));
    let found = paths_under(&mut router, FIRST, &prices, 62.5);
    let costs: Vec<_> = found.iter().map(|path| (path.0.len(), path.1)).collect();
    assert_eq!(costs, [(39, 62.0), (40, 61.0), (41, 60.0)]);
}

#[test]
fn the_first_label_at_the_sink_is_not_returned_when_a_cheaper_follows() {
    let draft = sketch(&[(0, 2, 0.0, &[]), (0, 1, 0.0, &[]), (1, 2, 0.0, &[])], &[(0, 2, &[])]);
    assert_eq!(cheapest(draft, &[9.0, 1.0, 1.0]), Some(vec![1, 2]));
}

#[test]
fn one_of_two_equal_labels_survives() {
    let draft =
        sketch(&[(0, 1, 0.0, &[1.0]), (0, 1, 0.0, &[1.0]), (1, 2, 0.0, &[1.0])], &[(0, 2, &[2.0])]);
    assert_eq!(cheapest(draft, &[1.0; 3]), Some(vec![0, 2]));
}

#[test]
fn a_dearer_label_is_kept_when_it_alone_can_finish_cheaply() {
    let arcs: [(_, _, _, &[f64]); 4] =
        [(0, 1, 0.0, &[3.0]), (0, 1, 0.0, &[1.0]), (1, 2, 0.0, &[3.0]), (1, 2, 0.0, &[1.0])];
    assert_eq!(
        cheapest(sketch(&arcs, &[(0, 2, &[4.0])]), &[1.0, 2.0, 1.0, f64::INFINITY]),
        Some(vec![1, 2])
    );
}

#[test]
fn free_cycles_and_self_loops_are_not_walked() {
    let arcs: [(_, _, _, &[f64]); 5] = [
        (0, 1, 0.0, &[0.0]),
        (1, 1, 0.0, &[0.0]),
        (1, 2, 0.0, &[0.0]),
        (2, 1, 0.0, &[0.0]),
        (2, 3, 0.0, &[0.0]),
    ];
    let draft = sketch(&arcs, &[(0, 3, &[0.0])]);
    assert_eq!(paths_at(&draft, 1.0), 1);
    assert_eq!(cheapest(draft, &[0.0, 0.0, 0.0, 0.0, 1.0]), Some(vec![0, 2, 4]));
}

#[test]
fn decimal_values_exactly_on_the_limit_are_within_it() {
    assert_eq!(
        paths_at(&sketch(&[(0, 1, 0.0, &[0.1]), (1, 2, 0.0, &[0.2])], &[(0, 2, &[0.3])]), 1.0),
        1
    );
    let mut draft = sketch(
        &[(0, 1, 0.0, &[0.9]), (1, 2, 0.0, &[0.9])],
        &[(0, 2, &[0.81]), (0, 2, &[0.8100001]), (0, 2, &[0.9])],
    );
    draft.metrics[0].kind = MetricKind::Product;
    assert_eq!((paths_at(&draft, 1.0), paths_at(&draft, 2.0)), (1, 3));
}

#[test]
fn alpha_scales_limits_as_decimals_do() {
    for (limit, alpha, admitted) in
        [(535.0, 1.25, 668.0), (100.0, 1.15, 115.0), (1e14, 1.1, 1.1e14)]
    {
        let draft = sketch(
            &[(0, 1, 0.0, &[admitted]), (0, 1, 0.0, &[admitted + 1.0])],
            &[(0, 1, &[limit])],
        );
        assert_eq!(paths_at(&draft, alpha), 1, "{limit} at {alpha}");
    }
}

#[test]
fn each_kind_of_infeasibility_is_named() {
    let arcs: [(_, _, _, &[f64]); 2] = [(0, 1, 0.0, &[1.0, 5.0]), (0, 1, 0.0, &[5.0, 1.0])];
    let draft = sketch(
        &arcs,
        &[(1, 0, &[9.0, 9.0]), (0, 1, &[0.5, 9.0]), (0, 1, &[2.0, 2.0]), (0, 1, &[9.0, 9.0])],
    );
    let messages: Vec<String> =
        diagnose(&build(draft), 1.0).into_iter().map(|reason| reason.message).collect();
    assert_eq!(
        messages,
        [
            "commodity 1 (1 → 0) has no route: 0 is unreachable from 1",
            "commodity 2 (0 → 1) has no route: the best possible metric 0 is 1, above the limit of 0.5",
            "commodity 3 (0 → 1) has no route: its limits (metric 0 2, metric 1 2) can each be met, but not together",
        ]
    );
}

#[test]
fn suggested_limits_give_a_route() {
    let mut mended = 0;
    for seed in 0..1500 {
        let (instance, alpha) = (random::varied(seed), [1.0, 0.7][seed as usize % 2]);
        let mut draft = instance.data().clone();
        for reason in diagnose(&instance, alpha) {
            assert_eq!(reason.working_limits.is_none(), reason.obstacle == Obstacle::Unreachable);
            if let Some(limits) = reason.working_limits {
                draft.commodities[reason.commodity.index()].limits = limits;
                mended += 1;
            }
        }
        assert!(
            diagnose(&build(draft), alpha)
                .iter()
                .all(|reason| reason.obstacle == Obstacle::Unreachable),
            "seed {seed}"
        );
    }
    assert!(mended > 200);
}

#[test]
fn a_search_that_gives_up_does_not_claim_that_there_is_no_route() {
    let instance = ladder(40);
    let mut router = Router::new(Rc::new(Network::new(&instance, 1.0)));
    assert_eq!(router.cheapest(FIRST, &[0.0; 80], f64::INFINITY, &mut || true), Err(Abandoned));
    assert_eq!(count(&instance, 1.0, &mut || true), None);
    assert!(all(&instance, 2.0).unwrap_err().to_string().contains("branch-and-price"));
    assert_eq!(diagnose(&ladder(6), 1.0)[0].obstacle, Obstacle::LimitsTogether);
}

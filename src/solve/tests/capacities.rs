//! Capacities: against brute force, at the edge of fitting, and when nothing fits.

use super::anytime::Ticker;
use super::sharing::shuffled_team;
use super::{assert_exact, root_bound, solved, with};
use crate::generate::{Parameters, generate};
use crate::model::testing::{brute_force, build, protect, random, sketch};
use crate::model::{ArcId, Disjoint, Draft, Instance, Status, check, loads};
use crate::solve::settings::{Method, Settings, Speedups};
use crate::solve::solve;
use rand::{Rng, SeedableRng, seq::IndexedRandom};
use rand_pcg::Pcg32;

/// Gives the commodities decimal demands, some of them 0, and most arcs a capacity. Many capacities
/// are exactly the sum of some demands, or a hundredth less.
fn with_capacities(mut draft: Draft, seed: u64) -> Instance {
    let random = &mut Pcg32::seed_from_u64(seed);
    let sizes: &[u32] =
        [&[100][..], &[0, 10, 20, 30, 70], &[200, 300, 300, 500]][seed as usize % 3];
    // Brute force tries every way to route them all.
    let mut ways = 1;
    let routings = brute_force::routings(&build(draft.clone()));
    let few = routings.iter().take_while(|routings| {
        ways *= routings.len().max(1);
        ways <= 20_000
    });
    draft.commodities.truncate(few.count());
    let demands: Vec<u32> =
        draft.commodities.iter().map(|_| *sizes.choose(random).unwrap()).collect();
    for (commodity, &demand) in draft.commodities.iter_mut().zip(&demands) {
        commodity.demand = f64::from(demand) / 100.0;
    }
    let (share, fill) = (*[0.4, 1.0].choose(random).unwrap(), random.random_range(0.3..0.9));
    for arc in &mut draft.arcs {
        let sum: u32 = demands.iter().filter(|_| random.random_bool(fill)).sum();
        let capacity = sum.saturating_sub(u32::from(random.random_bool(0.3)));
        arc.capacity = random.random_bool(share).then_some(f64::from(capacity) / 100.0);
    }
    build(draft)
}

/// A few nodes with parallel links of several sizes, so that most of the work is packing.
fn crowded(seed: u64) -> Draft {
    let random = &mut Pcg32::seed_from_u64(!seed);
    let mut ends = |at: usize| (at % 4, (at + random.random_range(1..4)) % 4);
    let arcs: Vec<_> = (0..9).map(&mut ends).map(|(a, b)| (a, b, 0.0, &[1.0][..])).collect();
    let commodities: Vec<_> = (0..5).map(ends).map(|(a, b)| (a, b, &[3.0][..])).collect();
    let mut draft = sketch(&arcs, &commodities);
    for arc in &mut draft.arcs {
        arc.two_way = random.random_bool(0.9);
        arc.opening_cost = f64::from(random.random_range(0..12)) * (seed % 3) as f64;
        arc.flow_cost = f64::from(random.random_range(0..9));
    }
    draft
}

fn variants(seed: u64) -> Vec<Settings> {
    let random = &mut Pcg32::seed_from_u64(seed);
    // A good first design would hide a wrong pruning rule, so most runs go without.
    let some = Speedups { local_search: false, ..Speedups::each(|| random.random_bool(0.7)) };
    let cuts = Speedups { capacity_cuts: true, ..Speedups::each(|| false) };
    let method = [Method::Auto, Method::BranchAndPrice][seed as usize % 2];
    let all = [Speedups::each(|| true), some, cuts, Speedups::each(|| false)];
    all.map(|speedups| Settings { speedups, ..with(method) }).into()
}

/// Counts the instances whose capacities raise the cost, those that they make infeasible, and
/// those with a shortfall to show it.
fn agree_with_brute_force(seeds: u64, draft: impl Fn(u64) -> Draft) -> [usize; 3] {
    let mut counts = [0; 3];
    for seed in 0..seeds {
        let instance = with_capacities(draft(seed), seed / 7);
        assert_exact(&instance, &variants(seed), seed);
        let solution = solved(&instance, &with(Method::Auto));
        let loose = solved(&instance.without_capacities(), &with(Method::Auto)).objective;
        counts[0] += usize::from(solution.objective > loose);
        counts[1] += usize::from(solution.objective < loose);
        let Some(shortfall) = solution.shortfall else { continue };
        counts[2] += 1;
        let is_named = |arc: &&ArcId| shortfall.arcs.contains(arc);
        let (data, routings, mut demand) = (instance.data(), brute_force::routings(&instance), 0.0);
        for commodity in &shortfall.commodities {
            let size = data.commodities[commodity.index()].demand;
            let is_open = |arc: &ArcId| {
                is_named(&arc) || data.arcs[arc.index()].capacity.is_none_or(|it| it >= size)
            };
            let possible = routings[commodity.index()].iter().filter(|it| it.iter().all(is_open));
            let least = possible.map(|it| it.iter().filter(is_named).count()).min().unwrap_or(99);
            demand += least as f64 * size;
            assert!(least > 0, "seed {seed}");
        }
        assert!(shortfall.capacity < shortfall.demand, "seed {seed}");
        assert!(shortfall.demand <= demand + 1e-9, "seed {seed}");
    }
    counts
}

#[test]
fn capacities_agree_with_brute_force_on_every_model_feature() {
    let kinds = [random::varied, random::knotty, random::drawn];
    let counts = agree_with_brute_force(900, |seed| kinds[seed as usize % 3](seed).data().clone());
    assert!(counts[0] > 100 && counts[1] > 50 && counts[2] > 40, "{counts:?}");
}

#[test]
fn capacities_agree_with_brute_force_where_routes_must_be_packed() {
    let counts = agree_with_brute_force(600, crowded);
    assert!(counts[0] > 200 && counts[1] > 20 && counts[2] > 10, "{counts:?}");
}

#[test]
fn capacities_agree_with_brute_force_with_backups() {
    let counts = agree_with_brute_force(600, |seed| match seed % 3 {
        0 => random::protected(seed / 3).data().clone(),
        1 => protect(crowded(seed), Disjoint::Link),
        _ => protect(crowded(seed), Disjoint::Node),
    });
    assert!(counts[0] > 80 && counts[1] > 50 && counts[2] > 40, "{counts:?}");
}

/// Links side by side, each (opening cost, capacity), for demands between their two ends.
fn parallel(links: &[(f64, f64)], demands: &[f64]) -> Instance {
    let arcs: Vec<_> = links.iter().map(|link| (0, 1, link.0, &[][..])).collect();
    let mut draft = sketch(&arcs, &vec![(0, 1, &[][..]); demands.len()]);
    draft.arcs.iter_mut().zip(links).for_each(|(arc, link)| arc.capacity = Some(link.1));
    draft.commodities.iter_mut().zip(demands).for_each(|(it, &demand)| it.demand = demand);
    build(draft)
}

fn assert_optimum(instance: &Instance, expected: Option<f64>) {
    for settings in variants(0) {
        let solution = solved(instance, &settings);
        let status = if expected.is_some() { Status::Optimal } else { Status::Infeasible };
        assert_eq!((solution.status, solution.objective), (status, expected), "{settings:?}");
    }
}

#[test]
fn a_load_may_equal_its_capacity_but_not_pass_it_by_an_lp_tolerance() {
    assert_optimum(&parallel(&[(1.0, 0.3), (5.0, 0.2)], &[0.1, 0.2]), Some(1.0));
    assert_optimum(&parallel(&[(1.0, 0.3), (5.0, 0.25)], &[0.1, 0.20000000001]), Some(6.0));
    assert_optimum(&parallel(&[(1.0, 3e11), (5.0, 2e11)], &[1e11 + 1.0, 2e11]), Some(6.0));
    assert_optimum(&parallel(&[(1.0, 0.3)], &[0.1, 0.20000000001]), None);
}

#[test]
fn a_demand_of_zero_needs_an_open_arc_and_no_room() {
    assert_optimum(&parallel(&[(1.0, 0.0), (5.0, 2.0)], &[0.0]), Some(1.0));
    assert_optimum(&parallel(&[(1.0, 0.0), (5.0, 2.0)], &[0.0, 2.0]), Some(5.0));
}

#[test]
fn what_fits_only_in_fractions_does_not_fit() {
    let tight = parallel(&[(1.0, 3.0), (1.0, 3.0)], &[2.0; 3]);
    assert_optimum(&tight, None);
    assert_eq!(solved(&tight, &with(Method::Auto)).shortfall, None);
    assert_eq!(root_bound(&tight, with(Method::BranchAndPrice)), 2.0);
    let spare = parallel(&[(1.0, 3.0), (1.0, 3.0), (7.0, 3.0)], &[2.0; 3]);
    assert_optimum(&spare, Some(9.0));
    assert_eq!(root_bound(&spare, with(Method::BranchCutAndPrice)), 9.0);
}

#[test]
fn a_shortfall_names_the_arcs_the_commodities_and_the_amount() {
    let message = |instance: &Instance| {
        let shared = solved(instance, &Settings { threads: 2, ..with(Method::Auto) });
        assert_eq!(shared.shortfall, solved(instance, &with(Method::Auto)).shortfall);
        assert_eq!((shared.status, shared.bound), (Status::Infeasible, None));
        shared.shortfall.unwrap().message
    };
    assert_eq!(
        message(&parallel(&[(1.0, 3.0), (1.0, 2.1)], &[2.2, 0.0, 3.0])),
        "commodity 1 (0 → 1) and commodity 3 (0 → 1) must send 5.2 over arc 1 (0 → 1) and arc 2 \
         (0 → 1), where there is capacity for 5.1: 0.1 too little"
    );
    assert_eq!(
        message(&parallel(&[(1.0, 3.0), (1.0, 2.0)], &[4.0])),
        "commodity 1 (0 → 1) must send 4 in one piece over one of arc 1 (0 → 1) and arc 2 (0 → 1), \
         where the greatest capacity is 3: 1 too little"
    );
    assert_eq!(
        message(&parallel(&[(1.0, 2.0), (1.0, 5.0), (1.0, 2.0)], &[1.0, 3.0, 3.0])),
        "commodity 2 (0 → 1) and commodity 3 (0 → 1) must send 6 over arc 2 (0 → 1), where there is \
         capacity for 5: 1 too little; every other way is too narrow for any of them"
    );
}

#[test]
fn a_method_that_cannot_handle_an_instance_names_one_that_can() {
    let capacitated = parallel(&[(1.0, 3.0), (1.0, 3.0)], &[2.0]);
    let protected = build(protect(capacitated.without_capacities().data().clone(), Disjoint::Link));
    for (instance, what, able) in [(capacitated, "capacities", 3), (protected, "backups", 2)] {
        for &method in &Method::ALL[able..] {
            let error = solve(&instance, &with(method), &mut Ticker::default()).unwrap_err();
            let cause = format!("{method} cannot handle {what}; use auto or branch-and-price");
            assert!(error.to_string().ends_with(&cause), "{error}");
        }
    }
}

/// A generated instance whose capacities are `share` of the greatest load without them.
fn generated(seed: u64, share: f64) -> Instance {
    let loose = generate(&Parameters { seed, ..Parameters::medium(9, 36, 12) }).unwrap();
    let mut draft = loose.data().clone();
    for (at, commodity) in draft.commodities.iter_mut().enumerate() {
        (commodity.demand, commodity.limits) =
            ((2 + at % 4) as f64, vec![None; draft.metrics.len()]);
    }
    let loose = build(draft.clone());
    let most = loads(&loose, &solved(&loose, &with(Method::Auto))).into_iter().fold(0.0, f64::max);
    draft.arcs.iter_mut().for_each(|arc| arc.capacity = Some((share * most).ceil()));
    build(draft)
}

#[test]
fn capacities_that_the_optimum_fits_in_add_no_node_to_the_search() {
    for instance in (0..8).map(|seed| generated(seed, 1.0)) {
        let [with, without] =
            [&instance, &instance.without_capacities()].map(|it| solved(it, &with(Method::Auto)));
        assert_eq!(
            (with.status, with.objective, with.tree_nodes),
            (Status::Optimal, without.objective, without.tree_nodes)
        );
    }
}

#[test]
fn a_team_loses_no_node_in_either_stage() {
    let mut helpers = 0;
    for seed in 0..12 {
        let instance = generated(seed, [0.5, 0.9, 1.0][seed as usize % 3]);
        let Some(optimum) = solved(&instance, &with(Method::Auto)).objective else { continue };
        let speedups =
            Speedups { local_search: seed % 2 == 0, ascent_cuts: false, ..Speedups::each(|| true) };
        let settings = Settings { threads: 2 + seed as usize % 3, speedups, ..with(Method::Auto) };
        helpers += shuffled_team(&instance, &settings, optimum, seed).saturating_sub(1);
    }
    assert!(helpers > 5, "{helpers}");
    for seed in 0..60 {
        let settings = Settings { threads: 3, ..variants(seed).swap_remove(1) };
        assert_exact(&with_capacities(crowded(seed), seed), &[settings], seed);
    }
}

#[test]
fn a_stop_with_capacities_claims_nothing_false() {
    let instance = generated(2, 0.7);
    let mut whole = Ticker::default();
    let solution = solve(&instance, &with(Method::Auto), &mut whole).unwrap();
    let optimum = solution.objective.unwrap();
    assert_eq!(solution.routes, solved(&instance, &with(Method::Auto)).routes);
    assert!(whole.reports.is_sorted_by(|a, b| a.1 <= b.1 && b.1 <= optimum));
    assert!(whole.designs.iter().all(|design| check(&instance, design).is_ok()));
    let mut statuses = Vec::new();
    for tick in (0..30).map(|step| whole.ticks - whole.ticks * step * step / 841) {
        let mut ticker = Ticker { stop_at: Some(tick), ..Ticker::default() };
        let solution = solve(&instance, &with(Method::Auto), &mut ticker).unwrap();
        assert!(ticker.ticks <= tick + 30 && solution.bound.unwrap() <= optimum, "{tick}");
        match solution.status {
            Status::Optimal => assert_eq!(check(&instance, &solution), Ok(optimum)),
            Status::Feasible => assert!(check(&instance, &solution).is_ok()),
            status => assert_eq!((status, solution.objective), (Status::Unknown, None)),
        }
        statuses.push(solution.status);
    }
    assert!(
        statuses.contains(&Status::Unknown) && statuses.contains(&Status::Feasible),
        "{statuses:?}"
    );
    let rough = solved(&instance, &Settings { gap: 30.0, ..with(Method::Auto) });
    assert!(rough.status == Status::Feasible && rough.gap.unwrap() <= 30.0);
}

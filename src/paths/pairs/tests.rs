use super::*;
use crate::model::testing::{brute_force, build, protect, random, sketch};
use crate::model::{Disjoint, Draft, Failure, Instance, Obstacle, Unroutable};
use rand::{Rng, SeedableRng};

const FIRST: CommodityId = CommodityId::new(0);

fn pair_router(instance: &Instance, alpha: f64) -> Option<PairRouter> {
    PairRouter::new(&Rc::new(Network::new(instance, alpha)))
}

fn cheapest(pairs: &mut PairRouter, id: CommodityId, prices: &[f64]) -> Option<Path> {
    pairs.cheapest(id, prices, f64::INFINITY, &mut || false).unwrap()
}

/// The reason why a protected commodity with a route has no pair.
fn reason(instance: &Instance, alpha: f64, id: CommodityId) -> Option<Unroutable> {
    let mut pairs = pair_router(instance, alpha).filter(|pairs| pairs.serves(id))?;
    let prices = vec![0.0; instance.data().arcs.len()];
    let route = pairs.main.cheapest(id, &prices, f64::INFINITY, &mut || false).unwrap()?;
    cheapest(&mut pairs, id, &prices)
        .is_none()
        .then(|| pairs.explain(instance, alpha, id, &route.arcs))
}

fn as_set(arcs: &[ArcId]) -> u32 {
    arcs.iter().fold(0, |set, arc| set | 1 << arc.index())
}

#[test]
fn pairs_agree_with_brute_force() {
    let mut compared = 0;
    for seed in 0..2500 {
        let instance = random::protected(seed);
        let Some(mut pairs) = pair_router(&instance, 1.0) else { continue };
        let random = &mut rand_pcg::Pcg32::seed_from_u64(seed);
        for (at, expected) in brute_force::routings(&instance).iter().enumerate() {
            let id = CommodityId::new(at);
            if !pairs.serves(id) {
                continue;
            }
            let price =
                |_| [0.0, 0.0, 1.0, 2.5, 7.0, 7.0, 11.0, f64::INFINITY][random.random_range(0..8)];
            let prices: Vec<f64> = instance.data().arcs.iter().map(price).collect();
            let cost = |arcs: &[ArcId]| {
                arcs.iter().map(|arc| prices[arc.index()]).sum::<f64>()
                    + brute_force::flow_cost(&instance, at, arcs)
            };
            let least = expected.iter().map(|pair| cost(pair)).fold(f64::INFINITY, f64::min);
            let Some(found) = cheapest(&mut pairs, id, &prices) else {
                assert!(least.is_infinite(), "seed {seed}");
                continue;
            };
            compared += 1;
            assert!(expected.contains(&found.arcs), "seed {seed}");
            assert!((found.cost - least).abs() <= 1e-14 * least, "seed {seed}");
            assert_eq!(pairs.cheapest(id, &prices, least * (1.0 - 1e-14), &mut || false), Ok(None));

            let (cutoff, mut seen) = (1.01 * least + 8.123, Vec::new());
            let mut visit = |arcs: &[ArcId], _| {
                assert!(expected.iter().any(|pair| pair == arcs), "seed {seed}");
                seen.push(as_set(arcs));
                true
            };
            pairs.enumerate(id, &prices, cutoff, &mut || false, &mut visit).unwrap();
            let under = expected.iter().filter(|pair| cost(pair) < cutoff);
            let mut wanted: Vec<u32> = under.map(|pair| as_set(pair)).collect();
            for sets in [&mut seen, &mut wanted] {
                sets.sort_unstable();
                sets.dedup();
            }
            assert_eq!(seen, wanted, "seed {seed}");
        }
    }
    assert!(compared > 4000, "{compared}");
}

/// The lightest route, 0 1 2 3, takes an arc from each of the other two.
fn trap(limit: f64) -> Draft {
    let arcs: [(_, _, _, &[f64]); 5] = [
        (0, 1, 1.0, &[1.0]),
        (1, 2, 1.0, &[1.0]),
        (2, 3, 1.0, &[1.0]),
        (0, 2, 5.0, &[4.0]),
        (1, 3, 5.0, &[3.0]),
    ];
    protect(sketch(&arcs, &[(0, 3, &[limit])]), Disjoint::Link)
}

#[test]
fn the_cheapest_route_may_block_every_backup_and_the_lighter_of_two_is_the_main_one() {
    let mut pairs = pair_router(&build(trap(5.0)), 1.0).unwrap();
    let pair = cheapest(&mut pairs, FIRST, &[1.0, 1.0, 1.0, 5.0, 5.0]).unwrap();
    assert_eq!(pair, Path { cost: 12.0, arcs: [0, 4, 3, 2].map(ArcId::new).into() });
}

#[test]
fn the_limit_that_would_work_is_named() {
    let of = |limit| reason(&build(trap(limit)), 1.0, FIRST).unwrap();
    assert_eq!(
        of(4.0).message,
        "commodity 1 (0 → 3) has no backup: no two separate routes keep to its limits; \
         a backup limit of 5 on metric 0 would work"
    );
    assert_eq!(
        (of(4.0).working_limits, of(4.0).working_backup_limits),
        (None, Some(vec![Some(5.0)]))
    );
    assert!(of(3.0).working_limits.is_some() && of(3.0).obstacle == Obstacle::NoBackup);
}

#[test]
fn the_bridge_node_or_risk_that_every_route_needs_is_named() {
    let needs = |arcs: &[(usize, usize)], disjoint, duct: &[usize]| {
        let arcs: Vec<(_, _, _, &[f64])> =
            arcs.iter().map(|&(a, b)| (a, b, 1.0, &[][..])).collect();
        let mut draft = protect(sketch(&arcs, &[(0, 2, &[])]), disjoint);
        duct.iter().for_each(|&at| draft.arcs[at].risks.push("duct".into()));
        reason(&build(draft), 1.0, FIRST).map(|reason| reason.needs)
    };
    let doubled = [(0, 1), (0, 1), (1, 2), (1, 2)];
    assert_eq!(needs(&doubled[1..], Disjoint::Node, &[0]), Some(vec![Failure::Arc(ArcId::new(0))]));
    assert_eq!(needs(&doubled, Disjoint::Node, &[]), Some(vec![Failure::Node("1".into())]));
    assert_eq!(needs(&doubled, Disjoint::Link, &[2, 3]), Some(vec![Failure::Risk("duct".into())]));
    assert_eq!(needs(&doubled, Disjoint::Link, &[0, 2]), None);
}

#[test]
fn suggested_limits_give_a_backup() {
    let mut mended = 0;
    for seed in 0..1500 {
        let (instance, alpha) = (random::protected(seed), [1.0, 0.7][seed as usize % 2]);
        for id in (0..instance.data().commodities.len()).map(CommodityId::new) {
            let Some(found) = reason(&instance, alpha, id) else { continue };
            let mut draft = instance.data().clone();
            let commodity = &mut draft.commodities[id.index()];
            let Some(limits) = found.working_backup_limits else {
                commodity.limits.fill(None);
                commodity.backup.as_mut().unwrap().limits.fill(None);
                assert!(brute_force::routings(&build(draft))[id.index()].is_empty(), "seed {seed}");
                continue;
            };
            commodity.backup.as_mut().unwrap().limits = limits;
            commodity.limits = found.working_limits.unwrap_or(commodity.limits.clone());
            assert_eq!(reason(&build(draft), alpha, id), None, "seed {seed}");
            mended += 1;
        }
    }
    assert!(mended > 200, "{mended}");
}

/// Thirty stages of three parallel arcs, and then stages of two, each arc with one risk.
fn stages_ending_in(risks: &[&str]) -> PairRouter {
    let stage = |at: usize| if at < 90 { at / 3 } else { 30 + (at - 90) / 2 };
    let arcs: Vec<(_, _, _, &[f64])> =
        (0..90 + risks.len()).map(|at| (stage(at), stage(at) + 1, 1.0, &[][..])).collect();
    let mut draft = protect(sketch(&arcs, &[(0, 30 + risks.len() / 2, &[])]), Disjoint::Link);
    draft.arcs[90..].iter_mut().zip(risks).for_each(|(arc, &risk)| arc.risks.push(risk.into()));
    pair_router(&build(draft), 1.0).unwrap()
}

#[test]
fn a_risk_at_the_far_end_is_found_without_trying_each_way_there() {
    let mut pairs = stages_ending_in(&["duct", "duct"]);
    assert_eq!(pairs.cheapest(FIRST, &[1.0; 92], f64::INFINITY, &mut || true), Ok(None));
}

#[test]
fn a_search_that_is_stopped_does_not_claim_that_there_is_no_pair() {
    // Either way over one stage decides the next, and the three cannot all be met.
    let mut pairs = stages_ending_in(&["a", "b", "b", "c", "c", "a"]);
    assert_eq!(pairs.cheapest(FIRST, &[1.0; 96], f64::INFINITY, &mut || true), Err(Abandoned));
}

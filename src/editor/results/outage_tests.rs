//! Failures against brute force.

use super::outage::{Fate, Outages};
use crate::formats::results::testing::ring;
use crate::model::testing::{brute_force, build, random, sketch};
use crate::model::*;
use rand::{Rng, SeedableRng, seq::IndexedRandom};
use std::rc::Rc;

type Paths = Vec<Vec<Vec<ArcId>>>;

/// A design of random routes, with backups where they exist, spare links and little spare room.
fn random_design(seed: u64) -> Option<(Instance, Solution)> {
    let random = &mut rand_pcg::Pcg32::seed_from_u64(seed);
    let instance = [random::varied, random::drawn][seed as usize % 2](seed / 2);
    let (mut draft, paths) = (instance.data().clone(), brute_force::paths(&instance));
    for arc in &mut draft.arcs {
        arc.risks.extend(
            ["duct", "flood"].map(String::from).into_iter().filter(|_| random.random_bool(0.15)),
        );
        arc.fixed = arc.fixed.or(random.random_bool(0.5).then_some(Fixed::Open));
    }
    let mut routes: Vec<Vec<ArcId>> =
        paths.iter().map(|paths| paths.choose(random).cloned()).collect::<Option<_>>()?;
    for at in 0..routes.len() {
        draft.commodities[at].demand = *[0.0, 0.1, 0.2, 0.3, 1.0].choose(random)?;
        let (mut protected, mut paired) = (draft.clone(), routes.clone());
        let limits = draft.metrics.iter().map(|metric| {
            (metric.kind == MetricKind::Sum && random.random_bool(0.5)).then_some(7.0)
        });
        protected.commodities[at].backup =
            Some(Backup { disjoint: Disjoint::Link, limits: limits.collect() });
        paired[at].extend(paths[at].choose(random)?);
        if check_routes(&build(protected.clone()), 1.0, &paired).is_ok() {
            (draft, routes) = (protected, paired);
        }
    }
    let design = check_routes(&build(draft.clone()), 1.0, &routes).unwrap();
    for (at, load) in loads(&build(draft.clone()), &design).into_iter().enumerate() {
        let spare = *[0.0, 0.1, 0.3, 1.0].choose(random)?;
        draft.arcs[at].capacity =
            (seed % 4 > 1 && random.random_bool(0.7)).then(|| tolerance::tidy(load + spare));
    }
    Some((build(draft), design))
}

fn paths_after_a_failure(instance: &Instance) -> Paths {
    let mut draft = instance.data().clone();
    for commodity in &mut draft.commodities {
        commodity.limits = commodity.backup_limits().unwrap_or(commodity.limits.clone());
        commodity.backup = None;
    }
    draft.arcs.iter_mut().for_each(|arc| arc.capacity = None);
    brute_force::paths(&build(draft))
}

fn tenths(value: f64) -> i64 {
    (value * 10.0).round() as i64
}

/// Checks every demand's fate, and that the reroutes fit and leave no room for one left out.
fn compare(
    data: &Draft,
    design: &Solution,
    paths: &Paths,
    failure: &Failure,
    fates: &[(CommodityId, Fate)],
) {
    let is_site = |id: NodeId| *failure == Failure::Node(data.nodes[id.index()].name.clone());
    let works = |id: &ArcId| {
        let arc = &data.arcs[id.index()];
        let at_risk = arc.risks.iter().any(|risk| *failure == Failure::Risk(risk.clone()));
        let fails = *failure == Failure::Arc(*id) || is_site(arc.tail) || is_site(arc.head);
        design.open_arcs.contains(id) && !fails && !at_risk
    };
    let mut room: Vec<i64> =
        data.arcs.iter().map(|arc| arc.capacity.map_or(9999, tenths)).collect();
    let mut left_out = Vec::new();
    for (at, (commodity, route)) in data.commodities.iter().zip(&design.routes).enumerate() {
        let fate = fates.iter().find(|fate| fate.0.index() == at).map(|fate| &fate.1);
        let mut carried = vec![&route.arcs];
        carried.extend(route.backup.as_ref().map(|backup| &backup.arcs));
        carried.retain(|arcs| arcs.iter().all(works));
        let left: Vec<_> = paths[at].iter().filter(|path| path.iter().all(works)).collect();
        match fate {
            _ if is_site(commodity.source) || is_site(commodity.sink) => {
                assert_eq!(fate, Some(&Fate::EndFails));
            }
            _ if carried.first() == Some(&&route.arcs) => assert_eq!(fate, None),
            _ if !carried.is_empty() => assert_eq!(fate, Some(&Fate::Backup)),
            _ if left.is_empty() => assert_eq!(fate, Some(&Fate::CutOff)),
            Some(Fate::Rerouted(arcs)) if left.contains(&arcs) => carried.push(arcs),
            Some(Fate::NoRoom) => left_out.push((tenths(commodity.demand), left)),
            _ => panic!("commodity {at} has routes left after {failure:?}, but is {fate:?}"),
        }
        carried.into_iter().flatten().for_each(|arc| room[arc.index()] -= tenths(commodity.demand));
    }
    assert!(room.iter().all(|&room| room >= 0), "{failure:?} overloads an arc");
    for (volume, paths) in left_out {
        assert!(paths.iter().all(|path| path.iter().any(|arc| room[arc.index()] < volume)));
    }
}

#[test]
fn every_fate_agrees_with_brute_force() {
    let mut seen = [0; 5];
    for (instance, design) in (0..400).filter_map(random_design) {
        let (instance, design) = (Rc::new(instance), Rc::new(design));
        let (mut outages, paths) =
            (Outages::new(&instance, &design), paths_after_a_failure(&instance));
        let data = instance.data();
        let links = (0..data.arcs.len()).map(|at| Failure::Arc(ArcId::new(at)));
        let sites = data.nodes.iter().map(|node| Failure::Node(node.name.clone()));
        for failure in
            links.chain(sites).chain(["duct", "flood"].map(|it| Failure::Risk(it.into())))
        {
            let fates = outages.fates(&failure);
            compare(data, &design, &paths, &failure, &fates);
            assert!(
                outages.failures().contains(&failure) || !fates.iter().any(|it| it.1.is_loss())
            );
            for (_, fate) in fates {
                let kinds = [Fate::CutOff, Fate::NoRoom, Fate::Backup, Fate::EndFails];
                seen[kinds.iter().position(|kind| *kind == fate).unwrap_or(4)] += 1;
            }
        }
    }
    assert!(seen.iter().all(|&count| count > 100), "{seen:?}");
}

#[test]
fn a_demand_that_has_a_choice_makes_room_for_one_that_has_none() {
    // Both leave the first arc. The second is short and has room for one; the third is long.
    let arcs = [1.0, 1.0, 5.0].map(|weight| [weight]);
    let arcs = [0, 1, 2].map(|at| (0, 1, 1.0, &arcs[at][..]));
    let mut draft = sketch(&arcs, &[(0, 1, &[9.0]), (0, 1, &[1.0])]);
    draft.arcs.iter_mut().for_each(|arc| arc.fixed = Some(Fixed::Open));
    draft.arcs[1].capacity = Some(1.0);
    let (instance, [first, short, long]) = (build(draft), [0, 1, 2].map(ArcId::new));
    let design = check_routes(&instance, 1.0, &[vec![first], vec![first]]).unwrap();
    let fates = Outages::new(&instance.into(), &design.into()).fates(&Failure::Arc(first));
    assert_eq!(
        [&fates[0].1, &fates[1].1],
        [&Fate::Rerouted(vec![long]), &Fate::Rerouted(vec![short])]
    );
}

#[test]
fn a_reroute_keeps_to_the_limits_after_alpha() {
    let (instance, mut design) = ring();
    let instance = Rc::new(instance);
    let fate = |design: &Solution| {
        Outages::new(&instance, &design.clone().into()).fates(&Failure::Arc(ArcId::new(2)))
    };
    assert_eq!(
        fate(&design),
        [(CommodityId::new(1), Fate::Rerouted([0, 1, 3].map(ArcId::new).into()))]
    );
    design.alpha = 0.8;
    assert_eq!(fate(&design), [(CommodityId::new(1), Fate::CutOff)]);
}

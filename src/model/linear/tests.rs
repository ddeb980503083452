//! Both models, solved by microlp, against brute force.

use super::{LinearModel, Sense, all_path, arc_flow};
use crate::model::testing::{brute_force, build, random, sketch};
use crate::model::{ArcId, Backup, Disjoint, Draft, Fixed, Instance};
use microlp::{ComparisonOp, OptimizationDirection, Problem};
use rand::{SeedableRng, seq::IndexedRandom};

fn optimum(model: &LinearModel) -> Option<f64> {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let add = |it: &super::Variable| match it.integer {
        true => problem.add_integer_var(it.cost, (it.lower as i32, it.upper as i32)),
        false => problem.add_var(it.cost, (it.lower, it.upper)),
    };
    let variables: Vec<_> = model.variables.iter().map(add).collect();
    for row in &model.rows {
        assert!(row.terms.is_sorted_by(|a, b| a.0 < b.0), "{}", row.purpose);
        let sense = if row.sense == Sense::Equal { ComparisonOp::Eq } else { ComparisonOp::Le };
        let terms = row.terms.iter().map(|&(at, factor)| (variables[at], factor));
        problem.add_constraint(terms, sense, row.right_side);
    }
    match problem.solve() {
        Err(microlp::Error::Infeasible) => None,
        solved => Some(solved.unwrap().solution().unwrap().objective()),
    }
}

/// Tries every choice of a routing for the commodities after those `chosen`. Demands and
/// capacities are halves, so their sums are exact.
fn cheapest_fit(
    instance: &Instance,
    all: &[Vec<Vec<ArcId>>],
    chosen: &[&Vec<ArcId>],
) -> Option<f64> {
    if let Some(routings) = all.get(chosen.len()) {
        let costs =
            routings.iter().map(|it| cheapest_fit(instance, all, &[chosen, &[it]].concat()));
        return costs.flatten().min_by(f64::total_cmp);
    }
    let data = instance.data();
    let mut cost: f64 =
        (0..all.len()).map(|at| brute_force::flow_cost(instance, at, chosen[at])).sum();
    for (at, arc) in data.arcs.iter().enumerate() {
        let users = || (0..all.len()).filter(|&user| chosen[user].contains(&ArcId::new(at)));
        let load: f64 = users().map(|user| data.commodities[user].demand).sum();
        if arc.capacity.is_some_and(|capacity| load > capacity) {
            return None;
        } else if users().next().is_some() || arc.fixed == Some(Fixed::Open) {
            cost += arc.opening_cost;
        }
    }
    Some(cost)
}

/// Three commodities at most, and costs that microlp's tolerances can tell apart.
fn small(instance: &Instance) -> Draft {
    let mut draft = instance.data().clone();
    draft.commodities.truncate(3);
    for arc in &mut draft.arcs {
        (arc.opening_cost, arc.flow_cost) = (arc.opening_cost % 17.0, arc.flow_cost % 17.0);
    }
    for entry in draft.commodities.iter_mut().flat_map(|one| &mut one.overrides) {
        entry.flow_cost = entry.flow_cost.map(|cost| cost % 17.0);
    }
    draft
}

#[track_caller]
fn assert_optimum(model: &LinearModel, expected: Option<f64>, seed: u64) {
    let found = optimum(model);
    let agree = found.zip(expected).map_or(found == expected, |(a, b)| (a - b).abs() < 1e-5);
    assert!(agree, "seed {seed}: {found:?}, not {expected:?}");
}

#[test]
fn the_arc_flow_model_has_the_optimum_with_backups() {
    let mut feasible = 0;
    for seed in 0..200 {
        let instance = build(small(&random::protected(seed)));
        let expected = brute_force::optimum(&instance);
        assert_optimum(&arc_flow(&instance, 1.0).unwrap(), expected, seed);
        feasible += usize::from(expected.is_some() && instance.data().has_backups());
    }
    assert!((50..190).contains(&feasible), "{feasible}");
}

#[test]
fn both_models_have_the_optimum_with_capacities() {
    let mut binding = 0;
    for seed in 0..300 {
        let mut draft = small(&[random::varied, random::protected][seed as usize % 2](seed / 2));
        draft.commodities.iter_mut().for_each(|one| one.demand = (2.0 * one.demand).round() / 2.0);
        let loose = build(draft.clone());
        let routings = brute_force::routings(&loose);
        if routings.iter().map(Vec::len).product::<usize>() > 5000 {
            continue;
        }
        let (mut random, sizes) = (rand_pcg::Pcg32::seed_from_u64(seed), [0.0, 1.0, 1.5, 2.0, 3.0]);
        for arc in draft.arcs.iter_mut().skip(1) {
            arc.capacity = sizes.choose(&mut random).copied();
        }
        let instance = build(draft);
        let expected = cheapest_fit(&instance, &routings, &[]);
        assert_optimum(&arc_flow(&instance, 1.0).unwrap(), expected, seed);
        if !instance.data().has_backups() {
            assert_optimum(&all_path(&instance, routings.clone()), expected, seed);
        }
        binding += usize::from(expected > cheapest_fit(&loose, &routings, &[]));
    }
    assert!(binding > 15, "{binding}");
}

#[test]
fn demands_that_fit_only_when_split_do_not_fit() {
    let mut draft = sketch(&[(0, 1, 1.0, &[][..]); 2], &[(0, 1, &[][..]); 3]);
    draft.arcs.iter_mut().for_each(|arc| arc.capacity = Some(1.5));
    let instance = build(draft);
    assert_eq!(optimum(&arc_flow(&instance, 1.0).unwrap()), None);
    assert_eq!(optimum(&all_path(&instance, brute_force::paths(&instance))), None);
}

#[test]
fn one_route_may_meet_a_risk_twice() {
    let arcs = [(0, 1, 1.0, &[][..]), (1, 2, 1.0, &[]), (0, 2, 1.0, &[]), (0, 2, 5.0, &[])];
    let mut draft = sketch(&arcs, &[(0, 2, &[])]);
    draft.arcs[..3].iter_mut().for_each(|arc| arc.risks = vec!["duct".into()]);
    draft.arcs[2].opening_cost = 3.0;
    draft.commodities[0].backup = Some(Backup { disjoint: Disjoint::Link, limits: Vec::new() });
    assert_optimum(&arc_flow(&build(draft), 1.0).unwrap(), Some(7.0), 0);
}

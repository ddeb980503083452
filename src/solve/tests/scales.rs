//! Costs of very different sizes mislead no method, and useless arcs steer nothing.

use super::{root_bound, solved, with};
use crate::generate::{Parameters, generate};
use crate::model::testing::{brute_force, build, random};
use crate::model::{Arc, Fixed, NodeId, Status};
use crate::solve::settings::{Method, Settings};
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg32;

#[test]
fn huge_costs_beside_small_ones_give_no_false_proof_and_no_bound_above_the_optimum() {
    for seed in 0..400 {
        let random = &mut Pcg32::seed_from_u64(seed);
        let mut draft = random::knotty(seed).data().clone();
        let huge = 10f64.powi(random.random_range(7..13));
        let share = [0.15, 0.6][seed as usize / 4 % 2];
        for arc in draft.arcs.iter_mut().filter(|_| random.random_bool(share)) {
            match seed % 5 {
                0 => arc.flow_cost = huge,
                1 => (arc.opening_cost, arc.fixed) = (huge, Some(Fixed::Open)),
                _ => arc.opening_cost = huge,
            }
        }
        draft.commodities.truncate(random.random_range(2..8));
        let instance = build(draft);
        let Some(optimum) = brute_force::optimum(&instance) else { continue };
        for &method in Method::ALL {
            let solution =
                solved(&instance, &Settings { threads: 1 + seed as usize % 2, ..with(method) });
            let (context, most) = (format!("seed {seed}, {method}"), optimum * (1.0 + 2e-14));
            assert_eq!(solution.status, Status::Optimal, "{context}");
            assert!(solution.objective.unwrap() <= optimum * (1.0 + 1.1e-10), "{context}");
            assert!(
                solution.bound.unwrap() <= most && solution.root_bound.unwrap() <= most,
                "{context}"
            );
            // A root relaxation is rounded to eleven digits.
            assert!(root_bound(&instance, with(method)) <= optimum * (1.0 + 1e-10), "{context}");
        }
    }
}

#[test]
fn arcs_that_cannot_be_used_leave_the_search_as_it_was() {
    for (seed, method) in (0..6).zip([Method::Auto, Method::BranchAndPrice].into_iter().cycle()) {
        let instance = generate(&Parameters { seed, ..Parameters::medium(20, 80, 50) }).unwrap();
        let plain = solved(&instance, &with(method));
        for (cost, weight, fixed) in
            [(1e12 / 3.0, 1.0, Some(Fixed::Closed)), (1e12, 1e9, None), (1.0, 1e9, None)]
        {
            let mut draft = instance.data().clone();
            let arc = Arc::new(NodeId::new(0), NodeId::new(1), cost, vec![weight; 2]);
            draft.arcs.extend(vec![Arc { fixed, flow_cost: cost, ..arc }; 100]);
            let padded = solved(&build(draft), &with(method));
            assert_eq!((padded.objective, padded.bound), (plain.objective, plain.bound));
            assert_eq!(padded.tree_nodes, plain.tree_nodes, "seed {seed}, cost {cost}");
        }
    }
}

//! The reductions and the bound for drawn networks, on both sides of each condition.

use super::{assert_exact, solved, with};
use crate::model::testing::{build, random, sketch};
use crate::model::{ArcId, Draft, Fixed, Instance, Override};
use crate::solve::problem::Problem;
use crate::solve::reduce::{Roots, drop_implied_commodities};
use crate::solve::settings::{Method, Settings, Speedups};
use rand::{Rng, SeedableRng};

fn reduced(instance: Instance) -> Problem {
    let mut problem = Problem::new(instance, &Settings::default());
    drop_implied_commodities(&mut problem);
    problem
}

/// Links 0–1–2 and a dear, short one from 0 to 2. The third commodity is as loose as the other two.
fn triangle(change: impl Fn(&mut Draft)) -> Instance {
    let mut draft = sketch(
        &[
            (0, 1, 1.0, &[2.0, 1.0]),
            (1, 2, 1.0, &[2.0, 1.0]),
            (0, 2, 5.0, &[1.0, 1.0]),
            (2, 3, 1.0, &[9.0, 1.0]),
        ],
        &[(0, 1, &[2.0, 9.0]), (2, 1, &[2.0, 9.0]), (0, 2, &[4.0, 9.0])],
    );
    draft.arcs.iter_mut().for_each(|arc| arc.two_way = true);
    change(&mut draft);
    build(draft)
}

#[test]
fn each_engine_agrees_with_brute_force_on_drawn_networks() {
    let (mut branched, mut implied, mut exact) = (0, 0, 0);
    for seed in 0..4000 {
        let (instance, random) = (random::drawn(seed), &mut rand_pcg::Pcg32::seed_from_u64(seed));
        // A good first design would hide a wrong pruning rule, so most runs go without.
        let all = Speedups::each(|| true);
        let some = Speedups { local_search: false, ..Speedups::each(|| random.random_bool(0.7)) };
        let settings = [
            (Method::Auto, all),
            (Method::Auto, Speedups { local_search: false, ascent: false, ..all }),
            (Method::Auto, Speedups { rooted: true, ..some }),
            (Method::Auto, Speedups { rooted: true, ascent: false, ..some }),
            (Method::Auto, Speedups { rooted: true, ..Speedups::each(|| false) }),
            (Method::BranchAndPrice, Speedups { local_search: false, ..all }),
        ];
        let settings = settings.map(|(method, speedups)| Settings { speedups, ..with(method) });
        branched += assert_exact(&instance, &settings, seed);
        let problem = reduced(instance);
        implied += usize::from(problem.commodities.len() < problem.commodity_count());
        exact += usize::from(Roots::new(&problem).are_routes);
    }
    assert!(
        branched > 500 && implied > 500 && (2000..3500).contains(&exact),
        "{branched}, {implied}, {exact}"
    );
}

#[test]
fn a_commodity_is_implied_only_under_each_condition() {
    let own = |draft: &mut Draft, at: usize| {
        let weights = vec![Some(2.0), None];
        draft.commodities[at].overrides.push(Override {
            arc: ArcId::new(0),
            flow_cost: None,
            weights,
        });
    };
    type Change<'a> = &'a dyn Fn(&mut Draft);
    let cases: [(&str, Change<'_>, bool); 9] = [
        ("on the limit", &|_| {}, true),
        ("under the limit", &|it| it.commodities[2].limits[0] = Some(3.99), false),
        ("a second limit", &|it| it.commodities[2].limits[1] = Some(1.0), false),
        ("a flow cost", &|it| it.arcs[0].flow_cost = 9.0, false),
        (
            "no demand to pay it",
            &|it| (it.arcs[0].flow_cost, it.commodities[2].demand) = (9.0, 0.0),
            true,
        ),
        (
            "on a closed arc",
            &|it| (it.arcs[3].flow_cost, it.arcs[3].fixed) = (9.0, Some(Fixed::Closed)),
            true,
        ),
        ("a one-way arc", &|it| it.arcs[2].two_way = false, false),
        ("its own weights", &|it| own(it, 2), false),
        ("a link's own weights", &|it| own(it, 0), false),
    ];
    for (name, change, is_implied) in cases {
        let instance = triangle(change);
        assert_exact(&instance, &[with(Method::Auto), with(Method::BranchAndPrice)], 0);
        assert_eq!(reduced(instance).commodities.len(), 3 - usize::from(is_implied), "{name}");
    }
}

#[test]
fn two_metrics_can_need_two_ways_into_one_node() {
    // From 0 to 1 one link is quick and one is short. The hub's two users each need one of them.
    let mut draft = sketch(
        &[
            (0, 1, 1.0, &[1.0, 5.0]),
            (0, 1, 1.0, &[5.0, 1.0]),
            (1, 2, 1.0, &[1.0, 1.0]),
            (1, 3, 1.0, &[1.0, 1.0]),
        ],
        &[(0, 2, &[2.0, 99.0]), (0, 3, &[99.0, 2.0])],
    );
    draft.arcs.iter_mut().for_each(|arc| arc.two_way = true);
    let speedups =
        Speedups { rooted: true, layers: true, cost_unit: true, ..Speedups::each(|| false) };
    let solution = solved(&build(draft), &Settings { speedups, ..with(Method::Auto) });
    assert_eq!((solution.objective, solution.bound), (Some(4.0), Some(4.0)));
}

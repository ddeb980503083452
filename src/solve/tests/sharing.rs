//! Solves that are shared among workers, or split into parts, find what one tree finds.

use super::{solved, with};
use crate::generate::{Parameters, generate};
use crate::model::testing::{brute_force, build, random};
use crate::model::{Arc, Commodity, Draft, Fixed, Instance, Node, NodeId, Status, check};
use crate::solve::progress::Monitor;
use crate::solve::reduce::Components;
use crate::solve::settings::{Method, Settings, Speedups};
use crate::solve::team::{Member, News, Team};
use rand::{Rng, SeedableRng};
use std::collections::VecDeque;

/// A clock so fast that a turn is over after one node.
struct Hurried(f64);

impl Monitor for Hurried {
    fn now(&mut self) -> f64 {
        self.0 += 1.0;
        self.0
    }
}

/// Runs a team on one thread, delivering the members' news in a random order. Returns the number
/// of members that processed a node.
pub fn shuffled_team(instance: &Instance, settings: &Settings, optimum: f64, seed: u64) -> usize {
    let (random, clock) = (&mut rand_pcg::Pcg32::seed_from_u64(seed), &mut Hurried(0.0));
    let mut team = Team::new(instance, settings, 0.0);
    let (mut members, mut mail, mut worked) =
        (Vec::new(), Vec::<VecDeque<News>>::new(), [false; 4]);
    let mut recruits = 0..1;
    while !team.is_over(clock) {
        for number in recruits {
            mail.push(VecDeque::new());
            members.push(Member::<true>::start(instance, settings, number, clock, &mut |news| {
                mail[number].push_back(news)
            }));
        }
        assert!(mail.iter().any(|news| !news.is_empty()), "seed {seed}: everyone waits");
        let from = random.random_range(0..mail.len());
        if let Some(news) = mail[from].pop_front() {
            worked[from] |= matches!(&news, News::Paused { state, .. } if state.tree_nodes > 0);
            for (to, order) in team.hear(from, news) {
                members[to] = members[to]
                    .take()
                    .unwrap()
                    .turn(order, clock, &mut |news| mail[to].push_back(news));
            }
        }
        assert!(team.outcome(0.0).unwrap().bound.unwrap() <= optimum, "seed {seed}: {optimum}");
        recruits = team.recruit(clock.now());
    }
    let solution = team.outcome(0.0).unwrap();
    assert_eq!(
        (solution.status, check(instance, &solution)),
        (Status::Optimal, Ok(optimum)),
        "seed {seed}"
    );
    worked.iter().filter(|&&worked| worked).count()
}

#[test]
fn a_team_loses_no_node_in_whatever_order_its_news_arrives() {
    let mut helpers = 0;
    for seed in 0..40 {
        let instance = generate(&Parameters { seed, ..Parameters::medium(16, 60, 36) }).unwrap();
        let optimum = solved(&instance, &with(Method::Auto)).objective.unwrap();
        let speedups =
            Speedups { local_search: false, ascent_cuts: seed % 4 == 0, ..Speedups::each(|| true) };
        let method = [Method::Auto, Method::BranchAndPrice, Method::Auto][seed as usize % 3];
        let settings = Settings { threads: 2 + seed as usize % 3, speedups, ..with(method) };
        helpers += shuffled_team(&instance, &settings, optimum, seed).saturating_sub(1);
    }
    assert!(helpers > 20, "{helpers}");
}

#[test]
fn threads_give_every_kind_of_answer_that_one_thread_gives() {
    let larger = generate(&Parameters { seed: 1, ..Parameters::medium(30, 120, 90) }).unwrap();
    for (seed, instance) in (0..100).map(random::varied).chain([larger]).enumerate() {
        let settings = Settings { root_only: seed % 10 == 9, ..with(Method::Auto) };
        let (alone, shared) =
            (solved(&instance, &settings), solved(&instance, &Settings { threads: 3, ..settings }));
        assert_eq!(
            (alone.status, alone.bound, alone.unroutable),
            (shared.status, shared.bound, shared.unroutable),
            "seed {seed}"
        );
    }
}

/// The instances side by side, with no arc between them.
fn union(instances: &[Instance]) -> Instance {
    let mut all = Draft { metrics: instances[0].data().metrics.clone(), ..Draft::default() };
    for data in instances.iter().map(Instance::data) {
        let first = all.nodes.len();
        let moved = |node: NodeId| NodeId::new(first + node.index());
        all.nodes.extend((0..data.nodes.len()).map(|at| Node::new((first + at).to_string(), None)));
        all.arcs.extend(data.arcs.iter().map(|arc| Arc {
            tail: moved(arc.tail),
            head: moved(arc.head),
            ..arc.clone()
        }));
        let commodities = data.commodities.iter().cloned();
        all.commodities.extend(commodities.map(|old| Commodity {
            source: moved(old.source),
            sink: moved(old.sink),
            ..old
        }));
    }
    build(all)
}

#[test]
fn independent_parts_cost_the_sum_of_their_optima() {
    let (mut split, mut infeasible) = (0, 0);
    for seed in 0..60 {
        let piece = |at: u64| {
            let mut draft = random::knotty(3 * seed + at).data().clone();
            draft.arcs[0].fixed = Some(Fixed::Open);
            build(draft)
        };
        let pieces = [0, 1, 2].map(piece);
        let (whole, expected) =
            (union(&pieces), pieces.iter().map(brute_force::optimum).sum::<Option<f64>>());
        let settings = Settings { threads: 1 + seed as usize % 2, ..with(Method::Auto) };
        split += usize::from(Components::find(&whole, &settings).is_some());
        let solution = solved(&whole, &settings);
        if let Some(expected) = expected {
            assert_eq!(solution.status, Status::Optimal, "seed {seed}");
            assert!((-1e-7..1e-12).contains(&(solution.bound.unwrap() - expected)), "seed {seed}");
            assert!((check(&whole, &solution).unwrap() - expected).abs() < 1e-7, "seed {seed}");
        } else {
            let routeless = brute_force::paths(&whole)
                .into_iter()
                .enumerate()
                .filter(|paths| paths.1.is_empty());
            assert!(
                routeless
                    .map(|paths| paths.0)
                    .eq(solution.unroutable.iter().map(|reason| reason.commodity.index()))
            );
            infeasible += 1;
        }
    }
    assert!(split > 50 && (5..50).contains(&infeasible), "{split}, {infeasible}");
}

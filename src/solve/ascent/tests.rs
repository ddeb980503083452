//! The bit columns, the charges and the lanes each give what a plain count over paths gives.

use super::bound::LagrangianBound;
use super::charges::Charges;
use super::dual::{Dual, Handicap, PricedCycle, PricedGroup};
use super::smoothing::Smoother;
use crate::generate::{Parameters, generate};
use crate::model::{ArcId, CommodityId};
use crate::solve::basics::bits;
use crate::solve::cuts::{Cycle, CycleTerm};
use crate::solve::pool::{Pool, PoolPath};
use crate::solve::problem::Problem;
use crate::solve::progress::{Run, SolveState, Stopwatch};
use crate::solve::route_finder::RouteFinder;
use crate::solve::settings::Settings;
use rand::{Rng, SeedableRng, seq::index::sample};
use rand_pcg::Pcg32;

/// Random multipliers, on groups with more paths and more terms than one word holds.
fn random_dual(seed: u64) -> (Problem, Dual) {
    let instance = generate(&Parameters { seed, ..Parameters::medium(10, 40, 3) }).unwrap();
    let settings = Settings { alpha: 20.0, ..Settings::default() };
    let state = &mut SolveState::new(&instance, &settings, 0.0);
    let problem = Problem::new(instance, &settings);
    let mut finder = RouteFinder::new(problem.network.clone());
    finder.list_paths(&problem, &mut Run { state, monitor: &mut Stopwatch::default() }).unwrap();
    let mut dual = Dual::new(Pool::new(&problem, &finder, usize::MAX), &problem);
    dual.pool.groups.retain(|group| group.complete);
    let random = &mut Pcg32::seed_from_u64(seed);
    for slot in dual.pool.groups.iter_mut().flat_map(|group| &mut group.slots) {
        slot.note.price = random.random_range(-5.0..20f32).max(0.0);
    }
    let cycles = (0..101).map(|_| {
        let length = random.random_range(2..6);
        let mut terms: Vec<CycleTerm> = (sample(random, 40, length).into_iter().map(ArcId::new))
            .map(|arc| CycleTerm {
                arc,
                commodity: CommodityId::new(random.random_range(0..3)),
                either: random.random(),
            })
            .collect();
        terms[0].either ^= terms.iter().filter(|term| term.either).count() % 2 == 0;
        Cycle::new(terms.into())
    });
    dual.add_cycles(cycles.collect());
    dual.cycles.iter_mut().for_each(|cut| cut.price = random.random_range(0.0..2.0));
    (problem, dual)
}

fn arcs_of(group: &PricedGroup, path: &PoolPath<Handicap>) -> Vec<ArcId> {
    bits(path.arcs).map(|slot| group.slots[slot].arc).collect()
}

fn plain_price(dual: &Dual, group: &PricedGroup, path: &PoolPath<Handicap>) -> f64 {
    let arcs = arcs_of(group, path);
    let mut sum = path.cost;
    bits(path.arcs).for_each(|slot| sum += f64::from(group.slots[slot].note.price));
    for PricedCycle { cycle, price, .. } in &dual.cycles {
        for (term, next) in cycle.pairs().filter(|term| term.0.commodity == group.commodity) {
            let used = [term.arc, next].iter().filter(|arc| arcs.contains(arc)).count();
            if used == 2 || (used == 1 && term.either) {
                sum += f64::from(*price);
            }
        }
    }
    sum
}

fn priced(dual: &Dual, problem: &Problem) -> LagrangianBound {
    let mut prices = LagrangianBound::default();
    prices.place_terms(dual, problem);
    prices.compute(dual, &problem.given, problem);
    prices
}

#[test]
fn columns_and_charges_price_every_path_as_a_plain_count_does() {
    let mut large_groups = 0;
    for seed in 0..10 {
        let (problem, dual) = random_dual(seed);
        let (prices, mut charges) = (priced(&dual, &problem), Charges::default());
        for (at, group) in dual.pool.groups.iter().enumerate() {
            charges.set(&[0.0; 40], group, &prices.terms[at], &problem);
            large_groups += usize::from(group.paths.len().min(prices.terms[at].len()) > 100);
            for (path, price) in group.paths.iter().zip(&prices.paths[at]) {
                let (expected, arcs) = (plain_price(&dual, group, path), arcs_of(group, path));
                let linear: f64 = arcs.iter().map(|arc| charges.arcs[arc.index()]).sum();
                assert!((price - expected).abs() < 1e-9, "seed {seed}");
                let charged = linear + charges.remainder(&arcs);
                assert!((path.cost + charged - expected).abs() < 1e-9, "seed {seed}");
                assert_eq!(charges.mask_of(&arcs), path.arcs, "seed {seed}");
                assert!(path.cost + linear < expected + 1e-9, "seed {seed}");
            }
        }
    }
    assert!(large_groups > 5, "{large_groups}");
}

#[test]
fn the_lanes_climb_and_end_at_the_bound_that_full_precision_gives() {
    for seed in 0..10 {
        let (problem, mut dual) = random_dual(seed);
        let paid = problem.paid(&problem.given);
        let (before, mut smoother) = (priced(&dual, &problem), Smoother::default());
        smoother.load(&dual, &before.terms, 0.5, &problem);
        assert!((paid + smoother.reweigh() - before.value()).abs() < 0.01, "seed {seed}");
        (0..50).for_each(|_| _ = smoother.stride());
        let estimate = paid + smoother.settle();
        smoother.write(&mut dual);
        let after = priced(&dual, &problem).value();
        assert!((estimate - after).abs() < 0.01 && after > before.value(), "seed {seed}");
    }
}

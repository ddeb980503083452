//! Odd-cycle inequalities, of which 3OR, 1CUT-IF and 1OR-IF are the shortest.
//!
//! With y ≤ z, each relation between arcs a and b gives an inequality:
//!
//! | OR | 2 y_a + 2 y_b − z_a − z_b ≤ 1 |
//! |---|---|
//! | IF | 2 y_a − z_a − z_b ≤ 0 |
//! | CUT | − z_a − z_b ≤ −1 |
//!
//! Around a cycle of arcs each z appears twice, so half the sum has whole coefficients. With an
//! odd number of OR and CUT relations its right side is not whole, and is rounded down. The result
//! is violated exactly when the slacks around the cycle add up to less than 1.

use super::graph::{ParityGraph, Step, most_fractional};
use crate::model::{CommodityId, tolerance::INTEGRAL};
use crate::solve::cuts::inequality::{Inequality, MIN_VIOLATION, Point};
use crate::solve::cuts::relations::{Kind, Relation, Relations};
use crate::solve::progress::{Halt, Run};
use crate::solve::route_finder::RouteFinder;
use crate::solve::settings::Cuts;
use std::collections::BTreeMap;

/// A cycle must weigh less than this to give a violated cut.
const HEAVIEST: f64 = 1.0 - 2.0 * MIN_VIOLATION;
/// A small charge per relation, so that of two equally violated cycles the shorter is found.
const LENGTH_CHARGE: f64 = 1e-5;
/// The most arcs that take part: the search takes their number cubed.
const MAX_VERTICES: usize = 500;

/// The violated inequalities for one round.
pub fn separate_on_relations(
    point: &Point,
    setting: Cuts,
    relations: &mut Relations,
    finder: &mut RouteFinder,
    run: &mut Run<'_>,
) -> Result<Vec<Inequality>, Halt> {
    let (arcs, places) = most_fractional(&point.openings, 0.5 - INTEGRAL, MAX_VERTICES);
    let tightest = tightest_relations(point, &places, relations, finder, run)?;
    let find = |kinds: &[Kind], search: fn(&mut ParityGraph) -> Vec<Vec<Step>>| {
        find_cycles(&tightest, arcs.len(), kinds, search)
    };
    const BELOW: f32 = HEAVIEST as f32;
    let cycles = if setting == Cuts::OddCycles {
        find(&[Kind::Or, Kind::If, Kind::Cut], |graph| graph.odd_cycles(BELOW, usize::MAX, false))
    } else {
        let families = [
            find(&[Kind::Or], |graph| graph.odd_triangles(BELOW)),
            find(&[Kind::Cut, Kind::If], |graph| graph.odd_cycles(BELOW, usize::MAX, true)),
            find(&[Kind::Or, Kind::If], |graph| graph.odd_cycles(BELOW, usize::MAX, true)),
        ];
        let lightest = |family: Vec<Found>| family.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
        match setting {
            Cuts::PaperOnePerRound => families.into_iter().find_map(lightest).into_iter().collect(),
            _ => families.concat(),
        }
    };
    let cuts = cycles.into_iter().map(|(_, relations)| round_cycle(relations.into_iter()));
    Ok(cuts.filter(|cut| cut.violation(point) >= 0.5 * MIN_VIOLATION).collect())
}

/// A cycle's weight and relations.
type Found = (f32, Vec<Relation>);

/// The cycles that `search` finds among the relations of these `kinds`.
fn find_cycles(
    tightest: &Tightest,
    vertices: usize,
    kinds: &[Kind],
    search: fn(&mut ParityGraph) -> Vec<Vec<Step>>,
) -> Vec<Found> {
    let (mut graph, mut relations) = (ParityGraph::new(vertices), BTreeMap::new());
    for (&(a, b, _), &(slack, relation)) in tightest {
        let (odd, weight) = (relation.kind != Kind::If, (slack.max(0.0) + LENGTH_CHARGE) as f32);
        if kinds.contains(&relation.kind) && weight < graph.weight(a, b, odd) {
            graph.offer(a, b, odd, weight);
            relations.insert((a.min(b), a.max(b), odd), relation);
        }
    }
    let found = |steps: Vec<Step>| {
        let weight = steps.iter().map(|step| step.weight).sum();
        (weight, steps.iter().map(|step| relations[&step.tie()]).collect())
    };
    search(&mut graph).into_iter().map(found).collect()
}

/// For each pair of vertices and each kind, the relation with the least slack.
type Tightest = BTreeMap<(usize, usize, u8), (f64, Relation)>;

fn tightest_relations(
    point: &Point,
    places: &[Option<usize>],
    relations: &mut Relations,
    finder: &mut RouteFinder,
    run: &mut Run<'_>,
) -> Result<Tightest, Halt> {
    let mut tightest = Tightest::new();
    for (at, flows) in point.flows.iter().enumerate() {
        run.poll()?;
        let placed: Vec<_> = flows
            .iter()
            .filter_map(|&(arc, flow)| Some((places[arc.index()]?, arc, flow)))
            .collect();
        for (first, &(place_a, a, y_a)) in placed.iter().enumerate() {
            for &(place_b, b, y_b) in &placed[first + 1..] {
                let z = point.openings[a.index()] + point.openings[b.index()];
                // The last entry rules out a relation that the flows themselves break.
                for (kind, arcs, slack, possible) in [
                    (Kind::Or, [a, b], 1.0 + z - 2.0 * (y_a + y_b), y_a + y_b < 1.0 + INTEGRAL),
                    (Kind::If, [a, b], z - 2.0 * y_a, y_a < y_b + INTEGRAL),
                    (Kind::If, [b, a], z - 2.0 * y_b, y_b < y_a + INTEGRAL),
                    (Kind::Cut, [a, b], z - 1.0, y_a + y_b > 1.0 - INTEGRAL),
                ] {
                    let key = (place_a, place_b, kind as u8);
                    let relation = Relation { kind, commodity: CommodityId::new(at), arcs };
                    let beats = |known: Option<&(f64, Relation)>| {
                        slack < known.map_or(HEAVIEST, |known| known.0 - INTEGRAL)
                    };
                    if possible
                        && slack < HEAVIEST
                        && beats(tightest.get(&key))
                        && relations.holds(relation, finder, run)?
                    {
                        tightest.insert(key, (slack, relation));
                    }
                }
            }
        }
    }
    Ok(tightest)
}

fn round_cycle(cycle: impl Iterator<Item = Relation>) -> Inequality {
    let (mut flows, mut openings, mut right_side) = (BTreeMap::new(), Vec::new(), 0.0);
    for Relation { kind, commodity, arcs } in cycle {
        let (counted, side) = match kind {
            Kind::Or => (2, 1.0),
            Kind::If => (1, 0.0),
            Kind::Cut => (0, -1.0),
        };
        arcs[..counted]
            .iter()
            .for_each(|&arc| *flows.entry((commodity, arc)).or_insert(0.0) += 1.0);
        openings.extend(arcs);
        right_side += side;
    }
    openings.sort_unstable();
    openings.dedup();
    let flows =
        flows.into_iter().map(|((commodity, arc), factor)| (commodity, arc, factor)).collect();
    Inequality { flows, openings, at_most: f64::floor(right_side / 2.0) }
}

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

use super::cycles::{Tie, TieGraph};
use super::relations::{Kind, Relation, Relations};
use super::{Inequality, MIN_VIOLATION, Point};
use crate::model::{ArcId, CommodityId, tolerance::INTEGRAL};
use crate::solve::oracle::Oracle;
use crate::solve::run::{Halt, Run};
use crate::solve::settings::Cuts;
use std::collections::BTreeMap;

/// A cycle must weigh less than this to give a violated cut.
const HEAVIEST: f64 = 1.0 - 2.0 * MIN_VIOLATION;

/// The violated inequalities for one round.
pub fn separate(
    point: &Point,
    setting: Cuts,
    relations: &mut Relations,
    oracle: &mut Oracle,
    run: &mut Run<'_>,
) -> Result<Vec<Inequality>, Halt> {
    let (ties, meanings) = tightest_relations(point, relations, oracle, run)?;
    let mut graph = TieGraph::new(point.openings.len(), &ties);
    let is = |kind: Kind| {
        let meanings = &meanings;
        move |tie: usize| meanings[tie].kind == kind
    };
    let cycles = if setting == Cuts::OddCycles {
        graph.odd_cycles(HEAVIEST)
    } else {
        let families = [
            graph.odd_triangles(HEAVIEST, is(Kind::Or)),
            graph.cycles_with_one_odd(HEAVIEST, is(Kind::Cut)),
            graph.cycles_with_one_odd(HEAVIEST, is(Kind::Or)),
        ];
        let lightest = |family: Vec<Vec<usize>>| {
            family.into_iter().min_by(|a, b| graph.weight(a).total_cmp(&graph.weight(b)))
        };
        match setting {
            Cuts::PaperOnePerRound => families.into_iter().find_map(lightest).into_iter().collect(),
            _ => families.concat(),
        }
    };
    let cuts = cycles.iter().map(|cycle| round_cycle(cycle.iter().map(|&tie| meanings[tie])));
    Ok(cuts.filter(|cut| cut.violation(point) >= MIN_VIOLATION).collect())
}

/// For each pair of fractional arcs and each kind, the relation with the least slack.
fn tightest_relations(
    point: &Point,
    relations: &mut Relations,
    oracle: &mut Oracle,
    run: &mut Run<'_>,
) -> Result<(Vec<Tie>, Vec<Relation>), Halt> {
    let mut tightest: BTreeMap<(ArcId, ArcId, u8), (f64, Relation)> = BTreeMap::new();
    for (at, flows) in point.flows.iter().enumerate() {
        run.poll()?;
        let fractional: Vec<_> =
            flows.iter().filter(|entry| point.is_fractional(entry.0)).collect();
        for (first, &&(a, y_a)) in fractional.iter().enumerate() {
            for &&(b, y_b) in &fractional[first + 1..] {
                let z = point.openings[a.index()] + point.openings[b.index()];
                // The last entry rules out a relation that the flows themselves break.
                for (kind, arcs, slack, possible) in [
                    (Kind::Or, [a, b], 1.0 + z - 2.0 * (y_a + y_b), y_a + y_b < 1.0 + INTEGRAL),
                    (Kind::If, [a, b], z - 2.0 * y_a, y_a < y_b + INTEGRAL),
                    (Kind::If, [b, a], z - 2.0 * y_b, y_b < y_a + INTEGRAL),
                    (Kind::Cut, [a, b], z - 1.0, y_a + y_b > 1.0 - INTEGRAL),
                ] {
                    let (key, relation) = (
                        (a, b, kind as u8),
                        Relation { kind, commodity: CommodityId::new(at), arcs },
                    );
                    let to_beat = tightest.get(&key).map_or(HEAVIEST, |known| known.0 - INTEGRAL);
                    if possible && slack < to_beat && relations.holds(relation, oracle, run)? {
                        tightest.insert(key, (slack, relation));
                    }
                }
            }
        }
    }
    let tie = |(weight, relation): (f64, Relation)| {
        let ends = relation.arcs.map(|arc| arc.index() as u32);
        (Tie { ends, odd: relation.kind != Kind::If, weight }, relation)
    };
    Ok(tightest.into_values().map(tie).unzip())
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

/// The relations that flow on infeasible paths breaks, as cuts for the arc-flow model.
pub fn violated_relations(
    point: &Point,
    relations: &mut Relations,
    oracle: &mut Oracle,
    run: &mut Run<'_>,
) -> Result<Vec<Inequality>, Halt> {
    let mut cuts = Vec::new();
    for (at, flows) in point.flows.iter().enumerate() {
        run.poll()?;
        let commodity = CommodityId::new(at);
        let others = relations
            .used_arcs(commodity, oracle)
            .unwrap_or_else(|| flows.iter().map(|entry| entry.0).collect());
        for &(a, y_a) in flows {
            for &b in others.iter().filter(|&&b| b != a) {
                let y_b = point.flow(commodity, b);
                let once = a < b || y_b == 0.0;
                for (kind, [on_a, on_b], at_most, wanted) in [
                    (Kind::Or, [1.0, 1.0], 1.0, once),
                    (Kind::If, [1.0, -1.0], 0.0, true),
                    (Kind::Cut, [-1.0, -1.0], -1.0, once),
                ] {
                    let violated = wanted && on_a * y_a + on_b * y_b > at_most + MIN_VIOLATION;
                    if violated
                        && relations.holds(
                            Relation { kind, commodity, arcs: [a, b] },
                            oracle,
                            run,
                        )?
                    {
                        let flows = vec![(commodity, a, on_a), (commodity, b, on_b)];
                        cuts.push(Inequality { flows, openings: Vec::new(), at_most });
                    }
                }
            }
        }
    }
    Ok(cuts)
}

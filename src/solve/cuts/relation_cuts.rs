//! The relations themselves as inequalities, which every path meets but an arc flow may not.

use super::inequality::{Inequality, MIN_VIOLATION, Point};
use super::relations::{Kind, Relation, Relations};
use crate::model::CommodityId;
use crate::solve::progress::{Halt, Run};
use crate::solve::route_finder::RouteFinder;

/// The relations that flow on infeasible paths breaks, as cuts for the arc-flow model.
pub fn violated_relations(
    point: &Point,
    relations: &mut Relations,
    finder: &mut RouteFinder,
    run: &mut Run<'_>,
) -> Result<Vec<Inequality>, Halt> {
    let mut cuts = Vec::new();
    for (at, flows) in point.flows.iter().enumerate() {
        run.poll()?;
        let commodity = CommodityId::new(at);
        let others = relations
            .used_arcs(commodity, finder)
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
                            finder,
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

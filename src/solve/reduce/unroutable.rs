//! The commodities that have no route, or else a first design and bound.

use crate::model::Status;
use crate::paths;
use crate::solve::problem::Problem;
use crate::solve::progress::{Halt, Run};
use crate::solve::route_finder::RouteFinder;

/// Routes every commodity at its least flow cost. That gives a first design and a first bound, or
/// else the commodities that have no route.
pub fn route_each_alone(
    problem: &mut Problem,
    finder: &mut RouteFinder,
    run: &mut Run<'_>,
) -> Result<bool, Halt> {
    let prices = vec![0.0; problem.given.len()];
    let mut routes = vec![Vec::new(); problem.commodity_count()];
    for (commodity, route) in problem.network.commodities().zip(&mut routes) {
        match finder.cheapest(commodity, &prices, f64::INFINITY, route, run)? {
            Some(cost) => problem.flow_floor += cost,
            None => {
                let (instance, alpha) = (&problem.instance, run.state.settings.alpha);
                let pairs = finder.pairs.as_mut().filter(|pairs| pairs.serves(commodity));
                let alone = match pairs {
                    Some(_) => {
                        finder.router.cheapest(commodity, &prices, f64::INFINITY, &mut || {
                            run.should_stop()
                        })?
                    }
                    None => None,
                };
                let reason = match pairs.zip(alone) {
                    Some((pairs, route)) => pairs.explain(instance, alpha, commodity, &route.arcs),
                    None => paths::explain(instance, alpha, &mut finder.router, commodity),
                };
                run.state.solution.unroutable.push(reason);
                run.state.solution.status = Status::Infeasible;
            }
        }
    }
    if run.state.solution.status == Status::Infeasible {
        return Ok(false);
    }
    run.raise_bound(problem.paid(&problem.given) + problem.flow_floor);
    run.offer(&problem.instance, &routes).map(|()| true)
}

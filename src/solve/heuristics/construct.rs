//! Designs from routing one commodity after another.

use super::design::Design;
use crate::model::tolerance::IMPROVEMENT;
use crate::solve::problem::Choice;
use crate::solve::progress::Halt;
use crate::solve::reduce::map_back;
use crate::solve::route_finder::Routing;

/// The best design at a node whose free arcs, if any, no two commodities compete for.
pub fn route_independently(choices: &[Choice], routing: &mut Routing<'_, '_>) -> Result<(), Halt> {
    let problem = routing.problem;
    construct(problem.prices(choices, |arc| problem.opening_costs[arc]), routing).map(drop)
}

/// Routes one commodity after another, each arc's price being paid once, and offers the result.
pub(super) fn construct(
    mut prices: Vec<f64>,
    routing: &mut Routing<'_, '_>,
) -> Result<Option<Design>, Halt> {
    let (mut design, mut route) = (Design::new(routing.problem), Vec::new());
    for &commodity in &routing.problem.commodities {
        if routing
            .finder
            .cheapest(commodity, &prices, f64::INFINITY, &mut route, routing.run)?
            .is_none()
        {
            return Ok(None);
        }
        route.iter().for_each(|arc| prices[arc.index()] = 0.0);
        design.place(commodity, &route, routing.problem.network.path_cost(commodity, &route));
    }
    design.recount(routing.problem);
    // A node may close on this design, so the checker decides a near tie.
    if design.cost <= routing.run.state.best_cost() * (1.0 + IMPROVEMENT) {
        map_back(design.routes.clone(), routing)?;
    }
    Ok(Some(design))
}

pub(super) fn offer(design: &Design, routing: &mut Routing<'_, '_>) -> Result<(), Halt> {
    let is_better = design.cost < routing.run.state.best_cost() * (1.0 - IMPROVEMENT);
    if is_better { map_back(design.routes.clone(), routing) } else { Ok(()) }
}

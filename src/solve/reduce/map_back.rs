//! From a design for the reduced problem to one for the user's instance.

use crate::model::ArcId;
use crate::solve::progress::Halt;
use crate::solve::route_finder::Routing;

/// Routes the commodities that the search left out over the arcs of the others' `routes`, and
/// hands the whole design to the checker.
pub fn map_back(mut routes: Vec<Vec<ArcId>>, routing: &mut Routing<'_, '_>) -> Result<(), Halt> {
    let Routing { problem, finder, run } = routing;
    let mut prices = problem.prices(&problem.given, |_| f64::INFINITY);
    routes.iter().flatten().for_each(|arc| prices[arc.index()] = 0.0);
    for commodity in
        problem.network.commodities().filter(|id| problem.commodities.binary_search(id).is_err())
    {
        finder.cheapest(commodity, &prices, f64::INFINITY, &mut routes[commodity.index()], run)?;
    }
    run.offer(&problem.instance, &routes)
}

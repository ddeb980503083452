//! New routes for a program, and the bound that its duals prove.

use super::point::Route;
use super::problem::Routing;
use super::program::Program;
use super::restrictions::Restrictions;
use crate::model::tolerance::CANCELLATION;
use crate::solve::progress::Halt;
use std::rc::Rc;

/// A route becomes a column when its reduced cost is below minus this, in the program's scale.
/// It is wider than the simplex's own tolerance, so a new column always enters.
const IMPROVING: f64 = 1e-9;

pub struct Priced {
    /// The Lagrangian value of the duals, which holds whatever state the simplex is in. Infinite
    /// where it shows that there is no design.
    pub bound: f64,
    /// Per arc, the rate at which that value grows with its opening.
    pub rates: Vec<f64>,
    pub added: bool,
}

pub fn price(
    program: &mut Program,
    restrictions: &Restrictions,
    routing: &mut Routing<'_, '_>,
) -> Result<Priced, Halt> {
    let (problem, scale) = (routing.problem, routing.problem.scale);
    let mut rates: Vec<f64> = problem.arcs().map(|arc| problem.free_cost(arc)).collect();
    let mut charges = vec![Vec::new(); problem.demands.len()];
    // `size` adds up the terms that may cancel.
    let (mut bound, mut size) = (problem.paid, 0.0);
    for (inequality, row, _) in &program.inequalities {
        let multiplier = -scale * program.lp.dual(*row);
        if multiplier > 0.0 {
            bound -= multiplier * inequality.at_most;
            for &(arc, factor) in &inequality.openings {
                rates[arc.index()] -= multiplier * factor;
                size += multiplier * factor;
            }
            for &(commodity, factor) in &inequality.flows {
                charges[commodity.index()].push((inequality.arc, multiplier * factor));
            }
        }
    }
    for (&rate, choice) in rates.iter().zip(&restrictions.choices) {
        let (lower, upper) = choice.bounds();
        bound += rate * if rate > 0.0 { lower } else { upper };
    }

    let base = problem.prices(&restrictions.choices, |_| 0.0);
    let (mut prices, mut arcs, mut added) = (base.clone(), Vec::new(), false);
    for (commodity, charges) in problem.commodities().zip(charges) {
        prices.copy_from_slice(&base);
        charges.iter().for_each(|&(arc, charge)| prices[arc.index()] += charge);
        let prize = scale * program.lp.dual(program.commodities[commodity.index()].0);
        let cost = restrictions.cheapest(commodity, (&mut prices, prize), &mut arcs, routing)?;
        bound += cost.unwrap_or(prize);
        size += prize.abs();
        if cost.is_some_and(|cost| cost < prize - IMPROVING * scale) {
            let route = Route::new(commodity, &arcs, restrictions.reserved(commodity), problem);
            if !program.has_route(&route) {
                program.add_route(Rc::new(route));
                routing.run.state.solution.paths += 1;
                added = true;
            }
        }
    }
    bound -= CANCELLATION * (size + bound.abs());
    Ok(Priced { bound: if bound > problem.ceiling { f64::INFINITY } else { bound }, rates, added })
}

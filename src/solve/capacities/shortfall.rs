//! Why an instance is infeasible, where a set of arcs shows it.

use super::cuts::{ArcSet, NodeSets};
use super::problem::{CapacityProblem, Routing};
use super::program::Program;
use crate::model::tolerance::{tidy, to_digits};
use crate::model::{ArcId, CommodityId, Draft, Shortfall, sort_by_number};
use crate::solve::problem::Choice;
use crate::solve::progress::Halt;

/// The most sets of each kind that are tried.
const MOST_TRIES: usize = 60;
/// The most node sets to grow, and the route finder's work, for one size of commodity; and about the
/// most sizes. They trade the chance of an explanation against the wait for it.
const MOST_SEEDS: usize = 2_000;
const MOST_WORK: u64 = 30_000_000;
const MOST_SIZES: usize = 12;
/// The most arcs and commodities that a message names.
const NAMED: usize = 4;

/// The arcs whose room is dearest in an infeasible program, the dearest first.
pub fn dearest_arcs(program: &Program, problem: &CapacityProblem) -> Vec<ArcId> {
    let mut prices = vec![0.0; problem.rooms.len()];
    for (inequality, row, _) in program.inequalities.iter().filter(|it| it.0.flows.len() > 1) {
        let arc = inequality.arc.index();
        prices[arc] -= program.lp.dual(*row) / problem.rooms[arc];
    }
    let mut dear: Vec<ArcId> = problem.arcs().filter(|arc| prices[arc.index()] > 0.0).collect();
    sort_by_number(&mut dear, |arc| -prices[arc.index()]);
    dear
}

/// Looks for arcs that are too small together, then for a commodity that is too large by itself, and
/// then for arcs that are too small for the larger commodities, which cannot use the others.
pub fn find_shortfall(
    suspects: &[ArcId],
    routing: &mut Routing<'_, '_>,
) -> Result<Option<Shortfall>, Halt> {
    let (problem, suspects) = (routing.problem, &suspects[..suspects.len().min(MOST_TRIES)]);
    let mut found = find_cut(suspects, 0.0, routing)?;
    if found.is_none() {
        found = too_large(routing)?;
    }
    let mut sizes = problem.demands.clone();
    sort_by_number(&mut sizes, |&size| size);
    sizes.dedup_by_key(|size| problem.rooms.iter().filter(|&room| room < size).count());
    sizes.retain(|size| problem.rooms.iter().any(|room| room < size));
    for &least in sizes.iter().step_by(1 + sizes.len() / MOST_SIZES) {
        if found.is_none() {
            found = find_cut(suspects, least, routing)?;
        }
    }
    Ok(found)
}

/// Looks among the cuts of node sets, at each of `suspects`, and at the first few of those together.
/// Commodities and arcs that are smaller than `least` are left out.
fn find_cut(
    suspects: &[ArcId],
    least: f64,
    routing: &mut Routing<'_, '_>,
) -> Result<Option<Shortfall>, Halt> {
    let (problem, total) = (routing.problem, routing.problem.total_demand());
    // A set grows only along arcs that have some supply.
    let supply = |&room: &f64| if room < least { f64::MIN_POSITIVE } else { room.min(2.0 * total) };
    let supplies: Vec<f64> = problem.rooms.iter().map(supply).collect();
    let (node_sets, mut sets) = (NodeSets::new(problem, least), Vec::new());
    for seed in 0..node_sets.seeds().min(MOST_SEEDS) {
        routing.run.poll()?;
        node_sets.grow(seed, &supplies, &mut || 0.0, &mut |set| {
            if set.supply < set.need && sets.len() < MOST_TRIES {
                sets.push(set.arcs(supplies.len()));
            }
        });
    }
    sort_by_number(&mut sets, |set| set.len() as f64);
    sets.extend(suspects.iter().map(|&arc| vec![arc]));
    sets.extend((2..=suspects.len()).map(|count| suspects[..count].to_vec()));
    let mut work_limit = routing.finder.work + MOST_WORK;
    for mut arcs in sets {
        arcs.retain(|arc| problem.rooms[arc.index()] >= least);
        arcs.sort_unstable();
        if routing.finder.work > work_limit {
            break;
        }
        let Some(mut found) = too_small(&arcs, least, routing)? else { continue };
        work_limit += MOST_WORK;
        for arc in arcs {
            let rest: Vec<ArcId> = found.arcs.iter().copied().filter(|&it| it != arc).collect();
            if routing.finder.work <= work_limit {
                found = too_small(&rest, least, routing)?.unwrap_or(found);
            }
        }
        return Ok(Some(found));
    }
    Ok(None)
}

/// The shortfall of `arcs`, if more must cross them than they carry.
fn too_small(
    arcs: &[ArcId],
    least: f64,
    routing: &mut Routing<'_, '_>,
) -> Result<Option<Shortfall>, Halt> {
    let (problem, data) = (routing.problem, routing.problem.instance.data());
    routing.run.poll()?;
    let (mut set, mut commodities, mut demand) =
        (ArcSet::new(arcs, least, problem), Vec::new(), 0.0);
    for (commodity, &size) in
        problem.commodities().zip(&problem.demands).filter(|it| *it.1 >= least)
    {
        let load = size * set.crossings(commodity, arcs.len(), routing)? as f64;
        commodities.extend((load > 0.0).then_some(commodity));
        demand += load;
    }
    if demand <= arcs.iter().map(|arc| problem.rooms[arc.index()]).sum() {
        return Ok(None);
    }
    let capacity = tidy(arcs.iter().filter_map(|arc| data.arcs[arc.index()].capacity).sum());
    let (demand, (who, what)) = (tidy(demand), describe(&commodities, arcs, data));
    let others = if least > 0.0 { "; every other way is too narrow for any of them" } else { "" };
    let message = format!(
        "{who} must send {demand} over {what}, where there is capacity for {capacity}: {} too \
         little{others}",
        excess(demand, capacity)
    );
    Ok(Some(Shortfall { arcs: arcs.to_vec(), commodities, capacity, demand, message }))
}

/// A commodity that is too large for some arc of each of its routes.
fn too_large(routing: &mut Routing<'_, '_>) -> Result<Option<Shortfall>, Halt> {
    let (problem, data, route) =
        (routing.problem, routing.problem.instance.data(), &mut Vec::new());
    for (commodity, &demand) in problem.commodities().zip(&problem.demands) {
        let is_small = |arc: &ArcId| {
            problem.rooms[arc.index()] < demand && problem.given[arc.index()] != Choice::Closed
        };
        let mut arcs: Vec<ArcId> = problem.arcs().filter(is_small).collect();
        let mut prices = vec![0.0; problem.rooms.len()];
        arcs.iter().for_each(|arc| prices[arc.index()] = f64::INFINITY);
        if arcs.is_empty() || routing.cheapest(commodity, &prices, f64::INFINITY, route)?.is_some()
        {
            continue;
        }
        // Letting the largest go first leaves the cut that is the true bottleneck.
        sort_by_number(&mut arcs, |arc| -problem.rooms[arc.index()]);
        for arc in &arcs {
            prices[arc.index()] = 0.0;
            if routing.cheapest(commodity, &prices, f64::INFINITY, route)?.is_some() {
                prices[arc.index()] = f64::INFINITY;
            }
        }
        let arcs: Vec<_> = problem.arcs().filter(|arc| prices[arc.index()] > 0.0).collect();
        let capacities = arcs.iter().filter_map(|arc| data.arcs[arc.index()].capacity);
        let (capacity, (who, what)) =
            (capacities.fold(0.0, f64::max), describe(&[commodity], &arcs, data));
        let message = format!(
            "{who} must send {demand} in one piece over one of {what}, where the greatest capacity \
             is {capacity}: {} too little",
            excess(demand, capacity)
        );
        return Ok(Some(Shortfall {
            arcs,
            commodities: vec![commodity],
            capacity,
            demand,
            message,
        }));
    }
    Ok(None)
}

/// The difference, without the digits that only rounding gave it.
fn excess(demand: f64, capacity: f64) -> f64 {
    let lost = (demand / (demand - capacity)).log10();
    to_digits(demand - capacity, (14.0 - lost).max(1.0) as usize)
}

fn describe(commodities: &[CommodityId], arcs: &[ArcId], data: &Draft) -> (String, String) {
    let list = |count: usize, name: &dyn Fn(usize) -> String| {
        let mut names: Vec<String> = (0..count.min(NAMED)).map(name).collect();
        names.extend((count > NAMED).then(|| format!("{} more", count - NAMED)));
        let last = names.pop().unwrap_or_default();
        if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) }
    };
    (
        list(commodities.len(), &|at| data.describe_commodity(commodities[at])),
        list(arcs.len(), &|at| data.describe_arc(arcs[at])),
    )
}

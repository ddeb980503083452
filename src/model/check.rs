//! The checker. It works from the instance alone and shares no logic with the search: it
//! multiplies where the search adds logarithms, and walks arcs where the search extends labels.

use super::tolerance::{self, tidy};
use super::words::{ARC, ARCS, COMMODITIES, NODE, NODES, either};
use super::{
    ArcId, CommodityId, Disjoint, Error, Fixed, Instance, MetricKind, NodeId, Route, Solution,
    Status, check_alpha,
};
use std::collections::HashSet;

/// Recomputes the feasibility and the cost of `solution` at its own alpha, and returns the cost.
///
/// # Errors
/// Names the first route that is broken or over a limit, or the stated figure that is wrong.
pub fn check(instance: &Instance, solution: &Solution) -> Result<f64, Error> {
    let Some(stated) = solution.objective else {
        return Err(Error::new("the solution holds no design"));
    };
    let routes: Vec<_> = solution.routes.iter().map(Route::all_arcs).collect();
    let actual = check_routes(instance, solution.alpha, &routes)?;
    for (at, (given, walked)) in solution.routes.iter().zip(&actual.routes).enumerate() {
        compare_routes(given, walked)
            .map_err(|error| error.at(instance.data().describe_commodity(CommodityId::new(at))))?;
    }
    if solution.open_arcs.iter().collect::<HashSet<_>>() != actual.open_arcs.iter().collect() {
        return Err(Error::new(either(
            "the open arcs are not those on a route or fixed open",
            "the built links are not those on a route or always built",
        )));
    }
    let cost = actual.objective.unwrap_or(0.0);
    let allowed = tolerance::STATED_COST * cost;
    if !(cost - allowed..=cost + allowed).contains(&stated) {
        return Err(Error::new(format!("the design costs {cost}, not the stated {stated}")));
    }
    if let Some(bound) = solution.bound.filter(|&bound| bound > cost + allowed) {
        return Err(Error::new(format!("the bound {bound} is above the design's cost {cost}")));
    }
    Ok(cost)
}

fn compare_routes(given: &Route, walked: &Route) -> Result<(), Error> {
    if given.nodes != walked.nodes {
        let nodes = walked.nodes.join(", ");
        return Err(Error::new(format!("its {ARCS} pass the {NODES} {nodes}, not those listed")));
    }
    match (&given.backup, &walked.backup) {
        _ if given.arcs != walked.arcs => Err(Error::new("the route does not end at the sink")),
        (Some(given), Some(walked)) => compare_routes(given, walked).map_err(in_backup),
        (None, None) => Ok(()),
        (None, Some(_)) => Err(Error::new("the backup is missing")),
        (Some(_), None) => Err(Error::new("it has a backup that it does not ask for")),
    }
}

fn in_backup(error: Error) -> Error {
    error.at("in its backup")
}

/// Turns one list of arcs per commodity into a `Feasible` solution with no method and a bound
/// of 0, or says why they are not a design. In a list, the backup follows the main route.
pub fn check_routes(
    instance: &Instance,
    alpha: f64,
    routes: &[Vec<ArcId>],
) -> Result<Solution, Error> {
    check_alpha(alpha)?;
    let data = instance.data();
    if routes.len() != data.commodities.len() {
        let (found, wanted) = (routes.len(), data.commodities.len());
        return Err(Error::new(format!("there are {found} routes for {wanted} {COMMODITIES}")));
    }
    let mut solution = Solution::unknown("", alpha);
    let mut paid: Vec<bool> = data.arcs.iter().map(|arc| arc.fixed == Some(Fixed::Open)).collect();
    let mut costs = Vec::new();
    for (at, arcs) in routes.iter().enumerate() {
        let id = CommodityId::new(at);
        let route = check_commodity(instance, alpha, id, arcs)
            .map_err(|error| error.at(data.describe_commodity(id)))?;
        for &arc in arcs {
            paid[arc.index()] = true;
            costs.push(data.commodities[at].demand * instance.flow_cost(id, arc));
        }
        solution.routes.push(route);
    }
    check_capacities(instance, &solution)?;
    solution.open_arcs = (0..paid.len()).filter(|&at| paid[at]).map(ArcId::new).collect();
    costs.extend(solution.open_arcs.iter().map(|arc| data.arcs[arc.index()].opening_cost));
    solution.objective = Some(tidy(compensated_sum(&costs)));
    solution.status = Status::Feasible;
    solution.set_bound(0.0);
    Ok(solution)
}

fn check_commodity(
    instance: &Instance,
    alpha: f64,
    id: CommodityId,
    arcs: &[ArcId],
) -> Result<Route, Error> {
    let data = instance.data();
    let commodity = &data.commodities[id.index()];
    let walk = |arcs: &[ArcId], limits: &[Option<f64>]| {
        let nodes = route_nodes(instance, id, arcs)?;
        check_limits(instance, alpha, id, arcs, limits)?;
        let nodes = nodes.iter().map(|node| data.nodes[node.index()].name.clone()).collect();
        Ok(Route { nodes, arcs: arcs.to_vec(), backup: None })
    };
    let Some((wanted, limits)) = commodity.backup.as_ref().zip(commodity.backup_limits()) else {
        return walk(arcs, &commodity.limits);
    };
    // A simple path touches its sink only with its last arc.
    let touches_sink = |arc: &ArcId| {
        data.arcs.get(arc.index()).is_some_and(|arc| [arc.tail, arc.head].contains(&commodity.sink))
    };
    let (first, second) =
        arcs.split_at(arcs.iter().position(touches_sink).map_or(arcs.len(), |at| at + 1));
    let main = walk(first, &commodity.limits)?;
    if second.is_empty() && !first.is_empty() {
        return Err(Error::new("the backup is missing"));
    }
    let backup = walk(second, &limits).map_err(in_backup)?;
    if let Some(shared) = shared_part(instance, wanted.disjoint, &main, &backup) {
        return Err(Error::new(format!("the route and its backup share {shared}")));
    }
    Ok(Route { backup: Some(Box::new(backup)), ..main })
}

/// Names something whose failure would break both routes.
fn shared_part(
    instance: &Instance,
    disjoint: Disjoint,
    main: &Route,
    backup: &Route,
) -> Option<String> {
    let data = instance.data();
    let arcs: HashSet<_> = main.arcs.iter().collect();
    if let Some(&arc) = backup.arcs.iter().find(|arc| arcs.contains(arc)) {
        return Some(data.describe_arc(arc));
    }
    let risks_of = |arc: &ArcId| &data.arcs[arc.index()].risks;
    let risks: HashSet<_> = main.arcs.iter().flat_map(risks_of).collect();
    if let Some(risk) = backup.arcs.iter().flat_map(risks_of).find(|risk| risks.contains(risk)) {
        return Some(format!("the risk \"{risk}\""));
    }
    let inner: HashSet<_> = main.nodes.iter().take(main.arcs.len()).skip(1).collect();
    let node = backup.nodes.iter().find(|node| disjoint == Disjoint::Node && inner.contains(node));
    node.map(|node| format!("the {NODE} {node}"))
}

/// The demand that each arc carries in a design, backups included.
pub fn loads(instance: &Instance, design: &Solution) -> Vec<f64> {
    let data = instance.data();
    let mut demands = vec![Vec::new(); data.arcs.len()];
    for (commodity, route) in data.commodities.iter().zip(&design.routes) {
        route.all_arcs().iter().for_each(|arc| demands[arc.index()].push(commodity.demand));
    }
    demands.iter().map(|demands| tidy(compensated_sum(demands))).collect()
}

fn check_capacities(instance: &Instance, design: &Solution) -> Result<(), Error> {
    let data = instance.data();
    if !data.has_capacities() {
        return Ok(());
    }
    for (at, (arc, load)) in data.arcs.iter().zip(loads(instance, design)).enumerate() {
        if let Some(capacity) = arc.capacity.filter(|&capacity| is_above(load, capacity)) {
            let cause = format!("it carries {load}, above its capacity of {capacity}");
            return Err(Error::new(cause).at(data.describe_arc(ArcId::new(at))));
        }
    }
    Ok(())
}

/// With twice the search's allowance, because the two round differently.
fn is_above(sum: f64, most: f64) -> bool {
    sum > most + 2.0 * tolerance::limit_slack(most)
}

/// The nodes that `arcs` pass, if they are a simple path from the commodity's source to its sink.
pub fn route_nodes(
    instance: &Instance,
    commodity: CommodityId,
    arcs: &[ArcId],
) -> Result<Vec<NodeId>, Error> {
    let data = instance.data();
    let name = |node: NodeId| &data.nodes[node.index()].name;
    let commodity = &data.commodities[commodity.index()];
    let mut here = commodity.source;
    let mut nodes = vec![here];
    let mut seen = HashSet::from([here]);
    for &id in arcs {
        let fail = |cause: &str| Err(Error::new(format!("{} {cause}", data.describe_arc(id))));
        let Some(arc) = data.arcs.get(id.index()) else {
            return Err(Error::new(format!("{ARC} {id} does not exist")));
        };
        if arc.fixed == Some(Fixed::Closed) {
            return fail(either("is fixed closed", "is never to be built"));
        }
        here = match here {
            _ if arc.tail == here => arc.head,
            _ if arc.two_way && arc.head == here => arc.tail,
            _ => return fail(&format!("does not leave {}", name(here))),
        };
        if !seen.insert(here) {
            return fail(&format!("returns to {}", name(here)));
        }
        nodes.push(here);
    }
    if here != commodity.sink {
        return Err(Error::new(format!("the route ends at {}, not at the sink", name(here))));
    }
    Ok(nodes)
}

/// The sum or product of the metric's weights along `arcs`.
pub fn metric_use(
    instance: &Instance,
    commodity: CommodityId,
    arcs: &[ArcId],
    metric: usize,
) -> f64 {
    let weights = arcs.iter().map(|&arc| instance.weight(commodity, arc, metric));
    match instance.data().metrics[metric].kind {
        MetricKind::Sum => weights.fold(0.0, |sum, weight| sum + weight),
        MetricKind::Product => weights.product(),
    }
}

fn check_limits(
    instance: &Instance,
    alpha: f64,
    id: CommodityId,
    arcs: &[ArcId],
    limits: &[Option<f64>],
) -> Result<(), Error> {
    let data = instance.data();
    for (at, metric) in data.metrics.iter().enumerate() {
        let Some(limit) = limits[at] else { continue };
        let limit = metric.kind.scaled_limit(limit, alpha);
        let used = metric_use(instance, id, arcs, at);
        let (broken, side) = match metric.kind {
            MetricKind::Sum => (is_above(used, limit), "above"),
            MetricKind::Product => (used < limit * (1.0 - 2.0 * tolerance::LIMIT), "below"),
        };
        if broken {
            let (name, used, limit) = (&metric.name, tidy(used), tidy(limit));
            return Err(Error::new(format!("{name} is {used}, {side} the limit of {limit}")));
        }
    }
    Ok(())
}

/// Kahan's summation, so that thousands of decimal costs add up to the decimal total.
fn compensated_sum(values: &[f64]) -> f64 {
    let (mut sum, mut lost) = (0.0, 0.0);
    for &value in values {
        let term: f64 = value - lost;
        let next: f64 = sum + term;
        lost = (next - sum) - term;
        sum = next;
    }
    sum
}

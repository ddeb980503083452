//! The arc-flow formulation on our simplex, without the arcs that a commodity cannot use.

use crate::model::{ArcId, CommodityId, Error, tolerance::INTEGRAL};
use crate::solve::branch_and_price::{Formulation, Master, Priced};
use crate::solve::cuts::{Inequality, Point, Relations, violated_relations};
use crate::solve::problem::Choice;
use crate::solve::progress::{Halt, Run};
use crate::solve::search::SearchContext;
use std::collections::BTreeMap;

/// The most flow variables: what fits in memory.
const MAX_FLOWS: usize = 400_000;

pub struct FlowModel;

impl FlowModel {
    pub fn new(
        master: &mut Master,
        context: &mut SearchContext,
        run: &mut Run<'_>,
    ) -> Result<Self, Halt> {
        let (mut relations, mut count) = (Relations::default(), 0);
        for &commodity in &context.problem.commodities {
            run.poll()?;
            let mut steps = context.finder.router.usable_steps(commodity);
            if let Some(used) = relations.used_arcs(commodity, &context.finder) {
                steps.retain(|step| used.binary_search(&step.1).is_ok());
            }
            count += steps.len();
            if count > MAX_FLOWS {
                let cause = format!(
                    "the arc-flow model would have over {MAX_FLOWS} flow variables. Use auto or \
                     branch-and-price"
                );
                return Err(run.fail(Error::new(cause)));
            }
            add_commodity(master, commodity, &steps, context);
        }
        Ok(Self)
    }
}

fn add_commodity(
    master: &mut Master,
    id: CommodityId,
    steps: &[(usize, ArcId, usize)],
    context: &SearchContext,
) {
    let (data, network) = (context.problem.instance.data(), &context.problem.network);
    let (source, sink) =
        (data.commodities[id.index()].source.index(), data.commodities[id.index()].sink.index());
    if source == sink {
        return;
    }
    // Each limit's row is divided by the limit. At a limit of 0 only weightless arcs are usable.
    let capacities = (0..data.metrics.len()).map(|metric| (metric, network.capacity(id, metric)));
    let limited = capacities.filter(|&(_, capacity)| capacity.is_normal());
    let limits: Vec<_> =
        limited.map(|limit| (limit, master.lp.add_row((f64::NEG_INFINITY, 1.0), []))).collect();
    let mut balances = BTreeMap::new();
    for &(tail, arc, head) in steps {
        let mut rows = Vec::new();
        // The sink's balance follows from the others.
        for (node, sign) in [(tail, 1.0), (head, -1.0)].into_iter().filter(|end| end.0 != sink) {
            let supply = if node == source { 1.0 } else { 0.0 };
            rows.push((
                *balances.entry(node).or_insert_with(|| master.lp.add_row((supply, supply), [])),
                sign,
            ));
        }
        let shares = limits
            .iter()
            .map(|&((metric, capacity), row)| (row, network.weight(id, arc, metric) / capacity));
        rows.extend(shares.filter(|entry| entry.1 > INTEGRAL));
        master.add_flow(id, &[arc], network.flow_cost(id, arc), FlowModel::FLOW_UPPER, &rows);
    }
}

impl Formulation for FlowModel {
    const FLOW_UPPER: f64 = 1.0;

    fn prepare(
        &mut self,
        _: &mut Master,
        choices: &[Choice],
        context: &mut SearchContext,
        run: &mut Run<'_>,
    ) -> Result<bool, Halt> {
        let (prices, mut route) = (context.problem.prices(choices, |_| 0.0), Vec::new());
        for &commodity in &context.problem.commodities {
            if context
                .finder
                .cheapest(commodity, &prices, f64::INFINITY, &mut route, run)?
                .is_none()
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn price(
        &mut self,
        _: &mut Master,
        _: &[Choice],
        _: &mut SearchContext,
        _: &mut Run<'_>,
    ) -> Result<Priced, Halt> {
        Ok(Priced::default())
    }

    fn own_cuts(
        &self,
        master: &Master,
        point: &Point,
        relations: Option<&mut Relations>,
        context: &mut SearchContext,
        run: &mut Run<'_>,
    ) -> Result<Vec<Inequality>, Halt> {
        let mut cuts = match relations {
            Some(relations) => violated_relations(point, relations, &mut context.finder, run)?,
            None => Vec::new(),
        };
        if point.is_whole() {
            cuts.extend(route_cuts(master, point, context, run)?);
        }
        Ok(cuts)
    }
}

/// With whole openings, a commodity may still split its flow between a cheap infeasible path and a
/// dear one. But it either takes an arc that is now closed, or pays for its best open route. With
/// these cuts, only the opening variables need branching.
fn route_cuts(
    master: &Master,
    point: &Point,
    context: &mut SearchContext,
    run: &mut Run<'_>,
) -> Result<Vec<Inequality>, Halt> {
    let is_open = |arc: usize| point.openings[arc] > 0.5;
    let prices = context
        .problem
        .prices(&context.problem.given, |arc| if is_open(arc) { 0.0 } else { f64::INFINITY });
    let (mut cuts, mut route) = (Vec::new(), Vec::new());
    for &commodity in &context.problem.commodities {
        let best = context
            .finder
            .cheapest(commodity, &prices, f64::INFINITY, &mut route, run)?
            .unwrap_or(f64::INFINITY);
        if best == 0.0 {
            continue;
        }
        let mut arcs: Vec<ArcId> =
            master.flows[commodity.index()].iter().map(|flow| flow.arcs[0]).collect();
        arcs.sort_unstable();
        arcs.dedup();
        // Rounding a coefficient up only weakens the cut, and keeps the row well scaled.
        let share = |arc: ArcId| match (context.problem.network.flow_cost(commodity, arc) / best)
            .min(1.0)
        {
            _ if prices[arc.index()] > 0.0 => 1.0,
            0.0 => 0.0,
            share => share.max(10.0 * INTEGRAL),
        };
        let flows =
            arcs.into_iter().map(|arc| (commodity, arc, -share(arc))).filter(|term| term.2 != 0.0);
        cuts.push(Inequality { flows: flows.collect(), openings: Vec::new(), at_most: -1.0 });
    }
    cuts.retain(|cut| cut.violation(point) > INTEGRAL);
    Ok(cuts)
}

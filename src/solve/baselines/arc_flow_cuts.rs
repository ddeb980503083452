//! The arc-flow formulation on our simplex, without the arcs that a commodity cannot use.

use crate::model::linear::{LinearModel, Meaning, Purpose, limit_scale};
use crate::model::{ArcId, CommodityId, Error, sort_by_number, tolerance::INTEGRAL};
use crate::solve::branch_and_price::{Formulation, Master, Priced};
use crate::solve::cuts::{Inequality, Point, Relations, violated_relations};
use crate::solve::problem::{Choice, Problem};
use crate::solve::progress::{Halt, Run};
use crate::solve::search::SearchContext;

/// The most flow variables: what fits in memory.
const MAX_FLOWS: usize = 400_000;
/// The least coefficient of a route cut: its strength against its scaling.
const LEAST_COEFFICIENT: f64 = 10.0 * INTEGRAL;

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
            let problem = &context.problem;
            steps.retain(|step| problem.given[step.1.index()] != Choice::Closed);
            sort_by_number(&mut steps, |step| step.1.index() as f64);
            let mut model = LinearModel::with_opening_variables(&problem.instance);
            model.add_commodity(&problem.instance, run.state.settings.alpha, commodity, &steps);
            add_commodity(master, commodity, &model, problem);
        }
        Ok(Self)
    }
}

/// Copies a commodity's part of the arc-flow model. The master adds the linking rows itself.
fn add_commodity(master: &mut Master, id: CommodityId, model: &LinearModel, problem: &Problem) {
    let data = problem.instance.data();
    let commodity = &data.commodities[id.index()];
    let mut entries = vec![Vec::new(); model.variables.len()];
    for row in &model.rows {
        let (bounds, divisor) = match row.purpose {
            // The sink's balance follows from the others.
            Purpose::Balance(_, node) if node != commodity.sink => {
                ((row.right_side, row.right_side), 1.0)
            }
            // The simplex wants a right side of 1, which must hold the limit's tolerance.
            Purpose::Limit(_, metric) if row.right_side > 0.0 => {
                let limit = commodity.limits[metric].unwrap_or_default();
                let scale = limit_scale(data.metrics[metric].kind, limit);
                ((f64::NEG_INFINITY, 1.0), problem.network.capacity(id, metric) / scale)
            }
            _ => continue,
        };
        let added = master.lp.add_row(bounds, []);
        let terms = row.terms.iter().map(|&(variable, factor)| (variable, factor / divisor));
        for (variable, factor) in terms.filter(|term| term.1.abs() > INTEGRAL) {
            entries[variable].push((added, factor));
        }
    }
    for (variable, rows) in model.variables.iter().zip(&entries) {
        if let Meaning::Flow { arc, .. } = variable.meaning {
            master.add_flow(
                id,
                &[arc],
                problem.network.flow_cost(id, arc),
                FlowModel::FLOW_UPPER,
                rows,
            );
        }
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
            share => share.max(LEAST_COEFFICIENT),
        };
        let flows =
            arcs.into_iter().map(|arc| (commodity, arc, -share(arc))).filter(|term| term.2 != 0.0);
        cuts.push(Inequality { flows: flows.collect(), openings: Vec::new(), at_most: -1.0 });
    }
    cuts.retain(|cut| cut.violation(point) > INTEGRAL);
    Ok(cuts)
}

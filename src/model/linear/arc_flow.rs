//! A binary flow for each route, and the rows that keep a backup apart from its main route.

use super::{LinearModel, Meaning, Purpose, Sense, coefficients, limit_scale, scaled};
use crate::model::{
    ArcId, Commodity, CommodityId, Disjoint, Draft, Error, Fixed, Instance, NodeId, check_alpha,
    tolerance::tidy,
};
use std::collections::BTreeMap;

/// Keeps an arc-flow model, and a file made from it, within the memory of a browser tab.
const MAX_FLOW_VARIABLES: u64 = 1_000_000;

/// An arc in one direction: its tail's index, the arc, and its head's index.
pub type Step = (usize, ArcId, usize);

/// A flow variable's index, and the step that it takes.
type Flow = (usize, Step);

/// The paper's base model: binary flows, with nothing removed that would change its relaxation.
pub fn arc_flow(instance: &Instance, alpha: f64) -> Result<LinearModel, Error> {
    check_alpha(alpha)?;
    let data = instance.data();
    let directions: u64 = data.arcs.iter().map(|arc| 1 + u64::from(arc.two_way)).sum();
    let risks = shared_risks(data);
    let at_risk: u64 = risks.iter().map(|(_, arcs)| arcs.len() as u64).sum();
    let backups = data.commodities.iter().filter(|one| one.backup.is_some()).count() as u64;
    // The rows for risks take about as much room as a variable for each arc of each.
    let size = directions * data.commodities.len() as u64 + (directions + at_risk) * backups;
    if size > MAX_FLOW_VARIABLES {
        return Err(Error::new(format!(
            "the arc-flow model would have {size} flow variables, more than the limit of \
             {MAX_FLOW_VARIABLES}{}",
            if backups == 0 { "; use a path model" } else { "" }
        )));
    }
    let mut steps = Vec::new();
    for (at, arc) in data.arcs.iter().enumerate() {
        let (tail, id, head) = (arc.tail.index(), ArcId::new(at), arc.head.index());
        if arc.fixed != Some(Fixed::Closed) && tail != head {
            steps.extend(&[(tail, id, head), (head, id, tail)][..1 + usize::from(arc.two_way)]);
        }
    }
    let mut model = LinearModel::with_opening_variables(instance);
    let mut loads = vec![Vec::new(); data.arcs.len()];
    for (at, own) in data.commodities.iter().enumerate() {
        let commodity = CommodityId::new(at);
        let routes = model.add_commodity(instance, alpha, commodity, &steps);
        if let (Some(backup), [main, spare]) = (&own.backup, &routes[..]) {
            if backup.disjoint == Disjoint::Node {
                model.part_at_nodes(data, commodity, main.iter().chain(spare));
            }
            model.part_at_risks(commodity, [main, spare], &risks);
        }
        for &(flow, (_, arc, _)) in routes.iter().flatten() {
            loads[arc.index()].push((flow, own.demand));
        }
    }
    model.add_capacities(data, loads);
    Ok(model)
}

/// The variables for the arc's one or two directions, among `flows` in order of arcs.
fn on_arc(flows: &[Flow], arc: ArcId) -> impl Iterator<Item = usize> {
    let from = &flows[flows.partition_point(|(_, step)| step.1 < arc)..];
    from.iter().take_while(move |(_, step)| step.1 == arc).map(|&(flow, _)| flow)
}

/// The risks that can part two routes, each with its two or more arcs, in order of name.
pub fn shared_risks(data: &Draft) -> Vec<(&str, Vec<ArcId>)> {
    let mut risks = BTreeMap::<&str, Vec<ArcId>>::new();
    for (at, arc) in data.arcs.iter().enumerate() {
        arc.risks.iter().for_each(|risk| risks.entry(risk).or_default().push(ArcId::new(at)));
    }
    risks.into_iter().filter(|(_, arcs)| arcs.len() > 1).collect()
}

impl LinearModel {
    /// Adds a commodity's flows over `steps`, in order of arcs, with their linking, balance and
    /// limit rows. Returns those of its route and then of any backup.
    pub fn add_commodity(
        &mut self,
        instance: &Instance,
        alpha: f64,
        commodity: CommodityId,
        steps: &[Step],
    ) -> Vec<Vec<Flow>> {
        let own = &instance.data().commodities[commodity.index()];
        if own.source == own.sink {
            return Vec::new();
        }
        let mut routes = vec![self.add_flows(instance, commodity, steps, false)];
        routes
            .extend(own.backup.as_ref().map(|_| self.add_flows(instance, commodity, steps, true)));
        // As z is at most 1, one row for both routes keeps them off each other's arcs.
        for directions in steps.chunk_by(|a, b| a.1 == b.1) {
            let arc = directions[0].1;
            self.add_link(commodity, arc, routes.iter().flat_map(|flows| on_arc(flows, arc)));
        }
        self.add_balances(own, &routes[0], |node| Purpose::Balance(commodity, node));
        let limit = |metric| Purpose::Limit(commodity, metric);
        self.add_limits(instance, alpha, commodity, (&routes[0], &own.limits), limit);
        if let Some(limits) = own.backup_limits() {
            self.add_balances(own, &routes[1], |node| Purpose::BackupBalance(commodity, node));
            let limit = |metric| Purpose::BackupLimit(commodity, metric);
            self.add_limits(instance, alpha, commodity, (&routes[1], &limits), limit);
        }
        routes
    }

    fn add_flows(
        &mut self,
        instance: &Instance,
        commodity: CommodityId,
        steps: &[Step],
        of_backup: bool,
    ) -> Vec<Flow> {
        let data = instance.data();
        let demand = data.commodities[commodity.index()].demand;
        let add = |&step: &Step| {
            let (tail, arc, _) = step;
            let reversed = tail != data.arcs[arc.index()].tail.index();
            let meaning = match of_backup {
                true => Meaning::BackupFlow { commodity, arc, reversed },
                false => Meaning::Flow { commodity, arc, reversed },
            };
            (self.add_variable(meaning, demand * instance.flow_cost(commodity, arc), true), step)
        };
        steps.iter().map(add).collect()
    }

    fn add_balances(
        &mut self,
        own: &Commodity,
        flows: &[Flow],
        purpose: impl Fn(NodeId) -> Purpose,
    ) {
        let mut balances = BTreeMap::from([(own.source, Vec::new()), (own.sink, Vec::new())]);
        for &(flow, (tail, _, head)) in flows {
            balances.entry(NodeId::new(tail)).or_default().push((flow, 1.0));
            balances.entry(NodeId::new(head)).or_default().push((flow, -1.0));
        }
        for (node, terms) in balances {
            let supply = f64::from(node == own.source) - f64::from(node == own.sink);
            self.add_row(purpose(node), terms, Sense::Equal, supply);
        }
    }

    fn add_limits(
        &mut self,
        instance: &Instance,
        alpha: f64,
        commodity: CommodityId,
        (flows, limits): (&[Flow], &[Option<f64>]),
        purpose: impl Fn(usize) -> Purpose,
    ) {
        for (metric, limit) in limits.iter().enumerate() {
            let Some(limit) = *limit else { continue };
            let kind = instance.data().metrics[metric].kind;
            let scale = limit_scale(kind, limit);
            let most = tidy(scaled(kind.additive(limit), scale) * alpha);
            let weight = |arc| kind.additive(instance.weight(commodity, arc, metric));
            let weights = flows.iter().map(|&(flow, (_, arc, _))| (flow, weight(arc)));
            let terms = coefficients(weights, scale, most);
            if !terms.is_empty() {
                self.add_row(purpose(metric), terms, Sense::AtMost, most);
            }
        }
    }

    /// The two routes together enter an inner node at most once.
    fn part_at_nodes<'a>(
        &mut self,
        data: &Draft,
        commodity: CommodityId,
        flows: impl Iterator<Item = &'a Flow>,
    ) {
        let own = &data.commodities[commodity.index()];
        let mut entries = BTreeMap::<NodeId, Vec<_>>::new();
        for &(flow, (_, _, head)) in flows {
            entries.entry(NodeId::new(head)).or_default().push((flow, 1.0));
        }
        entries.retain(|node, _| ![own.source, own.sink].contains(node));
        for (node, terms) in entries {
            self.add_row(Purpose::Visit(commodity, node), terms, Sense::AtMost, 1.0);
        }
    }

    /// On a risk's arcs, y ≤ u for the main route and y ≤ 1 − u for the backup. With y whole, u
    /// need not be.
    fn part_at_risks(
        &mut self,
        commodity: CommodityId,
        [main, backup]: [&[Flow]; 2],
        risks: &[(&str, Vec<ArcId>)],
    ) {
        for (risk, (_, arcs)) in (0..).zip(risks) {
            let exposure = self.add_variable(Meaning::Exposure { commodity, risk }, 0.0, false);
            self.variables[exposure].upper = 1.0;
            for &arc in arcs.iter().filter(|&&arc| on_arc(main, arc).next().is_some()) {
                for (flows, of_backup) in [(main, false), (backup, true)] {
                    let mut terms: Vec<_> = on_arc(flows, arc).map(|flow| (flow, 1.0)).collect();
                    terms.push((exposure, if of_backup { 1.0 } else { -1.0 }));
                    let purpose = Purpose::Risk { commodity, risk, arc, of_backup };
                    self.add_row(purpose, terms, Sense::AtMost, f64::from(of_backup));
                }
            }
        }
    }
}

//! The paper's two formulations, written out in full for a general solver.
//!
//! In both, the opening variable z of the arc at index `a` is the variable at index `a`. An arc
//! that is fixed has its z fixed by bounds, and one fixed closed carries no flow variables.

use super::{
    ArcId, CommodityId, Error, Fixed, Instance, MetricKind, NodeId, check_alpha, tolerance::tidy,
};
use std::{collections::BTreeMap, fmt};

/// Keeps an arc-flow model, and a file made from it, within the memory of a browser tab.
const MAX_FLOW_VARIABLES: u64 = 1_000_000;

/// Minimise the variables' costs subject to the rows.
#[derive(Clone, Debug, PartialEq)]
pub struct LinearModel {
    pub variables: Vec<Variable>,
    pub rows: Vec<Row>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Variable {
    pub meaning: Meaning,
    pub cost: f64,
    pub lower: f64,
    /// May be infinite.
    pub upper: f64,
    pub integer: bool,
}

/// What a variable stands for. `Display` gives its name, which holds none of the user's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// The paper's z.
    Open(ArcId),
    /// The paper's y. `reversed` is from head to tail, on a two-way link.
    Flow { commodity: CommodityId, arc: ArcId, reversed: bool },
    /// The paper's x, for the commodity's path at that place in `paths::all`.
    Path { commodity: CommodityId, index: u32 },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub purpose: Purpose,
    /// Variable indices in rising order, with non-zero coefficients. A row has none only when it
    /// makes the model infeasible.
    pub terms: Vec<(usize, f64)>,
    pub sense: Sense,
    pub right_side: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    AtMost,
    Equal,
}

/// What a row is for. `Display` gives its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// The commodity's flow is conserved at the node.
    Balance(CommodityId, NodeId),
    /// The commodity keeps to its limit in the metric at that index.
    Limit(CommodityId, usize),
    /// The commodity uses the arc only if it is open.
    Link(CommodityId, ArcId),
    /// The commodity takes one path.
    Route(CommodityId),
}

/// The paper's base model: binary flows, with nothing removed that would change its relaxation.
pub fn arc_flow(instance: &Instance, alpha: f64) -> Result<LinearModel, Error> {
    check_alpha(alpha)?;
    let data = instance.data();
    let directions: u64 = data.arcs.iter().map(|arc| 1 + u64::from(arc.two_way)).sum();
    let size = directions * data.commodities.len() as u64;
    if size > MAX_FLOW_VARIABLES {
        return Err(Error::new(format!(
            "the arc-flow model would have {size} flow variables, more than the limit of \
             {MAX_FLOW_VARIABLES}; use a path model"
        )));
    }
    let mut model = LinearModel::with_opening_variables(instance);
    for (at, commodity) in data.commodities.iter().enumerate() {
        if commodity.source != commodity.sink {
            let flows = model.add_flows(instance, CommodityId::new(at));
            model.add_limits(instance, alpha, CommodityId::new(at), &flows);
        }
    }
    Ok(model)
}

/// The path model on each commodity's `paths`. Only z is integer: with z whole, each commodity's
/// cheapest open path is an optimal choice of x.
pub fn all_path(instance: &Instance, paths: Vec<Vec<Vec<ArcId>>>) -> LinearModel {
    let mut model = LinearModel::with_opening_variables(instance);
    for (at, paths) in paths.into_iter().enumerate() {
        let commodity = CommodityId::new(at);
        let demand = instance.data().commodities[at].demand;
        let mut choices = Vec::new();
        let mut users = BTreeMap::<ArcId, Vec<usize>>::new();
        for (index, path) in (0..).zip(paths) {
            let cost: f64 = path.iter().map(|&arc| instance.flow_cost(commodity, arc)).sum();
            let variable = model.add_variable(Meaning::Path { commodity, index }, demand * cost);
            choices.push((variable, 1.0));
            for arc in path {
                users.entry(arc).or_default().push(variable);
            }
        }
        model.add_row(Purpose::Route(commodity), choices, Sense::Equal, 1.0);
        for (arc, variables) in users {
            model.add_link(commodity, arc, variables);
        }
    }
    model
}

impl LinearModel {
    fn with_opening_variables(instance: &Instance) -> Self {
        let mut model = Self { variables: Vec::new(), rows: Vec::new() };
        for (at, arc) in instance.data().arcs.iter().enumerate() {
            model.add_variable(Meaning::Open(ArcId::new(at)), arc.opening_cost);
            match arc.fixed {
                Some(Fixed::Open) => model.variables[at].lower = 1.0,
                Some(Fixed::Closed) => model.variables[at].upper = 0.0,
                None => {}
            }
        }
        model
    }

    /// Adds a commodity's flow variables with their balance and linking rows, and returns each
    /// one's index and arc.
    fn add_flows(&mut self, instance: &Instance, commodity: CommodityId) -> Vec<(usize, ArcId)> {
        let data = instance.data();
        let own = &data.commodities[commodity.index()];
        let mut flows = Vec::new();
        let mut balances = BTreeMap::from([(own.source, Vec::new()), (own.sink, Vec::new())]);
        for (at, values) in data.arcs.iter().enumerate() {
            if values.fixed == Some(Fixed::Closed) || values.tail == values.head {
                continue;
            }
            let (arc, first) = (ArcId::new(at), self.variables.len());
            let cost = own.demand * instance.flow_cost(commodity, arc);
            for (reversed, sign) in [(false, 1.0), (true, -1.0)] {
                if values.two_way || !reversed {
                    let flow = self.add_variable(Meaning::Flow { commodity, arc, reversed }, cost);
                    balances.entry(values.tail).or_default().push((flow, sign));
                    balances.entry(values.head).or_default().push((flow, -sign));
                    flows.push((flow, arc));
                }
            }
            self.add_link(commodity, arc, first..self.variables.len());
        }
        for (node, terms) in balances {
            let supply = f64::from(node == own.source) - f64::from(node == own.sink);
            self.add_row(Purpose::Balance(commodity, node), terms, Sense::Equal, supply);
        }
        flows
    }

    fn add_limits(
        &mut self,
        instance: &Instance,
        alpha: f64,
        commodity: CommodityId,
        flows: &[(usize, ArcId)],
    ) {
        let data = instance.data();
        for (metric, limit) in data.commodities[commodity.index()].limits.iter().enumerate() {
            let Some(limit) = *limit else { continue };
            let kind = data.metrics[metric].kind;
            let coefficient = |weight: f64| match kind {
                MetricKind::Sum => weight,
                MetricKind::Product if limit == 1.0 => f64::from(weight < 1.0),
                // The logarithm of a factor such as 0.999999 would drown in a solver's
                // tolerance, so the row is scaled to a right side of alpha.
                MetricKind::Product => weight.ln() / limit.ln(),
            };
            let terms: Vec<_> = flows
                .iter()
                .map(|&(flow, arc)| (flow, coefficient(instance.weight(commodity, arc, metric))))
                .filter(|&(_, coefficient)| coefficient != 0.0)
                .collect();
            if !terms.is_empty() {
                let most = tidy(coefficient(limit) * alpha);
                self.add_row(Purpose::Limit(commodity, metric), terms, Sense::AtMost, most);
            }
        }
    }

    /// Σ users − z ≤ 0. One row covers both directions of a link.
    fn add_link(
        &mut self,
        commodity: CommodityId,
        arc: ArcId,
        users: impl IntoIterator<Item = usize>,
    ) {
        let mut terms = vec![(arc.index(), -1.0)];
        terms.extend(users.into_iter().map(|variable| (variable, 1.0)));
        self.add_row(Purpose::Link(commodity, arc), terms, Sense::AtMost, 0.0);
    }

    fn add_variable(&mut self, meaning: Meaning, cost: f64) -> usize {
        let integer = !matches!(meaning, Meaning::Path { .. });
        let upper = if integer { 1.0 } else { f64::INFINITY };
        self.variables.push(Variable { meaning, cost: tidy(cost), lower: 0.0, upper, integer });
        self.variables.len() - 1
    }

    fn add_row(
        &mut self,
        purpose: Purpose,
        terms: Vec<(usize, f64)>,
        sense: Sense,
        right_side: f64,
    ) {
        self.rows.push(Row { purpose, terms, sense, right_side });
    }
}

impl fmt::Display for Meaning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Open(arc) => write!(f, "z{arc}"),
            Self::Flow { commodity, arc, reversed: false } => write!(f, "y{commodity}_{arc}"),
            Self::Flow { commodity, arc, reversed: true } => write!(f, "y{commodity}_{arc}r"),
            Self::Path { commodity, index } => write!(f, "x{commodity}_{}", index + 1),
        }
    }
}

impl fmt::Display for Purpose {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Balance(commodity, node) => write!(f, "balance{commodity}_{node}"),
            Self::Limit(commodity, metric) => write!(f, "limit{commodity}_{}", metric + 1),
            Self::Link(commodity, arc) => write!(f, "link{commodity}_{arc}"),
            Self::Route(commodity) => write!(f, "route{commodity}"),
        }
    }
}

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

/// General solvers meet a row only to about 1e-6 and refuse coefficients near 1e15, so a limit's row
/// is scaled until its right side lies in this range, and no weight counts for more than the
/// greater end times the limit.
const RIGHT_SIDES: [f64; 2] = [0.1, 1e6];

/// An arc in one direction: its tail's index, the arc, and its head's index.
pub type Step = (usize, ArcId, usize);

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
    let mut steps = Vec::new();
    for (at, arc) in data.arcs.iter().enumerate() {
        let (tail, id, head) = (arc.tail.index(), ArcId::new(at), arc.head.index());
        if arc.fixed != Some(Fixed::Closed) && tail != head {
            steps.extend(&[(tail, id, head), (head, id, tail)][..1 + usize::from(arc.two_way)]);
        }
    }
    let mut model = LinearModel::with_opening_variables(instance);
    for commodity in (0..data.commodities.len()).map(CommodityId::new) {
        model.add_commodity(instance, alpha, commodity, &steps);
    }
    Ok(model)
}

/// What a limit's row is divided by, in the units of a sum, or of −ln w for a product. It is 0
/// where only weightless arcs may be used.
pub fn limit_scale(kind: MetricKind, limit: f64) -> f64 {
    match kind {
        MetricKind::Product => limit.ln().abs(),
        MetricKind::Sum if (RIGHT_SIDES[0]..=RIGHT_SIDES[1]).contains(&limit) => 1.0,
        // A power of ten keeps the user's digits.
        MetricKind::Sum if limit > RIGHT_SIDES[1] => {
            10f64.powf((limit / RIGHT_SIDES[1]).log10().ceil())
        }
        MetricKind::Sum => limit,
    }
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
    pub fn with_opening_variables(instance: &Instance) -> Self {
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

    /// Adds a commodity's flows over `steps`, in order of arcs, with all of their rows.
    pub fn add_commodity(
        &mut self,
        instance: &Instance,
        alpha: f64,
        commodity: CommodityId,
        steps: &[Step],
    ) {
        let own = &instance.data().commodities[commodity.index()];
        if own.source != own.sink {
            let flows = self.add_flows(instance, commodity, steps);
            self.add_limits(instance, alpha, commodity, &flows);
        }
    }

    /// Adds the variables with their balance and linking rows, and returns each one's index and arc.
    fn add_flows(
        &mut self,
        instance: &Instance,
        commodity: CommodityId,
        steps: &[Step],
    ) -> Vec<(usize, ArcId)> {
        let data = instance.data();
        let own = &data.commodities[commodity.index()];
        let mut flows = Vec::new();
        let mut balances = BTreeMap::from([(own.source, Vec::new()), (own.sink, Vec::new())]);
        for directions in steps.chunk_by(|a, b| a.1 == b.1) {
            let (arc, first) = (directions[0].1, self.variables.len());
            let cost = own.demand * instance.flow_cost(commodity, arc);
            for &(tail, _, head) in directions {
                let reversed = tail != data.arcs[arc.index()].tail.index();
                let flow = self.add_variable(Meaning::Flow { commodity, arc, reversed }, cost);
                balances.entry(NodeId::new(tail)).or_default().push((flow, 1.0));
                balances.entry(NodeId::new(head)).or_default().push((flow, -1.0));
                flows.push((flow, arc));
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
            let scale = limit_scale(kind, limit);
            let scaled = |weight: f64| match (kind.additive(weight), scale) {
                (weight, 0.0) => f64::from(weight > 0.0),
                (weight, _) => weight / scale,
            };
            let most = tidy(scaled(limit) * alpha);
            let coefficient = |weight: f64| scaled(weight).min(RIGHT_SIDES[1] * most.max(1.0));
            let terms: Vec<_> = flows
                .iter()
                .map(|&(flow, arc)| (flow, coefficient(instance.weight(commodity, arc, metric))))
                .filter(|&(_, coefficient)| coefficient != 0.0)
                .collect();
            if !terms.is_empty() {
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

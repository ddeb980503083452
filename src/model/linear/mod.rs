//! The paper's two formulations, written out in full for a general solver.
//!
//! In both, the opening variable z of the arc at index `a` is the variable at index `a`. An arc
//! that is fixed has its z fixed by bounds, and one fixed closed carries no flow variables.
//! Both hold capacities, and the arc-flow model holds backups.

mod all_path;
mod arc_flow;
#[cfg(test)]
mod tests;

pub use all_path::all_path;
pub use arc_flow::{arc_flow, shared_risks};

use super::{ArcId, CommodityId, Draft, Fixed, Instance, MetricKind, NodeId, tolerance::tidy};
use std::fmt;

/// General solvers meet a row only to about 1e-6 and refuse coefficients near 1e15, so a limit's row
/// is scaled until its right side lies in this range, and no weight counts for more than the
/// greater end times the limit.
const RIGHT_SIDES: [f64; 2] = [0.1, 1e6];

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
    /// The same for the commodity's backup.
    BackupFlow { commodity: CommodityId, arc: ArcId, reversed: bool },
    /// 1 if the main route may meet the risk at that place in `shared_risks`, and 0 if the backup may.
    Exposure { commodity: CommodityId, risk: u32 },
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
    /// As `Balance`, for the backup.
    BackupBalance(CommodityId, NodeId),
    /// As `Limit`, for the backup.
    BackupLimit(CommodityId, usize),
    /// At most one of the commodity's two routes enters the node.
    Visit(CommodityId, NodeId),
    /// The main route, or the backup, uses the arc only if the risk is left to it.
    Risk { commodity: CommodityId, risk: u32, arc: ArcId, of_backup: bool },
    /// The demands on the arc fit, and it is open.
    Capacity(ArcId),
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

/// A weight in the row of a limit with that scale. Where the limit is 0, any weight breaks it.
fn scaled(weight: f64, scale: f64) -> f64 {
    if scale == 0.0 { f64::from(weight > 0.0) } else { weight / scale }
}

/// The scaled weights that count in a row whose right side is `most`.
fn coefficients(
    weights: impl Iterator<Item = (usize, f64)>,
    scale: f64,
    most: f64,
) -> Vec<(usize, f64)> {
    let greatest = RIGHT_SIDES[1] * most.max(1.0);
    let terms = weights.map(|(variable, weight)| (variable, scaled(weight, scale).min(greatest)));
    terms.filter(|&(_, coefficient)| coefficient != 0.0).collect()
}

impl LinearModel {
    pub fn with_opening_variables(instance: &Instance) -> Self {
        let mut model = Self { variables: Vec::new(), rows: Vec::new() };
        for (at, arc) in instance.data().arcs.iter().enumerate() {
            model.add_variable(Meaning::Open(ArcId::new(at)), arc.opening_cost, true);
            match arc.fixed {
                Some(Fixed::Open) => model.variables[at].lower = 1.0,
                Some(Fixed::Closed) => model.variables[at].upper = 0.0,
                None => {}
            }
        }
        model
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

    /// Σ d y ≤ u z. `loads` has, per arc, the variables that put a demand on it.
    fn add_capacities(&mut self, data: &Draft, loads: Vec<Vec<(usize, f64)>>) {
        for (at, (arc, demands)) in data.arcs.iter().zip(loads).enumerate() {
            let Some(capacity) = arc.capacity else { continue };
            // A capacity far above all demands would only strain the solver's tolerances.
            if demands.iter().map(|&(_, demand)| demand).sum::<f64>() <= capacity {
                continue;
            }
            let scale = limit_scale(MetricKind::Sum, capacity);
            let most = scaled(capacity, scale);
            let mut terms = Vec::from_iter((most > 0.0).then_some((at, -most)));
            terms.extend(coefficients(demands.into_iter(), scale, most));
            self.add_row(Purpose::Capacity(ArcId::new(at)), terms, Sense::AtMost, 0.0);
        }
    }

    fn add_variable(&mut self, meaning: Meaning, cost: f64, integer: bool) -> usize {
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
            Self::BackupFlow { commodity, arc, reversed } => {
                write!(f, "b{commodity}_{arc}{}", if reversed { "r" } else { "" })
            }
            Self::Exposure { commodity, risk } => write!(f, "u{commodity}_{}", risk + 1),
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
            Self::BackupBalance(commodity, node) => write!(f, "backup_balance{commodity}_{node}"),
            Self::BackupLimit(commodity, at) => write!(f, "backup_limit{commodity}_{}", at + 1),
            Self::Visit(commodity, node) => write!(f, "visit{commodity}_{node}"),
            Self::Risk { commodity, risk, arc, of_backup } => {
                let route = if of_backup { "backup_" } else { "" };
                write!(f, "{route}risk{commodity}_{}_{arc}", risk + 1)
            }
            Self::Capacity(arc) => write!(f, "capacity{arc}"),
        }
    }
}

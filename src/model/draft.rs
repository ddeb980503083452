//! A problem as plain, editable data. [`super::Instance`] is a draft that passed validation.

use super::words;
use super::{ArcId, CommodityId, NodeId};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Draft {
    pub name: String,
    /// What costs are counted in, such as `€` or `USD`. May be empty.
    pub currency: String,
    pub metrics: Vec<Metric>,
    pub nodes: Vec<Node>,
    pub arcs: Vec<Arc>,
    pub commodities: Vec<Commodity>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    /// Unique and not blank.
    pub name: String,
    /// x to the right, y downwards.
    pub position: Option<[f64; 2]>,
    /// Longitude and latitude in degrees. The page draws a node there, whatever its position.
    pub location: Option<[f64; 2]>,
}

impl Node {
    /// A node that is not on the map.
    pub fn new(name: String, position: Option<[f64; 2]>) -> Self {
        Self { name, position, location: None }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Metric {
    /// Unique and not blank.
    pub name: String,
    pub kind: MetricKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MetricKind {
    /// Weights add up along a route, and the limit is a maximum.
    Sum,
    /// Weights are factors in (0, 1], and the limit is a minimum.
    Product,
}

impl MetricKind {
    /// A weight or a limit as a term of a sum: a factor w counts as −ln w.
    pub fn additive(self, weight: f64) -> f64 {
        // `abs` because a negative zero would sort after every distance.
        match self {
            Self::Sum => weight.abs(),
            Self::Product => weight.ln().abs(),
        }
    }

    /// The limit in force at the multiplier `alpha`.
    pub fn scaled_limit(self, limit: f64, alpha: f64) -> f64 {
        match self {
            Self::Sum => limit * alpha,
            Self::Product => limit.powf(alpha),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixed {
    /// Paid for, whether or not a route uses it.
    Open,
    Closed,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Arc {
    /// May be empty.
    pub name: String,
    pub tail: NodeId,
    pub head: NodeId,
    /// A link: one opening cost serves both directions.
    pub two_way: bool,
    /// The paper's F.
    pub opening_cost: f64,
    /// The paper's c, per unit of demand.
    pub flow_cost: f64,
    /// The paper's w, one per metric.
    pub weights: Vec<f64>,
    pub fixed: Option<Fixed>,
    /// The most demand that it carries; on a link, both directions together.
    pub capacity: Option<f64>,
    /// Arcs with a name in common can fail together. None is blank or given twice.
    pub risks: Vec<String>,
}

impl Arc {
    /// A one-way candidate with no name and no flow cost.
    pub fn new(tail: NodeId, head: NodeId, opening_cost: f64, weights: Vec<f64>) -> Self {
        let name = String::new();
        Self {
            name,
            tail,
            head,
            two_way: false,
            opening_cost,
            flow_cost: 0.0,
            weights,
            fixed: None,
            capacity: None,
            risks: Vec::new(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Commodity {
    /// May be empty.
    pub name: String,
    pub source: NodeId,
    pub sink: NodeId,
    /// Multiplies flow costs, and takes capacity.
    pub demand: f64,
    /// The paper's W, one per metric.
    pub limits: Vec<Option<f64>>,
    /// At most one per arc. An instance keeps them sorted by arc.
    pub overrides: Vec<Override>,
    pub backup: Option<Backup>,
}

/// A second route, which carries the demand too: it pays flow costs and takes capacity.
#[derive(Clone, Debug, PartialEq)]
pub struct Backup {
    pub disjoint: Disjoint,
    /// One per metric. Where it is absent, the main route's limit holds.
    pub limits: Vec<Option<f64>>,
}

/// What a backup may not share with its main route.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Disjoint {
    /// No arc and no risk.
    Link,
    /// No inner node either.
    Node,
}

impl Commodity {
    /// A commodity with no name and a demand of 1.
    pub fn new(source: NodeId, sink: NodeId, limits: Vec<Option<f64>>) -> Self {
        let (name, overrides) = (String::new(), Vec::new());
        Self { name, source, sink, demand: 1.0, limits, overrides, backup: None }
    }

    pub fn is_node_disjoint(&self) -> bool {
        self.backup.as_ref().is_some_and(|backup| backup.disjoint == Disjoint::Node)
    }

    /// The limits in force on the backup, if there is one.
    pub fn backup_limits(&self) -> Option<Vec<Option<f64>>> {
        let own = &self.backup.as_ref()?.limits;
        Some(own.iter().zip(&self.limits).map(|(own, main)| own.or(*main)).collect())
    }
}

/// Where one commodity sees other values on an arc than the arc's own.
#[derive(Clone, Debug, PartialEq)]
pub struct Override {
    pub arc: ArcId,
    pub flow_cost: Option<f64>,
    /// One per metric.
    pub weights: Vec<Option<f64>>,
}

impl Draft {
    /// Whether any node has a longitude and a latitude.
    pub fn is_on_map(&self) -> bool {
        self.nodes.iter().any(|node| node.location.is_some())
    }

    pub fn has_backups(&self) -> bool {
        self.commodities.iter().any(|commodity| commodity.backup.is_some())
    }

    pub fn has_capacities(&self) -> bool {
        self.arcs.iter().any(|arc| arc.capacity.is_some())
    }

    /// How messages name an arc: `arc 3 (A → B)`.
    pub fn describe_arc(&self, id: ArcId) -> String {
        let arc = &self.arcs[id.index()];
        let (noun, arrow) = if arc.two_way { ("link", '↔') } else { (words::ARC, '→') };
        let ends = self.describe_ends(arc.tail, arrow, arc.head);
        format!("{noun} {id}{} ({ends})", quoted(&arc.name))
    }

    /// How messages name a commodity: `commodity 2 "Mail" (A → B)`.
    pub fn describe_commodity(&self, id: CommodityId) -> String {
        let commodity = &self.commodities[id.index()];
        let ends = self.describe_ends(commodity.source, '→', commodity.sink);
        format!("{} {id}{} ({ends})", words::COMMODITY, quoted(&commodity.name))
    }

    fn describe_ends(&self, from: NodeId, arrow: char, to: NodeId) -> String {
        let name = |id: NodeId| self.nodes.get(id.index()).map_or("?", |node| node.name.as_str());
        format!("{} {arrow} {}", name(from), name(to))
    }
}

fn quoted(name: &str) -> String {
    if name.is_empty() { String::new() } else { format!(" \"{name}\"") }
}

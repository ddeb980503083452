//! Making an instance in a program, with everything referred to by name.

use super::draft::{Arc, Backup, Commodity, Disjoint, Draft, Fixed, Metric, MetricKind, Node};
use super::error::Error;
use super::ids::{ArcId, CommodityId, NodeId};
use super::instance::Instance;
use std::collections::HashMap;

/// Values by the name of their metric.
type ByMetric = Vec<(String, f64)>;

/// Makes an [`Instance`] without a file. A node exists once something names it, and arcs and
/// commodities are numbered in the order in which they are added.
///
/// ```
/// use ndsr::{InstanceBuilder, Settings, Stopwatch, solve};
///
/// let mut network = InstanceBuilder::new();
/// network.sum_metric("delay");
/// network.link("A", "B", 1.0).weight("delay", 4.0);
/// network.link("B", "C", 1.0).weight("delay", 4.0);
/// network.link("A", "C", 5.0).weight("delay", 3.0);
/// network.commodity("A", "C").limit("delay", 6.0);
/// let solution = solve(&network.build()?, &Settings::default(), &mut Stopwatch::default())?;
/// assert_eq!(solution.objective, Some(5.0));
/// # Ok::<(), ndsr::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct InstanceBuilder {
    /// The metrics and the nodes.
    draft: Draft,
    ids: HashMap<String, NodeId>,
    arcs: Vec<ArcBuilder>,
    commodities: Vec<CommodityBuilder>,
}

/// An arc or link of an [`InstanceBuilder`].
#[derive(Clone, Debug)]
pub struct ArcBuilder {
    arc: Arc,
    weights: ByMetric,
}

/// A commodity of an [`InstanceBuilder`].
#[derive(Clone, Debug)]
pub struct CommodityBuilder {
    commodity: Commodity,
    limits: ByMetric,
    backup: Option<Disjoint>,
    backup_limits: ByMetric,
}

impl InstanceBuilder {
    /// An empty network.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a metric that adds up along a route, such as delay. Its limits are maxima.
    pub fn sum_metric(&mut self, name: &str) -> &mut Self {
        self.draft.metrics.push(Metric { name: name.into(), kind: MetricKind::Sum });
        self
    }

    /// Adds a metric that multiplies along a route, such as reliability. Its limits are minima.
    pub fn product_metric(&mut self, name: &str) -> &mut Self {
        self.draft.metrics.push(Metric { name: name.into(), kind: MetricKind::Product });
        self
    }

    /// Puts a node on the map, in degrees.
    pub fn site(&mut self, name: &str, longitude: f64, latitude: f64) -> &mut Self {
        let at = self.node(name).index();
        self.draft.nodes[at].location = Some([longitude, latitude]);
        self
    }

    /// Adds a one-way candidate arc.
    pub fn arc(&mut self, from: &str, to: &str, opening_cost: f64) -> &mut ArcBuilder {
        let arc = Arc::new(self.node(from), self.node(to), opening_cost, Vec::new());
        let at = self.arcs.len();
        self.arcs.push(ArcBuilder { arc, weights: Vec::new() });
        &mut self.arcs[at]
    }

    /// Adds a candidate link, whose one opening cost serves both directions.
    pub fn link(&mut self, from: &str, to: &str, opening_cost: f64) -> &mut ArcBuilder {
        let link = self.arc(from, to, opening_cost);
        link.arc.two_way = true;
        link
    }

    /// Adds a commodity of demand 1 with no limits.
    pub fn commodity(&mut self, from: &str, to: &str) -> &mut CommodityBuilder {
        let commodity = Commodity::new(self.node(from), self.node(to), Vec::new());
        let at = self.commodities.len();
        self.commodities.push(CommodityBuilder {
            commodity,
            limits: Vec::new(),
            backup: None,
            backup_limits: Vec::new(),
        });
        &mut self.commodities[at]
    }

    /// Validates all that was added.
    ///
    /// # Errors
    /// Names the item and the cause, such as a negative cost or a weight that is missing.
    pub fn build(&self) -> Result<Instance, Error> {
        let mut draft = self.draft.clone();
        for (at, ArcBuilder { arc, weights }) in self.arcs.iter().enumerate() {
            draft.arcs.push(arc.clone());
            draft.arcs[at].weights = (self.all_weights(weights))
                .map_err(|error| error.at(draft.describe_arc(ArcId::new(at))))?;
        }
        for (at, one) in self.commodities.iter().enumerate() {
            draft.commodities.push(one.commodity.clone());
            draft.commodities[at] = (self.complete(one))
                .map_err(|error| error.at(draft.describe_commodity(CommodityId::new(at))))?;
        }
        Ok(Instance::new(draft)?)
    }

    fn node(&mut self, name: &str) -> NodeId {
        let nodes = &mut self.draft.nodes;
        *self.ids.entry(name.into()).or_insert_with(|| {
            nodes.push(Node::new(name.into(), None));
            NodeId::new(nodes.len() - 1)
        })
    }

    fn complete(&self, one: &CommodityBuilder) -> Result<Commodity, Error> {
        if one.backup.is_none() && !one.backup_limits.is_empty() {
            return Err(Error::new("it has a backup limit but no backup"));
        }
        let limits = self.in_order(&one.backup_limits)?;
        let backup = one.backup.map(|disjoint| Backup { disjoint, limits });
        Ok(Commodity { limits: self.in_order(&one.limits)?, backup, ..one.commodity.clone() })
    }

    fn in_order(&self, values: &ByMetric) -> Result<Vec<Option<f64>>, Error> {
        let mut ordered = vec![None; self.draft.metrics.len()];
        for (name, value) in values {
            let at = self.draft.metrics.iter().position(|metric| metric.name == *name);
            let at = at.ok_or_else(|| Error::new(format!("unknown metric \"{name}\"")))?;
            ordered[at] = Some(*value);
        }
        Ok(ordered)
    }

    fn all_weights(&self, weights: &ByMetric) -> Result<Vec<f64>, Error> {
        let required = |(weight, Metric { name, .. }): (Option<f64>, &Metric)| {
            weight.ok_or_else(|| Error::new(format!("the weight for \"{name}\" is missing")))
        };
        self.in_order(weights)?.into_iter().zip(&self.draft.metrics).map(required).collect()
    }
}

impl ArcBuilder {
    /// Sets its weight in a metric. It needs one in each.
    pub fn weight(&mut self, metric: &str, weight: f64) -> &mut Self {
        self.weights.push((metric.into(), weight));
        self
    }

    /// Sets the cost per unit of demand, which is otherwise 0.
    pub fn flow_cost(&mut self, cost: f64) -> &mut Self {
        self.arc.flow_cost = cost;
        self
    }

    /// Sets the most demand that it carries; on a link, in both directions together.
    pub fn capacity(&mut self, capacity: f64) -> &mut Self {
        self.arc.capacity = Some(capacity);
        self
    }

    /// Has it fail together with the other arcs that have a risk of this name.
    pub fn risk(&mut self, name: &str) -> &mut Self {
        self.arc.risks.push(name.into());
        self
    }

    /// Has it paid for, whether or not a route uses it.
    pub fn force_open(&mut self) -> &mut Self {
        self.arc.fixed = Some(Fixed::Open);
        self
    }

    /// Keeps every route off it.
    pub fn force_closed(&mut self) -> &mut Self {
        self.arc.fixed = Some(Fixed::Closed);
        self
    }
}

impl CommodityBuilder {
    /// Sets the demand, which multiplies flow costs and takes capacity.
    pub fn demand(&mut self, demand: f64) -> &mut Self {
        self.commodity.demand = demand;
        self
    }

    /// Sets its limit in a metric.
    pub fn limit(&mut self, metric: &str, limit: f64) -> &mut Self {
        self.limits.push((metric.into(), limit));
        self
    }

    /// Asks for a second route that shares no arc and no risk with the first.
    pub fn link_disjoint_backup(&mut self) -> &mut Self {
        self.backup = Some(Disjoint::Link);
        self
    }

    /// Asks for a second route that shares no arc, no risk and no inner node with the first.
    pub fn node_disjoint_backup(&mut self) -> &mut Self {
        self.backup = Some(Disjoint::Node);
        self
    }

    /// Sets its backup's limit in a metric, which is otherwise the main route's.
    pub fn backup_limit(&mut self, metric: &str, limit: f64) -> &mut Self {
        self.backup_limits.push((metric.into(), limit));
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_built_instance_is_the_one_that_its_json_gives() {
        let mut network = InstanceBuilder::new();
        network.site("A", 13.4, 52.5).product_metric("uptime");
        network.link("A", "B", 5.0).weight("time", 2.0).weight("uptime", 0.9).force_open();
        network.arc("B", "A", 1.0).weight("time", 3.0).weight("uptime", 1.0).flow_cost(4.0);
        network.commodity("B", "A").demand(7.0).limit("time", 2.5).link_disjoint_backup();
        network
            .arc("A", "B", 2.0)
            .weight("time", 1.0)
            .weight("uptime", 1.0)
            .capacity(9.0)
            .risk("duct");
        network.commodity("A", "B").backup_limit("time", 4.0).node_disjoint_backup();
        let json = r#"{"version": 1, "metrics": [{"name": "uptime", "kind": "product"}, "time"],
            "nodes": [{"name": "A", "longitude": 13.4, "latitude": 52.5}, "B"],
            "arcs": [{"from": "A", "to": "B", "two_way": true, "opening_cost": 5, "fixed": "open",
                      "weights": {"time": 2, "uptime": 0.9}},
                     {"from": "B", "to": "A", "opening_cost": 1, "flow_cost": 4,
                      "weights": {"time": 3, "uptime": 1}},
                     {"from": "A", "to": "B", "opening_cost": 2, "capacity": 9, "risks": ["duct"],
                      "weights": {"time": 1, "uptime": 1}}],
            "commodities": [
                {"from": "B", "to": "A", "demand": 7, "limits": {"time": 2.5}, "backup": "link"},
                {"from": "A", "to": "B", "backup": "node", "backup_limits": {"time": 4}}]}"#;
        assert_eq!(network.sum_metric("time").build().unwrap(), Instance::read(json).unwrap());
    }

    #[test]
    fn a_fault_is_named_with_its_item() {
        let refusal = |add: fn(&mut InstanceBuilder)| {
            let mut network = InstanceBuilder::new();
            add(network.sum_metric("time"));
            network.build().unwrap_err().to_string()
        };
        assert_eq!(
            refusal(|it| _ = it.arc("A", "B", 1.0)),
            "arc 1 (A → B): the weight for \"time\" is missing"
        );
        assert_eq!(
            refusal(|it| _ = it.commodity("A", "B").limit("tim", 1.0)),
            "commodity 1 (A → B): unknown metric \"tim\""
        );
        assert_eq!(
            refusal(|it| _ = it.commodity("A", "B").backup_limit("time", 1.0)),
            "commodity 1 (A → B): it has a backup limit but no backup"
        );
        assert!(refusal(|it| _ = it.site("A", 0.0, 91.0)).starts_with("node 1: the longitude"));
    }
}

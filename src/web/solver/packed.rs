//! An instance on its way to a worker. As JSON, it would add a file reader to the first load.

use crate::model::{
    Arc, ArcId, Backup, Commodity, Disjoint, Draft, Error, Fixed, Instance, Metric, MetricKind,
    Node, NodeId, Override,
};
use serde::{Deserialize, Serialize};

/// The names and the numbers of a draft, each in the order in which `unpack` takes them.
/// An absent number is NaN, which no instance holds. Positions are left out.
#[derive(Clone, Serialize, Deserialize)]
pub struct Packed {
    names: Vec<String>,
    numbers: Vec<f64>,
}

impl Packed {
    #[cfg(feature = "web")]
    pub fn new(instance: &Instance) -> Self {
        let Draft { name, metrics, nodes, arcs, commodities, .. } = instance.data();
        let optional = |value: &Option<f64>| value.unwrap_or(f64::NAN);
        let mut names = vec![name.clone()];
        let counts = [metrics.len(), nodes.len(), arcs.len(), commodities.len()];
        let mut numbers = Vec::from(counts.map(|count| count as f64));
        for metric in metrics {
            names.push(metric.name.clone());
            numbers.push(f64::from(metric.kind == MetricKind::Product));
        }
        names.extend(nodes.iter().map(|node| node.name.clone()));
        for arc in arcs {
            names.push(arc.name.clone());
            let fixed = arc.fixed.map(|fixed| f64::from(fixed == Fixed::Open));
            numbers.extend([arc.tail, arc.head].map(|end| end.index() as f64));
            numbers.extend([
                f64::from(arc.two_way),
                arc.opening_cost,
                arc.flow_cost,
                optional(&fixed),
            ]);
            numbers.extend(&arc.weights);
            numbers.extend([optional(&arc.capacity), arc.risks.len() as f64]);
            names.extend_from_slice(&arc.risks);
        }
        for it in commodities {
            names.push(it.name.clone());
            numbers.extend([it.source.index() as f64, it.sink.index() as f64, it.demand]);
            numbers.extend(it.limits.iter().map(optional).chain([it.overrides.len() as f64]));
            for own in &it.overrides {
                numbers.extend([own.arc.index() as f64, optional(&own.flow_cost)]);
                numbers.extend(own.weights.iter().map(optional));
            }
            let backup = it.backup.as_ref();
            numbers.push(optional(&backup.map(|it| f64::from(it.disjoint == Disjoint::Node))));
            numbers.extend(backup.iter().flat_map(|it| &it.limits).map(optional));
        }
        Self { names, numbers }
    }

    pub fn unpack(self) -> Result<Instance, Error> {
        let (mut names, mut numbers) = (self.names.into_iter(), self.numbers.into_iter());
        let mut name = || names.next().unwrap_or_default();
        let mut next = || numbers.next().unwrap_or(f64::NAN);
        let optional = |value: f64| (!value.is_nan()).then_some(value);
        let [metrics, nodes, arcs, commodities] = [(); 4].map(|()| 0..next() as usize);
        let mut draft = Draft { name: name(), ..Draft::default() };
        draft.metrics.extend(metrics.clone().map(|_| Metric {
            name: name(),
            kind: if next() == 1.0 { MetricKind::Product } else { MetricKind::Sum },
        }));
        draft.nodes.extend(nodes.map(|_| Node::new(name(), None)));
        draft.arcs.extend(arcs.map(|_| Arc {
            name: name(),
            tail: NodeId::new(next() as usize),
            head: NodeId::new(next() as usize),
            two_way: next() == 1.0,
            opening_cost: next(),
            flow_cost: next(),
            fixed:
                optional(next()).map(|open| if open == 1.0 { Fixed::Open } else { Fixed::Closed }),
            weights: metrics.clone().map(|_| next()).collect(),
            capacity: optional(next()),
            risks: (0..next() as usize).map(|_| name()).collect(),
        }));
        draft.commodities.extend(commodities.map(|_| {
            Commodity {
                name: name(),
                source: NodeId::new(next() as usize),
                sink: NodeId::new(next() as usize),
                demand: next(),
                limits: metrics.clone().map(|_| optional(next())).collect(),
                overrides: (0..next() as usize)
                    .map(|_| Override {
                        arc: ArcId::new(next() as usize),
                        flow_cost: optional(next()),
                        weights: metrics.clone().map(|_| optional(next())).collect(),
                    })
                    .collect(),
                backup: optional(next()).map(|node| Backup {
                    disjoint: if node == 1.0 { Disjoint::Node } else { Disjoint::Link },
                    limits: metrics.clone().map(|_| optional(next())).collect(),
                }),
            }
        }));
        Ok(Instance::new(draft)?)
    }
}

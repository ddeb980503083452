//! What the tests of several formats share.

use crate::model::{
    Arc, ArcId, Commodity, Draft, Fixed, Instance, Metric, MetricKind, Node, NodeId, Override,
    Solution, check_routes,
};

pub const INSTANCE_V1: &str = include_str!("../../tests/fixtures/instance-v1.json");
pub const PUBLISHED: &str = include_str!("../../tests/fixtures/published.txt");

/// The instance in the frozen samples.
pub fn every_feature() -> Instance {
    let [a, b, c] = [0, 1, 2].map(NodeId::new);
    let node = |name: &str, position| Node { name: name.into(), position };
    let draft = Draft {
        name: "Every feature".into(),
        metrics: vec![
            Metric { name: "time".into(), kind: MetricKind::Sum },
            Metric { name: "uptime".into(), kind: MetricKind::Product },
        ],
        nodes: vec![
            node("Köln", Some([0.0, -20.5])),
            node("Łódź", Some([300.0, 40.0])),
            node("=1+1", None),
        ],
        arcs: vec![
            Arc {
                name: "Main".into(),
                two_way: true,
                flow_cost: 0.5,
                ..Arc::new(a, b, 1200.5, vec![0.1, 0.9])
            },
            Arc { fixed: Some(Fixed::Open), ..Arc::new(b, c, 30.0, vec![0.2, 0.9]) },
            Arc { fixed: Some(Fixed::Closed), ..Arc::new(b, c, 1.0, vec![0.125, 1.0]) },
        ],
        commodities: vec![
            Commodity {
                name: "Mail, \"express\"".into(),
                demand: 2.5,
                ..Commodity::new(a, c, vec![Some(0.3), Some(0.81)])
            },
            Commodity {
                overrides: vec![
                    Override {
                        arc: ArcId::new(0),
                        flow_cost: None,
                        weights: vec![Some(4.0), None],
                    },
                    Override { arc: ArcId::new(1), flow_cost: Some(7.0), weights: vec![None; 2] },
                ],
                ..Commodity::new(b, a, vec![None; 2])
            },
        ],
    };
    Instance::new(draft).unwrap()
}

pub fn every_feature_solved() -> Solution {
    let routes = [vec![ArcId::new(0), ArcId::new(1)], vec![ArcId::new(0)]];
    check_routes(&every_feature(), 1.0, &routes).unwrap()
}

pub fn refusal(bytes: impl AsRef<[u8]>) -> String {
    Instance::read(bytes).unwrap_err().to_string()
}

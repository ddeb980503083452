//! A network small enough to check by eye, for the editor's tests.

use super::answers::Answer;
use super::document::Document;
use super::fields::{self, Field};
use crate::model::*;

/// A → B → C costs 20 and takes 8. A → C costs 50 and takes 5. The commodity A → C may take 10.
pub fn triangle() -> Document {
    let [a, b, c] = [0, 1, 2].map(NodeId::new);
    let node = |name: &str, x, y| Node::new(name.into(), Some([x, y]));
    let draft = Draft {
        name: "Triangle".into(),
        currency: String::new(),
        metrics: vec![Metric { name: "time".into(), kind: MetricKind::Sum }],
        nodes: vec![node("A", -160.0, 0.0), node("B", 0.0, -120.0), node("C", 160.0, 0.0)],
        arcs: vec![
            Arc::new(a, b, 10.0, vec![4.0]),
            Arc::new(b, c, 10.0, vec![4.0]),
            Arc::new(a, c, 50.0, vec![5.0]),
        ],
        commodities: vec![Commodity::new(a, c, vec![Some(10.0)])],
    };
    Document::new(Instance::new(draft).unwrap(), 1.0)
}

pub fn solved_triangle() -> Document {
    let mut document = triangle();
    document.record(document.key(), answer(&document, &[0, 1], Status::Optimal));
    document
}

/// The design that sends the one commodity along `route`.
pub fn answer(document: &Document, route: &[usize], status: Status) -> Answer {
    let routes = [route.iter().copied().map(ArcId::new).collect()];
    let mut solution = check_routes(document.instance(), document.alpha(), &routes).unwrap();
    solution.status = status;
    solution.set_bound(if status == Status::Optimal { f64::INFINITY } else { 0.0 });
    Answer::own(solution)
}

pub fn set(document: &mut Document, item: Item, field: Field, text: &str) -> Result<(), Error> {
    document.edit(|draft, _| fields::write(draft, item, field, text))
}

pub fn node(index: usize) -> Item {
    Item::Node(NodeId::new(index))
}

pub fn arc(index: usize) -> Item {
    Item::Arc(ArcId::new(index))
}

pub fn commodity(index: usize) -> Item {
    Item::Commodity(CommodityId::new(index))
}

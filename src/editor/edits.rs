//! Changes to the structure of a draft.

use super::geometry::Point;
use super::selection::Selection;
use super::suggest;
use crate::model::{
    Arc, ArcId, Commodity, CommodityId, Draft, Error, Fixed, Item, Metric, MetricKind, Node, NodeId,
};
use std::collections::{BTreeMap, HashSet};

/// What can join two nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connection {
    Arc,
    Link,
    Commodity,
}

/// An empty network with one metric.
pub fn blank() -> Draft {
    let metrics = vec![Metric { name: "time".into(), kind: MetricKind::Sum }];
    Draft { name: "Untitled network".into(), metrics, ..Draft::default() }
}

pub fn force(draft: &mut Draft, arcs: impl IntoIterator<Item = ArcId>, fixed: Option<Fixed>) {
    arcs.into_iter().for_each(|id| draft.arcs[id.index()].fixed = fixed);
}

pub fn release_all(draft: &mut Draft) {
    draft.arcs.iter_mut().for_each(|arc| arc.fixed = None);
}

/// Adds a node with the first free name of A to Z, A2 to Z2 and so on.
pub fn add_node(draft: &mut Draft, position: Option<Point>) -> NodeId {
    let name = free_name(draft.nodes.iter().map(|node| &node.name), |at| {
        let letter = char::from(b'A' + (at % 26) as u8);
        if at < 26 { letter.into() } else { format!("{letter}{}", at / 26 + 1) }
    });
    draft.nodes.push(Node::new(name, position.map(Into::into)));
    NodeId::new(draft.nodes.len() - 1)
}

/// Joins two nodes, with values that suit the rest of the network.
pub fn connect(
    draft: &mut Draft,
    alpha: f64,
    kind: Connection,
    [from, to]: [NodeId; 2],
) -> Result<Item, Error> {
    if kind == Connection::Commodity {
        let id = CommodityId::new(draft.commodities.len());
        draft.commodities.push(Commodity::new(from, to, vec![None; draft.metrics.len()]));
        draft.commodities[id.index()].limits = suggest::limits(draft, alpha, id)?;
        return Ok(Item::Commodity(id));
    }
    let arc = Arc { two_way: kind == Connection::Link, ..suggest::arc(draft, from, to) };
    draft.arcs.push(arc);
    Ok(Item::Arc(ArcId::new(draft.arcs.len() - 1)))
}

/// Puts the first (0) or second (1) end of an arc or commodity on `node`.
pub fn reconnect(draft: &mut Draft, item: Item, end: usize, node: NodeId) {
    match (item, end) {
        (Item::Arc(id), 0) => draft.arcs[id.index()].tail = node,
        (Item::Arc(id), _) => draft.arcs[id.index()].head = node,
        (Item::Commodity(id), 0) => draft.commodities[id.index()].source = node,
        (Item::Commodity(id), _) => draft.commodities[id.index()].sink = node,
        _ => {}
    }
}

/// Removes the selection, and with a node all that starts or ends there.
pub fn delete(draft: &mut Draft, selection: &mut Selection) {
    let doomed = std::mem::take(selection);
    let nodes = retain(&mut draft.nodes, |at, _| !doomed.nodes.contains(&NodeId::new(at)));
    let renumber = |end: &mut NodeId| nodes[end.index()].map(|at| *end = NodeId::new(at)).is_some();
    let arcs = retain(&mut draft.arcs, |at, arc| {
        !doomed.arcs.contains(&ArcId::new(at)) && renumber(&mut arc.tail) && renumber(&mut arc.head)
    });
    retain(&mut draft.commodities, |at, it| {
        it.overrides
            .retain_mut(|own| arcs[own.arc.index()].map(|at| own.arc = ArcId::new(at)).is_some());
        let kept = !doomed.commodities.contains(&CommodityId::new(at));
        kept && renumber(&mut it.source) && renumber(&mut it.sink)
    });
}

/// Keeps the rows that `keep` accepts, and returns where each old row now stands.
fn retain<T>(rows: &mut Vec<T>, mut keep: impl FnMut(usize, &mut T) -> bool) -> Vec<Option<usize>> {
    let (mut places, mut kept) = (Vec::new(), 0);
    rows.retain_mut(|row| {
        let stays = keep(places.len(), row);
        places.push(stays.then_some(kept));
        kept += usize::from(stays);
        stays
    });
    places
}

/// Copies the selection and all that runs between its nodes, and selects the copies.
pub fn duplicate(draft: &mut Draft, selection: &mut Selection, offset: Point) {
    let originals = std::mem::take(selection);
    let mut names: HashSet<_> = draft.nodes.iter().map(|node| node.name.clone()).collect();
    let (mut node_copies, mut arc_copies) = (BTreeMap::new(), BTreeMap::new());
    for &id in &originals.nodes {
        let Node { name, position, .. } = draft.nodes[id.index()].clone();
        let mut numbered = (2_u32..).map(|number| format!("{name}{number}"));
        let name = numbered.find(|name| names.insert(name.clone())).unwrap_or_default();
        node_copies.insert(id, NodeId::new(draft.nodes.len()));
        let position = position.map(|old| (Point::from(old) + offset).into());
        draft.nodes.push(Node::new(name, position));
    }
    let inside = |ends: [NodeId; 2]| ends.iter().all(|end| node_copies.contains_key(end));
    let copy_of = |id: NodeId| node_copies.get(&id).copied().unwrap_or(id);
    for id in (0..draft.arcs.len()).map(ArcId::new) {
        let arc = &draft.arcs[id.index()];
        if originals.arcs.contains(&id) || inside([arc.tail, arc.head]) {
            arc_copies.insert(id, ArcId::new(draft.arcs.len()));
            let copy = Arc { tail: copy_of(arc.tail), head: copy_of(arc.head), ..arc.clone() };
            draft.arcs.push(copy);
        }
    }
    for id in (0..draft.commodities.len()).map(CommodityId::new) {
        let it = &draft.commodities[id.index()];
        if originals.commodities.contains(&id) || inside([it.source, it.sink]) {
            selection.commodities.insert(CommodityId::new(draft.commodities.len()));
            let mut copy = it.clone();
            (copy.source, copy.sink) = (copy_of(it.source), copy_of(it.sink));
            for own in &mut copy.overrides {
                own.arc = arc_copies.get(&own.arc).copied().unwrap_or(own.arc);
            }
            draft.commodities.push(copy);
        }
    }
    selection.nodes.extend(node_copies.values());
    selection.arcs.extend(arc_copies.values());
}

/// Adds a metric that limits nobody yet: a hop count, or a reliability of 0.99 per arc.
pub fn add_metric(draft: &mut Draft, kind: MetricKind) {
    let (stem, weight) = match kind {
        MetricKind::Sum => ("hops", 1.0),
        MetricKind::Product => ("reliability", 0.99),
    };
    let name = free_name(draft.metrics.iter().map(|metric| &metric.name), |at| {
        if at == 0 { stem.into() } else { format!("{stem} {}", at + 1) }
    });
    draft.metrics.push(Metric { name, kind });
    draft.arcs.iter_mut().for_each(|arc| arc.weights.push(weight));
    for commodity in &mut draft.commodities {
        commodity.limits.push(None);
        commodity.backup.iter_mut().for_each(|backup| backup.limits.push(None));
        commodity.overrides.iter_mut().for_each(|own| own.weights.push(None));
    }
}

pub fn remove_metric(draft: &mut Draft, metric: usize) {
    draft.metrics.remove(metric);
    for arc in &mut draft.arcs {
        arc.weights.remove(metric);
    }
    for commodity in &mut draft.commodities {
        commodity.limits.remove(metric);
        commodity.backup.iter_mut().for_each(|backup| _ = backup.limits.remove(metric));
        for own in &mut commodity.overrides {
            own.weights.remove(metric);
        }
    }
}

fn free_name<'a>(taken: impl Iterator<Item = &'a String>, nth: impl Fn(usize) -> String) -> String {
    let taken: HashSet<_> = taken.collect();
    (0..=taken.len()).map(nth).find(|name| !taken.contains(name)).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::fields::Field;
    use crate::editor::geometry::point;
    use crate::editor::testing::{commodity, node, set, triangle};

    #[test]
    fn deleting_a_node_takes_its_arcs_and_renumbers_own_values() {
        let mut document = triangle();
        set(&mut document, commodity(0), Field::OwnFlowCost(ArcId::new(0)), "1").unwrap();
        set(&mut document, commodity(0), Field::OwnFlowCost(ArcId::new(2)), "7").unwrap();
        let mut draft = document.draft().clone();
        delete(&mut draft, &mut Selection::of(node(1)));
        assert_eq!(draft.arcs, [Arc::new(NodeId::new(0), NodeId::new(1), 50.0, vec![5.0])]);
        let [own] = &draft.commodities[0].overrides[..] else { panic!("one should be left") };
        assert_eq!((own.arc, own.flow_cost), (ArcId::new(0), Some(7.0)));
    }

    #[test]
    fn duplicating_two_nodes_copies_what_runs_between_them() {
        let mut draft = triangle().draft().clone();
        let mut selection = [node(0), node(2)].into_iter().collect();
        duplicate(&mut draft, &mut selection, point(10.0, 10.0));
        assert_eq!(draft.describe_arc(ArcId::new(3)), "arc 4 (A2 → C2)");
        assert_eq!((draft.arcs.len(), draft.commodities.len(), selection.len()), (4, 2, 4));
    }

    #[test]
    fn adding_and_removing_a_metric_cancel_out() {
        let mut document = triangle();
        set(&mut document, commodity(0), Field::Backup, "link").unwrap();
        set(&mut document, commodity(0), Field::BackupLimit(0), "12").unwrap();
        let mut draft = document.draft().clone();
        add_metric(&mut draft, MetricKind::Product);
        assert_eq!(draft.commodities[0].backup_limits(), Some(vec![Some(12.0), None]));
        assert_eq!(draft.arcs[0].weights, [4.0, 0.99]);
        remove_metric(&mut draft, 1);
        assert_eq!(&draft, document.draft());
    }
}

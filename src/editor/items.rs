//! The ends of arcs and commodities, and how items and routes are written.

use crate::model::{ArcId, Draft, Item, NodeId};

/// The tail and head of an arc, or the source and sink of a commodity.
pub fn ends(draft: &Draft, item: Item) -> Option<[NodeId; 2]> {
    match item {
        Item::Arc(id) => draft.arcs.get(id.index()).map(|arc| [arc.tail, arc.head]),
        Item::Commodity(id) => draft.commodities.get(id.index()).map(|it| [it.source, it.sink]),
        _ => None,
    }
}

/// "A → B", "A ↔ B" or a node's name.
pub fn caption(draft: &Draft, item: Item) -> String {
    let name = |id: NodeId| &draft.nodes[id.index()].name;
    let two_way = matches!(item, Item::Arc(id) if draft.arcs[id.index()].two_way);
    match (item, ends(draft, item)) {
        (Item::Node(id), _) => name(id).clone(),
        (_, Some([from, to])) => {
            format!("{} {} {}", name(from), if two_way { '↔' } else { '→' }, name(to))
        }
        _ => String::new(),
    }
}

/// "A → B → C" for a route of the commodity at `index`.
pub fn route_text(draft: &Draft, index: usize, arcs: &[ArcId]) -> String {
    let mut here = draft.commodities[index].source;
    let mut text = caption(draft, Item::Node(here));
    for arc in arcs.iter().map(|id| &draft.arcs[id.index()]) {
        here = if arc.tail == here { arc.head } else { arc.tail };
        text = format!("{text} → {}", draft.nodes[here.index()].name);
    }
    text
}

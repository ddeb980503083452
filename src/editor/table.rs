//! The three tables of a draft, and the item in each of their rows.

use crate::model::{ArcId, CommodityId, Draft, Item, NodeId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Table {
    Nodes,
    Arcs,
    Commodities,
}

impl Table {
    pub fn of(item: Item) -> Option<(Self, usize)> {
        match item {
            Item::Node(id) => Some((Self::Nodes, id.index())),
            Item::Arc(id) => Some((Self::Arcs, id.index())),
            Item::Commodity(id) => Some((Self::Commodities, id.index())),
            Item::Whole | Item::Metric(_) => None,
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Nodes => "site",
            Self::Arcs => "link",
            Self::Commodities => "demand",
        }
    }

    pub fn len(self, draft: &Draft) -> usize {
        match self {
            Self::Nodes => draft.nodes.len(),
            Self::Arcs => draft.arcs.len(),
            Self::Commodities => draft.commodities.len(),
        }
    }

    pub fn item(self, index: usize) -> Item {
        match self {
            Self::Nodes => Item::Node(NodeId::new(index)),
            Self::Arcs => Item::Arc(ArcId::new(index)),
            Self::Commodities => Item::Commodity(CommodityId::new(index)),
        }
    }
}

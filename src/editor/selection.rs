//! What is selected, on the canvas and in the tables alike.

use super::table::Table;
use crate::model::{ArcId, CommodityId, Draft, Item, NodeId};
use std::collections::BTreeSet;

#[derive(Clone, Debug, Default, Hash, PartialEq)]
pub struct Selection {
    pub nodes: BTreeSet<NodeId>,
    pub arcs: BTreeSet<ArcId>,
    pub commodities: BTreeSet<CommodityId>,
}

impl Selection {
    pub fn of(item: Item) -> Self {
        [item].into_iter().collect()
    }

    pub fn everything(draft: &Draft) -> Self {
        let tables = [Table::Nodes, Table::Arcs, Table::Commodities].into_iter();
        tables.flat_map(|table| (0..table.len(draft)).map(move |at| table.item(at))).collect()
    }

    pub fn len(&self) -> usize {
        self.nodes.len() + self.arcs.len() + self.commodities.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn items(&self) -> impl Iterator<Item = Item> {
        let nodes = self.nodes.iter().copied().map(Item::Node);
        let arcs = self.arcs.iter().copied().map(Item::Arc);
        nodes.chain(arcs).chain(self.commodities.iter().copied().map(Item::Commodity))
    }

    /// The selected rows of one table.
    pub fn within(&self, table: Table) -> impl Iterator<Item = Item> {
        self.items().filter(move |&item| Table::of(item).is_some_and(|(own, _)| own == table))
    }

    /// The selected item, if there is exactly one.
    pub fn only(&self) -> Option<Item> {
        self.items().next().filter(|_| self.len() == 1)
    }

    pub fn only_commodity(&self) -> Option<CommodityId> {
        self.commodities.first().copied().filter(|_| self.len() == 1)
    }

    pub fn contains(&self, item: Item) -> bool {
        match item {
            Item::Node(id) => self.nodes.contains(&id),
            Item::Arc(id) => self.arcs.contains(&id),
            Item::Commodity(id) => self.commodities.contains(&id),
            Item::Whole | Item::Metric(_) => false,
        }
    }

    pub fn set(&mut self, item: Item, selected: bool) {
        fn set<T: Ord>(set: &mut BTreeSet<T>, id: T, selected: bool) {
            let _changed = if selected { set.insert(id) } else { set.remove(&id) };
        }
        match item {
            Item::Node(id) => set(&mut self.nodes, id, selected),
            Item::Arc(id) => set(&mut self.arcs, id, selected),
            Item::Commodity(id) => set(&mut self.commodities, id, selected),
            Item::Whole | Item::Metric(_) => {}
        }
    }

    pub fn toggle(&mut self, item: Item) {
        self.set(item, !self.contains(item));
    }
}

impl FromIterator<Item> for Selection {
    fn from_iter<I: IntoIterator<Item = Item>>(items: I) -> Self {
        let mut selection = Self::default();
        items.into_iter().for_each(|item| selection.set(item, true));
        selection
    }
}

//! The columns and the order of the rows in the tables of nodes, arcs and commodities.

use super::fields::{self, Field};
use crate::model::{ArcId, CommodityId, Draft, Item, NodeId};
use std::cmp::Ordering;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Table {
    Nodes,
    Arcs,
    Commodities,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Order {
    pub column: Option<Field>,
    pub descending: bool,
    /// Words that must each stand somewhere in a row.
    pub filter: String,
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
            Self::Nodes => "node",
            Self::Arcs => "arc",
            Self::Commodities => "commodity",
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

    pub fn columns(self, draft: &Draft) -> Vec<Field> {
        use Field::*;
        let per_metric = |field: fn(usize) -> Field| (0..draft.metrics.len()).map(field).collect();
        match self {
            Self::Nodes => vec![Name, X, Y],
            Self::Arcs => {
                let last = vec![TwoWay, Forced, Name];
                [vec![From, To, OpeningCost, FlowCost], per_metric(Weight), last].concat()
            }
            Self::Commodities => [vec![From, To, Demand], per_metric(Limit), vec![Name]].concat(),
        }
    }

    /// The indices of the rows that pass the filter, in order.
    pub fn rows(self, draft: &Draft, order: &Order) -> Vec<usize> {
        let (columns, filter) = (self.columns(draft), order.filter.to_lowercase());
        let text = |at: usize, field| fields::read(draft, self.item(at), field).to_lowercase();
        let passes = |&at: &usize| {
            let found = |word| columns.iter().any(|&field| text(at, field).contains(word));
            filter.split_whitespace().all(found)
        };
        let mut rows: Vec<_> = (0..self.len(draft)).filter(passes).collect();
        if let Some(field) = order.column.filter(|field| columns.contains(field)) {
            // Names that are numbers sort as numbers, and an absent limit after every other.
            let key = |text: String| (text.parse().unwrap_or(f64::INFINITY), text);
            let keys: Vec<_> = (0..self.len(draft)).map(|at| key(text(at, field))).collect();
            rows = order_by(rows, &|a, b| {
                keys[a].0.total_cmp(&keys[b].0).then(keys[a].1.cmp(&keys[b].1))
            });
        }
        if order.descending {
            rows.reverse();
        }
        rows
    }
}

/// Sorts places in a list, ties in their own order. Every sort with a closure of its own would
/// add kilobytes to the page, so all share this one.
pub fn order_by(mut places: Vec<usize>, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    places.sort_unstable_by(|&a, &b| compare(a, b).then(a.cmp(&b)));
    places
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::testing::{arc, set, triangle};

    #[test]
    fn numbers_sort_by_value() {
        let mut document = triangle();
        set(&mut document, arc(1), Field::OpeningCost, "9").unwrap();
        let order = Order { column: Some(Field::OpeningCost), ..Order::default() };
        assert_eq!(Table::Arcs.rows(document.draft(), &order), [1, 0, 2]);
    }

    #[test]
    fn a_row_must_hold_every_word_of_the_filter() {
        let order = Order { filter: "c 10".into(), ..Order::default() };
        assert_eq!(Table::Arcs.rows(triangle().draft(), &order), [1]);
    }
}

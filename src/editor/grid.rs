//! The columns that a table shows, and the order of its rows.

use super::fields::{self, Field};
use super::{sorting::order_by, table::Table};
use crate::model::Draft;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Order {
    pub column: Option<Field>,
    pub descending: bool,
    /// Words that must each stand somewhere in a row.
    pub filter: String,
}

/// The columns that `table` shows.
pub fn columns(table: Table, draft: &Draft) -> Vec<Field> {
    let (on_map, has_backups) = (draft.is_on_map(), draft.has_backups());
    let mut columns = all_columns(table, draft);
    columns.retain(|field| match field {
        Field::X | Field::Y => !on_map,
        Field::Longitude | Field::Latitude => on_map,
        _ => has_backups || !field.needs_backup(),
    });
    columns
}

/// With those that the network has no use for yet.
pub fn all_columns(table: Table, draft: &Draft) -> Vec<Field> {
    use Field::*;
    let per_metric = |field: fn(usize) -> Field| (0..draft.metrics.len()).map(field).collect();
    match table {
        Table::Nodes => vec![Name, X, Y, Longitude, Latitude],
        Table::Arcs => {
            let last = vec![Capacity, TwoWay, Forced, Risks, Name];
            [vec![From, To, OpeningCost, FlowCost], per_metric(Weight), last].concat()
        }
        Table::Commodities => {
            let main = [vec![From, To, Demand], per_metric(Limit)].concat();
            [main, vec![Backup], per_metric(BackupLimit), vec![Name]].concat()
        }
    }
}

/// The indices of the rows that pass the filter, in order.
pub fn rows(table: Table, draft: &Draft, order: &Order) -> Vec<usize> {
    let (columns, filter) = (columns(table, draft), order.filter.to_lowercase());
    let text = |at: usize, field| match fields::read_number(draft, table.item(at), field) {
        Some(number) => number.to_string(),
        None => fields::read(draft, table.item(at), field).to_lowercase(),
    };
    let passes = |&at: &usize| {
        let found = |word| columns.iter().any(|&field| text(at, field).contains(word));
        filter.split_whitespace().all(found)
    };
    let mut rows: Vec<_> = (0..table.len(draft)).filter(passes).collect();
    if let Some(field) = order.column.filter(|field| columns.contains(field)) {
        // Names that are numbers sort as numbers, and an absent limit after every other.
        let key = |text: String| (text.parse().unwrap_or(f64::INFINITY), text);
        let keys: Vec<_> = (0..table.len(draft)).map(|at| key(text(at, field))).collect();
        rows =
            order_by(rows, &|a, b| keys[a].0.total_cmp(&keys[b].0).then(keys[a].1.cmp(&keys[b].1)));
    }
    if order.descending {
        rows.reverse();
    }
    rows
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::testing::{arc, set, triangle};

    #[test]
    fn numbers_sort_by_value() {
        let mut document = triangle();
        set(&mut document, arc(1), Field::OpeningCost, "9").unwrap();
        set(&mut document, arc(0), Field::OpeningCost, "100000").unwrap();
        set(&mut document, arc(2), Field::OpeningCost, "20000").unwrap();
        let order = Order { column: Some(Field::OpeningCost), ..Order::default() };
        assert_eq!(rows(Table::Arcs, document.draft(), &order), [1, 2, 0]);
    }

    #[test]
    fn a_row_must_hold_every_word_of_the_filter() {
        let order = Order { filter: "c 10".into(), ..Order::default() };
        assert_eq!(rows(Table::Arcs, triangle().draft(), &order), [1]);
    }
}

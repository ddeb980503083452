//! How the cells of a result table read, and the order of its rows.

use crate::editor::numbers::{exact, money, rounded, short};
use crate::editor::sorting::order_by;
use crate::formats::cells::Cell;
use crate::formats::results::{Kind, ResultTable};

pub fn text(cell: &Cell, kind: Kind, currency: &str) -> String {
    let &Cell::Number(value) = cell else { return cell.text().into() };
    match kind {
        Kind::Text | Kind::Serial => exact(value),
        Kind::Amount => short(value),
        Kind::Fraction => rounded(value, 7),
        Kind::Money => money(value, currency),
        // Rounded down, so that only what is on its limit reads 100%.
        Kind::Percent => exact(value.floor()) + "%",
    }
}

/// The column that rows are sorted by.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sort {
    pub column: usize,
    pub descending: bool,
}

/// The places of the rows in order. Empty cells come last either way, and ties as they stood.
pub fn order(table: &ResultTable, sort: Option<Sort>) -> Vec<usize> {
    let places = (0..table.rows.len()).collect();
    let Some(Sort { column, descending }) = sort.filter(|it| it.column < table.columns.len())
    else {
        return places;
    };
    let key = |cell: &Cell| match cell {
        Cell::Number(value) => (false, *value, String::new()),
        _ => (cell.is_empty(), 0.0, cell.text().to_lowercase()),
    };
    let keys: Vec<_> = table.rows.iter().map(|row| key(&row.cells[column])).collect();
    order_by(places, &|a, b| {
        let (a, b) = (&keys[a], &keys[b]);
        let rising = a.1.total_cmp(&b.1).then_with(|| a.2.cmp(&b.2));
        a.0.cmp(&b.0).then(if descending { rising.reverse() } else { rising })
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::results::Row;

    #[test]
    fn numbers_sort_by_value_and_empty_cells_come_last() {
        let row =
            |value: Option<f64>| Row { item: None, cells: vec![value.into()], is_tight: false };
        let rows = [Some(10.0), None, Some(9.0), Some(10.0)].map(row);
        let table = ResultTable::new(&[("Load", Kind::Amount)], rows.into());
        let sorted = |descending| order(&table, Some(Sort { column: 0, descending }));
        assert_eq!([sorted(false), sorted(true)], [[2, 0, 3, 1], [0, 3, 2, 1]]);
    }

    #[test]
    fn only_what_is_on_its_limit_reads_100_percent() {
        let shown = [99.9, 100.0].map(|value| text(&value.into(), Kind::Percent, ""));
        assert_eq!(shown, ["99%", "100%"]);
    }
}

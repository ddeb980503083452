//! How the cells of a result table read, and the order of its rows.

use crate::editor::numbers::{exact, grouped, money, round_to_step, rounded};
use crate::editor::sorting::order_by;
use crate::formats::cells::Cell;
use crate::formats::results::{Column, Kind, ResultTable};

pub fn text(cell: &Cell, column: &Column, currency: &str) -> String {
    let &Cell::Number(value) = cell else { return cell.text().into() };
    let step = 10_f64.powi(-(column.decimals as i32));
    let shown = round_to_step(value, step);
    match column.kind {
        Kind::Text | Kind::Serial => exact(value),
        // What is not zero never reads as zero.
        Kind::Amount | Kind::Fraction if value > 0.0 && shown == 0.0 => rounded(value, 1),
        Kind::Money if value > 0.0 && shown == 0.0 => money(value, currency),
        Kind::Money if !currency.is_empty() => {
            let (text, whole) = (money(shown, currency), grouped(shown));
            let lacks_cents = column.decimals > 0 && shown.fract() == 0.0;
            if lacks_cents { text.replacen(&whole, &format!("{whole}.00"), 1) } else { text }
        }
        Kind::Amount | Kind::Fraction | Kind::Money => {
            let padded = format!("{shown:.*}", column.decimals);
            grouped(shown.trunc()) + padded.find('.').map_or("", |at| &padded[at..])
        }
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

    fn table(kind: Kind, values: &[Option<f64>]) -> ResultTable {
        let row =
            |&value: &Option<f64>| Row { item: None, cells: vec![value.into()], is_tight: false };
        ResultTable::new(&[("Load", kind)], values.iter().map(row).collect())
    }

    fn shown<const N: usize>(kind: Kind, values: [f64; N]) -> [String; N] {
        let table = table(kind, &values.map(Some));
        values.map(|value| text(&value.into(), &table.columns[0], ""))
    }

    #[test]
    fn a_column_has_the_same_few_decimals_in_every_row() {
        assert_eq!(shown(Kind::Amount, [6.891_23, 0.5, 7.0]), ["6.891", "0.500", "7.000"]);
        assert_eq!(shown(Kind::Amount, [12_000.0, 0.3, 0.004]), ["12,000.0", "0.3", "0.004"]);
        assert_eq!(shown(Kind::Money, [1200.0, 0.0]), ["1,200", "0"]);
        let costs = table(Kind::Money, &[Some(1200.0), Some(2.5)]);
        assert_eq!(text(&1200.0.into(), &costs.columns[0], "€"), "€1,200.00");
        assert_eq!(shown(Kind::Fraction, [0.99, 0.999_95]), ["0.99000", "0.99995"]);
    }

    #[test]
    fn numbers_sort_by_value_and_empty_cells_come_last() {
        let table = table(Kind::Amount, &[Some(10.0), None, Some(9.0), Some(10.0)]);
        let sorted = |descending| order(&table, Some(Sort { column: 0, descending }));
        assert_eq!([sorted(false), sorted(true)], [[2, 0, 3, 1], [0, 3, 2, 1]]);
    }

    #[test]
    fn only_what_is_on_its_limit_reads_100_percent() {
        assert_eq!(shown(Kind::Percent, [99.9, 100.0]), ["99%", "100%"]);
    }
}

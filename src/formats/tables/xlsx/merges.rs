//! A merged cell counts for every cell that it covers.

use crate::formats::cells::Cell;
use crate::formats::limits::Budget;
use crate::formats::tables::sheet::Row;
use crate::model::Error;
use calamine::Dimensions;

/// A title that is merged across a table stays one cell, and columns that are merged only to widen
/// their neighbour stay empty.
pub fn fill(rows: &mut [Row], merges: &[Dimensions], budget: &mut Budget) -> Result<(), Error> {
    let mut in_use = vec![false; rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)];
    for (at, cell) in rows.iter().flat_map(|row| row.cells.iter().enumerate()) {
        in_use[at] |= !cell.is_empty();
    }
    for &Dimensions { start: (top, left), end: (bottom, right) } in merges {
        let first = rows.partition_point(|row| row.number <= top as usize);
        let end = rows.partition_point(|row| row.number <= bottom as usize + 1);
        let Some(row) = rows.get(first).filter(|row| row.number == top as usize + 1) else {
            continue;
        };
        let (left, value) = (left as usize, row.cell(left as usize).clone());
        if value.is_empty() || end <= first {
            continue;
        }
        let is_title = row.filled().nth(1).is_none();
        let right = if is_title { left } else { (right as usize).clamp(left, in_use.len() - 1) };
        for row in &mut rows[first..end] {
            budget.spend((right + 1).saturating_sub(left.min(row.cells.len())))?;
            row.cells.resize(row.cells.len().max(right + 1), Cell::Empty);
            for at in (left..=right).filter(|&at| in_use[at]) {
                budget.spend_copy(&value.text())?;
                row.cells[at] = value.clone();
            }
        }
    }
    Ok(())
}

//! Rows pasted from a spreadsheet into a table.

use super::edits::{self, Connection};
use super::fields::{self, Field};
use super::grid;
use super::selection::Selection;
use super::table::Table;
use crate::model::{Commodity, Draft, Error, Item, Node, NodeId};

/// Where pasted cells land: over `rows`, from `column` on, and then in new rows.
#[derive(Clone, Debug, Default)]
pub struct Target {
    pub rows: Vec<usize>,
    pub column: usize,
}

/// Whether `text` is more than the one value that an input would take by itself.
pub fn is_rows(text: &str) -> bool {
    text.trim_end_matches(['\r', '\n']).contains(['\t', '\n'])
}

/// Writes tab-separated `text` into `table`, and returns the rows that it touched. A first line
/// of column titles sets the order of the columns, and an unknown node name makes a new node.
pub fn paste(
    draft: &mut Draft,
    table: Table,
    target: &Target,
    text: &str,
) -> Result<Selection, Error> {
    let mut lines = split(text)?;
    let mut columns = grid::columns(table, draft);
    let known = grid::all_columns(table, draft);
    if let Some(named) = lines.first().and_then(|(_, cells)| header(draft, &known, cells)) {
        columns = named;
        lines.remove(0);
    } else {
        columns.drain(..target.column);
    }
    let mut touched = Selection::default();
    for (at, (line, cells)) in lines.iter().enumerate() {
        let row = target.rows.get(at).map(|&row| table.item(row));
        let item = paste_row(draft, table, row, &columns, cells);
        touched.set(item.map_err(|error| error.at(format!("pasted row {line}")))?, true);
    }
    Ok(touched)
}

/// The lines that hold anything, each with its number and its trimmed cells.
fn split(text: &str) -> Result<Vec<(usize, Vec<String>)>, Error> {
    let mut reader = csv::ReaderBuilder::new();
    reader.delimiter(b'\t').has_headers(false).flexible(true);
    let mut lines = Vec::new();
    for (at, record) in reader.from_reader(text.as_bytes()).records().enumerate() {
        let record = record.map_err(|error| Error::new(error.to_string()))?;
        let cells: Vec<_> = record.iter().map(|cell| cell.trim().to_owned()).collect();
        if cells.iter().any(|cell| !cell.is_empty()) {
            lines.push((at + 1, cells));
        }
    }
    Ok(lines)
}

fn header(draft: &Draft, columns: &[Field], cells: &[String]) -> Option<Vec<Field>> {
    let simple = |title: &str| title.to_lowercase().replace([' ', '_', '-'], "");
    // Each column is taken once, since a metric may bear the title of another column.
    let mut free = columns.to_vec();
    let column = |cell: &String| {
        let is_named = |title: &str| simple(title) == simple(cell);
        let by_page = free.iter().position(|field| is_named(&field.title(draft)));
        let by_paper = || free.iter().position(|field| field.paper_title().is_some_and(is_named));
        by_page.or_else(by_paper).map(|at| free.remove(at))
    };
    cells.iter().map(column).collect()
}

fn paste_row(
    draft: &mut Draft,
    table: Table,
    row: Option<Item>,
    columns: &[Field],
    cells: &[String],
) -> Result<Item, Error> {
    if cells.iter().skip(columns.len()).any(|cell| !cell.is_empty()) {
        let (cells, columns) = (cells.len(), columns.len());
        return Err(Error::new(format!("it has {cells} cells for {columns} columns")));
    }
    let given = || columns.iter().copied().zip(cells);
    let mut end = |wanted| {
        let named = given().find(|(field, name)| *field == wanted && !name.is_empty());
        named.map(|(_, name)| node_named(draft, name))
    };
    let item = match (row, table, end(Field::From).zip(end(Field::To))) {
        (Some(item), ..) => item,
        (None, Table::Nodes, _) => Item::Node(edits::add_node(draft, None)),
        (None, _, None) => return Err(Error::new("a new row needs both From and To")),
        (None, Table::Arcs, Some(ends)) => {
            edits::connect(draft, 1.0, Connection::Arc, ends.into())?
        }
        (None, Table::Commodities, Some((from, to))) => {
            draft.commodities.push(Commodity::new(from, to, vec![None; draft.metrics.len()]));
            table.item(draft.commodities.len() - 1)
        }
    };
    // In a new row, an empty cell leaves the suggested value.
    let filled = || given().filter(|(_, cell)| row.is_some() || !cell.is_empty());
    // A backup must be there before its limits are.
    let group = |late| filled().filter(move |(field, _)| field.needs_backup() == late);
    for (field, cell) in group(false).chain(group(true)) {
        fields::write(draft, item, field, cell).map_err(|error| error.at(field.title(draft)))?;
    }
    Ok(item)
}

fn node_named(draft: &mut Draft, name: &str) -> NodeId {
    fields::find_node(draft, name).unwrap_or_else(|_| {
        draft.nodes.push(Node::new(name.into(), None));
        NodeId::new(draft.nodes.len() - 1)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::testing::triangle;
    use crate::model::Arc;

    fn pasted(target: &Target, text: &str) -> Result<Draft, Error> {
        let mut draft = triangle().draft().clone();
        paste(&mut draft, Table::Arcs, target, text).map(|_| draft)
    }

    #[test]
    fn a_header_sets_the_order_and_unknown_nodes_are_added() {
        let text = "TIME\tto\tFrom\topening_cost\r\n\r\n1,5\tOslo\tC\t7\r\n";
        let draft = pasted(&Target::default(), text).unwrap();
        assert_eq!(draft.nodes[3].name, "Oslo");
        assert_eq!(draft.arcs[3], Arc::new(NodeId::new(2), NodeId::new(3), 7.0, vec![1.5]));
    }

    #[test]
    fn titles_are_read_in_the_words_of_the_page_and_of_the_paper() {
        for titles in ["Carrying cost\tBuild cost", "Flow cost\tOpening cost"] {
            let draft = pasted(&Target::default(), &format!("From\tTo\t{titles}\nC\tA\t2\t7"));
            let arc = &draft.unwrap().arcs[3];
            assert_eq!((arc.flow_cost, arc.opening_cost), (2.0, 7.0), "{titles}");
        }
        for title in ["Volume", "Demand"] {
            let mut draft = triangle().draft().clone();
            let text = format!("{title}\tFrom\tTo\n8\tA\tB");
            paste(&mut draft, Table::Commodities, &Target::default(), &text).unwrap();
            assert_eq!(draft.commodities.last().unwrap().demand, 8.0, "{title}");
        }
    }

    #[test]
    fn a_metric_with_the_title_of_a_cost_keeps_its_own_column() {
        let mut draft = triangle().draft().clone();
        draft.metrics[0].name = "build cost".into();
        let text = "From\tTo\tOpening cost\tBuild cost\nC\tA\t7\t2";
        paste(&mut draft, Table::Arcs, &Target::default(), text).unwrap();
        assert_eq!((draft.arcs[3].opening_cost, draft.arcs[3].weights[0]), (7.0, 2.0));
    }

    #[test]
    fn capacities_risks_and_backups_are_pasted_in_any_order() {
        let mut draft =
            pasted(&Target::default(), "From\tTo\tRisks\tCapacity\nC\tA\ta; b\t40").unwrap();
        assert_eq!((draft.arcs[3].capacity, draft.arcs[3].risks.len()), (Some(40.0), 2));
        let text = "From\tTo\tBackup max time\tBackup\nA\tB\t9\tlink\nB\tC\t\t";
        paste(&mut draft, Table::Commodities, &Target::default(), text).unwrap();
        let limits: Vec<_> = draft.commodities.iter().map(Commodity::backup_limits).collect();
        assert_eq!(limits, [None, Some(vec![Some(9.0)]), None]);
    }

    #[test]
    fn cells_overwrite_rows_in_the_order_shown() {
        let draft = pasted(&Target { rows: vec![2, 0], column: 2 }, "1\n2\n").unwrap();
        let costs: Vec<_> = draft.arcs.iter().map(|arc| arc.opening_cost).collect();
        assert_eq!(costs, [2.0, 10.0, 1.0]);
    }

    #[test]
    fn a_bad_cell_is_named_by_row_and_column() {
        let error = pasted(&Target::default(), "A\tB\t1\nA\tB\tdear").unwrap_err().to_string();
        assert!(error.starts_with("pasted row 2, Build cost"), "{error}");
    }
}

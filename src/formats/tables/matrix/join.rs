//! Joining the matrices of one kind into a table with a column for each.

use super::extent::node_key;
use crate::formats::cells::Cell;
use crate::formats::notes::counted;
use crate::formats::options::Options;
use crate::formats::tables::layout::{Column, Layout, in_use};
use crate::formats::tables::role::{Kind, Role};
use crate::formats::tables::sheet::{Row, Shape, Table};
use crate::formats::tables::values::Values;
use crate::model::Error;
use crate::model::words::either;
use std::collections::{HashMap, HashSet};

type Pair = [usize; 2];

pub struct Joined {
    table: Table,
    kind: Kind,
    columns: Vec<Column>,
}

impl Joined {
    pub fn layout(&self) -> Layout<'_> {
        Layout { table: &self.table, kind: self.kind, columns: self.columns.clone() }
    }
}

struct Matrix<'a> {
    layout: &'a Layout<'a>,
    entries: Vec<(Pair, &'a Row)>,
    values: HashMap<Pair, f64>,
    is_mirrored: bool,
    /// Its rows stand for the end that the first matrix's columns do.
    is_turned: bool,
}

impl Matrix<'_> {
    fn column(&self) -> &Column {
        &self.layout.columns[2]
    }

    fn is_symmetric(&self) -> bool {
        let value = |pair: Pair| self.values.get(&pair).copied().unwrap_or(0.0);
        self.is_mirrored || self.values.iter().all(|(&[from, to], &it)| it == value([to, from]))
    }

    /// The other direction stands in for a missing or zero value, if `either_way`.
    fn get(&self, [from, to]: Pair, either_way: bool) -> Option<f64> {
        let own = self.values.get(&[from, to]).copied();
        let other =
            self.values.get(&[to, from]).copied().filter(|_| either_way || self.is_mirrored);
        own.filter(|&value| value != 0.0).or(other).or(own)
    }
}

pub fn join(
    layouts: &[Layout],
    kind: Kind,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<Option<Joined>, Error> {
    let mut ids = HashMap::new();
    let matrices = in_use(layouts, kind).filter(|layout| layout.is_matrix());
    let first_way = matrices.clone().next().is_some_and(Layout::is_turned);
    let matrices = matrices.map(|layout| {
        let values = Values::new(layout, layouts, options.decimal);
        read(&values, layout.is_turned() != first_way, &mut ids)
    });
    let matrices: Vec<Matrix> = matrices.collect::<Result<_, _>>()?;
    let Some(first) = matrices.first() else { return Ok(None) };
    for (at, matrix) in matrices.iter().enumerate() {
        let role = &matrix.column().role;
        if !matches!(role, Role::Metric(_))
            && matrices[..at].iter().any(|it| it.column().role == *role)
        {
            let cause = format!(
                "this is a second matrix of {role}; leave one out, or give it another role"
            );
            return Err(matrix.layout.table.origin.locate(Error::new(cause)));
        }
    }
    let are_symmetric = matrices.iter().all(Matrix::is_symmetric);
    let two_way = kind == Kind::Arcs && !options.one_way && (options.two_way || are_symmetric);
    if two_way && !are_symmetric {
        notes.push(
            "Where a matrix's two directions differ, the link has the first one's value".into(),
        );
    }
    let rows = match kind {
        Kind::Arcs => arc_rows(&matrices, two_way, notes),
        _ => commodity_rows(&matrices),
    };
    let (mut headings, mut columns) =
        (first.layout.table.headings[..2].to_vec(), first.layout.columns[..2].to_vec());
    headings.extend(matrices.iter().map(|it| it.layout.table.headings[2].clone()));
    columns.extend(matrices.iter().map(|it| it.column().clone()));
    let (origin, shape) =
        (first.layout.table.origin.clone(), Shape::Matrix { is_mirrored: two_way });
    Ok(Some(Joined {
        table: Table { origin, hint: Some(kind), headings, rows, shape },
        kind,
        columns,
    }))
}

fn read<'a>(
    values: &Values<'a>,
    is_turned: bool,
    ids: &mut HashMap<String, usize>,
) -> Result<Matrix<'a>, Error> {
    let is_mirrored = values.table.shape == Shape::Matrix { is_mirrored: true };
    let mut matrix = Matrix {
        layout: values.layout,
        entries: Vec::new(),
        values: HashMap::new(),
        is_mirrored,
        is_turned,
    };
    for row in &values.table.rows {
        let pair = [is_turned, !is_turned].map(|at| {
            let next = ids.len();
            *ids.entry(node_key(row.cell(usize::from(at)))).or_insert(next)
        });
        matrix.entries.push((pair, row));
        matrix.values.insert(pair, values.number_at(row, 2)?.unwrap_or(0.0));
    }
    Ok(matrix)
}

fn row(source: &Row, is_reversed: bool, values: impl Iterator<Item = Option<f64>>) -> Row {
    let ends = [is_reversed, !is_reversed].map(|at| source.cell(usize::from(at)).clone());
    Row { number: source.number, cells: ends.into_iter().chain(values.map(Cell::from)).collect() }
}

/// A pair is an arc if every matrix has a value for it, and not all of those are 0.
fn arc_rows(matrices: &[Matrix], two_way: bool, notes: &mut Vec<String>) -> Vec<Row> {
    let (mut rows, mut seen, mut gaps, mut zeros, mut free) = (Vec::new(), HashSet::new(), 0, 0, 0);
    for matrix in matrices {
        let turns = if matrix.is_mirrored { &[false, true][..] } else { &[false] };
        for (&([from, to], source), &turned) in
            matrix.entries.iter().flat_map(|it| turns.iter().map(move |turn| (it, turn)))
        {
            let pair = if turned { [to, from] } else { [from, to] };
            if !seen.insert(if two_way { [from.min(to), from.max(to)] } else { pair }) {
                continue;
            }
            let values = || matrices.iter().map(|it| it.get(pair, two_way));
            if values().flatten().all(|value| value == 0.0) {
                zeros += 1;
            } else if values().any(|value| value.is_none()) {
                gaps += 1;
            } else {
                free += usize::from(values().any(|value| value == Some(0.0)));
                rows.push(row(source, turned != matrix.is_turned, values()));
            }
        }
    }
    for (count, text) in [
        (
            zeros,
            either("only 0 in the matrix, and so no arc", "only 0 in the matrix, and so no link"),
        ),
        (
            gaps,
            either(
                "no value in one of the matrices, and so no arc",
                "no value in one of the matrices, and so no link",
            ),
        ),
        (free, "0 in one matrix but not in all, which was taken as a true 0"),
    ] {
        notes.extend(
            (count > 0).then(|| format!("{} {text}", counted(count, "pair has", "pairs have"))),
        );
    }
    rows
}

/// A pair is a commodity if it has traffic, or, with no matrix of traffic, a limit.
fn commodity_rows(matrices: &[Matrix]) -> Vec<Row> {
    let has_traffic = matrices.iter().any(|it| it.column().role == Role::Demand);
    let deciding = matrices.iter().filter(|it| it.column().role == Role::Demand || !has_traffic);
    let (mut rows, mut seen) = (Vec::new(), HashSet::new());
    for matrix in deciding {
        for &(pair, source) in &matrix.entries {
            if matrix.values[&pair] != 0.0 && seen.insert(pair) {
                let values = matrices.iter().map(|it| it.get(pair, false));
                rows.push(row(source, matrix.is_turned, values));
            }
        }
    }
    rows
}

//! The roles in a table of nodes: which column names them, and which the other tables refer to.

use crate::formats::names::fold;
use crate::formats::tables::layout::Layout;
use crate::formats::tables::role::{Kind, Role};
use crate::formats::tables::sheet::Shape;
use std::collections::HashSet;

/// Enough of the names in other tables to tell which column they come from.
const MOST_COMPARED: usize = 2000;

pub fn assign(layouts: &mut [Layout]) {
    let ends = |layout: &Layout| -> Vec<String> {
        let columns = [Role::From, Role::To].into_iter().filter_map(|role| layout.find(&role));
        let cells = columns.flat_map(|at| layout.table.filled(at).take(MOST_COMPARED));
        cells.map(|cell| fold(&cell.text())).collect()
    };
    let used: HashSet<String> = layouts.iter().flat_map(ends).collect();
    let is_open = |it: &&mut Layout| {
        it.kind == Kind::Nodes
            && !it.is_left_out()
            && (!it.is_topology() || it.table.shape == Shape::Points)
    };
    for layout in layouts.iter_mut().filter(is_open) {
        find_key(layout, &used);
        if !layout.has(&Role::Name) && !layout.has(&Role::Id) {
            let name = (0..layout.columns.len()).find(|&at| could_name(layout, at));
            name.into_iter().for_each(|at| layout.columns[at].role = Role::Name);
        }
    }
}

fn is_free(layout: &Layout, at: usize) -> bool {
    layout.columns[at].role == Role::Ignore && !layout.columns[at].chosen
}

fn distinct(layout: &Layout, at: usize) -> HashSet<String> {
    layout.table.filled(at).map(|cell| fold(&cell.text())).collect()
}

/// Whether the column tells all the rows apart with text.
fn could_name(layout: &Layout, at: usize) -> bool {
    is_free(layout, at)
        && !layout.columns[at].heading.has_word("marker color colour description note comment url")
        && !layout.is_plain_numbers(at)
        && distinct(layout, at).len() == layout.table.rows.len()
}

/// If the name and the id leave names unknown that another column holds, that one is the id.
fn find_key(layout: &mut Layout, used: &HashSet<String>) {
    let keys = [Role::Id, Role::Name].map(|role| layout.find(&role));
    let known: HashSet<String> =
        keys.iter().flatten().flat_map(|&at| distinct(layout, at)).collect();
    let found = used.intersection(&known).count();
    if found == used.len() || keys[0].is_some_and(|at| layout.columns[at].chosen) {
        return;
    }
    let score = |at: usize| {
        let names = distinct(layout, at);
        let is_key = names.len() == layout.table.rows.len();
        (if is_key { used.intersection(&names).count() } else { 0 }, std::cmp::Reverse(at))
    };
    let best = (0..layout.columns.len()).filter(|&at| is_free(layout, at)).map(score).max();
    if let Some((_, std::cmp::Reverse(at))) =
        best.filter(|&(count, _)| count > found && 2 * count > used.len())
    {
        keys[0].into_iter().for_each(|id| layout.columns[id].role = Role::Ignore);
        layout.columns[at].role = Role::Id;
    }
}

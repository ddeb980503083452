//! The order in which roles are given: by heading, by the user, and then by what is left.

use super::{arcs, backups, kinds, limits, nodes};
use crate::formats::names::fold;
use crate::formats::options::Options;
use crate::formats::place::quote;
use crate::formats::tables::advice::address;
use crate::formats::tables::layout::{Column, Guess, Layout};
use crate::formats::tables::measures::measures;
use crate::formats::tables::role::{Kind, Role};
use crate::formats::tables::sheet::Table;
use crate::model::{Error, MetricKind};

pub fn assign<'a>(tables: &'a [Table], options: &Options) -> Result<Vec<Layout<'a>>, Error> {
    let by_headings = |table: &'a Table| {
        let columns = table.headings.iter().map(|text| Column::new(text)).collect();
        Layout { table, kind: Kind::Arcs, columns }
    };
    let mut layouts: Vec<Layout> = tables.iter().map(by_headings).collect();
    for choice in &options.columns {
        choose(&mut layouts, choice)?;
    }
    layouts.iter_mut().filter(|layout| layout.is_matrix()).for_each(orient);
    kinds::assign(&mut layouts, options);
    backups::assign(&mut layouts, options);
    arcs::assign(&mut layouts, options);
    finish(&mut layouts, Kind::Arcs);
    let measures = measures(&layouts, options);
    limits::assign(&mut layouts, &measures);
    finish(&mut layouts, Kind::Commodities);
    finish(&mut layouts, Kind::Overrides);
    finish(&mut layouts, Kind::Nodes);
    nodes::assign(&mut layouts);
    Ok(layouts)
}

/// `choice` is `HEADING=ROLE`, or `#TABLE.COLUMN=ROLE` by position.
fn choose(layouts: &mut [Layout], choice: &str) -> Result<(), Error> {
    let limit = choice
        .find("=limit:")
        .or(choice.find("=backup-limit:"))
        .map(|at| (&choice[..at], &choice[at + 1..]));
    let (target, role) = limit.or(choice.rsplit_once('=')).ok_or_else(|| {
        Error::new(format!("a column is assigned as HEADING=ROLE, not {}", quote(choice)))
    })?;
    let (role, wanted): (Role, String) = (role.trim().parse()?, fold(target));
    // A heading's brackets may be left off, unless another heading is spelt just so.
    for brackets in [&[][..], &['(', '[']] {
        let mut found = false;
        for (number, layout) in (1..).zip(&mut *layouts) {
            for (at, column) in layout.columns.iter_mut().enumerate() {
                let heading = layout.table.headings[at].split(brackets).next().unwrap_or("");
                if wanted == fold(heading) || wanted == address(number, at) {
                    (column.role, column.chosen, found) = (role.clone(), true, true);
                }
            }
        }
        if found {
            return Ok(());
        }
    }
    Err(Error::new(format!("there is no column {}", quote(target))))
}

/// A role for a matrix's rows or columns gives the others the opposite one.
fn orient(matrix: &mut Layout) {
    let opposite = |column: &Column| match column.role {
        Role::From if column.chosen => Some(Role::To),
        Role::To if column.chosen => Some(Role::From),
        _ => None,
    };
    let [rows, columns, ..] = &mut matrix.columns[..] else { return };
    match (opposite(rows), opposite(columns)) {
        (Some(role), _) if !columns.chosen => columns.role = role,
        (_, Some(role)) if !rows.chosen => rows.role = role,
        // Its corner stands in for the heading "from".
        _ if rows.role != Role::From && !rows.chosen => {
            let cause = "names a matrix's rows, which could be where its pairs start or end";
            rows.take(Guess::ask(cause, [Role::From, Role::To]));
        }
        _ => {}
    }
}

fn finish(layouts: &mut [Layout], kind: Kind) {
    for layout in layouts.iter_mut().filter(|layout| layout.kind == kind) {
        settle_rivals(layout);
        for at in 0..layout.columns.len() {
            let role = &layout.columns[at].role;
            layout.columns[at].unit = role.is_numeric().then(|| layout.unit_as(at, role)).flatten();
        }
    }
}

/// Of two columns with one role, the user's choice wins, for names the first, and "lat" over
/// "old lat".
fn settle_rivals(layout: &mut Layout) {
    let mut order: Vec<usize> = (0..layout.columns.len()).collect();
    let is_qualified = |it: &Column| {
        matches!(it.role, Role::Longitude | Role::Latitude) && it.heading.words.len() > 1
    };
    order.sort_by_key(|&at| {
        let column = &layout.columns[at];
        (!column.chosen, !column.heading.is("name"), is_qualified(column))
    });
    for (rank, &at) in order.iter().enumerate() {
        let Column { role, chosen, .. } = layout.columns[at].clone();
        let may_repeat = matches!(role, Role::Ignore | Role::Metric(_) | Role::Failure);
        let rival =
            order[..rank].iter().find(|&&it| !may_repeat && layout.columns[it].role == role);
        let Some(&rival) = rival else { continue };
        let harmless = matches!(role, Role::Name | Role::Id)
            || layout.is_topology()
            || is_qualified(&layout.columns[at]) && !is_qualified(&layout.columns[rival]);
        if !chosen && (layout.columns[rival].chosen || harmless) {
            layout.columns[at].take(Guess::UNUSED);
            continue;
        }
        // Choosing the role for this column takes it from the other.
        let mut choices = vec![Role::Ignore];
        choices.extend((!chosen).then(|| role.clone()));
        if role.is_cost() {
            choices.extend(
                [Role::OpeningCost, Role::FlowCost].into_iter().filter(|it| !layout.has(it)),
            );
            choices.push(Role::Metric(MetricKind::Sum));
        }
        let cause = format!("has the same role as {}: {role}", layout.label(rival));
        layout.columns[at].take(Guess::ask(cause, choices));
    }
}

//! What each table holds: arcs, commodities, nodes or overrides.

use crate::formats::options::Options;
use crate::formats::tables::headings::{UNUSED, role_of};
use crate::formats::tables::layout::{Column, Layout};
use crate::formats::tables::role::{Kind, Role};
use crate::formats::tables::sheet::Shape;
use crate::formats::units::Heading;

pub fn assign(layouts: &mut [Layout], options: &Options) {
    let kinds: Vec<_> = layouts.iter().map(evident_kind).collect();
    // Where links are added and commodities are not, a bare list of pairs is the commodities.
    let adds_arcs = options.links.is_some() && options.demands.is_none();
    let mut has_arcs = kinds.contains(&Some(Kind::Arcs));
    for (layout, kind) in layouts.iter_mut().zip(kinds) {
        let is_bare = || adds_arcs && !has_arc_values(layout);
        layout.kind = kind
            .unwrap_or_else(|| if has_arcs || is_bare() { Kind::Commodities } else { Kind::Arcs });
        has_arcs |= layout.kind == Kind::Arcs;
    }
    if !has_arcs && options.links.is_none() {
        take_only_table_as_arcs(layouts, options);
    }
    layouts.iter_mut().for_each(fit_to_kind);
}

fn has_arc_values(layout: &Layout) -> bool {
    let is_of_arcs = |Column { heading, .. }: &Column| {
        !heading.is_limit() && (heading.metric_kind().is_some() || heading.topic().is_some())
    };
    layout.is_matrix() || layout.columns.iter().any(is_of_arcs)
}

/// Commodities are of no use without arcs, unless there are sites to add links between.
fn take_only_table_as_arcs(layouts: &mut [Layout], options: &Options) {
    let has_sites = layouts.iter().any(|layout| layout.kind == Kind::Nodes);
    let mut tables = layouts.iter_mut().filter(|layout| layout.kind == Kind::Commodities);
    let (Some(only), None) = (tables.next(), tables.next()) else { return };
    let is_chosen = only.columns.iter().any(|it| it.chosen && !Kind::Arcs.takes(&it.role));
    let is_named =
        only.table.hint == Some(Kind::Commodities) || has_sites && only.has(&Role::Demand);
    if has_arc_values(only)
        && !only.is_matrix()
        && !is_chosen
        && (options.demands.is_some() || !is_named)
    {
        only.kind = Kind::Arcs;
    }
}

fn evident_kind(layout: &Layout) -> Option<Kind> {
    let (columns, hint) = (&layout.columns, layout.table.hint);
    let has = |role| layout.has(&role);
    let headed = |word| columns.iter().any(|column| column.heading.is(word));
    let ends = columns.iter().any(|column| role_of(&column.heading) == Some(Role::From));
    if layout.is_topology() {
        return hint;
    } else if let Some(values) = columns.last().filter(|_| layout.is_matrix()) {
        let chosen = [Kind::Arcs, Kind::Commodities].into_iter().find(|it| it.takes(&values.role));
        return chosen
            .filter(|_| values.chosen && values.role != Role::Ignore)
            .or(hint)
            .or(Some(Kind::Arcs));
    } else if !(ends || has(Role::From)) {
        if headed("commodity") && headed("arc") || has(Role::Arc) {
            return Some(Kind::Overrides);
        } else if hint == Some(Kind::Nodes) || has(Role::X) || has(Role::Longitude) {
            return Some(Kind::Nodes);
        }
    }
    let only = |kind: Kind, other: Kind, column: &Column| {
        kind.takes(&column.role) && !other.takes(&column.role)
    };
    let verdict = |arcs: bool, commodities: bool| {
        (arcs != commodities).then_some(if arcs { Kind::Arcs } else { Kind::Commodities })
    };
    let by_roles = |chosen_only: bool| {
        let counted = || columns.iter().filter(move |column| column.chosen || !chosen_only);
        // A metric's heading may stand over its limits too.
        let of_arcs = |column: &Column| {
            only(Kind::Arcs, Kind::Commodities, column) && !matches!(column.role, Role::Metric(_))
        };
        verdict(counted().any(of_arcs), counted().any(|c| only(Kind::Commodities, Kind::Arcs, c)))
    };
    let any = |test: fn(&Heading) -> bool| columns.iter().any(|column| test(&column.heading));
    (by_roles(true).or(has(Role::OpeningCost).then_some(Kind::Arcs)))
        .or(hint.filter(|kind| matches!(kind, Kind::Arcs | Kind::Commodities)))
        .or(verdict(any(Heading::is_plain_cost), false))
        .or(by_roles(false))
        .or(verdict(false, any(|heading| heading.is_limit() && !heading.has_word(UNUSED))))
}

/// Takes back the roles that a table of this kind has no use for.
fn fit_to_kind(layout: &mut Layout) {
    let (kind, is_topology, width) = (layout.kind, layout.is_topology(), layout.columns.len());
    // On a map, a "source" with no "target" says where the data are from.
    let names_no_ends = matches!(layout.table.shape, Shape::Lines { .. })
        && !(layout.has(&Role::From) && layout.has(&Role::To));
    for column in &mut layout.columns {
        column.role = match (kind, &column.role) {
            (Kind::Overrides, Role::Name) if column.heading.is("commodity") => Role::Commodity,
            (Kind::Overrides, Role::Name) if column.heading.is("arc") => Role::Arc,
            (Kind::Commodities, Role::Metric(_) | Role::Failure) => {
                Role::Limit(column.heading.name.clone())
            }
            (Kind::Nodes, Role::Ignore) if width == 1 && !column.chosen => Role::Name,
            (Kind::Arcs, Role::Id) if is_topology && !column.chosen => Role::Ignore,
            (_, Role::From | Role::To) if names_no_ends && !column.chosen => Role::Ignore,
            (_, role) if kind.takes(role) => role.clone(),
            _ => Role::Ignore,
        };
    }
}

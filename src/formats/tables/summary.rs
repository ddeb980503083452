//! What the tables were understood to say, in plain lines.

use super::advice::flag;
use super::commodities::Measured;
use super::hemispheres::hemisphere_column;
use super::layout::Layout;
use super::measures::of_columns;
use super::protection::backup_in;
use super::role::{Kind, Role};
use super::roles::is_about_backups;
use super::sheet::Shape;
use super::values::{Values, fixing};
use crate::formats::geography::could_be_degrees;
use crate::formats::notes::{CHANGE_HINT, FLAG_HINT, arcs_by_direction, counted, some_of};
use crate::formats::options::Options;
use crate::formats::place::quote;
use crate::formats::sites::Plane;
use crate::formats::units::{Axis, Dimension, Heading, Written, least_reading};
use crate::model::words::{ARC, ARCS, COMMODITIES, COMMODITY, DEMAND, NODE};
use crate::model::{Draft, Fixed, MetricKind};
use std::collections::BTreeSet;

/// The heading, and the unit if only the cells give it.
fn with_unit(layout: &Layout, at: usize) -> String {
    let unit =
        layout.columns[at].unit.as_ref().map(ToString::to_string).filter(|it| !it.is_empty());
    match unit.filter(|_| layout.columns[at].heading.unit.is_none()) {
        Some(unit) => format!("{}, in {unit},", layout.label(at)),
        None => layout.label(at),
    }
}

fn line(title: &str, parts: impl Iterator<Item = String>) -> Option<String> {
    let parts: Vec<String> = parts.collect();
    (!parts.is_empty()).then(|| format!("{title}: {}", parts.join("; ")))
}

pub fn of_arcs(values: &Values, draft: &Draft, options: &Options) -> Vec<String> {
    let layout = values.layout;
    let costs = layout.columns.iter().enumerate().filter(|(_, column)| column.role.is_cost());
    let costs =
        costs.map(|(at, column)| format!("{} is {}", with_unit(layout, at), column.role.meaning()));
    let metrics = of_columns(layout).into_iter().map(|(at, measure)| {
        let label = match layout.is_matrix() && layout.table.headings[at] != measure.heading.name {
            true => format!("the matrix, taken as {},", quote(&measure.metric.name)),
            false => with_unit(layout, at),
        };
        let is_percent = values.is_in_percent(at)
            && values.table.filled(at).filter_map(least_reading).any(|it| it > 1.0);
        match measure.metric.kind {
            MetricKind::Sum => format!("{label} adds up along a route"),
            _ if measure.is_complement => format!(
                "{label} gives {}, which multiplies along a route",
                quote(&measure.metric.name)
            ),
            _ if is_percent => {
                format!("{} holds percentages, which multiply along a route", layout.label(at))
            }
            MetricKind::Product => format!("{label} multiplies along a route"),
        }
    });
    let fixed = layout.find(&Role::Fixed).map(|at| {
        let count = |fixed| draft.arcs.iter().filter(|arc| arc.fixed == Some(fixed)).count();
        let open = counted(count(Fixed::Open), ARC, ARCS);
        format!("{} forces {open} open and {} closed", layout.label(at), count(Fixed::Closed))
    });
    let risks = layout.find(&Role::Risks).map(|at| {
        let names: BTreeSet<&String> = draft.arcs.iter().flat_map(|arc| &arc.risks).collect();
        let count = counted(names.len(), "risk", "risks");
        format!("{} names {count}, whose {ARCS} can fail together", layout.label(at))
    });
    let lines = [
        Some(direction(layout, draft, options)),
        line("Costs", costs),
        line("Metrics", metrics),
        fixed,
        risks,
        signs(values),
    ];
    lines.into_iter().flatten().collect()
}

fn direction(layout: &Layout, draft: &Draft, options: &Options) -> String {
    let arcs = arcs_by_direction(&draft.arcs).join(" and ");
    let stated = layout.find(&Role::TwoWay).or(layout.find(&Role::OneWay));
    let is_overruled =
        draft.arcs.iter().any(|arc| if arc.two_way { options.one_way } else { options.two_way });
    match (stated, &layout.table.shape) {
        (Some(at), _) if is_overruled => format!(
            "{arcs}, as {} says for each, which a direction for the whole file does not change\
             {FLAG_HINT}--column \"{}=ignore\"",
            layout.label(at),
            layout.table.headings[at]
        ),
        (Some(_), _) if layout.is_topology() => format!("{arcs}, as the file says"),
        (Some(at), _) => format!("{arcs}, as {} says", layout.label(at)),
        _ if options.one_way || options.two_way => format!("{arcs}, as asked"),
        (_, Shape::Lines { .. }) => format!("{arcs}, one for each line{CHANGE_HINT}--one-way"),
        (_, Shape::Matrix { is_mirrored: true }) => {
            format!("{arcs}, as the matrix is the same both ways{CHANGE_HINT}--one-way")
        }
        (_, Shape::Matrix { .. }) => {
            let way = match layout.is_turned() {
                true => "from the columns to the rows",
                false => "from the rows to the columns",
            };
            format!("{arcs} {way}, as the matrix is not the same both ways{CHANGE_HINT}--two-way")
        }
        _ => format!("With no \"two-way\" column, each row is a one-way {ARC}{FLAG_HINT}--two-way"),
    }
}

/// Says so if a value such as `<5` was taken as the number itself.
fn signs(values: &Values) -> Option<String> {
    let columns =
        (0..values.layout.columns.len()).filter(|&at| values.layout.columns[at].role.is_numeric());
    let mut cells = columns.flat_map(|at| values.table.filled(at));
    let cell = cells.find(|cell| {
        cell.text().starts_with(['<', '>'])
            && !cell.text().contains('=')
            && Written::of(cell).is_some()
    })?;
    Some(format!("A value such as {} was taken as the number itself", quote(&cell.text())))
}

pub fn of_commodities(values: &Values, limits: &[Measured], layouts: &[Layout]) -> Vec<String> {
    let layout = values.layout;
    let count = counted(values.table.rows.len(), COMMODITY, COMMODITIES);
    let demand = match layout.find(&Role::Demand) {
        Some(at) => format!("{count}: {} is the {DEMAND}", with_unit(layout, at)),
        None => format!("{count}, each with a {DEMAND} of 1"),
    };
    let described = limits.iter().map(|&Measured { at, measure, of_backup, .. }| {
        let (own, wanted) = (layout.columns[at].unit.as_ref(), measure.unit.as_ref());
        let is_sum = measure.metric.kind == MetricKind::Sum;
        let conversion = match (
            own,
            wanted.filter(|unit| unit.dimension != Dimension::Share || own.is_none()),
        ) {
            _ if !is_sum => String::new(),
            (Some(own), Some(wanted)) if own.convert(1.0, wanted).is_some_and(|it| it != 1.0) => {
                format!(", converted to {wanted}")
            }
            (None, Some(wanted)) if !wanted.to_string().is_empty() => {
                format!(", taken to be in {wanted}")
            }
            (Some(_), None) if wanted.is_none() => ", which is taken to be in that unit too".into(),
            _ => String::new(),
        };
        let bound = if is_sum { "is a maximum" } else { "gives a minimum" };
        let (metric, whose) =
            (quote(&measure.metric.name), if of_backup { " for backups" } else { "" });
        format!("{} {bound} on {metric}{whose}{conversion}", with_unit(layout, at))
    });
    let backups = layout.find(&Role::Backup).map(|at| {
        let count = values.table.filled(at).filter_map(backup_in).flatten().count();
        format!("{} gives {} a backup", layout.label(at), counted(count, COMMODITY, COMMODITIES))
    });
    let is_bare =
        |at: &usize| !layout.columns[*at].chosen && !layout.columns[*at].heading.is_limit();
    let bare = limits.iter().map(|limit| limit.at).filter(is_bare).map(|at| {
        format!(
            "{} is a limit only by its name, and may be just for information{CHANGE_HINT}{}",
            layout.label(at),
            flag(layouts, layout, at, &Role::Ignore)
        )
    });
    [Some(demand), backups, line("Limits", described), signs(values)]
        .into_iter()
        .flatten()
        .chain(bare)
        .collect()
}

/// What was not used, or may have been meant otherwise.
pub fn left_over(layouts: &[Layout], draft: &Draft) -> Vec<String> {
    let statuses = layouts
        .iter()
        .flat_map(|it| [status(layouts, it), wish_for_backups(layouts, it)])
        .flatten();
    layouts.iter().filter_map(unused_columns).chain(statuses).chain(idle_metrics(draft)).collect()
}

fn unused<'a>(layout: &'a Layout) -> impl Iterator<Item = usize> + 'a {
    let hemispheres = [Axis::Longitude, Axis::Latitude].map(|it| hemisphere_column(layout, it));
    (0..layout.columns.len()).filter(move |&at| {
        layout.columns[at].role == Role::Ignore
            && layout.table.filled(at).next().is_some()
            && !hemispheres.contains(&Some(at))
    })
}

fn unused_columns(layout: &Layout) -> Option<String> {
    let name = |at: usize| match layout.table.headings[at].as_str() {
        "" => format!("column {}", at + 1),
        heading => heading.into(),
    };
    let (names, plural): (Vec<String>, _) =
        (unused(layout).map(name).collect(), layout.kind.plural());
    if layout.is_left_out() {
        return Some(format!("A table of {plural} was left out"));
    }
    (!names.is_empty()).then(|| format!("Not used, of the {plural}: {}", some_of(&names)))
}

/// QGIS heads longitudes and latitudes with X and Y, and lengths on a plane would be wrong.
pub fn may_be_degrees(layouts: &[Layout], nodes: &Layout, plane: &Plane) -> Option<String> {
    let (x, y) = nodes.find(&Role::X).zip(nodes.find(&Role::Y))?;
    let points = || plane.iter().flatten();
    let are_like_degrees = points().all(|&point| could_be_degrees(point))
        && points().flatten().any(|value| value.fract() != 0.0);
    let is_open = !nodes.is_topology() && !nodes.has(&Role::Longitude) && !nodes.columns[x].chosen;
    (are_like_degrees && is_open).then(|| {
        format!(
            "{} and {} were taken as plain positions, although they could be degrees\
             {CHANGE_HINT}{} {}",
            nodes.label(x),
            nodes.label(y),
            flag(layouts, nodes, x, &Role::Longitude),
            flag(layouts, nodes, y, &Role::Latitude),
        )
    })
}

/// An unused column that tells existing arcs from planned ones.
fn status(layouts: &[Layout], layout: &Layout) -> Option<String> {
    let tells = |&at: &usize| {
        let fixings = || layout.table.filled(at).map(|it| fixing(it, &layout.columns[at].heading));
        !layout.columns[at].chosen
            && fixings().all(|it| it.is_some())
            && fixings().any(|it| it.flatten().is_some())
    };
    let at = unused(layout)
        .filter(|_| layout.kind == Kind::Arcs && !layout.has(&Role::Fixed))
        .find(tells)?;
    Some(format!(
        "Every {ARC} is a candidate, although {} could force those that exist open{FLAG_HINT}{}",
        layout.label(at),
        flag(layouts, layout, at, &Role::Fixed)
    ))
}

/// An unused column that says yes or no to a backup, and not of which kind.
fn wish_for_backups(layouts: &[Layout], layout: &Layout) -> Option<String> {
    let tells = |&at: &usize| {
        let column = &layout.columns[at];
        !column.chosen
            && is_about_backups(&column.heading)
            && layout.table.filled(at).any(|cell| backup_in(cell).flatten().is_some())
    };
    let at = unused(layout).filter(|_| layout.kind == Kind::Commodities).find(tells)?;
    Some(format!(
        "{} gives no {COMMODITY} a backup, as it does not say link or {NODE}{FLAG_HINT}{}",
        layout.label(at),
        flag(layouts, layout, at, &Role::Backup)
    ))
}

/// A column that became such a metric may have been meant as a cost.
fn idle_metrics(draft: &Draft) -> Option<String> {
    let is_idle = |at: usize| draft.commodities.iter().all(|one| one.limits[at].is_none());
    let is_unknown =
        |heading: Heading| heading.metric_kind().is_none() && heading.topic().is_none();
    let idle = draft
        .metrics
        .iter()
        .enumerate()
        .filter(|&(at, it)| is_unknown(Heading::new(&it.name)) && is_idle(at));
    let names: Vec<&String> = idle.map(|(_, metric)| &metric.name).collect();
    (!names.is_empty())
        .then(|| format!("Taken as metrics, with no limits in the file: {}", some_of(&names)))
}

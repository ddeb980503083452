//! The roles in a table of arcs: directions, costs and metrics.

use super::capacity;
use crate::formats::names::keyword;
use crate::formats::options::Options;
use crate::formats::tables::headings::{UNUSED, is_label, role_of};
use crate::formats::tables::layout::{Column, Guess, Layout, in_use};
use crate::formats::tables::matrix::UNNAMED;
use crate::formats::tables::role::{Kind, Role};
use crate::formats::units::{Dimension, Heading, Topic, Unit, among};
use crate::model::MetricKind;
use crate::model::words::{DEMAND, either};

const SUM: Role = Role::Metric(MetricKind::Sum);
const PRODUCT: Role = Role::Metric(MetricKind::Product);
/// What a flow cost may be per, besides a weight or a data rate.
const OF_DEMAND: &str = "unit item piece parcel pallet container teu passenger case box order \
                         stück einheit";
/// What an opening cost may be per, besides a time.
const OF_AN_ARC: &str = "month mo mth year yr annum a quarter monat jahr link arc edge lane";

pub fn assign(layouts: &mut [Layout], options: &Options) {
    let limits: Vec<Heading> = (in_use(layouts, Kind::Commodities).flat_map(|it| &it.columns))
        .filter(|column| matches!(column.role, Role::Ignore | Role::Limit(_)))
        .map(|column| column.heading.clone())
        .collect();
    let is_unnamed = |layout: &Layout| layout.is_matrix() && layout.table.hint.is_none();
    let has_arcs = options.links.is_some() || in_use(layouts, Kind::Arcs).any(|it| !is_unnamed(it));
    let is_alone = !has_arcs
        && in_use(layouts, Kind::Arcs).count() == 1
        && in_use(layouts, Kind::Nodes).count() == 0;
    for layout in layouts.iter_mut().filter(|layout| layout.kind == Kind::Arcs) {
        if options.capacities {
            capacity::assign(layout);
        }
        if is_unnamed(layout) {
            name_matrix(&mut layout.columns[2], is_alone, has_arcs);
            continue;
        }
        (0..layout.columns.len()).for_each(|at| check_heading(layout, at));
        layout.guess_each(guess_direction);
        layout.guess_each(guess_cost);
        check_cost_per_length(layout);
        check_cost_per_demand(layout);
        layout.guess_each(|layout, at| guess_metric(layout, at, &limits));
    }
}

/// A matrix that nothing names holds distances, if nothing else could give the arcs.
fn name_matrix(column: &mut Column, is_alone: bool, has_arcs: bool) {
    let is_unnamed = column.heading.name == UNNAMED;
    let is_alone = is_alone && is_unnamed;
    if !column.chosen && column.role != Role::Capacity {
        let mut choices = vec![SUM, Role::OpeningCost, Role::Demand, Role::Ignore];
        choices[..3].rotate_right(usize::from(has_arcs));
        choices.rotate_right(usize::from(column.heading.has_word(UNUSED)));
        choices.extend(column.heading.has_word(UNUSED).then_some(Role::Capacity));
        let cause = "could hold distances, costs or traffic";
        column.take(if is_alone { Guess::Sure(SUM) } else { Guess::ask(cause, choices) });
        // It is a table of arcs until the user has chosen.
        column.role = if is_alone { SUM } else { Role::Ignore };
    }
    if column.role == SUM && is_unnamed && !has_arcs {
        column.heading = Heading::new("distance");
    }
}

/// Asks, or changes the role, where the unit or the values speak against the heading.
fn check_heading(layout: &mut Layout, at: usize) {
    let column = &layout.columns[at];
    let guess = match column.role {
        _ if column.chosen => return,
        Role::Fixed if layout.is_plain_numbers(at) => Guess::ask(
            either(
                "holds numbers, and could be the opening cost",
                "holds numbers, and could be the build cost",
            ),
            [Role::OpeningCost, Role::Ignore],
        ),
        Role::TwoWay if column.heading.is("direction") && layout.is_plain_numbers(at) => {
            coded_direction()
        }
        Role::OpeningCost => match by_unit(layout, at) {
            Some(Guess::Sure(Role::FlowCost)) => per_demand(),
            guess => guess.unwrap_or(Guess::Sure(Role::OpeningCost)),
        },
        // A "unit cost" per km is as often what a km takes to build.
        Role::FlowCost if column.heading.stem != "flowcost" => match by_unit(layout, at) {
            Some(Guess::Sure(Role::CostPerLength)) => Guess::ask(
                either(
                    "is per length, and could be paid once or for each unit of demand",
                    "is per length, and could be paid once or for each unit of volume",
                ),
                [Role::CostPerLength, Role::FlowCost],
            ),
            _ => return,
        },
        // What a drawing shows on its edges.
        Role::Name if column.heading.remark == "drawn" && layout.is_numeric(at) => Guess::ask(
            "holds numbers, and could be a cost or a metric",
            [Role::OpeningCost, SUM, Role::Name],
        ),
        _ => return,
    };
    layout.columns[at].take(guess);
}

fn per_demand() -> Guess {
    let cause = either(
        "is per unit of demand, but nothing else gives the cost of opening an arc",
        "is per unit of volume, but nothing else gives the cost of building a link",
    );
    Guess::ask(cause, [Role::FlowCost, Role::OpeningCost])
}

fn coded_direction() -> Guess {
    let cause = "holds numbers, and programs differ on whether 1 is one way or both";
    Guess::ask(cause, [Role::OneWay, Role::TwoWay, Role::Ignore])
}

fn guess_direction(layout: &Layout, at: usize) -> Guess {
    let words = "directed undirected oneway twoway bidirectional";
    let heading = &layout.columns[at].heading;
    match () {
        () if layout.states_direction() => Guess::UNUSED,
        () if layout.table.filled(at).all(|it| among(words, &keyword(&it.text()))) => {
            Guess::Sure(Role::TwoWay)
        }
        () if (heading.is("dir") || heading.is("dirflag")) && layout.is_plain_numbers(at) => {
            coded_direction()
        }
        () => Guess::UNUSED,
    }
}

/// The role of a cost that is per something other than an arc or a time.
fn by_unit(layout: &Layout, at: usize) -> Option<Guess> {
    let unit = layout.unit_as(at, &Role::OpeningCost)?;
    let is_in =
        |list: &str, per: &Unit| matches!(&per.dimension, Dimension::Other(it) if among(list, it));
    let is_of_demand = |per: &Unit| {
        is_in(OF_DEMAND, per) || matches!(per.dimension, Dimension::Mass | Dimension::DataRate)
    };
    let is_known = |per: &Unit| {
        is_in(OF_AN_ARC, per) || matches!(per.dimension, Dimension::Length | Dimension::Time)
    };
    let is_hourly = |per: &Unit| per.convert(1.0, &Unit::named("d")).is_some_and(|days| days < 1.0);
    if unit.per.iter().any(is_of_demand) {
        Some(Guess::Sure(Role::FlowCost))
    } else if !unit.per.iter().all(is_known) || unit.per.iter().any(is_hourly) {
        let cause = format!("is in {unit}, so it could be paid once or for each unit of {DEMAND}");
        Some(Guess::ask(cause, [Role::FlowCost, Role::OpeningCost, Role::Ignore]))
    } else {
        unit.per(&Dimension::Length).map(|_| Guess::Sure(Role::CostPerLength))
    }
}

fn guess_cost(layout: &Layout, at: usize) -> Guess {
    let heading = &layout.columns[at].heading;
    let is_only_currency = heading.words.iter().all(|word| Unit::named(word).is_money());
    let is_rate = heading.unit.as_ref().is_some_and(|unit| unit.is_money() && !unit.per.is_empty());
    let is_plain = heading.is_plain_cost()
        || is_only_currency && is_rate
        || layout.is_matrix() && heading.mentions_money();
    if !is_plain && (!heading.mentions_money() || layout.is_topology()) {
        return Guess::UNUSED;
    }
    let free = [Role::OpeningCost, Role::FlowCost].into_iter().filter(|role| !layout.has(role));
    let mut choices: Vec<Role> = free.collect();
    // `cost_km` is as often a cost per km as a cost counted in km.
    let is_by_km = heading.unit.as_ref().is_some_and(|unit| unit.dimension == Dimension::Length)
        && has_length(layout, at);
    match by_unit(layout, at) {
        Some(guess) if is_plain => return guess,
        Some(Guess::Sure(role)) if !layout.has(&role) => {
            choices.retain(|other| *other != role);
            choices.insert(0, role);
        }
        _ if is_by_km => choices.insert(0, Role::CostPerLength),
        _ if is_plain && !layout.has(&Role::OpeningCost) => return Guess::Sure(Role::OpeningCost),
        _ => {}
    }
    if choices.is_empty() || !layout.is_numeric(at) || layout.is_topology() {
        return Guess::UNUSED;
    }
    choices.extend([SUM, Role::Ignore]);
    Guess::ask(
        either(
            "could be an opening cost, a flow cost or a metric",
            "could be a build cost, a carrying cost or a metric",
        ),
        choices,
    )
}

fn has_length(layout: &Layout, except: usize) -> bool {
    let is_length = |heading: &Heading| {
        heading.is_length() || !heading.is_limit() && heading.topic() == Some(Topic::Length)
    };
    layout.columns.iter().enumerate().any(|(at, it)| at != except && is_length(&it.heading))
}

/// Beside a cost per km, another cost may be a part to add or the total.
fn check_cost_per_length(layout: &mut Layout) {
    let (Some(at), Some(other)) =
        (layout.find(&Role::CostPerLength), layout.find(&Role::OpeningCost))
    else {
        return;
    };
    if !layout.columns[at].chosen && layout.columns[at].doubt.is_none() {
        let cause = format!("may or may not be part of {} already", layout.label(other));
        layout.columns[at]
            .take(Guess::ask(cause, [Role::CostPerLength, Role::FlowCost, Role::Ignore]));
    }
}

/// Without an opening cost, one would be made up.
fn check_cost_per_demand(layout: &mut Layout) {
    let has_opening_cost = layout.has(&Role::OpeningCost) || layout.has(&Role::CostPerLength);
    let Some(at) =
        layout.find(&Role::FlowCost).filter(|_| !has_opening_cost && !layout.is_matrix())
    else {
        return;
    };
    let column = &mut layout.columns[at];
    let is_per_unit = column.heading.name.to_lowercase().contains("unit");
    if !column.chosen
        && column.doubt.is_none()
        && role_of(&column.heading).is_none()
        && !is_per_unit
    {
        column.take(per_demand());
    }
}

/// `limits` are the headings of the columns that may be limits.
fn guess_metric(layout: &Layout, at: usize, limits: &[Heading]) -> Guess {
    let heading = &layout.columns[at].heading;
    let (subject, topic) = (heading.subject(), heading.topic());
    let unit = layout.unit_as(at, &SUM);
    let limit = limits.iter().find(|limit| !subject.is_empty() && limit.subject() == subject);
    let is_limited =
        limits.iter().any(|it| it.is_limit() && topic.is_some() && it.topic() == topic);
    let is_numeric =
        layout.is_numeric(at) || limit.is_some() && layout.cell_units(at).next().is_some();
    let is_complete = || layout.all_within(at, f64::MIN..=f64::MAX);
    let kind = heading.metric_kind().or(match limit.map(Heading::limited_kind) {
        _ if !is_numeric => None,
        Some(Some(MetricKind::Product)) if layout.all_within(at, 0.0..=1.0) => {
            Some(MetricKind::Product)
        }
        Some(_) => Some(MetricKind::Sum),
        None => (is_limited || layout.is_matrix()).then_some(MetricKind::Sum),
    });
    let has_cost = layout.has(&Role::OpeningCost) || layout.has(&Role::CostPerLength);
    match kind {
        _ if heading.has_word(UNUSED) || layout.is_row_count(at) => Guess::UNUSED,
        Some(_) if layout.is_topology() && !is_complete() => Guess::UNUSED,
        Some(MetricKind::Product) => guess_product(layout, at, unit),
        Some(kind) => Guess::Sure(Role::Metric(kind)),
        None if layout.is_topology() || !is_numeric => Guess::UNUSED,
        None if topic.is_some() && !heading.is_limit() && layout.all_within(at, 0.0..=f64::MAX) => {
            Guess::Sure(SUM)
        }
        None if !layout.is_plain_numbers(at) => Guess::UNUSED,
        None if !has_cost => guess_missing_cost(layout, at, unit),
        // With no limit on it, a metric does not change the answer.
        None if layout.all_within(at, 0.0..=f64::MAX) && !heading.name.is_empty() => {
            Guess::Sure(SUM)
        }
        None => Guess::UNUSED,
    }
}

fn guess_product(layout: &Layout, at: usize, unit: Option<Unit>) -> Guess {
    if let Some(unit) = unit.filter(|unit| unit.is_known() && unit.dimension != Dimension::Share) {
        return Guess::ask(format!("is in {unit}, so it is no probability"), [Role::Ignore, SUM]);
    }
    match layout.columns[at].heading.is_of_success() {
        Some(false) if layout.all_within(at, 0.0..=0.5) => Guess::Sure(Role::Failure),
        Some(true) => Guess::Sure(PRODUCT),
        None if layout.all_within(at, 0.5..=100.0) => Guess::Sure(PRODUCT),
        _ => {
            let cause = either(
                "could be the chance that an arc fails, or that it works",
                "could be the chance that a link fails, or that it works",
            );
            Guess::ask(cause, [Role::Failure, PRODUCT, Role::Ignore])
        }
    }
}

/// A column of numbers with an unknown heading, in a table with no cost.
fn guess_missing_cost(layout: &Layout, at: usize, unit: Option<Unit>) -> Guess {
    let heading = &layout.columns[at].heading;
    let has_other_unit =
        unit.is_some_and(|unit| !unit.is_money() && unit.dimension != Dimension::Count);
    let is_no_cost = has_other_unit || heading.is_limit() || role_of(heading).is_some();
    let is_first = !layout.columns[..at].iter().any(|it| it.doubt.is_some());
    let cause = either(
        "holds numbers, and could be the opening cost",
        "holds numbers, and could be the build cost",
    );
    match has_length(layout, at) {
        true if is_no_cost || is_label(heading) => Guess::UNUSED,
        false if is_first && !is_no_cost && !is_label(heading) => {
            Guess::ask(cause, [Role::OpeningCost, SUM, Role::Ignore])
        }
        _ => Guess::ask(cause, [Role::Ignore, Role::OpeningCost, SUM]),
    }
}

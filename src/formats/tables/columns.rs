//! Giving each table its kind and each column its role, and saying where that is unsure.

use super::headings::{DISTANCE, Heading, is_distance};
use super::layout::{Column, Layout};
use super::role::{Kind, Role};
use super::sheet::Table;
use crate::formats::hops::HOPS;
use crate::formats::names::{Names, fold};
use crate::formats::notes::FLAG_HINT;
use crate::formats::place::quote;
use crate::model::{Error, MetricKind};

type Guess = (Role, Option<String>);

impl Layout<'_> {
    /// Guesses a role for each column that has none yet and is not blank.
    fn guess_each(&mut self, guess: impl Fn(&Self, usize) -> Guess) {
        for at in 0..self.columns.len() {
            let Column { role, chosen, .. } = &self.columns[at];
            let blank = self.table.filled(at).next().is_none();
            if *role == Role::Ignore && !chosen && !blank {
                (self.columns[at].role, self.columns[at].doubt) = guess(self, at);
            }
        }
    }

    /// Of two columns with one role, the user's choice wins, and for names the first.
    fn settle_rivals(&mut self) {
        let mut order: Vec<usize> = (0..self.columns.len()).collect();
        order.sort_by_key(|&at| (!self.columns[at].chosen, !self.columns[at].heading.is("name")));
        for (rank, &at) in order.iter().enumerate() {
            let role = self.columns[at].role.clone();
            let rival = order[..rank].iter().find(|&&other| self.columns[other].role == role);
            let Some(&rival) = rival.filter(|_| !matches!(role, Role::Ignore | Role::Metric(_)))
            else {
                continue;
            };
            let (rival_chosen, chosen) = (self.columns[rival].chosen, self.columns[at].chosen);
            let harmless = matches!(role, Role::Name | Role::Id) || self.is_topology();
            let doubt = format!("has the same role as {}: {role}", self.label(rival));
            self.columns[at].doubt = (chosen || !(rival_chosen || harmless)).then_some(doubt);
            if !chosen {
                self.columns[at].role = Role::Ignore;
            }
        }
    }
}

/// `choices` are `HEADING=ROLE`, or `#TABLE.COLUMN=ROLE` by position.
pub fn assign<'a>(tables: &'a [Table], choices: &[String]) -> Result<Vec<Layout<'a>>, Error> {
    let mut layouts: Vec<_> = tables.iter().map(by_headings).collect();
    for choice in choices {
        choose(&mut layouts, choice)?;
    }
    set_kinds(&mut layouts);
    layouts.iter_mut().for_each(fit_to_kind);
    let limits: Vec<_> = (layouts.iter().filter(|layout| layout.kind == Kind::Commodities))
        .flat_map(|layout| &layout.columns)
        .filter(|column| matches!(column.role, Role::Ignore | Role::Limit(_)))
        .map(|column| (column.heading.subject(), column.heading.limited_kind()))
        .collect();
    for layout in layouts.iter_mut().filter(|layout| layout.kind == Kind::Arcs) {
        layout.guess_each(|layout, at| guess_cost(layout, at).unwrap_or((Role::Ignore, None)));
        layout.guess_each(|layout, at| guess_metric(layout, at, &limits));
    }
    let metrics: Vec<_> = metrics_of(&layouts).map(|(name, kind)| Known::new(name, kind)).collect();
    for layout in &mut layouts {
        match layout.kind {
            Kind::Commodities => layout.guess_each(|layout, at| guess_limit(layout, at, &metrics)),
            Kind::Overrides => layout.guess_each(|layout, at| guess_override(layout, at, &metrics)),
            Kind::Arcs | Kind::Nodes => {}
        }
        layout.settle_rivals();
    }
    Ok(layouts)
}

/// The metrics that a limit can be on: those among the arcs' columns, and a distance to come.
pub fn metrics_of<'a>(layouts: &'a [Layout]) -> impl Iterator<Item = (&'a str, MetricKind)> {
    let in_use = || layouts.iter().filter(|layout| !layout.is_left_out());
    let arcs = in_use().find(|layout| layout.kind == Kind::Arcs);
    let stated =
        move || arcs.into_iter().flat_map(Layout::metrics).map(|(_, name, kind)| (name, kind));
    let on_map = |nodes: &Layout| {
        nodes.find(&Role::Longitude).is_some_and(|at| nodes.table.filled(at).next().is_some())
    };
    let derived = in_use().any(on_map) && !stated().any(|(name, _)| is_distance(name));
    stated().chain(derived.then_some((DISTANCE, MetricKind::Sum)))
}

fn by_headings(table: &Table) -> Layout<'_> {
    let column = |text: &String| {
        let heading = Heading::new(text);
        Column { role: heading.role().unwrap_or(Role::Ignore), heading, doubt: None, chosen: false }
    };
    Layout { table, kind: Kind::Arcs, columns: table.headings.iter().map(column).collect() }
}

fn choose(layouts: &mut [Layout], choice: &str) -> Result<(), Error> {
    let limit = choice.find("=limit:").map(|at| (&choice[..at], &choice[at + 1..]));
    let (target, role) = limit.or(choice.rsplit_once('=')).ok_or_else(|| {
        Error::new(format!("a column is assigned as HEADING=ROLE, not {}", quote(choice)))
    })?;
    let (role, wanted, mut found): (Role, _, _) = (role.trim().parse()?, fold(target), false);
    for (number, layout) in (1..).zip(layouts) {
        for (at, column) in layout.columns.iter_mut().enumerate() {
            if wanted == fold(&layout.table.headings[at]) || wanted == address(number, at) {
                (column.role, column.chosen, found) = (role.clone(), true, true);
            }
        }
    }
    found.then_some(()).ok_or_else(|| Error::new(format!("there is no column {}", quote(target))))
}

/// How a choice names the column at index `at` of the table with that number, from 1.
pub fn address(table: usize, at: usize) -> String {
    format!("#{table}.{}", at + 1)
}

fn set_kinds(layouts: &mut [Layout]) {
    let kinds: Vec<_> = layouts.iter().map(evident_kind).collect();
    let mut has_arcs = kinds.contains(&Some(Kind::Arcs));
    for (layout, kind) in layouts.iter_mut().zip(kinds) {
        layout.kind = kind.unwrap_or(if has_arcs { Kind::Commodities } else { Kind::Arcs });
        has_arcs |= layout.kind == Kind::Arcs;
    }
}

fn evident_kind(layout: &Layout) -> Option<Kind> {
    let (columns, hint) = (&layout.columns, layout.table.hint);
    let has = |role| layout.find(&role).is_some();
    let headed = |word| columns.iter().any(|column| column.heading.is(word));
    let ends = columns.iter().any(|column| column.heading.role() == Some(Role::From));
    if layout.is_topology() {
        return hint;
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
        .or(verdict(false, any(|heading| heading.is_limit() && !heading.is_unused())))
}

/// Takes back the roles that a table of this kind has no use for.
fn fit_to_kind(layout: &mut Layout) {
    let (kind, is_topology, width) = (layout.kind, layout.is_topology(), layout.columns.len());
    for column in &mut layout.columns {
        column.role = match (kind, &column.role) {
            (Kind::Overrides, Role::Name) if column.heading.is("commodity") => Role::Commodity,
            (Kind::Overrides, Role::Name) if column.heading.is("arc") => Role::Arc,
            (Kind::Commodities, Role::Metric(_)) => Role::Limit(column.heading.name.clone()),
            (Kind::Nodes, Role::Ignore) if width == 1 && !column.chosen => Role::Name,
            (Kind::Arcs, Role::Id) if is_topology && !column.chosen => Role::Ignore,
            (_, role) if kind.takes(role) => role.clone(),
            _ => Role::Ignore,
        };
    }
    // With numbers under it, "fixed" is a cost.
    if let Some(at) = layout.find(&Role::Fixed).filter(|&at| layout.is_numeric(at)) {
        let column = &mut layout.columns[at];
        if !column.chosen {
            (column.role, column.doubt) =
                (Role::OpeningCost, Some("could be the opening cost".into()));
        }
    }
}

fn guess_cost(layout: &Layout, at: usize) -> Option<Guess> {
    let heading = &layout.columns[at].heading;
    let is_free = |role| layout.find(&role).is_none();
    if heading.is_plain_cost() && is_free(Role::OpeningCost) {
        return Some((Role::OpeningCost, None));
    }
    let role =
        [Role::OpeningCost, Role::FlowCost].into_iter().find(|role| is_free(role.clone()))?;
    let doubt = "could be an opening cost, a flow cost or a metric".into();
    (heading.mentions_money() && layout.is_numeric(at) && !layout.is_topology())
        .then_some((role, Some(doubt)))
}

/// `limits` holds the subject and the direction of each column that may be a limit.
fn guess_metric(layout: &Layout, at: usize, limits: &[(String, Option<MetricKind>)]) -> Guess {
    let heading = &layout.columns[at].heading;
    let subject = heading.subject();
    let limit = limits.iter().find(|(limited, _)| *limited == subject && !subject.is_empty());
    let by_limit = limit.filter(|_| layout.is_numeric(at)).map(|(_, kind)| match kind {
        Some(MetricKind::Product) if layout.all_within(at, 0.0..=1.0) => MetricKind::Product,
        _ => MetricKind::Sum,
    });
    let complete = || layout.all_within(at, f64::MIN..=f64::MAX);
    match heading.metric_kind().or(by_limit) {
        _ if heading.is_unused() => (Role::Ignore, None),
        Some(kind) if !layout.is_topology() || complete() => (Role::Metric(kind), None),
        _ if layout.is_topology() || !layout.is_numeric(at) => (Role::Ignore, None),
        _ if layout.find(&Role::OpeningCost).is_none() => {
            (Role::OpeningCost, Some("holds numbers, and could be the opening cost".into()))
        }
        // With no limit on it, a metric does not change the answer.
        _ if layout.all_within(at, 0.0..=f64::MAX) && !heading.name.is_empty() => {
            (Role::Metric(MetricKind::Sum), None)
        }
        _ => (Role::Ignore, None),
    }
}

/// A metric of the arcs.
struct Known {
    heading: Heading,
    subject: String,
    name: String,
    kind: MetricKind,
}

impl Known {
    fn new(name: &str, kind: MetricKind) -> Self {
        let heading = Heading::new(name);
        Self { subject: heading.subject(), heading, name: name.into(), kind }
    }
}

fn guess_limit(layout: &Layout, at: usize, metrics: &[Known]) -> Guess {
    let heading = &layout.columns[at].heading;
    let subject = heading.subject();
    let is_bare_limit = subject.is_empty() && heading.is_limit();
    let fits = |metric: &&Known| is_bare_limit || metric.subject == subject && !subject.is_empty();
    let (role, doubt) = match metrics.iter().filter(fits).collect::<Vec<_>>()[..] {
        [] if subject == "hop" || subject == "hopcount" => (Role::Limit(HOPS.into()), None),
        [] if !layout.is_numeric(at) && !heading.is_limit() => (Role::Ignore, None),
        [] if heading.is_limit() => {
            (Role::Ignore, Some("is a limit that fits no metric of the arcs"))
        }
        [] if layout.find(&Role::Demand).is_none() => {
            (Role::Demand, Some("holds numbers, and could be the demand or a limit"))
        }
        [] => (Role::Ignore, Some("holds numbers, and could be a limit")),
        [metric] => (Role::Limit(metric.name.clone()), limit_doubt(heading, metric)),
        [first, ..] => {
            (Role::Limit(first.name.clone()), Some("is a limit that fits several metrics"))
        }
    };
    (role, doubt.map(Into::into))
}

fn limit_doubt(limit: &Heading, metric: &Known) -> Option<&'static str> {
    if limit.unit.as_ref().zip(metric.heading.unit.as_ref()).is_some_and(|(a, b)| a != b) {
        return Some("is in another unit than its metric, and units are not converted");
    } else if limit.is("weight") {
        return Some("could be the demand or a limit");
    }
    limit.limited_kind().filter(|&kind| kind != metric.kind).map(|_| match metric.kind {
        MetricKind::Sum => "is a minimum, but a metric that adds up takes a maximum",
        MetricKind::Product => "is a maximum, but a metric that multiplies takes a minimum",
    })
}

fn guess_override(layout: &Layout, at: usize, metrics: &[Known]) -> Guess {
    let names = Names::of(metrics.iter().map(|metric| metric.name.as_str()));
    match names.find(&layout.columns[at].heading.name, "metric") {
        Ok(found) => (Role::Metric(metrics[found].kind), None),
        Err(_) => {
            (Role::Ignore, layout.is_numeric(at).then(|| "fits no metric of the arcs".into()))
        }
    }
}

/// Refuses the first thing that is unsure, with the flag that settles it.
pub fn first_doubt(layouts: &[Layout]) -> Result<(), Error> {
    for (number, layout) in (1..).zip(layouts).filter(|(_, layout)| !layout.is_left_out()) {
        let (headings, kind) = (&layout.table.headings, layout.kind);
        let fail = |cause: String| Err(layout.table.origin.locate(Error::new(cause)));
        if let Some(role) = layout.missing() {
            return fail(format!(
                "none of the columns {} is known as \"{role}\"{FLAG_HINT}--column \"HEADING={role}\"",
                super::super::notes::some_of(headings),
            ));
        }
        for (at, Column { role, doubt, .. }) in layout.columns.iter().enumerate() {
            let Some(doubt) = doubt else { continue };
            let everywhere = layouts.iter().flat_map(|layout| &layout.table.headings);
            let alike = everywhere.filter(|other| fold(other) == fold(&headings[at])).count();
            let fits_in_quotes =
                !headings[at].contains(|c: char| c.is_control() || "\"$`\\!".contains(c));
            let by_heading = alike == 1 && (1..80).contains(&headings[at].len()) && fits_in_quotes;
            let target = if by_heading { headings[at].clone() } else { address(number, at) };
            let others = match kind {
                Kind::Arcs => "opening-cost, flow-cost, metric, product-metric or ignore",
                Kind::Commodities => "demand, limit:METRIC or ignore",
                Kind::Nodes | Kind::Overrides => "ignore",
            };
            return fail(format!(
                "the column {} {doubt}{FLAG_HINT}--column \"{target}={role}\" (or with {others})",
                layout.label(at)
            ));
        }
    }
    Ok(())
}

//! From tables whose columns have their roles to an instance.

use super::headings::{DISTANCE, Heading, is_distance};
use super::layout::Layout;
use super::nodes::Nodes;
use super::role::{Kind, Role};
use super::sheet::{Format, Row};
use super::values::Values;
use crate::formats::geography::distance_km;
use crate::formats::hops::{HOPS, add_hops};
use crate::formats::limits::check_count;
use crate::formats::names::Names;
use crate::formats::notes::{FLAG_HINT, some_of};
use crate::formats::options::Options;
use crate::formats::place::{Places, quote};
use crate::model::{
    Arc, ArcId, Commodity, Draft, Error, Instance, MAX_ARCS, MAX_COMMODITIES, MAX_METRICS, Metric,
    MetricKind, Override,
};

pub fn build(
    name: String,
    layouts: &[Layout],
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<Instance, Error> {
    let table = |kind| {
        let layout = only_table(layouts, kind)?;
        Ok::<_, Error>(layout.map(|layout| Values::new(layout, layouts, options.decimal)))
    };
    let arcs = table(Kind::Arcs)?.ok_or_else(|| {
        Error::new("there is no table of arcs; if it is in another file, open the files together")
    })?;
    let (listed, commodities) = (table(Kind::Nodes)?, table(Kind::Commodities)?);
    let nodes = match &listed {
        Some(listed) => Nodes::listed(listed, notes)?,
        None => Nodes::named_by(&arcs, notes)?,
    };
    let mut builder = Builder { draft: Draft { name, ..Draft::default() }, nodes, notes };
    builder.read_arcs(&arcs, options.two_way)?;
    builder.complete_arcs(arcs.layout);
    if let Some(commodities) = &commodities {
        builder.read_commodities(commodities)?;
    }
    if let Some(overrides) = table(Kind::Overrides)? {
        builder.read_overrides(&overrides)?;
    }
    let draft = Draft { nodes: builder.nodes.list, ..builder.draft };
    notes.extend(layouts.iter().filter_map(unused_columns).chain(idle_metrics(&draft)));
    let [nodes, arcs, commodities] = [listed, Some(arcs), commodities].map(|values| {
        let table = values.map(|values| values.table).into_iter();
        table.flat_map(|table| table.rows.iter().map(|row| table.origin.place(row))).collect()
    });
    Places { metrics: Vec::new(), nodes, arcs, commodities }.build(draft)
}

fn only_table<'a>(layouts: &'a [Layout], kind: Kind) -> Result<Option<&'a Layout<'a>>, Error> {
    let mut found = layouts.iter().filter(|layout| layout.kind == kind && !layout.is_left_out());
    let first = found.next();
    let Some(Layout { table, .. }) = found.next() else { return Ok(first) };
    let error = Error::new(format!(
        "this is a second table of {}; join the two, or leave one out",
        kind.plural()
    ));
    Err(match table.rows.first() {
        Some(row) => error.at(table.origin.place(row)),
        None => table.origin.locate(error),
    })
}

fn unused_columns(layout: &Layout) -> Option<String> {
    let is_unused = |&at: &usize| {
        layout.columns[at].role == Role::Ignore && layout.table.filled(at).next().is_some()
    };
    let name = |at: usize| match layout.table.headings[at].as_str() {
        "" => format!("column {}", at + 1),
        heading => heading.into(),
    };
    let names: Vec<_> = (0..layout.columns.len()).filter(is_unused).map(name).collect();
    let plural = layout.kind.plural();
    if layout.is_left_out() {
        return Some(format!("A table of {plural} was left out"));
    }
    (!names.is_empty()).then(|| format!("Not used, of the {plural}: {}", some_of(&names)))
}

/// A column that became such a metric may have been meant as a cost.
fn idle_metrics(draft: &Draft) -> Option<String> {
    let is_idle = |at: usize| draft.commodities.iter().all(|one| one.limits[at].is_none());
    let idle =
        draft.metrics.iter().enumerate().filter(|&(at, metric)| {
            Heading::new(&metric.name).metric_kind().is_none() && is_idle(at)
        });
    let names: Vec<_> = idle.map(|(_, metric)| &metric.name).collect();
    (!names.is_empty())
        .then(|| format!("Taken as metrics, with no limits in the file: {}", some_of(&names)))
}

struct Builder<'a> {
    draft: Draft,
    nodes: Nodes,
    notes: &'a mut Vec<String>,
}

impl Builder<'_> {
    fn read_arcs(&mut self, values: &Values, two_way: bool) -> Result<(), Error> {
        let (layout, rows) = (values.layout, &values.table.rows);
        let metrics: Vec<_> = layout.metrics().collect();
        check_count(rows.len(), MAX_ARCS, "arcs")?;
        check_count(metrics.len(), MAX_METRICS, "metrics")?;
        let required = |row, at| values.required(values.number_at(row, at)?, row, at);
        let opening_cost = layout.find(&Role::OpeningCost);
        for row in rows {
            let [tail, head] = self.nodes.ends(values, row)?;
            let weights = metrics.iter().map(|&(at, _, kind)| {
                required(row, at).map(|weight| values.in_range(weight, at, kind))
            });
            self.draft.arcs.push(Arc {
                name: values.name(row),
                tail,
                head,
                two_way: values.two_way(row)?.unwrap_or(two_way),
                opening_cost: opening_cost.map_or(Ok(1.0), |at| required(row, at))?,
                flow_cost: values.number(row, &Role::FlowCost)?.unwrap_or(0.0),
                weights: weights.collect::<Result<_, _>>()?,
                fixed: values.fixed(row)?,
            });
        }
        let metric = |&(_, name, kind): &(_, &str, _)| Metric { name: name.into(), kind };
        self.draft.metrics = metrics.iter().map(metric).collect();
        if !two_way && layout.find(&Role::TwoWay).or(layout.find(&Role::OneWay)).is_none() {
            self.notes.push(format!(
                "With no \"two-way\" column, each row is a one-way arc{FLAG_HINT}--two-way"
            ));
        }
        Ok(())
    }

    /// Supplies the lengths and the opening costs that the arcs lack, and says how.
    fn complete_arcs(&mut self, layout: &Layout) {
        if !self.draft.metrics.iter().any(|metric| is_distance(&metric.name)) {
            self.add_distances();
        }
        let (draft, is_topology) =
            (&mut self.draft, layout.table.origin.format == Format::Topology);
        let length = draft.metrics.iter().position(|metric| Heading::new(&metric.name).is_length());
        let note = match (layout.find(&Role::OpeningCost), length) {
            (Some(at), _) if layout.columns[at].heading.is_plain_cost() => {
                format!("{} was taken as the cost of opening an arc", layout.label(at))
            }
            (Some(_), _) => return,
            (None, Some(metric)) => {
                draft.arcs.iter_mut().for_each(|arc| arc.opening_cost = arc.weights[metric]);
                let name = quote(&draft.metrics[metric].name);
                format!("There are no opening costs, so each is the arc's {name}")
            }
            (None, None) if is_topology => {
                "There are no costs or lengths, so each arc costs 1".into()
            }
            (None, None) => "There is no column of opening costs, so each is 1".into(),
        };
        self.notes.push(note);
    }

    fn add_distances(&mut self) {
        let degrees = &self.nodes.degrees;
        let place = |node: crate::model::NodeId| degrees.get(node.index()).copied().flatten();
        let length = |arc: &Arc| Some(distance_km(place(arc.tail)?, place(arc.head)?));
        let lengths: Vec<_> = self.draft.arcs.iter().map(length).collect();
        let mut known: Vec<f64> = lengths.iter().flatten().copied().collect();
        if known.is_empty() || self.draft.metrics.len() == MAX_METRICS {
            return;
        }
        let middle = known.len() / 2;
        let median = *known.select_nth_unstable_by(middle, f64::total_cmp).1;
        self.notes.push(format!("\"{DISTANCE}\" was worked out from longitude and latitude"));
        if known.len() < lengths.len() {
            let unplaced = self.nodes.list.iter().zip(degrees).filter(|(_, place)| place.is_none());
            let names = some_of(&unplaced.map(|(node, _)| &node.name).collect::<Vec<_>>());
            self.notes.push(format!(
                "There are no coordinates for {names}, so their arcs have the median length, \
                 {median} km"
            ));
        }
        self.draft.metrics.push(Metric { name: DISTANCE.into(), kind: MetricKind::Sum });
        for (arc, length) in self.draft.arcs.iter_mut().zip(lengths) {
            arc.weights.push(length.unwrap_or(median));
        }
    }

    fn metric_names(&self) -> Names {
        Names::of(self.draft.metrics.iter().map(|metric| metric.name.as_str()))
    }

    /// Each column of limits, and the position of its metric.
    fn limit_columns(&mut self, layout: &Layout) -> Result<Vec<(usize, usize)>, Error> {
        let mut columns: Vec<(usize, usize)> = Vec::new();
        for (at, column) in layout.columns.iter().enumerate() {
            let Role::Limit(name) = &column.role else { continue };
            if name == HOPS && self.metric_names().get(HOPS, "metric")?.is_none() {
                add_hops(&mut self.draft);
            }
            let locate = |error: Error| {
                layout.table.origin.locate(error.at(format!("column {}", layout.label(at))))
            };
            let metric = self.metric_names().find(name, "metric").map_err(locate)?;
            if columns.iter().any(|&(_, earlier)| earlier == metric) {
                return Err(locate(Error::new(format!("{} has two limits", quote(name)))));
            }
            columns.push((at, metric));
        }
        Ok(columns)
    }

    fn read_commodities(&mut self, values: &Values) -> Result<(), Error> {
        check_count(values.table.rows.len(), MAX_COMMODITIES, "commodities")?;
        let (columns, demand) =
            (self.limit_columns(values.layout)?, values.layout.find(&Role::Demand));
        for row in &values.table.rows {
            let [source, sink] = self.nodes.ends(values, row)?;
            let mut limits = vec![None; self.draft.metrics.len()];
            for &(at, metric) in &columns {
                let kind = self.draft.metrics[metric].kind;
                limits[metric] =
                    values.limit(row, at)?.map(|limit| values.in_range(limit, at, kind));
            }
            let stated = |at| values.required(values.number_at(row, at)?, row, at);
            self.draft.commodities.push(Commodity {
                name: values.name(row),
                demand: demand.map_or(Ok(1.0), stated)?,
                ..Commodity::new(source, sink, limits)
            });
        }
        Ok(())
    }

    fn read_overrides(&mut self, values: &Values) -> Result<(), Error> {
        let names = self.metric_names();
        let columns =
            values.layout.metrics().map(|(at, name, _)| Ok((at, names.find(name, "metric")?)));
        let columns: Vec<_> = columns.collect::<Result<_, Error>>()?;
        let Draft { arcs, commodities, metrics, .. } = &mut self.draft;
        let arc_names = Names::of(arcs.iter().map(|arc| arc.name.as_str()));
        let commodity_names = Names::of(commodities.iter().map(|one| one.name.as_str()));
        for row in &values.table.rows {
            let mut weights = vec![None; metrics.len()];
            for &(at, metric) in &columns {
                let kind = metrics[metric].kind;
                weights[metric] =
                    values.number_at(row, at)?.map(|weight| values.in_range(weight, at, kind));
            }
            let arc = ArcId::new(reference(values, row, &Role::Arc, &arc_names, arcs.len())?);
            let at = reference(values, row, &Role::Commodity, &commodity_names, commodities.len())?;
            let flow_cost = values.number(row, &Role::FlowCost)?;
            commodities[at].overrides.push(Override { arc, flow_cost, weights });
        }
        Ok(())
    }
}

/// The position of the arc or commodity that a cell gives by its number, from 1, or its name.
fn reference(
    values: &Values,
    row: &Row,
    role: &Role,
    names: &Names,
    count: usize,
) -> Result<usize, Error> {
    let found = values.read(row, role, |cell, _| match cell.text().parse::<usize>() {
        Ok(number) if (1..=count).contains(&number) => Ok(number - 1),
        _ => names.find(&cell.text(), &role.to_string()),
    })?;
    values.required(found, row, values.layout.find(role).unwrap_or(0))
}

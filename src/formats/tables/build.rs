//! From tables whose columns have their roles to an instance.

use super::arcs::{self, Costs};
use super::capacities::{Capacities, UnusedCapacities};
use super::layout::{Layout, in_use};
use super::measures::{Measure, measures, plane_unit};
use super::nodes::Nodes;
use super::role::{Kind, Role};
use super::sheet::Shape;
use super::split::Book;
use super::values::Values;
use super::{commodities, matrix, protection, snap, summary};
use crate::formats::notes::FLAG_HINT;
use crate::formats::options::Options;
use crate::formats::place::Places;
use crate::formats::sites::{self, Coordinates, HOPS, add_distances};
use crate::model::words::ARCS;
use crate::model::{Draft, Error, Instance, MAX_METRICS};

/// Adds to the notes first what was understood, and then what was assumed or left out.
pub fn build(
    book: &Book,
    layouts: &[Layout],
    options: &Options,
    unused_capacities: &mut UnusedCapacities,
    notes: &mut Vec<String>,
) -> Result<(Instance, Coordinates), Error> {
    let [joined_arcs, joined_commodities] =
        [Kind::Arcs, Kind::Commodities].map(|kind| matrix::join(layouts, kind, options, notes));
    let joined = [joined_arcs?, joined_commodities?];
    let joined: Vec<Layout> = joined.iter().flatten().map(|it| it.layout()).collect();
    let table = |kind: Kind| {
        let layout = only_table(layouts, &joined, kind)?;
        Ok::<_, Error>(layout.map(|layout| Values::new(layout, layouts, options.decimal)))
    };
    let (listed, arcs, pairs) =
        (table(Kind::Nodes)?, table(Kind::Arcs)?, table(Kind::Commodities)?);
    let mut nodes = match &listed {
        Some(listed) => Nodes::listed(listed, layouts, notes)?,
        None => Nodes::default(),
    };
    let (name, currency) = (book.name.clone().unwrap_or_default(), book.currency.clone());
    let mut draft = Draft { name, currency, ..Draft::default() };
    match &arcs {
        Some(arcs) => read_arcs(&mut draft, arcs, &mut nodes, options, notes)?,
        None if options.links.is_none() => return Err(no_arcs(&nodes)),
        None => {}
    }
    let plane = nodes.draw(&mut draft, book.is_export);
    let mut coordinates = Coordinates::of(&draft.nodes, &plane);
    if !coordinates.on_map {
        coordinates.unit = plane_unit(layouts);
    }
    if coordinates.on_map && !book.is_export && arcs.is_some() && draft.metrics.len() < MAX_METRICS
    {
        add_distances(&mut draft, &coordinates, notes);
    }
    if let Some(values) = &arcs {
        let demand =
            pairs.iter().flat_map(|it| &it.layout.columns).find(|it| it.role == Role::Demand);
        let demand_unit = demand.and_then(|column| column.unit.as_ref());
        Costs { values, layouts, demand_unit }.complete(&mut draft, options, notes)?;
        protection::read_risks(&mut draft.arcs, values, book.is_export)?;
        let commodities = pairs.as_ref().map(|it| it.layout);
        let capacities = Capacities { values, layouts, commodities };
        capacities.enforce(&mut draft.arcs, notes)?;
        *unused_capacities = capacities.unused(options, notes);
    }
    let mut understood =
        arcs.as_ref().map_or(Vec::new(), |it| summary::of_arcs(it, &draft, options));
    sites::extend(&mut draft, &coordinates, options, notes)?;
    let measured = listed.as_ref().filter(|_| options.links.is_some());
    notes.extend(measured.and_then(|it| summary::may_be_degrees(layouts, it.layout, &plane)));

    let mut measures = measures(layouts, options);
    if !measures.iter().any(|it| it.metric.name.eq_ignore_ascii_case(HOPS)) {
        measures.push(Measure::derived(HOPS));
    }
    if let Some(pairs) = &pairs {
        let limits = commodities::limit_columns(&mut draft, pairs, &measures)?;
        commodities::read(&mut draft, pairs, &nodes, &limits, options.backup, notes)?;
        understood.extend(summary::of_commodities(pairs, &limits, layouts));
    }
    if let Some(overrides) = table(Kind::Overrides)? {
        commodities::read_overrides(&mut draft, &overrides, &measures)?;
    }
    notes.splice(..0, understood);
    notes.extend(summary::left_over(layouts, &draft));
    let [nodes, arcs, commodities] = [listed, arcs, pairs].map(|values| {
        let table = values.map(|values| values.table).into_iter();
        table.flat_map(|table| table.rows.iter().map(|row| table.origin.place(row))).collect()
    });
    Ok((Places { metrics: Vec::new(), nodes, arcs, commodities }.build(draft)?, coordinates))
}

fn read_arcs(
    draft: &mut Draft,
    arcs: &Values,
    nodes: &mut Nodes,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<(), Error> {
    let (ends, two_way) = match &arcs.table.shape {
        Shape::Lines { courses, on_map } => {
            (snap::ends(arcs, courses, *on_map, nodes, notes)?, !options.one_way)
        }
        shape => {
            nodes.add_named_by(arcs, notes)?;
            (
                nodes.all_ends(arcs, notes)?,
                options.two_way || *shape == Shape::Matrix { is_mirrored: true },
            )
        }
    };
    arcs::read(draft, arcs, ends, two_way)
}

fn no_arcs(nodes: &Nodes) -> Error {
    Error::new(match nodes.has_coordinates() {
        true => format!(
            "there are sites but no links between them, so candidates must be added or opened \
             along with them{FLAG_HINT}--links nearest:6 (or with --links delaunay or --links all)"
        ),
        false => {
            format!(
                "there is no table of {ARCS}; if it is in another file, open the files together"
            )
        }
    })
}

/// The matrices of one kind count as one table, which is among `joined`.
fn only_table<'a>(
    layouts: &'a [Layout],
    joined: &'a [Layout],
    kind: Kind,
) -> Result<Option<&'a Layout<'a>>, Error> {
    let lists = in_use(layouts, kind).filter(|layout| !layout.is_matrix());
    let mut found = lists.chain(joined.iter().filter(|layout| layout.kind == kind));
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

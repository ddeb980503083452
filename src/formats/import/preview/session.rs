//! Files that are read once and previewed under changing answers.

use super::grid;
use super::questions::Form;
use super::view::{Answers, Network, Preview};
use crate::formats::import::files::{Built, Files, Imported, Source};
use crate::formats::import::recognise::Whole;
use crate::formats::import::{recipe, routes};
use crate::formats::notes::{arcs_by_direction, counted, without_flag};
use crate::formats::options::Options;
use crate::formats::sites::{Coordinates, HOPS};
use crate::formats::tables::{self, Kind, Layout, Role, Shape, in_use};
use crate::formats::units::{Heading, Topic};
use crate::model::{Draft, Error};

pub struct Session(Result<Files, Error>);

impl Session {
    pub fn new(sources: &[Source]) -> Self {
        Self(Files::read(sources))
    }

    pub fn preview(&self, answers: &Answers) -> Preview {
        let (mut preview, mut form) = (Preview::default(), Form::new(answers));
        let filled =
            self.0.as_ref().map_err(Clone::clone).and_then(|it| fill(it, &mut preview, &mut form));
        preview.error = filled.err().map(|error| without_flag(&error.to_string()));
        preview.sections = form.sections;
        preview.sections.retain(|section| !section.questions.is_empty());
        preview
    }
}

fn fill(files: &Files, preview: &mut Preview, form: &mut Form) -> Result<(), Error> {
    let lacks_arcs =
        ask_for_links(files, &tables::assign(&files.book.tables, &form.options)?, form);
    let layouts = tables::assign(&files.book.tables, &form.options)?;
    preview.tables = grids(&layouts, &form.options);
    let direction_is_unsure = ask_how_to_read(files, &layouts, form);
    if tables::first_doubt(&layouts).is_err() {
        return Ok(());
    }
    let built = files.build(&layouts, &form.options)?;
    let data = built.imported.instance.data();
    let has_zeros = data.commodities.iter().any(|commodity| commodity.demand == 0.0);
    built.look_alikes.iter().for_each(|pair| form.same_node(pair));
    if has_zeros {
        form.zero_demands();
    }
    // A format that is not made of tables says for itself where there is no limit.
    let lacks_limits = data.commodities.iter().flat_map(|it| &it.limits).all(Option::is_none)
        && files.whole.is_none();
    let may_be_links =
        direction_is_unsure && (files.whole.is_some() || !routes::connects_all(data));
    let has_slips = files.whole.is_none() && (has_zeros || !built.look_alikes.is_empty());
    preview.is_plain =
        !(lacks_arcs || data.commodities.is_empty() || lacks_limits || may_be_links || has_slips);
    ask_for_service(&built, lacks_limits, form);
    preview.network = Some(network(&built.complete(&form.options)?));
    Ok(())
}

/// Returns whether there are sites and no arcs.
fn ask_for_links(files: &Files, layouts: &[Layout], form: &mut Form) -> bool {
    let is_placed = |nodes: &Layout| {
        let mut axes = [Role::X, Role::Longitude].into_iter().filter_map(|role| nodes.find(&role));
        axes.any(|at| nodes.table.filled(at).next().is_some())
    };
    let is_about = |name: &str, topic: Topic| Heading::new(name).topic() == Some(topic);
    let (has_sites, has_arcs, metrics): (bool, bool, Vec<String>) = match &files.whole {
        Some(Whole::Instance(instance, plane)) => {
            let Draft { nodes, arcs, metrics, .. } = instance.data();
            (
                !Coordinates::of(nodes, plane).is_empty(),
                !arcs.is_empty(),
                metrics.iter().map(|it| it.name.clone()).collect(),
            )
        }
        Some(Whole::Sndlib(it)) => {
            (it.nodes.iter().any(|node| node.2.is_some()), !it.links.is_empty(), Vec::new())
        }
        None => (
            in_use(layouts, Kind::Nodes).any(is_placed),
            in_use(layouts, Kind::Arcs).any(|arcs| !arcs.table.rows.is_empty()),
            tables::measures(layouts, &Options::default())
                .into_iter()
                .map(|it| it.metric.name)
                .collect(),
        ),
    };
    let has = |topic| metrics.iter().any(|name| is_about(name, topic));
    let lacks_arcs = has_sites && !has_arcs;
    form.section(if lacks_arcs {
        "There are sites but no links yet. Choose which links may be built."
    } else {
        ""
    });
    if has_sites {
        form.links(lacks_arcs);
    }
    let (adds_links, has_lengths) = (form.options.links.is_some(), has_sites || has(Topic::Length));
    if adds_links || has(Topic::Length) && tables::lacks_opening_costs(layouts) {
        form.cost_per_km();
    }
    if has_lengths && (adds_links || !has(Topic::Time)) {
        form.speed();
    }
    lacks_arcs
}

/// Returns whether the direction that holds unless the user says is only a guess.
fn ask_how_to_read(files: &Files, layouts: &[Layout], form: &mut Form) -> bool {
    let arcs = in_use(layouts, Kind::Arcs).find(|arcs| !arcs.states_direction());
    let (label, usual, is_unsure) = match (&files.whole, arcs.map(|arcs| &arcs.table.shape)) {
        (Some(Whole::Sndlib(network)), _) => {
            ("Each link of the file is", "two-way", network.has_opposite_links())
        }
        (_, Some(Shape::Matrix { .. })) => ("Each pair in the matrix is", "", false),
        (_, Some(Shape::Lines { .. })) => ("Each line is", "two-way", false),
        (_, Some(_)) => ("Each row of links is", "one-way", true),
        (_, None) => ("", "", false),
    };
    if !label.is_empty() {
        form.direction(label, usual);
    }
    if tables::has_ambiguous_numbers(layouts) {
        form.decimal();
    }
    is_unsure
}

fn ask_for_service(built: &Built, lacks_limits: bool, form: &mut Form) {
    let data = built.imported.instance.data();
    let lacks_commodities = data.commodities.is_empty();
    form.section(match () {
        () if lacks_commodities => {
            "There are no demands yet. Choose what must be connected, \
             and how long a detour it may take."
        }
        () if lacks_limits => {
            "There are no limits yet. At 1.5, a route may be half as long again \
             as the shortest."
        }
        () => "Limits that are set here hold wherever the file has none.",
    });
    let mut hubs: Vec<(i32, &String)> = data.nodes.iter().map(|node| (0, &node.name)).collect();
    data.arcs.iter().flat_map(|arc| [arc.tail, arc.head]).for_each(|end| hubs[end.index()].0 -= 1);
    hubs.sort_by_key(|&(fewer_arcs, _)| fewer_arcs);
    let is_merged = |name: &String| {
        built.look_alikes.iter().any(|[one, other]| {
            one == name && form.options.same_nodes.contains(&format!("{one}={other}"))
        })
    };
    let hubs: Vec<&String> =
        hubs.into_iter().map(|(_, name)| name).filter(|name| !is_merged(name)).collect();
    form.demands(&hubs, lacks_commodities);
    form.stretch(lacks_commodities);
    let coordinates = &built.coordinates;
    let distance = Coordinates::metric_name(coordinates.on_map, coordinates.unit.as_ref());
    let mut metrics: Vec<&str> = data.metrics.iter().map(|metric| metric.name.as_str()).collect();
    if !coordinates.is_empty()
        && !metrics.iter().any(|it| Heading::new(it).topic() == Some(Topic::Length))
    {
        metrics.push(&distance);
    }
    metrics.extend((!metrics.iter().any(|it| it.eq_ignore_ascii_case(HOPS))).then_some(HOPS));
    for metric in metrics {
        form.limit(metric, |limit| {
            recipe::add_limit(data.clone(), coordinates, limit, &mut Vec::new()).map(drop)
        });
    }
}

fn grids(layouts: &[Layout], options: &Options) -> Vec<super::view::Table> {
    let mut metrics: Vec<String> =
        tables::measures(layouts, options).into_iter().map(|it| it.heading.name).collect();
    metrics.extend((!metrics.iter().any(|it| it.eq_ignore_ascii_case(HOPS))).then(|| HOPS.into()));
    // The nodes of a graph file leave nothing to choose, unless another file refers to them.
    let is_alone = layouts.iter().all(Layout::is_topology);
    let is_fixed =
        |it: &Layout| is_alone && it.kind == Kind::Nodes && it.table.shape == Shape::List;
    let shown = (1..).zip(layouts).filter(|(_, layout)| !is_fixed(layout));
    shown.map(|(number, layout)| grid::table(number, layout, &metrics)).collect()
}

fn network(Imported { instance, notes, .. }: &Imported) -> Network {
    let data = instance.data();
    let mut parts = vec![counted(data.nodes.len(), "site", "sites")];
    parts.extend(arcs_by_direction(&data.arcs).iter().map(|part| part.replace("arc", "link")));
    parts.push(counted(data.commodities.len(), "demand", "demands"));
    parts.push(counted(data.metrics.len(), "metric", "metrics"));
    Network {
        json: instance.to_json(),
        summary: parts.join(", "),
        notes: notes.iter().map(|note| without_flag(note) + ".").collect(),
    }
}

//! Files that are read once and previewed under changing answers.

use super::form::Form;
use super::scope::Scope;
use super::service::Service;
use super::view::{Answers, Network, Preview};
use super::{bare_sites, grid, in_place};
use crate::formats::import::files::{Files, Imported, Source};
use crate::formats::import::recognise::Whole;
use crate::formats::import::{recipe, routes};
use crate::formats::notes::{arcs_by_direction, counted, without_flag};
use crate::formats::options::Options;
use crate::formats::sites::{Coordinates, HOPS};
use crate::formats::tables::{self, Kind, Layout, Role, Shape, in_use};
use crate::formats::units::{Heading, Topic};
use crate::model::{Draft, Error, Instance};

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
    if let Some(Whole::Instance(instance, _)) =
        files.whole.as_ref().filter(|_| Scope::is_wanted(form))
    {
        let (instance, notes) = in_place::set_up(instance.data(), form)?;
        preview.network = Some(network(&instance, &notes));
        return Ok(());
    }
    bare_sites::ask(&tables::assign(&files.book.tables, &form.options)?, form);
    let lacks_arcs =
        ask_for_links(files, &tables::assign(&files.book.tables, &form.options)?, form);
    form.section("Reading", "");
    let has_capacities =
        tables::has_capacity_column(&tables::assign(&files.book.tables, &form.options)?);
    if has_capacities {
        form.capacities();
    }
    let layouts = tables::assign(&files.book.tables, &form.options)?;
    preview.tables = grids(&layouts, &form.options);
    let direction_is_unsure = ask_how_to_read(files, &layouts, form);
    if tables::first_doubt(&layouts).is_err() {
        return Ok(());
    }
    let mut built = files.build(&layouts, &form.options)?;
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
    preview.is_plain = !(lacks_arcs
        || data.commodities.is_empty()
        || lacks_limits
        || may_be_links
        || has_slips
        || has_capacities);
    let mut draft = data.clone();
    if lacks_arcs {
        draft.arcs.iter_mut().for_each(|arc| arc.capacity = form.extras.capacity);
    }
    if !form.extras.currency.is_empty() {
        draft.currency = form.extras.currency.clone();
    }
    let (coordinates, scope) = (&built.coordinates, &Scope::whole(&draft));
    let apply = |draft, form: &Form| {
        recipe::apply(Instance::new(draft)?, coordinates.clone(), &form.options, &mut Vec::new())
    };
    Service { draft: &draft, coordinates, scope, is_open: false, apply: &apply }.ask(form);
    built.imported.instance = Instance::new(draft)?;
    let Imported { instance, notes, .. } = built.complete(&form.options)?;
    preview.network = Some(network(&instance, &notes));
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
    let adds_links = has_sites && form.links(lacks_arcs);
    if !has_sites {
        form.section("Candidate links", "");
    }
    if adds_links || has(Topic::Length) && tables::lacks_opening_costs(layouts) {
        form.cost_per_length("km", if adds_links { "1" } else { "" });
    }
    if adds_links && lacks_arcs {
        form.currency("");
        form.capacity_of_new_links();
    }
    if (has_sites || has(Topic::Length)) && (adds_links || !has(Topic::Time)) {
        form.speed(has(Topic::Time));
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

fn network(instance: &Instance, notes: &[String]) -> Network {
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

//! Setting up a network that is open, or a part of it. What is outside that part stays as it is.

use super::form::Form;
use super::scope::Scope;
use super::service::Service;
use crate::formats::import::recipe;
use crate::formats::options::Options;
use crate::formats::sites::{self, Coordinates, Plane, Rates, distance_metric};
use crate::formats::units::{Heading, Topic};
use crate::model::{ArcId, Commodity, Draft, Error, Instance};
use std::collections::HashSet;

/// Asks, and returns the network as the answers make it, with what changed.
pub fn set_up(before: &Draft, form: &mut Form) -> Result<(Instance, Vec<String>), Error> {
    let (mut draft, mut notes) = (before.clone(), Vec::new());
    let coordinates = Coordinates::of(&draft.nodes, &Plane::new());
    let scope = Scope::ask(&draft, form);
    add_links(&mut draft, &coordinates, &scope, form, &mut notes)?;
    let serve = |draft, form: &Form, notes: &mut _| serve(draft, &coordinates, &scope, form, notes);
    let apply = |draft, form: &Form| serve(draft, form, &mut Vec::new());
    Service {
        draft: &draft,
        coordinates: &coordinates,
        scope: &scope,
        is_open: true,
        apply: &apply,
    }
    .ask(form);
    let old = draft.commodities.clone();
    let mut draft = serve(draft, form, &mut notes)?.data().clone();

    // The commodities in scope come first in `draft`, and go back to their places among the others.
    let (mut served, metrics) =
        (std::mem::take(&mut draft.commodities).into_iter(), draft.metrics.len());
    for (mut commodity, &is_in_scope) in old.into_iter().zip(&scope.demands) {
        if !is_in_scope {
            commodity.limits.resize(metrics, None);
            commodity.backup.iter_mut().for_each(|backup| backup.limits.resize(metrics, None));
            commodity.overrides.iter_mut().for_each(|own| own.weights.resize(metrics, None));
            draft.commodities.push(commodity);
        } else if !form.extras.replaces_demands {
            draft.commodities.extend(served.next());
        }
    }
    draft.commodities.extend(served);
    // Here a limit is set whether or not it was missing.
    notes.iter_mut().for_each(|note| *note = note.replace("Each missing ", "Each "));
    Ok((Instance::new(draft)?, notes))
}

fn add_links(
    draft: &mut Draft,
    coordinates: &Coordinates,
    scope: &Scope,
    form: &mut Form,
    notes: &mut Vec<String>,
) -> Result<(), Error> {
    let has_links = draft.arcs.iter().any(|arc| scope.holds([arc.tail, arc.head]));
    let adds_links = scope.nodes().len() > 1 && form.links(!has_links);
    if adds_links {
        let usual = Rates::usual_cost(draft, coordinates).to_string();
        form.cost_per_length(if coordinates.on_map { "km" } else { "unit of length" }, &usual);
        form.currency(&draft.currency);
        draft.currency = form.extras.currency.clone();
        form.capacity_of_new_links();
    }
    if adds_links && has_links {
        form.extras.replaces_links =
            form.either("old links", "The present links", ["stay", "are replaced"]);
    }
    let has_times =
        draft.metrics.iter().any(|it| Heading::new(&it.name).topic() == Some(Topic::Time));
    if (coordinates.on_map || distance_metric(draft).is_some()) && !has_times {
        if form.sections.last().is_none_or(|section| section.title.is_empty()) {
            form.section("Candidate links", "");
        }
        form.speed(false);
    }
    if adds_links
        && distance_metric(draft).is_none()
        && (coordinates.on_map || draft.metrics.is_empty())
    {
        sites::add_distances(draft, coordinates, notes);
    }
    if let Some(links) = form.options.links {
        let rates = Rates::like_the_rest(draft, coordinates, form.options.cost_per_km);
        if form.extras.replaces_links {
            remove_links(draft, scope);
        }
        let (mut among, first) = (coordinates.clone(), draft.arcs.len());
        among
            .points
            .iter_mut()
            .zip(&scope.sites)
            .for_each(|(point, &within)| *point = point.filter(|_| within));
        sites::join(draft, &among, links, &rates, notes)?;
        draft.arcs[first..].iter_mut().for_each(|arc| arc.capacity = form.extras.capacity);
        if has_links && draft.arcs.len() > first && !draft.metrics.is_empty() {
            notes.push(
                "Their other values follow from their lengths, as on the present links".into(),
            );
        }
    }
    sites::extend(
        draft,
        coordinates,
        &Options { speed: form.options.speed, ..Options::default() },
        notes,
    )
}

fn remove_links(draft: &mut Draft, scope: &Scope) {
    let mut places = Vec::new();
    for arc in std::mem::take(&mut draft.arcs) {
        let stays = !scope.holds([arc.tail, arc.head]);
        places.push(stays.then(|| ArcId::new(draft.arcs.len())));
        draft.arcs.extend(stays.then_some(arc));
    }
    for commodity in &mut draft.commodities {
        commodity
            .overrides
            .retain_mut(|own| places[own.arc.index()].map(|id| own.arc = id).is_some());
    }
}

/// The network with only the commodities in scope and the new ones after them, as the answers make them.
fn serve(
    mut draft: Draft,
    coordinates: &Coordinates,
    scope: &Scope,
    form: &Form,
    notes: &mut Vec<String>,
) -> Result<Instance, Error> {
    let (options, extras, mut within) = (&form.options, &form.extras, scope.demands.iter());
    let (inside, outside): (Vec<_>, Vec<_>) = std::mem::take(&mut draft.commodities)
        .into_iter()
        .partition(|_| within.next() == Some(&true));
    draft.commodities = if extras.replaces_demands { Vec::new() } else { inside };
    if let Some(demands) = &options.demands {
        // Over two-way links alone, a route serves both directions.
        let is_two_way = draft.arcs.iter().all(|arc| arc.two_way);
        let ends = |&Commodity { source, sink, .. }: &Commodity| {
            if is_two_way && sink < source { (sink, source) } else { (source, sink) }
        };
        let served: HashSet<_> = outside.iter().chain(&draft.commodities).map(ends).collect();
        let wanted = recipe::commodities_among(&draft, &scope.nodes(), demands, notes)?;
        let (known, new): (Vec<_>, Vec<_>) =
            wanted.into_iter().partition(|it| served.contains(&ends(it)));
        notes.extend(
            (!known.is_empty())
                .then(|| format!("Pairs that had one already were left out: {}", known.len())),
        );
        draft.commodities.extend(new);
    }
    if options.stretch.is_some() && draft.metrics.is_empty() {
        sites::add_distances(&mut draft, coordinates, notes);
    }
    let is_given = |name: &str| {
        options.limits.iter().any(|it| it.rsplit_once('=').is_some_and(|it| it.0 == name))
    };
    for commodity in &mut draft.commodities {
        for (limit, metric) in commodity.limits.iter_mut().zip(&draft.metrics) {
            limit.take_if(|_| {
                extras.removes_limits || options.stretch.is_some() || is_given(&metric.name)
            });
        }
        commodity.backup.take_if(|_| extras.removes_backups);
        let backup = commodity.backup.iter_mut();
        backup
            .filter(|_| extras.removes_limits || options.backup_stretch.is_some())
            .for_each(|it| it.limits.fill(None));
    }
    let options = Options { demands: None, ..options.clone() };
    recipe::apply(Instance::new(draft)?, coordinates.clone(), &options, notes)
}

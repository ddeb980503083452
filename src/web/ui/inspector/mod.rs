//! The details of what is selected, or of the whole network.

mod arc;
mod commodity;
mod network;
mod routes;
mod several;

use super::{field, lists::item_list, what_if};
use crate::editor::canvas::Command;
use crate::editor::items::{caption, ends};
use crate::editor::{fields, fields::Field, numbers::count, selection::Selection, table::Table};
use crate::model::{Item, NodeId};
use crate::web::state::State;
use crate::web::state::store::act;
use crate::web::widgets::icon;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use yew::prelude::*;

pub fn view(state: &State) -> Html {
    let (draft, selection) = (state.draft(), &state.document().selection);
    let (kind, title, body) = match selection.only() {
        _ if selection.is_empty() => return network::view(state),
        Some(item @ Item::Node(id)) => ("Site".into(), caption(draft, item), node(state, id)),
        Some(item @ Item::Arc(id)) => {
            let noun = if draft.arcs[id.index()].two_way { "Link" } else { "One-way link" };
            (format!("{noun} {id}"), caption(draft, item), arc::view(state, id))
        }
        Some(item @ Item::Commodity(id)) => {
            (format!("Demand {id}"), caption(draft, item), commodity::view(state, id))
        }
        _ => ("Selection".to_owned(), count(selection.len(), "item"), several::view(state)),
    };
    let run = |command| Some(act(move |state| state.run(command)));
    let deselect = act(|state| state.current.document.selection = Selection::default());
    // The key gives each selection fresh inputs, so that nothing half typed moves to the next one.
    let key = BuildHasherDefault::<DefaultHasher>::new().hash_one(selection);
    let section = html! {
        <section class="inspector" aria-label="Inspector" {key}>
            <div class="heading">
                <h2><span class="hint">{kind}</span>{title}</h2>
                {icon::COPY.button("Duplicate", run(Command::Duplicate))}
                {icon::TRASH.button("Delete", run(Command::Delete))}
                {icon::CLOSE.button("Deselect", Some(deselect))}
            </div>
            if matches!(selection.only(), Some(Item::Arc(_))) {
                {arc::forcing(state)}
            }
            {what_if::view(state)}
            {body}
        </section>
    };
    [section].into_iter().collect()
}

fn node(state: &State, id: NodeId) -> Html {
    let draft = state.draft();
    let touching = |table: Table| {
        let items = (0..table.len(draft)).map(|at| table.item(at));
        let here = items.filter(|&item| ends(draft, item).is_some_and(|ends| ends.contains(&id)));
        let listed: Vec<_> =
            here.map(|item| (item, fields::read(draft, item, Field::Name))).collect();
        html! {
            <><h3>{count(listed.len(), table.noun())}</h3>{item_list(state, listed.into_iter())}</>
        }
    };
    let place =
        if draft.is_on_map() { [Field::Longitude, Field::Latitude] } else { [Field::X, Field::Y] };
    html! {
        <>
            {field::titled(draft, Item::Node(id), [Field::Name])}
            {field::titled(draft, Item::Node(id), place)}
            {touching(Table::Arcs)}
            {touching(Table::Commodities)}
        </>
    }
}

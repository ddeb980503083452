//! The details of what is selected, or of the whole network.

mod arc;
mod commodity;
mod network;
mod routes;

use super::{entry, hint, icon, what_if};
use crate::editor::canvas::Command;
use crate::editor::selection::{caption, ends};
use crate::editor::{fields, fields::Field, numbers::count, selection::Selection, table::Table};
use crate::model::{CommodityId, Draft, Item, NodeId};
use crate::web::state::store::{self, act};
use crate::web::state::{State, capitalised};
use yew::prelude::*;

/// Longer lists belong in the tables, which have pages.
pub const MOST_LISTED: usize = 100;

pub fn view(state: &State) -> Html {
    let (draft, selection) = (state.draft(), &state.document().selection);
    let (kind, title, body) = match selection.only() {
        _ if selection.is_empty() => return network::view(state),
        Some(item @ Item::Node(id)) => ("Node".into(), caption(draft, item), node(state, id)),
        Some(item @ Item::Arc(id)) => {
            let noun = if draft.arcs[id.index()].two_way { "Link" } else { "Arc" };
            (format!("{noun} {id}"), caption(draft, item), arc::view(state, id))
        }
        Some(item @ Item::Commodity(id)) => {
            (format!("Commodity {id}"), caption(draft, item), commodity::view(state, id))
        }
        _ => ("Selection".to_owned(), count(selection.len(), "item"), several(state)),
    };
    let run = |command| Some(act(move |state| state.run(command)));
    let deselect = act(|state| state.current.document.selection = Selection::default());
    // The key gives each item fresh inputs, so that nothing half typed moves to the next one.
    let key = format!("{:?}", selection.only());
    let section = html! {
        <section class="inspector" aria-label="Inspector" {key}>
            <div class="heading">
                <h2><span class="hint">{kind}</span>{title}</h2>
                {icon::COPY.button("Duplicate", run(Command::Duplicate))}
                {icon::TRASH.button("Delete", run(Command::Delete))}
                {icon::CLOSE.button("Deselect", Some(deselect))}
            </div>
            if !selection.arcs.is_empty() {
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
    html! {
        <>
            {entry::fields(draft, Item::Node(id), [Field::Name])}
            {entry::fields(draft, Item::Node(id), [Field::X, Field::Y])}
            {touching(Table::Arcs)}
            {touching(Table::Commodities)}
        </>
    }
}

fn several(state: &State) -> Html {
    let selection = &state.document().selection;
    let noun =
        |item| Table::of(item).map(|(table, _)| capitalised(table.noun())).unwrap_or_default();
    item_list(state, selection.items().map(|item| (item, noun(item))))
}

/// Items that are selected by a click, each with a remark.
pub fn item_list(state: &State, items: impl Iterator<Item = (Item, String)>) -> Html {
    let mut items = items.fuse();
    let row = |(item, remark): (Item, String)| {
        item_row(state.draft(), item, html!(<span class="hint">{remark}</span>))
    };
    let rows: Vec<_> = items.by_ref().take(MOST_LISTED).map(row).collect();
    list(rows, items.count())
}

fn list(rows: Vec<Html>, left_out: usize) -> Html {
    html! {
        <>
            if !rows.is_empty() {
                <ul class="list">{ for rows.into_iter() }</ul>
            }
            if left_out > 0 {
                {hint(format!("And {left_out} more, in the tables."))}
            }
        </>
    }
}

fn item_row(draft: &Draft, item: Item, remark: Html) -> Html {
    let select = Callback::from(move |_| {
        store::update(|state| state.select(item));
        // The button is about to go, and the focus would otherwise fall back to the page's start.
        super::focus("canvas");
    });
    html! {
        <li><button type="button" class="quiet" onclick={select}>
            <span>{caption(draft, item)}</span>{remark}
        </button></li>
    }
}

fn commodities(draft: &Draft) -> impl Iterator<Item = CommodityId> + use<> {
    (0..draft.commodities.len()).map(CommodityId::new)
}

//! One arc: its values, whether it is forced, and who uses it.

use super::routes::bar;
use crate::editor::numbers::{count, short};
use crate::editor::{edits, fields::Field};
use crate::model::{ArcId, CommodityId, Draft, Fixed, Item, Route, loads};
use crate::web::state::{State, store::act};
use crate::web::ui::field;
use crate::web::ui::lists::item_list;
use crate::web::widgets::hint;
use yew::prelude::*;

pub fn view(state: &State, id: ArcId) -> Html {
    let draft = state.draft();
    let shape = [Field::From, Field::To, Field::TwoWay, Field::Name, Field::Risks];
    html! {
        <>
            {field::titled(draft, Item::Arc(id), values(draft))}
            {field::titled(draft, Item::Arc(id), shape)}
            {users(state, id)}
        </>
    }
}

pub fn values(draft: &Draft) -> Vec<Field> {
    let weights = (0..draft.metrics.len()).map(Field::Weight);
    [Field::OpeningCost, Field::FlowCost]
        .into_iter()
        .chain(weights)
        .chain([Field::Capacity])
        .collect()
}

/// Forces every selected arc.
pub fn forcing(state: &State) -> Html {
    let selected = &state.document().selection.arcs;
    let option = |(label, fixed): (&'static str, Option<Fixed>)| {
        let pressed = selected.iter().all(|id| state.draft().arcs[id.index()].fixed == fixed);
        let onclick = act(move |state| {
            let selected = state.document().selection.arcs.clone();
            state.edit(|draft| edits::force(draft, selected, fixed));
        });
        html!(<button type="button" aria-pressed={pressed.to_string()} {onclick}>{label}</button>)
    };
    let options = [
        ("Optional", None),
        ("Always build", Some(Fixed::Open)),
        ("Never build", Some(Fixed::Closed)),
    ];
    html! {
        <div class="segments" role="group" aria-label="Whether to build">
            { for options.into_iter().map(option) }
        </div>
    }
}

fn users(state: &State, id: ArcId) -> Html {
    let (draft, Some(design)) = (state.draft(), state.document().design()) else { return html!() };
    if !design.open_arcs.contains(&id) {
        return hint("This design does not build it.");
    }
    let user = |(at, route): (usize, &Route)| {
        let as_backup = route.backup.as_ref().is_some_and(|backup| backup.arcs.contains(&id));
        let role = if as_backup { "backup, " } else { "" };
        let remark = || format!("{role}volume {}", short(draft.commodities[at].demand));
        (as_backup || route.arcs.contains(&id))
            .then(|| (Item::Commodity(CommodityId::new(at)), remark()))
    };
    let users: Vec<_> = design.routes.iter().enumerate().filter_map(user).collect();
    let load = loads(state.document().instance(), design)[id.index()];
    let capacity = draft.arcs[id.index()].capacity;
    html! {
        <>
            <div class="card" id="load"><span class="meter">
                <span>{"Load"}</span>
                <span><b>{short(load)}</b>{capacity.map(|most| format!(" of {}", short(most)))}</span>
                {capacity.map(|most| bar((load / most).min(1.0)))}
            </span></div>
            <h3>{"Used by "}{count(users.len(), "demand")}</h3>
            {item_list(state, users.into_iter())}
        </>
    }
}

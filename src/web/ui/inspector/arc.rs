//! One arc: its values, whether it is forced, and who uses it.

use crate::editor::{edits, fields::Field, numbers::count};
use crate::model::{ArcId, CommodityId, Fixed, Item};
use crate::web::state::{State, store::act};
use crate::web::ui::field;
use crate::web::ui::lists::item_list;
use crate::web::widgets::hint;
use yew::prelude::*;

pub fn view(state: &State, id: ArcId) -> Html {
    let draft = state.draft();
    let weights = (0..draft.metrics.len()).map(Field::Weight);
    let values = [Field::OpeningCost, Field::FlowCost].into_iter().chain(weights);
    let shape = [Field::From, Field::To, Field::TwoWay, Field::Name];
    html! {
        <>
            {field::titled(draft, Item::Arc(id), values)}
            {field::titled(draft, Item::Arc(id), shape)}
            {users(state, id)}
        </>
    }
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
    let commodities = (0..draft.commodities.len()).map(CommodityId::new);
    let users: Vec<_> =
        commodities.filter(|it| design.routes[it.index()].arcs.contains(&id)).collect();
    let demand = |at: usize| format!("volume {}", draft.commodities[at].demand);
    html! {
        <>
            <h3>{"Used by "}{count(users.len(), "demand")}</h3>
            {item_list(state, users.iter().map(|&it| (Item::Commodity(it), demand(it.index()))))}
        </>
    }
}

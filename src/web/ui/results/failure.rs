//! "What if this fails?": the ways to ask, and the card that answers.

use crate::editor::items::{caption, route_text};
use crate::editor::numbers::{count, grouped};
use crate::editor::results::wording::{FATES, failure_name, fate_name};
use crate::editor::results::{Fate, Study};
use crate::model::{CommodityId, Failure, Item};
use crate::web::dom;
use crate::web::state::State;
use crate::web::state::store::{self, act};
use crate::web::ui::lists::{MOST_LISTED, list};
use crate::web::widgets::{button, entry, hint};
use yew::prelude::*;

/// A longer list of demands starts folded.
const MOST_UNFOLDED: usize = 5;

/// A choice among all that is built.
pub fn picker(state: &State, study: &Study) -> Html {
    let failures = study.outages.failures();
    let name = |failure: &Failure| match (failure, failure_name(state.draft(), failure)) {
        // Parallel links differ only in their numbers.
        (Failure::Arc(id), (noun, name)) => format!("{name}, {noun} {id}").into(),
        (_, (noun, name)) => format!("{name}, {noun}").into(),
    };
    let choices =
        std::iter::once("Nothing fails".into()).chain(failures.iter().map(name)).collect();
    let chosen = failures.iter().position(|it| state.failure.as_ref() == Some(it));
    entry::choice("What if this fails?", choices, chosen.map_or(0, |at| at + 1), move |at| {
        store::update(|state| state.failure = at.checked_sub(1).map(|at| failures[at].clone()));
    })
}

/// The card for the failure being tried, and buttons for those of the selected link or site.
pub fn view(state: &State) -> Html {
    let (draft, Some(design)) = (state.draft(), state.document().design()) else { return html!() };
    let failures = match state.document().selection.only() {
        Some(Item::Node(id)) => vec![Failure::Node(draft.nodes[id.index()].name.clone())],
        Some(Item::Arc(id)) if design.open_arcs.binary_search(&id).is_ok() => {
            let risks = draft.arcs[id.index()].risks.iter().cloned().map(Failure::Risk);
            std::iter::once(Failure::Arc(id)).chain(risks).collect()
        }
        _ => Vec::new(),
    };
    let ask = |failure: Failure| {
        let label = match &failure {
            Failure::Risk(name) => format!("What if {name} fails?"),
            _ => "What if this fails?".into(),
        };
        button(label, "", act(move |state| state.failure = Some(failure.clone())))
    };
    let others = failures.into_iter().filter(|it| state.failure.as_ref() != Some(it));
    html! {
        <>
            {state.failure.as_ref().map(|failure| card(state, failure))}
            { for others.map(ask) }
        </>
    }
}

fn card(state: &State, failure: &Failure) -> Html {
    let (draft, fates) = (state.draft(), state.findings.fates());
    let (noun, name) = failure_name(draft, failure);
    let kept = count(draft.commodities.len() - fates.len(), "demand");
    let no_room = fates.iter().any(|(_, fate)| *fate == Fate::NoRoom).then(|| {
        hint("Routes that still work stay in place. Another packing of the rest might find room.")
    });
    html! {
        <section class="card" id="failure" aria-label="Failure">
            <div class="heading">
                <h2>{format!("If the {noun} {name} fails")}</h2>
                {button("Restore", "quiet", act(|state| state.failure = None))}
            </div>
            { for FATES.map(|name| group(state, name)) }
            <p class="kept">{"Keep their route"}<span class="hint">{kept}</span></p>
            {no_room}
        </section>
    }
}

fn group(state: &State, name: &'static str) -> Html {
    let fates: Vec<_> =
        state.findings.fates().iter().filter(|it| fate_name(&it.1) == name).collect();
    let Some((_, kind)) = fates.first() else { return html!() };
    let rows = fates.iter().take(MOST_LISTED).map(|(id, fate)| demand(state, *id, fate)).collect();
    html! {
        <details open={fates.len() <= MOST_UNFOLDED} class={kind.is_loss().then_some("loss")}>
            <summary>{name}<span class="hint">{count(fates.len(), "demand")}</span></summary>
            {list(rows, fates.len().saturating_sub(MOST_LISTED))}
        </details>
    }
}

/// A click selects the demand, and shows its reroute beside its route.
fn demand(state: &State, id: CommodityId, fate: &Fate) -> Html {
    let (draft, item) = (state.draft(), Item::Commodity(id));
    let backup = || Some(&state.document().design()?.routes[id.index()].backup.as_ref()?.arcs);
    let (route, preview) = match fate {
        Fate::Rerouted(arcs) => (Some(arcs), arcs.clone()),
        Fate::Backup => (backup(), Vec::new()),
        _ => (None, Vec::new()),
    };
    let onclick = Callback::from(move |_| {
        // A new selection ends any preview, so this one has to follow it.
        store::update(|state| state.select(item));
        store::update(|state| state.preview.clone_from(&preview));
        dom::focus("canvas");
    });
    let text =
        route.map_or_else(|| caption(draft, item), |arcs| route_text(draft, id.index(), arcs));
    let volume = grouped(draft.commodities[id.index()].demand);
    html! {
        <li><button type="button" class="quiet stacked" {onclick}>
            <span class="heading">
                <span>{text}</span>
                <span class="hint" title="Volume">{volume}</span>
            </span>
        </button></li>
    }
}

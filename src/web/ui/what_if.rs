//! What forcing arcs costs, and which commodities have no route.

use super::lists::{MOST_LISTED, item_list};
use crate::editor::edits::release_all;
use crate::editor::fields::Field;
use crate::editor::items::route_text;
use crate::editor::numbers::{count, exact, signed};
use crate::editor::what_if::Difference;
use crate::model::{ArcId, CommodityId, Fixed, Item, Solution, Status, Unroutable};
use crate::web::state::store::act;
use crate::web::state::{Job, State};
use crate::web::text::sentence;
use crate::web::widgets::{button, hint};
use yew::prelude::*;

pub fn view(state: &State) -> Html {
    let document = state.document();
    let picked = document.selection.only_commodity();
    let stuck =
        document.unroutable().iter().filter(|it| picked.is_none_or(|id| id == it.commodity));
    html! {
        <>
            { for stuck.take(MOST_LISTED).map(|stuck| obstacle(state, stuck)) }
            {forced(state)}
        </>
    }
}

fn obstacle(state: &State, stuck: &Unroutable) -> Html {
    let (draft, id) = (state.draft(), stuck.commodity);
    let repair = stuck.working_limits.clone().map(|limits| {
        let old = &draft.commodities[id.index()].limits;
        let change = |at: usize| {
            let value = limits[at].map_or("no limit".into(), exact);
            format!("{} to {value}", Field::Limit(at).title(draft).replacen('M', "m", 1))
        };
        let changes: Vec<_> =
            (0..old.len()).filter(|&at| old[at] != limits[at]).map(change).collect();
        let apply = act(move |state| {
            state.edit(|draft| draft.commodities[id.index()].limits = limits.clone())
        });
        button(format!("Set {}", changes.join(" and ")), "", apply)
    });
    html!(<div class="card failure"><p>{sentence(&stuck.message)}</p>{repair}</div>)
}

fn forced(state: &State) -> Html {
    let (document, arcs) = (state.document(), &state.draft().arcs);
    let forced =
        || (0..arcs.len()).filter_map(|at| Some((Item::Arc(ArcId::new(at)), arcs[at].fixed?)));
    if forced().next().is_none() {
        return html!();
    }
    let words = |fixed| if fixed == Fixed::Open { "always built" } else { "never built" };
    let release = act(|state| state.edit(release_all));
    let comparison = match (document.baseline(), document.design()) {
        (Some(before), Some(after)) => difference(state, before, after),
        (_, None) => html!(),
        _ if state.solving.unforced.is_running() => hint("Solving with nothing forced…"),
        _ => match state.solving.unforced.first().and_then(Job::failure) {
            Some(cause) => html!(<p class="error">{sentence(cause)}</p>),
            None => button(
                "Compare with nothing forced",
                "",
                act(|state| state.solving.solve_unforced(&state.current.document)),
            ),
        },
    };
    html! {
        <section class="card" id="what-if" aria-label="What if">
            <div class="heading"><h2>{"What if"}</h2>{button("Release all", "quiet", release)}</div>
            {item_list(state, forced().map(|(item, fixed)| (item, words(fixed).into())))}
            {comparison}
        </section>
    }
}

fn difference(state: &State, before: &Solution, after: &Solution) -> Html {
    let Difference { cost, rerouted, .. } = Difference::new(before, after);
    let proven = [before, after].iter().all(|design| design.status == Status::Optimal);
    let names =
        |design: &Solution, at: usize| route_text(state.draft(), at, &design.routes[at].arcs);
    let change = |id: &CommodityId| {
        let item = Item::Commodity(*id);
        let onclick = act(move |state| state.select(item));
        html! {
            <li><button type="button" class="quiet stacked" {onclick}>
                <span>{names(after, id.index())}</span>
                <span class="hint">{"was "}{names(before, id.index())}</span>
            </button></li>
        }
    };
    html! {
        <>
            <p>
                <strong class="difference">{signed(cost)}</strong>
                {format!(" against {} before", exact(before.objective.unwrap_or(0.0)))}
                {if proven { "" } else { " (not both proven optimal)" }}
            </p>
            <details open={rerouted.len() <= 3}>
                <summary>{count(rerouted.len(), "route")}{" changed"}</summary>
                <ul class="list">{ for rerouted.iter().take(MOST_LISTED).map(change) }</ul>
            </details>
        </>
    }
}

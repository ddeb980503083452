//! The cards above the inspector: why there is no design, and what forcing arcs costs.

use super::lists::{MOST_LISTED, item_list};
use super::results::failure;
use crate::editor::edits::release_all;
use crate::editor::items::route_text;
use crate::editor::numbers::{count, grouped, money, signed_money};
use crate::editor::results::obstacles;
use crate::editor::what_if::Difference;
use crate::model::{ArcId, CommodityId, Fixed, Item, Obstacle, Solution, Status, Unroutable};
use crate::web::state::store::act;
use crate::web::state::{Job, State};
use crate::web::text::sentence;
use crate::web::widgets::{button, hint};
use yew::prelude::*;

/// With more demands stuck than this, one card speaks for the rest.
const MOST_CARDS: usize = 3;

pub fn view(state: &State) -> Html {
    let document = state.document();
    let picked = document.selection.only_commodity();
    let is_shown = |it: &&Unroutable| picked.is_none_or(|id| id == it.commodity);
    let stuck: Vec<_> = document.unroutable().iter().filter(is_shown).collect();
    html! {
        <>
            {all_stuck(state, &stuck)}
            { for stuck.iter().take(MOST_CARDS).map(|stuck| obstacle(state, stuck)) }
            {other_stuck(state, stuck.get(MOST_CARDS..).unwrap_or_default())}
            {no_room(state)}
            {failure::view(state)}
            {forced(state)}
        </>
    }
}

/// A button that gives the demand, or else every demand, the limits that work.
fn mend(label: String, class: &'static str, only: Option<CommodityId>) -> Html {
    let apply = act(move |state| {
        let mut stuck = state.document().unroutable().to_vec();
        stuck.retain(|it| only.is_none_or(|id| id == it.commodity));
        state.edit(|draft| stuck.iter().for_each(|stuck| obstacles::mend(draft, stuck)));
    });
    button(label, class, apply)
}

fn obstacle(state: &State, stuck: &Unroutable) -> Html {
    let reason = obstacles::reason(state.draft(), state.document().alpha(), stuck);
    let remedy = obstacles::remedy(state.draft(), stuck);
    let remedy = remedy.map(|label| mend(label, "", Some(stuck.commodity)));
    html!(<div class="card failure"><p>{reason}</p>{remedy}</div>)
}

fn all_stuck(state: &State, stuck: &[&Unroutable]) -> Option<Html> {
    let mendable = stuck.iter().filter_map(|it| obstacles::remedy(state.draft(), it)).count();
    let label = format!("Set limits that work for {}", count(mendable, "demand"));
    (mendable > 1).then(|| mend(label, "primary", None))
}

fn other_stuck(state: &State, stuck: &[&Unroutable]) -> Option<Html> {
    let row = |it: &&Unroutable| {
        let lack = if it.obstacle == Obstacle::NoBackup { "no backup" } else { "no route" };
        (Item::Commodity(it.commodity), lack.to_owned())
    };
    let title = format!("And {}", count(stuck.len(), "other demand"));
    (!stuck.is_empty()).then(|| folded(title, item_list(state, stuck.iter().map(row))))
}

fn folded(title: String, content: Html) -> Html {
    html!(<details><summary>{title}</summary>{content}</details>)
}

/// The card for capacities that are too small.
fn no_room(state: &State) -> Option<Html> {
    let (draft, answer) = (state.draft(), &state.document().answer()?.solution);
    let Some(cut) = &answer.shortfall else {
        let by_search = answer.status == Status::Infeasible && answer.unroutable.is_empty();
        return by_search.then(|| html!(<p class="card failure">{obstacles::NO_PACKING}</p>));
    };
    let links = cut.arcs.iter().map(|&id| {
        let capacity =
            draft.arcs[id.index()].capacity.map(|it| format!("capacity {}", grouped(it)));
        (Item::Arc(id), capacity.unwrap_or_default())
    });
    let demands = cut.commodities.iter().map(|&id| {
        (Item::Commodity(id), format!("volume {}", grouped(draft.commodities[id.index()].demand)))
    });
    Some(html! {
        <div class="card failure" id="shortfall">
            <p>{obstacles::shortfall(draft, cut)}</p>
            {item_list(state, links)}
            {folded(count(cut.commodities.len(), "demand"), item_list(state, demands))}
        </div>
    })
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
    let currency = &state.draft().currency;
    let names = |design: &Solution, at: usize| {
        let (route, text) = (&design.routes[at], |arcs| route_text(state.draft(), at, arcs));
        let backup = route.backup.as_ref().map(|it| format!(", backup {}", text(&it.arcs)));
        text(&route.arcs) + &backup.unwrap_or_default()
    };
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
                <strong class="difference">{signed_money(cost, currency)}</strong>
                {format!(" against {} before", money(before.objective.unwrap_or(0.0), currency))}
                {if proven { "" } else { " (not both proven optimal)" }}
            </p>
            <details open={rerouted.len() <= 3}>
                <summary>{count(rerouted.len(), "route")}{" changed"}</summary>
                <ul class="list">{ for rerouted.iter().take(MOST_LISTED).map(change) }</ul>
            </details>
        </>
    }
}

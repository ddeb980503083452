//! A commodity's route against its limits, and the other routes that it could take.

use crate::editor::items::route_text;
use crate::editor::numbers::{rounded, signed};
use crate::editor::sorting::order_by;
use crate::editor::what_if::{Usage, route_cost, usage};
use crate::model::{ArcId, CommodityId, Metric, MetricKind};
use crate::paths;
use crate::web::state::State;
use crate::web::state::store::{self, Change, act, use_store};
use crate::web::widgets::hint;
use yew::prelude::*;

const MOST_ROUTES: usize = 30;
/// A route that has spent this share of an allowance runs near its limit.
const TIGHT: f64 = 0.95;

pub fn current(state: &State, id: CommodityId) -> Html {
    let Some(design) = state.document().design() else { return html!() };
    let arcs = &design.routes[id.index()].arcs;
    html! {
        <div class="card" id="route">
            <p class="path">{route_text(state.draft(), id.index(), arcs)}</p>
            {meters(state, id, arcs)}
        </div>
    }
}

pub fn bar(share: f64) -> Html {
    let style = format!("width:{:.1}%", 100.0 * share);
    html!(<span class={classes!("bar", (share >= TIGHT).then_some("tight"))}><i {style} /></span>)
}

fn meters(state: &State, id: CommodityId, arcs: &[ArcId]) -> Html {
    let document = state.document();
    let meter = |(metric, Usage { used, limit, share }): (&Metric, Usage)| {
        let against = match (limit.map(|limit| rounded(limit, 6)), metric.kind) {
            (None, _) => ", no limit".into(),
            (Some(limit), MetricKind::Sum) => format!(" of {limit}"),
            (Some(limit), MetricKind::Product) => format!(", needs {limit}"),
        };
        html! {
            <span class="meter">
                <span>{&metric.name}</span>
                <span><b>{rounded(used, 6)}</b>{against}</span>
                {limit.map(|_| bar(share))}
            </span>
        }
    };
    let used = usage(document.instance(), document.alpha(), id, arcs);
    state.draft().metrics.iter().zip(used).map(meter).collect()
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub id: CommodityId,
}

#[function_component]
pub fn Others(&Props { id }: &Props) -> Html {
    use_store(Change::Everything);
    let (instance, key) =
        store::read(|state| (state.document().instance().clone(), state.document().key()));
    let routes = use_memo((id, key), |_| {
        let exists = id.index() < instance.data().commodities.len();
        if exists {
            paths::alternatives(&instance, key.alpha, id, MOST_ROUTES + 1)
        } else {
            Vec::new()
        }
    });
    store::read(|state| {
        let design = state.document().design();
        let own = design.and_then(|design| design.routes.get(id.index())).map(|route| &route.arcs);
        let open = design.map_or(&[][..], |design| &design.open_arcs);
        let cost = |arcs: &[ArcId]| route_cost(&instance, id, arcs, open);
        let now = own.map_or(0.0, |arcs| cost(arcs));
        let others = (0..routes.len()).filter(|&at| Some(&routes[at]) != own).collect();
        let others = order_by(others, &|a, b| cost(&routes[a]).total_cmp(&cost(&routes[b])));
        let others: Vec<_> = others.into_iter().map(|at| &routes[at]).collect();
        let more = if routes.len() > MOST_ROUTES { "+" } else { "" };
        html! {
            <details id="other-routes" open={!others.is_empty()}>
                <summary>
                    {"Other routes within the limits"}<span class="hint">{others.len()}{more}</span>
                </summary>
                if !others.is_empty() {
                    {hint("With what each would add in carrying cost and new links.")}
                    <ul class="list">
                        { for others.iter().map(|arcs| other(state, id, arcs, cost(arcs) - now)) }
                    </ul>
                }
            </details>
        }
    })
}

fn other(state: &State, id: CommodityId, arcs: &[ArcId], extra: f64) -> Html {
    let (shown, route) = (state.preview == arcs, arcs.to_vec());
    let onclick = act(move |state| state.preview = if shown { Vec::new() } else { route.clone() });
    html! {
        <li><button type="button" class="quiet stacked" aria-pressed={shown.to_string()} {onclick}>
            <span class="heading">
                <span>{route_text(state.draft(), id.index(), arcs)}</span>
                <span class="hint">{signed(extra)}</span>
            </span>
            if shown {
                {meters(state, id, arcs)}
            }
        </button></li>
    }
}

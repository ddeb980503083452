//! A commodity's route against its limits, and the other routes that it could take.

use crate::editor::alternatives::{self, Alternative};
use crate::editor::items::route_text;
use crate::editor::numbers::{measure, signed_money, split_unit};
use crate::editor::what_if::{Usage, backup_usage, usage};
use crate::formats::results::TIGHT;
use crate::model::{ArcId, CommodityId, Metric, MetricKind};
use crate::web::state::State;
use crate::web::state::store::{self, Change, act, use_store};
use crate::web::widgets::hint;
use yew::prelude::*;

const MOST_ROUTES: usize = 30;

pub fn current(state: &State, id: CommodityId) -> Html {
    let Some(design) = state.document().design() else { return html!() };
    let (route, document) = (&design.routes[id.index()], state.document());
    let card = |name: &'static str, before: &'static str, arcs: &[ArcId], used| {
        html! {
            <div class="card" id={name}>
                <p class="path">{before}{route_text(state.draft(), id.index(), arcs)}</p>
                {meters(state, used)}
            </div>
        }
    };
    let (instance, alpha) = (document.instance(), document.alpha());
    html! {
        <>
            {card("route", "", &route.arcs, usage(instance, alpha, id, &route.arcs))}
            if let Some(backup) = &route.backup {
                {card("backup", "Backup: ", &backup.arcs, backup_usage(instance, alpha, id, &backup.arcs))}
            }
        </>
    }
}

pub fn bar(share: f64) -> Html {
    let style = format!("width:{:.1}%", 100.0 * share);
    html!(<span class={classes!("bar", (share >= TIGHT).then_some("tight"))}><i {style} /></span>)
}

fn meters(state: &State, used: Vec<Usage>) -> Html {
    let meter = |(metric, Usage { used, limit, share }): (&Metric, Usage)| {
        let against = match (limit.map(|limit| measure(limit, metric)), metric.kind) {
            (None, _) => ", no limit".into(),
            (Some(limit), MetricKind::Sum) => format!(" of {limit}"),
            (Some(limit), MetricKind::Product) => format!(", needs {limit}"),
        };
        html! {
            <span class="meter">
                <span>{split_unit(&metric.name).0}</span>
                <span><b>{measure(used, metric)}</b>{against}</span>
                {limit.map(|_| bar(share))}
            </span>
        }
    };
    state.draft().metrics.iter().zip(used).map(meter).collect()
}

#[derive(PartialEq, Properties)]
pub struct Props {
    pub id: CommodityId,
}

#[function_component]
pub fn Others(&Props { id }: &Props) -> Html {
    use_store(Change::Everything);
    let shown = store::read(|state| (state.current.id.clone(), state.document().revision()));
    let found = use_memo((id, shown), |_| {
        store::read(|state| {
            let document = state.document();
            let (instance, alpha) = (document.instance(), document.alpha());
            alternatives::find(instance, alpha, id, document.design(), MOST_ROUTES)
        })
    });
    let Some(others) = &*found else { return html!() };
    let more = if others.len() == MOST_ROUTES { "+" } else { "" };
    store::read(|state| {
        html! {
            <details id="other-routes" open={!others.is_empty()}>
                <summary>
                    {"Other routes within the limits"}<span class="hint">{others.len()}{more}</span>
                </summary>
                if others.iter().any(|it| it.change.is_some()) {
                    {hint("With the change in the total cost, if all other routes stay.")}
                }
                <ul class="list">{ for others.iter().map(|it| other(state, id, it)) }</ul>
            </details>
        }
    })
}

fn other(state: &State, id: CommodityId, Alternative { arcs, change }: &Alternative) -> Html {
    let (shown, route, document) = (state.preview == *arcs, arcs.clone(), state.document());
    let onclick = act(move |state| state.preview = if shown { Vec::new() } else { route.clone() });
    let change = change.map(|change| signed_money(change, &state.draft().currency));
    html! {
        <li><button type="button" class="quiet stacked" aria-pressed={shown.to_string()} {onclick}>
            <span class="heading">
                <span>{route_text(state.draft(), id.index(), arcs)}</span>
                <span class="hint">{change}</span>
            </span>
            if shown {
                {meters(state, usage(document.instance(), document.alpha(), id, arcs))}
            }
        </button></li>
    }
}

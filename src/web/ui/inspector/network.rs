//! With nothing selected: the network's notes, commodities and metrics.

use super::{commodity::backup, routes};
use crate::editor::{edits, fields::Field, numbers::count, table::Table, what_if::usage};
use crate::model::{CommodityId, Item, MAX_METRICS, MetricKind};
use crate::web::import::Reading;
use crate::web::state::{Modal, State, store::act};
use crate::web::ui::field;
use crate::web::ui::lists::{MOST_LISTED, item_row, list};
use crate::web::ui::what_if;
use crate::web::widgets::{button, hint, icon};
use std::rc::Rc;
use yew::prelude::*;

pub fn view(state: &State) -> Html {
    let (draft, kept) = (state.draft(), &state.current);
    let relax = |&method| {
        let show = act(move |state| state.solving.relax(&state.current.document, method));
        button(format!("Relaxation of {method}"), "", show)
    };
    let read_again = |reading: &Rc<Reading>| {
        let modal = Modal::Import(reading.clone());
        button("Change how it was read…", "", act(move |state| state.modal = Some(modal.clone())))
    };
    let opened =
        state.document().design().map(|design| format!(", {} built", design.open_arcs.len()));
    let size = format!(
        "{} · {}{}",
        count(draft.nodes.len(), "site"),
        count(draft.arcs.len(), "link"),
        opened.unwrap_or_default()
    );
    let rows = (0..draft.commodities.len().min(MOST_LISTED))
        .map(|at| commodity(state, CommodityId::new(at)))
        .collect();
    let demands: Rc<[Item]> =
        (0..draft.commodities.len()).map(|at| Table::Commodities.item(at)).collect();
    html! {
        <section class="inspector" aria-label="Network">
            {what_if::view(state)}
            if !kept.notes.is_empty() {
                <div class="notes">
                    if state.document().can_undo() {
                        {hint("Before your edits:")}
                    }
                    { for kept.notes.iter().map(|note| html!(<p>{note}</p>)) }
                    { for kept.reading.iter().map(read_again) }
                    { for kept.relaxations.iter().map(relax) }
                </div>
            }
            <div class="heading">
                {hint(size)}
                if draft.nodes.len() > 1 {
                    {button("Set up…", "", act(State::extend_network))}
                }
            </div>
            if !demands.is_empty() {
                <h2>{"Protect every demand"}</h2>
                {backup(draft, &demands)}
            }
            <div class="heading">
                <h2>{count(draft.commodities.len(), "demand")}</h2>
                if state.document().design().is_some() && !draft.metrics.is_empty() {
                    <span class="hint">{"limit used"}</span>
                }
            </div>
            <div id="commodities">
                {list(rows, draft.commodities.len().saturating_sub(MOST_LISTED))}
            </div>
            {metrics(state)}
            {field::titled(draft, Item::Whole, [Field::Currency])}
        </section>
    }
}

fn commodity(state: &State, id: CommodityId) -> Html {
    let (document, name) = (state.document(), &state.draft().commodities[id.index()].name);
    let tightest = document.design().and_then(|design| {
        let used =
            usage(document.instance(), document.alpha(), id, &design.routes[id.index()].arcs);
        used.iter().filter(|it| it.limit.is_some()).map(|it| it.share).reduce(f64::max)
    });
    let remark = html!(<><span class="hint">{name}</span>{tightest.map(routes::bar)}</>);
    item_row(state.draft(), Item::Commodity(id), remark)
}

fn metrics(state: &State) -> Html {
    let draft = state.draft();
    let row = |at: usize| {
        let field = |field, noun| {
            field::one(draft, Item::Metric(at), field, format!("{noun} of metric {}", at + 1))
        };
        let remove = act(move |state| state.edit(|draft| edits::remove_metric(draft, at)));
        html! {
            <div class="metric">
                {field(Field::Name, "Name")}
                {field(Field::Kind, "Kind")}
                {icon::TRASH.button(format!("Remove metric {}", at + 1), Some(remove))}
            </div>
        }
    };
    let add = |label, kind| {
        button(label, "", act(move |state| state.edit(|draft| edits::add_metric(draft, kind))))
    };
    html! {
        <>
            <h2>{count(draft.metrics.len(), "metric")}</h2>
            { for (0..draft.metrics.len()).map(row) }
            {hint("A sum, like time, has a maximum. A product, like reliability, has a minimum.")}
            if draft.metrics.len() < MAX_METRICS {
                <div class="row">
                    {add("Add a sum", MetricKind::Sum)}{add("Add a product", MetricKind::Product)}
                </div>
            }
        </>
    }
}

//! One commodity: its route, its limits, its backup and its own values on arcs.

use super::routes;
use crate::editor::fields::Field;
use crate::editor::items::caption;
use crate::model::{ArcId, CommodityId, Draft, Error, Item};
use crate::web::state::{State, store};
use crate::web::ui::field;
use crate::web::ui::lists::MOST_LISTED;
use crate::web::widgets::{entry, hint};
use std::rc::Rc;
use yew::prelude::*;

/// With more arcs than this, one is picked by its number rather than from a list.
const MOST_CHOICES: usize = 400;

pub fn view(state: &State, id: CommodityId) -> Html {
    let (draft, item) = (state.draft(), Item::Commodity(id));
    html! {
        <>
            {routes::current(state, id)}
            {field::titled(draft, item, values(draft))}
            {backup(draft, &(Rc::new([item]) as _))}
            {field::titled(draft, item, [Field::From, Field::To, Field::Name])}
            <routes::Others {id} />
            <OwnValues {id} edits={state.document().edits()} />
        </>
    }
}

pub fn values(draft: &Draft) -> Vec<Field> {
    (0..draft.metrics.len()).map(Field::Limit).chain([Field::Demand]).collect()
}

/// The kind of backup of all of `items`, and its limits once any has one.
pub fn backup(draft: &Draft, items: &Rc<[Item]>) -> Html {
    let is_protected = |item: &Item| matches!(item, Item::Commodity(id) if draft.commodities[id.index()].backup.is_some());
    let mut fields = vec![Field::Backup];
    if !draft.metrics.is_empty() && items.iter().any(is_protected) {
        fields.push(Field::BackupStretch);
        fields.extend((0..draft.metrics.len()).map(Field::BackupLimit));
    }
    field::shared(draft, items, &fields)
}

#[derive(PartialEq, Properties)]
struct Props {
    id: CommodityId,
    edits: u64,
}

#[function_component]
fn OwnValues(&Props { id, .. }: &Props) -> Html {
    // An arc that has been picked, and may have no own value yet.
    let picked = use_state(|| None::<ArcId>);
    store::read(|state| {
        let draft = state.draft();
        let Some(commodity) = draft.commodities.get(id.index()) else { return html!() };
        let own = commodity.overrides.iter().map(|own| own.arc).filter(|&arc| Some(arc) != *picked);
        let arcs = picked.filter(|arc| arc.index() < draft.arcs.len()).into_iter().chain(own);
        let values = |arc: ArcId| {
            let weights = (0..draft.metrics.len()).map(|at| Field::OwnWeight(arc, at));
            let fields = [Field::OwnFlowCost(arc)].into_iter().chain(weights);
            html! {
                <div role="group" aria-label={name(draft, arc)} key={arc.index()}>
                    <h3>{name(draft, arc)}</h3>
                    {field::titled(draft, Item::Commodity(id), fields)}
                </div>
            }
        };
        html! {
            <details>
                <summary>
                    {"Own values on links"}<span class="hint">{commodity.overrides.len()}</span>
                </summary>
                {hint("Values that hold for this demand alone. Empty means the link’s.")}
                <div class="fields single">{picker(draft, &picked)}</div>
                <div>{ for arcs.take(MOST_LISTED).map(values) }</div>
            </details>
        }
    })
}

fn name(draft: &Draft, arc: ArcId) -> String {
    format!("{arc}: {}", caption(draft, Item::Arc(arc)))
}

fn picker(draft: &Draft, picked: &UseStateHandle<Option<ArcId>>) -> Html {
    let (count, pick) = (draft.arcs.len(), picked.setter());
    let number = picked.map(|arc| arc.index() + 1);
    let pick = move |number: usize| pick.set(number.checked_sub(1).map(ArcId::new));
    if count <= MOST_CHOICES {
        let names = (0..count).map(|at| name(draft, ArcId::new(at)).into());
        let choices = ["Choose…".into()].into_iter().chain(names).collect();
        return entry::choice("On link", choices, number.unwrap_or(0), pick);
    }
    entry::number("On link number", number.map(|it| it as f64), move |number| {
        let known = number.filter(|&it| it.fract() == 0.0 && (1.0..=count as f64).contains(&it));
        known
            .map(|it| pick(it as usize))
            .ok_or_else(|| Error::new(format!("links go from 1 to {count}")))
    })
}

//! Several items: the fields that they have in common.

use super::{arc, commodity};
use crate::editor::{fields::Field, numbers::count, table::Table};
use crate::model::Item;
use crate::web::state::{State, store::act};
use crate::web::text::capitalised;
use crate::web::ui::{field, lists::item_list};
use crate::web::widgets::{button, hint};
use std::rc::Rc;
use yew::prelude::*;

pub fn view(state: &State) -> Html {
    let (draft, selection) = (state.draft(), &state.document().selection);
    let group = |table: Table| {
        let items: Rc<[Item]> = selection.within(table).collect();
        let body = match table {
            _ if items.is_empty() => return html!(),
            Table::Nodes => set_up(),
            Table::Arcs => {
                let mut fields = arc::values(draft);
                fields.extend([Field::TwoWay, Field::Risks, Field::NewRisk]);
                html!(<>{field::shared(draft, &items, &fields)}{arc::forcing(state)}</>)
            }
            Table::Commodities => html! {
                <>
                    {field::shared(draft, &items, &commodity::values(draft))}
                    {commodity::backup(draft, &items)}
                    if selection.nodes.is_empty() {
                        {set_up()}
                    }
                </>
            },
        };
        html!(<div class="common"><h3>{count(items.len(), table.noun())}</h3>{body}</div>)
    };
    let noun =
        |item| Table::of(item).map(|(table, _)| capitalised(table.noun())).unwrap_or_default();
    html! {
        <>
            { for [Table::Nodes, Table::Arcs, Table::Commodities].map(group) }
            if selection.len() > selection.nodes.len() {
                {hint("A value that you type goes to all of them. “none” empties a field.")}
            }
            <details>
                <summary>{"What is selected"}</summary>
                {item_list(state, selection.items().map(|item| (item, noun(item))))}
            </details>
        </>
    }
}

fn set_up() -> Html {
    button("Set up the selection…", "", act(State::extend_network))
}

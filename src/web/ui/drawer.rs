//! The tabs under the canvas.

use super::compare::Compare;
use super::sweep;
use super::table::Grid;
use crate::editor::table::Table;
use crate::web::state::{State, Tab, store::act};
use crate::web::widgets::icon;
use yew::prelude::*;

const TABS: [(Tab, &str); 6] = [
    (Tab::Results, "Results"),
    (Tab::Table(Table::Nodes), "Sites"),
    (Tab::Table(Table::Arcs), "Links"),
    (Tab::Table(Table::Commodities), "Demands"),
    (Tab::ServiceLevel, "Service level"),
    (Tab::Compare, "Compare"),
];

pub fn view(state: &State) -> Html {
    let tab = |&(tab, label): &(Tab, &'static str)| {
        let shown = state.tab == Some(tab);
        let onclick = act(move |state| state.tab = (!shown).then_some(tab));
        html! {
            <button type="button" class="quiet" aria-expanded={shown.to_string()} {onclick}>
                {label}
            </button>
        }
    };
    let pane = state.tab.map(|tab| match tab {
        Tab::Table(table) => {
            html!(<Grid {table} key={format!("{} {table:?}", state.current.id)} />)
        }
        Tab::Results => super::results::view(state),
        Tab::ServiceLevel => sweep::view(state),
        Tab::Compare => html!(<Compare />),
    });
    html! {
        <section class="drawer" aria-label="Tables and studies">
            <div class="tabs">
                { for TABS.iter().map(tab) }
                if state.tab.is_some() {
                    {icon::CLOSE.button("Close the tab", Some(act(|state| state.tab = None)))}
                }
            </div>
            // Yew matches siblings from the end, so a bare list would rebuild the tabs above.
            <div>{ for pane.into_iter() }</div>
        </section>
    }
}

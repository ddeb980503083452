//! Lists of nodes, arcs and commodities.

use crate::editor::items::caption;
use crate::model::{Draft, Item};
use crate::web::state::{State, store};
use crate::web::{dom, widgets::hint};
use yew::prelude::*;

/// Longer lists belong in the tables, which have pages.
pub const MOST_LISTED: usize = 100;

/// Items that are selected by a click, each with a remark.
pub fn item_list(state: &State, items: impl Iterator<Item = (Item, String)>) -> Html {
    let mut items = items.fuse();
    let row = |(item, remark): (Item, String)| {
        item_row(state.draft(), item, html!(<span class="hint">{remark}</span>))
    };
    let rows: Vec<_> = items.by_ref().take(MOST_LISTED).map(row).collect();
    list(rows, items.count())
}

pub fn list(rows: Vec<Html>, left_out: usize) -> Html {
    html! {
        <>
            if !rows.is_empty() {
                <ul class="list">{ for rows.into_iter() }</ul>
            }
            if left_out > 0 {
                {hint(format!("And {left_out} more, in the tables."))}
            }
        </>
    }
}

pub fn item_row(draft: &Draft, item: Item, remark: Html) -> Html {
    let select = Callback::from(move |_| {
        store::update(|state| state.select(item));
        // The button is about to go, and the focus would otherwise fall back to the page's start.
        dom::focus("canvas");
    });
    html! {
        <li><button type="button" class="quiet" onclick={select}>
            <span>{caption(draft, item)}</span>{remark}
        </button></li>
    }
}

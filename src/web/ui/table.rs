//! A table of nodes, arcs or commodities that sorts, filters, edits and takes pasted rows.

use super::field;
use crate::editor::fields::Field;
use crate::editor::grid::{self, Order};
use crate::editor::numbers::count;
use crate::editor::paste::{Target, is_rows};
use crate::editor::table::Table;
use crate::model::Item;
use crate::web::dom::find;
use crate::web::state::State;
use crate::web::state::store::{self, Change, act, use_store};
use crate::web::text::capitalised;
use crate::web::widgets::{button, icon};
use std::{ops::Range, rc::Rc};
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, Element, HtmlElement, HtmlInputElement};
use yew::prelude::*;

pub const PAGE_ROWS: usize = 50;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub table: Table,
}

#[function_component]
pub fn Grid(&Props { table }: &Props) -> Html {
    use_store(Change::Everything);
    let (order, page) = (use_state(Order::default), use_state_eq(|| 0_usize));
    let (edits, picked) = store::read(|state| {
        ((state.current.id.clone(), state.document().edits()), state.document().selection.only())
    });
    let rows = use_memo((edits, (*order).clone()), |(_, order)| {
        store::read(|state| grid::rows(table, state.draft(), order))
    });
    let first = (*page).min(rows.len().saturating_sub(1) / PAGE_ROWS) * PAGE_ROWS;
    let shown = first..rows.len().min(first + PAGE_ROWS);

    // The table follows what is picked on the canvas: first to its page, then to its row.
    let (place, turn) = (rows.iter().position(|&at| Some(table.item(at)) == picked), page.setter());
    use_effect_with(picked, move |_| {
        place.into_iter().for_each(|place| turn.set(place / PAGE_ROWS))
    });
    use_effect_with((picked, first), |_| scroll_to_selected());

    let filtered = order.clone();
    let oninput = move |event: InputEvent| {
        let filter = event.target_unchecked_into::<HtmlInputElement>().value();
        filtered.set(Order { filter, ..(*filtered).clone() });
    };
    let add = act(move |state| state.on_canvas(|canvas, document| canvas.add_row(document, table)));
    store::read(|state| {
        let columns = grid::columns(table, state.draft());
        let titled = |&field: &Field| {
            heading(&order, Some(field), capitalised(&field.title(state.draft())), html!())
        };
        let body = shown.clone().map(|place| row(state, table, rows[place], place, &columns));
        html! {
            <div class="pane" tabindex="-1" onpaste={on_paste(table, rows.clone())}>
                <div class="row">
                    <input type="search" placeholder="Filter" aria-label="Filter"
                        value={order.filter.clone()} {oninput} />
                    {button(format!("Add {}", table.noun()), "", add)}
                    <span class="hint roomy">{"or paste rows from a spreadsheet"}</span>
                    {pager(count(rows.len(), table.noun()), &shown, rows.len(), &page.setter())}
                </div>
                <div class="scroll">
                    <table class="grid cells" onkeydown={on_key}>
                        <thead><tr>
                            {heading(&order, None, "#".into(), select_all(state, table, &rows))}
                            { for columns.iter().map(titled) }
                        </tr></thead>
                        <tbody>{ for body }</tbody>
                    </table>
                </div>
            </div>
        }
    })
}

/// `total` says how many rows there are, and of what.
pub fn pager(
    total: String,
    shown: &Range<usize>,
    rows: usize,
    page: &UseStateSetter<usize>,
) -> Html {
    if rows <= PAGE_ROWS {
        return html!(<span class="hint last">{total}</span>);
    }
    let turn_to = |place: usize| {
        let page = page.clone();
        Callback::from(move |_| page.set(place / PAGE_ROWS))
    };
    html! {
        <>
            <span class="hint last">{shown.start + 1}{"–"}{shown.end}{" of "}{total}</span>
            {icon::LEFT.button("Previous page", shown.start.checked_sub(1).map(turn_to))}
            {icon::RIGHT.button("Next page", (shown.end < rows).then(|| turn_to(shown.end)))}
        </>
    }
}

fn heading(
    order: &UseStateHandle<Order>,
    column: Option<Field>,
    title: String,
    before: Html,
) -> Html {
    let sorted = order.column == column;
    let next =
        Order { column, descending: sorted && !order.descending, filter: order.filter.clone() };
    let (direction, order) =
        (if order.descending { "descending" } else { "ascending" }, order.setter());
    html! {
        <th scope="col" aria-sort={sorted.then_some(direction)}
            class={classes!(column.is_some_and(Field::is_number).then_some("number"))}>
            <div>
                {before}{button(title, "quiet", Callback::from(move |_| order.set(next.clone())))}
            </div>
        </th>
    }
}

/// Selects the rows that pass the filter, on every page, and nothing else.
fn select_all(state: &State, table: Table, rows: &Rc<Vec<usize>>) -> Html {
    let (selection, rows) = (&state.document().selection, rows.clone());
    let checked = !rows.is_empty() && rows.iter().all(|&at| selection.contains(table.item(at)));
    let onchange = act(move |state| {
        let wanted = if checked { &[][..] } else { &rows };
        state.current.document.selection = wanted.iter().map(|&at| table.item(at)).collect();
    });
    html!(<input type="checkbox" aria-label="Select all" title="Select all" {checked} {onchange} />)
}

fn row(state: &State, table: Table, index: usize, place: usize, columns: &[Field]) -> Html {
    let (draft, item) = (state.draft(), table.item(index));
    let (name, checked) =
        (format!("{} {}", table.noun(), index + 1), state.document().selection.contains(item));
    let opened = match (item, state.document().design()) {
        (Item::Arc(id), Some(design)) => design.open_arcs.binary_search(&id).is_ok(),
        _ => false,
    };
    let cell = |(column, &field): (usize, &Field)| {
        let entry = field::one(draft, item, field, format!("{} of {name}", field.title(draft)));
        html!(<td data-cell={format!("{place} {column}")}>{entry}</td>)
    };
    let toggle = act(move |state| state.current.document.selection.toggle(item));
    let follow = move |event: FocusEvent| {
        let in_cell = cell_of(&event).is_some();
        if in_cell && !checked {
            store::update(|state| state.select(item));
        }
    };
    html! {
        <tr key={index} class={classes!(checked.then_some("selected"))} onfocusin={follow}>
            <th scope="row"><label>
                <input type="checkbox" aria-label={format!("Select {name}")}
                    {checked} onchange={toggle} />
                {index + 1}
                if opened {
                    <i class="open" title="Built" />
                }
            </label></th>
            { for columns.iter().enumerate().map(cell) }
        </tr>
    }
}

/// The place among the rows shown, and the column, of the cell that an event comes from.
fn cell_of(event: &Event) -> Option<(usize, usize)> {
    let cell = event
        .target_dyn_into::<Element>()?
        .closest("[data-cell]")
        .ok()??
        .get_attribute("data-cell")?;
    let (place, column) = cell.split_once(' ')?;
    Some((place.parse().ok()?, column.parse().ok()?))
}

/// The up and down keys move between rows, as in a spreadsheet.
fn on_key(event: KeyboardEvent) {
    let step = match event.key().as_str() {
        "ArrowDown" => 1,
        "ArrowUp" => -1,
        _ => return,
    };
    let Some((place, column)) = cell_of(&event) else { return };
    let selector = format!("[data-cell='{} {column}'] input", place.saturating_add_signed(step));
    if let Some(input) = find::<HtmlInputElement>(&selector) {
        event.prevent_default();
        let _ = input.focus();
        input.select();
    }
}

pub fn scroll_to_selected() {
    let Some((row, scroll)) =
        find::<HtmlElement>(".cells .selected").zip(find::<Element>(".pane .scroll"))
    else {
        return;
    };
    let top = row.offset_top() - scroll.scroll_top();
    if top < row.offset_height() || top > scroll.client_height() - row.offset_height() / 2 {
        scroll.set_scroll_top(row.offset_top() - scroll.client_height() / 2);
    }
}

/// Pasted into a cell, rows overwrite from there on. Pasted elsewhere in the pane, they are added.
fn on_paste(table: Table, rows: Rc<Vec<usize>>) -> Callback<Event> {
    Callback::from(move |event: Event| {
        let data = event.dyn_ref::<ClipboardEvent>().and_then(ClipboardEvent::clipboard_data);
        let text = data.and_then(|data| data.get_data("text/plain").ok()).unwrap_or_default();
        if !is_rows(&text) {
            return;
        }
        event.prevent_default();
        let target =
            cell_of(&event).map(|(place, column)| Target { rows: rows[place..].to_vec(), column });
        store::update(|state| state.paste_rows(table, &target.unwrap_or_default(), &text));
    })
}

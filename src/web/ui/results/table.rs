//! A table of results that sorts, and shares its selection with the canvas.

use crate::editor::numbers::count;
use crate::editor::results::cells::{self, Sort};
use crate::formats::cells::Cell;
use crate::formats::results::{Column, Kind, ResultTable};
use crate::model::Failure;
use crate::web::state::store::{self, Change, act, use_store};
use crate::web::state::{State, findings::Section};
use crate::web::ui::table::{PAGE_ROWS, pager, scroll_to_selected};
use crate::web::widgets::button;
use yew::prelude::*;

#[derive(PartialEq, Properties)]
pub struct Props {
    pub section: Section,
}

fn table(state: &State, section: Section) -> Option<&ResultTable> {
    section.table(state.findings.study()?)
}

/// The failure that a row of the weak points is about.
fn failure(state: &State, section: Section, at: usize) -> Option<&Failure> {
    let found = state.findings.study()?.weak_points.as_ref()?;
    found.failures.get(at).filter(|_| section == Section::WeakPoints)
}

fn is_selected(state: &State, section: Section, table: &ResultTable, at: usize) -> bool {
    match failure(state, section, at) {
        Some(failure) => state.failure.as_ref() == Some(failure),
        None => table.rows[at].item.is_some_and(|item| state.document().selection.contains(item)),
    }
}

#[function_component]
pub fn Rows(&Props { section }: &Props) -> Html {
    use_store(Change::Everything);
    let (sort, page) = (use_state(|| None::<Sort>), use_state_eq(|| 0_usize));
    let (version, picked) = store::read(|state| {
        let (document, rows) = (state.document(), table(state, section).map(|it| it.rows.len()));
        ((state.current.id.clone(), document.revision(), rows), document.selection.only())
    });
    let order = use_memo((version, *sort), |(_, sort)| {
        store::read(|state| {
            table(state, section).map(|it| cells::order(it, *sort)).unwrap_or_default()
        })
    });
    let first = (*page).min(order.len().saturating_sub(1) / PAGE_ROWS) * PAGE_ROWS;
    let shown = first..order.len().min(first + PAGE_ROWS);

    // The table follows what is picked on the canvas, unless a row for it is on this page.
    let (turn, places, here) = (page.setter(), order.clone(), shown.clone());
    use_effect_with(picked, move |&picked| {
        let place = store::read(|state| {
            let rows = &table(state, section)?.rows;
            let is_picked = |&at: &usize| rows.get(at).is_some_and(|row| row.item == picked);
            let is_elsewhere = picked.is_some() && !places[here].iter().any(is_picked);
            places.iter().position(is_picked).filter(|_| is_elsewhere)
        });
        place.into_iter().for_each(|place| turn.set(place / PAGE_ROWS));
    });
    use_effect_with((picked, first), |_| scroll_to_selected());

    store::read(|state| {
        let Some(table) = table(state, section).filter(|it| !it.rows.is_empty()) else {
            return html!();
        };
        let titles = table.columns.iter().enumerate().map(|it| heading(&sort, &page, it));
        let body = order[shown.clone()].iter().map(|&at| row(state, section, table, at));
        html! {
            <>
                <div class="scroll">
                    <table class="grid cells">
                        <thead><tr>{ for titles }</tr></thead>
                        <tbody>{ for body }</tbody>
                    </table>
                </div>
                if order.len() > PAGE_ROWS {
                    <div class="row">
                        {pager(count(order.len(), "row"), &shown, order.len(), &page.setter())}
                    </div>
                }
            </>
        }
    })
}

/// A first click puts the greatest number, or the first name, on top.
fn heading(
    sort: &UseStateHandle<Option<Sort>>,
    page: &UseStateHandle<usize>,
    (column, Column { title, kind, .. }): (usize, &Column),
) -> Html {
    let now = sort.filter(|sort| sort.column == column).map(|sort| sort.descending);
    let descending = now.map_or(!matches!(kind, Kind::Text | Kind::Serial), |now| !now);
    let (sort, page) = (sort.setter(), page.setter());
    let onclick = Callback::from(move |_| {
        sort.set(Some(Sort { column, descending }));
        page.set(0);
    });
    html! {
        <th scope="col" class={class(*kind)}
            aria-sort={now.map(|down| if down { "descending" } else { "ascending" })}>
            {button(title.clone(), "quiet", onclick)}
        </th>
    }
}

fn class(kind: Kind) -> Option<&'static str> {
    (kind != Kind::Text).then_some("number")
}

fn row(state: &State, section: Section, table: &ResultTable, at: usize) -> Html {
    let (row, failure) = (&table.rows[at], failure(state, section, at).cloned());
    let (item, selected) = (row.item, is_selected(state, section, table, at));
    let onclick = act(move |state| {
        match item {
            Some(item) => state.select(item),
            None => state.current.document.selection = Default::default(),
        }
        if failure.is_some() {
            state.failure.clone_from(&failure);
        }
    });
    let named = table.columns.iter().position(|column| column.kind == Kind::Text);
    let cell = |(place, (cell, column)): (usize, (&Cell, &Column))| {
        let text = cells::text(cell, column, &state.draft().currency);
        let content = match (cell, column.kind) {
            // The row takes the click. The button is there for the keyboard.
            _ if Some(place) == named => button(text, "link", Callback::noop()),
            (Cell::Number(share), Kind::Percent) => {
                let style = format!("width:{share:.0}%");
                html!(<>{text}<span class="bar"><i {style} /></span></>)
            }
            _ => text.into(),
        };
        html!(<td class={class(column.kind)}>{content}</td>)
    };
    let marks = classes!(selected.then_some("selected"), row.is_tight.then_some("near"));
    html! {
        <tr class={marks} {onclick}>
            { for row.cells.iter().zip(&table.columns).enumerate().map(cell) }
        </tr>
    }
}

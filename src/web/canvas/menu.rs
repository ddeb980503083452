//! The menu that a right click or a long press opens.

use crate::editor::canvas::{Action, Command, actions};
use crate::editor::{edits, protection};
use crate::web::dom;
use crate::web::state::{State, store};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

#[function_component]
pub fn Menu() -> Html {
    store::use_store(store::Change::Everything);
    let (at, offers) = store::read(|state| {
        let at = state.canvas.menu;
        (at, at.map(|_| actions(&state.canvas, state.document())).unwrap_or_default())
    });
    use_effect_with(at, |_| dom::focus("#actions > button"));
    let Some(at) = at else { return html!() };
    let style = format!("--x:{}px;--y:{}px;--rows:{}", at.x, at.y, offers.len());
    let item = |(label, action): (String, Action)| {
        let onclick = move |_| {
            dom::focus("canvas");
            store::update(|state| perform(state, action.clone()));
        };
        html!(<button type="button" class="quiet" role="menuitem" {onclick}>{label}</button>)
    };
    html! {
        <div id="actions" role="menu" aria-label="Actions" tabindex="-1" {style} {onkeydown}
            {onfocusout} oncontextmenu={|event: MouseEvent| event.prevent_default()}>
            { for offers.into_iter().map(item) }
        </div>
    }
}

fn perform(state: &mut State, action: Action) {
    let selection = state.document().selection.clone();
    state.canvas.menu = None;
    match action {
        Action::Run(command) => state.run(command),
        Action::Force(fixed) => state.edit(|draft| edits::force(draft, selection.arcs, fixed)),
        Action::Protect(disjoint) => {
            state.edit(|draft| protection::protect(draft, selection.commodities, disjoint));
        }
        Action::Fail(failure) => state.failure = Some(failure),
        Action::SetUp => state.extend_network(),
    }
}

fn onkeydown(event: KeyboardEvent) {
    let here: Element = event.target_unchecked_into();
    let (next, otherwise) = match event.key().as_str() {
        "ArrowDown" => (here.next_element_sibling(), "#actions > :first-child"),
        "ArrowUp" => (here.previous_element_sibling(), "#actions > :last-child"),
        "Escape" => (None, "canvas"),
        _ => return,
    };
    event.prevent_default();
    match next {
        Some(next) => drop(next.unchecked_into::<HtmlElement>().focus()),
        None => dom::focus(otherwise),
    }
}

fn onfocusout(event: FocusEvent) {
    let next = event.related_target().and_then(|next| next.dyn_into::<Element>().ok());
    let stays = next.is_some_and(|next| next.closest("#actions").is_ok_and(|it| it.is_some()));
    if !stays && store::read(|state| state.canvas.menu.is_some()) {
        store::update(|state| state.run(Command::Cancel));
    }
}

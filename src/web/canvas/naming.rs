//! The field in which a node is named where it stands. It is opened at once and not by a render,
//! so that the very next key is already its own.

use crate::editor::canvas::Naming;
use crate::editor::fields::{self, Field};
use crate::model::Item;
use crate::web::dom;
use crate::web::state::State;
use crate::web::state::store::{self, Change, use_listener};
use gloo::utils::window;
use std::cell::RefCell;
use web_sys::HtmlInputElement;
use yew::prelude::*;

/// The node, and the document and edit in which it has that number.
#[derive(Clone, PartialEq)]
struct Subject(Item, String, u64);

thread_local! {
    static OPEN: RefCell<Option<(Subject, Naming)>> = RefCell::default();
}

fn subject(state: &State) -> Option<Subject> {
    let node = state.document().selection.only().filter(|item| matches!(item, Item::Node(_)))?;
    Some(Subject(node, state.current.id.clone(), state.document().edits()))
}

fn field() -> Option<HtmlInputElement> {
    dom::find("#naming")
}

#[function_component]
pub fn NameField() -> Html {
    use_listener(Change::Picture, Callback::from(|()| _ = follow_state()));
    html! {
        <input id="naming" hidden=true aria-label="Name of the site" autocomplete="off"
            spellcheck="false" {onkeydown} onblur={|_| finish()} oninput={|_| mark_typing(true)} />
    }
}

/// Opens the field when that is wished, keeps it at its node, and closes it if that is gone.
fn follow_state() -> Option<()> {
    let (wish, now) = store::read(|state| (state.canvas.naming, subject(state)));
    if let Some(naming) = wish {
        store::adjust(|state| {
            state.canvas.naming = None;
            Change::Nothing
        });
        open(now.clone()?, naming);
    }
    let (named, _) = OPEN.with_borrow(Clone::clone)?;
    if Some(&named) != now.as_ref() {
        close();
        return None;
    }
    let at = store::read(|state| state.canvas.spot(state.document(), named.0))?;
    field()?.set_attribute("style", &format!("--x:{}px;--y:{}px", at.x, at.y)).ok()
}

fn open(subject: Subject, naming: Naming) -> Option<()> {
    // On a touch screen, the keyboard would rise over the canvas with every new node.
    if naming == Naming::Offered && window().match_media("(pointer: coarse)").ok()??.matches() {
        return None;
    }
    let (field, name) =
        (field()?, store::read(|it| fields::read(it.draft(), subject.0, Field::Name)));
    OPEN.set(Some((subject, naming)));
    field.set_hidden(false);
    dom::focus("#naming");
    if let Naming::Begun(letter) = naming {
        field.set_value(&letter.to_string());
        mark_typing(true);
    } else {
        field.set_value(&name);
        field.select();
    }
    Some(())
}

/// The page's keys leave Undo to a field with this mark.
fn mark_typing(typing: bool) {
    field().map(|field| field.toggle_attribute_with_force("data-typing", typing));
}

fn close() {
    let Some(field) = OPEN.take().and(field()) else { return };
    if field.matches(":focus") == Ok(true) {
        dom::focus("canvas");
    }
    mark_typing(false);
    let _ = field.remove_attribute("aria-invalid");
    field.set_hidden(true);
}

/// Takes the name. If it is refused, the page says why and the field stays open.
fn commit() {
    let Some((field, (Subject(node, ..), _))) = field().zip(OPEN.with_borrow(Clone::clone)) else {
        return;
    };
    let name = field.value();
    if name.trim().is_empty() || !field.has_attribute("data-typing") {
        return close();
    }
    let was_refused = field.has_attribute("aria-invalid");
    let taken = store::update(|state| {
        state.notice.take_if(|_| was_refused);
        let document = &mut state.current.document;
        let named = document.edit(|draft, _| fields::write(draft, node, Field::Name, &name));
        named.map_err(|error| state.fail(error.cause())).is_ok()
    });
    if taken {
        close();
    } else {
        let _ = field.set_attribute("aria-invalid", "true");
    }
}

fn finish() {
    commit();
    close();
}

fn onkeydown(event: KeyboardEvent) {
    let offered = OPEN.with_borrow(|open| matches!(open, Some((_, Naming::Offered))));
    let untouched = offered && field().is_some_and(|field| !field.has_attribute("data-typing"));
    let key = event.key();
    let for_canvas = match event.ctrl_key() || event.meta_key() {
        true => matches!(key.as_str(), "a" | "d"),
        false => key.starts_with("Arrow") || matches!(key.as_str(), "Enter" | "Delete"),
    };
    match key.as_str() {
        _ if event.is_composing() => return,
        // Until a name is begun, keys that write nothing go on to the canvas.
        _ if untouched && for_canvas => return close(),
        "Enter" if !event.ctrl_key() && !event.meta_key() => commit(),
        "Escape" => close(),
        _ => return,
    }
    event.prevent_default();
}

//! The examples, and the networks that this browser keeps.

use crate::editor::examples::{EXAMPLES, Example};
use crate::web::state::store::{self, act};
use crate::web::state::{Modal, Recent, State};
use crate::web::widgets::{hint, icon};
use gloo::utils::window;
use wasm_bindgen::JsValue;
use yew::prelude::*;

pub fn view(state: &State) -> Html {
    let example = |example: &'static Example| {
        tile(example.title, example.summary, act(move |state| state.open_example(example)))
    };
    let generate = act(|state| state.modal = Some(Modal::Generate));
    let random = "The paper’s generator, with its 18 scenarios or a size of your own.";
    let recent = state.recent();
    html! {
        <>
            <div class="tiles">
                { for EXAMPLES.iter().map(example) }
                {tile("Random network", random, generate)}
            </div>
            <h3>{"Kept in this browser"}</h3>
            if recent.is_empty() {
                {hint("What you open or edit is listed here once you move on to another network.")}
            } else {
                <ul class="list" id="recent">{ for recent.into_iter().map(kept) }</ul>
                {hint("A browser may clear these; Safari does after seven days without a visit. \
                       Save a file of what matters.")}
            }
        </>
    }
}

fn tile(title: &'static str, summary: &'static str, onclick: Callback<MouseEvent>) -> Html {
    html! {
        <button type="button" class="stacked" {onclick}>
            <b>{title}</b><span class="hint">{summary}</span>
        </button>
    }
}

fn kept(Recent { id, name, saved }: Recent) -> Html {
    let name = if name.is_empty() { "Untitled network".into() } else { name };
    let date = |time: f64| {
        js_sys::Date::new(&time.into()).to_locale_string("default", &JsValue::UNDEFINED).into()
    };
    let (forgotten, question) =
        (id.clone(), format!("Remove “{name}” from this browser for good?"));
    let forget = Callback::from(move |_| {
        if window().confirm_with_message(&question) == Ok(true) {
            store::update(|state| state.forget(&forgotten));
        }
    });
    html! {
        <li>
            <button type="button" class="quiet" onclick={act(move |state| _ = state.reopen(&id))}>
                <span>{&name}</span>
                <span class="hint">{saved.map_or("in this tab only".to_owned(), date)}</span>
            </button>
            {icon::TRASH.button(format!("Remove {name}"), Some(forget))}
        </li>
    }
}

//! The components. Each draws one thing from the state, and changes it through the store.

mod chart;
mod compare;
mod dialog;
mod dialogs;
mod drawer;
pub mod entry;
mod header;
mod icon;
mod inspector;
mod legend;
mod notices;
mod settings;
mod stage;
mod status;
mod sweep;
mod table;
mod what_if;

pub use dialog::Dialog;
pub use header::{menu_is_open, pick_files};

use super::state::store::{self, Change, use_store};
use gloo::utils::document;
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, HtmlInputElement};
use yew::prelude::*;

#[function_component]
pub fn App() -> Html {
    use_store(Change::Everything);
    use_effect_with(store::read(|state| state.draft().name.clone()), |name| {
        document().set_title(&if name.is_empty() {
            "ndsr".into()
        } else {
            format!("{name} · ndsr")
        });
    });
    store::read(|state| {
        html! {
            <>
                {header::view(state)}
                <main>
                    {stage::view(state)}
                    <aside aria-label="Answer and details">
                        <status::Status />
                        <div class="details">{inspector::view(state)}</div>
                    </aside>
                    {drawer::view(state)}
                </main>

                {dialogs::view(state)}
            </>
        }
    })
}

fn find<T: JsCast>(selector: &str) -> Option<T> {
    document().query_selector(selector).ok()??.dyn_into().ok()
}

pub fn focus(selector: &str) {
    if let Some(element) = find::<HtmlElement>(selector) {
        let options = web_sys::FocusOptions::new();
        options.set_prevent_scroll(true);
        let _ = element.focus_with_options(&options);
    }
}

/// Puts the caret in the inspector, ready to type over its first value.
pub fn edit_first_field() {
    if let Some(input) = find::<HtmlInputElement>(".inspector .fields input") {
        let _ = input.focus();
        input.select();
    }
}

fn button(label: impl Into<AttrValue>, class: &'static str, onclick: Callback<MouseEvent>) -> Html {
    html!(<button type="button" {class} {onclick}>{label.into()}</button>)
}

fn hint(text: impl Into<AttrValue>) -> Html {
    html!(<p class="hint">{text.into()}</p>)
}

/// A named figure in a `dl`.
fn figure(name: &'static str, value: String) -> Html {
    html!(<div><dt>{name}</dt><dd>{value}</dd></div>)
}

/// A number for a table or a figure, or a dash for one that is not known.
fn figure_text(value: Option<f64>) -> String {
    value.map_or("–".into(), |value| crate::editor::numbers::rounded(value, 6))
}

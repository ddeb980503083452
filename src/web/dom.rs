//! Finding elements of the page, and moving the focus.

use gloo::utils::document;
use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, HtmlInputElement};

pub fn find<T: JsCast>(selector: &str) -> Option<T> {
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

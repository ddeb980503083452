//! Hands the user a file.

use gloo::file::{Blob, ObjectUrl};
use gloo::timers::callback::Timeout;
use gloo::utils::document;
use wasm_bindgen::JsCast;
use web_sys::HtmlAnchorElement;

/// How long the browser has to fetch a file before its memory is freed.
const GRACE_MILLISECONDS: u32 = 60_000;

pub fn text(name: &str, text: &str) {
    bytes(name, text.as_bytes());
}

pub fn bytes(name: &str, bytes: &[u8]) {
    // Under any other type, a browser may add an ending of its own to the name.
    blob(name, Blob::new_with_options(bytes, Some("application/octet-stream")));
}

pub fn blob(name: &str, blob: Blob) {
    let Ok(anchor) = document().create_element("a") else { return };
    let (anchor, url) = (anchor.unchecked_into::<HtmlAnchorElement>(), ObjectUrl::from(blob));
    anchor.set_href(&url);
    anchor.set_download(name);
    anchor.click();
    Timeout::new(GRACE_MILLISECONDS, move || drop(url)).forget();
}

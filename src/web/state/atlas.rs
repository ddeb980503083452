//! The coasts and borders, which are fetched when a network on the map is first drawn.

use super::store;
use crate::editor::{document::Document, picture::Atlas};
use crate::web::release;
use js_sys::{Date, Uint8Array};
use std::cell::Cell;
use wasm_bindgen_futures::spawn_local;

const FILE: &str = "countries-50m.json";
/// After a failed download, the network stands on plain paper for at least this long.
const RETRY_MILLISECONDS: f64 = 5000.0;

thread_local! {
    static ATLAS: Cell<Option<&'static Atlas>> = const { Cell::new(None) };
    /// The time from which a download may start.
    static NEXT_TRY: Cell<f64> = const { Cell::new(0.0) };
}

/// The atlas, if `document` needs it and it is here. Its arrival redraws the page.
pub fn for_document(document: &Document) -> Option<&'static Atlas> {
    if !document.geometry().on_map {
        return None;
    }
    if NEXT_TRY.get() <= Date::now() {
        NEXT_TRY.set(f64::INFINITY);
        spawn_local(load());
    }
    ATLAS.get()
}

async fn load() {
    let bytes = release::fetch(FILE).await.map(|buffer| Uint8Array::new(&buffer).to_vec());
    match bytes.ok().and_then(|bytes| Atlas::read(&bytes)) {
        Some(atlas) => store::update(|_| ATLAS.set(Some(Box::leak(Box::new(atlas))))),
        None => NEXT_TRY.set(Date::now() + RETRY_MILLISECONDS),
    }
}

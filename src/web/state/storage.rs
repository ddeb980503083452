//! The browser's storage and this tab's address.

use gloo::utils::window;
use js_sys::{Promise, Reflect};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::Storage;

const NETWORK: &str = "ndsr.network.";
const LATEST: &str = "ndsr.latest";
const WARNED: &str = "ndsr.warned";

#[wasm_bindgen]
extern "C" {
    /// Throws on a page that is served without TLS.
    #[wasm_bindgen(catch, js_namespace = ["navigator", "storage"])]
    fn persist() -> Result<Promise, JsValue>;
}

fn storage() -> Option<Storage> {
    window().local_storage().ok().flatten()
}

pub fn read(id: &str) -> Option<String> {
    storage()?.get_item(&format!("{NETWORK}{id}")).ok()?
}

/// Fails with the reason, to finish the sentence "this browser's storage is …".
pub fn write(id: &str, text: &str) -> Result<(), &'static str> {
    let storage = storage().ok_or("blocked")?;
    storage.set_item(&format!("{NETWORK}{id}"), text).map_err(|_| "full")?;
    storage.set_item(LATEST, id).map_err(|_| "full")
}

pub fn remove(id: &str) {
    if let Some(storage) = storage() {
        let _ = storage.remove_item(&format!("{NETWORK}{id}"));
    }
}

pub fn ids() -> Vec<String> {
    let Some(storage) = storage() else { return Vec::new() };
    let keys = (0..storage.length().unwrap_or(0)).filter_map(|at| storage.key(at).ok()?);
    keys.filter_map(|key| Some(key.strip_prefix(NETWORK)?.to_owned())).collect()
}

/// Asks the browser never to clear the storage, and returns whether the user needs a warning.
/// Others clear it only when the disk is full, but Safari does after seven days without a visit.
pub async fn ask_to_persist() -> bool {
    let granted = match persist() {
        Ok(answer) => JsFuture::from(answer).await.is_ok_and(|answer| answer.is_truthy()),
        Err(_) => false,
    };
    let vendor = Reflect::get(&window().navigator(), &"vendor".into()).unwrap_or_default();
    let warned = storage().and_then(|storage| storage.get_item(WARNED).ok()?).is_some();
    !granted && !warned && vendor == "Apple Computer, Inc."
}

pub fn note_warning() {
    if let Some(storage) = storage() {
        let _ = storage.set_item(WARNED, "");
    }
}

/// The document that any tab saved last.
pub fn latest() -> Option<String> {
    storage()?.get_item(LATEST).ok()?
}

/// The document that this entry of the tab's history showed. A reload keeps it; a link has none.
pub fn tab_document() -> Option<String> {
    window().history().ok()?.state().ok()?.as_string()
}

pub fn fragment() -> String {
    window().location().hash().unwrap_or_default().trim_start_matches('#').into()
}

/// The page's address, with `fragment` in place of its own.
pub fn address(fragment: &str) -> String {
    let href = window().location().href().unwrap_or_default();
    let page = href.split('#').next().unwrap_or_default();
    if fragment.is_empty() { page.into() } else { format!("{page}#{fragment}") }
}

pub fn set_address(id: &str, fragment: &str) {
    if let Ok(history) = window().history() {
        let _ = history.replace_state_with_url(&JsValue::from(id), "", Some(&address(fragment)));
    }
}

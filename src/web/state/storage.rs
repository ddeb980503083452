//! The browser's storage and this tab's address.

use gloo::utils::window;
use wasm_bindgen::JsValue;
use web_sys::Storage;

const NETWORK: &str = "ndsr.network.";
const LATEST: &str = "ndsr.latest";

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

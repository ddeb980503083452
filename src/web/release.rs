//! The files that the page fetches after its start. They lie in a folder named after the release,
//! which `scripts/release.js` writes into the page.

use gloo::utils::{document_element, window};
use js_sys::Reflect;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{RequestCache, RequestInit, Response};

#[wasm_bindgen]
extern "C" {
    type AbortController;
    #[wasm_bindgen(constructor)]
    fn new() -> AbortController;
    #[wasm_bindgen(method, getter)]
    fn signal(this: &AbortController) -> JsValue;
    #[wasm_bindgen(method)]
    fn abort(this: &AbortController);
}

/// One try at downloading some files. Dropping it gives up those that are under way.
pub struct Attempt {
    controller: AbortController,
    cache: RequestCache,
}

impl Attempt {
    pub fn first() -> Self {
        Self { controller: AbortController::new(), cache: RequestCache::Default }
    }

    /// It passes the browser's cache, where it would queue behind a request that has stalled.
    pub fn again() -> Self {
        Self { controller: AbortController::new(), cache: RequestCache::Reload }
    }

    pub fn fetch(&self, name: &str) -> impl Future<Output = Result<JsValue, JsValue>> + use<> {
        let options = RequestInit::new();
        options.set_cache(self.cache);
        let _ = Reflect::set(&options, &"signal".into(), &self.controller.signal());
        let folder = document_element().get_attribute("data-release").unwrap_or_default();
        let request = JsFuture::from(window().fetch_with_str_and_init(&(folder + name), &options));
        async move {
            let response: Response = request.await?.unchecked_into();
            match response.status() {
                200 => JsFuture::from(response.array_buffer()?).await,
                404 => Err(JsError::new("it is gone; reload the page for the new release").into()),
                status => Err(JsError::new(&format!("HTTP {status}")).into()),
            }
        }
    }
}

impl Drop for Attempt {
    fn drop(&mut self) {
        self.controller.abort();
    }
}

/// The `ArrayBuffer` of one of this release's files.
pub async fn fetch(name: &str) -> Result<JsValue, JsValue> {
    let attempt = Attempt::first();
    attempt.fetch(name).await
}

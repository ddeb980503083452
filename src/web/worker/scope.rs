//! The worker's end.

use serde::{Serialize, de::DeserializeOwned};
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent, Performance};

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

/// Hands each message from the page to `handler`, for as long as the worker lives.
pub fn serve<Request: DeserializeOwned>(mut handler: impl FnMut(Request) + 'static) {
    // What is thrown here reaches the page as the worker's `error` event.
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
    let listener = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        match serde_wasm_bindgen::from_value(event.data()) {
            Ok(request) => handler(request),
            Err(error) => wasm_bindgen::throw_val(error.into()),
        }
    });
    scope().set_onmessage(Some(listener.into_js_value().unchecked_ref()));
}

/// Sends `message` to the page at once, even while the worker stays busy.
pub fn reply(message: &impl Serialize) {
    let value = serde_wasm_bindgen::to_value(message).map_err(JsValue::from);
    if let Err(error) = value.and_then(|value| scope().post_message(&value)) {
        wasm_bindgen::throw_val(error);
    }
}

/// Seconds since the worker started.
pub fn now() -> f64 {
    thread_local! {
        static CLOCK: Option<Performance> = scope().performance();
    }
    CLOCK.with(|clock| clock.as_ref().map_or_else(js_sys::Date::now, Performance::now)) / 1000.0
}

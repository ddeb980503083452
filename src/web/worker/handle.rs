//! The page's end.

use gloo::{events::EventListener, utils::window};
use js_sys::{Array, Promise, Reflect, WebAssembly};
use serde::{Serialize, de::DeserializeOwned};
use std::{cell::RefCell, collections::BTreeMap, rc::Rc};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, future_to_promise, spawn_local};
use web_sys::{Blob, BlobPropertyBag, MessageEvent, RequestCache, RequestInit, Response, Url};

/// Follows wasm-bindgen's script. The first message is the compiled module, whose `main` takes
/// over `onmessage` before the next message is delivered.
const START: &str = "\nonmessage = (event) => wasm_bindgen.initSync({ module: event.data });";

/// Why a worker's reply makes no sense.
pub const OTHER_RELEASE: &str = "it is from another release, so reload the page";

thread_local! {
    /// Each program's script address and compiled module. They are fetched once, so that a new
    /// worker starts in milliseconds and an open page never meets a later release's worker.
    static PROGRAMS: RefCell<BTreeMap<&'static str, Promise>> = RefCell::default();
}

type Listener = Rc<dyn Fn(Result<JsValue, String>)>;

/// A running worker. Dropping it ends the worker, however busy, and silences its replies.
pub struct Worker(Rc<RefCell<Stage>>);

enum Stage {
    Loading { waiting: Vec<JsValue> },
    Running { native: web_sys::Worker, _listeners: [EventListener; 2] },
    Ended,
}

impl Worker {
    /// Starts the binary named `program`. If it fails to load or dies, `on_reply` gets the cause.
    pub fn spawn<Reply: DeserializeOwned>(
        program: &'static str,
        on_reply: impl Fn(Result<Reply, String>) + 'static,
    ) -> Self {
        let listener: Listener = Rc::new(move |message| {
            on_reply(message.and_then(|value| {
                serde_wasm_bindgen::from_value(value).map_err(|_| OTHER_RELEASE.into())
            }));
        });
        let stage = Rc::new(RefCell::new(Stage::Loading { waiting: Vec::new() }));
        spawn_local(start(program, stage.clone(), listener));
        Self(stage)
    }

    pub fn send(&self, request: &impl Serialize) {
        // A worker that gets `null` throws, which reports the failure like any other.
        let value = serde_wasm_bindgen::to_value(request).unwrap_or(JsValue::NULL);
        match &mut *self.0.borrow_mut() {
            Stage::Loading { waiting } => waiting.push(value),
            Stage::Running { native, .. } => drop(native.post_message(&value)),
            Stage::Ended => {}
        }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        if let Stage::Running { native, .. } = self.0.replace(Stage::Ended) {
            native.terminate();
        }
    }
}

/// Fetches and compiles `program` ahead of its first use.
pub fn preload(program: &'static str) {
    spawn_local(async move { drop(load(program).await) });
}

async fn start(program: &'static str, stage: Rc<RefCell<Stage>>, listener: Listener) {
    let loaded = load(program).await;
    let Stage::Loading { waiting } = stage.replace(Stage::Ended) else { return };
    match loaded.and_then(|parts| launch(&parts, &waiting, &listener)) {
        Ok(running) => drop(stage.replace(running)),
        Err(error) => listener(Err(format!("it could not be loaded ({})", message_of(&error)))),
    }
}

fn launch(parts: &Array, waiting: &[JsValue], listener: &Listener) -> Result<Stage, JsValue> {
    let native = web_sys::Worker::new(&parts.get(0).as_string().unwrap_or_default())?;
    native.post_message(&parts.get(1))?;
    waiting.iter().try_for_each(|message| native.post_message(message))?;
    let (on_message, on_error) = (listener.clone(), listener.clone());
    let _listeners = [
        EventListener::new(&native, "message", move |event| {
            on_message(Ok(event.unchecked_ref::<MessageEvent>().data()));
        }),
        EventListener::new(&native, "error", move |event| on_error(Err(cause_of_death(event)))),
    ];
    Ok(Stage::Running { native, _listeners })
}

fn cause_of_death(event: &JsValue) -> String {
    let message = message_of(event);
    // Panics throw their own text, which leaves a failed allocation as the one bare trap.
    if message.to_ascii_lowercase().contains("runtimeerror: unreachable") {
        "it ran out of memory".into()
    } else {
        message
    }
}

fn message_of(error: &JsValue) -> String {
    let message = Reflect::get(error, &"message".into()).ok().and_then(|text| text.as_string());
    message.unwrap_or_else(|| "the browser gave no reason".into())
}

async fn load(program: &'static str) -> Result<Array, JsValue> {
    let promise = PROGRAMS.with_borrow_mut(|programs| {
        programs.entry(program).or_insert_with(|| future_to_promise(compile(program))).clone()
    });
    let loaded = JsFuture::from(promise).await;
    if loaded.is_err() {
        PROGRAMS.with_borrow_mut(|programs| programs.remove(program));
    }
    Ok(loaded?.unchecked_into())
}

async fn compile(program: &str) -> Result<JsValue, JsValue> {
    let (script, binary) = (fetch(format!("{program}.js")), fetch(format!("{program}_bg.wasm")));
    let (script, binary) = (script.await, binary.await);
    let module = JsFuture::from(WebAssembly::compile(&binary?)).await?;
    let options = BlobPropertyBag::new();
    options.set_type("text/javascript");
    let parts = Array::of2(&script?, &START.into());
    let blob = Blob::new_with_buffer_source_sequence_and_options(&parts, &options)?;
    Ok(Array::of2(&Url::create_object_url_with_blob(&blob)?.into(), &module).into())
}

/// Starts the request at once. Trunk puts no hash in these names, so the cache must ask first.
fn fetch(name: String) -> impl Future<Output = Result<JsValue, JsValue>> {
    let options = RequestInit::new();
    options.set_cache(RequestCache::NoCache);
    let request = JsFuture::from(window().fetch_with_str_and_init(&name, &options));
    async move {
        let response: Response = request.await?.unchecked_into();
        if !response.ok() {
            return Err(JsError::new(&format!("{name}: HTTP {}", response.status())).into());
        }
        JsFuture::from(response.array_buffer()?).await
    }
}

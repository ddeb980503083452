//! The page's end.

use crate::web::release::Attempt;
use gloo::events::EventListener;
use js_sys::{Array, Object, Promise, Reflect, WebAssembly};
use serde::{Serialize, de::DeserializeOwned};
use std::{cell::RefCell, collections::BTreeMap, rc::Rc};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, future_to_promise, spawn_local};
use web_sys::{Blob, BlobPropertyBag, MessageEvent, Url};

/// Follows wasm-bindgen's script. The first message is the compiled module, whose `main` takes
/// over `onmessage` before the next message is delivered.
const START: &str = "\nonmessage = (event) => wasm_bindgen.initSync({ module: event.data });";

/// Why a worker's reply makes no sense.
pub const OTHER_RELEASE: &str = "it is from another release, so reload the page";

thread_local! {
    /// Each program's script address and compiled module. They are fetched once, so that a new
    /// worker starts in milliseconds.
    static PROGRAMS: RefCell<BTreeMap<&'static str, (Promise, Attempt)>> = RefCell::default();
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

    pub fn is_loading(&self) -> bool {
        matches!(*self.0.borrow(), Stage::Loading { .. })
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

/// Gives up a download of `program` that has stalled. The workers that wait for it get the next.
pub fn load_again(program: &'static str) {
    PROGRAMS.with_borrow_mut(|all| all.insert(program, download(program, Attempt::again())));
}

async fn load(program: &'static str) -> Result<Array, JsValue> {
    let latest = || PROGRAMS.with_borrow(|all| Some(all.get(program)?.0.clone()));
    if latest().is_none() {
        PROGRAMS.with_borrow_mut(|all| all.insert(program, download(program, Attempt::first())));
    }
    loop {
        let promise = latest().unwrap_throw();
        match JsFuture::from(promise.clone()).await {
            Ok(parts) => return Ok(parts.unchecked_into()),
            Err(_) if latest().is_some_and(|other| !Object::is(&other, &promise)) => {}
            Err(error) => {
                PROGRAMS.with_borrow_mut(|all| all.remove(program));
                return Err(error);
            }
        }
    }
}

fn download(program: &str, attempt: Attempt) -> (Promise, Attempt) {
    let [script, binary] = [".js", "_bg.wasm"].map(|end| attempt.fetch(&format!("{program}{end}")));
    let compile = async move {
        let (script, binary) = (script.await, binary.await);
        let module = JsFuture::from(WebAssembly::compile(&binary?)).await?;
        let options = BlobPropertyBag::new();
        options.set_type("text/javascript");
        let parts = Array::of2(&script?, &START.into());
        let blob = Blob::new_with_buffer_source_sequence_and_options(&parts, &options)?;
        Ok(Array::of2(&Url::create_object_url_with_blob(&blob)?.into(), &module).into())
    };
    (future_to_promise(compile), attempt)
}

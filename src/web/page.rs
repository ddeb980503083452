//! Starts the page, and listens for what can happen anywhere on it.

use super::state::{Export, Modal, State, Tab, open_files, open_text, store};
use super::{dom, solver, ui};
use crate::editor::{canvas::Command, paste::Target};
use gloo::events::{EventListener, EventListenerOptions};
use gloo::utils::{document, document_element, window};
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, DragEvent, Event, KeyboardEvent};

/// Replaces the loading message with the page.
pub fn start_page() {
    // `www/boot.js` shows what is thrown.
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&format!("ndsr {panic}"))));
    let Some(root) = document().get_element_by_id("app") else { return };
    solver::preload();
    store::update(State::resume);
    yew::Renderer::<ui::App>::with_root(root).render();

    listen("keydown", on_key);
    listen("paste", on_paste);
    listen("dragover", |event: &DragEvent| hover_files(event, true));
    listen("dragleave", |event: &DragEvent| hover_files(event, event.related_target().is_some()));
    listen("drop", on_drop);
    listen("hashchange", |_: &Event| _ = store::update(State::follow_address));
    listen("visibilitychange", |_: &Event| store::update(State::save_now));
    listen("beforeunload", |event: &Event| {
        store::update(State::save_now);
        if store::read(State::has_unsaved_edits) {
            event.prevent_default();
        }
    });
}

fn listen<E: JsCast + 'static>(name: &'static str, handle: fn(&E)) {
    let options = EventListenerOptions::enable_prevent_default();
    let handle = move |event: &Event| event.dyn_ref().into_iter().for_each(handle);
    EventListener::new_with_options(&window(), name, options, handle).forget();
}

const TYPING: &str = "input:not([type=checkbox]), select, textarea";

fn focus_is_in(selector: &str) -> bool {
    document().active_element().and_then(|focused| focused.closest(selector).ok()?).is_some()
}

fn dialog_is_open() -> bool {
    store::read(|state| state.modal.is_some())
}

fn on_key(event: &KeyboardEvent) {
    if event.default_prevented() || event.alt_key() || dialog_is_open() || ui::menu_is_open() {
        return;
    }
    let (key, control) = (event.key(), event.ctrl_key() || event.meta_key());
    if control && matches!(key.as_str(), "Enter" | "s") && focus_is_in("[data-typing]") {
        // Leaving a field commits it, so that what is solved or saved is what the user sees.
        dom::focus("canvas");
    }
    match (key.as_str(), control) {
        ("Enter", true) => store::update(|state| state.solving.solve(&mut state.current.document)),
        ("s", true) => store::update(|state| state.export(Export::Json)),
        ("o", true) => ui::pick_files(),
        ("?", false) if !focus_is_in(TYPING) => store::update(|it| it.modal = Some(Modal::Help)),
        _ => {
            let command = Command::for_key(&key, control, event.shift_key());
            let Some(command) = command.filter(is_for_the_canvas) else { return };
            store::update(|state| state.run(command));
            if matches!(command, Command::Use(_) | Command::Step { .. }) {
                dom::focus("canvas");
            }
        }
    }
    event.prevent_default();
}

/// False when the element in focus has its own use for the key.
fn is_for_the_canvas(command: &Command) -> bool {
    match command {
        Command::Undo | Command::Redo => !focus_is_in("[data-typing]"),
        Command::Confirm | Command::Nudge(_) => !focus_is_in("header, aside, .drawer, button"),
        _ => !focus_is_in(TYPING),
    }
}

fn on_paste(event: &ClipboardEvent) {
    let Some(data) = event.clipboard_data() else { return };
    if event.default_prevented() || focus_is_in(TYPING) || dialog_is_open() {
        return;
    }
    // A spreadsheet offers a picture of the copied cells too, so text comes first.
    let text = data.get_data("text/plain").unwrap_or_default();
    let files = data
        .files()
        .filter(|files| files.get(0).is_some_and(|it| !it.type_().starts_with("image/")));
    match files {
        Some(files) => open_files(&files),
        None if text.trim().is_empty() => {}
        None => match store::read(|state| state.tab) {
            Some(Tab::Table(table)) if text.contains('\t') && focus_is_in(".drawer") => {
                store::update(|state| state.paste_rows(table, &Target::default(), &text));
            }
            _ => open_text(text),
        },
    }
}

fn hover_files(event: &DragEvent, over: bool) {
    let files = event.data_transfer().is_some_and(|data| data.types().includes(&"Files".into(), 0));
    if files {
        event.prevent_default();
    }
    let _ = document_element().toggle_attribute_with_force("data-dropping", files && over);
}

fn on_drop(event: &DragEvent) {
    hover_files(event, false);
    if let Some(files) = event.data_transfer().and_then(|data| data.files()) {
        open_files(&files);
    }
}

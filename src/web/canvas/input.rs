//! Turns the canvas's events into calls on its state.

use crate::editor::canvas::{Command, Contact, Tool};
use crate::editor::geometry::{Point, point};
use crate::model::Item;
use crate::web::dom;
use crate::web::state::store::{self, Change};
use gloo::events::{EventListener, EventListenerOptions};
use gloo::timers::callback::Timeout;
use gloo::utils::document;
use std::cell::Cell;
use wasm_bindgen::JsCast;
use web_sys::{Event, EventTarget, HtmlCanvasElement, MouseEvent, PointerEvent, WheelEvent};

const MIDDLE_BUTTON: i16 = 1;
const LONG_PRESS_MILLISECONDS: u32 = 500;

thread_local! {
    /// Runs out if a finger stays down. Not every browser makes a `contextmenu` event of that.
    static LONG_PRESS: Cell<Option<Timeout>> = const { Cell::new(None) };
}

pub fn listen(canvas: &HtmlCanvasElement) -> Vec<EventListener> {
    let on = |name, handle: fn(&Event)| {
        EventListener::new_with_options(
            canvas,
            name,
            EventListenerOptions::enable_prevent_default(),
            handle,
        )
    };
    vec![
        on("pointerdown", |event| press(event.unchecked_ref())),
        on("pointermove", |event| slide(event.unchecked_ref())),
        on("pointerup", |event| {
            let contact = contact(event.unchecked_ref());
            store::update(|state| {
                state.on_canvas(|canvas, document| canvas.release(document, contact))
            });
        }),
        on("pointercancel", |_| store::update(|state| state.canvas.cancel())),
        on("pointerleave", |_| {
            store::adjust(|state| {
                state.canvas.hover = None;
                Change::Picture
            });
        }),
        prevent_flings(canvas, || true),
        on("contextmenu", |event| context_menu(event.unchecked_ref())),
        on("touchend", |event| {
            // The finger that opened the menu must not click on it.
            if store::read(|state| state.canvas.menu.is_some()) {
                event.prevent_default();
            }
        }),
        on("dblclick", |event| double_click(event.unchecked_ref())),
        on("wheel", |event| wheel(event.unchecked_ref())),
    ]
}

/// Without this a quick drag by touch counts as a fling, and the next tap only stops it.
/// Yew's own touch listeners are passive, so they cannot do it.
pub fn prevent_flings(target: &EventTarget, is_drag: impl Fn() -> bool + 'static) -> EventListener {
    let options = EventListenerOptions::enable_prevent_default();
    EventListener::new_with_options(target, "touchmove", options, move |event| {
        if is_drag() {
            event.prevent_default();
        }
    })
}

/// Where an event happened, in the canvas's own pixels.
pub fn position_on_canvas(event: &MouseEvent) -> Point {
    let area =
        document().get_element_by_id("canvas").map(|canvas| canvas.get_bounding_client_rect());
    let corner = area.map_or(Point::default(), |area| point(area.left(), area.top()));
    point(event.client_x().into(), event.client_y().into()) - corner
}

fn contact(event: &PointerEvent) -> Contact {
    Contact {
        id: event.pointer_id(),
        at: position_on_canvas(event),
        touch: event.pointer_type() == "touch",
        extend: event.shift_key(),
        pan: event.button() == MIDDLE_BUTTON,
    }
}

fn press(event: &PointerEvent) {
    if event.button() > MIDDLE_BUTTON {
        // A right click elsewhere moves the menu there.
        return dom::focus("canvas");
    }
    if let Some(canvas) = event.target().and_then(|it| it.dyn_into::<HtmlCanvasElement>().ok()) {
        let _ = canvas.set_pointer_capture(event.pointer_id());
    }
    // A field that is being typed in commits when it loses the focus, before the selection moves.
    let (had_menu, contact) = (store::read(|state| state.canvas.menu.is_some()), contact(event));
    dom::focus("canvas");
    if had_menu {
        // A press that closes the menu does nothing else.
        return store::update(|state| state.canvas.menu = None);
    }
    store::adjust(|state| {
        state.canvas.press(&state.current.document, contact);
        Change::Picture
    });
    let held = move || {
        if store::read(|state| state.canvas.is_resting()) {
            open_menu(contact);
        }
    };
    LONG_PRESS.set(contact.touch.then(|| Timeout::new(LONG_PRESS_MILLISECONDS, held)));
}

fn context_menu(event: &MouseEvent) {
    event.prevent_default();
    // A key or a long press may have opened it already.
    if store::read(|state| state.canvas.menu.is_none()) {
        let touch = event.dyn_ref().is_some_and(|event| contact(event).touch);
        open_menu(Contact { at: position_on_canvas(event), touch, ..Contact::default() });
    }
}

fn open_menu(contact: Contact) {
    store::update(|state| state.canvas.open_menu(&mut state.current.document, contact));
}

fn slide(event: &PointerEvent) {
    let contact = contact(event);
    store::adjust(|state| {
        let (canvas, document) = (&mut state.canvas, &mut state.current.document);
        let (selection, hover) = (document.selection.clone(), canvas.hover);
        canvas.slide(document, contact);
        if document.selection != selection {
            Change::Everything
        } else if canvas.hover != hover || canvas.drag.is_some() || canvas.pending.is_some() {
            Change::Picture
        } else {
            Change::Nothing
        }
    });
}

fn double_click(event: &MouseEvent) {
    let at = position_on_canvas(event);
    let contact = Contact { at, ..Contact::default() };
    match store::read(|state| (state.canvas.tool, state.canvas.item_at(state.document(), contact)))
    {
        (Tool::Select, Some(Item::Node(_))) => store::update(|state| state.run(Command::Rename)),
        (Tool::Select, Some(_)) => dom::edit_first_field(),
        (_, Some(_)) => {}
        (_, None) => {
            store::update(|state| state.on_canvas(|canvas, document| canvas.add_node(document, at)))
        }
    }
}

fn wheel(event: &WheelEvent) {
    event.prevent_default();
    let pixels = if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { 24.0 };
    // A pinch on a touchpad arrives as a wheel with Control held, in much smaller steps.
    let rate = if event.ctrl_key() { 0.01 } else { 0.002 };
    let factor = (-event.delta_y() * pixels * rate).clamp(-0.4, 0.4).exp();
    let at = position_on_canvas(event);
    store::adjust(|state| {
        state.canvas.pan(point(-event.delta_x() * pixels, 0.0));
        state.canvas.zoom(&state.current.document, at, factor);
        Change::Picture
    });
}

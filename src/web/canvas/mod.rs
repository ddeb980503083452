//! The canvas: it paints the picture at most once a frame, and hands pointers to the editor.

mod backdrop;
mod input;
mod menu;
mod naming;
mod preview;

pub use input::{position_on_canvas, prevent_flings};
pub use menu::Menu;
pub use naming::NameField;
pub use preview::Preview;

use super::paint::palette;
use super::state::store::{self, Change, use_listener};
use super::state::{atlas, scene};
use crate::editor::canvas::{CanvasState, Drag, Tool};
use crate::editor::geometry::point;
use backdrop::Backdrop;
use gloo::events::EventListener;
use gloo::render::{AnimationFrame, request_animation_frame};
use gloo::utils::{document_element, window};
use std::{cell::RefCell, rc::Rc};
use wasm_bindgen::prelude::*;
use web_sys::{HtmlCanvasElement, ResizeObserver};
use yew::prelude::*;

#[derive(Default)]
struct Painter {
    canvas: NodeRef,
    frame: RefCell<Option<AnimationFrame>>,
    /// Reading the colours makes the browser compute styles, so it is done once per theme.
    theme: RefCell<String>,
    backdrop: RefCell<Option<Backdrop>>,
}

impl Painter {
    fn request_frame(self: &Rc<Self>) {
        let painter = self.clone();
        self.frame
            .borrow_mut()
            .get_or_insert_with(|| request_animation_frame(move |_| painter.paint()));
    }

    fn paint(&self) {
        self.frame.take();
        let Some(canvas) = self.canvas.cast::<HtmlCanvasElement>() else { return };
        let dark = dark_query().is_some_and(|query| query.matches());
        let theme = format!("{dark} {:?}", document_element().get_attribute("data-theme"));
        if self.theme.replace(theme.clone()) != theme {
            self.backdrop.replace(Backdrop::new(palette()));
        }
        let Some(backdrop) = &mut *self.backdrop.borrow_mut() else { return };
        store::adjust(|state| {
            state.canvas.keep_in_sight(&state.current.document);
            let (density, atlas) =
                (window().device_pixel_ratio(), atlas::for_document(state.document()));
            backdrop.paint(&canvas, &scene(state).draw(), atlas, &state.canvas, density);
            let _ = canvas.set_attribute("data-cursor", cursor(&state.canvas));
            // Lets a script find a position on the screen.
            let camera = state.canvas.camera;
            let view = format!("{} {} {}", camera.centre.x, camera.centre.y, camera.scale);
            let _ = canvas.set_attribute("data-view", &view);
            Change::Nothing
        });
    }

    fn resize(&self) {
        let Some(canvas) = self.canvas.cast::<HtmlCanvasElement>() else { return };
        let area = canvas.get_bounding_client_rect();
        store::adjust(|state| {
            let size = point(area.width().max(1.0), area.height().max(1.0));
            state.canvas.resize(&state.current.document, size);
            Change::Picture
        });
        // Waiting for the next frame would show the old picture stretched.
        self.paint();
    }
}

fn dark_query() -> Option<web_sys::MediaQueryList> {
    window().match_media("(prefers-color-scheme: dark)").ok()?
}

fn cursor(canvas: &CanvasState) -> &'static str {
    match (canvas.drag, canvas.tool, canvas.hover) {
        (Some(Drag::Pan | Drag::Move { .. }), ..) => "grabbing",
        (_, Tool::Select, Some(_)) => "pointer",
        (_, Tool::Select, None) => "grab",
        _ => "crosshair",
    }
}

#[function_component]
pub fn Canvas() -> Html {
    let painter = use_memo((), |()| Painter::default());
    let again = painter.clone();
    let repaint = Callback::from(move |()| again.request_frame());
    use_listener(Change::Picture, repaint.clone());
    let mounted = painter.clone();
    use_effect_with((), move |()| {
        let canvas = mounted.canvas.cast::<HtmlCanvasElement>();
        let mut listeners = canvas.as_ref().map(input::listen).unwrap_or_default();
        let on_theme = move |_: &Event| repaint.emit(());
        listeners.push(EventListener::new(&window(), "resize", on_theme.clone()));
        listeners.extend(dark_query().map(|query| EventListener::new(&query, "change", on_theme)));
        let resize = Closure::<dyn Fn()>::new(move || mounted.resize());
        let observer = ResizeObserver::new(resize.as_ref().unchecked_ref()).ok();
        observer.iter().zip(&canvas).for_each(|(observer, canvas)| observer.observe(canvas));
        move || {
            observer.iter().for_each(ResizeObserver::disconnect);
            drop((listeners, resize));
        }
    });
    html! {
        <canvas ref={painter.canvas.clone()} id="canvas" tabindex="0" role="application"
            aria-label="Network. Full stop and comma step through it. Question mark gives help." />
    }
}

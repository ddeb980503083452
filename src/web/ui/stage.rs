//! The canvas and what floats over it.

use super::{legend, notices};
use crate::editor::canvas::{Command, Drag, Tool};
use crate::editor::edits::Connection;
use crate::editor::items::caption;
use crate::editor::table::Table;
use crate::web::canvas::{Canvas, Menu, NameField, position_on_canvas, prevent_flings};
use crate::web::dom;
use crate::web::state::State;
use crate::web::state::store::{self, Change, act};
use crate::web::widgets::icon::{self, Icon};
use web_sys::Element;
use yew::prelude::*;

const TOOLS: [(Tool, Icon, &str, &str); 6] = [
    (Tool::Select, icon::POINTER, "Select", "Select and move (V)"),
    (Tool::Marquee, icon::MARQUEE, "Box", "Select several (B)"),
    (Tool::Node, icon::NODE, "Site", "Add a site (N), or drag one from here"),
    (Tool::Connect(Connection::Link), icon::LINK, "Link", "Add a two-way link (L)"),
    (Tool::Connect(Connection::Arc), icon::ARC, "One-way link", "Add a one-way link (A)"),
    (
        Tool::Connect(Connection::Commodity),
        icon::COMMODITY,
        "Demand",
        "Add a demand: something to route (C)",
    ),
];

const HIDE: &str = "Hide unused links";
const CLOSED_EYE: &str =
    "M2.5 10c4-6 11-6 15 0-4 6-11 6-15 0M8 10a2 2 0 1 0 4 0 2 2 0 1 0-4 0M4.5 16 15.5 4";

pub fn view(state: &State) -> Html {
    let document = state.document();
    let run = |command| Some(act(move |state| state.run(command)));
    let selected = document.selection.only().and_then(|item| Some((Table::of(item)?.0, item)));
    let spoken =
        selected.map(|(table, item)| format!("{} {}", table.noun(), caption(state.draft(), item)));
    let movable = state.draft().nodes.iter().any(|node| node.location.is_none());
    html! {
        <div class="stage">
            <div class="island palette" role="toolbar" aria-label="Tools">
                { for TOOLS.iter().map(|&(tool, icon, label, title)| html! {
                    <ToolButton {tool} {icon} {label} {title} active={state.canvas.tool == tool} />
                }) }
            </div>
            <p class="advice">{advice(state)}</p>
            <Canvas />
            <NameField />
            <Menu />
            <p class="spoken" aria-live="polite">{spoken.unwrap_or_default()}</p>
            {notices::view(state)}
            <div class="corner">
                <div class="island">
                    {icon::UNDO.button("Undo", run(Command::Undo).filter(|_| document.can_undo()))}
                    {icon::REDO.button("Redo", run(Command::Redo).filter(|_| document.can_redo()))}
                </div>
                <div class="island">
                    <span class="roomy">
                        {icon::MINUS.button("Zoom out", run(Command::ZoomOut))}
                        {icon::PLUS.button("Zoom in", run(Command::ZoomIn))}
                    </span>
                    {icon::FIT.button("Fit to view", run(Command::Fit))}
                    {icon::TIDY.button("Tidy layout", run(Command::Tidy).filter(|_| movable))}
                    <button type="button" class="quiet square" aria-label={HIDE} title={HIDE}
                        aria-pressed={state.canvas.hide_unused.to_string()}
                        disabled={document.design().is_none()} onclick={run(Command::ToggleUnused)}>
                        <svg class="icon" viewBox="0 0 20 20" aria-hidden="true">
                            <path d={CLOSED_EYE} />
                        </svg>
                    </button>
                </div>
                {legend::view(state)}
            </div>
        </div>
    }
}

/// What to do next, for the tool in hand or for a network that is not complete.
fn advice(state: &State) -> &'static str {
    let draft = state.draft();
    match state.canvas.tool {
        Tool::Marquee => "Drag a box around sites, or click items to add them to the selection.",
        Tool::Node => "Click where the site should go.",
        Tool::Connect(_) if state.canvas.pending.is_some() => "Now pick the other end.",
        Tool::Connect(Connection::Commodity) => {
            "Drag from where it starts to where it must arrive."
        }
        Tool::Connect(_) if draft.nodes.is_empty() => "Double-click to add a site first.",
        Tool::Connect(_) => "Drag from a site to another, or to an empty spot for a new one.",
        Tool::Select if draft.nodes.len() < 2 => "Double-click to add a site, or drop a file here.",
        Tool::Select if draft.arcs.is_empty() => "Pick Link, then drag from site to site.",
        Tool::Select if draft.commodities.is_empty() => "Pick Demand to say what must be routed.",
        Tool::Select => "",
    }
}

#[derive(PartialEq, Properties)]
struct ToolProps {
    tool: Tool,
    icon: Icon,
    label: &'static str,
    title: &'static str,
    active: bool,
}

#[function_component]
fn ToolButton(&ToolProps { tool, icon, label, title, active }: &ToolProps) -> Html {
    // A drag that starts on a button ends with a click on it, which must not pick the tool.
    let dragged = use_mut_ref(|| false);
    let (on_press, on_slide, on_release) = (dragged.clone(), dragged.clone(), dragged.clone());
    let (button, on_touch) = (use_node_ref(), dragged.clone());
    use_effect_with(button.clone(), |button| {
        let listener = button.get().map(|it| prevent_flings(&it, move || *on_touch.borrow()));
        move || drop(listener)
    });
    let onpointerdown = move |event: PointerEvent| {
        on_press.replace(false);
        let _ = event.target_unchecked_into::<Element>().set_pointer_capture(event.pointer_id());
    };
    let onpointermove = move |event: PointerEvent| {
        let area = event.target_unchecked_into::<Element>().get_bounding_client_rect();
        let left = f64::from(event.client_y()) > area.bottom() + 6.0;
        if tool == Tool::Node && event.buttons() == 1 && (left || *on_slide.borrow()) {
            on_slide.replace(true);
            store::adjust(|state| {
                (state.canvas.drag, state.canvas.pointer) =
                    (Some(Drag::Place), Some(position_on_canvas(&event)));
                Change::Picture
            });
        }
    };
    let onpointerup = move |event: PointerEvent| {
        if *on_release.borrow() {
            store::update(|state| {
                state.on_canvas(|canvas, document| {
                    canvas.place(document, position_on_canvas(&event))
                })
            });
        }
    };
    let onclick = move |event: MouseEvent| {
        let by_key = event.detail() == 0;
        if !dragged.replace(false) || by_key {
            store::update(|state| state.run(Command::Use(tool)));
            dom::focus("canvas");
        }
    };
    html! {
        <button ref={button} type="button" class="quiet" {title} aria-pressed={active.to_string()}
            {onpointerdown} {onpointermove} {onpointerup} {onclick}>
            {icon.view()}<span>{label}</span>
        </button>
    }
}

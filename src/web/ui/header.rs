//! The bar at the top: the menu, the network's name and Share.

use super::field;
use crate::editor::fields::Field;
use crate::formats::model_file::{Format, Model};
use crate::model::Item;
use crate::web::dom::find;
use crate::web::import::TableFormat;
use crate::web::state::store::act;
use crate::web::state::{Export, Modal, State, open_files};
use crate::web::text::capitalised;
use crate::web::theme::Theme;
use crate::web::widgets::{button, icon};
use web_sys::{Element, HtmlElement, HtmlInputElement};
use yew::prelude::*;

pub fn view(state: &State) -> Html {
    let show = |modal: Modal| act(move |state| state.modal = Some(modal.clone()));
    let picked = |event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        input.files().iter().for_each(open_files);
        input.set_value("");
    };
    html! {
        <header>
            <button type="button" class="quiet square" popovertarget="menu"
                aria-label="Menu" title="Menu">
                {icon::MENU.view()}
            </button>
            {menu(state)}
            <h1>{"ndsr"}</h1>
            <div class="name">
                {field::one(state.draft(), Item::Whole, Field::Name, "Network name".into())}
            </div>
            {button("New", "quiet roomy", act(State::open_blank))}
            {button("Open", "quiet roomy", Callback::from(|_| pick_files()))}
            {button("Set up", "quiet roomy", act(State::extend_network))}
            {button("Examples", "quiet roomy", show(Modal::Gallery))}
            {icon::HELP.button("Help", Some(show(Modal::Help)))}
            {button("Share", "primary", act(State::share))}
            <input id="picker" type="file" multiple=true hidden=true onchange={picked} />
        </header>
    }
}

pub fn pick_files() {
    find("#picker").iter().for_each(HtmlElement::click);
}

pub fn menu_is_open() -> bool {
    find::<Element>("#menu:popover-open").is_some()
}

/// A button that closes the menu as well.
fn item(label: &'static str, onclick: Option<Callback<MouseEvent>>) -> Html {
    html! {
        <button type="button" class="quiet" popovertarget="menu" popovertargetaction="hide"
            disabled={onclick.is_none()} {onclick}>{label}</button>
    }
}

fn group(title: &'static str, items: &[Html]) -> Html {
    html! {
        <div class="group" role="group" aria-label={title}>
            <span>{title}</span>{ for items.iter().cloned() }
        </div>
    }
}

fn menu(state: &State) -> Html {
    let show = |label, modal: Modal| {
        item(label, Some(act(move |state| state.modal = Some(modal.clone()))))
    };
    let export = |label, export| item(label, Some(act(move |state| state.export(export))));
    let solved = state.document().design().is_some();
    let design = |label, what| if solved { export(label, what) } else { item(label, None) };
    let model = |model| {
        [("MPS", Format::Mps), ("LP", Format::Lp)]
            .map(|(label, format)| export(label, Export::Model(model, format)))
    };
    let results = [design("Report", Export::Report), design("Workbook", Export::Workbook)];
    let csv = [design("Routes", Export::Routes), design("Built links", Export::OpenArcs)];
    let geojson = match state.draft().is_on_map() {
        true => design("GeoJSON", Export::GeoJson),
        false => item("GeoJSON", None),
    };
    let themes = Theme::ALL.map(|theme| {
        html! {
            <button type="button" class="quiet" aria-pressed={(state.theme == theme).to_string()}
                onclick={act(move |state| state.theme = theme.choose())}>
                {capitalised(theme.name())}
            </button>
        }
    });
    html! {
        <nav id="menu" popover="auto" aria-label="Menu">
            {item("New network", Some(act(State::open_blank)))}
            {item("Open a file…", Some(Callback::from(|_| pick_files())))}
            {show("Examples and recent…", Modal::Gallery)}
            {show("Generate a random network…", Modal::Generate)}
            {item("Set up links, demands and limits…", Some(act(State::extend_network)))}
            {export("Save as JSON", Export::Json)}
            <hr />
            {group("Results", &results)}
            {group("Picture", &[export("PNG", Export::Png), export("SVG", Export::Svg)])}
            {group("CSV", &csv)}
            {group("Solution", &[design("JSON", Export::Solution), geojson])}
            {group("Network as tables", &[
                export("Excel", Export::Tables(TableFormat::Xlsx)),
                export("CSV", Export::Tables(TableFormat::Csv)),
                export("Template", Export::Template),
            ])}
            {group("Published format", &[export("Text", Export::Published)])}
            {group("Arc-flow model", &model(Model::ArcFlow))}
            {group("All-path model", &model(Model::AllPath))}
            <hr />
            {group("Theme", &themes)}
        </nav>
    }
}

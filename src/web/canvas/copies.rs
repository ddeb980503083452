//! The picture away from the canvas: in a file, a report or a preview.

use super::{atlas, scene};
use crate::editor::document::Document;
use crate::editor::geometry::{Point, point};
use crate::editor::picture::{Picture, svg, whole_network};
use crate::model::{Draft, Instance};
use crate::web::paint::{self, paint_on_paper, palette};
use crate::web::state::State;
use crate::web::state::store::{Change, use_store};
use crate::web::theme::Theme;
use gloo::utils::window;
use std::rc::Rc;
use web_sys::HtmlCanvasElement;
use yew::prelude::*;

const REPORT_SIZE: Point = point(960.0, 640.0);

fn poster(state: &State) -> Picture {
    scene(state).poster(atlas::for_document(state.document()))
}

/// The present view with its title, cost and legend.
pub fn picture_svg(state: &State) -> String {
    svg::write(&poster(state), &palette(), &state.draft().name)
}

pub fn download_png(state: &State, name: String) {
    paint::download_png(&poster(state), name);
}

/// The whole network with its legend, in light colours, as an `svg` element.
pub fn report_picture(document: &Document) -> String {
    let mut unpicked = Document::new(Instance::clone(document.instance()), document.alpha());
    document.answer().inspect(|&answer| unpicked.record(unpicked.key(), answer.clone()));
    let picture = whole_network(&unpicked, REPORT_SIZE, atlas::for_document(document), true);
    svg::write(&picture, &Theme::Light.during(palette), &document.draft().name)
}

#[derive(PartialEq, Properties)]
pub struct PreviewProps {
    pub draft: Rc<Draft>,
}

/// A draft at a glance. One that breaks a rule leaves the last picture standing.
#[function_component]
pub fn Preview(PreviewProps { draft }: &PreviewProps) -> Html {
    // The atlas may arrive later.
    use_store(Change::Everything);
    let document = use_memo(draft.clone(), |draft| {
        Instance::new(Draft::clone(draft)).ok().map(|instance| Document::new(instance, 1.0))
    });
    let node = use_node_ref();
    let canvas = node.clone();
    use_effect(move || {
        if let (Some(canvas), Some(document)) = (canvas.cast::<HtmlCanvasElement>(), &*document) {
            let area = canvas.get_bounding_client_rect();
            let size = point(area.width().max(1.0), area.height().max(1.0));
            let picture = whole_network(document, size, atlas::for_document(document), false);
            paint_on_paper(&canvas, &picture, &palette(), window().device_pixel_ratio());
        }
    });
    html!(<canvas ref={node} class="sketch" role="img" aria-label="Preview of the network" />)
}

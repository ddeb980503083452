//! A small picture of a network that is not open yet.

use crate::editor::{document::Document, geometry::point, picture::whole_network};
use crate::model::{Draft, Instance};
use crate::web::paint::{paint_on_paper, palette};
use crate::web::state::atlas;
use crate::web::state::store::{Change, use_store};
use gloo::utils::window;
use std::rc::Rc;
use web_sys::HtmlCanvasElement;
use yew::prelude::*;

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

//! What the canvas shows, and the same in a file or a report.

use super::{atlas, data::State};
use crate::editor::document::Document;
use crate::editor::geometry::{Point, point};
use crate::editor::picture::{Picture, Scene, svg, whole_network};
use crate::model::Instance;
use crate::web::paint::{self, palette};
use crate::web::theme::Theme;

const REPORT_SIZE: Point = point(960.0, 640.0);

/// What the canvas shows.
pub fn scene(state: &State) -> Scene<'_> {
    Scene {
        relaxation: state.solving.relaxation_values(),
        preview: &state.preview,
        failure: state.failure.as_ref(),
        fates: state.findings.fates(),
        ..Scene::new(state.document(), &state.canvas)
    }
}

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

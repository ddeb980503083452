//! Links and files on their way out.

use super::data::{Modal, State};
use super::pictures::{download_png, picture_svg, report_picture};
use super::{storage, store};
use crate::editor::results::report;
use crate::formats::model_file::{Format, Model};
use crate::formats::{csv_export, link, write_published, write_saved, write_solution};
use crate::web::import::{
    TableFormat, download_geojson, download_tables, download_template, download_workbook,
};
use crate::web::{download, solver};
use gloo::utils::window;
use wasm_bindgen_futures::{JsFuture, spawn_local};

const WRITING_REPORT: &str = "Writing the report…";

#[derive(Clone, Copy)]
pub enum Export {
    Json,
    Report,
    Workbook,
    Png,
    Svg,
    Routes,
    OpenArcs,
    Solution,
    GeoJson,
    Published,
    Tables(TableFormat),
    Template,
    Model(Model, Format),
}

impl State {
    /// Puts the link in the address bar, on the clipboard and on the screen.
    pub fn share(&mut self) {
        let fragment = link::encode(&self.document().to_saved());
        let link = storage::address(&fragment);
        if link.len() <= link::MAX_LENGTH {
            storage::set_address(&self.current.id, &fragment);
            copy(&link);
        }
        self.modal = Some(Modal::Share { link, copied: false });
    }

    pub fn export(&mut self, export: Export) {
        let stem = file_stem(&self.draft().name);
        let (document, instance) = (self.document(), self.document().instance());
        let fail = |cause| store::update(|state| state.fail(cause));
        let (ending, text) = match (export, document.answer().filter(|it| it.design().is_some())) {
            (Export::Json, _) => (".json", Ok(write_saved(&document.to_saved()))),
            (Export::Published, _) => (".txt", write_published(instance)),
            (Export::Svg, _) => (".svg", Ok(picture_svg(self))),
            (Export::Png, _) => return download_png(self, format!("{stem}.png")),
            (Export::Tables(format), _) => {
                return download_tables(instance, &stem, format, fail.into());
            }
            (Export::Template, _) => return download_template(fail.into()),
            (Export::Model(model, format), _) => return self.export_model(stem, model, format),
            (Export::Report, Some(_)) => {
                self.findings.report_wanted = true;
                return self.tell(WRITING_REPORT);
            }
            (Export::Workbook, Some(it)) => {
                return download_workbook(instance, &it.verified(), &stem, fail.into());
            }
            (Export::Routes, Some(it)) => {
                ("-routes.csv", Ok(csv_export::routes(instance, &it.solution)))
            }
            (Export::OpenArcs, Some(it)) => {
                ("-arcs.csv", Ok(csv_export::open_arcs(instance, &it.solution)))
            }
            (Export::Solution, Some(it)) => ("-solution.json", Ok(write_solution(&it.verified()))),
            (Export::GeoJson, Some(it)) => {
                return download_geojson(instance, &it.verified(), &stem, fail.into());
            }
            (_, None) => return self.fail("there is no design yet; solve first"),
        };
        match text {
            Ok(text) => download::text(&format!("{stem}{ending}"), &text),
            Err(error) => self.fail(error),
        }
    }

    /// Hands over the report, once the findings are complete.
    pub(super) fn write_report(&mut self) {
        let document = self.document();
        let Some((answer, study)) = document.answer().zip(self.findings.study()) else { return };
        let today = String::from(js_sys::Date::new_0().to_date_string());
        let html = report::write(self.draft(), answer, study, &report_picture(document), &today);
        download::text(&format!("{}-report.html", file_stem(&self.draft().name)), &html);
        self.notice.take_if(|notice| notice.text == WRITING_REPORT);
    }

    fn export_model(&mut self, stem: String, model: Model, format: Format) {
        let name = format!(
            "{stem}-{}.{}",
            if matches!(model, Model::AllPath) { "all-path" } else { "arc-flow" },
            if matches!(format, Format::Mps) { "mps" } else { "lp" },
        );
        self.tell(format!("Writing {name}…"));
        let done = move |text: Result<String, String>| {
            store::update(|state| {
                (state.errand, state.notice) = (None, None);
                match text {
                    Ok(text) => download::text(&name, &text),
                    Err(cause) => state.fail(cause),
                }
            });
        };
        let document = self.document();
        self.errand =
            Some(solver::model_file(document.instance(), document.alpha(), (model, format), done));
    }
}

fn copy(link: &str) {
    let clipboard = window().navigator().clipboard();
    // A page that is served without TLS has no clipboard.
    if clipboard.is_undefined() {
        return;
    }
    let written = JsFuture::from(clipboard.write_text(link));
    spawn_local(async move {
        let worked = written.await.is_ok();
        store::update(|state| {
            if let Some(Modal::Share { copied, .. }) = &mut state.modal {
                *copied = worked;
            }
        });
    });
}

fn file_stem(name: &str) -> String {
    let words = name.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    if words.is_empty() { "network".into() } else { words.join("-").chars().take(80).collect() }
}

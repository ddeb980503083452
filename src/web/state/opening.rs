//! Links, files and pasted text on their way in. Whatever fails leaves the open work as it was.

use super::data::{Modal, State};
use super::{kept::KeptDocument, store};
use crate::editor::paste::{Target, paste};
use crate::editor::{document::Document, numbers::count, selection::Selection, table::Table};
use crate::formats::import::preview::in_place;
use crate::formats::{check_file_size, link, read_saved, read_solution};
use crate::model::{Instance, Solution};
use crate::web::import::{Reading, Source};
use js_sys::Uint8Array;
use std::rc::Rc;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{File, FileList};

pub fn open_files(list: &FileList) {
    let files: Vec<_> = (0..list.length()).filter_map(|at| list.get(at)).collect();
    spawn_local(async move {
        let mut sources = Vec::new();
        for file in &files {
            match read(file).await {
                Ok(bytes) => sources.push(Source { name: file.name(), bytes }),
                Err(cause) => {
                    let message = format!("Could not open {}: {cause}", file.name());
                    return store::update(|state| state.fail(message));
                }
            }
        }
        store::update(|state| state.open_sources(sources));
    });
}

pub fn open_text(text: String) {
    let source = Source { name: "Pasted text".into(), bytes: text.into_bytes() };
    store::update(|state| state.open_sources(vec![source]));
}

async fn read(file: &File) -> Result<Vec<u8>, String> {
    check_file_size(file.size() as u64).map_err(|error| error.to_string())?;
    let buffer = JsFuture::from(file.array_buffer()).await;
    Ok(Uint8Array::new(&buffer.map_err(|_| "the browser could not read it")?).to_vec())
}

impl State {
    pub fn open_instance(&mut self, instance: Instance, notes: Vec<String>) {
        self.open(KeptDocument::new(Document::new(instance, 1.0), notes));
    }

    pub fn open_import(&mut self, instance: Instance, notes: Vec<String>, reading: Reading) {
        if reading.in_place {
            return self.take_set_up(&instance);
        }
        self.open_instance(instance, notes);
        self.current.reading = Some(Rc::new(reading));
    }

    /// Offers for the selection, or else for the whole network, what an import can add.
    pub fn extend_network(&mut self) {
        if self.draft().nodes.len() < 2 {
            return self.fail("add two sites first, or drop a list of sites on the page");
        }
        let (document, name) = (self.document(), format!("“{}”", self.draft().name));
        let files = Rc::new(vec![Source { name, bytes: document.instance().to_json().into() }]);
        let Selection { nodes, commodities, .. } = &document.selection;
        let answers = Some(in_place(nodes, commodities));
        self.modal = Some(Modal::Import(Rc::new(Reading { files, answers, in_place: true })));
    }

    fn take_set_up(&mut self, instance: &Instance) {
        self.modal = None;
        self.on_canvas(|_, document| {
            document.edit(|draft, selection| {
                (*draft, *selection) = (instance.data().clone(), Selection::default());
                Ok(())
            })
        });
    }

    pub fn paste_rows(&mut self, table: Table, target: &Target, text: &str) {
        let (nodes, document) = (self.draft().nodes.len(), &mut self.current.document);
        let pasted = document.edit(|draft, selection| {
            paste(draft, table, target, text).map(|rows| *selection = rows)
        });
        if document.draft().nodes.len() != nodes {
            self.canvas.fit(document);
        }
        let rows = count(document.selection.len(), table.noun());
        match pasted {
            Ok(()) => self.tell(format!("Pasted {rows}.")),
            Err(error) => self.fail(format!("Nothing was pasted: {error}")),
        }
    }

    pub(super) fn open_link(&mut self, text: &str) -> bool {
        let decoded = link::decode(text);
        let opened = decoded.is_ok();
        match decoded {
            Ok(work) => self.open(KeptDocument::new(Document::from_saved(work, true), Vec::new())),
            Err(error) => self.fail(format!("Could not open the link: {error}")),
        }
        opened
    }

    fn open_sources(&mut self, sources: Vec<Source>) {
        match &sources[..] {
            [] => {}
            [source] if self.open_own_format(source) => {}
            _ => {
                self.modal = Some(Modal::Import(Rc::new(Reading {
                    files: Rc::new(sources),
                    answers: None,
                    in_place: false,
                })))
            }
        }
    }

    /// Deals with what needs no further reader, and returns whether `source` was such.
    fn open_own_format(&mut self, Source { name, bytes }: &Source) -> bool {
        if let Ok(mut work) = read_saved(bytes) {
            let mut draft = work.instance.data().clone();
            if draft.name.is_empty() {
                draft.name = name.rsplit_once('.').map_or(name.as_str(), |(stem, _)| stem).into();
                work.instance = Instance::new(draft).unwrap_or(work.instance);
            }
            self.open(KeptDocument::new(Document::from_saved(work, true), Vec::new()));
        } else if let Some(text) = str::from_utf8(bytes).ok().filter(|text| link::is_link(text)) {
            self.open_link(text);
        } else if let Ok(solution) = read_solution(bytes) {
            self.adopt(name, solution);
        } else {
            return false;
        }
        true
    }

    /// Shows a solution file on the open network.
    fn adopt(&mut self, name: &str, solution: Solution) {
        match self.current.document.adopt(solution) {
            Ok(()) => self.tell(format!("The design in {name} fits this network.")),
            Err(error) => {
                self.fail(format!("The solution in {name} does not fit this network: {error}"))
            }
        }
    }
}

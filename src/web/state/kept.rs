//! Documents as this tab keeps them. Each has its own place in storage, so none overwrites another.

use super::storage;
use crate::editor::{document::Document, edits, examples::Example, stored::Stored};
use crate::model::{Error, Instance};
use crate::solve::Method;
use crate::web::import::Reading;
use gloo::timers::callback::Timeout;
use std::rc::Rc;

/// A document with its notes and its place in storage.
pub struct KeptDocument {
    pub id: String,
    pub document: Document,
    /// What to notice in an example, or what an import left out.
    pub notes: Vec<String>,
    /// The files that it was imported from, for as long as this tab is open.
    pub reading: Option<Rc<Reading>>,
    pub relaxations: &'static [Method],
    /// An example or a blank page can be had again, so it is kept only once it is edited or shared.
    pub(super) disposable: bool,
    /// The revision that storage holds, and the text that holds it.
    saved: Option<(u64, String)>,
}

impl KeptDocument {
    pub fn new(document: Document, notes: Vec<String>) -> Self {
        Self {
            id: new_id(),
            document,
            notes,
            reading: None,
            relaxations: &[],
            disposable: false,
            saved: None,
        }
    }

    pub fn blank() -> Self {
        let instance = Instance::new(edits::blank()).expect("a blank network breaks no rule");
        Self { disposable: true, ..Self::new(Document::new(instance, 1.0), Vec::new()) }
    }

    pub(super) fn example(example: &Example) -> Result<Self, Error> {
        let notes = example.notes.iter().map(|&note| note.into()).collect();
        let kept = Self::new(Document::new(example.instance()?, 1.0), notes);
        Ok(Self { disposable: true, relaxations: example.relaxations, ..kept })
    }

    pub(super) fn restore(id: &str, text: String) -> Result<Self, Error> {
        let stored = Stored::read(&text)?;
        let document = stored.document()?;
        let saved = Some((document.revision(), text));
        Ok(Self { id: id.into(), saved, ..Self::new(document, stored.notes) })
    }

    pub(super) fn is_work(&self) -> bool {
        !self.disposable || self.document.edits() > 0
    }

    pub(super) fn is_unsaved(&self) -> bool {
        let saved = self.saved.as_ref().map(|(revision, _)| *revision);
        self.is_work() && saved != Some(self.document.revision())
    }

    pub(super) fn save(&mut self) -> Result<(), &'static str> {
        let stored = storage::read(&self.id);
        if stored.is_some() && stored.as_ref() != self.saved.as_ref().map(|(_, text)| text) {
            // Another tab has changed this network since. Both versions are kept.
            self.id = new_id();
        }
        let text = Stored::write(&self.document, &self.notes, js_sys::Date::now());
        storage::write(&self.id, &text)?;
        self.saved = Some((self.document.revision(), text));
        Ok(())
    }
}

fn new_id() -> String {
    format!("{:x}-{:x}", js_sys::Date::now() as u64, (js_sys::Math::random() * 1e9) as u64)
}

/// The documents that this tab has put away. They keep their undo history, and need no storage.
#[derive(Default)]
pub struct Shelf {
    pub(super) documents: Vec<KeptDocument>,
    pub(super) timer: Option<Timeout>,
    /// The document and revision that were last offered to storage.
    pub(super) offered: (String, u64),
    /// Why storage refused them: it is "full" or "blocked".
    pub refusal: Option<&'static str>,
    pub(super) asked_to_persist: bool,
    /// The browser will clear its storage in time, and the user has yet to take note of that.
    pub expires: bool,
}

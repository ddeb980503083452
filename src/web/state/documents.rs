//! Switching between documents, and when to save them.

use super::data::{Modal, Notice, State};
use super::{kept::KeptDocument, storage, store};
use crate::editor::examples::{EXAMPLES, Example};
use crate::editor::{canvas::CanvasState, sorting::order_by, stored::Stored};
use gloo::timers::callback::Timeout;
use wasm_bindgen_futures::spawn_local;

/// A network up to this size is saved with each edit, and anything else a moment later.
const SAVED_AT_ONCE: usize = 1000;
const SAVE_DELAY_MILLISECONDS: u32 = 700;

#[derive(Clone)]
pub struct Recent {
    pub id: String,
    pub name: String,
    /// Milliseconds since 1970, unless it lives only in this tab.
    pub saved: Option<f64>,
}

impl State {
    pub fn open(&mut self, kept: KeptDocument) {
        self.solving.reset(&mut self.current.document);
        self.save_now();
        let old = std::mem::replace(&mut self.current, kept);
        self.notice = old.is_work().then(|| Notice {
            text: format!("“{}” is kept under Examples and recent.", old.document.draft().name),
            failure: false,
            back: Some(old.id.clone()),
        });
        self.shelf.documents.extend(Some(old).filter(KeptDocument::is_work));
        let size = self.canvas.camera.size;
        self.canvas = CanvasState::default();
        self.canvas.resize(&self.current.document, size);
        self.settled = (self.document().edits(), self.document().selection.clone());
        self.modal = None;
        self.preview.clear();
        self.save_now();
        storage::set_address(&self.current.id, "");
    }

    pub fn open_blank(&mut self) {
        self.open(KeptDocument::blank());
    }

    pub fn open_example(&mut self, example: &Example) {
        match KeptDocument::example(example) {
            Ok(kept) => self.open(kept),
            Err(error) => self.fail(error),
        }
    }

    /// Opens a document from the shelf or from storage, and returns whether there was one.
    pub fn reopen(&mut self, id: &str) -> bool {
        let shelved = self.shelf.documents.iter().position(|kept| kept.id == id);
        let shelved = shelved.map(|at| Ok(self.shelf.documents.remove(at)));
        match shelved.or_else(|| Some(KeptDocument::restore(id, storage::read(id)?))) {
            Some(Ok(kept)) => self.open(kept),
            Some(Err(error)) => self.fail(format!("A kept network could not be opened: {error}")),
            None => {}
        }
        self.current.id == id
    }

    /// Shows what this tab showed before, or the link in its address, or the latest work.
    pub fn resume(&mut self) {
        if self.follow_address() {
            return;
        }
        let mut failure = self.notice.take();
        if !storage::latest().is_some_and(|id| self.reopen(&id)) {
            failure = failure.or(self.notice.take());
            self.open_example(&EXAMPLES[0]);
        }
        self.notice = failure;
    }

    /// Opens what the address stands for, and returns whether that worked.
    pub fn follow_address(&mut self) -> bool {
        let fragment = storage::fragment();
        let known =
            storage::tab_document().is_some_and(|id| id == self.current.id || self.reopen(&id));
        let opened = known || (!fragment.is_empty() && self.open_link(&fragment));
        storage::set_address(&self.current.id, if opened { &fragment } else { "" });
        opened
    }

    /// The other documents, newest first.
    pub fn recent(&self) -> Vec<Recent> {
        let stored = storage::ids().into_iter().filter_map(|id| {
            let stored = Stored::read(&storage::read(&id)?).ok()?;
            Some(Recent { id, name: stored.name, saved: Some(stored.saved) })
        });
        let mut recent: Vec<_> = stored.filter(|it| it.id != self.current.id).collect();
        for KeptDocument { id, document, .. } in &self.shelf.documents {
            if recent.iter().all(|it| it.id != *id) {
                recent.push(Recent {
                    id: id.clone(),
                    name: document.draft().name.clone(),
                    saved: None,
                });
            }
        }
        let time = |at: usize| recent[at].saved.unwrap_or(f64::INFINITY);
        let order = order_by((0..recent.len()).collect(), &|a, b| time(b).total_cmp(&time(a)));
        order.into_iter().map(|at| recent[at].clone()).collect()
    }

    pub fn forget(&mut self, id: &str) {
        storage::remove(id);
        self.shelf.documents.retain(|kept| kept.id != id);
        self.save_now();
    }

    pub fn has_unsaved_edits(&self) -> bool {
        let at_risk = |kept: &KeptDocument| kept.is_unsaved() && kept.document.edits() > 0;
        at_risk(&self.current) || self.shelf.documents.iter().any(at_risk)
    }

    pub fn save_now(&mut self) {
        self.shelf.timer = None;
        if self.current.is_unsaved() {
            let id = self.current.id.clone();
            self.shelf.refusal = self.current.save().err();
            if id != self.current.id {
                storage::set_address(&self.current.id, "");
            }
            self.ask_to_persist();
        }
        self.shelf.offered = (self.current.id.clone(), self.document().revision());
    }

    /// Firefox puts the question to the user, so it waits until there is work of their own.
    fn ask_to_persist(&mut self) {
        let has_work = self.shelf.refusal.is_none() && self.document().edits() > 0;
        if has_work && !std::mem::replace(&mut self.shelf.asked_to_persist, true) {
            spawn_local(async {
                if storage::ask_to_persist().await {
                    store::update(|state| state.shelf.expires = true);
                }
            });
        }
    }

    pub fn dismiss_expiry(&mut self) {
        self.shelf.expires = false;
        storage::note_warning();
    }

    /// Saves the document now or soon, if it has changed.
    pub(super) fn keep(&mut self, edited: bool) {
        if edited && !storage::fragment().is_empty() {
            // The link in the address no longer says what the page shows.
            storage::set_address(&self.current.id, "");
        }
        if self.current.disposable && matches!(self.modal, Some(Modal::Share { .. })) {
            // A reload must find the user's own proof, and not read the link as someone else's.
            self.current.disposable = false;
            self.save_now();
        }
        let (id, revision) = &self.shelf.offered;
        if *id == self.current.id && *revision == self.document().revision() {
            return;
        }
        if edited && self.draft().arcs.len() + self.draft().commodities.len() <= SAVED_AT_ONCE {
            self.save_now();
        } else if self.shelf.timer.is_none() {
            // Saving a large network would make a drag stutter, so it waits for another turn.
            let save = || {
                store::update(|it| {
                    if it.canvas.drag.is_some() { it.shelf.timer = None } else { it.save_now() }
                })
            };
            self.shelf.timer = Some(Timeout::new(SAVE_DELAY_MILLISECONDS, save));
        }
    }
}

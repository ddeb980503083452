//! The state of the page, and the small changes that every view makes to it.

use super::findings::Findings;
use super::kept::{KeptDocument, Shelf};
use super::solving::Solving;
use crate::editor::canvas::{CanvasState, Command};
use crate::editor::{document::Document, selection::Selection, table::Table};
use crate::model::{ArcId, Draft, Error, Failure, Item};
use crate::web::{import::Reading, text::sentence, theme::Theme, worker::Worker};
use std::{fmt::Display, rc::Rc};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tab {
    Results,
    Table(Table),
    ServiceLevel,
    Compare,
}

#[derive(Clone, PartialEq)]
pub enum Modal {
    Gallery,
    Generate,
    Help,
    Share { link: String, copied: bool },
    Import(Rc<Reading>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    pub text: String,
    /// A failure stays until it is dismissed; anything else fades.
    pub failure: bool,
    /// The document that opening another has put away, for a button that leads back.
    pub back: Option<String>,
}

pub struct State {
    /// The document on the screen.
    pub current: KeptDocument,
    pub canvas: CanvasState,
    pub solving: Solving,
    /// Another route of the selected commodity, to show beside its own.
    pub preview: Vec<ArcId>,
    /// What the user asks "what if this fails?" about.
    pub failure: Option<Failure>,
    pub findings: Findings,
    pub tab: Option<Tab>,
    pub modal: Option<Modal>,
    pub notice: Option<Notice>,
    pub theme: Theme,
    pub shelf: Shelf,
    /// A model file that is being written.
    pub(super) errand: Option<Worker>,
    /// The edit count and the selection that the last `settle` saw.
    pub(super) settled: (u64, Selection),
}

impl State {
    /// `wake` is called whenever a running solve has news.
    pub(super) fn new(wake: fn()) -> Self {
        Self {
            current: KeptDocument::blank(),
            canvas: CanvasState::default(),
            solving: Solving::new(wake),
            preview: Vec::new(),
            failure: None,
            findings: Findings::default(),
            tab: None,
            modal: None,
            notice: None,
            theme: Theme::chosen(),
            shelf: Shelf::default(),
            errand: None,
            settled: Default::default(),
        }
    }

    pub fn document(&self) -> &Document {
        &self.current.document
    }

    pub fn draft(&self) -> &Draft {
        self.document().draft()
    }

    /// Lets the canvas act on the document, and reports a refusal.
    pub fn on_canvas(
        &mut self,
        act: impl FnOnce(&mut CanvasState, &mut Document) -> Result<(), Error>,
    ) {
        if let Err(error) = act(&mut self.canvas, &mut self.current.document) {
            self.fail(error);
        }
    }

    pub fn run(&mut self, command: Command) {
        self.on_canvas(|canvas, document| canvas.run(document, command));
    }

    pub fn edit(&mut self, change: impl FnOnce(&mut Draft)) {
        self.on_canvas(|_, document| {
            document.edit(|draft, _| {
                change(draft);
                Ok(())
            })
        });
    }

    pub fn select(&mut self, item: Item) {
        self.current.document.selection = Selection::of(item);
        self.canvas.reveal(&self.current.document, item);
    }

    pub fn tell(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), failure: false, back: None });
    }

    pub fn fail(&mut self, cause: impl Display) {
        self.notice = Some(Notice { text: sentence(cause), failure: true, back: None });
    }

    /// Brings all that follows from the document up to date with it.
    pub(super) fn settle(&mut self) {
        let document = &mut self.current.document;
        let edited = document.edits() != self.settled.0;
        if edited {
            self.canvas.interrupt();
            self.notice.take_if(|notice| notice.back.is_some());
        }
        if edited || document.selection != self.settled.1 {
            self.preview.clear();
            self.settled = (document.edits(), document.selection.clone());
        }
        self.solving.follow(document);
        if self.tab == Some(Tab::ServiceLevel) {
            self.solving.sweep_if_small(document);
        }
        self.follow_results();
        self.keep(edited);
    }
}

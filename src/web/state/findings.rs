//! What has been worked out about the design on the screen.

use super::batch::Batch;
use crate::editor::answers::Key;
use crate::editor::results::{Fate, Study};
use crate::formats::results::ResultTable;
use crate::model::{CommodityId, Failure};
use gloo::timers::callback::Timeout;

/// The tables of the Results tab.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Section {
    #[default]
    Links,
    Routes,
    WeakPoints,
}

impl Section {
    pub fn table(self, study: &Study) -> Option<&ResultTable> {
        match self {
            Self::Links => Some(&study.links),
            Self::Routes => Some(&study.routes),
            Self::WeakPoints => study.weak_points.as_ref().map(|found| &found.table),
        }
    }
}

#[derive(Default)]
pub struct Findings {
    pub section: Section,
    /// The document, its problem and its revision, that all below is about.
    pub(super) subject: Option<(String, Key, u64)>,
    /// Made only when the tab, a failure or the report asks for it.
    pub(super) study: Option<Study>,
    pub(super) outage: Option<(Failure, Vec<(CommodityId, Fate)>)>,
    /// The same network without backups.
    pub(super) unprotected: Batch,
    /// The next part of the search for weak points.
    pub(super) next_part: Option<Timeout>,
    /// The report waits for the weak points and the price of protection.
    pub(super) report_wanted: bool,
}

impl Findings {
    pub fn study(&self) -> Option<&Study> {
        self.study.as_ref()
    }

    /// The demands that the failure being tried takes off their main route.
    pub fn fates(&self) -> &[(CommodityId, Fate)] {
        self.outage.as_ref().map_or(&[], |outage| &outage.1)
    }
}

//! Keeps the findings up to date with the design, and works out those that are wanted.

use super::batch::{Batch, Job};
use super::data::{State, Tab};
use super::store::{self, Change};
use crate::editor::results::{Study, protection};
use crate::solve::Settings;
use gloo::timers::callback::Timeout;
use js_sys::Date;
use std::rc::Rc;

/// How long the search for weak points holds the page at a time.
const PART_MILLISECONDS: f64 = 12.0;
/// The time for the solve without backups: a proven price against the wait for the report.
const UNPROTECTED_SECONDS: f64 = 10.0;

impl State {
    pub(super) fn follow_results(&mut self) {
        self.drop_stale_findings();
        let is_shown = self.wants_results();
        let (document, findings) = (&self.current.document, &mut self.findings);
        findings.outage.take_if(|(tried, _)| self.failure.as_ref() != Some(tried));
        let answer = document.answer().filter(|answer| answer.design().is_some());
        let Some(answer) = answer.filter(|_| is_shown || self.failure.is_some()) else { return };
        let study =
            findings.study.get_or_insert_with(|| Study::new(document.instance(), &answer.solution));
        if let (Some(failure), None) = (&self.failure, &findings.outage) {
            findings.outage = Some((failure.clone(), study.outages.fates(failure)));
        }
        if is_shown {
            let is_priced = self.price_protection();
            let is_surveyed = self.findings.next_part.is_none() && self.survey();
            if is_priced && is_surveyed && std::mem::take(&mut self.findings.report_wanted) {
                self.write_report();
            }
        }
    }

    fn wants_results(&self) -> bool {
        self.tab == Some(Tab::Results) || self.findings.report_wanted
    }

    fn drop_stale_findings(&mut self) {
        let (document, findings) = (&self.current.document, &mut self.findings);
        let now = (self.current.id.clone(), document.key(), document.revision());
        let Some(before) = findings.subject.replace(now.clone()).filter(|it| *it != now) else {
            return;
        };
        (findings.study, findings.outage, findings.next_part) = (None, None, None);
        if (&before.0, before.1) != (&now.0, now.1) {
            (self.failure, findings.report_wanted) = (None, false);
        }
        if before.0 != now.0 || !before.1.same_problem(now.1) {
            findings.unprotected = Batch::default();
        }
    }

    /// Does one part of the search for weak points, and returns whether it is finished.
    fn survey(&mut self) -> bool {
        let Some(study) = &mut self.findings.study else { return true };
        let end = Date::now() + PART_MILLISECONDS;
        let is_finished = study.survey(self.current.document.draft(), &|| Date::now() > end);
        let go_on = || {
            store::adjust(|state| {
                state.findings.next_part = None;
                let is_finished = state.wants_results() && state.survey();
                if is_finished { Change::Everything } else { Change::Nothing }
            });
        };
        self.findings.next_part = (!is_finished).then(|| Timeout::new(0, go_on));
        is_finished
    }

    /// Returns whether there is no price to wait for. A running solve keeps the cores to itself.
    fn price_protection(&mut self) -> bool {
        let (document, findings) = (&self.current.document, &mut self.findings);
        let (Some(study), Some(answer)) = (&mut findings.study, document.answer()) else {
            return true;
        };
        let is_due = document.draft().has_backups() && study.price_of_protection.is_none();
        if !is_due || self.solving.main.is_running() {
            return true;
        }
        match findings.unprotected.first() {
            Some(job) if job.is_running() => return false,
            Some(job) => {
                study.price_of_protection =
                    protection::price(document.instance(), &answer.verified(), job.solution());
                return true;
            }
            None => {}
        }
        let settings = Settings {
            alpha: document.alpha(),
            start: document.start(),
            threads: 1,
            ..Settings::default()
        };
        let instance = Rc::new(protection::unprotected(document.instance()));
        let mut job = Job::new(&instance, settings, wake);
        job.patience = Some(UNPROTECTED_SECONDS);
        findings.unprotected = Batch::start(vec![job]);
        false
    }
}

fn wake() {
    store::adjust(|state| {
        let batch = &mut state.findings.unprotected;
        batch.poll(&mut state.current.document);
        if batch.is_running() { Change::Nothing } else { Change::Everything }
    });
}

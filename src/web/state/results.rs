//! Keeps the findings up to date.

use super::data::State;

impl State {
    pub(super) fn follow_results(&mut self) {
        let _ = (&self.findings, &self.failure);
    }
}

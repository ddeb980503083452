//! Undo and redo. A step holds only the rows that changed, so there is no need for a limit.

use super::selection::Selection;
use crate::model::{Arc, Commodity, Draft, Metric, Node};
use std::mem::swap;

/// All that undo restores.
#[derive(Clone, Debug, PartialEq)]
pub struct Snapshot {
    pub draft: Draft,
    pub alpha: f64,
    pub selection: Selection,
}

#[derive(Default)]
pub struct History {
    past: Vec<Step>,
    future: Vec<Step>,
}

impl History {
    pub fn record(&mut self, mut before: Snapshot, after: &Draft) {
        let draft = &mut before.draft;
        self.future.clear();
        self.past.push(Step {
            metrics: Splice::between(&mut draft.metrics, &after.metrics),
            nodes: Splice::between(&mut draft.nodes, &after.nodes),
            arcs: Splice::between(&mut draft.arcs, &after.arcs),
            commodities: Splice::between(&mut draft.commodities, &after.commodities),
            name: before.draft.name,
            currency: before.draft.currency,
            alpha: before.alpha,
            selection: before.selection,
        });
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub fn undo(&mut self, now: &mut Snapshot) {
        self.future.extend(self.past.pop().map(|step| step.exchange(now)));
    }

    pub fn redo(&mut self, now: &mut Snapshot) {
        self.past.extend(self.future.pop().map(|step| step.exchange(now)));
    }
}

struct Step {
    name: String,
    currency: String,
    metrics: Splice<Metric>,
    nodes: Splice<Node>,
    arcs: Splice<Arc>,
    commodities: Splice<Commodity>,
    alpha: f64,
    selection: Selection,
}

impl Step {
    /// Takes the step, and returns the one that leads back.
    fn exchange(mut self, now: &mut Snapshot) -> Self {
        swap(&mut self.name, &mut now.draft.name);
        swap(&mut self.currency, &mut now.draft.currency);
        swap(&mut self.alpha, &mut now.alpha);
        swap(&mut self.selection, &mut now.selection);
        self.metrics.exchange(&mut now.draft.metrics);
        self.nodes.exchange(&mut now.draft.nodes);
        self.arcs.exchange(&mut now.draft.arcs);
        self.commodities.exchange(&mut now.draft.commodities);
        self
    }
}

/// What stood between the rows that two lists share at their start and at their end.
struct Splice<T> {
    start: usize,
    end: usize,
    rows: Vec<T>,
}

impl<T: PartialEq> Splice<T> {
    fn between(before: &mut Vec<T>, after: &[T]) -> Self {
        let start = before.iter().zip(after).take_while(|(a, b)| a == b).count();
        let backwards = before[start..].iter().rev().zip(after[start..].iter().rev());
        let end = backwards.take_while(|(a, b)| a == b).count();
        Self { start, end, rows: before.drain(start..before.len() - end).collect() }
    }

    fn exchange(&mut self, list: &mut Vec<T>) {
        let rows = std::mem::take(&mut self.rows);
        self.rows = list.splice(self.start..list.len() - self.end, rows).collect();
    }
}

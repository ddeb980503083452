//! The layers that show arcs: candidates, the design, marks and figures.

use super::drawing::Drawing;
use super::labels::width;
use super::scene::Scene;
use super::shapes::{Ink, Mark, Pen};
use crate::editor::geometry::{Rect, point};
use crate::editor::numbers::{self, last_digit, round_to_step};
use crate::editor::what_if::Difference;
use crate::formats::results::TIGHT;
use crate::model::{Arc, ArcId, Failure, Fixed, Item, tolerance::INTEGRAL};

/// With more arcs than this on the screen, or half as many on a map, only a picked one shows
/// its cost.
const FEW_ARCS: usize = 32;
/// Up to this many, each shows its weights too.
const VERY_FEW_ARCS: usize = 8;
/// Up to this many opened arcs, each shows its load against its capacity.
const FEW_LOADS: usize = 120;
/// Below this boldness, arrowheads would merge into a blot.
const ARROW_BOLDNESS: f64 = 0.36;

pub(super) fn is_full(arc: &Arc, load: f64) -> bool {
    arc.capacity.is_some_and(|capacity| load > 0.0 && load >= TIGHT * capacity)
}

impl Scene<'_> {
    /// The arcs that the failure takes down. Of a node's, only those in the design count.
    fn failed_arcs(self) -> Vec<ArcId> {
        let (draft, Some(failure)) = (self.document.draft(), self.failure) else { return vec![] };
        let fails = |&id: &ArcId| {
            let arc = &draft.arcs[id.index()];
            match failure {
                Failure::Arc(failed) => id == *failed,
                Failure::Risk(name) => arc.risks.contains(name),
                Failure::Node(name) => {
                    [arc.tail, arc.head].iter().any(|end| draft.nodes[end.index()].name == *name)
                        && self.design().is_some_and(|design| design.open_arcs.contains(&id))
                }
            }
        };
        (0..draft.arcs.len()).map(ArcId::new).filter(fails).collect()
    }
}

impl Drawing<'_> {
    pub fn draw_arcs(&mut self) {
        let draft = self.scene.document.draft();
        let crowd = (FEW_ARCS as f64 * 1.5 / self.arcs.len() as f64).powf(0.25).min(1.0);
        let pens = self.pens(crowd * self.view.boldness());
        let answered = self.scene.design().is_some() || self.scene.relaxation.is_some();
        let candidate = match (answered, draft.arcs.len() > 400) {
            (true, _) => Pen::new(Ink::Candidate, (crowd * crowd).max(0.5)),
            (false, true) => Pen::new(Ink::Faded, 1.0),
            (false, false) => Pen::new(Ink::Muted, 1.0),
        };
        let layer =
            |pen: Option<Pen>| pen.map_or(0, |pen| if pen.ink == Ink::Faded { 1 } else { 2 });
        for current in 0..3 {
            for &(id, curve) in &self.arcs {
                let (arc, pen) = (&draft.arcs[id.index()], pens[id.index()]);
                if layer(pen) != current || !self.takes_arc(id) {
                    continue;
                }
                let closed = arc.fixed == Some(Fixed::Closed);
                let pen = pen.unwrap_or(if closed { candidate.dashed() } else { candidate });
                // In a crowd, a candidate shows its direction once the view is nearer.
                let crowded = answered && current == 0 && crowd < 0.7;
                if arc.two_way || crowded || self.view.boldness() < ARROW_BOLDNESS {
                    self.picture.line(curve, pen);
                } else {
                    self.picture.arrow(curve, pen);
                }
            }
        }
    }

    /// The pen of each arc that is more than a candidate. Its width tells the demand carried.
    fn pens(&self, zoom: f64) -> Vec<Option<Pen>> {
        let (draft, selection) = (self.scene.document.draft(), &self.scene.document.selection);
        let pen = |ink, share: f64| Pen::new(ink, ((2.2 + 3.0 * share) * zoom).max(0.6));
        if let Some(values) = self.scene.relaxation {
            let by_value = |&value: &f64| {
                let pen = Pen::new(Ink::Open, ((1.0 + 4.0 * value) * zoom).max(1.0));
                (value > INTEGRAL).then(|| if value < 1.0 - INTEGRAL { pen.dashed() } else { pen })
            };
            return values.iter().map(by_value).collect();
        }
        let mut pens = vec![None; draft.arcs.len()];
        for id in self.scene.too_small() {
            pens[id.index()] = Some(pen(Ink::Full, 0.7));
        }
        let Some(design) = self.scene.design() else { return pens };
        let most = self.loads.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let weight = if design.routes.len() > 2 { 1.0 } else { 0.4 };
        let loaded = |ink, at: usize| Some(pen(ink, weight * self.loads[at] / most));
        let hub =
            selection.nodes.first().filter(|_| selection.len() == 1 && draft.arcs.len() > FEW_ARCS);
        for at in design.open_arcs.iter().map(|id| id.index()) {
            let arc = &draft.arcs[at];
            let aside = hub.is_some_and(|hub| ![arc.tail, arc.head].contains(hub));
            pens[at] = match aside || selection.only_commodity().is_some() {
                true => loaded(Ink::Faded, at),
                false if is_full(arc, self.loads[at]) => loaded(Ink::Full, at),
                false => loaded(Ink::Open, at),
            };
        }
        if let Some(before) = self.scene.baseline() {
            let Difference { opened, dropped, .. } = Difference::new(before, design);
            opened.iter().for_each(|id| pens[id.index()] = loaded(Ink::Route, id.index()));
            dropped.iter().for_each(|id| pens[id.index()] = Some(pen(Ink::Faded, 0.0).dashed()));
        }
        for id in self.scene.detours() {
            pens[id.index()] = loaded(Ink::Backup, id.index()).map(Pen::dashed);
        }
        for id in self.scene.failed_arcs() {
            pens[id.index()] = Some(pen(Ink::Danger, 0.2).dashed());
        }
        pens
    }

    /// A tick on an arc that is forced open, and a cross on one that is forced closed or fails.
    pub fn mark_arcs(&mut self) {
        let (draft, radius) = (self.scene.document.draft(), (self.view.boldness() * 8.4).max(4.0));
        let at_node = matches!(self.scene.failure, Some(Failure::Node(_)));
        let failed = if at_node { Vec::new() } else { self.scene.failed_arcs() };
        for &(id, curve) in &self.arcs {
            let (mark, radius) = match draft.arcs[id.index()].fixed {
                _ if failed.contains(&id) => (Mark::Cross, radius + 3.0),
                Some(Fixed::Open) => (Mark::Tick, radius),
                Some(Fixed::Closed) => (Mark::Cross, radius),
                None => continue,
            };
            if self.takes_arc(id) {
                self.picture.mark(mark, curve.at(0.5), radius);
                self.labels.reserve(Rect::centred(curve.at(0.5), point(2.0, 2.0) * radius));
            }
        }
    }

    /// Loads and fractions come first, and costs take the room that is left.
    pub fn label_arcs(&mut self) {
        for label in [Self::load_label, Self::cost_label] {
            for &(id, curve) in &self.arcs {
                let length = curve.from.distance(curve.to);
                if let Some((text, ink)) = label(self, id, length).filter(|_| self.takes_arc(id)) {
                    self.labels.along(&mut self.picture, &text, curve, 11.0, ink);
                }
            }
        }
    }

    fn load_label(&self, id: ArcId, _length: f64) -> Option<(String, Ink)> {
        if let Some(values) = self.scene.relaxation {
            let fractional = (INTEGRAL..1.0 - INTEGRAL).contains(&values[id.index()]);
            return fractional.then(|| (numbers::rounded(values[id.index()], 2), Ink::Open));
        }
        let (arc, load) = (&self.scene.document.draft().arcs[id.index()], self.load_shown(id)?);
        let text = format!("{} of {}", numbers::short(load), numbers::short(arc.capacity?));
        Some((text, if is_full(arc, load) { Ink::Full } else { Ink::Text }))
    }

    fn load_shown(&self, id: ArcId) -> Option<f64> {
        let arc = &self.scene.document.draft().arcs[id.index()];
        let (open, load) =
            (&arc.capacity.and(self.scene.design())?.open_arcs, self.loads[id.index()]);
        let room = open.len().min(self.arcs.len()) <= FEW_LOADS;
        let wanted = room || self.is_picked(id) || is_full(arc, load);
        (wanted && open.binary_search(&id).is_ok()).then_some(load)
    }

    fn cost_label(&self, id: ArcId, length: f64) -> Option<(String, Ink)> {
        let (draft, picked) = (self.scene.document.draft(), self.is_picked(id));
        let few = if self.scene.document.geometry().on_map { FEW_ARCS / 2 } else { FEW_ARCS };
        // Bare numbers among loads would read as loads.
        let quiet = self.arcs.len() > few || length < 48.0 || self.among_loads();
        if self.scene.relaxation.is_some() || (quiet && !picked) || self.load_shown(id).is_some() {
            return None;
        }
        let arc = &draft.arcs[id.index()];
        let step = if arc.opening_cost < 100.0 { last_digit(arc.opening_cost, 4) } else { 1.0 };
        let cost = numbers::money(round_to_step(arc.opening_cost, step), &draft.currency);
        let weights = draft.metrics.iter().zip(&arc.weights);
        let full = weights.fold(format!("cost {cost}"), |text, (metric, &weight)| {
            let subject = numbers::split_unit(&metric.name).0;
            format!("{text} · {subject} {}", numbers::measure(weight, metric))
        });
        let roomy =
            (picked || self.arcs.len() <= VERY_FEW_ARCS) && width(&full, 11.0) < 0.6 * length;
        Some((if roomy { full } else { cost }, if picked { Ink::Text } else { Ink::Muted }))
    }

    fn among_loads(&self) -> bool {
        self.arcs.iter().any(|&(id, _)| self.load_shown(id).is_some())
    }

    fn is_picked(&self, id: ArcId) -> bool {
        let picked = [self.scene.canvas.hover, self.scene.document.selection.only()];
        picked.contains(&Some(Item::Arc(id)))
    }
}

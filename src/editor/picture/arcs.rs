//! The layers that show arcs: candidates, the design, routes and what-if marks.

use super::inputs::PictureInputs;
use super::labels::{Labels, width};
use super::shapes::{Ink, Pen, Picture};
use crate::editor::geometry::{Curve, Rect, point};
use crate::editor::numbers;
use crate::editor::projection::Projection;
use crate::editor::what_if::Difference;
use crate::model::{Arc, ArcId, CommodityId, Fixed, Item, tolerance::INTEGRAL};

/// With more arcs than this on the screen, only a picked one shows its cost.
const FEW_ARCS: usize = 32;
/// Up to this many, each shows its weights too.
const VERY_FEW_ARCS: usize = 8;
/// Below this node radius, arrowheads would merge into a blot.
const ARROW_RADIUS: f64 = 5.0;

impl PictureInputs<'_> {
    pub(super) fn draw_arcs(
        self,
        picture: &mut Picture,
        view: &Projection,
        wanted: &dyn Fn(&Arc) -> bool,
    ) {
        let draft = self.document.draft();
        let mut visible: Vec<_> = self.visible(view).collect();
        let crowd = (FEW_ARCS as f64 * 1.5 / visible.len() as f64).powf(0.25).min(1.0);
        visible.retain(|(id, _)| wanted(&draft.arcs[id.index()]));
        let pens = self.open_pens(crowd * view.radius / 14.0);
        let answered = self.design().is_some() || self.relaxation.is_some();
        let candidate = match (answered, draft.arcs.len() > 400) {
            (true, _) => Pen::new(Ink::Candidate, (crowd * crowd).max(0.5)),
            (false, true) => Pen::new(Ink::Faded, 1.0),
            (false, false) => Pen::new(Ink::Muted, 1.0),
        };
        let layer =
            |pen: Option<Pen>| pen.map_or(0, |pen| if pen.ink == Ink::Faded { 1 } else { 2 });
        for current in 0..3 {
            for &(id, curve) in &visible {
                let (arc, pen) = (&draft.arcs[id.index()], pens[id.index()]);
                if layer(pen) != current {
                    continue;
                }
                let closed = arc.fixed == Some(Fixed::Closed);
                let pen = pen.unwrap_or(if closed { candidate.dashed() } else { candidate });
                // In a crowd, a candidate shows its direction once the view is nearer.
                let plain = view.radius < ARROW_RADIUS || (answered && current == 0 && crowd < 0.7);
                if arc.two_way || plain {
                    picture.line(curve, pen);
                } else {
                    picture.arrow(curve, pen);
                }
            }
        }
    }

    fn visible(self, view: &Projection) -> impl Iterator<Item = (ArcId, Curve)> {
        let screen = self.canvas.camera.screen();
        let ids = (0..self.document.draft().arcs.len()).map(ArcId::new);
        ids.map(|id| (id, view.arc(id))).filter(move |(_, curve)| screen.meets(curve.bounds()))
    }

    /// The pen of each arc that is more than a candidate. Its width tells the demand carried.
    fn open_pens(self, zoom: f64) -> Vec<Option<Pen>> {
        let draft = self.document.draft();
        let pen = |ink, share: f64| Pen::new(ink, ((2.2 + 3.0 * share) * zoom).max(0.6));
        if let Some(values) = self.relaxation {
            let by_value = |&value: &f64| {
                let pen = Pen::new(Ink::Open, ((1.0 + 4.0 * value) * zoom).max(1.0));
                (value > INTEGRAL).then(|| if value < 1.0 - INTEGRAL { pen.dashed() } else { pen })
            };
            return values.iter().map(by_value).collect();
        }
        let mut pens = vec![None; draft.arcs.len()];
        let Some(design) = self.design() else { return pens };
        let mut loads = vec![0.0; draft.arcs.len()];
        for (route, commodity) in design.routes.iter().zip(&draft.commodities) {
            route.arcs.iter().for_each(|arc| loads[arc.index()] += commodity.demand);
        }
        let most = loads.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let weight = if design.routes.len() > 2 { 1.0 } else { 0.4 };
        let selection = &self.document.selection;
        let hub =
            selection.nodes.first().filter(|_| selection.len() == 1 && draft.arcs.len() > FEW_ARCS);

        let touches = |arc: &ArcId| {
            let arc = &draft.arcs[arc.index()];
            hub.is_none_or(|hub| [arc.tail, arc.head].contains(hub))
                && selection.only_commodity().is_none()
        };
        let (near, far): (Vec<_>, Vec<_>) = design.open_arcs.iter().partition(|arc| touches(arc));
        let mut set = |arcs: &[ArcId], ink| {
            for at in arcs.iter().map(|arc| arc.index()) {
                pens[at] = Some(pen(ink, weight * loads[at] / most));
            }
        };
        set(&near, Ink::Open);
        set(&far, Ink::Faded);
        if let Some(before) =
            self.document.baseline().filter(|_| selection.only_commodity().is_none())
        {
            let Difference { opened, dropped, .. } = Difference::new(before, design);
            set(&opened, Ink::Route);
            dropped.iter().for_each(|arc| pens[arc.index()] = Some(pen(Ink::Faded, 0.0).dashed()));
        }
        pens
    }

    pub(super) fn draw_routes(self, picture: &mut Picture, view: &Projection) {
        let selection = &self.document.selection;
        let pen = Pen::new(Ink::Route, (view.radius * 0.36).max(2.5));
        if let Some(design) = self.design().filter(|_| selection.nodes.is_empty()) {
            for &id in &selection.commodities {
                self.draw_route(picture, view, id, &design.routes[id.index()].arcs, pen);
            }
        }
        if let Some(id) = selection.only_commodity() {
            let pen = Pen::new(Ink::Change, pen.width * 0.7).dashed();
            self.draw_route(picture, view, id, self.preview, pen);
        }
    }

    fn draw_route(
        self,
        picture: &mut Picture,
        view: &Projection,
        id: CommodityId,
        arcs: &[ArcId],
        pen: Pen,
    ) {
        let draft = self.document.draft();
        let mut here = draft.commodities[id.index()].source;
        for &id in arcs {
            let (arc, curve) = (&draft.arcs[id.index()], view.arc(id));
            picture.arrow(if arc.tail == here { curve } else { curve.reversed() }, pen);
            here = if arc.tail == here { arc.head } else { arc.tail };
        }
    }

    /// A tick on an arc that is forced open, and a cross on one that is forced closed.
    pub(super) fn draw_forced(self, picture: &mut Picture, view: &Projection, labels: &mut Labels) {
        let radius = (view.radius * 0.6).max(4.0);
        for (at, arc) in self.document.draft().arcs.iter().enumerate() {
            let (ink, strokes) = match arc.fixed {
                None => continue,
                Some(Fixed::Open) => (Ink::Open, [[-1.0, 0.1, -0.3, 0.8], [-0.3, 0.8, 1.0, -0.7]]),
                Some(Fixed::Closed) => {
                    (Ink::Danger, [[-0.9, -0.9, 0.9, 0.9], [-0.9, 0.9, 0.9, -0.9]])
                }
            };
            let centre = view.arc(ArcId::new(at)).at(0.5);
            picture.disc(centre, radius, ink, None);
            labels.reserve(Rect::centred(centre, point(2.0, 2.0) * radius));
            let place = |x, y| centre + point(x, y) * (radius * 0.42);
            for [x1, y1, x2, y2] in strokes {
                picture.line(Curve::line(place(x1, y1), place(x2, y2)), Pen::new(Ink::Paper, 1.8));
            }
        }
    }

    pub(super) fn label_arcs(self, picture: &mut Picture, view: &Projection, labels: &mut Labels) {
        let (draft, shown) = (self.document.draft(), self.visible(view).count());
        let picked = [self.canvas.hover, self.document.selection.only()];
        for (id, curve) in self.visible(view) {
            let mut write = |text: &str, ink| labels.along(picture, text, curve, 11.0, ink);
            if let Some(value) = self.relaxation.map(|values| values[id.index()]) {
                if (INTEGRAL..1.0 - INTEGRAL).contains(&value) {
                    write(&numbers::rounded(value, 2), Ink::Open);
                }
                continue;
            }
            let (arc, length) = (&draft.arcs[id.index()], curve.from.distance(curve.to));
            let picked = picked.contains(&Some(Item::Arc(id)));
            if !picked && (shown > FEW_ARCS || length < 48.0) {
                continue;
            }
            let cost = numbers::rounded(arc.opening_cost, 4);
            let weights = draft.metrics.iter().zip(&arc.weights);
            let full = weights.fold(format!("cost {cost}"), |text, (metric, &weight)| {
                format!("{text} · {} {}", metric.name, numbers::rounded(weight, 5))
            });
            let roomy = (picked || shown <= VERY_FEW_ARCS) && width(&full, 11.0) < 0.6 * length;
            write(if roomy { &full } else { &cost }, if picked { Ink::Text } else { Ink::Muted });
        }
    }
}

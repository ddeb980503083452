//! What forcing arcs changed, and how near its limits a route runs.

use super::answers::{Answer, Key};
use crate::formats::results;
pub use crate::formats::results::Usage;
use crate::model::tolerance::tidy;
use crate::model::{ArcId, CommodityId, Instance, Solution};
use std::rc::Rc;

/// A design to compare with, from before some arcs were forced or released.
pub struct Baseline {
    key: Key,
    design: Rc<Solution>,
}

impl Baseline {
    pub fn new(key: Key, answer: &Answer) -> Option<Self> {
        answer.design().map(|_| Self { key, design: Rc::new(answer.verified()) })
    }

    /// The design, if the problem `now` differs from its own in forced arcs and nothing else.
    pub fn against(&self, now: Key) -> Option<&Solution> {
        let comparable = self.key.network == now.network && self.key.alpha == now.alpha;
        (comparable && self.key.forced != now.forced).then_some(&self.design)
    }
}

#[derive(Debug, PartialEq)]
pub struct Difference {
    pub cost: f64,
    pub opened: Vec<ArcId>,
    pub dropped: Vec<ArcId>,
    pub rerouted: Vec<CommodityId>,
}

impl Difference {
    pub fn new(before: &Solution, after: &Solution) -> Self {
        let only_in = |one: &Solution, other: &Solution| {
            let missing = |arc: &ArcId| other.open_arcs.binary_search(arc).is_err();
            one.open_arcs.iter().copied().filter(missing).collect()
        };
        let routes = before.routes.iter().zip(&after.routes).enumerate();
        let changed = routes.filter(|(_, (old, new))| old.all_arcs() != new.all_arcs());
        Self {
            cost: tidy(after.objective.unwrap_or(0.0) - before.objective.unwrap_or(0.0)),
            opened: only_in(after, before),
            dropped: only_in(before, after),
            rerouted: changed.map(|(at, _)| CommodityId::new(at)).collect(),
        }
    }
}

/// How near its limits a main route runs.
pub fn usage(instance: &Instance, alpha: f64, id: CommodityId, arcs: &[ArcId]) -> Vec<Usage> {
    results::usage(instance, alpha, id, arcs, &instance.data().commodities[id.index()].limits)
}

/// The same for a backup, and empty for a commodity that has none.
pub fn backup_usage(
    instance: &Instance,
    alpha: f64,
    id: CommodityId,
    arcs: &[ArcId],
) -> Vec<Usage> {
    let limits = instance.data().commodities[id.index()].backup_limits();
    results::usage(instance, alpha, id, arcs, &limits.unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::fields::Field;
    use crate::editor::testing::{answer, arc, set, solved_triangle, triangle};
    use crate::model::Status;

    #[test]
    fn forcing_arcs_is_compared_with_the_design_before_the_first() {
        let mut document = solved_triangle();
        set(&mut document, arc(0), Field::Forced, "closed").unwrap();
        document.record(document.key(), answer(&document, &[2], Status::Optimal));
        set(&mut document, arc(1), Field::Forced, "closed").unwrap();
        document.record(document.key(), answer(&document, &[2], Status::Optimal));
        let [a, b, c] = [0, 1, 2].map(ArcId::new);
        let rerouted = vec![CommodityId::new(0)];
        assert_eq!(
            Difference::new(document.baseline().unwrap(), document.design().unwrap()),
            Difference { cost: 30.0, opened: vec![c], dropped: vec![a, b], rerouted }
        );
    }

    #[test]
    fn any_other_edit_ends_the_comparison() {
        let mut document = solved_triangle();
        set(&mut document, arc(0), Field::Forced, "closed").unwrap();
        set(&mut document, arc(2), Field::OpeningCost, "7").unwrap();
        assert_eq!(document.baseline(), None);
    }

    #[test]
    fn usage_is_measured_against_the_limit_after_alpha() {
        let route = [ArcId::new(0), ArcId::new(1)];
        let found = usage(triangle().instance(), 2.0, CommodityId::new(0), &route);
        assert_eq!(found, [Usage { used: 8.0, limit: Some(20.0), share: 0.4 }]);
    }
}

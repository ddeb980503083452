//! A validated problem.

use super::{ArcId, CommodityId, Draft, Invalid, Override, sort_by_number, validate::validate};

/// A network design problem whose values have all been validated.
#[derive(Clone, Debug, PartialEq)]
pub struct Instance(Draft);

impl Instance {
    pub(crate) fn new(mut draft: Draft) -> Result<Self, Invalid> {
        for commodity in &mut draft.commodities {
            sort_by_number(&mut commodity.overrides, |entry| entry.arc.index() as f64);
        }
        validate(&draft)?;
        Ok(Self(draft))
    }

    pub(crate) fn data(&self) -> &Draft {
        &self.0
    }

    pub(crate) fn without_capacities(&self) -> Self {
        let mut draft = self.0.clone();
        draft.arcs.iter_mut().for_each(|arc| arc.capacity = None);
        Self(draft)
    }

    /// The cost per unit of demand that `commodity` pays on `arc`.
    pub(crate) fn flow_cost(&self, commodity: CommodityId, arc: ArcId) -> f64 {
        let own = self.find_override(commodity, arc).and_then(|entry| entry.flow_cost);
        own.unwrap_or(self.0.arcs[arc.index()].flow_cost)
    }

    /// The weight of `arc` for `commodity` in the metric at that position.
    pub(crate) fn weight(&self, commodity: CommodityId, arc: ArcId, metric: usize) -> f64 {
        let own = self.find_override(commodity, arc).and_then(|entry| entry.weights[metric]);
        own.unwrap_or(self.0.arcs[arc.index()].weights[metric])
    }

    fn find_override(&self, commodity: CommodityId, arc: ArcId) -> Option<&Override> {
        let overrides = &self.0.commodities[commodity.index()].overrides;
        overrides.binary_search_by_key(&arc, |entry| entry.arc).ok().map(|at| &overrides[at])
    }
}

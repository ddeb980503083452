//! What a commodity really asks of a design.

use crate::model::{CommodityId, sort_by_number};
use crate::solve::problem::{Choice, Problem};

pub struct Needs<'a> {
    problem: &'a Problem,
    has_flow_costs: bool,
    /// Per metric, a weight that no simple path exceeds.
    heaviest: Vec<f64>,
}

impl<'a> Needs<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let data = problem.instance.data();
        let usable =
            data.arcs.iter().zip(&problem.given).filter(|entry| *entry.1 != Choice::Closed);
        let heaviest = data.metrics.iter().enumerate().map(|(at, metric)| {
            let mut weights: Vec<f64> =
                usable.clone().map(|(arc, _)| metric.kind.additive(arc.weights[at])).collect();
            sort_by_number(&mut weights, |weight| -weight);
            weights.iter().take(data.nodes.len().saturating_sub(1)).sum()
        });
        Self {
            problem,
            heaviest: heaviest.collect(),
            has_flow_costs: usable.clone().any(|(arc, _)| arc.flow_cost > 0.0),
        }
    }

    /// Whether every route within its limits is as good as another, one is enough, and it sees the
    /// arcs' own weights.
    pub fn is_free_of_charge(&self, id: CommodityId) -> bool {
        self.pays_nothing(id) && !self.problem.network.is_protected(id)
    }

    /// Whether any two separate routes serve a protected commodity equally well.
    pub fn takes_any_pair(&self, id: CommodityId) -> bool {
        let mut backup = self.problem.network.backup_capacities(id).iter().zip(&self.heaviest);
        self.pays_nothing(id)
            && self.limits(id).next().is_none()
            && backup.all(|(limit, heaviest)| limit >= heaviest)
    }

    fn pays_nothing(&self, id: CommodityId) -> bool {
        let commodity = &self.problem.instance.data().commodities[id.index()];
        commodity.overrides.is_empty() && (commodity.demand == 0.0 || !self.has_flow_costs)
    }

    /// The metrics in which a simple path of the arcs' own weights could break its limit, each with
    /// that limit.
    pub fn limits(&self, id: CommodityId) -> impl Iterator<Item = (usize, f64)> {
        let limits =
            (0..self.heaviest.len()).map(move |at| (at, self.problem.network.capacity(id, at)));
        limits.filter(|&(at, limit)| limit < self.heaviest[at])
    }
}

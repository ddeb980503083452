//! Answers filed by the problem that they solve, so that none can be shown for another.

use crate::model::{Draft, Instance, MetricKind, Route, Solution, Status, check_routes};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

/// Enough for a sweep of alpha and a run of undos.
const REMEMBERED: usize = 64;

/// A fingerprint of a problem. Positions play no part in it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Key {
    /// Ends, costs, weights, limits, capacities, risks and backups.
    pub network: u64,
    /// Which arcs are forced open or closed.
    pub forced: u64,
    pub alpha: f64,
    /// Names change no design, but they stand in the reasons for infeasibility.
    names: u64,
}

impl Key {
    pub fn new(draft: &Draft, alpha: f64) -> Self {
        let [mut network, mut forced, mut names] = std::array::from_fn(|_| DefaultHasher::new());
        let bits = |value: Option<f64>| value.map(f64::to_bits);
        (draft.metrics.len(), draft.arcs.len()).hash(&mut network);
        for metric in &draft.metrics {
            (metric.kind == MetricKind::Sum).hash(&mut network);
            metric.name.hash(&mut names);
        }
        draft.nodes.iter().for_each(|node| node.name.hash(&mut names));
        for arc in &draft.arcs {
            let costs = [arc.opening_cost, arc.flow_cost].map(f64::to_bits);
            (arc.tail, arc.head, arc.two_way, costs).hash(&mut network);
            (bits(arc.capacity), &arc.risks).hash(&mut network);
            arc.weights.iter().for_each(|weight| weight.to_bits().hash(&mut network));
            arc.fixed.map(|fixed| fixed as u8).hash(&mut forced);
            arc.name.hash(&mut names);
        }
        for it in &draft.commodities {
            (it.source, it.sink, it.demand.to_bits(), it.overrides.len()).hash(&mut network);
            it.limits.iter().for_each(|&limit| bits(limit).hash(&mut network));
            it.backup.as_ref().map(|backup| backup.disjoint as u8).hash(&mut network);
            let backup_limits = it.backup.iter().flat_map(|backup| &backup.limits);
            backup_limits.for_each(|&limit| bits(limit).hash(&mut network));
            for own in &it.overrides {
                (own.arc, bits(own.flow_cost)).hash(&mut network);
                own.weights.iter().for_each(|&weight| bits(weight).hash(&mut network));
            }
            it.name.hash(&mut names);
        }
        Self { network: network.finish(), forced: forced.finish(), alpha, names: names.finish() }
    }

    pub fn with_alpha(self, alpha: f64) -> Self {
        Self { alpha, ..self }
    }

    pub fn same_problem(self, other: Self) -> bool {
        Self { names: other.names, ..self } == other
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Answer {
    pub solution: Rc<Solution>,
    /// The design was checked here, but its bound and status are someone else's word.
    pub claimed: bool,
}

impl Answer {
    pub fn own(solution: Solution) -> Self {
        Self { solution: Rc::new(solution), claimed: false }
    }

    pub fn design(&self) -> Option<&Solution> {
        self.solution.objective.map(|_| &*self.solution)
    }

    /// Whether solving again could tell nothing new.
    pub fn is_final(&self) -> bool {
        !self.claimed && matches!(self.solution.status, Status::Optimal | Status::Infeasible)
    }

    /// The cost that someone else says is optimal.
    pub fn claimed_optimum(&self) -> Option<f64> {
        self.solution.objective.filter(|_| self.claimed && self.solution.status == Status::Optimal)
    }

    /// The bound, as far as it was proved here.
    pub fn own_bound(&self) -> f64 {
        self.solution.bound.filter(|_| !self.claimed).unwrap_or(0.0)
    }

    /// The solution with only what was established here.
    pub fn verified(&self) -> Solution {
        let mut solution = Solution::clone(&self.solution);
        if self.claimed {
            (solution.status, solution.root_bound) = (Status::Feasible, None);
            solution.set_bound(0.0);
        }
        solution
    }

    /// The better design and the better bound of the two.
    fn improved_by(&self, new: Self) -> Self {
        let Some(cost) = self.solution.objective else { return new };
        if new.solution.status == Status::Optimal && !new.claimed {
            if !self.claimed || new.solution.objective != Some(cost) {
                return new;
            }
            // Of equally cheap designs, the receiver goes on seeing the one that was sent.
            let Solution { open_arcs, routes, .. } = Solution::clone(&self.solution);
            return Self::own(Solution { open_arcs, routes, ..Solution::clone(&new.solution) });
        }
        let (old, new) = (self.verified(), new.verified());
        let bound = old.bound.unwrap_or(0.0).max(new.bound.unwrap_or(0.0));
        let keep_old = old.status == Status::Optimal || new.objective.is_none_or(|it| it > cost);
        let mut best = if keep_old { old } else { new };
        best.set_bound(bound);
        Self::own(best)
    }
}

#[derive(Default)]
pub struct Answers(Vec<(Key, Answer)>);

impl Answers {
    pub fn record(&mut self, key: Key, mut answer: Answer) {
        if let Some(at) = self.0.iter().position(|(other, _)| other.same_problem(key)) {
            answer = self.0.remove(at).1.improved_by(answer);
        } else if self.0.len() == REMEMBERED {
            self.0.remove(0);
        }
        self.0.push((key, answer));
    }

    /// The answer for `instance`, whose key is `key`. A design passes the checker once more.
    pub fn find(&self, instance: &Instance, key: Key) -> Option<Answer> {
        let (filed, answer) = self.0.iter().find(|(other, _)| other.same_problem(key))?;
        let Some(design) = answer.design() else { return (*filed == key).then(|| answer.clone()) };
        let arcs: Vec<_> = design.routes.iter().map(Route::all_arcs).collect();
        let checked = check_routes(instance, key.alpha, &arcs).ok()?;
        // The checker's routes carry today's node names.
        let solution = Rc::new(Solution { routes: checked.routes, ..design.clone() });
        (checked.objective == design.objective).then_some(Answer { solution, ..*answer })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::document::Document;
    use crate::editor::testing::{answer, triangle};
    use crate::model::{ArcId, Backup, Disjoint};

    #[test]
    fn capacities_risks_and_backups_each_make_another_problem() {
        fn protect(draft: &mut Draft, disjoint: Disjoint, limit: Option<f64>) {
            draft.commodities[0].backup = Some(Backup { disjoint, limits: vec![limit] });
        }
        let changes: [fn(&mut Draft); 7] = [
            |_| {},
            |draft| draft.arcs[0].capacity = Some(0.0),
            |draft| draft.arcs[0].risks.push("duct".into()),
            |draft| draft.arcs[1].risks.push("duct".into()),
            |draft| protect(draft, Disjoint::Link, None),
            |draft| protect(draft, Disjoint::Node, None),
            |draft| protect(draft, Disjoint::Node, Some(9.0)),
        ];
        let keys = changes.map(|change| {
            let mut draft = triangle().draft().clone();
            change(&mut draft);
            Key::new(&draft, 1.0)
        });
        for key in keys {
            assert_eq!(keys.iter().filter(|other| other.same_problem(key)).count(), 1);
        }
    }

    #[test]
    fn proving_a_received_design_keeps_it_and_never_takes_the_senders_bound() {
        let mut draft = triangle().draft().clone();
        draft.arcs[2].opening_cost = 20.0;
        let document = Document::new(Instance::new(draft).unwrap(), 1.0);
        let mut sent = Solution::clone(&answer(&document, &[2], Status::Optimal).solution);
        sent.set_bound(20.0);
        let sent = Answer { solution: Rc::new(sent), claimed: true };
        assert_eq!((sent.claimed_optimum(), sent.own_bound()), (Some(20.0), 0.0));
        let proved = sent.improved_by(answer(&document, &[0, 1], Status::Optimal));
        assert!(proved.is_final());
        assert_eq!(proved.solution.open_arcs, [ArcId::new(2)]);
    }
}

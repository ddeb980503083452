//! Answers filed by the problem that they solve, so that none can be shown for another.

use crate::model::{Draft, Instance, MetricKind, Solution, Status, check_routes};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

/// Enough for a sweep of alpha and a run of undos.
const REMEMBERED: usize = 64;

/// A fingerprint of a problem. Positions play no part in it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Key {
    /// Ends, costs, weights and limits.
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
            arc.weights.iter().for_each(|weight| weight.to_bits().hash(&mut network));
            arc.fixed.map(|fixed| fixed as u8).hash(&mut forced);
        }
        for it in &draft.commodities {
            (it.source, it.sink, it.demand.to_bits(), it.overrides.len()).hash(&mut network);
            it.limits.iter().for_each(|&limit| bits(limit).hash(&mut network));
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
            return new;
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
        let arcs: Vec<_> = design.routes.iter().map(|route| route.arcs.clone()).collect();
        let checked = check_routes(instance, key.alpha, &arcs).ok()?;
        // The checker's routes carry today's node names.
        let solution = Rc::new(Solution { routes: checked.routes, ..design.clone() });
        (checked.objective == design.objective).then_some(Answer { solution, ..*answer })
    }
}

//! One open network with its history, its selection and its answers.

use super::answers::{Answer, Answers, Key};
use super::history::{History, Snapshot};
use super::network_geometry::NetworkGeometry;
use super::selection::Selection;
use super::{layout, map, what_if::Baseline};
use crate::formats::SavedWork;
use crate::model::{
    ArcId, Draft, Error, Instance, NodeId, Solution, Status, Unroutable, check, check_alpha,
};
use std::{collections::HashSet, rc::Rc};

pub struct Document {
    pub selection: Selection,
    instance: Rc<Instance>,
    key: Key,
    geometry: NetworkGeometry,
    history: History,
    answers: Answers,
    answer: Option<Answer>,
    baseline: Option<Baseline>,
    /// The last design's arcs, by their ends, which outlast the deletion of other arcs.
    last_design: HashSet<[NodeId; 2]>,
    edits: u64,
    revision: u64,
}

impl Document {
    /// Opens `instance`, and lays out the nodes that have no position.
    pub fn new(instance: Instance, alpha: f64) -> Self {
        let mut draft = instance.data().clone();
        layout::complete(&mut draft);
        let instance = Rc::new(Instance::new(draft).unwrap_or(instance));
        Self {
            selection: Selection::default(),
            key: Key::new(instance.data(), alpha),
            geometry: NetworkGeometry::new(instance.data()),
            instance,
            history: History::default(),
            answers: Answers::default(),
            answer: None,
            baseline: None,
            last_design: HashSet::new(),
            edits: 0,
            revision: 0,
        }
    }

    /// Opens a link or a file. A design in it has passed the checker; its proof may be `claimed`.
    pub fn from_saved(work: SavedWork, claimed: bool) -> Self {
        let mut document = Self::new(work.instance, work.alpha);
        document.selection.commodities.extend(work.selected);
        if let Some(solution) = work.solution.filter(|solution| solution.objective.is_some()) {
            document.record(document.key, Answer { solution: Rc::new(solution), claimed });
        }
        document
    }

    pub fn to_saved(&self) -> SavedWork {
        SavedWork {
            instance: Instance::clone(&self.instance),
            alpha: self.alpha(),
            solution: self.design().cloned(),
            selected: self.selection.only_commodity(),
        }
    }

    pub fn instance(&self) -> &Rc<Instance> {
        &self.instance
    }

    pub fn draft(&self) -> &Draft {
        self.instance.data()
    }

    pub fn alpha(&self) -> f64 {
        self.key.alpha
    }

    pub fn key(&self) -> Key {
        self.key
    }

    pub fn geometry(&self) -> &NetworkGeometry {
        &self.geometry
    }

    /// Counts edits, undos and redos.
    pub fn edits(&self) -> u64 {
        self.edits
    }

    /// Counts those and new answers.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// The answer to the problem as it stands, and never to an earlier one.
    pub fn answer(&self) -> Option<&Answer> {
        self.answer.as_ref()
    }

    pub fn design(&self) -> Option<&Solution> {
        self.answer()?.design()
    }

    pub fn unroutable(&self) -> &[Unroutable] {
        self.answer().map_or(&[], |answer| &answer.solution.unroutable)
    }

    /// The design from before arcs were forced, while that is the only difference.
    pub fn baseline(&self) -> Option<&Solution> {
        self.baseline.as_ref()?.against(self.key)
    }

    pub fn set_baseline(&mut self, key: Key, answer: &Answer) {
        self.baseline = Baseline::new(key, answer);
    }

    /// Takes someone else's solution, if its design fits. The checker vouches for nothing else in it,
    /// so what it says of infeasibility and relaxations is dropped.
    pub fn adopt(&mut self, mut solution: Solution) -> Result<(), Error> {
        solution.objective = Some(check(self.instance(), &solution)?);
        solution.open_arcs.sort();
        solution.open_arcs.dedup();
        (solution.unroutable, solution.shortfall, solution.relaxation) = Default::default();
        if solution.status != Status::Optimal {
            solution.status = Status::Feasible;
        }
        self.set_alpha(solution.alpha)?;
        self.record(self.key, Answer { solution: Rc::new(solution), claimed: true });
        Ok(())
    }

    /// Files an answer under the problem that it solves, which need not be the current one.
    pub fn record(&mut self, key: Key, answer: Answer) {
        self.answers.record(key, answer);
        if key.same_problem(self.key) {
            self.look_up();
        }
    }

    /// The arcs for the next solve to start from.
    pub fn start(&self) -> Vec<ArcId> {
        if let Some(design) = self.design() {
            return design.open_arcs.clone();
        }
        let arcs = self.draft().arcs.iter().enumerate();
        let known = arcs.filter(|(_, arc)| self.last_design.contains(&[arc.tail, arc.head]));
        known.map(|(at, _)| ArcId::new(at)).collect()
    }

    /// Applies `change` as one step of undo. If it fails or breaks a rule, nothing changes.
    pub fn edit(
        &mut self,
        change: impl FnOnce(&mut Draft, &mut Selection) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut next = self.snapshot();
        change(&mut next.draft, &mut next.selection)?;
        self.commit(next)
    }

    pub fn set_alpha(&mut self, alpha: f64) -> Result<(), Error> {
        check_alpha(alpha)?;
        self.commit(Snapshot { alpha, ..self.snapshot() })
    }

    pub fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    pub fn can_redo(&self) -> bool {
        self.history.can_redo()
    }

    pub fn undo(&mut self) -> Result<(), Error> {
        if self.can_undo() { self.travel(History::undo) } else { Ok(()) }
    }

    pub fn redo(&mut self) -> Result<(), Error> {
        if self.can_redo() { self.travel(History::redo) } else { Ok(()) }
    }

    fn travel(&mut self, step: fn(&mut History, &mut Snapshot)) -> Result<(), Error> {
        let mut now = self.snapshot();
        step(&mut self.history, &mut now);
        self.restore(now)
    }

    fn snapshot(&self) -> Snapshot {
        let (draft, selection) = (self.draft().clone(), self.selection.clone());
        Snapshot { draft, alpha: self.alpha(), selection }
    }

    fn commit(&mut self, mut next: Snapshot) -> Result<(), Error> {
        if next.draft == *self.draft() && next.alpha == self.alpha() {
            return Ok(());
        }
        map::follow(self.draft(), &mut next.draft);
        layout::complete(&mut next.draft);
        let before = self.snapshot();
        self.restore(next)?;
        self.history.record(before, self.instance.data());
        Ok(())
    }

    fn restore(&mut self, Snapshot { draft, alpha, selection }: Snapshot) -> Result<(), Error> {
        self.instance = Rc::new(Instance::new(draft)?);
        let key = Key::new(self.draft(), alpha);
        if key.forced != self.key.forced && self.baseline().is_none() {
            self.baseline = self.answer().and_then(|answer| Baseline::new(self.key, answer));
        }
        (self.key, self.selection, self.geometry) =
            (key, selection, NetworkGeometry::new(self.draft()));
        self.edits += 1;
        self.look_up();
        Ok(())
    }

    fn look_up(&mut self) {
        self.revision += 1;
        self.answer = self.answers.find(&self.instance, self.key);
        if let Some(design) = self.design() {
            let arcs = design.open_arcs.iter().map(|id| &self.draft().arcs[id.index()]);
            self.last_design = arcs.map(|arc| [arc.tail, arc.head]).collect();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::edits;
    use crate::editor::fields::Field;
    use crate::editor::geometry::point;
    use crate::editor::testing::{answer, arc, commodity, node, set, solved_triangle, triangle};
    use rand::{Rng, SeedableRng};

    #[test]
    fn an_edit_hides_the_answer_and_undo_brings_it_back() {
        let mut document = solved_triangle();
        set(&mut document, arc(2), Field::OpeningCost, "1").unwrap();
        assert_eq!(document.answer(), None);
        assert_eq!(document.start(), [ArcId::new(0), ArcId::new(1)]);
        document.undo().unwrap();
        assert_eq!(document.design().unwrap().objective, Some(20.0));
    }

    #[test]
    fn an_adopted_solution_keeps_its_design_and_nothing_that_could_not_be_checked() {
        let mut document = triangle();
        let mut solution = Solution::clone(&answer(&document, &[2], Status::Infeasible).solution);
        let mut draft = document.draft().clone();
        draft.commodities.push(draft.commodities[0].clone());
        draft.commodities[1].limits[0] = Some(1.0);
        solution.unroutable = crate::paths::diagnose(&Instance::new(draft).unwrap(), 1.0);
        assert_eq!(solution.unroutable.len(), 1);
        solution.relaxation = vec![0.5];
        document.adopt(solution.clone()).unwrap();
        let design = document.design().unwrap();
        assert_eq!((design.status, design.objective), (Status::Feasible, Some(50.0)));
        assert!(document.unroutable().is_empty() && design.relaxation.is_empty());
        solution.routes[0].arcs.clear();
        assert!(document.adopt(solution).is_err());
    }

    #[test]
    fn every_value_of_the_problem_is_part_of_its_key() {
        let own = ArcId::new(2);
        for (item, field, text) in [
            (arc(2), Field::From, "B"),
            (arc(2), Field::TwoWay, "yes"),
            (arc(2), Field::FlowCost, "3"),
            (arc(2), Field::Weight(0), "3"),
            (arc(2), Field::Forced, "closed"),
            (arc(2), Field::Capacity, "3"),
            (arc(2), Field::Risks, "duct"),
            (commodity(0), Field::Backup, "link"),
            (commodity(0), Field::Demand, "2"),
            (commodity(0), Field::Limit(0), ""),
            (commodity(0), Field::OwnFlowCost(own), "0"),
            (commodity(0), Field::OwnWeight(own, 0), "0"),
        ] {
            let mut document = solved_triangle();
            set(&mut document, item, field, text).unwrap();
            assert_eq!(document.answer(), None, "{field:?}");
        }
    }

    #[test]
    fn a_protected_design_holds_until_its_backup_or_a_risk_is_edited() {
        for (item, field, text) in [
            (commodity(0), Field::Backup, "site"),
            (commodity(0), Field::BackupLimit(0), "20"),
            (arc(0), Field::Risks, "duct"),
        ] {
            let mut document = triangle();
            set(&mut document, commodity(0), Field::Backup, "link").unwrap();
            document.record(document.key(), answer(&document, &[0, 1, 2], Status::Optimal));
            set(&mut document, item, field, text).unwrap();
            assert_eq!(document.answer(), None, "{field:?}");
            document.undo().unwrap();
            assert_eq!(document.design().unwrap().objective, Some(70.0));
        }
    }

    #[test]
    fn the_currency_keeps_the_answer_and_is_undone() {
        let mut document = solved_triangle();
        set(&mut document, crate::model::Item::Whole, Field::Currency, "€").unwrap();
        assert!(document.answer().unwrap().is_final());
        document.undo().unwrap();
        assert_eq!(document.draft(), triangle().draft());
    }

    #[test]
    fn moving_or_renaming_a_node_keeps_the_answer() {
        let mut document = solved_triangle();
        set(&mut document, node(1), Field::X, "77").unwrap();
        set(&mut document, node(1), Field::Name, "Hub").unwrap();
        assert_eq!(document.design().unwrap().routes[0].nodes, ["A", "Hub", "C"]);
    }

    #[test]
    fn a_late_answer_to_an_earlier_edit_is_not_shown() {
        let mut document = triangle();
        let (asked, late) = (document.key(), answer(&document, &[0, 1], Status::Optimal));
        set(&mut document, arc(2), Field::OpeningCost, "1").unwrap();
        document.record(asked, late);
        assert_eq!(document.answer(), None);
    }

    #[test]
    fn a_claimed_optimum_does_not_survive_a_solve_that_stops_short() {
        let mut document = triangle();
        let claim = Answer { claimed: true, ..answer(&document, &[2], Status::Optimal) };
        document.record(document.key(), claim);
        document.record(document.key(), Answer::own(Solution::unknown("auto", 1.0)));
        let design = document.design().unwrap();
        assert_eq!((design.status, design.bound), (Status::Feasible, Some(0.0)));
        assert_eq!(design.objective, Some(50.0));
    }

    #[test]
    fn a_worse_design_does_not_replace_a_proof() {
        let mut document = solved_triangle();
        document.record(document.key(), answer(&document, &[2], Status::Feasible));
        let design = document.design().unwrap();
        assert_eq!((design.status, design.objective), (Status::Optimal, Some(20.0)));
    }

    #[test]
    fn undo_and_redo_retrace_random_edits() {
        let (mut document, mut random) = (triangle(), rand_pcg::Pcg32::seed_from_u64(4));
        let mut states = vec![document.draft().clone()];
        for step in 0..300 {
            let pick = |_: &_| random.random_bool(0.08);
            document.selection =
                Selection::everything(document.draft()).items().filter(pick).collect();
            let at = point(f64::from(step), 5.0);
            let change = |draft: &mut Draft, selection: &mut Selection| {
                match step % 4 {
                    0 => edits::delete(draft, selection),
                    1 => edits::duplicate(draft, selection, at),
                    2 => selection
                        .nodes
                        .iter()
                        .for_each(|id| draft.nodes[id.index()].position = Some(at.into())),
                    _ => _ = edits::add_node(draft, Some(at)),
                }
                Ok(())
            };
            document.edit(change).unwrap();
            states.push(document.draft().clone());
        }
        states.dedup();
        for state in states.iter().rev().skip(1) {
            document.undo().unwrap();
            assert_eq!(document.draft(), state);
        }
        assert!(!document.can_undo());
        for state in &states[1..] {
            document.redo().unwrap();
            assert_eq!(document.draft(), state);
        }
    }
}

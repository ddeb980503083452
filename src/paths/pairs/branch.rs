//! The search over main routes, depth first. A beginning is dropped once its cheapest end and the
//! cheapest backup that it leaves reach the cutoff, or Suurballe's bound with its losses does.

use super::PairRouter;
use crate::model::ArcId;
use crate::paths::labels::Path;
use crate::paths::network::Edge;
use crate::paths::router::{Abandoned, Stop};
use std::rc::Rc;

/// Edges to look at between two looks at the stop signal.
const WORK_PER_POLL: u64 = 1 << 13;
/// The most arcs whose risks are tested before a walk: a search each, against dead ends.
const MOST_SUSPECTS: usize = 64;

pub(super) trait Goal {
    /// Only pairs that cost less are wanted.
    fn cutoff(&self) -> f64;

    /// Takes a whole main route with its cheapest backup, which are under the cutoff together.
    fn reach(
        &mut self,
        main: &[ArcId],
        cost: f64,
        backup: &Path,
        pairs: &mut PairRouter,
        stop: Stop<'_>,
    ) -> Result<(), Abandoned>;
}

/// A step that the main route may take next, and where that leaves it.
#[derive(Clone, Copy)]
struct Turn {
    edge: Edge,
    cost: f64,
    /// The least that the whole main route, and that the pair, can then cost.
    estimate: f64,
    bound: f64,
}

/// A node of the main route in hand.
#[derive(Clone, Copy)]
struct Waypoint {
    node: usize,
    /// Its completion bound, which is set aside to keep the route simple.
    completion: f64,
    /// How many turns, backups and exclusions belong to the nodes before it.
    turns: usize,
    backups: usize,
    exclusions: usize,
}

/// The main route in hand. Its buffers are reused.
#[derive(Default)]
pub(super) struct Prefix {
    arcs: Vec<ArcId>,
    waypoints: Vec<Waypoint>,
    /// Waypoint by waypoint: the use of each limit, and the turns left to try, the best last.
    used: Vec<f64>,
    turns: Vec<Turn>,
    /// The last is the cheapest that the route leaves.
    backups: Vec<Path>,
}

impl PairRouter {
    /// Gives `goal` every main route that has a backup under its cutoff. `bound` is Suurballe's.
    pub(super) fn branch(
        &mut self,
        bound: f64,
        prices: &[f64],
        goal: &mut dyn Goal,
        stop: Stop<'_>,
    ) -> Result<(), Abandoned> {
        let source = self.main.aim.source;
        let narrowed = self.without_fatal_risks(prices, goal.cutoff(), stop)?;
        let main_prices = narrowed.as_deref().unwrap_or(prices);
        self.main.bound_completions(main_prices, goal.cutoff() - self.backup.completion[source]);
        let least = self.main.completion[source];
        if least.is_infinite() {
            return Ok(());
        }
        let Some(backup) = self.backup.label(prices, goal.cutoff() - least, stop)? else {
            return Ok(());
        };
        let mut prefix = std::mem::take(&mut self.prefix);
        prefix.arcs.clear();
        prefix.waypoints.clear();
        prefix.turns.clear();
        prefix.used.clear();
        prefix.used.resize(self.main.aim.limited.len(), 0.0);
        prefix.backups.clear();
        prefix.backups.push(backup);
        let edge = Edge { other: source as u32, arc: ArcId::new(0) };
        self.enter(
            &mut prefix,
            Turn { edge, cost: 0.0, estimate: least, bound },
            [1, 0],
            main_prices,
            goal.cutoff(),
        );
        let finished = self.walk(&mut prefix, main_prices, goal, stop);
        self.prefix = prefix;
        finished
    }

    /// The prices without the arcs whose risks alone leave no backup, if there are such. The walk
    /// would learn that anew for each way of reaching them.
    fn without_fatal_risks(
        &mut self,
        prices: &[f64],
        cutoff: f64,
        stop: Stop<'_>,
    ) -> Result<Option<Vec<f64>>, Abandoned> {
        let (network, mut narrowed) = (Rc::clone(&self.main.network), None);
        let most = cutoff - self.backup.completion[self.main.aim.source];
        if network.risks.is_empty() {
            return Ok(None);
        }
        let Some(backup) = self.backup.label(prices, most, stop)? else { return Ok(None) };
        let mut suspects: Vec<ArcId> =
            backup.arcs.iter().flat_map(|&arc| network.risks.sharing_with(arc)).collect();
        suspects.sort_unstable();
        suspects.dedup();
        for arc in
            suspects.into_iter().filter(|arc| prices[arc.index()].is_finite()).take(MOST_SUSPECTS)
        {
            self.exclusion.add_arc(arc, &network);
            if self.backup.label(&self.exclusion.prices, most, stop)?.is_none() {
                narrowed.get_or_insert_with(|| prices.to_vec())[arc.index()] = f64::INFINITY;
            }
            self.exclusion.back_to(0);
        }
        Ok(narrowed)
    }

    fn walk(
        &mut self,
        prefix: &mut Prefix,
        prices: &[f64],
        goal: &mut dyn Goal,
        stop: Stop<'_>,
    ) -> Result<(), Abandoned> {
        let (sink, mut polled) = (self.main.aim.sink, self.work());
        while let Some(&here) = prefix.waypoints.last() {
            if self.work() > polled + WORK_PER_POLL {
                polled = self.work();
                if stop() {
                    return Err(Abandoned);
                }
            }
            let marks = [prefix.backups.len(), self.exclusion.mark()];
            let Some(&turn) = prefix.turns[here.turns..].last() else {
                prefix.waypoints.pop();
                self.main.completion[here.node] = here.completion;
                self.step_back(prefix, [here.backups, here.exclusions]);
                continue;
            };
            prefix.turns.pop();
            let (cutoff, backup) = (goal.cutoff(), &prefix.backups[marks[0] - 1]);
            if turn.bound >= cutoff || turn.estimate + backup.cost >= cutoff {
                continue;
            }
            prefix.arcs.push(turn.edge.arc);
            self.exclusion.add(turn.edge, sink, &self.main.network);
            if !self.exclusion.allows(&backup.arcs) {
                let Some(other) =
                    self.backup.label(&self.exclusion.prices, cutoff - turn.estimate, stop)?
                else {
                    self.step_back(prefix, marks);
                    continue;
                };
                prefix.backups.push(other);
            }
            if turn.edge.other as usize == sink {
                goal.reach(
                    &prefix.arcs,
                    turn.cost,
                    &prefix.backups[prefix.backups.len() - 1],
                    self,
                    stop,
                )?;
                self.step_back(prefix, marks);
            } else {
                self.enter(prefix, turn, marks, prices, cutoff);
            }
        }
        Ok(())
    }

    fn step_back(&mut self, prefix: &mut Prefix, [backups, exclusions]: [usize; 2]) {
        prefix.arcs.pop();
        prefix.backups.truncate(backups);
        self.exclusion.back_to(exclusions);
    }

    /// Makes the end of a turn the last waypoint, and lists the turns from there.
    fn enter(
        &mut self,
        prefix: &mut Prefix,
        from: Turn,
        [backups, exclusions]: [usize; 2],
        prices: &[f64],
        cutoff: f64,
    ) {
        let (aim, completions) = (&self.main.aim, &mut self.main.completion);
        let (node, width, depth) =
            (from.edge.other as usize, aim.limited.len(), prefix.waypoints.len());
        prefix.used.resize((depth + 2) * width, 0.0);
        if depth > 0 {
            let (before, used) = prefix.used[(depth - 1) * width..].split_at_mut(width);
            aim.extend(before, from.edge, used);
        }
        let completion = std::mem::replace(&mut completions[node], f64::INFINITY);
        let turns = prefix.turns.len();
        prefix.waypoints.push(Waypoint { node, completion, turns, backups, exclusions });
        let (used, next) = prefix.used[depth * width..].split_at_mut(width);
        let most = cutoff - prefix.backups[prefix.backups.len() - 1].cost;
        let edges = self.main.network.outgoing.of(node);
        self.main.work += edges.len() as u64;
        for &edge in edges {
            let (head, step) = (edge.other as usize, aim.cost(edge.arc, prices));
            let (cost, estimate) = (from.cost + step, from.cost + step + completions[head]);
            if estimate < most && aim.extend(used, edge, next) {
                let bound = from.bound + self.suurballe.loss(node, head, step);
                let dearer = prefix.turns[turns..].partition_point(|turn| turn.estimate > estimate);
                prefix.turns.insert(turns + dearer, Turn { edge, cost, estimate, bound });
            }
        }
    }
}

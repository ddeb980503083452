//! Solving one node's relaxation: solve the master, link, price, cut, and again.

use super::formulation::Formulation;
use super::master::Master;
use super::orientation::Orientation;
use crate::lp::{Limits, Outcome};
use crate::model::tolerance::CANCELLATION;
use crate::solve::cuts::{Inequality, Point, Relations, Terminals, separate_on_relations};
use crate::solve::problem::{Choice, Problem};
use crate::solve::progress::{Halt, Run};
use crate::solve::route_finder::RouteFinder;
use crate::solve::search::SearchContext;
use crate::solve::settings::Cuts;
use rand::SeedableRng;
use rand_pcg::Pcg32;

/// The paper's limit on rounds of separation at the root.
const MAX_ROUNDS: usize = 25;
/// The program may take this many bytes. Past it the search ends with its design and bound.
const PROGRAM_MEMORY: usize = 250 << 20;

/// Slack cuts go once the bound has gained this share, and in the tree only past so many per arc:
/// a smaller program against spoilt bases.
const LEAST_GAIN: f64 = 1e-7;
const CUTS_PER_ARC: usize = 8;

pub(super) struct Relaxed {
    /// The Lagrangian value of the simplex's current duals.
    pub bound: f64,
    /// `None` when the bound closed the node before the relaxation was solved.
    pub point: Option<Point>,
}

type Separator = fn(
    &Point,
    Cuts,
    &mut Relations,
    &mut RouteFinder,
    &mut Run<'_>,
) -> Result<Vec<Inequality>, Halt>;

/// The paper's inequalities. A program that never makes one of these does without their code.
pub struct RootCuts {
    setting: Cuts,
    relations: Relations,
    separate: Separator,
}

impl RootCuts {
    pub fn new(setting: Cuts) -> Self {
        Self { setting, relations: Relations::default(), separate: separate_on_relations }
    }
}

pub(super) struct Relaxation<F> {
    pub master: Master,
    pub formulation: F,
    /// The inequalities to separate at the first node, until that is done.
    root_cuts: Option<RootCuts>,
    orientations: Vec<Orientation>,
    /// The nodes that backups join twice. Orientations cover those that are joined once.
    rings: Vec<Terminals>,
    random: Pcg32,
}

impl<F: Formulation> Relaxation<F> {
    pub fn new(
        mut master: Master,
        formulation: F,
        root_cuts: Option<RootCuts>,
        problem: &Problem,
    ) -> Self {
        let orientations = Orientation::add_all(&mut master, problem);
        let mut rings = Terminals::find(problem);
        rings.retain(|set| set.backup_hops.is_some());
        Self {
            master,
            formulation,
            root_cuts,
            orientations,
            rings,
            random: Pcg32::seed_from_u64(0),
        }
    }

    pub fn solve(
        &mut self,
        choices: &[Choice],
        context: &mut SearchContext,
        run: &mut Run<'_>,
    ) -> Result<Relaxed, Halt> {
        let to_the_end = run.state.settings.root_only;
        let mut limits = Limits::NONE;
        if !to_the_end {
            limits.cutoff = self.master.scaled(run.state.cutoff);
        }
        let (mut rounds, mut dropped_at) = (0, f64::NEG_INFINITY);
        loop {
            let outcome = self.master.lp.solve(limits, &mut || run.should_stop());
            if outcome == Outcome::Stopped || self.master.lp.bytes() > PROGRAM_MEMORY {
                return Err(Halt);
            }
            let (point, solved) = (self.master.point(), outcome == Outcome::Optimal);
            let value = self.master.safe_bound();
            let may_prune = !to_the_end && value >= run.state.cutoff;
            // Connectivity comes first: it needs no paths, and may settle the design by itself.
            if solved && !may_prune && self.connect(&point, choices, context, run)? {
                continue;
            }
            // A design from `connect` may have lowered the cutoff.
            let may_prune = !to_the_end && value >= run.state.cutoff;
            let linked = solved && self.master.link(&point);
            if linked && !may_prune {
                continue;
            }

            // The master's value is no bound until every commodity's best path is counted in.
            let priced = self.formulation.price(&mut self.master, choices, context, run)?;
            let bound = value + priced.shortfall - CANCELLATION * (value.abs() - priced.shortfall);
            if run.raise_bound(bound) && !to_the_end {
                return Ok(Relaxed { bound, point: None });
            }
            if outcome == Outcome::AboveCutoff {
                limits = Limits::NONE;
            }
            if linked || priced.added || outcome == Outcome::AboveCutoff {
                continue;
            }

            // Dropping only after a gain keeps the same cuts from coming and going for ever.
            if solved && self.has_cuts_to_drop() && bound > dropped_at + LEAST_GAIN * bound.abs() {
                self.master.drop_slack_cuts();
                dropped_at = bound;
            }
            if solved && self.partition(&point, &context.problem) {
                continue;
            }
            if !solved || !self.cut(&point, &mut rounds, context, run)? {
                self.root_cuts = None;
                return Ok(Relaxed { bound, point: Some(point) });
            }
        }
    }

    /// Adds the connectivity inequalities that `point` violates, and says whether there were any.
    fn connect(
        &mut self,
        point: &Point,
        choices: &[Choice],
        context: &mut SearchContext,
        run: &mut Run<'_>,
    ) -> Result<bool, Halt> {
        let mut added = false;
        for orientation in &self.orientations {
            added |= orientation.separate(&mut self.master, &context.problem, run);
        }
        if !added && !self.orientations.is_empty() && point.is_whole() {
            context.round(choices, &point.openings, 0, run)?;
        }
        Ok(added)
    }

    /// The same for the partition inequalities of rings.
    fn partition(&mut self, point: &Point, problem: &Problem) -> bool {
        let before = self.master.cut_count();
        for set in &self.rings {
            let violated =
                set.violated_partitions(&problem.instance, &point.openings, &mut self.random);
            violated.iter().for_each(|partition| self.master.add_partition(partition));
        }
        self.master.cut_count() > before
    }

    /// In the tree, dropping rows spoils the saved bases, so it waits until there are many.
    fn has_cuts_to_drop(&self) -> bool {
        self.root_cuts.is_some()
            || self.master.cut_count() > CUTS_PER_ARC * self.master.openings.len()
    }

    /// Adds the cuts that `point` violates, and says whether there were any.
    fn cut(
        &mut self,
        point: &Point,
        rounds: &mut usize,
        context: &mut SearchContext,
        run: &mut Run<'_>,
    ) -> Result<bool, Halt> {
        // The formulation's own cuts come first, so that no relation has a negative slack.
        let mut root = self
            .root_cuts
            .as_mut()
            .filter(|root| *rounds < MAX_ROUNDS || root.setting == Cuts::Paper);
        let relations = root.as_mut().map(|root| &mut root.relations);
        let mut cuts = self.formulation.own_cuts(&self.master, point, relations, context, run)?;
        if let Some(RootCuts { setting, relations, separate }) = root.filter(|_| cuts.is_empty()) {
            let started = run.monitor.now();
            cuts = separate(point, *setting, relations, &mut context.finder, run)?;
            run.state.solution.separation_seconds += run.monitor.now() - started;
            *rounds += 1;
        }
        self.master.add_cuts(&cuts);
        Ok(!cuts.is_empty())
    }
}

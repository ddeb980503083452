//! Solving one node's relaxation: solve the program, price, add the rows that are violated, and again.

use super::cuts::{Separator, linking_rows};
use super::heuristics::Heuristics;
use super::inequality::Inequality;
use super::point::Point;
use super::pricing::{Priced, price};
use super::problem::Routing;
use super::program::Program;
use super::restrictions::Restrictions;
use crate::lp::{Limits, Outcome};
use crate::model::tolerance::INTEGRAL;
use crate::solve::progress::Halt;
use crate::solve::settings::Method;
use std::rc::Rc;

/// The program may take this many bytes. Past it the search ends with its design and bound.
const PROGRAM_MEMORY: usize = 150 << 20;
/// A gap counts as no more than this share of the bound.
const WIDEST_GAP: f64 = 0.2;
/// Pricing ends once it can lower the value by only this share of the gap. The last routes of a
/// long tail would change neither the bound nor the branch.
const PRICED: f64 = 0.03;
/// While some opening is fractional, a linking row must be violated by this much.
const LINK_VIOLATION: f64 = 0.02;
/// A program sheds what is idle whenever it has grown by this factor, but only so often, so that
/// the same rows cannot come and go for ever.
const TRIM_GROWTH: f64 = 1.5;
const MOST_TRIMS: u32 = 100;

/// When rows are worth their time. Each share is of the node's gap.
struct Pace {
    /// Linking rows and cuts wait until pricing can lower the value by only these shares.
    links: f64,
    cuts: f64,
    /// They end after so many rounds that each gain less than this share.
    stalls: u32,
    least_gain: f64,
}

const AT_ROOT: Pace = Pace { links: 0.5, cuts: 0.5, stalls: 4, least_gain: 0.003 };
const IN_TREE: Pace = Pace { links: 100.0, cuts: 0.2, stalls: 1, least_gain: 0.05 };

pub struct Relaxed {
    pub priced: Priced,
    pub point: Point,
}

pub struct Relaxation<'a> {
    pub program: &'a mut Program,
    pub node: &'a Restrictions,
    pub separator: &'a mut Separator,
    pub is_root: bool,
}

/// How far `value` is from closing a node, as a measure for gains.
pub fn gap(value: f64, routing: &Routing<'_, '_>) -> f64 {
    (routing.run.state.cutoff - value).min(WIDEST_GAP * value + routing.problem.typical_cost)
}

impl Relaxation<'_> {
    /// `None` when the node holds no better design.
    pub fn solve(
        &mut self,
        heuristics: &mut Heuristics,
        routing: &mut Routing<'_, '_>,
    ) -> Result<Option<Relaxed>, Halt> {
        let to_the_end = routing.run.state.settings.root_only;
        let pace = if self.is_root { AT_ROOT } else { IN_TREE };
        let (mut may_cut_off, mut stalls, mut last_value) = (!self.is_root, 0, f64::NEG_INFINITY);
        let (mut trimmed_size, mut trims) = (self.program.size(), 0);
        while self.program.bytes() <= PROGRAM_MEMORY {
            // Solve the program, and price.
            let cutoff = if may_cut_off { routing.run.state.cutoff } else { f64::INFINITY };
            let outcome = self.program.solve(Limits { cutoff, ..Limits::NONE }, routing)?;
            if outcome == Outcome::Infeasible && self.program.is_contradictory(&self.node.choices) {
                return Ok(None);
            }
            let (point, value) = (self.program.point(), self.program.value());
            if outcome == Outcome::Optimal
                && point.is_whole()
                && value < routing.run.state.best_cost()
            {
                point.rounded().map(|routes| routing.offer(&routes)).transpose()?;
            }
            let priced = price(self.program, self.node, routing)?;
            if routing.run.raise_bound(priced.bound) && !to_the_end || priced.bound.is_infinite() {
                return Ok(None);
            } else if outcome == Outcome::AboveCutoff {
                may_cut_off = priced.added;
                continue;
            } else if outcome != Outcome::Optimal {
                return Ok(Some(Relaxed { priced, point }));
            }
            let is_routed = point.unrouted < INTEGRAL;
            if !is_routed && !priced.added && self.program.raise_penalty() {
                continue;
            }

            // Add rows, for as long as they gain enough.
            let gap = gap(value, routing);
            let is_within =
                |share: f64| !priced.added || is_routed && value - priced.bound < share * gap;
            let is_priced = if to_the_end { !priced.added } else { is_within(PRICED) };
            if is_priced {
                stalls +=
                    u32::from(value - last_value <= pace.least_gain * gap.max(INTEGRAL * value));
                last_value = value;
            }
            let wanted = [pace.links, pace.cuts].map(|it| stalls < pace.stalls && is_within(it));
            let rows = self.violated_rows(&point, wanted, is_priced, routing)?;
            if is_priced && rows.is_empty() {
                return Ok(Some(Relaxed { priced, point }));
            }
            if self.program.size() as f64 > TRIM_GROWTH * trimmed_size as f64 && trims < MOST_TRIMS
            {
                *self.program = Program::new(&self.program.start(0), self.node, routing.problem);
                (trimmed_size, trims) = (self.program.size(), trims + 1);
            }
            rows.into_iter().for_each(|row| self.program.add_inequality(row));
            // A root can take long, and designs must not wait for it.
            if self.is_root && !to_the_end {
                heuristics.search_now_and_then(&point, routing)?;
            }
        }
        Err(Halt)
    }

    fn violated_rows(
        &mut self,
        point: &Point,
        [wants_links, wants_cuts]: [bool; 2],
        is_priced: bool,
        routing: &mut Routing<'_, '_>,
    ) -> Result<Vec<Rc<Inequality>>, Halt> {
        let (problem, settings) = (routing.problem, &routing.run.state.settings);
        let mut rows = self.separator.capacity_rows(point, problem);
        // With no opening to branch on, only the rows can bring the bound to the design's cost.
        if (settings.root_only || point.is_whole()) && (wants_links || is_priced) {
            rows.extend(linking_rows(point, 0.0, problem));
        } else if wants_links {
            rows.extend(linking_rows(point, LINK_VIOLATION, problem));
        }
        let has_cuts = problem.speedups.capacity_cuts
            || settings.root_only && settings.method == Method::BranchCutAndPrice;
        if has_cuts && wants_cuts {
            rows.extend(self.separator.cuts(point, self.is_root, routing)?);
        }
        Ok(rows)
    }
}

//! Solving one node's relaxation: solve the program, link, price, cut, and again.

use super::cuts::Separator;
use super::inequality::{Point, is_fractional};
use super::pricing::{Priced, price};
use super::problem::Routing;
use super::program::Program;
use super::restrictions::Restrictions;
use super::tune;
use crate::lp::{Limits, Outcome};
use crate::model::tolerance::INTEGRAL;
use crate::solve::progress::Halt;
use crate::solve::settings::Method;

/// The program may take this many bytes. Past it the search ends with its design and bound.
const PROGRAM_MEMORY: usize = 150 << 20;
/// With no design, the gap counts as this share of the bound.
const OPEN_GAP: f64 = 0.2;

pub struct Relaxed {
    pub priced: Priced,
    pub point: Point,
}

/// How far `value` is from closing a node, as a measure for gains.
pub fn gap(value: f64, routing: &Routing<'_, '_>) -> f64 {
    (routing.run.state.cutoff - value).min(OPEN_GAP * value + routing.problem.typical_cost)
}

/// `None` when the node holds no better design.
pub fn relax(
    program: &mut Program,
    restrictions: &Restrictions,
    (separator, is_root): (&mut Separator, bool),
    routing: &mut Routing<'_, '_>,
) -> Result<Option<Relaxed>, Halt> {
    let settings = &routing.run.state.settings;
    let to_the_end = settings.root_only;
    let has_cuts = routing.problem.speedups.capacity_cuts
        || to_the_end && settings.method == Method::BranchCutAndPrice;
    let (least_gain, mut patience) = if is_root {
        (tune("RGAIN", 0.003), tune("RPAT", 4.0) as u32)
    } else {
        (tune("GAIN", 0.05), 1)
    };
    let (mut may_cut_off, mut cut_at) = (!to_the_end, f64::NEG_INFINITY);
    loop {
        let cutoff = if may_cut_off { routing.run.state.cutoff } else { f64::INFINITY };
        let limits = Limits { cutoff: program.scaled(cutoff), ..Limits::NONE };
        let outcome = program.lp.solve(limits, &mut || routing.run.should_stop());
        routing.finder.work += std::mem::take(&mut program.lp.work);
        if outcome == Outcome::Stopped || program.lp.bytes() > PROGRAM_MEMORY {
            return Err(Halt);
        } else if outcome == Outcome::Infeasible && program.is_contradictory(&restrictions.choices)
        {
            return Ok(None);
        }
        let (point, value) = (program.point(), program.value());
        let solved = outcome == Outcome::Optimal;
        let linked = solved && separator.link(program, &point, routing.problem);
        if linked && value < cutoff && tune("LAZY", 1.0) > 0.0 {
            continue;
        }
        let is_whole = !point.openings.iter().copied().any(is_fractional);
        if solved && is_whole && value < routing.run.state.best_cost() {
            point.rounded().map(|routes| routing.offer(&routes)).transpose()?;
        }

        let priced = price(program, restrictions, routing)?;
        if routing.run.raise_bound(priced.bound) && !to_the_end || priced.bound.is_infinite() {
            return Ok(None);
        }
        if outcome == Outcome::AboveCutoff {
            may_cut_off = priced.added;
            continue;
        }
        // The last routes of a long tail would change neither the bound nor the branch.
        let gap = gap(value, routing);
        let is_near = !to_the_end
            && solved
            && value - priced.bound < tune("NEAR", 0.02) * gap
            && point.unrouted < INTEGRAL;
        if linked || priced.added && !is_near {
            continue;
        }
        if solved && point.unrouted > INTEGRAL && program.raise_penalty() {
            continue;
        }
        if is_root && tune("LOG", 0.0) > 0.0 {
            eprintln!(
                "root {value:.0} rows {} work {} t {:.2}",
                program.inequalities.len(),
                routing.finder.work / 1000000,
                routing.run.monitor.now()
            );
        }
        patience -= u32::from(value - cut_at <= least_gain * gap.abs().max(INTEGRAL * value));
        cut_at = value;
        let wanted = has_cuts && solved && patience > 0;
        let cuts = if wanted { separator.separate(&point, is_root, routing)? } else { Vec::new() };
        if cuts.is_empty() {
            return Ok(Some(Relaxed { priced, point }));
        }
        if is_root {
            *program = Program::new(&program.start(), restrictions, routing.problem);
        }
        cuts.into_iter().for_each(|cut| program.add_inequality(cut));
    }
}

//! What is done with a node: bound it, look for designs near it, and branch. Branching is on the
//! openings first, and then on whether a commodity uses an arc.

use super::context::CapacityContext;
use super::cuts::Separator;
use super::inequality::{Point, Route, is_fractional};
use super::pricing::{Priced, price};
use super::problem::{CapacityProblem, Routing};
use super::program::{Program, Start};
use super::relax::{Relaxed, gap, relax};
use super::restrictions::Restrictions;
use super::shortfall::find_shortfall;
use super::tune;
use crate::lp::{Basis, Limits, Outcome};
use crate::model::{ArcId, CommodityId, tolerance::INTEGRAL};
use crate::solve::problem::Choice;
use crate::solve::progress::{Halt, Run};
use crate::solve::search::{Effort, Engine, Node, Pseudocosts, Side, Subproblem, Usage};
use std::rc::Rc;

pub struct BranchOnRoutes {
    separator: Separator,
    /// What the first node ended with, for the nodes that come with no start.
    root: Option<Rc<Start>>,
}

/// The variables to choose among, with their values. The one past the openings by an arc's index is
/// the use of that arc by its `rival`.
struct Candidates {
    variables: Vec<(usize, f64)>,
    rivals: Vec<CommodityId>,
}

impl BranchOnRoutes {
    pub fn new(context: &CapacityContext) -> Self {
        Self { separator: Separator::new(&context.problem), root: None }
    }

    fn program(
        &self,
        start: Option<&Start>,
        node: &Restrictions,
        routing: &Routing<'_, '_>,
    ) -> Program {
        let (problem, start) = (routing.problem, start.or(self.root.as_deref()));
        let mut program = Program::new(start.unwrap_or(&Start::default()), node, problem);
        if start.is_none() {
            for (commodity, route) in problem.commodities().zip(&routing.run.state.solution.routes)
            {
                let route = Route::new(commodity, &route.all_arcs(), [].into_iter(), problem);
                program.add_route(Rc::new(route));
            }
            program.impose(node, problem);
        }
        program
    }
}

impl Engine<CapacityContext> for BranchOnRoutes {
    type Warm = Rc<Start>;

    fn process(
        &mut self,
        Node { subproblem, warm, origin }: Node<Self::Warm>,
        context: &mut CapacityContext,
        run: &mut Run<'_>,
    ) -> Result<Vec<Node<Self::Warm>>, Halt> {
        let CapacityContext { problem, finder, pseudocosts, heuristics } = context;
        let routing = &mut Routing { problem, finder, run };
        let mut node = Restrictions::new(subproblem.choices, &subproblem.usages, problem);
        let is_root = self.root.is_none() && warm.is_none();

        // Solve the relaxation by adding rows, routes and cuts.
        let mut program = self.program(warm.as_deref(), &node, routing);
        let relaxed = match node.is_overbooked() {
            true => None,
            false => relax(&mut program, &node, (&mut self.separator, is_root), routing)?,
        };
        let state = &routing.run.state;
        let value = if relaxed.is_some() { program.value() } else { state.cutoff };
        origin
            .inspect(|&(side, parent)| pseudocosts.observe(side, value.min(state.cutoff) - parent));
        let Some(Relaxed { priced, point }) = relaxed else {
            let is_whole_space = node.usages.is_empty() && node.choices == problem.given;
            if is_whole_space && state.solution.objective.is_none() {
                routing.run.state.solution.shortfall = find_shortfall(&program, routing)?;
            }
            routing.run.raise_bound(f64::INFINITY);
            return Ok(Vec::new());
        };
        if routing.run.state.settings.root_only {
            routing.run.state.keep_relaxation(priced.bound, &point.openings);
            return Ok(Vec::new());
        }

        // Look for a design near it.
        heuristics.search_now_and_then(&point, routing)?;
        if routing.run.raise_bound(priced.bound) {
            return Ok(Vec::new());
        }

        // Fix arcs, and branch.
        if problem.speedups.fixing {
            fix_by_reduced_cost(&mut node.choices, &priced, routing.run.state.cutoff);
        }
        let Some(candidates) = Candidates::find(&point, &node, routing)? else {
            routing.run.raise_bound(f64::INFINITY);
            return Ok(Vec::new());
        };
        let basis = program.lp.basis();
        let sides = candidates.choose(&mut program, (&node, &basis), pseudocosts, routing)?;
        program.lp.restore(&basis);
        program.impose(&node, problem);
        program.lp.solve(Limits { steps: 0, ..Limits::NONE }, &mut || false);
        let start = Rc::new(program.start());
        self.root.get_or_insert_with(|| Rc::clone(&start));
        let child = |side: Side| {
            let Restrictions { choices, usages, .. } = candidates.child(&node, side, problem);
            let subproblem = Subproblem { choices, usages, bound: routing.run.state.node_bound };
            Node { subproblem, warm: Some(Rc::clone(&start)), origin: Some((side, value)) }
        };
        Ok(sides.map(child).into())
    }

    fn bytes(start: &Self::Warm) -> usize {
        start.bytes
    }

    fn pack(start: &Self::Warm) -> Option<Vec<u8>> {
        postcard::to_allocvec(start).ok()
    }

    fn unpack(bytes: &[u8]) -> Option<Self::Warm> {
        postcard::from_bytes(bytes).ok()
    }
}

/// Fixes each free arc whose other value would lift the bound to the cutoff.
fn fix_by_reduced_cost(choices: &mut [Choice], priced: &Priced, cutoff: f64) {
    for (choice, &rate) in choices.iter_mut().zip(&priced.rates) {
        if *choice == Choice::Free && priced.bound + rate.abs() >= cutoff {
            *choice = if rate > 0.0 { Choice::Closed } else { Choice::Open };
        }
    }
}

impl Candidates {
    /// `None` when the node turns out to be solved.
    fn find(
        point: &Point,
        node: &Restrictions,
        routing: &mut Routing<'_, '_>,
    ) -> Result<Option<Self>, Halt> {
        let (problem, count) = (routing.problem, node.choices.len());
        let free = (0..count).filter(|&arc| node.choices[arc] == Choice::Free);
        let free = free.map(|arc| (arc, point.openings[arc]));
        let mut variables: Vec<_> = free.clone().filter(|it| is_fractional(it.1)).collect();
        let mut rivals = vec![CommodityId::new(0); count];
        let has_openings = !variables.is_empty();
        for arc in problem.arcs().filter(|arc| node.choices[arc.index()] != Choice::Closed) {
            if has_openings
                && (tune("MIX", 0.0) == 0.0 || is_fractional(point.openings[arc.index()]))
            {
                continue;
            }
            let doubt = |&(commodity, flow): &(CommodityId, f64)| {
                problem.demands[commodity.index()] * flow.min(1.0 - flow).powf(tune("DPOW", 0.5))
            };
            let split = point.flows[arc.index()].iter();
            let split = split.filter(|it| is_fractional(it.1) && !node.is_decided(it.0, arc));
            // Only where the room may not do for all that have some flow is there a choice to make.
            let all = point.flows[arc.index()].iter().map(|it| problem.demands[it.0.index()]);
            if all.sum::<f64>() > problem.rooms[arc.index()]
                && let Some(&(rival, flow)) = split.max_by(|a, b| doubt(a).total_cmp(&doubt(b)))
            {
                rivals[arc.index()] = rival;
                variables.push((count + arc.index(), flow));
            }
        }
        if variables.is_empty() {
            // Rounding hides the proof. What follows needs no simplex, and so ends the search.
            let Some(routes) = route_apart(node, routing)? else { return Ok(None) };
            let overloaded = problem.overloaded(&routes).first().copied();
            let is_rival = |id: &CommodityId, arc| {
                routes[id.index()].contains(&arc) && !node.is_decided(*id, arc)
            };
            let contest = overloaded
                .and_then(|arc| Some((arc, problem.commodities().find(|id| is_rival(id, arc))?)));
            match (free.max_by(|a, b| a.1.total_cmp(&b.1)), contest) {
                (Some(opening), _) => variables.push(opening),
                (None, Some((arc, rival))) => {
                    rivals[arc.index()] = rival;
                    variables.push((count + arc.index(), 0.5));
                }
                (None, None) => return routing.offer(&routes).map(|_| None),
            }
        }
        Ok(Some(Self { variables, rivals }))
    }

    fn child(&self, parent: &Restrictions, side: Side, problem: &CapacityProblem) -> Restrictions {
        let mut child = parent.clone();
        match side.variable.checked_sub(self.rivals.len()) {
            Some(arc) => {
                let (commodity, arc) = (self.rivals[arc], ArcId::new(arc));
                child.decide(Usage { commodity, arc, is_used: side.open }, problem);
            }
            None if side.open => child.choices[side.variable] = Choice::Open,
            None => child.choices[side.variable] = Choice::Closed,
        }
        child
    }

    fn choose(
        &self,
        program: &mut Program,
        (node, basis): (&Restrictions, &Basis),
        pseudocosts: &mut Pseudocosts,
        routing: &mut Routing<'_, '_>,
    ) -> Result<[Side; 2], Halt> {
        let may_probe = routing.problem.speedups.probing && self.variables.len() > 1;
        let effort = Effort {
            reliable: if may_probe { tune("REL", 2.0) as u32 } else { 0 },
            probes: tune("PROBES", 10.0) as usize,
            lookahead: tune("LOOK", 4.0) as usize,
        };
        let value = program.value();
        let gap = gap(value.min(routing.run.state.node_bound), routing);
        pseudocosts.choose(&self.variables, gap, effort, |side| {
            program.lp.restore(basis);
            let child = self.child(node, side, routing.problem);
            Ok(probe(program, &child, routing)? - value)
        })
    }
}

/// Estimates a child's bound by a few steps, with no new rows. It prices only if flow goes unrouted.
fn probe(
    program: &mut Program,
    child: &Restrictions,
    routing: &mut Routing<'_, '_>,
) -> Result<f64, Halt> {
    program.impose(child, routing.problem);
    let cutoff = program.scaled(routing.run.state.cutoff);
    let limits = Limits { steps: tune("STEPS", 60.0) as u64, cutoff };
    for round in 0.. {
        let outcome = program.lp.solve(limits, &mut || routing.run.should_stop());
        routing.finder.work += std::mem::take(&mut program.lp.work);
        match outcome {
            Outcome::Stopped => return Err(Halt),
            Outcome::Infeasible => return Ok(f64::INFINITY),
            _ => {}
        }
        let is_doubtful = program.unrouted() > INTEGRAL
            || outcome == Outcome::AboveCutoff
            || round < tune("PPRICE", 0.0) as u32;
        if round >= tune("PROUNDS", 2.0) as u32 || !is_doubtful {
            break;
        }
        let priced = price(program, child, routing)?;
        if priced.bound >= routing.run.state.cutoff {
            return Ok(f64::INFINITY);
        } else if !priced.added {
            break;
        }
    }
    Ok(program.value())
}

/// Each commodity's cheapest route at the node, as if it were alone and no arc cost anything to open.
fn route_apart(
    node: &Restrictions,
    routing: &mut Routing<'_, '_>,
) -> Result<Option<Vec<Vec<ArcId>>>, Halt> {
    let mut routes = vec![Vec::new(); routing.problem.demands.len()];
    for (commodity, route) in routing.problem.commodities().zip(&mut routes) {
        let prices = &mut routing.problem.prices(&node.choices, |_| 0.0);
        if node.cheapest(commodity, (prices, f64::INFINITY), route, routing)?.is_none() {
            return Ok(None);
        }
    }
    Ok(Some(routes))
}

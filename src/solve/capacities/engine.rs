//! What is done with a node: bound it, look for designs near it, and branch.

use super::branching::Candidates;
use super::context::CapacityContext;
use super::cuts::Separator;
use super::point::Route;
use super::pricing::Priced;
use super::problem::Routing;
use super::program::{Program, Start};
use super::relax::{Relaxation, Relaxed};
use super::restrictions::Restrictions;
use super::shortfall::{dearest_arcs, find_shortfall};
use crate::solve::problem::Choice;
use crate::solve::progress::{Halt, Run};
use crate::solve::search::{Engine, Node, Side, Subproblem};
use std::rc::Rc;

/// A row is handed down the tree until it has been slack at this many nodes in a row.
const ROW_AGE: u8 = 1;

pub struct BranchOnRoutes {
    separator: Separator,
    /// What the first node ended with, for the nodes that come with no start.
    root: Option<Rc<Start>>,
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
        let CapacityContext { problem, finder, pseudocosts, heuristics, .. } = context;
        let routing = &mut Routing { problem, finder, run };
        let mut node = Restrictions::new(subproblem.choices, &subproblem.usages, problem);
        let is_root = self.root.is_none() && warm.is_none();

        // Solve the relaxation by adding rows, routes and cuts.
        let mut program = self.program(warm.as_deref(), &node, routing);
        let separator = &mut self.separator;
        let mut relaxation = Relaxation { program: &mut program, node: &node, separator, is_root };
        let relaxed =
            if node.is_overbooked() { None } else { relaxation.solve(heuristics, routing)? };
        let state = &routing.run.state;
        let value = if relaxed.is_some() { program.value() } else { state.cutoff };
        origin
            .inspect(|&(side, parent)| pseudocosts.observe(side, value.min(state.cutoff) - parent));
        let Some(Relaxed { priced, point }) = relaxed else {
            let is_whole_space = node.usages.is_empty() && node.choices == problem.given;
            routing.run.raise_bound(f64::INFINITY);
            if is_whole_space && routing.run.state.solution.objective.is_none() {
                let suspects = dearest_arcs(&program, problem);
                routing.run.state.solution.shortfall = find_shortfall(&suspects, routing)?;
            }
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
        let sides = candidates.choose(&mut program, &node, pseudocosts, routing)?;
        let start = Rc::new(program.start(ROW_AGE));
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

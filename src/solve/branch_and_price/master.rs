//! The linear program that the path and the arc-flow formulation share: opening variables, flow
//! variables that each put one commodity on some arcs, and inequalities between the two.

use crate::lp::{Column, Lp, Row};
use crate::model::{ArcId, CommodityId, sort_by_number, tolerance::INTEGRAL};
use crate::solve::cuts::{Inequality, Partition, Point};
use crate::solve::problem::{Choice, Problem};

/// No cost is more than this many times the scale, which keeps duals above their rounding error.
pub const COST_RANGE: f64 = 1e5;
/// A linking row is added once it is violated by this much.
const LINK_VIOLATION: f64 = 1e-8;
/// A column with less flow than this is left out of a point.
const NO_FLOW: f64 = 1e-4 * INTEGRAL;

pub struct Flow {
    pub column: Column,
    pub arcs: Box<[ArcId]>,
}

/// The coefficient of one commodity's flow on an arc in a row.
#[derive(Clone, Copy)]
pub struct Term {
    pub arc: ArcId,
    pub row: Row,
    pub factor: f64,
}

pub struct Master {
    pub lp: Lp,
    /// The cost that counts as 1 in the simplex.
    pub scale: f64,
    /// What the arcs cost that are open from the start, which the simplex does not see.
    paid: f64,
    pub openings: Vec<Column>,
    /// Per commodity.
    pub flows: Vec<Vec<Flow>>,
    pub terms: Vec<Vec<Term>>,
    /// The rows that may be dropped again.
    cuts: Vec<Row>,
}

impl Master {
    pub fn new(problem: &Problem) -> Self {
        let scale = problem.typical_cost().max(problem.greatest_cost() / COST_RANGE);
        let mut lp = Lp::default();
        let column = |(&given, cost): (&Choice, &f64)| {
            lp.add_column(if given == Choice::Free { cost / scale } else { 0.0 }, (0.0, 1.0), [])
        };
        let openings = problem.given.iter().zip(&problem.opening_costs).map(column).collect();
        let commodities = problem.commodity_count();
        let flows = (0..commodities).map(|_| Vec::new()).collect();
        Self {
            lp,
            scale,
            paid: problem.paid(&problem.given),
            openings,
            flows,
            terms: vec![Vec::new(); commodities],
            cuts: Vec::new(),
        }
    }

    /// Adds a flow variable with its entries in the inequalities and in the formulation's `rows`.
    pub fn add_flow(
        &mut self,
        commodity: CommodityId,
        arcs: &[ArcId],
        cost: f64,
        upper: f64,
        rows: &[(Row, f64)],
    ) {
        let mut entries = rows.to_vec();
        // The terms of one row are neighbours.
        for term in self.terms[commodity.index()].iter().filter(|term| arcs.contains(&term.arc)) {
            match entries.last_mut() {
                Some((row, factor)) if *row == term.row => *factor += term.factor,
                _ => entries.push((term.row, term.factor)),
            }
        }
        let column = self.lp.add_column(cost / self.scale, (0.0, upper), entries);
        self.flows[commodity.index()].push(Flow { column, arcs: arcs.into() });
    }

    fn add_row(&mut self, inequality: &Inequality) -> Row {
        let mut entries: Vec<_> =
            inequality.openings.iter().map(|arc| (self.openings[arc.index()], -1.0)).collect();
        for terms in inequality.flows.chunk_by(|a, b| a.0 == b.0) {
            for flow in &self.flows[terms[0].0.index()] {
                let factor: f64 = terms
                    .iter()
                    .filter(|term| flow.arcs.contains(&term.1))
                    .map(|term| term.2)
                    .sum();
                entries.extend((factor != 0.0).then_some((flow.column, factor)));
            }
        }
        let row = self.lp.add_row((f64::NEG_INFINITY, inequality.at_most), entries);
        for &(commodity, arc, factor) in &inequality.flows {
            self.terms[commodity.index()].push(Term { arc, row, factor });
        }
        row
    }

    pub fn add_cuts(&mut self, cuts: &[Inequality]) {
        for cut in cuts {
            let row = self.add_row(cut);
            self.cuts.push(row);
        }
    }

    /// Adds Σ `columns` ≥ 1 as a cut.
    pub fn add_cover(&mut self, columns: impl Iterator<Item = Column>) {
        self.cuts.push(self.lp.add_row((1.0, f64::INFINITY), columns.map(|column| (column, 1.0))));
    }

    pub fn add_partition(&mut self, Partition { arcs, need }: &Partition) {
        let entries = arcs.iter().map(|&(arc, weight)| (self.openings[arc.index()], weight.into()));
        self.cuts.push(self.lp.add_row((f64::from(*need), f64::INFINITY), entries));
    }

    pub fn cut_count(&self) -> usize {
        self.cuts.len()
    }

    /// Cuts are dense and slow every step, so those that do no work go.
    pub fn drop_slack_cuts(&mut self) {
        let (slack, tight): (Vec<Row>, Vec<Row>) =
            self.cuts.iter().partition(|&&row| self.lp.is_slack(row));
        self.cuts = tight;
        self.terms
            .iter_mut()
            .for_each(|terms| terms.retain(|term| slack.binary_search(&term.row).is_err()));
        self.lp.remove_rows(&slack);
    }

    /// Adds the rows y ≤ z that `point` violates, and says whether there were any. The others
    /// stay out of the program, with a dual of 0.
    pub fn link(&mut self, point: &Point) -> bool {
        let mut added = false;
        for (at, flows) in point.flows.iter().enumerate() {
            for &(arc, flow) in flows {
                if flow > point.openings[arc.index()] + LINK_VIOLATION {
                    self.add_row(&Inequality::linking(CommodityId::new(at), arc));
                    added = true;
                }
            }
        }
        added
    }

    /// Bounds the opening variables by `choices`, and shuts the flows through closed arcs.
    pub fn impose(&mut self, choices: &[Choice], flow_upper: f64) {
        for (&column, choice) in self.openings.iter().zip(choices) {
            self.lp.set_bounds(column, choice.bounds());
        }
        for flow in self.flows.iter().flatten() {
            self.lp.set_bounds(
                flow.column,
                (0.0, if flow.is_possible(choices) { flow_upper } else { 0.0 }),
            );
        }
    }

    pub fn point(&self) -> Point {
        let by_arc = |flows: &Vec<Flow>| {
            let mut entries = Vec::new();
            for flow in flows {
                let value = self.lp.value(flow.column);
                if value > NO_FLOW {
                    entries.extend(flow.arcs.iter().map(|&arc| (arc, value)));
                }
            }
            sort_by_number(&mut entries, |entry| entry.0.index() as f64);
            let same_arc = entries.chunk_by(|a, b| a.0 == b.0);
            same_arc.map(|parts| (parts[0].0, parts.iter().map(|part| part.1).sum())).collect()
        };
        let openings = self.openings.iter().map(|&column| self.lp.value(column)).collect();
        Point { openings, flows: self.flows.iter().map(by_arc).collect() }
    }

    pub fn value(&self) -> f64 {
        self.paid + self.scale * self.lp.objective()
    }

    /// The Lagrangian value of the simplex's duals, before pricing.
    pub fn safe_bound(&self) -> f64 {
        self.paid + self.scale * self.lp.safe_bound()
    }

    /// A design's cost as the simplex counts it.
    pub fn scaled(&self, cost: f64) -> f64 {
        (cost - self.paid) / self.scale
    }
}

impl Flow {
    pub fn is_possible(&self, choices: &[Choice]) -> bool {
        self.arcs.iter().all(|arc| choices[arc.index()] != Choice::Closed)
    }
}

//! What the path model and the arc-flow model each give to the master.

use super::master::Master;
use crate::solve::cuts::{Inequality, Point, Relations};
use crate::solve::problem::Choice;
use crate::solve::progress::{Halt, Run};
use crate::solve::search::SearchContext;

/// What pricing found.
#[derive(Default)]
pub struct Priced {
    /// The sum of each commodity's most negative reduced cost.
    pub shortfall: f64,
    pub added: bool,
}

/// How a model's flow variables describe routes.
pub trait Formulation {
    const FLOW_UPPER: f64;

    /// Makes the program feasible under `choices`. False when some commodity has no route.
    fn prepare(
        &mut self,
        master: &mut Master,
        choices: &[Choice],
        context: &mut SearchContext,
        run: &mut Run<'_>,
    ) -> Result<bool, Halt>;

    fn price(
        &mut self,
        master: &mut Master,
        choices: &[Choice],
        context: &mut SearchContext,
        run: &mut Run<'_>,
    ) -> Result<Priced, Halt>;

    /// Cuts against flows that are not mixtures of routes; from `relations` too, if given.
    fn own_cuts(
        &self,
        _: &Master,
        _: &Point,
        _: Option<&mut Relations>,
        _: &mut SearchContext,
        _: &mut Run<'_>,
    ) -> Result<Vec<Inequality>, Halt> {
        Ok(Vec::new())
    }
}

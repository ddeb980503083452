//! Pricing for a protected commodity. It takes no cycle's terms, so its charges are a sum over arcs.

use super::Pricer;
use crate::model::ArcId;
use crate::paths::{PairRouter, Path, after_steps};
use crate::solve::problem::Choice;
use crate::solve::progress::{Halt, Run};

/// The most pairs that one search adds, and that it looks at before it wants only the cheapest.
const ADDED_PAIRS: usize = 3;
const NEAR_PAIRS: usize = 20;
/// A look at the nearly cheapest ends after about so many extensions.
const NEAR_STEPS: usize = 8192;
/// The most further searches: fewer rounds against more time in each.
const DETOURS: usize = 4;

impl Pricer<'_> {
    /// The least price, given the least of the `known` ones. Adds the best new pairs within `margin`
    /// of it, though of each main route only the cheapest.
    pub(super) fn least_of_pairs(
        &mut self,
        known: f64,
        margin: f64,
        pairs: &mut PairRouter,
        run: &mut Run<'_>,
    ) -> Result<f64, Halt> {
        let (mut least, mut fresh, mut visits) = (known, Vec::<Path>::new(), 0);
        let mut visit = |pair: Path| {
            (least, visits) = (least.min(pair.cost), visits + 1);
            let mask = self.charges.mask_of(&pair.arcs);
            if pair.cost < known || !self.group.covers(mask, self.flow_cost(&pair.arcs)) {
                fresh.insert(fresh.partition_point(|other| other.cost <= pair.cost), pair);
            }
            let enough = fresh.get(ADDED_PAIRS - 1).map_or(f64::INFINITY, |pair| pair.cost);
            if visits < NEAR_PAIRS { enough.min(least + margin) } else { least }
        };
        let (commodity, prices) = (self.group.commodity, &self.charges.arcs);
        let (cutoff, stop) = (known + margin, &mut after_steps(NEAR_STEPS));
        // Within a margin, a main route can wander for ever over arcs that cost nothing.
        if pairs.search(commodity, prices, cutoff, stop, &mut visit).is_err()
            && let Some(pair) =
                pairs.cheapest(commodity, prices, least, &mut || run.should_stop())?
        {
            least = pair.cost;
            fresh.insert(0, pair);
        }
        fresh.iter().take(ADDED_PAIRS).for_each(|pair| self.add(&pair.arcs, pair.cost));
        if known.is_finite() && least < known - margin {
            self.add_detours(fresh.swap_remove(0), [known, margin], pairs, run)?;
        }
        Ok(least)
    }

    /// The nearly cheapest pairs mostly share one route. So raise the prices on a pair until it is no
    /// bargain, as the smoother would, and add the pair that is cheapest then.
    fn add_detours(
        &mut self,
        mut pair: Path,
        [known, margin]: [f64; 2],
        pairs: &mut PairRouter,
        run: &mut Run<'_>,
    ) -> Result<(), Halt> {
        let (commodity, mut prices) = (self.group.commodity, self.charges.arcs.clone());
        for _ in 0..DETOURS {
            let free = pair.arcs.iter().filter(|arc| self.choices[arc.index()] == Choice::Free);
            let step = (known - pair.cost) / free.clone().count() as f64;
            free.for_each(|arc| prices[arc.index()] += step);
            let Some(next) =
                pairs.cheapest(commodity, &prices, known, &mut || run.should_stop())?
            else {
                break;
            };
            pair = next;
            let charge = |arc: &ArcId| self.charges.arcs[arc.index()];
            self.add(
                &pair.arcs,
                self.flow_cost(&pair.arcs) + pair.arcs.iter().map(charge).sum::<f64>(),
            );
            if pair.cost >= known - margin {
                break;
            }
        }
        Ok(())
    }
}

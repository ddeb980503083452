//! The best designs that annealing has ended at, and the parts of the search space between them.
//!
//! Good designs are each right in different places, so the best mix of a few is often better than
//! any. Their arcs leave so little to decide that the tree finds that mix in a few nodes.

use crate::model::{ArcId, sort_by_number};
use crate::solve::problem::{Choice, Problem};
use rand::{SeedableRng, seq::IndexedRandom};
use rand_pcg::Pcg32;

/// The designs that are kept: variety against quality.
const KEPT: usize = 12;
/// Those in a mix besides the best and the latest: its chances against the size of its tree.
const PARTNERS: usize = 3;

pub struct Elite {
    /// Each one's cost and arcs, the cheapest first.
    designs: Vec<(f64, Vec<ArcId>)>,
    /// The design that has not been in a mix yet.
    latest: Option<Vec<ArcId>>,
    random: Pcg32,
}

impl Elite {
    pub fn new(seed: u64) -> Self {
        Self { designs: Vec::new(), latest: None, random: Pcg32::seed_from_u64(seed) }
    }

    /// `arcs` are in order.
    pub fn consider(&mut self, cost: f64, arcs: Vec<ArcId>) {
        if self.designs.iter().all(|known| known.1 != arcs) {
            self.latest = Some(arcs.clone());
            self.designs.push((cost, arcs));
            sort_by_number(&mut self.designs, |known| known.0);
            self.designs.truncate(KEPT);
        }
    }

    /// Choices that leave free only the arcs on which `best`, the latest design and a few others
    /// disagree. `None` until there is a new design.
    pub fn mix(&mut self, best: &[ArcId], problem: &Problem) -> Option<Vec<Choice>> {
        let latest = self.latest.take()?;
        let others = self.designs.choose_multiple(&mut self.random, PARTNERS);
        let parents: Vec<&[ArcId]> =
            others.map(|known| &known.1[..]).chain([best, &latest]).collect();
        let mut uses = vec![0; problem.given.len()];
        parents.iter().copied().flatten().for_each(|arc| uses[arc.index()] += 1);
        let choice = |(&given, uses): (&Choice, usize)| match given {
            Choice::Free if uses == 0 => Choice::Closed,
            Choice::Free if uses == parents.len() => Choice::Open,
            _ => given,
        };
        Some(problem.given.iter().zip(uses).map(choice).collect())
    }
}

#[test]
fn a_mix_leaves_free_only_what_its_designs_disagree_on() {
    use crate::model::Fixed;
    use crate::model::testing::{build, sketch};
    let mut draft = sketch(&[(0, 1, 1.0, &[][..]); 5], &[(0, 1, &[])]);
    draft.arcs[4].fixed = Some(Fixed::Open);
    let problem = Problem::new(build(draft), &Default::default());
    let (mut elite, design) = (Elite::new(0), [0, 1].map(ArcId::new));
    let best = [0, 2].map(ArcId::new);
    elite.consider(2.0, design.into());
    assert_eq!(
        elite.mix(&best, &problem),
        Some([Choice::Open, Choice::Free, Choice::Free, Choice::Closed, Choice::Open].into())
    );
    elite.consider(2.0, design.into());
    assert_eq!(elite.mix(&best, &problem), None);
}

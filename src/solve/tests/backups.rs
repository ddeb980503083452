//! Protected commodities, alone and among others.

use super::{assert_exact, with};
use crate::model::testing::random;
use crate::solve::settings::{Method, Settings, Speedups};
use rand::{Rng, SeedableRng};

#[test]
fn both_pricing_methods_agree_with_brute_force() {
    let mut branched = 0;
    for seed in 0..1500 {
        let random = &mut rand_pcg::Pcg32::seed_from_u64(seed);
        let mut all = Vec::new();
        for method in [Method::Auto, Method::BranchAndPrice] {
            let some =
                Speedups { local_search: false, ..Speedups::each(|| random.random_bool(0.7)) };
            let none = Speedups { ascent: true, ..Speedups::each(|| false) };
            all.extend(
                [Speedups::each(|| true), some, none]
                    .map(|speedups| Settings { speedups, ..with(method) }),
            );
        }
        branched += assert_exact(&random::protected(seed), &all, seed);
    }
    assert!(branched > 300, "{branched}");
}

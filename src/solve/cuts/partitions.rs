//! Partition inequalities: connectivity in the opening variables alone.
//!
//! Split the nodes into p + 1 parts that each hold one of a set of terminals, and count the open arcs
//! between the parts, whatever their direction. Where demands tie the terminals together there are
//! at least p, and where protected ones do, one more.
//!
//! Let each terminal have two routes to a root, of at most L arcs each. Then there are at least
//! p + ⌈p / L⌉ (Huygens, Labbé, Mahjoub and Pesneau). For take a shortest-path tree on the parts:
//! each of its p arcs is bypassed by another, which within L steps can bypass at most L of them.
//! It bypasses L only if two are at the root. So with H arcs at the root's part, there are also at
//! least p + (p − ⌊H / 2⌋) / (L − 1), and a partition may weigh those arcs more.

use super::connectivity::tied_sets;
use crate::model::{ArcId, CommodityId, Instance, sort_by_number};
use crate::solve::basics::DisjointSets;
use crate::solve::problem::Problem;
use rand::Rng;
use rand_pcg::Pcg32;
use serde::{Deserialize, Serialize};
use std::collections::HashSet;

/// A partition must lack this much to be worth a row.
const LEAST_VIOLATION: f64 = 0.05;
/// The most that one search returns: fewer rounds against more rows.
const MOST_PARTITIONS: usize = 4;
/// Rings have many partitions that are nearly as violated. So many more searches, with each opening
/// blurred by up to this share, and for so many roots: time per round against the bound.
const BLURRED_SEARCHES: usize = 3;
const BLUR: f64 = 0.7;
const MOST_ROOTS: usize = 3;
/// What an arc at the root may weigh more than the others.
const EXTRAS: [f32; 5] = [0.0, 0.125, 0.1875, 0.25, 0.5];
/// A smaller opening ties no parts together.
const FAINT: f64 = 1e-3;

/// The open ones of these arcs weigh at least `need`. All are sixteenths, so sums are exact.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Partition {
    pub arcs: Vec<(ArcId, f32)>,
    pub need: f32,
}

/// Nodes that every design joins.
pub struct Terminals {
    pub nodes: Vec<usize>,
    /// If they are joined twice, the most arcs on the routes from each of them to the first, which
    /// is the root; `usize::MAX` if they have no root.
    pub backup_hops: Option<usize>,
}

impl Terminals {
    /// The sets whose partitions are worth a search.
    pub fn find(problem: &Problem) -> Vec<Self> {
        if !problem.speedups.connectivity_cuts {
            return Vec::new();
        }
        let data = problem.instance.data();
        let largest =
            |ties: &dyn Fn(usize) -> bool| tied_sets(&problem.instance, ties).into_iter().next();
        let is_protected = |at: usize| problem.network.is_protected(CommodityId::new(at));
        let twice = largest(&is_protected);
        let once = largest(&|_| true).filter(|nodes| Some(nodes) != twice.as_ref());

        let mut partners = vec![Vec::new(); data.nodes.len()];
        for (id, commodity) in problem.network.commodities().zip(&data.commodities) {
            let [source, sink] = [commodity.source.index(), commodity.sink.index()];
            if let Some(hops) = problem.network.most_hops_of_pair(id) {
                partners[source].push((sink, hops));
                partners[sink].push((source, hops));
            }
        }
        let mut rooted: Vec<Self> = partners
            .into_iter()
            .enumerate()
            .filter_map(|(root, partners)| Self::around(root, partners))
            .collect();
        sort_by_number(&mut rooted, |set| -f64::from(set.need(set.nodes.len(), 0.0)));
        rooted.truncate(MOST_ROOTS);
        let twice = twice.filter(|nodes| rooted.iter().all(|set| set.nodes.len() < nodes.len()));
        let plain = [(once, None), (twice, Some(usize::MAX))].into_iter();
        plain
            .filter_map(|(nodes, backup_hops)| Some(Self { nodes: nodes?, backup_hops }))
            .chain(rooted)
            .collect()
    }

    /// A root with those of its partners that ask for the most rings, if that is more than one.
    fn around(root: usize, mut partners: Vec<(usize, usize)>) -> Option<Self> {
        sort_by_number(&mut partners, |partner| partner.1 as f64);
        let mut seen = HashSet::new();
        partners.retain(|partner| seen.insert(partner.0));
        let rings = |count: &usize| count.div_ceil(partners[count - 1].1.max(1));
        let count = (1..=partners.len()).max_by_key(rings).filter(|count| rings(count) > 1)?;
        let nodes = [root].into_iter().chain(partners[..count].iter().map(|partner| partner.0));
        Some(Self { nodes: nodes.collect(), backup_hops: Some(partners[count - 1].1.max(1)) })
    }

    /// The least that the arcs between so many parts weigh, if those at the root's weigh `extra` more.
    fn need(&self, parts: usize, extra: f32) -> f32 {
        let p = parts - 1;
        let Some(hops) = self.backup_hops.filter(|_| p > 0) else { return p as f32 };
        let fewest = p.div_ceil(hops);
        if extra == 0.0 {
            return (p + fewest) as f32;
        }
        // Each two more arcs at the root leave one less to bypass, until that saves nothing.
        let weight = |twos: usize| {
            fewest.max(p.saturating_sub(twos).div_ceil(hops - 1)) as f32 + extra * 2.0 * twos as f32
        };
        p as f32 + (1..=fewest).map(weight).fold(f32::INFINITY, f32::min)
    }

    /// The extra weight for which so many parts lack the most, and how much.
    fn worst_violation(&self, parts: usize, between: f64, at_root: f64) -> (f32, f64) {
        let has_root = self.backup_hops.is_some_and(|hops| (2..usize::MAX).contains(&hops));
        let extras = &EXTRAS[..if has_root { EXTRAS.len() } else { 1 }];
        let violation = |&extra: &f32| {
            (extra, f64::from(self.need(parts, extra)) - between - f64::from(extra) * at_root)
        };
        extras
            .iter()
            .map(violation)
            .fold((0.0, f64::MIN), |worst, it| if it.1 > worst.1 { it } else { worst })
    }

    /// The most violated partitions that a few searches find.
    pub fn violated_partitions(
        &self,
        instance: &Instance,
        openings: &[f64],
        random: &mut Pcg32,
    ) -> Vec<Partition> {
        let mut found = merge_greedily(instance, self, openings, || 1.0);
        for _ in 0..self.backup_hops.map_or(0, |_| BLURRED_SEARCHES) {
            found.extend(merge_greedily(instance, self, openings, || {
                1.0 + BLUR * random.random::<f64>()
            }));
        }
        sort_by_number(&mut found, |entry| -entry.0);
        found.dedup_by(|a, b| a.1 == b.1);
        found.into_iter().take(MOST_PARTITIONS).map(|entry| entry.1).collect()
    }
}

/// Two parts, the openings between them, and the same as the order of merging sees them.
type Tie = ([usize; 2], f64, f64);

/// Merges the two most tightly tied parts again and again, those with no terminal first, and
/// returns the most violated partitions on the way, each with its violation.
fn merge_greedily(
    instance: &Instance,
    set: &Terminals,
    openings: &[f64],
    mut blur: impl FnMut() -> f64,
) -> Vec<(f64, Partition)> {
    let terminals = &set.nodes;
    let data = instance.data();
    let ends = |arc: usize| [data.arcs[arc].tail.index(), data.arcs[arc].head.index()];
    let mut has_terminal = vec![false; data.nodes.len()];
    terminals.iter().for_each(|&node| has_terminal[node] = true);
    let used = (0..openings.len()).filter(|&arc| openings[arc] > FAINT);
    let mut ties: Vec<Tie> =
        used.map(|arc| (ends(arc), openings[arc], openings[arc] * blur())).collect();
    let mut parts = DisjointSets::new(data.nodes.len());
    let (mut merges, mut stages, mut count) = (Vec::new(), Vec::new(), terminals.len());
    loop {
        gather(&mut ties, &mut parts);
        let is_loose = |tie: &Tie| tie.0.iter().any(|&part| !has_terminal[part]);
        let tightest =
            ties.iter().max_by(|a, b| is_loose(a).cmp(&is_loose(b)).then(a.2.total_cmp(&b.2)));
        if !tightest.is_some_and(is_loose) {
            let root = parts.find(terminals[0]);
            let at_root = ties.iter().filter(|tie| tie.0.contains(&root)).map(|tie| tie.1).sum();
            let (extra, violation) =
                set.worst_violation(count, ties.iter().map(|tie| tie.1).sum(), at_root);
            stages.push((merges.len(), count, violation, extra));
        }
        let Some(&([a, b], ..)) = tightest else { break };
        count -= usize::from(has_terminal[a] && has_terminal[b]);
        let joined = has_terminal[a] || has_terminal[b];
        (has_terminal[a], has_terminal[b]) = (joined, joined);
        parts.join(a, b);
        merges.push([a, b]);
    }
    let is_peak = |at: usize| {
        [at.wrapping_sub(1), at + 1]
            .iter()
            .all(|&it| stages.get(it).is_none_or(|it| it.2 <= stages[at].2))
    };
    let mut stages: Vec<_> = (0..stages.len())
        .filter(|&at| stages[at].2 > LEAST_VIOLATION && is_peak(at))
        .map(|at| stages[at])
        .collect();
    sort_by_number(&mut stages, |stage| -stage.2);
    let partition = |&(merged, count, violation, extra): &(usize, usize, f64, f32)| {
        let mut parts = DisjointSets::new(data.nodes.len());
        merges[..merged].iter().for_each(|&[a, b]| _ = parts.join(a, b));
        let root = parts.find(terminals[0]);
        // Parts that hold no terminal need no joining, and their arcs may count all the same.
        let weighed = |arc: usize| {
            let [a, b] = ends(arc).map(|end| parts.find(end));
            (a != b)
                .then(|| (ArcId::new(arc), if a == root || b == root { 1.0 + extra } else { 1.0 }))
        };
        let arcs = (0..openings.len()).filter_map(weighed).collect();
        (violation, Partition { arcs, need: set.need(count, extra) })
    };
    stages.iter().take(MOST_PARTITIONS).map(partition).collect()
}

/// Leaves one tie for each two parts.
fn gather(ties: &mut Vec<Tie>, parts: &mut DisjointSets) {
    ties.retain_mut(|(ends, ..)| {
        let [a, b] = ends.map(|end| parts.find(end));
        *ends = [a.min(b), a.max(b)];
        a != b
    });
    sort_by_number(ties, |([a, b], ..)| *a as f64 * f64::from(u32::MAX) + *b as f64);
    ties.dedup_by(|later, first| {
        if later.0 == first.0 {
            (first.1, first.2) = (first.1 + later.1, first.2 + later.2);
        }
        later.0 == first.0
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Disjoint;
    use crate::model::testing::{brute_force, build, protect, sketch};
    use crate::solve::settings::Settings;
    use rand::SeedableRng;

    /// Links of one hop, on which every other node needs two routes of `hops` to node 0.
    fn around_a_hub(links: &[(usize, usize)], nodes: usize, hops: f64) -> Instance {
        let arcs: Vec<(_, _, _, &[f64])> =
            links.iter().map(|&(a, b)| (a, b, 1.0, &[1.0][..])).collect();
        let limit = [hops];
        let commodities: Vec<_> = (1..nodes).map(|node| (node, 0, &limit[..])).collect();
        let mut draft = protect(sketch(&arcs, &commodities), Disjoint::Link);
        draft.arcs.iter_mut().for_each(|arc| arc.two_way = true);
        build(draft)
    }

    fn is_feasible(instance: &Instance) -> bool {
        brute_force::routings(instance).iter().all(|pairs| !pairs.is_empty())
    }

    fn violated(instance: &Instance, openings: &[f64]) -> Vec<Partition> {
        let sets = Terminals::find(&Problem::new(instance.clone(), &Settings::default()));
        let random = &mut Pcg32::seed_from_u64(0);
        sets.iter().flat_map(|set| set.violated_partitions(instance, openings, random)).collect()
    }

    #[test]
    fn one_long_ring_is_cut_off_unless_the_limit_allows_it() {
        let ring: Vec<_> = (0..7).map(|node| (node, (node + 1) % 7)).collect();
        let at = |hops| violated(&around_a_hub(&ring, 7, hops), &[1.0; 7]);
        assert!(!at(5.0).is_empty() && at(6.0).is_empty());
        assert_eq!(violated(&around_a_hub(&ring, 7, 6.0), &[0.9; 7])[0].need, 7.0);
    }

    #[test]
    fn no_design_without_a_spare_link_violates_a_partition() {
        let mut tight = 0;
        for seed in 0..150 {
            let random = &mut Pcg32::seed_from_u64(seed);
            let (nodes, hops) = (random.random_range(5..10), random.random_range(2..5));
            let mut links: Vec<_> = (1..nodes).flat_map(|node| [(0, node); 2]).collect();
            // Exchange a link for another or for none, for as long as the design holds.
            for _ in 0..60 {
                let mut next = links.clone();
                next.swap_remove(random.random_range(0..next.len()));
                let ends = (random.random_range(0..nodes), random.random_range(1..nodes));
                for next in [next.clone(), [&next[..], &[ends]].concat()] {
                    if is_feasible(&around_a_hub(&next, nodes, hops as f64)) {
                        links = next;
                        break;
                    }
                }
            }
            let set = Terminals { nodes: (0..nodes).collect(), backup_hops: Some(hops) };
            let at_root = links.iter().filter(|link| link.0 == 0).count() as f32;
            for extra in EXTRAS {
                let slack = links.len() as f32 + extra * at_root - set.need(nodes, extra);
                assert!(slack >= 0.0, "seed {seed}");
                tight += usize::from(slack == 0.0 && extra > 0.0);
            }
            let instance = around_a_hub(&links, nodes, hops as f64);
            assert!(violated(&instance, &vec![1.0; links.len()]).is_empty(), "seed {seed}");
        }
        assert!(tight > 10, "{tight}");
    }
}

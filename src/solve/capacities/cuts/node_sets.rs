//! Sets of nodes whose arcs have little room to spare for the demand that must leave them.

use crate::model::{ArcId, Commodity, NodeId};
use crate::solve::capacities::problem::CapacityProblem;
use crate::solve::problem::Choice;

/// The most nodes in a set that is grown: thoroughness against time on a large network.
const LARGEST: usize = 40;

/// An arc or a commodity, seen from one of its ends.
#[derive(Clone, Copy)]
struct Tie {
    other: usize,
    /// An arc's index, or the number of arcs plus a commodity's.
    item: usize,
    /// Whether it can run from this end to the other, and from the other to this.
    ways: [bool; 2],
}

pub struct NodeSets {
    ties: Vec<Vec<Tie>>,
    /// What each commodity needs of a cut that parts its ends.
    needs: Vec<f64>,
    is_symmetric: bool,
}

/// A set as it grows.
pub struct Growth<'a> {
    sets: &'a NodeSets,
    /// 0 for the arcs that leave the set, and 1 for those that enter it.
    way: usize,
    inside: Vec<bool>,
    members: Vec<usize>,
    pub supply: f64,
    pub need: f64,
}

impl NodeSets {
    /// Commodities with less than the `least` demand are left out.
    pub fn new(problem: &CapacityProblem, least: f64) -> Self {
        let (data, is_symmetric) = (problem.instance.data(), problem.is_symmetric());
        let mut ties = vec![Vec::new(); data.nodes.len()];
        let mut tie = |item: usize, [from, to]: [NodeId; 2], both_ways: bool| {
            if from != to {
                ties[from.index()].push(Tie { other: to.index(), item, ways: [true, both_ways] });
                ties[to.index()].push(Tie { other: from.index(), item, ways: [both_ways, true] });
            }
        };
        for (at, arc) in data.arcs.iter().enumerate() {
            if problem.given[at] != Choice::Closed {
                tie(at, [arc.tail, arc.head], arc.two_way);
            }
        }
        for (at, commodity) in data.commodities.iter().enumerate().filter(|it| it.1.demand >= least)
        {
            tie(data.arcs.len() + at, [commodity.source, commodity.sink], is_symmetric);
        }
        let need = |it: &Commodity| it.demand * if it.backup.is_some() { 2.0 } else { 1.0 };
        Self { ties, needs: data.commodities.iter().map(need).collect(), is_symmetric }
    }

    /// The places to grow from: each node, for the arcs that leave and for those that enter.
    pub fn seeds(&self) -> usize {
        self.ties.len() * if self.is_symmetric { 1 } else { 2 }
    }

    /// Adds to a seed the neighbour that leaves the least to spare, again and again, and shows each
    /// set to `visit`. `supplies` is what each arc carries at most. `noise` adds to each spare.
    pub fn grow(
        &self,
        seed: usize,
        supplies: &[f64],
        noise: &mut dyn FnMut() -> f64,
        visit: &mut dyn FnMut(&Growth<'_>),
    ) {
        let count = self.ties.len();
        let (way, inside) = (seed / count, vec![false; count]);
        let mut set =
            Growth { sets: self, way, inside, members: Vec::new(), supply: 0.0, need: 0.0 };
        let amount = |tie: &Tie| match tie.item.checked_sub(supplies.len()) {
            Some(commodity) => [0.0, self.needs[commodity]],
            None => [supplies[tie.item], 0.0],
        };
        // Per node outside, how the supply and the need would change if it joined.
        let mut changes: Vec<Option<[f64; 2]>> = vec![None; count];
        let change = |node: usize, inside: &[bool]| {
            self.ties[node].iter().fold([0.0; 2], |sums, tie| {
                let sign = match inside[tie.other] {
                    true => -f64::from(u8::from(tie.ways[1 - way])),
                    false => f64::from(u8::from(tie.ways[way])),
                };
                let [supply, need] = amount(tie);
                [sums[0] + sign * supply, sums[1] + sign * need]
            })
        };
        let mut border = vec![seed % count];
        changes[seed % count] = Some(change(seed % count, &set.inside));
        while set.members.len() < LARGEST.min(count - 1) {
            let spare = |node: usize| changes[node].map_or(0.0, |[supply, need]| supply - need);
            let spares = border.iter().map(|&node| spare(node) + noise()).enumerate();
            let Some((place, _)) = spares.min_by(|a, b| a.1.total_cmp(&b.1)) else { return };
            let node = border.swap_remove(place);
            let [supply, need] = changes[node].unwrap_or_default();
            (set.supply, set.need, set.inside[node]) = (set.supply + supply, set.need + need, true);
            set.members.push(node);
            for tie in &self.ties[node] {
                if let Some(sums) = &mut changes[tie.other] {
                    let (ways, [supply, need]) = (tie.ways.map(u8::from), amount(tie));
                    let times = f64::from(ways[0] + ways[1]);
                    *sums = [sums[0] - times * supply, sums[1] - times * need];
                }
            }
            for tie in self.ties[node].iter().filter(|tie| tie.item < supplies.len()) {
                if changes[tie.other].is_none() && supplies[tie.item] > 0.0 {
                    changes[tie.other] = Some(change(tie.other, &set.inside));
                    border.push(tie.other);
                }
            }
            visit(&set);
        }
    }
}

impl Growth<'_> {
    /// The arcs that cross, in order. There are `count` arcs in all.
    pub fn arcs(&self, count: usize) -> Vec<ArcId> {
        let ties = self
            .members
            .iter()
            .flat_map(|&node| self.sets.ties[node].iter().take_while(|tie| tie.item < count));
        let crossing = ties.filter(|tie| tie.ways[self.way] && !self.inside[tie.other]);
        let mut arcs: Vec<ArcId> = crossing.map(|tie| ArcId::new(tie.item)).collect();
        arcs.sort_unstable();
        arcs
    }
}

//! Inequalities that every set of items within a capacity keeps to: lifted covers.
//!
//! A cover is found among the items that a point takes in part, with those that it takes wholly held
//! in. The others are then lifted one at a time. The right side is the exact optimum of the finished
//! left side, so an inequality is valid however its factors were chosen.

use crate::model::{sort_by_number, tolerance::INTEGRAL};

/// The most packings to keep track of. Past that there is no inequality.
const MOST_PACKINGS: usize = 400;
/// What an item and a packing count as: about their nanoseconds.
const ITEM_WORK: u64 = 40;
const PACKING_WORK: u64 = 6;

#[derive(Clone, Copy)]
pub struct Item {
    pub weight: f64,
    /// How much of it the point takes, from 0 to 1.
    pub value: f64,
}

/// The weights and profits of the packings that no lighter one beats, lightest first.
struct Packings {
    all: Vec<(f64, f64)>,
    spare: Vec<(f64, f64)>,
    capacity: f64,
    work: u64,
}

impl Packings {
    fn new(capacity: f64) -> Self {
        Self { all: vec![(0.0, 0.0)], spare: Vec::new(), capacity, work: 0 }
    }

    /// The greatest profit within `room`, if anything fits at all.
    fn best(&self, room: f64) -> Option<f64> {
        Some(self.all[self.all.partition_point(|it| it.0 <= room).checked_sub(1)?].1)
    }

    fn add(&mut self, weight: f64, profit: f64) -> Option<()> {
        if profit <= 0.0 {
            return Some(());
        }
        let (old, mut merged) = (&self.all, std::mem::take(&mut self.spare));
        merged.clear();
        let mut keep = |packing: (f64, f64)| {
            if merged.last().is_none_or(|last: &(f64, f64)| packing.1 > last.1) {
                merged.pop_if(|last| last.0 == packing.0);
                merged.push(packing);
            }
        };
        let mut without = old.iter().copied().peekable();
        let with = old.iter().map(|it| (it.0 + weight, it.1 + profit));
        for packing in with.take_while(|it| it.0 <= self.capacity) {
            while let Some(lighter) = without.next_if(|it| it.0 <= packing.0) {
                keep(lighter);
            }
            keep(packing);
        }
        without.for_each(keep);
        self.work += PACKING_WORK * merged.len() as u64;
        self.spare = std::mem::replace(&mut self.all, merged);
        (self.all.len() <= MOST_PACKINGS).then_some(())
    }
}

/// A factor for each item and the most that they add up to in a packing, if the items' values pass
/// that by `least` times the greatest factor.
pub fn violated_inequality(
    items: &[Item],
    capacity: f64,
    least: f64,
    work: &mut u64,
) -> Option<(Vec<f64>, f64)> {
    let mut packings = Packings::new(capacity);
    let found = lifted_cover(items, &mut packings, least);
    *work += packings.work + ITEM_WORK * items.len() as u64;
    found
}

fn lifted_cover(items: &[Item], packings: &mut Packings, least: f64) -> Option<(Vec<f64>, f64)> {
    let capacity = packings.capacity;
    let mut taken: Vec<usize> = (0..items.len()).filter(|&at| items[at].value > INTEGRAL).collect();
    sort_by_number(&mut taken, |&at| -items[at].weight);
    sort_by_number(&mut taken, |&at| -items[at].value.min(1.0 - INTEGRAL));
    let mut weight = 0.0;
    let size = 1 + taken.iter().position(|&at| {
        weight += items[at].weight;
        weight > capacity
    })?;
    let (mut cover, mut others) = (taken[..size].to_vec(), taken[size..].to_vec());
    // A minimal cover, without the items that the point takes least.
    for place in (0..size - 1).rev() {
        if weight - items[cover[place]].weight > capacity
            && items[cover[place]].value < 1.0 - INTEGRAL
        {
            weight -= items[cover[place]].weight;
            others.insert(0, cover.remove(place));
        }
    }
    let whole = cover.iter().take_while(|&&at| items[at].value >= 1.0 - INTEGRAL).count();
    let (held, seed) = cover.split_at(whole.min(cover.len() - 1));

    let mut factors = vec![0.0; items.len()];
    for &at in seed {
        factors[at] = 1.0;
        packings.add(items[at].weight, 1.0)?;
    }
    let mut room = capacity - held.iter().map(|&at| items[at].weight).sum::<f64>();
    let mut most = packings.best(room)?;
    // Items that do not fit beside the held ones wait until those are let go.
    let (early, late): (Vec<usize>, Vec<usize>) =
        others.iter().partition(|&&at| items[at].weight <= room);
    for &at in &early {
        factors[at] = most - packings.best(room - items[at].weight)?;
        packings.add(items[at].weight, factors[at])?;
    }
    for &at in held.iter().rev() {
        room += items[at].weight;
        factors[at] = packings.best(room)? - most;
        most += factors[at];
        packings.add(items[at].weight, factors[at])?;
    }
    let mut lift = |at: usize, factors: &mut [f64]| {
        factors[at] = most - packings.best(capacity - items[at].weight).unwrap_or(0.0);
        packings.add(items[at].weight, factors[at])
    };
    late.iter().try_for_each(|&at| lift(at, &mut factors))?;
    let value: f64 = taken.iter().map(|&at| factors[at] * items[at].value).sum();
    if value - most < least * factors.iter().copied().fold(1.0, f64::max) {
        return None;
    }
    let mut absent: Vec<usize> =
        (0..items.len()).filter(|&at| items[at].value <= INTEGRAL).collect();
    sort_by_number(&mut absent, |&at| items[at].weight);
    absent.iter().try_for_each(|&at| lift(at, &mut factors))?;
    factors.iter_mut().for_each(|factor| *factor = factor.max(0.0));
    Some((factors, packings.best(capacity)?))
}

#[test]
fn no_packing_breaks_a_lifted_cover() {
    use rand::{Rng, SeedableRng};
    let (random, mut found) = (&mut rand_pcg::Pcg32::seed_from_u64(0), 0);
    for _ in 0..2000 {
        let mut item = |_| Item {
            weight: random.random_range(0..12).into(),
            value: random.random_range(-0.5..1.5_f64).clamp(0.0, 1.0),
        };
        let items: Vec<Item> = (0..8).map(&mut item).collect();
        let capacity = f64::from(random.random_range(0..30));
        let Some((factors, most)) = violated_inequality(&items, capacity, 0.01, &mut 0) else {
            continue;
        };
        let sum = |set: u32, of: &dyn Fn(usize) -> f64| -> f64 {
            (0..8).filter(|at| set >> at & 1 == 1).map(of).sum()
        };
        let packings = (0..256).filter(|&set| sum(set, &|at| items[at].weight) <= capacity);
        assert!(packings.into_iter().all(|set| sum(set, &|at| factors[at]) <= most));
        assert!(sum(255, &|at| factors[at] * items[at].value) > most);
        found += 1;
    }
    assert!(found > 500, "{found}");
}

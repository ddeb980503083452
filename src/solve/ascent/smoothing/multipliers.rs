//! A point of the smoothed dual, in the order of a layout.

use super::layout::Layout;
use crate::solve::ascent::dual::Dual;
use crate::solve::basics::lanes;
use bytemuck::cast_slice_mut;
use wide::f32x4;

#[derive(Default)]
pub struct Multipliers {
    /// Per row, per batch of cycles, and per partition.
    pub linking: Vec<f32x4>,
    pub cycles: Vec<f32x4>,
    pub partitions: Vec<f32x4>,
    /// Per arc, θ: the log-odds of its being open.
    pub levels: Vec<f32>,
}

impl Multipliers {
    /// Takes the `value` of each price and drift in `dual`.
    pub fn read(&mut self, layout: &Layout, dual: &Dual, value: impl Fn(f32, f32) -> f32) {
        self.linking.clear();
        self.linking.resize(layout.row_groups.len() / 4, f32x4::ZERO);
        for (row, group, slot) in layout.linking_rows() {
            let slot = dual.pool.groups[group].slots[slot];
            cast_slice_mut(&mut self.linking)[row] = value(slot.note.price, slot.note.drift);
        }
        self.cycles.clear();
        self.cycles.extend(dual.cycles.chunks(4).map(|batch| {
            lanes(|lane| batch.get(lane).map_or(0.0, |cut| value(cut.price, cut.drift)))
        }));
        self.partitions.clear();
        self.partitions.extend(dual.partitions.chunks(4).map(|four| {
            lanes(|lane| four.get(lane).map_or(0.0, |(_, it)| value(it.price, it.drift)))
        }));
    }

    /// Goes on by `momentum` times the move from `previous`, which becomes the point before that.
    pub fn carry_on(&mut self, previous: &mut Self, momentum: f32) {
        for (prices, previous) in [
            (&mut self.linking, &mut previous.linking),
            (&mut self.cycles, &mut previous.cycles),
            (&mut self.partitions, &mut previous.partitions),
        ] {
            for (price, previous) in prices.iter_mut().zip(previous) {
                let drift = *price - std::mem::replace(previous, *price);
                *price = (*price + drift * momentum).fast_max(f32x4::ZERO);
            }
        }
        for (level, previous) in self.levels.iter_mut().zip(&mut previous.levels) {
            *level += momentum * (*level - std::mem::replace(previous, *level));
        }
    }
}

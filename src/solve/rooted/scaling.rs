//! Proposes multipliers by iterative scaling. Nothing here bears on a proof.
//!
//! With a temperature τ, a state weighs exp(−price / τ), and its share of its site's weight
//! estimates its w. Raising a cut's μ scales its states' weights, so the best μ with all else held
//! is the one that scales their sum to 1. As in the path ascent, momentum speeds that up, and
//! handicaps slowly take over what the temperature would cost the bound.

use super::bound::TreeBound;
use super::dual::TreeDual;
use crate::solve::basics::{Series, clamp, lanes};
use crate::solve::problem::Choice;
use bytemuck::{cast_slice, cast_slice_mut};
use wide::f32x4;

/// A state whose reduced cost is more than this many τ sits the round out.
const ACTIVE: f64 = 14.0;
/// Sweeps in a stride, and the share of its last move that a cut's μ and a row's b then repeat.
const SWEEPS: usize = 2;
const MOMENTUM: f32 = 0.5;
const BUDGET_MOMENTUM: f32 = 0.85;
/// The most τ that momentum takes a multiplier up by in a round. Further on, sleeping states count.
const MAX_MOVE: f32 = 6.0;
/// The share of the way to its target that a handicap goes in a stride, and its limit in τ.
const HANDICAP_RATE: f32 = 0.1;
const MAX_HANDICAP: f32 = 3.0;
/// The most that one update scales a weight by, and the least weight's exponent.
const MAX_FACTOR: f32 = 20.0;
const FAINTEST: f32 = 30.0;
const LEAST_WEIGHT: f32 = 1e-15;
const ASLEEP: u32 = u32::MAX;

/// Multipliers in units of τ, as moves from where they were loaded.
#[derive(Default)]
struct Moves {
    now: Vec<f32>,
    previous: Vec<f32>,
    /// The move that takes each to 0.
    least: Vec<f32>,
}

impl Moves {
    fn clear(&mut self) {
        [&mut self.now, &mut self.previous, &mut self.least].into_iter().for_each(Vec::clear);
    }

    fn push(&mut self, price: f64, drift: f32) {
        self.now.push(0.0);
        self.previous.push(-drift);
        self.least.push(-price as f32);
    }

    fn carry_on(&mut self, momentum: f32) {
        for ((now, previous), &least) in
            self.now.iter_mut().zip(&mut self.previous).zip(&self.least)
        {
            *now = -greater(
                -greater(*now + momentum * (*now - std::mem::replace(previous, *now)), least),
                -MAX_MOVE,
            );
        }
    }
}

/// The active rows of one arc.
struct Share {
    arc: usize,
    rows: std::ops::Range<usize>,
    /// What they may spend beyond their budgets at loading. An open arc is paid for already.
    unspent: Option<f32>,
}

#[derive(Default)]
pub struct Scaler {
    series: Series,
    temperature: f64,
    /// Per state, its entry. Each site has one per active state, and one for being left out.
    entry_of: Vec<u32>,
    /// Per entry: its state, its row here, its reduced cost at loading, its handicap and its weight.
    states: Vec<u32>,
    rows: Vec<u32>,
    costs: Vec<f32>,
    handicaps: Vec<f32>,
    weights: Vec<f32x4>,
    /// Where each site's entries end, and each cut's members.
    site_ends: Vec<u32>,
    cover_ends: Vec<u32>,
    members: Vec<u32>,
    covers: Moves,
    /// Per row here: the graph's row, and the sum of its weights. A last row takes the rest.
    row_numbers: Vec<u32>,
    sums: Vec<f32x4>,
    budgets: Moves,
    shares: Vec<Share>,
    /// Per cut, what the sweeps have scaled it by since its move was brought up to date, and the
    /// least that this may be.
    factors: Vec<f32x4>,
    floors: Vec<f32x4>,
}

/// `f32::max` would be a function call in WASM.
#[inline(always)]
fn greater(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

impl Scaler {
    pub fn load(
        &mut self,
        dual: &TreeDual,
        bound: &TreeBound,
        temperature: f64,
        choices: &[Choice],
    ) {
        let (graph, inverse) = (&*dual.graph, temperature.recip());
        self.temperature = temperature;
        // A cut needs its cheapest state, however dear that is.
        self.entry_of.clear();
        let active = ACTIVE * temperature;
        self.entry_of
            .extend(bound.reduced_costs.iter().map(|&cost| if cost < active { 0 } else { ASLEEP }));
        let mut row_of = vec![ASLEEP; graph.row_arcs.len()];
        for (state, _) in graph.states.iter().zip(&self.entry_of).filter(|entry| *entry.1 == 0) {
            row_of[state.row as usize] = 0;
        }
        self.load_rows(dual, bound, &mut row_of, choices);
        let rest = self.row_numbers.len() as u32;

        [&mut self.states, &mut self.rows, &mut self.site_ends, &mut self.cover_ends]
            .into_iter()
            .for_each(Vec::clear);
        [&mut self.costs, &mut self.handicaps].into_iter().for_each(Vec::clear);
        for (at, site) in graph.sites.iter().enumerate() {
            for state in graph.entering_any(&site.vertices) {
                if self.entry_of[state] == 0 {
                    self.entry_of[state] = self.states.len() as u32;
                    self.states.push(state as u32);
                    self.rows.push(row_of[graph.states[state].row as usize]);
                    self.costs.push((bound.reduced_costs[state] * inverse) as f32);
                    self.handicaps.push(dual.handicaps[state]);
                }
            }
            if !site.is_terminal {
                self.states.push(ASLEEP);
                self.rows.push(rest);
                self.costs.push((-bound.least[at] * inverse) as f32);
                self.handicaps.push(dual.site_handicaps[at]);
            }
            self.site_ends.push(self.states.len() as u32);
        }
        self.weights.resize(self.states.len().div_ceil(4), f32x4::ZERO);

        self.covers.clear();
        let mut count = 0;
        for cover in &dual.covers {
            self.members.resize(self.members.len().max(count + cover.states.len()), 0);
            for &state in cover.states.iter() {
                self.members[count] = self.entry_of[state as usize];
                count += usize::from(self.entry_of[state as usize] != ASLEEP);
            }
            self.cover_ends.push(count as u32);
            self.covers.push(cover.price * inverse, cover.drift * inverse as f32);
        }
        self.factors.clear();
        self.factors.resize(dual.covers.len().div_ceil(4), f32x4::ONE);
        self.floors.resize(self.factors.len(), f32x4::ZERO);
        self.reweigh(0.0);
    }

    fn load_rows(
        &mut self,
        dual: &TreeDual,
        bound: &TreeBound,
        row_of: &mut [u32],
        choices: &[Choice],
    ) {
        self.row_numbers.clear();
        self.shares.clear();
        self.budgets.clear();
        for (row, arc) in dual.graph.row_arcs.iter().map(|arc| arc.index()).enumerate() {
            if row_of[row] == ASLEEP {
                continue;
            }
            let at = self.row_numbers.len();
            if self.shares.last().is_none_or(|share| share.arc != arc) {
                let unspent = (choices[arc] == Choice::Free)
                    .then(|| (bound.rates[arc] / self.temperature) as f32);
                self.shares.push(Share { arc, rows: at..at, unspent });
            }
            self.shares.last_mut().into_iter().for_each(|share| share.rows.end += 1);
            row_of[row] = at as u32;
            self.row_numbers.push(row as u32);
            self.budgets.push(dual.budgets[row] / self.temperature, 0.0);
        }
        self.budgets.push(0.0, 0.0);
        self.sums.resize(self.budgets.now.len().div_ceil(4), f32x4::ZERO);
    }

    /// The entries that a sweep visits.
    pub fn size(&self) -> usize {
        3 * self.states.len() + self.cover_ends.last().map_or(0, |&end| end as usize)
    }

    /// Sweeps, and then carries on in the direction of the last move.
    pub fn stride(&mut self) {
        self.sweep();
        self.covers.carry_on(MOMENTUM);
        self.budgets.carry_on(BUDGET_MOMENTUM);
        self.reweigh(HANDICAP_RATE);
    }

    pub fn sweep(&mut self) {
        for (at, floors) in self.floors.iter_mut().enumerate() {
            let Moves { now, least, .. } = &self.covers;
            let room =
                lanes(|lane| now.get(4 * at + lane).map_or(0.0, |now| least[4 * at + lane] - now));
            *floors = self.series.exp(clamp(room, -FAINTEST, 0.0));
        }
        for _ in 0..SWEEPS {
            self.scale_covers();
            self.scale_rows();
            self.scale_sites();
        }
        let Moves { now, least, .. } = &mut self.covers;
        for (at, (factors, floors)) in self.factors.iter_mut().zip(&self.floors).enumerate() {
            let (steps, scaled) =
                (self.series.ln_ratio(*factors, f32x4::ONE).to_array(), factors.to_array());
            for (lane, cover) in (4 * at..now.len()).take(4).enumerate() {
                let is_zero = scaled[lane] <= floors.to_array()[lane];
                now[cover] = if is_zero {
                    least[cover]
                } else {
                    greater(now[cover] + steps[lane], least[cover])
                };
            }
            *factors = f32x4::ONE;
        }
    }

    #[inline(never)]
    fn scale_covers(&mut self) {
        let weights: &mut [f32] = cast_slice_mut(&mut self.weights);
        let (factors, floors): (&mut [f32], &[f32]) =
            (cast_slice_mut(&mut self.factors), cast_slice(&self.floors));
        let mut start = 0;
        for ((&end, factor), &floor) in self.cover_ends.iter().zip(factors).zip(floors) {
            let members = &self.members[std::mem::replace(&mut start, end as usize)..end as usize];
            let (fours, rest) = members.as_chunks::<4>();
            let sum: f32x4 =
                fours.iter().map(|four| lanes(|lane| weights[four[lane] as usize])).sum();
            let sum =
                rest.iter().fold(sum.reduce_add(), |sum, &entry| sum + weights[entry as usize]);
            let next = greater(*factor / greater(sum, MAX_FACTOR.recip()), floor);
            if next != *factor {
                let step = next / std::mem::replace(factor, next);
                members.iter().for_each(|&entry| weights[entry as usize] *= step);
            }
        }
    }

    /// Shares each arc's cost among its roots, so that none uses the arc more than those that pay.
    #[inline(never)]
    fn scale_rows(&mut self) {
        self.sums.fill(f32x4::splat(f32::MIN_POSITIVE));
        let weights: &mut [f32] = cast_slice_mut(&mut self.weights);
        let sums: &mut [f32] = cast_slice_mut(&mut self.sums);
        self.rows.iter().zip(&*weights).for_each(|(&row, weight)| sums[row as usize] += weight);
        self.sums.iter_mut().for_each(|sums| *sums = self.series.ln_ratio(*sums, f32x4::ONE));
        let (uses, Moves { now, least, .. }): (&mut [f32], _) =
            (cast_slice_mut(&mut self.sums), &mut self.budgets);
        for Share { rows, unspent, .. } in &self.shares {
            let (uses, now, least) =
                (&mut uses[rows.clone()], &mut now[rows.clone()], &least[rows.clone()]);
            // The level is ln z. Starting with every row as a payer, it only rises.
            let mut level = unspent.map_or(0.0, |_| f32::NEG_INFINITY);
            let mut last_payers = 0.0;
            while level < 0.0 {
                let (mut sum, mut payers) = (-unspent.unwrap_or(0.0), 0.0);
                for row in 0..uses.len() {
                    let pays = now[row] + uses[row] - level > least[row];
                    sum += if pays { now[row] + uses[row] } else { least[row] };
                    payers += f32::from(pays);
                }
                if payers == 0.0 || (last_payers > 0.0 && payers >= last_payers) {
                    break;
                }
                (level, last_payers) = (sum / payers, payers);
            }
            let level = -greater(-level, 0.0);
            for row in 0..uses.len() {
                let next = greater(now[row] + uses[row] - level, least[row]);
                uses[row] = std::mem::replace(&mut now[row], next) - next;
            }
        }
        uses[now.len() - 1] = 0.0;
        self.sums
            .iter_mut()
            .for_each(|steps| *steps = self.series.exp(clamp(*steps, -FAINTEST, FAINTEST)));
        let factors: &[f32] = cast_slice(&self.sums);
        self.rows.iter().zip(weights).for_each(|(&row, weight)| *weight *= factors[row as usize]);
    }

    #[inline(never)]
    fn scale_sites(&mut self) {
        let (weights, mut start): (&mut [f32], _) = (cast_slice_mut(&mut self.weights), 0);
        for &end in &self.site_ends {
            let weights = &mut weights[std::mem::replace(&mut start, end as usize)..end as usize];
            let inverse = weights.iter().sum::<f32>().recip();
            weights
                .iter_mut()
                .for_each(|weight| *weight = greater(*weight * inverse, LEAST_WEIGHT));
        }
    }

    /// Recomputes every weight from the multipliers, and moves the handicaps by `rate`.
    #[inline(never)]
    fn reweigh(&mut self, rate: f32) {
        let prices: &mut [f32] = cast_slice_mut(&mut self.weights);
        for ((price, cost), &row) in prices.iter_mut().zip(&self.costs).zip(&self.rows) {
            *price = cost + self.budgets.now[row as usize];
        }
        let mut start = 0;
        for (&end, &step) in self.cover_ends.iter().zip(&self.covers.now) {
            let members = &self.members[std::mem::replace(&mut start, end as usize)..end as usize];
            if step != 0.0 {
                members.iter().for_each(|&entry| prices[entry as usize] -= step);
            }
        }
        let mut start = 0;
        for &end in &self.site_ends {
            let site = std::mem::replace(&mut start, end as usize)..end as usize;
            let (prices, handicaps) = (&mut prices[site.clone()], &mut self.handicaps[site]);
            let best =
                prices.iter().zip(&*handicaps).fold(f32::MIN, |best, (a, b)| greater(best, -a - b));
            for (price, handicap) in prices.iter_mut().zip(handicaps) {
                *handicap +=
                    rate * (-greater(-(*price + *handicap + best), -MAX_HANDICAP) - *handicap);
                *price += *handicap + best;
            }
        }
        self.weights
            .iter_mut()
            .for_each(|it| *it = self.series.exp(-clamp(*it, -FAINTEST, FAINTEST)));
        self.scale_sites();
    }

    /// Gives the multipliers back, finite and not negative, with the estimates of w and of z.
    pub fn write(&self, dual: &mut TreeDual, usage: &mut Vec<f32>, openings: &mut [f64]) {
        let moved = |price: f64, moves: &Moves, at: usize| {
            let next = price + self.temperature * f64::from(moves.now[at]);
            if moves.now[at] > moves.least[at] && next > 0.0 && next.is_finite() {
                next
            } else {
                0.0
            }
        };
        for (at, cover) in dual.covers.iter_mut().enumerate() {
            cover.price = moved(cover.price, &self.covers, at);
            cover.drift =
                (self.covers.now[at] - self.covers.previous[at]) * self.temperature as f32;
        }
        for (at, &row) in self.row_numbers.iter().enumerate() {
            dual.budgets[row as usize] = moved(dual.budgets[row as usize], &self.budgets, at);
        }
        usage.clear();
        usage.resize(dual.is_alive.len(), 0.0);
        dual.handicaps.fill(MAX_HANDICAP);
        let (weights, mut sums): (&[f32], _) =
            (cast_slice(&self.weights), vec![0.0; self.budgets.now.len()]);
        for (entry, &state) in self.states.iter().enumerate().filter(|entry| *entry.1 != ASLEEP) {
            (usage[state as usize], dual.handicaps[state as usize]) =
                (weights[entry], self.handicaps[entry]);
            sums[self.rows[entry] as usize] += weights[entry];
        }
        for ((site, &end), handicap) in
            dual.graph.sites.iter().zip(&self.site_ends).zip(&mut dual.site_handicaps)
        {
            if !site.is_terminal {
                *handicap = self.handicaps[end as usize - 1];
            }
        }
        openings.fill(0.0);
        for Share { arc, rows, .. } in &self.shares {
            openings[*arc] = sums[rows.clone()]
                .iter()
                .fold(0.0, |most, &sum| greater(sum, most))
                .min(1.0)
                .into();
        }
    }
}

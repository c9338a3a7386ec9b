//! Seasons: how sales at each point of a week or a year compare with the average around them.
//!
//! The comparisons are pooled over the whole range, then the category, then the item, each shrunk
//! towards the one before.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rayon::prelude::*;

use super::calendar::{DAYS_A_YEAR, Step};
use super::unseen::Track;
use super::weights::{TRACKS_A_THREAD, decay, ratio};
use crate::model::{Share, Units};

/// The observations that a parent's index counts as, for each kind of index.
const RANGE_PRIOR: f64 = 0.1;
const CATEGORY_PRIOR: f64 = 2.5;
const OWN_PRIOR: f64 = 0.05;
const SMOOTHED_PRIOR: f64 = 0.3;
/// Holidays move, so each week of the year lends this share to either neighbour.
const WEEK_SPILL: Share = 0.1;
const SMOOTHING_ROUNDS: usize = 4;
/// An average counts as that of a cycle if this share of the cycle is known.
const LEAST_KNOWN: Share = 0.75;

/// Whose season an item follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Source {
    None,
    Category,
    Own,
    /// Its own, with the noise of single weeks evened out.
    Smoothed,
}

/// A week or a year, cut into slots.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cycle {
    /// In whole periods.
    pub length: usize,
    pub slots: usize,
    /// Slots are counted from this period, so that the latest years line up best.
    origin: usize,
    slots_a_period: f64,
    /// In cycles.
    half_life: f64,
}

impl Cycle {
    pub fn week(origin: usize) -> Self {
        Self { length: 7, slots: 7, origin, slots_a_period: 1.0, half_life: 8.0 }
    }

    /// Slots follow the calendar, as a year is not 52 weeks.
    pub fn year(step: Step, origin: usize) -> Self {
        let (length, slots) = (step.in_a_year(), step.in_a_year().min(52));
        let slots_a_period = slots as f64 * step.usual_days() / DAYS_A_YEAR;
        Self { length, slots, origin, slots_a_period, half_life: 3.0 }
    }

    pub fn slot(self, period: usize) -> usize {
        let position = (period as f64 + 0.5 - self.origin as f64) * self.slots_a_period;
        (position.floor() as i64).rem_euclid(self.slots as i64) as usize
    }

    fn has_weeks(self) -> bool {
        self.slots > 26
    }
}

/// By slot: what sold, what usually sells, and how many observations that rests on.
#[derive(Clone)]
struct Tally(Vec<[f64; 3]>);

impl Tally {
    fn empty(cycle: Cycle) -> Self {
        Self(vec![[0.0; 3]; cycle.slots])
    }

    fn add(&mut self, other: &Self) {
        let pairs = self.0.as_flattened_mut().iter_mut().zip(other.0.as_flattened());
        pairs.for_each(|(sum, part)| *sum += part);
    }

    fn spilled(&self, share: Share) -> Self {
        let count = self.0.len();
        let mixed = |at: usize| {
            let before = self.0[if at == 0 { count - 1 } else { at - 1 }];
            let after = self.0[if at + 1 == count { 0 } else { at + 1 }];
            [0, 1, 2].map(|part| {
                (1.0 - 2.0 * share) * self.0[at][part] + share * (before[part] + after[part])
            })
        };
        Self((0..count).map(mixed).collect())
    }

    fn smoothed(&self) -> Self {
        (1..SMOOTHING_ROUNDS).fold(self.spilled(0.25), |tally, _| tally.spilled(0.25))
    }

    /// An index with an average of 1, shrunk towards `parent`.
    fn index(&self, parent: &[f64], prior: f64) -> Vec<f64> {
        let shrunk = |(&[sold, usual, seen], parent): (&[f64; 3], &f64)| {
            (seen * ratio(sold, usual) + prior * parent) / (seen + prior)
        };
        let mut index: Vec<f64> = self.0.iter().zip(parent).map(shrunk).collect();
        let scale = index.len() as f64 / index.iter().sum::<f64>();
        index.iter_mut().for_each(|value| *value *= scale);
        index
    }
}

pub(super) struct Seasons {
    pub cycle: Cycle,
    /// By period up to the origin.
    pub slots: Vec<usize>,
    pub whole_range: Vec<f64>,
    by_category: BTreeMap<usize, Vec<f64>>,
    smoothed_by_category: BTreeMap<usize, Vec<f64>>,
    by_track: Vec<Tally>,
}

impl Seasons {
    /// `None` until the history holds a whole cycle.
    pub fn find(tracks: &[&Track], seen: usize, cycle: Cycle) -> Option<Self> {
        if seen < cycle.length || cycle.slots < 2 {
            return None;
        }
        let slots: Vec<usize> = (0..seen).map(|period| cycle.slot(period)).collect();
        let weights = decay(seen, cycle.half_life * cycle.length as f64);
        let by_track: Vec<Tally> = (tracks.par_iter().with_min_len(TRACKS_A_THREAD))
            .map(|track| tally(&track.demand[..seen], cycle, &slots, &weights))
            .collect();
        let (mut all, mut categories) = (Tally::empty(cycle), BTreeMap::new());
        for (track, tally) in tracks.iter().zip(&by_track) {
            categories.entry(track.category).or_insert_with(|| Tally::empty(cycle)).add(tally);
            all.add(tally);
        }
        let whole_range = all.index(&vec![1.0; cycle.slots], RANGE_PRIOR);
        let index = |(category, tally): (usize, Tally)| {
            (category, tally.index(&whole_range, CATEGORY_PRIOR))
        };
        let by_category: BTreeMap<usize, Vec<f64>> = categories.into_iter().map(index).collect();
        let smoothed = |(&category, index): (&usize, &Vec<f64>)| {
            let tally = Tally(index.iter().map(|&value| [value, 1.0, 1.0]).collect()).smoothed();
            (category, tally.0.iter().map(|slot| slot[0]).collect())
        };
        let smoothed_by_category =
            by_category.iter().filter(|_| cycle.has_weeks()).map(smoothed).collect();
        Some(Self { cycle, slots, whole_range, by_category, smoothed_by_category, by_track })
    }

    /// By slot, for the track at this position. `None` is flat.
    pub fn index(
        &self,
        position: usize,
        category: usize,
        source: Source,
    ) -> Option<Cow<'_, [f64]>> {
        let (pooled, own) = (&self.by_category[&category], &self.by_track[position]);
        Some(match source {
            Source::None => return None,
            Source::Category => pooled.into(),
            Source::Own => own.index(pooled, OWN_PRIOR).into(),
            Source::Smoothed if !self.cycle.has_weeks() => own.index(pooled, SMOOTHED_PRIOR).into(),
            Source::Smoothed => {
                // Only what sets the item apart is smoothed, so its category's peaks stay sharp.
                let soft = &self.smoothed_by_category[&category];
                let mut index = own.smoothed().index(soft, SMOOTHED_PRIOR);
                (0..index.len()).for_each(|slot| index[slot] *= ratio(pooled[slot], soft[slot]));
                index.into()
            }
        })
    }
}

/// `weights` are those of the last periods.
fn tally(demand: &[Units], cycle: Cycle, slots: &[usize], weights: &[f64]) -> Tally {
    let (count, first) = (demand.len(), demand.len() - weights.len());
    let earliest = first.saturating_sub(cycle.length);
    let mut running = Vec::with_capacity(count - earliest + 1);
    let mut total = (0.0, 0.0);
    running.push(total);
    for &sold in &demand[earliest..] {
        if !sold.is_nan() {
            total = (total.0 + sold, total.1 + 1.0);
        }
        running.push(total);
    }
    let (mut tally, periods_a_slot) = (Tally::empty(cycle), (cycle.length / cycle.slots) as f64);
    for (period, weight) in (first..).zip(weights) {
        let from = period.saturating_sub(cycle.length / 2).min(count - cycle.length) - earliest;
        let (start, end) = (running[from], running[from + cycle.length]);
        let (sold, seen) = (end.0 - start.0, end.1 - start.1);
        if sold > 0.0 && seen >= LEAST_KNOWN * cycle.length as f64 && !demand[period].is_nan() {
            // A large item counts for more in a pool, but not in proportion.
            let root = (sold / seen).sqrt();
            let slot = &mut tally.0[slots[period]];
            slot[0] += weight * demand[period] / root;
            slot[1] += weight * root;
            slot[2] += weight / periods_a_slot;
        }
    }
    if cycle.has_weeks() { tally.spilled(WEEK_SPILL) } else { tally }
}

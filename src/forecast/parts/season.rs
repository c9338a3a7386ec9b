//! Seasons: how sales at each point of a week or a year compare with the average around them.
//!
//! The comparisons are pooled over the whole range, then the category, then the item, each shrunk
//! towards the one before.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rayon::prelude::*;

use super::trend::Trends;
use crate::forecast::calendar::{DAYS_A_YEAR, Step};
use crate::forecast::history::{Closures, Track};
use crate::forecast::tuning::{
    CATEGORY_PRIOR, LEAST_KNOWN, OWN_PRIOR, PROVEN_AGREEMENT, PROVEN_PRIOR, RANGE_PRIOR,
    SHARP_SEASON, SMOOTHED_PRIOR, SMOOTHING_ROUNDS, TRACKS_A_THREAD, UNSTEADY_SAY, WEEK_HALF_LIFE,
    WEEK_SPILL, YEAR_HALF_LIFE,
};
use crate::forecast::weights::{decay, ratio};
use crate::model::{Share, Units};

/// Whose season an item follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::forecast) enum Source {
    None,
    Category,
    Own,
    /// Its own, with the noise of single weeks evened out.
    Smoothed,
}

/// A week or a year, cut into slots.
#[derive(Clone, Copy, Debug)]
pub(in crate::forecast) struct Cycle {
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
        Self { length: 7, slots: 7, origin, slots_a_period: 1.0, half_life: WEEK_HALF_LIFE }
    }

    /// Slots follow the calendar, as a year is not 52 weeks.
    pub fn year(step: Step, origin: usize) -> Self {
        let (length, slots) = (step.in_a_year(), step.in_a_year().min(52));
        let slots_a_period = slots as f64 * step.usual_days() / DAYS_A_YEAR;
        Self { length, slots, origin, slots_a_period, half_life: YEAR_HALF_LIFE }
    }

    /// For a history of less than a year, which is all that is known of the year.
    pub fn cut_to(self, seen: usize) -> Self {
        Self { length: self.length.min(seen), ..self }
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

    /// Each slot gives this share to each of its neighbours.
    fn spilled(mut self, share: Share) -> Self {
        let Some((&first, &(mut before))) = self.0.first().zip(self.0.last()) else { return self };
        for at in 0..self.0.len() {
            let (own, after) = (self.0[at], *self.0.get(at + 1).unwrap_or(&first));
            for part in 0..3 {
                self.0[at][part] =
                    (1.0 - 2.0 * share) * own[part] + share * (before[part] + after[part]);
            }
            before = own;
        }
        self
    }

    fn smoothed(&self) -> Self {
        (0..SMOOTHING_ROUNDS).fold(self.clone(), |tally, _| tally.spilled(0.25))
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

pub(in crate::forecast) struct Seasons {
    pub cycle: Cycle,
    /// By period up to the origin.
    pub slots: Vec<usize>,
    pub whole_range: Vec<f64>,
    by_category: BTreeMap<usize, Vec<f64>>,
    smoothed_by_category: BTreeMap<usize, Vec<f64>>,
    by_track: Vec<Tally>,
    /// By track, how far it follows its own season alone, because that has come again.
    proof: Vec<Share>,
}

impl Seasons {
    /// `None` until the history holds a whole cycle.
    pub(super) fn find(
        tracks: &[&Track],
        seen: usize,
        cycle: Cycle,
        closures: &Closures,
        trends: &Trends,
    ) -> Option<Self> {
        if seen < cycle.length || cycle.slots < 2 {
            return None;
        }
        let slots: Vec<usize> = (0..seen).map(|period| cycle.slot(period)).collect();
        let weights = decay(seen, cycle.half_life * cycle.length as f64);
        let open: Vec<f64> = (0..seen).map(|period| f64::from(closures.is_open(period))).collect();
        let span =
            Span { cycle, slots: &slots, weights: &weights, open: &running_sums(open.into_iter()) };
        let of_track = |track: &&Track| match trends.past(track.category) {
            Some(past) => span.tally(&Vec::from_iter(
                track.basis().iter().zip(past).map(|(sold, level)| sold / level),
            )),
            None => span.tally(&track.basis()[..seen]),
        };
        let mut by_track: Vec<Tally> =
            tracks.par_iter().with_min_len(TRACKS_A_THREAD).map(of_track).collect();
        let (mut all, mut categories) = (Tally::empty(cycle), BTreeMap::new());
        for ((track, tally), &is_unsteady) in
            tracks.iter().zip(&mut by_track).zip(&trends.is_unsteady)
        {
            // Its rise or fall would pass for a season of the year.
            let is_misleading = is_unsteady && cycle.slots != 7;
            if is_misleading {
                tally.0.as_flattened_mut().iter_mut().for_each(|part| *part *= UNSTEADY_SAY);
            }
            categories.entry(track.category).or_insert_with(|| Tally::empty(cycle)).add(tally);
            all.add(tally);
            if is_misleading {
                *tally = Tally::empty(cycle);
            }
        }
        let proof_of = |track: &&Track| {
            if cycle.slots == 7 { 0.0 } else { proof(&track.basis()[..seen], cycle.length) }
        };
        let proof = tracks
            .par_iter()
            .zip(&trends.is_unsteady)
            .with_min_len(TRACKS_A_THREAD)
            .map(|(track, &is_unsteady)| if is_unsteady { 0.0 } else { proof_of(track) })
            .collect();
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
        Some(Self { cycle, slots, whole_range, by_category, smoothed_by_category, by_track, proof })
    }

    /// By slot, for the track at this position. `None` is flat.
    pub fn index(
        &self,
        position: usize,
        category: usize,
        source: Source,
    ) -> Option<Cow<'_, [f64]>> {
        let (usual, proof) = (self.shrunk_index(position, category, source), self.proof[position]);
        if proof == 0.0 {
            return usual;
        }
        let mut own = self.by_track[position].index(&self.by_category[&category], PROVEN_PRIOR);
        for (slot, own) in own.iter_mut().enumerate() {
            *own = proof * *own + (1.0 - proof) * usual.as_ref().map_or(1.0, |usual| usual[slot]);
        }
        Some(own.into())
    }

    /// Only what the category showed, for a past origin that must not see an item's own later sales.
    pub fn of_category(&self, category: usize) -> Cow<'_, [f64]> {
        self.by_category[&category].as_slice().into()
    }

    fn shrunk_index(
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

/// From 0 to 1, how closely the latest year repeats the swings of the year before. Chance counts against it.
fn proof(demand: &[Units], year: usize) -> Share {
    let pairs = || {
        demand
            .iter()
            .rev()
            .zip(demand.iter().rev().skip(year))
            .take(year)
            .filter(|(now, then)| !(*now + *then).is_nan())
    };
    let (count, sums) = pairs().fold((0.0, [0.0; 2]), |(count, sums), (now, then)| {
        (count + 1.0, [sums[0] + now, sums[1] + then])
    });
    if count < LEAST_KNOWN * year as f64 || sums.contains(&0.0) {
        return 0.0;
    }
    let (mut apart, mut swings) = (0.0, 0.0);
    for (now, then) in pairs() {
        let (now, then) = (now * count / sums[0], then * count / sums[1]);
        (apart, swings) =
            (apart + (now - then).powi(2), swings + (now - 1.0).powi(2) + (then - 1.0).powi(2));
    }
    let by_chance = count * count * (1.0 / sums[0] + 1.0 / sums[1]);
    let agreement = 1.0 - f64::max(apart, by_chance) / swings;
    // A mild season is no worse for being evened out.
    let is_sharp = swings > 2.0 * count * SHARP_SEASON * SHARP_SEASON;
    if is_sharp {
        ((agreement - PROVEN_AGREEMENT[0]) / (PROVEN_AGREEMENT[1] - PROVEN_AGREEMENT[0]))
            .clamp(0.0, 1.0)
    } else {
        0.0
    }
}

/// From 0, the sum up to each value.
fn running_sums(values: impl ExactSizeIterator<Item = f64>) -> Vec<f64> {
    let (mut sums, mut sum) = (Vec::with_capacity(values.len() + 1), 0.0);
    sums.push(sum);
    sums.extend(values.map(|value| {
        sum += value;
        sum
    }));
    sums
}

/// The periods up to an origin.
struct Span<'a> {
    cycle: Cycle,
    slots: &'a [usize],
    /// Those of the last periods.
    weights: &'a [f64],
    /// The running count of the periods in which the shop was open.
    open: &'a [f64],
}

impl Span<'_> {
    fn tally(&self, demand: &[Units]) -> Tally {
        let (cycle, count) = (self.cycle, demand.len());
        let first = count - self.weights.len();
        let earliest = first.saturating_sub(cycle.length);
        let sums = running_sums(demand[earliest..].iter().map(|sold| sold.max(0.0)));
        let counts = running_sums(demand[earliest..].iter().map(|sold| f64::from(!sold.is_nan())));
        let (mut tally, periods_a_slot) =
            (Tally::empty(cycle), cycle.slots_a_period.recip().round().max(1.0));
        for (period, weight) in (first..).zip(self.weights) {
            let from = period.saturating_sub(cycle.length / 2).min(count - cycle.length);
            let around =
                |running: &[f64], from: usize| running[from + cycle.length] - running[from];
            let [sold, seen] = [&sums, &counts].map(|running| around(running, from - earliest));
            if sold > 0.0
                && seen >= LEAST_KNOWN * around(self.open, from)
                && !demand[period].is_nan()
            {
                // A large item counts for more in a pool, but not in proportion.
                let root = (sold / seen).sqrt();
                let slot = &mut tally.0[self.slots[period]];
                slot[0] += weight * demand[period] / root;
                slot[1] += weight * root;
                slot[2] += weight / periods_a_slot;
            }
        }
        if cycle.has_weeks() { tally.spilled(WEEK_SPILL) } else { tally }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::forecast::calendar::Calendar;
    use crate::model::testing::assert_near;

    #[test]
    fn growth_leaves_no_mark_on_the_season() {
        let calendar = Calendar { first: jiff::civil::date(2024, 1, 1), step: Step::MONTH };
        let track =
            Track::of((0..30).map(|month| {
                1e4 * 1.04_f64.powi(month) * if month % 12 == 11 { 3.0 } else { 1.0 }
            }));
        let trends = Trends::find(&[&track], 30, Step::MONTH);
        let cycle = Cycle::year(Step::MONTH, 30);
        let index = Seasons::find(&[&track], 30, cycle, &Closures::none(calendar, 30), &trends)
            .unwrap()
            .whole_range;
        assert_near(index[cycle.slot(35)] / index[cycle.slot(34)], 3.0, 0.15);
        assert_near(index[cycle.slot(30)] / index[cycle.slot(29)], 1.0, 0.02);
    }
}

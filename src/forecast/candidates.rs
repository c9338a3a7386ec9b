//! The simple forecasts that are blended. Each is a level times a season.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::calendar::Step;
use super::season::{Cycle, Seasons, Source};
use super::unseen::{Track, known, mean};
use super::weights::{decay, ratio, weighted_sum};
use crate::model::{Share, Units};

/// Of the levels, in periods.
const HALF_LIVES: [f64; 5] = [1.0, 3.0, 10.0, 40.0, 160.0];
/// One more level is this one with its spikes cut off, so that a promotion does not linger.
const TRIMMED_FROM: usize = 2;
const TRIMMED: usize = HALF_LIVES.len();
const SPIKE: f64 = 2.0;
/// The level against which an item's sales are erratic or steady.
const SETTLED: usize = 3;
/// Each level leans on the next longer one as on this many periods. Off season, when sales say
/// nothing, the longer one then takes over.
const LEAN: f64 = 0.5;
/// An item with fewer periods is partly taken to be this erratic.
const FEW_PERIODS: f64 = 8.0;
const USUAL_VOLATILITY: f64 = 0.6;

const LEVEL_PRIOR: [Share; LEVELS] = [0.12, 0.24, 0.24, 0.2, 0.04, 0.16];
const LEVELS: usize = HALF_LIVES.len() + 1;

/// A season of the week, one of the year, and their share of the blend before any learning.
type Variant = (Source, Source, Share);

const VARIANTS: [Variant; 4] = [
    (Source::None, Source::Category, 0.45),
    (Source::None, Source::Own, 0.27),
    (Source::None, Source::Smoothed, 0.2),
    (Source::None, Source::None, 0.08),
];
const DAILY_VARIANTS: [Variant; 6] = [
    (Source::Own, Source::Category, 0.25),
    (Source::Own, Source::Smoothed, 0.1),
    (Source::Category, Source::Category, 0.2),
    (Source::Own, Source::None, 0.2),
    (Source::Category, Source::None, 0.2),
    (Source::None, Source::None, 0.05),
];

fn variants(step: Step) -> &'static [Variant] {
    if step == Step::DAY { &DAILY_VARIANTS } else { &VARIANTS }
}

/// By candidate, its share of the blend before any learning.
pub(super) fn prior(step: Step) -> Vec<Share> {
    variants(step).iter().flat_map(|variant| LEVEL_PRIOR.map(|share| share * variant.2)).collect()
}

/// The same blend with its spikes left in, which forecasts the mean and not the usual period.
pub(super) fn untrimmed(shares: &[Share]) -> Vec<Share> {
    let mut shares = shares.to_vec();
    for levels in shares.chunks_mut(LEVELS) {
        levels[TRIMMED_FROM] += std::mem::take(&mut levels[TRIMMED]);
    }
    shares
}

/// How far the yearly season moves a forecast, as a logarithm: the category's, and the item's own
/// beyond that.
pub(super) fn swings(candidates: &[Units], step: Step) -> [f64; 2] {
    let with = |year: Source| {
        let at = variants(step).iter().position(|variant| variant.1 == year).unwrap_or(0);
        // Half a unit keeps the rare sales of a slow item from looking like a season.
        candidates[at * LEVELS + TRIMMED_FROM] + 0.5
    };
    let swing = |from, to| (with(to) / with(from)).ln().abs();
    [swing(Source::None, Source::Category), swing(Source::Category, Source::Smoothed)]
}

/// Moves a part of the shares of the variants with one yearly season to those with the others.
pub(super) fn distrust(shares: &mut [Share], step: Step, year: Source, part: Share) {
    let finer = |other: Source| other != year && other != Source::None;
    let total: Share =
        variants(step).iter().filter(|variant| finer(variant.1)).map(|variant| variant.2).sum();
    for from in (0..variants(step).len()).filter(|&at| variants(step)[at].1 == year) {
        for level in 0..LEVELS {
            let moved = part * shares[from * LEVELS + level];
            shares[from * LEVELS + level] -= moved;
            for (to, variant) in
                variants(step).iter().enumerate().filter(|(_, variant)| finer(variant.1))
            {
                shares[to * LEVELS + level] += moved * variant.2 / total;
            }
        }
    }
}

/// Some periods, as how much of each slot of the week and the year they hold.
pub(super) struct Exposure(Vec<((usize, usize), f64)>);

/// What could be known after some number of periods.
pub(super) struct Origin<'a> {
    tracks: &'a [&'a Track],
    seen: usize,
    variants: &'static [Variant],
    pub week: Option<Seasons>,
    pub year: Option<Seasons>,
    /// For an origin that is too early to have a yearly season, the one that was found later.
    hindsight: Option<&'a Seasons>,
    step: Step,
    weights: [Vec<f64>; HALF_LIVES.len()],
}

/// One season of one item. A part that is `None` is flat.
struct Season<'a> {
    week: Option<Cow<'a, [f64]>>,
    year: Option<Cow<'a, [f64]>>,
}

impl Season<'_> {
    fn over(&self, exposure: &Exposure) -> f64 {
        let at = |index: &Option<Cow<[f64]>>, slot: usize| {
            index.as_ref().map_or(1.0, |index| index[slot])
        };
        let slots = exposure.0.iter();
        slots.map(|&((day, week), share)| share * at(&self.week, day) * at(&self.year, week)).sum()
    }
}

/// One item's seasons, each with the levels that go with it.
pub(super) struct Fit<'a> {
    seasons: Vec<(Season<'a>, [Units; LEVELS])>,
    /// The typical miss of one period, as a share of the level.
    pub volatility: f64,
    /// The standard deviation of one period around the season, as a share of the level.
    pub variation: f64,
    pub known_periods: f64,
}

impl<'a> Origin<'a> {
    pub fn new(tracks: &'a [&'a Track], seen: usize, step: Step) -> Self {
        let week = (step == Step::DAY).then(|| Seasons::find(tracks, seen, Cycle::week(seen)));
        Self {
            tracks,
            seen,
            variants: variants(step),
            week: week.flatten(),
            year: Seasons::find(tracks, seen, Cycle::year(step, seen)),
            hindsight: None,
            step,
            weights: HALF_LIVES.map(|half_life| decay(seen, half_life)),
        }
    }

    /// Lends the origin the seasons of the categories, if it has none. An item's own would give its
    /// sales away.
    pub fn with_hindsight(self, seasons: Option<&'a Seasons>) -> Self {
        Self { hindsight: seasons.filter(|_| self.year.is_none()), ..self }
    }

    fn seasons(&self) -> [Option<&Seasons>; 2] {
        [self.week.as_ref(), self.year.as_ref().or(self.hindsight)]
    }

    pub fn exposure(&self, periods: impl Iterator<Item = (usize, Share)>) -> Exposure {
        let mut slots = BTreeMap::new();
        for (period, share) in periods {
            let [day, week] =
                self.seasons().map(|seasons| seasons.map_or(0, |found| found.cycle.slot(period)));
            *slots.entry((day, week)).or_default() += share;
        }
        Exposure(slots.into_iter().collect())
    }

    pub fn fit(&self, position: usize) -> Fit<'_> {
        let track = self.tracks[position];
        let first = self.seen - self.weights[HALF_LIVES.len() - 1].len();
        let demand = &track.demand[first..self.seen];
        let sold: Vec<Units> =
            demand.iter().map(|&sold| if sold.is_nan() { 0.0 } else { sold }).collect();
        let is_known: Vec<f64> = demand.iter().map(|sold| f64::from(!sold.is_nan())).collect();
        let sums = self.weights.each_ref().map(|weights| weighted_sum(&sold, weights));
        let mut fit = Fit {
            seasons: Vec::with_capacity(self.variants.len()),
            volatility: 0.0,
            variation: 0.0,
            known_periods: is_known.iter().sum(),
        };
        let mut exposed = is_known.clone();
        for &(week, year, _) in self.variants {
            exposed.copy_from_slice(&is_known);
            let year = if self.hindsight.is_some() { Source::Category } else { year };
            let [weeks, years] = self.seasons();
            let [week, year] = [(weeks, week), (years, year)].map(|(seasons, source)| {
                let seasons = seasons?;
                let index = seasons.index(position, track.category, source)?;
                let slots = exposed.iter_mut().zip(&seasons.slots[first..]);
                slots.for_each(|(exposed, &slot)| *exposed *= index[slot]);
                Some(index)
            });
            let levels = self.levels(&sold, &exposed, sums);
            if fit.seasons.is_empty() {
                fit.measure_noise(&sold, &exposed, levels[SETTLED], &self.weights[SETTLED]);
            }
            fit.seasons.push((Season { week, year }, levels));
        }
        if self.year.is_some() || self.week.is_some() {
            // A season that was fitted to these very sales hides some of their noise.
            let lag = if self.step == Step::DAY { 7 } else { 1 };
            fit.variation = fit.variation.max(variation_from_steps(demand, lag));
        }
        fit
    }

    /// `exposed` is the season in each known period, and 0 in the others.
    fn levels(
        &self,
        sold: &[Units],
        exposed: &[f64],
        sums: [f64; HALF_LIVES.len()],
    ) -> [Units; LEVELS] {
        let exposures = self.weights.each_ref().map(|weights| weighted_sum(exposed, weights));
        let leaning =
            |sum: f64, at: usize, longer: Units| (sum + LEAN * longer) / (exposures[at] + LEAN);
        let (mut levels, longest) = ([0.0; LEVELS], HALF_LIVES.len() - 1);
        levels[longest] = ratio(sums[longest], exposures[longest]);
        for at in (0..longest).rev() {
            levels[at] = leaning(sums[at], at, levels[at + 1]);
        }
        let level = levels[TRIMMED_FROM];
        let recent = sold.iter().zip(exposed).rev().zip(self.weights[TRIMMED_FROM].iter().rev());
        let trimmed = recent
            .map(|((sold, exposed), weight)| weight * sold.min(SPIKE * level * exposed + 1.0));
        levels[TRIMMED] = leaning(trimmed.sum(), TRIMMED_FROM, level);
        levels
    }
}

impl Fit<'_> {
    fn measure_noise(&mut self, sold: &[Units], exposed: &[f64], level: Units, weights: &[f64]) {
        let (mut total, mut misses, mut squares, mut seasons) = (0.0, 0.0, 0.0, 0.0);
        for ((sold, exposed), weight) in sold.iter().zip(exposed).rev().zip(weights.iter().rev()) {
            let miss = sold - level * exposed;
            total += weight * sold;
            misses += weight * miss.abs();
            squares += weight * miss * miss;
            seasons += weight * exposed * exposed;
        }
        let count = self.known_periods;
        let doubt = (1.0 - count / FEW_PERIODS).max(0.0);
        self.volatility = (1.0 - doubt) * ratio(misses, total).min(2.0) + doubt * USUAL_VOLATILITY;
        // One period shows no spread, and a single sale must not pass for certain.
        self.variation = if count > 1.0 {
            ratio((ratio(squares, seasons) * count / (count - 1.0)).sqrt(), level)
        } else {
            1.0
        };
    }

    pub fn candidates(&self, exposure: &Exposure) -> Vec<Units> {
        let mut candidates = Vec::with_capacity(LEVELS * self.seasons.len());
        for (season, levels) in &self.seasons {
            let periods = season.over(exposure);
            candidates.extend(levels.map(|level| level * periods));
        }
        candidates
    }

    pub fn blended(&self, shares: &[Share], exposure: &Exposure) -> Units {
        let seasons = self.seasons.iter().zip(shares.chunks(LEVELS));
        seasons
            .map(|((season, levels), shares)| weighted_sum(levels, shares) * season.over(exposure))
            .sum()
    }

    /// The blend in an average period.
    pub fn level(&self, shares: &[Share]) -> Units {
        let seasons = self.seasons.iter().zip(shares.chunks(LEVELS));
        seasons.map(|((_, levels), shares)| weighted_sum(levels, shares)).sum()
    }
}

/// The standard deviation that the usual step between like periods implies, as a share of the mean.
fn variation_from_steps(demand: &[Units], lag: usize) -> f64 {
    let steps =
        demand.iter().zip(demand.iter().skip(lag)).map(|(before, after)| (after - before).abs());
    let step = mean(steps.filter(|step| !step.is_nan())).unwrap_or(0.0);
    ratio(step / std::f64::consts::FRAC_2_SQRT_PI, mean(known(demand)).unwrap_or(0.0))
}

//! Past forecasts beside what then sold: the evidence that the blend and the errors are learned from.

use std::ops::RangeInclusive;

use rayon::prelude::*;

use super::calendar::Step;
use super::candidates::Origin;
use super::season::{Cycle, Seasons};
use super::unseen::Track;
use crate::model::{Share, Units};

/// The least history that a past forecast is made from, in periods.
const FIRST_ORIGIN: usize = 4;
const ORIGINS: RangeInclusive<usize> = 40..=104;
/// In origins.
const ORIGIN_HALF_LIFE: f64 = 40.0;
/// Items times origins times periods. A larger buy learns from fewer origins, and then from a sample.
const MOST_WORK: usize = 5_000_000;
const SAMPLE: RangeInclusive<usize> = 50..=1_500;
/// Where the yearly season is used, an origin that could not see it yet has this much say.
const SEASONLESS_SAY: Share = 0.15;
/// It borrows the season that was found later, if that is pooled over this many items.
const LEAST_POOL: usize = 6;
/// It is not needed beside this many origins with a season, and this many cases from them.
const ENOUGH_SEASONAL: (usize, usize) = (8, 60);
/// The part of a year's origins that should see the season, even if the horizon must shrink for it.
const SEASONAL_ORIGINS: Share = 0.15;

/// How many periods after its origin an order starts to sell, and for how many it sells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Horizon {
    pub lead: usize,
    pub cover: usize,
}

impl Horizon {
    /// With little more than a year of history, only a short order could have been forecast with its
    /// season. Those say more than long ones that were forecast without it.
    fn testable(self, seen: usize, step: Step) -> Self {
        let year = step.in_a_year();
        if step == Step::DAY || seen < year + 2 {
            return self;
        }
        let room = seen - year;
        let reach =
            room.saturating_sub((SEASONAL_ORIGINS * year as f64).round() as usize).max(room / 2);
        let cover = self.cover.min(reach);
        Self { lead: self.lead.min(reach - cover), cover }
    }
}

/// One item at one past origin.
pub(super) struct Case {
    pub origin: usize,
    pub candidates: Vec<Units>,
    pub volatility: f64,
    pub actual: Units,
    pub weight: f64,
    /// Whether the origin had a yearly season of its own.
    pub is_seasonal: bool,
}

pub(super) struct Cases {
    pub all: Vec<Case>,
    /// The one that was tested.
    pub horizon: Horizon,
    /// Those that saw no season count for little.
    pub origins: f64,
    /// Whether the yearly season is in use, but no origin could test it.
    pub is_season_untested: bool,
}

impl Cases {
    pub fn gather(tracks: &[&Track], seen: usize, step: Step, wanted: Horizon) -> Self {
        let horizon = wanted.testable(seen, step);
        let mut sample: Vec<&Track> = tracks
            .iter()
            .copied()
            .filter(|track| track.demand.iter().any(|&sold| sold > 0.0))
            .collect();
        let most =
            (MOST_WORK / (sample.len() * seen).max(1)).clamp(*ORIGINS.start(), *ORIGINS.end());
        let last = seen.saturating_sub(horizon.lead + horizon.cover);
        let mut origins: Vec<usize> = (FIRST_ORIGIN..=last).rev().take(most).collect();
        let size =
            (MOST_WORK / (origins.len() * seen).max(1)).clamp(*SAMPLE.start(), *SAMPLE.end());
        if sample.len() > size {
            fastrand::Rng::with_seed(1).shuffle(&mut sample);
            sample.truncate(size);
        }
        let year = step.in_a_year();
        // Days are too many for a year of origins, and a short order hardly feels the yearly season.
        let say = |origin: usize| {
            if origin < year && seen >= year && step != Step::DAY { SEASONLESS_SAY } else { 1.0 }
        };
        // A few items would pool little more than their own noise.
        let hindsight = (step != Step::DAY && sample.len() >= LEAST_POOL)
            .then(|| Seasons::find(&sample, seen, Cycle::year(step, seen)))
            .flatten();
        origins.retain(|&origin| say(origin) == 1.0 || sample.len() >= LEAST_POOL);
        let at_origin = |&origin: &usize| {
            let weight = say(origin) * 0.5_f64.powf((last - origin) as f64 / ORIGIN_HALF_LIFE);
            let known_then = Origin::new(&sample, origin, step).with_hindsight(hindsight.as_ref());
            cases_at(&known_then, &sample, origin, horizon, weight)
        };
        let at_origins = |origins: &[usize]| -> Vec<Case> {
            origins.par_iter().flat_map_iter(at_origin).collect()
        };
        let seasonal = origins.partition_point(|&origin| say(origin) == 1.0);
        let mut all = at_origins(&origins[..seasonal]);
        // Hindsight stands in only until the seasonal origins can speak for themselves.
        if seasonal < ENOUGH_SEASONAL.0 || all.len() < ENOUGH_SEASONAL.1 {
            all.extend(at_origins(&origins[seasonal..]));
        } else {
            origins.truncate(seasonal);
        }
        Self {
            all,
            horizon,
            is_season_untested: seen >= year && last < year && step != Step::DAY,
            origins: origins.into_iter().map(say).sum(),
        }
    }

    /// Overlapping selling periods, of few items, tell less than their number suggests.
    pub fn evidence(&self) -> f64 {
        self.all.len() as f64 / (self.horizon.cover as f64).sqrt()
    }

    /// How many selling periods were seen that do not overlap.
    pub fn selling_periods(&self) -> f64 {
        self.origins / self.horizon.cover as f64
    }
}

fn cases_at(
    origin: &Origin,
    tracks: &[&Track],
    seen: usize,
    horizon: Horizon,
    weight: f64,
) -> Vec<Case> {
    let selling = seen + horizon.lead..seen + horizon.lead + horizon.cover;
    let exposure = origin.exposure(selling.clone().map(|period| (period, 1.0)));
    let case = |(position, track): (usize, &&Track)| {
        let actual =
            Some(track.demand[selling.clone()].iter().sum()).filter(|sum: &f64| !sum.is_nan())?;
        let fit = origin.fit(position);
        let candidates = fit.candidates(&exposure);
        let has_sold = candidates.iter().any(|&forecast| forecast > 0.0);
        has_sold.then_some(Case {
            origin: seen,
            candidates,
            volatility: fit.volatility,
            actual,
            weight,
            is_seasonal: origin.year.is_some(),
        })
    };
    tracks.iter().enumerate().filter_map(case).collect()
}

//! The forecast itself: each item's demand on its own selling days.

use std::collections::BTreeMap;
use std::ops::Range;

use jiff::civil::Date;
use rayon::prelude::*;

use super::blend::Blend;
use super::calendar::{Calendar, Days, Step, days_after};
use super::candidates::{Exposure, Origin, prior, untrimmed};
use super::cases::{Cases, Horizon};
use super::errors::Errors;
use super::season::Seasons;
use super::unseen::{Track, known, mean};
use super::weights::{TRACKS_A_THREAD, ratio};
use crate::model::{Demand, Moments, Share, Units};

/// Items whose lead times differ share the lessons of at most this many horizons.
const MOST_HORIZONS: usize = 3;
/// With less [`Cases::evidence`], or fewer periods before the last origin, past errors say too little.
const LEAST_EVIDENCE: f64 = 15.0;
const LEAST_PERIODS: usize = 7;
/// An item with no sales of its own has a spread this much wider than its like item's.
const BORROWED_STRETCH: f64 = 0.4;
/// A path covers at most this many periods, up to the end of selling.
const LONGEST_PATH: usize = 370;

pub(super) struct ItemForecast {
    pub demand: Demand,
    /// The mean demand from the stock count to the start of selling.
    pub before_selling: Units,
    /// Its selling days against average ones.
    pub season: f64,
    /// The mean demand in each of [`Overview::ahead`].
    pub path: Vec<f32>,
}

/// What a forecast found about the buy as a whole.
#[derive(Debug)]
pub(crate) struct Overview {
    /// The periods that each item's path covers.
    pub ahead: Range<usize>,
    /// From January on, sales against the average, if a whole year was seen.
    pub months: Option<[f64; 12]>,
    /// From Monday on, the same for a history by day.
    pub weekdays: Option<[f64; 7]>,
    /// Whether some range rests on a rule of thumb, for want of past errors.
    pub is_rough: bool,
    /// The correlation between items' past errors, where there were enough.
    pub together: Option<Share>,
}

/// What the past teaches about orders with one horizon.
struct Lesson {
    wanted: Horizon,
    tested: Horizon,
    blend: Blend,
    errors: Option<Errors>,
}

impl Lesson {
    fn learn(tracks: &[&Track], seen: usize, step: Step, wanted: Horizon) -> Self {
        let cases = Cases::gather(tracks, seen, step, wanted);
        let tested = cases.horizon;
        if cases.evidence() < LEAST_EVIDENCE || seen < tested.lead + tested.cover + LEAST_PERIODS {
            return Self {
                wanted,
                tested,
                blend: Blend::of(untrimmed(&prior(step))),
                errors: None,
            };
        }
        let blend = Blend::learn(&cases, step);
        Self { wanted, tested, errors: Some(Errors::learn(&cases, &blend)), blend }
    }
}

/// All that items with the same selling days have in common.
struct Window {
    horizon: Horizon,
    /// In periods.
    length: f64,
    selling: Exposure,
    /// The part of the wait for selling that the history covers, and the rest.
    waited: Days,
    waiting: Exposure,
    waiting_length: f64,
}

impl Window {
    fn new(
        origin: &Origin,
        calendar: Calendar,
        seen: usize,
        counted_on: Date,
        selling: Days,
    ) -> Self {
        let (length, now) = (calendar.length(selling), calendar.period(seen).from);
        let waiting = Days::new(counted_on.max(now), selling.from);
        let lead = calendar.length(Days::new(now, selling.from)).round() as usize;
        Self {
            horizon: Horizon { lead, cover: (length.round() as usize).max(1) },
            length,
            selling: origin.exposure(calendar.shares(selling)),
            waited: Days::new(counted_on, now.min(selling.from)),
            waiting: origin.exposure(calendar.shares(waiting)),
            waiting_length: calendar.length(waiting),
        }
    }
}

/// An item's blend, before its errors are known.
struct Point {
    lesson: usize,
    selling: Units,
    waiting: Units,
    level: Units,
    path: Vec<f32>,
    volatility: f64,
    /// The deviation as a share of the mean, by the rule for short histories.
    rough_spread: Share,
}

/// `selling` has the days of each track that is to be forecast.
pub(super) fn forecast(
    tracks: &[&Track],
    selling: &[Option<Days>],
    calendar: Calendar,
    counted_on: Date,
    seen: usize,
) -> (Vec<Option<ItemForecast>>, Overview) {
    let origin = Origin::new(tracks, seen, calendar.step);
    let mut windows = BTreeMap::new();
    for &days in selling.iter().flatten() {
        windows
            .entry(days)
            .or_insert_with(|| Window::new(&origin, calendar, seen, counted_on, days));
    }
    let sells = selling.iter().flatten().filter(|days| !days.is_empty());
    let mut lessons: Vec<Lesson> = (typical(sells.map(|days| windows[days].horizon).collect())
        .into_iter())
    .map(|horizon| Lesson::learn(tracks, seen, calendar.step, horizon))
    .collect();
    let end = windows.keys().map(|&days| calendar.periods_in(days).end).fold(seen, usize::max);
    let ahead = seen.max(end.saturating_sub(LONGEST_PATH))..end;
    let periods: Vec<Exposure> =
        ahead.clone().map(|period| origin.exposure([(period, 1.0)].into_iter())).collect();

    let point = |(position, days): (usize, &Option<Days>)| {
        let (window, fit) = (&windows[&(*days)?], origin.fit(position));
        let distance = |lesson: &Lesson| {
            lesson.wanted.lead.abs_diff(window.horizon.lead)
                + lesson.wanted.cover.abs_diff(window.horizon.cover)
        };
        let lesson = (0..lessons.len()).min_by_key(|&at| distance(&lessons[at]))?;
        let shares = &lessons[lesson].blend.shares_for(
            fit.volatility,
            &fit.candidates(&window.selling),
            calendar.step,
        );
        Some(Point {
            lesson,
            selling: fit.blended(shares, &window.selling),
            waiting: fit.blended(shares, &window.waiting),
            level: fit.level(shares),
            path: periods.iter().map(|period| fit.blended(shares, period) as f32).collect(),
            volatility: fit.volatility,
            // The noise of the periods to come, and the error in the mean of those that were seen.
            rough_spread: fit.variation
                * (ratio(1.0, window.length) + 1.0 / fit.known_periods).sqrt(),
        })
    };
    let points: Vec<Option<Point>> =
        selling.par_iter().enumerate().with_min_len(TRACKS_A_THREAD).map(point).collect();

    let finish = |((point, days), track): ((Option<Point>, &Option<Days>), &&Track)| {
        let (point, window) = (point?, &windows[&(*days)?]);
        let lesson = &mut lessons[point.lesson];
        let mut forecast = match constant(&track.demand, calendar.step) {
            Some(sold) => ItemForecast::certain(sold, window, ahead.len()),
            None => ItemForecast::uncertain(point, window, lesson, track.unseen.borrowed),
        };
        let sold = |(period, share): (usize, Share)| share * track.demand[period].max(0.0);
        forecast.before_selling += calendar.shares(window.waited).map(sold).sum::<f64>();
        Some(forecast)
    };
    let items = points.into_iter().zip(selling).zip(tracks).map(finish).collect();
    let is_rough = lessons.iter().any(|lesson| lesson.errors.is_none());
    let together = mean(lessons.iter().filter_map(|lesson| Some(lesson.errors.as_ref()?.together)));
    (items, Overview { together, ..Overview::new(&origin, calendar, seen, ahead, is_rough) })
}

/// A few horizons that stand for all of them.
fn typical(mut horizons: Vec<Horizon>) -> Vec<Horizon> {
    horizons.sort_unstable();
    let mut distinct = horizons.clone();
    distinct.dedup();
    if distinct.len() > MOST_HORIZONS {
        let middle = |part: usize| horizons[(2 * part + 1) * horizons.len() / (2 * MOST_HORIZONS)];
        distinct = (0..MOST_HORIZONS).map(middle).collect();
        distinct.dedup();
    }
    // Items that never get to sell still need a blend.
    distinct.extend(distinct.is_empty().then_some(Horizon { lead: 0, cover: 1 }));
    distinct
}

/// What an item sold in every period, if that never varied in the whole history or in a year.
fn constant(demand: &[Units], step: Step) -> Option<Units> {
    let first = known(demand).next()?;
    let is_long = || known(demand).count() >= demand.len().clamp(2, step.in_a_year().max(2));
    (known(demand).all(|sold| sold == first) && is_long()).then_some(first)
}

/// To twelve figures, so that the rounding error of many averages does not show.
fn tidy(units: Units) -> Units {
    let scale = 10_f64.powf(11.0 - units.log10().floor());
    if scale.is_normal() { (units * scale).round() / scale } else { units }
}

impl ItemForecast {
    fn certain(sold: Units, window: &Window, periods: usize) -> Self {
        Self {
            demand: Moments { mean: tidy(sold * window.length), std_dev: 0.0 }.into(),
            before_selling: tidy(sold * window.waiting_length),
            season: 1.0,
            path: vec![sold as f32; periods],
        }
    }

    fn uncertain(mut point: Point, window: &Window, lesson: &mut Lesson, borrowed: Share) -> Self {
        let wider = 1.0 + BORROWED_STRETCH * borrowed;
        let (scale, demand) = match &mut lesson.errors {
            Some(errors) if point.selling > 0.0 => {
                // A longer order evens out more noise, and a later one drifts further.
                let Horizon { lead, cover } = lesson.tested;
                let evening = (cover as f64 / window.length).powf(0.2);
                let drift = ((window.horizon.lead + window.horizon.cover) as f64
                    / (lead + cover) as f64)
                    .powf(0.1);
                let (scale, shape) =
                    errors.of(point.selling, point.volatility, wider * evening * drift);
                let mean = tidy(scale * point.selling);
                let certain = || Moments { mean, std_dev: 0.0 }.into();
                (scale, shape.map_or_else(certain, |shape| Demand::forecast(mean, shape)))
            }
            _ => {
                let spread =
                    if point.rough_spread > 1e-6 { wider * point.rough_spread } else { 0.0 };
                (1.0, Moments { mean: 1.0, std_dev: spread }.scaled(tidy(point.selling)).into())
            }
        };
        point.path.iter_mut().for_each(|mean| *mean *= scale as f32);
        let usual = point.level * window.length;
        Self {
            demand,
            before_selling: tidy(scale * point.waiting),
            season: if usual > 0.0 { point.selling / usual } else { 1.0 },
            path: point.path,
        }
    }
}

impl Overview {
    fn new(
        origin: &Origin,
        calendar: Calendar,
        seen: usize,
        ahead: Range<usize>,
        is_rough: bool,
    ) -> Self {
        /// The whole range's index over the coming days, averaged by what `group` makes of each.
        fn averaged<const N: usize>(
            seasons: &Seasons,
            calendar: Calendar,
            seen: usize,
            group: fn(Date) -> i8,
        ) -> [f64; N] {
            let days = (0..364).map(|count| days_after(calendar.period(seen).from, count));
            let index =
                |day: Date| seasons.whole_range[seasons.cycle.slot(calendar.period_of(day))];
            std::array::from_fn(|at| {
                mean(days.clone().filter(|&day| group(day) == at as i8).map(index)).unwrap_or(1.0)
            })
        }
        Self {
            ahead,
            months: origin
                .year
                .as_ref()
                .map(|year| averaged(year, calendar, seen, |day| day.month() - 1)),
            weekdays: (origin.week.as_ref()).map(|week| {
                averaged(week, calendar, seen, |day| day.weekday().to_monday_zero_offset())
            }),
            is_rough,
            together: None,
        }
    }
}

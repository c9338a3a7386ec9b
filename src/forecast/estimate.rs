//! Each item's demand as the plan wants it: averaged or forecast, with what the buyer typed.

use std::collections::BTreeMap;
use std::sync::Arc;

use jiff::civil::Date;
use rayon::prelude::*;

use super::calendar::{Days, days_after};
use super::dated::{self, ItemForecast, Order};
use super::history::{Closures, History, Track, Unseen};
use super::launch;
use super::lifts::{Lift, Lifts, Suspect};
use super::overview::Overview;
use super::parts::Effects;
use super::path::Path;
use super::sales::{Brief, FromSales, Need, Sales, Timing};
use super::scenarios::Scenarios;
use super::second_opinion::SecondOpinion;
use super::tuning::{LIFT_DOUBT, TRACKS_A_THREAD};
use super::weights::{known, ratio};
use crate::model::{Demand, Moments, Projection, Share, Units};

/// One item's demand, as its sales give it.
#[derive(Clone, Debug)]
pub(crate) struct Estimate {
    pub demand: Demand,
    /// At the start of selling.
    pub stock: Projection,
    pub notes: Notes,
}

/// What a buyer may want to know of an estimate. All but `unseen` are only for a forecast.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notes {
    pub unseen: Unseen,
    pub effects: Option<Effects>,
    /// Over the selling days.
    pub lift: Lift,
    pub suspect: Option<Suspect>,
    /// The mean demand from the stock count to the start of selling.
    pub before_selling: Units,
    /// Over [`Overview::ahead`].
    pub path: Path,
    /// Over the item's horizon, for one of a series of orders.
    pub scenarios: Option<Arc<Scenarios>>,
    pub second_opinion: SecondOpinion,
    /// The day that the order is for, where the shop is shut on the day that was asked for.
    pub moved_to: Option<Date>,
    /// Whether the shop is expected to be shut on all the selling days.
    pub is_shut: bool,
}

/// By item: `None` if its demand is typed, or if nothing of it had been seen yet. The plan and the
/// backtest both come through here.
pub(crate) fn estimate(sales: &Sales, brief: &Brief) -> (Vec<Option<Estimate>>, Option<Overview>) {
    let mut history = History::as_wanted(sales, brief);
    match brief.timing {
        Timing::Dated { calendar, counted_on } => {
            // An order for a closed day may move by up to a week.
            // An item that arrives too late to sell has a path up to its arrival all the same.
            let ends = brief
                .needs
                .iter()
                .filter_map(|need| need.selling)
                .map(|days| days.from.max(days.end));
            let last = ends.max().map(|end| days_after(end, 7)).max(path_end(brief));
            let end = last.map_or(0, |day| calendar.period_of(day) + 1);
            let lifts = Lifts::take_out(sales, &mut history.tracks, calendar, brief.seen, end);
            let (estimates, overview) =
                forecast(sales, brief, &history.settled(sales, brief), &lifts, counted_on);
            (estimates, Some(Overview { learned: lifts.learned(), ..overview }))
        }
        Timing::Average { cover } => {
            (averages(brief, &history.settled(sales, brief), cover as f64), None)
        }
    }
}

fn path_end(brief: &Brief) -> Option<Date> {
    brief.needs.iter().filter_map(|need| Some(need.reach?.path_end)).max()
}

fn averages(brief: &Brief, history: &History, cover: f64) -> Vec<Option<Estimate>> {
    let average = |(need, track): (&Need, &Track)| {
        (need.from_sales != FromSales::Nothing && known(&track.demand).next().is_some()).then(
            || {
                let demand = Moments::from_series(&track.demand, cover).into();
                Estimate::new(need, track, cover, demand, Notes::default(), |_| None)
            },
        )
    };
    brief.needs.iter().zip(&history.tracks).map(average).collect()
}

/// An order for days on which the shop is shut every week is for the next open day.
fn on_an_open_day(selling: Days, closures: &Closures) -> Days {
    let is_shut = |days: &Days| {
        closures.calendar.periods_in(*days).all(|period| closures.is_closed_weekday(period))
    };
    let mut next_days = (0..7).map(|later| Days::starting(days_after(selling.end, later), 1));
    let next =
        (!selling.is_empty() && is_shut(&selling)).then(|| next_days.find(|day| !is_shut(day)));
    next.flatten().unwrap_or(selling)
}

/// Multiplies the lifts into a forecast that was made without them, and returns the selling days' lift.
/// The days are those of the wait, of the forecast, and of selling.
fn put_back(forecast: &mut ItemForecast, lifts: &Lifts, item: usize, days: [Days; 3]) -> Lift {
    let [waiting, selling, shown] =
        days.map(|days| lifts.over(item, days, |period| forecast.path.near(period)));
    forecast.before_selling = waiting.apply(forecast.before_selling);
    for (period, mean) in (forecast.path.first..).zip(&mut forecast.path.means) {
        *mean = lifts.in_period(item, period).apply(f64::from(*mean)) as f32;
    }
    let (plain, mean) = (forecast.demand.mean, dated::tidy(selling.apply(forecast.demand.mean)));
    forecast.demand = if selling.added > plain * selling.times() {
        // The errors of a level near nothing say nothing of the holiday.
        Moments { mean, std_dev: mean.sqrt().hypot(LIFT_DOUBT.1 / 2.0 * mean) }.into()
    } else if forecast.demand.std_dev <= selling.doubt * plain {
        // The past errors are too small to be stretched as far as the lift is in doubt.
        Moments { mean, std_dev: selling.doubt.hypot(ratio(forecast.demand.std_dev, plain)) * mean }
            .into()
    } else {
        forecast.demand.scaled(mean / plain)
    };
    forecast.scenarios.take_if(|_| forecast.demand.shape().is_none());
    shown
}

/// The part of a horizon's demand that falls in its window, spread as if the days were independent.
fn of_window(whole: &Demand, mean: Option<Units>, horizon: Days, window: Days) -> Demand {
    let variation = ratio(whole.std_dev, whole.mean)
        * ratio(horizon.count() as f64, window.count() as f64).sqrt();
    Moments { mean: 1.0, std_dev: variation }.scaled(mean.unwrap_or(0.0)).into()
}

/// One of a series of orders is forecast over its whole horizon, but shows the demand in its own window.
fn shown_days(need: &Need, forecast_days: Days) -> Days {
    need.selling.filter(|_| need.reach.is_some()).unwrap_or(forecast_days)
}

fn forecast(
    sales: &Sales,
    brief: &Brief,
    history: &History,
    lifts: &Lifts,
    counted_on: Date,
) -> (Vec<Option<Estimate>>, Overview) {
    let closures = history.closures.as_ref().expect("a dated history has closures");
    let calendar = closures.calendar;
    let order = |(item, need): (usize, &Need)| {
        let selling = need.selling.filter(|_| need.from_sales != FromSales::Nothing)?;
        let selling =
            need.reach.map_or_else(|| on_an_open_day(selling, closures), |reach| reach.horizon);
        let lift =
            if lifts.touch(item) { lifts.over(item, selling, |_| 1.0) } else { Lift::default() };
        Some(Order {
            selling,
            follows_trend: need.growth.is_none(),
            wants_scenarios: need.reach.is_some(),
            lift,
        })
    };
    let orders: Vec<Option<Order>> = brief.needs.iter().enumerate().map(order).collect();
    let all_selling = orders
        .iter()
        .flatten()
        .map(|order| order.selling)
        .filter(|days| !days.is_empty())
        .reduce(Days::hull)
        .map(|days| {
            Days::new(days.from, path_end(brief).map_or(days.end, |end| end.max(days.end)))
        });

    // An item with typed demand still adds its sales to the seasons and the lessons.
    let has_level = |&item: &usize| {
        history.launches[item].is_none() && known(history.tracks[item].basis()).next().is_some()
    };
    let items: Vec<usize> = (0..orders.len()).filter(has_level).collect();
    let (tracks, asked): (Vec<&Track>, Vec<_>) =
        items.iter().map(|&item| (&history.tracks[item], orders[item])).unzip();
    let (found, overview) =
        dated::forecast(&tracks, &asked, closures, counted_on, brief.seen, all_selling);
    let launch = |(loan, order): (&Option<_>, &Option<Order>)| {
        Some(launch::forecast(loan.as_ref()?, calendar, (*order)?.selling, overview.ahead.clone()))
    };
    let mut forecasts: Vec<Option<ItemForecast>> =
        history.launches.iter().zip(&orders).map(launch).collect();
    items.into_iter().zip(found).for_each(|(item, found)| forecasts[item] = found);

    let mut open_periods = BTreeMap::new();
    for (order, need) in orders.iter().zip(&brief.needs) {
        let Some(days) = order.map(|order| shown_days(need, order.selling)) else { continue };
        let open = calendar.shares(days).filter(|period| closures.is_open(period.0));
        open_periods.entry(days).or_insert_with(|| open.map(|period| period.1).sum::<f64>());
    }

    let finish = |(item, forecast): (usize, Option<ItemForecast>)| {
        let (mut forecast, days) = (forecast?, orders[item]?.selling);
        let waiting = Days::new(counted_on.max(calendar.period(brief.seen).from), days.from);
        let (need, track) = (&brief.needs[item], &history.tracks[item]);
        let (horizon, days) = (days, shown_days(need, days));
        let lift = if lifts.touch(item) {
            put_back(&mut forecast, lifts, item, [waiting, horizon, days])
        } else {
            Lift::default()
        };
        let ItemForecast { demand, before_selling, effects, path, scenarios } = forecast;
        let demand = if need.reach.is_some() {
            of_window(&demand, path.over(calendar, days), horizon, days)
        } else {
            demand
        };
        let open = open_periods[&days];
        let notes = Notes {
            effects: Some(effects),
            lift,
            suspect: lifts.suspect(item, days),
            before_selling,
            path: path.clone(),
            scenarios: scenarios.filter(|_| need.from_sales == FromSales::Everything),
            second_opinion: SecondOpinion::new(sales, item, track, closures, days, open),
            moved_to: Some(days.from).filter(|_| need.selling != Some(days)),
            is_shut: open == 0.0 && !days.is_empty(),
            ..Notes::default()
        };
        let share_by = |day| {
            Some(
                path.over(calendar, Days::starting(days.from, day))?
                    / path.over(calendar, days).filter(|&all| all > 0.0)?,
            )
        };
        Some(Estimate::new(need, track, calendar.length(days), demand, notes, share_by))
    };
    (
        forecasts.into_par_iter().enumerate().with_min_len(TRACKS_A_THREAD).map(finish).collect(),
        overview,
    )
}

impl Estimate {
    /// Applies the growth, and keeps whichever figure the buyer typed. `cover` is in periods, and
    /// `share_by` is the share of the demand that comes in so many days.
    fn new(
        need: &Need,
        track: &Track,
        cover: f64,
        demand: Demand,
        mut notes: Notes,
        share_by: impl Fn(i64) -> Option<Share>,
    ) -> Self {
        let growth = need.growth.unwrap_or(1.0);
        let demand = demand.scaled(growth);
        notes.unseen = track.unseen.clone();
        notes.before_selling *= growth;
        notes.path = notes.path.scaled(growth);
        let Moments { mean, std_dev } = demand.moments();
        let demand = match need.from_sales {
            _ if cover == 0.0 => Moments::default().into(),
            FromSales::Mean { std_dev } => Moments { mean, std_dev }.into(),
            FromSales::MeanWithError(error) => Moments { mean, std_dev: error * mean }.into(),
            FromSales::Deviation { mean } => {
                notes = Notes::default();
                Moments { mean, std_dev }.into()
            }
            FromSales::Everything | FromSales::Nothing => {
                demand.with_history(&track.demand, cover, growth)
            }
        };
        Self {
            stock: need.stock.project(notes.before_selling, demand.mean, share_by),
            demand,
            notes,
        }
    }
}

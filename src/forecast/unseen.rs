//! From sales to demand: what went unseen while an item was sold out, or not yet listed.

use super::calendar::Step;
use super::sales::Sales;
use crate::model::{Gamma, Moments, Share, Units};

/// A longer silence means that the item stopped selling.
const LONGEST_STOCK_OUT_DAYS: f64 = 90.0;
/// A silence is put down to stock if ordinary sales would give it less often than this.
const IMPROBABLE: f64 = 0.01;
/// It is an off-season if sales fell below this share at that time last year.
const OFF_SEASON: Share = 0.25;
/// With this many periods of its own, an item takes only the shape of a like item's history.
const ENOUGH_OWN_PERIODS: f64 = 13.0;
/// A period that sold out is judged from this many like periods on either side.
const NEIGHBOURS: usize = 6;

/// What was made up for in an item's sales.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Unseen {
    /// Whether periods were out of stock or sold out, by the buyer's word.
    pub had_stock_outs: bool,
    /// The first period of a last silence that was put down to having no stock.
    pub ran_out_in: Option<usize>,
    /// How far it leans on a like item, from 1 with no sales of its own down to 0.
    pub borrowed: Share,
}

/// An item's demand in every period up to an origin, with NaN where it is unknown.
#[derive(Clone, Debug)]
pub(super) struct Track {
    pub demand: Vec<Units>,
    pub category: usize,
    pub unseen: Unseen,
}

pub(super) fn known(values: &[Units]) -> impl DoubleEndedIterator<Item = Units> + Clone {
    values.iter().copied().filter(|value| !value.is_nan())
}

pub(super) fn mean(values: impl Iterator<Item = Units>) -> Option<Units> {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    (count > 0.0).then(|| sum / count)
}

impl Track {
    /// With no `step` the periods have no dates, and only what the buyer said is made up for.
    pub fn new(sales: &Sales, item: usize, seen: usize, step: Option<Step>) -> Self {
        let series = &sales.series[item];
        let mut track = Self::own(sales, item, seen, step);
        if let Some(step) = step.filter(|_| series.has_run_out) {
            let longest = (LONGEST_STOCK_OUT_DAYS / step.usual_days().floor()) as usize;
            let start =
                improbable_silence(&track.demand, step).filter(|start| seen - start <= longest);
            start.into_iter().for_each(|start| track.demand[start..].fill(f64::NAN));
            track.unseen.ran_out_in = start;
        }
        if let Some(lender) = series.like {
            let mut lent = Self::own(sales, lender, seen, step).demand;
            // A new item often replaces one that has left the range.
            if let Some(start) = improbable_silence(&lent, step.unwrap_or(Step::WEEK)) {
                lent[start..].fill(f64::NAN);
            }
            track.borrow(&lent, step.map_or(usize::MAX, Step::in_a_year));
        }
        track
    }

    fn own(sales: &Sales, index: usize, seen: usize, step: Option<Step>) -> Self {
        let (series, sold) = (&sales.series[index], sales.between(index, 0..seen));
        let mut demand = vec![f64::NAN; seen];
        demand[seen - sold.len()..].copy_from_slice(sold);
        let floors: Vec<usize> = series.sold_out.iter().copied().filter(|&at| at < seen).collect();
        lift(&mut demand, &floors, if step == Some(Step::DAY) { 7 } else { 1 });
        let has_gaps = series.out_of_stock_from.is_some_and(|first| first < seen);
        let unseen = Unseen { had_stock_outs: has_gaps || !floors.is_empty(), ..Unseen::default() };
        Self { demand, category: series.category, unseen }
    }

    /// Fills the periods before the item's first with the lender's, scaled as their sales compare.
    fn borrow(&mut self, lent: &[Units], year: usize) {
        let own_count = known(&self.demand).count();
        let Some(usual) = mean(known(lent).rev().take(ENOUGH_OWN_PERIODS as usize)) else { return };
        if own_count >= year {
            return;
        }
        let lent_at = |period: usize| {
            let same_time = [Some(period), period.checked_sub(year)].into_iter().flatten();
            same_time.map(|period| lent[period]).find(|sold| !sold.is_nan()).unwrap_or(usual)
        };
        self.unseen.borrowed = (1.0 - own_count as f64 / ENOUGH_OWN_PERIODS).max(0.0);
        // At first the two are taken to sell alike, as if that had been seen in two periods.
        let alike = 2.0 * self.unseen.borrowed * mean(known(lent)).unwrap_or(0.0);
        let own_periods = (0..lent.len()).filter(|&period| !self.demand[period].is_nan());
        let (own, theirs) =
            (known(&self.demand).sum::<f64>(), own_periods.map(lent_at).sum::<f64>());
        let scale = if theirs + alike > 0.0 { (own + alike) / (theirs + alike) } else { 1.0 };
        let before_first = self.demand.iter_mut().take_while(|demand| demand.is_nan());
        before_first.zip(lent).for_each(|(demand, lent)| *demand = scale * lent);
    }
}

/// Raises each period that sold out to the demand that is expected, given that it was no less.
fn lift(demand: &mut [Units], floors: &[usize], stride: usize) {
    if floors.is_empty() {
        return;
    }
    let sold = demand.to_vec();
    let whole = (0..sold.len()).filter(|period| floors.binary_search(period).is_err());
    let whole: Vec<Units> =
        whole.map(|period| sold[period]).filter(|sold| !sold.is_nan()).collect();
    // The periods that did not sell out show the spread, if there are enough of them.
    let seen =
        Some(Moments::from_series(&whole, 1.0)).filter(|seen| whole.len() >= 4 && seen.mean > 0.0);
    let variation = seen.map_or(0.3, |seen| seen.std_dev / seen.mean);
    // Periods that sold out side by side raise each other, so a few rounds are needed.
    for _ in 0..4 {
        for &period in floors.iter().filter(|&&period| !sold[period].is_nan()) {
            let first = period - stride * NEIGHBOURS.min(period / stride);
            let near = (first..demand.len().min(period + stride * NEIGHBOURS + 1)).step_by(stride);
            let near = near.filter(|&other| other != period).map(|other| demand[other]);
            let usual = mean(near.filter(|value| !value.is_nan())).unwrap_or(sold[period]);
            let mean = if seen.is_some() { usual } else { usual.max(sold[period]) };
            let spread = Gamma(Moments { mean, std_dev: variation * mean });
            demand[period] = spread.mean_from(sold[period]);
        }
    }
}

/// The start of the zeros that a series ends in, if its earlier sales make them improbable.
fn improbable_silence(demand: &[Units], step: Step) -> Option<usize> {
    let start = demand.iter().rposition(|&sold| sold > 0.0)? + 1;
    let silent = known(&demand[start..]).count();
    let recent = |end: usize| &demand[end.saturating_sub((step.in_a_year() / 2).clamp(8, 56))..end];
    let before = known(recent(start));
    let zeros = before.clone().filter(|&sold| sold == 0.0).count() as f64;
    // Sales come no more evenly than by chance, and a zero may just not have been seen yet.
    let chance =
        ((zeros + 0.2) / (before.clone().count() as f64 + 1.0)).max((-mean(before)?).exp());
    let has_paused = recent(start).split(|&sold| sold != 0.0).any(|zeros| zeros.len() >= silent);
    let year = step.in_a_year();
    let is_off_season = start.checked_sub(year).is_some_and(|then| {
        let during = mean(known(&demand[then..start.min(demand.len() - year)]));
        let usual = mean(known(recent(then))).or(mean(known(recent(start))));
        during.zip(usual).is_some_and(|(during, usual)| during <= OFF_SEASON * usual)
    });
    (chance.powi(silent as i32) < IMPROBABLE && !has_paused && !is_off_season).then_some(start)
}

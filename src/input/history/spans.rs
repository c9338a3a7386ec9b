//! The days that each date or label of a history stands for.

use std::collections::BTreeSet;

use jiff::civil::Date;

use super::named_periods::place_labels;
use super::periods::{Dates, Stamps};
use crate::forecast::{Days, Step, days_after, days_between};
use crate::input::cell::{Period, key, usual_gap};

/// The days of each stamp.
pub(super) struct Spans {
    pub days: Vec<Days>,
    /// The periods that the sales came in. `None` for single days.
    pub step: Option<Step>,
    pub has_assumed_years: bool,
}

impl Spans {
    /// `None` if the periods cannot be placed in time. Those with no year end by `anchor`.
    pub fn new(
        stamps: &Stamps,
        dates: Option<&Dates>,
        period: Option<Period>,
        anchor: Option<Date>,
    ) -> Option<Self> {
        let Some(Dates { days, .. }) = dates else {
            let (days, step, has_assumed_years) = place_labels(stamps, anchor)?;
            return Some(Self { days, step: Some(step), has_assumed_years });
        };
        let distinct: Vec<Date> =
            days.iter().copied().collect::<BTreeSet<_>>().into_iter().collect();
        let heading = stamps.list_heading.as_deref();
        let step = own_step(&distinct, heading.is_some()).filter(|_| period != Some(Period::Day));
        let is_end = heading.is_some_and(|heading| key(heading).ends_with("ending"));
        let span = |&day: &Date| match step {
            None => Days::starting(day, 1),
            Some(Step::Months(months)) => {
                let back = if day == day.last_of_month() { 1 - months } else { 0 };
                let from = Step::MONTH.after(day.first_of_month(), back);
                Days::new(from, Step::MONTH.after(from, months))
            }
            Some(Step::Days(count)) if is_end => Days::starting(days_after(day, 1 - count), count),
            Some(Step::Days(count)) => {
                // Retail months are four or five weeks long, and some years end in a short week.
                let at = distinct.partition_point(|&other| other < day);
                // The last is taken to be as long as the one a quarter before.
                let at =
                    if at + 1 == distinct.len() && count == 28 { at.saturating_sub(3) } else { at };
                let gap = distinct.get(at + 1).map(|&next| days_between(distinct[at], next));
                Days::starting(day, gap.filter(|gap| 2 * gap < 3 * count).unwrap_or(count))
            }
        };
        (distinct.len() > 1).then(|| Self {
            days: days.iter().map(span).collect(),
            step,
            has_assumed_years: false,
        })
    }

    pub fn covered(&self) -> Days {
        self.days.iter().copied().reduce(Days::hull).expect("a history has periods")
    }
}

/// The periods that ascending dates stand for, if they are whole weeks or months apart. Columns that
/// are nearly so are too.
fn own_step(days: &[Date], is_list: bool) -> Option<Step> {
    let gaps = |count: fn(Date, Date) -> i64| -> Vec<i64> {
        days.windows(2).map(|pair| count(pair[0], pair[1])).collect()
    };
    let in_months =
        gaps(|a, b| 12 * i64::from(b.year() - a.year()) + i64::from(b.month() - a.month()));
    let in_days = gaps(days_between);
    // Two sales in a list show no rhythm.
    let is_always = |gaps: &[i64], fits: &dyn Fn(i64) -> bool| {
        gaps.len() > usize::from(is_list) && gaps.iter().all(|&gap| fits(gap))
    };
    let usual = i64::from(usual_gap(days)?);
    let is_monthly = days.iter().all(|day| day.day() == days[0].day())
        || days.iter().all(|&day| day == day.last_of_month())
        || (!is_list && usual >= 28 && usual % 7 != 0 && !in_months.contains(&0));
    if is_monthly {
        let longer =
            [3, 6, 12].into_iter().find(|&months| is_always(&in_months, &|gap| gap == months));
        Some(Step::Months(longer.unwrap_or(1)))
    } else if is_always(&in_days, &|gap| gap == 28 || gap == 35) {
        Some(Step::Days(28))
    } else if is_always(&in_days, &|gap| gap == 14) {
        Some(Step::Days(14))
    } else {
        (in_days.iter().all(|gap| gap % 7 == 0) || (!is_list && usual >= 7)).then_some(Step::WEEK)
    }
}

//! What planning would have earned: each period is planned from those before it and scored on
//! what then sold.

use rayon::prelude::*;

use super::best::{self, Parameters};
use crate::model::{Buy, Demand, Item, Limit, Money, Objective, SupplierId, Units};

/// How many periods a backtest plans from, unless it is told otherwise.
pub const DEFAULT_WINDOW: usize = 13;
/// A result's own comparison covers this many recent orders: fewer say too little.
const RECENT_ORDERS: std::ops::RangeInclusive<usize> = 3..=26;
/// It covers fewer where items times orders would pass this.
const MOST_RECENT_ITEM_ORDERS: usize = 100_000;

/// What each way of ordering earned.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Earnings {
    /// What the worst-case plan promised as an average.
    pub floor: Money,
    pub worst_case: Money,
    pub history: Money,
    pub mean: Money,
}

impl std::ops::Add for Earnings {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            floor: self.floor + other.floor,
            worst_case: self.worst_case + other.worst_case,
            history: self.history + other.history,
            mean: self.mean + other.mean,
        }
    }
}

#[derive(Debug)]
pub(crate) struct Backtest {
    pub window: usize,
    /// Each order's first period, and what it earned.
    pub periods: Vec<(usize, Earnings)>,
    /// Orders for which no plan met the rules. No policy is scored on them.
    pub unplanned: usize,
}

impl Backtest {
    pub fn total(&self) -> Earnings {
        self.periods.iter().fold(Earnings::default(), |sum, period| sum + period.1)
    }
}

/// Sales by item. Every series runs to the last period, and is empty for an item with no history.
#[derive(Clone, Copy)]
pub(crate) struct Sales<'a> {
    pub series: &'a [Vec<Units>],
    pub period_count: usize,
    /// How many periods one order covers.
    pub cover: usize,
}

impl Sales<'_> {
    /// The first period of each order that has a whole window before it, ending with the history.
    pub fn order_starts(&self, window: usize) -> Vec<usize> {
        let orders = self.period_count.saturating_sub(window) / self.cover;
        (1..=orders).rev().map(|back| self.period_count - back * self.cover).collect()
    }

    fn between(&self, item: usize, from: usize, to: usize) -> &[Units] {
        let series = &self.series[item];
        let first = self.period_count - series.len();
        &series[from.saturating_sub(first)..to.saturating_sub(first)]
    }
}

pub(crate) fn run(buy: Buy, sales: Sales, window: usize, starts: &[usize]) -> Backtest {
    let score =
        |&start: &usize| Some((start, Trial::new(buy, sales, window, start)?.score(sales, start)));
    let periods: Vec<(usize, Earnings)> = starts.par_iter().filter_map(score).collect();
    Backtest { window, unplanned: starts.len() - periods.len(), periods }
}

/// The last few orders of a history that is long enough.
pub(crate) fn recent(buy: Buy, sales: Sales) -> Option<Backtest> {
    let starts = sales.order_starts(DEFAULT_WINDOW);
    let count = (MOST_RECENT_ITEM_ORDERS / buy.items.len().max(1))
        .clamp(*RECENT_ORDERS.start(), *RECENT_ORDERS.end());
    Some(run(buy, sales, DEFAULT_WINDOW, &starts[starts.len().saturating_sub(count)..]))
        .filter(|backtest| RECENT_ORDERS.contains(&backtest.periods.len()))
}

/// The three policies' orders for one period, made without sight of it.
struct Trial<'a> {
    buy: Buy<'a>,
    /// The items known by then, and their positions in the whole buy.
    items: Vec<Item>,
    positions: Vec<usize>,
    worst_case: Vec<Units>,
    history: Vec<Units>,
    mean: Vec<Units>,
}

impl<'a> Trial<'a> {
    fn new(buy: Buy<'a>, sales: Sales, window: usize, start: usize) -> Option<Self> {
        let as_known = |(at, item): (usize, &Item)| {
            let seen = sales.between(at, start - window, start);
            if sales.series[at].is_empty() {
                // It cannot be scored, but it still takes its share of the limits.
                return Some((at, item.clone()));
            }
            (!seen.is_empty()).then(|| {
                (at, Item { demand: Demand::from_series(seen, sales.cover), ..item.clone() })
            })
        };
        let (positions, items): (Vec<usize>, Vec<Item>) =
            buy.items.iter().enumerate().filter_map(as_known).unzip();
        let known = |objective| Buy { items: &items, objective, ..buy };
        let plan =
            |objective| best::optimise(known(objective), Parameters::quick(items.len()), None).ok();
        let worst_case = plan(Objective::WorstCase)?.orders;
        let history = plan(Objective::History)?.orders;
        let mean = order_the_mean(known(Objective::WorstCase))?;
        Some(Self { buy, items, positions, worst_case, history, mean })
    }

    fn score(&self, sales: Sales, start: usize) -> Earnings {
        let total = |orders: &[Units], profit: &dyn Fn(&Item, Units, Units) -> Money| {
            let scored = (self.items.iter().zip(orders).zip(&self.positions))
                .filter(|(_, at)| !sales.series[**at].is_empty())
                .map(|((item, &order), &at)| {
                    profit(item, order, sales.between(at, start, start + sales.cover).iter().sum())
                });
            scored.sum::<f64>()
                - Buy { items: &self.items, ..self.buy }.totals(orders).supplier_costs
        };
        Earnings {
            floor: total(&self.worst_case, &|item, order, _| {
                item.profit(order, Objective::WorstCase)
            }),
            worst_case: total(&self.worst_case, &Item::realised_profit),
            history: total(&self.history, &Item::realised_profit),
            mean: total(&self.mean, &Item::realised_profit),
        }
    }
}

/// The allowed orders nearest to the mean less the stock, all scaled down alike until they fit.
/// A supplier whose minimum they miss is left out, as far as fixed orders and fill rates allow.
fn order_the_mean(buy: Buy) -> Option<Vec<Units>> {
    let nearest = |item: &Item, scale: f64| {
        item.nearest_order(
            scale * (item.demand.mean - item.stock).max(0.0) / item.good_share,
            buy.objective,
        )
    };
    let scaled = |scale: f64| {
        let mut orders: Vec<Units> =
            buy.items.iter().map(|item| nearest(item, scale)).collect::<Option<_>>()?;
        let totals = buy.totals(&orders);
        let is_short = |id: SupplierId| !buy.limits.holds(Limit::SupplierMinimum(id), &totals);
        for (item, order) in buy.items.iter().zip(&mut orders) {
            if item.supplier.is_some_and(is_short) {
                *order = nearest(item, 0.0)?;
            }
        }
        let totals = buy.totals(&orders);
        buy.limits
            .all()
            .all(|limit| limit.is_minimum() || buy.limits.holds(limit, &totals))
            .then_some(orders)
    };
    scaled(1.0).or_else(|| {
        let (mut fits, mut too_much, mut orders) = (0.0, 1.0, scaled(0.0)?);
        for _ in 0..20 {
            let scale = f64::midpoint(fits, too_much);
            match scaled(scale) {
                Some(larger) => (fits, orders) = (scale, larger),
                None => too_much = scale,
            }
        }
        Some(orders)
    })
}

#[cfg(test)]
mod tests;

//! What other limits would earn: each limit a little looser, and the whole range of budgets.

use rayon::prelude::*;

use super::best::{self, Parameters, Start};
use super::{LimitUse, Method, Plan, published};
use crate::model::{Buy, Limit, Limits, Money, Units};

const LOOSER_BY: f64 = 0.1;
const CURVE_POINTS: usize = 20;
/// From this many items on, round budgets are not worth a search each.
const FEWEST_SWEPT_ITEMS: usize = 5_000;
/// Above this many items times limits, a category or supplier is valued by its price alone.
const MOST_REPLANNING: usize = 4_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct CurvePoint {
    pub budget: Money,
    pub spend: Money,
    pub profit: Money,
    pub is_current: bool,
}

/// The spend and profit of a real plan under other limits.
fn replan(
    buy: Buy,
    limits: &Limits,
    method: Method,
    start: Option<Start>,
) -> Option<(Money, Money)> {
    let buy = Buy { limits, ..buy };
    let (orders, profit) = match method {
        Method::Published => published::run(buy).map(|run| (run.orders, run.worst_case_profit))?,
        Method::Best => best::optimise(buy, Parameters::quick(buy.items.len()), start)
            .map(|s| (s.orders, s.profit))
            .ok()?,
    };
    Some((buy.totals(&orders).spend, profit))
}

/// What a limit would earn if it were looser by `amount`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Loosening {
    pub limit: Limit,
    pub amount: f64,
    pub gain: Money,
    /// From the limit's price at the margin rather than from a second plan. It tends to be high.
    pub is_estimate: bool,
}

/// One for each of the plan's limits, in their order.
pub(crate) fn loosenings(buy: Buy, plan: &Plan) -> Vec<Loosening> {
    let orders: &[Units] = &plan.orders();
    let prices: &[(Limit, f64)] =
        &plan.limits.iter().map(|used| (used.limit, used.price)).collect::<Vec<_>>();
    let is_all_ideal = plan.lines.iter().all(|line| line.order == line.ideal_order);
    let replans_all = buy.items.len() * prices.len() <= MOST_REPLANNING;
    let loosen = |&LimitUse { limit, binds, price }: &LimitUse| {
        let current = buy.limits.amount(limit);
        let is_zero_budget = limit == Limit::Budget && current == 0.0;
        let amount = LOOSER_BY * if is_zero_budget { plan.unlimited_spend } else { current };
        let is_estimate = !replans_all && !matches!(limit, Limit::Budget | Limit::Capacity);
        let gain = if is_estimate {
            price * amount
        } else if amount == 0.0 || (is_all_ideal && !binds) {
            0.0
        } else {
            let looser = buy
                .limits
                .with(limit, if limit.is_minimum() { current - amount } else { current + amount });
            replan(buy, &looser, plan.method, Some(Start { orders, prices }))
                .map_or(0.0, |(_, profit)| profit - plan.profit)
        };
        Loosening { limit, amount, gain, is_estimate }
    };
    plan.limits.par_iter().map(loosen).collect()
}

/// Plans at a range of budgets up to the unlimited spend, and the plan itself among them.
/// Budgets too small for the fixed orders and fill rates are left out.
pub(crate) fn budget_curve(buy: Buy, plan: &Plan) -> Vec<CurvePoint> {
    let spend = plan.totals.spend;
    let current = CurvePoint {
        budget: buy.limits.budget.unwrap_or(spend),
        spend,
        profit: plan.profit,
        is_current: true,
    };
    let has_other_limits =
        buy.limits.all().any(|limit| limit != Limit::Budget) || !buy.limits.groups.is_empty();
    let can_sweep =
        plan.method == Method::Best && !has_other_limits && buy.items.len() >= FEWEST_SWEPT_ITEMS;
    let mut points = can_sweep.then(|| sweep(buy)).flatten().unwrap_or_else(|| {
        let unlimited = has_other_limits
            .then(|| replan(buy, &buy.limits.without(Limit::Budget), plan.method, None));
        let top = unlimited.flatten().map_or(plan.unlimited_spend, |(spend, _)| spend).max(spend);
        let point = |budget: Money| {
            let (spend, profit) =
                replan(buy, &buy.limits.with(Limit::Budget, budget), plan.method, None)?;
            Some(CurvePoint { budget, spend, profit, is_current: false })
        };
        round_budgets(top).into_par_iter().filter_map(point).collect()
    });
    points.retain(|point| (point.budget - current.budget).abs() >= 0.005);
    points.push(current);
    points.sort_by(|a, b| a.budget.total_cmp(&b.budget));
    if plan.method == Method::Best {
        // A quick search can miss a plan that a smaller budget found, and that plan still fits.
        for at in 1..points.len() {
            let before = points[at - 1];
            if !points[at].is_current && points[at].profit < before.profit {
                (points[at].spend, points[at].profit) = (before.spend, before.profit);
            }
        }
    }
    points
}

fn cents_up(amount: Money) -> Money {
    (amount * 100.0 - 1e-6).ceil().max(0.0) / 100.0
}

/// Even steps of two figures, and then `top` itself.
fn round_budgets(top: Money) -> Vec<Money> {
    let exact = (top / CURVE_POINTS as f64).max(0.1);
    let grain = 10_f64.powf(exact.log10().floor() - 1.0);
    let step = (exact / grain).round() * grain;
    let steps = (1..)
        .map(|count| cents_up(step * f64::from(count)))
        .take_while(|&budget| budget < top - step / 2.0);
    steps.chain([cents_up(top)]).collect()
}

/// One pass over the items for each point, in place of a search. The widest stretch of the curve
/// is split at the price of its own slope. `None` if ties leave a stretch that no price splits.
fn sweep(buy: Buy) -> Option<Vec<CurvePoint>> {
    let limits = buy.limits.without(Limit::Budget);
    let mut best_at = best::best_at_prices(Buy { limits: &limits, ..buy });
    let mut points = vec![best_at(1e9), best_at(0.0)];
    while points.len() <= CURVE_POINTS {
        let width = |at: &usize| points[*at].0 - points[at - 1].0;
        let at = (1..points.len())
            .max_by(|a, b| width(a).total_cmp(&width(b)))
            .filter(|at| width(at) > 0.0)?;
        let point = best_at((points[at].1 - points[at - 1].1) / width(&at));
        if point.0 <= points[at - 1].0 || point.0 >= points[at].0 {
            return None;
        }
        points.insert(at, point);
    }
    Some(
        points
            .into_iter()
            .map(|(spend, profit)| CurvePoint {
                budget: cents_up(spend),
                spend,
                profit,
                is_current: false,
            })
            .collect(),
    )
}

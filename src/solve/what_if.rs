//! What other limits would earn: each limit a little looser, and the whole range of budgets.

use rayon::prelude::*;

use super::best::{self, Parameters, PricedBudget, Start};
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
    // A few items with most of the spend leave too few points.
    let swept = can_sweep.then(|| sweep(buy)).filter(|points| points.len() > CURVE_POINTS / 2);
    let mut points = swept.unwrap_or_else(|| {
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

/// A point of the sweep.
#[derive(Clone, Copy)]
struct Swept {
    /// The price of budget at which these are the best orders. It is not used within a straight stretch.
    price: f64,
    spend: Money,
    profit: Money,
}

impl Swept {
    fn at(priced: &mut PricedBudget, price: f64) -> Self {
        let (spend, profit) =
            priced.items_at(price).fold((0.0, 0.0), |sum, item| (sum.0 + item.0, sum.1 + item.1));
        Self { price, spend, profit }
    }
}

/// One pass over the items for each point, in place of a search. The widest stretch of the curve
/// is split at the price of its own slope.
fn sweep(buy: Buy) -> Vec<CurvePoint> {
    let limits = buy.limits.without(Limit::Budget);
    let mut priced = PricedBudget::new(Buy { limits: &limits, ..buy });
    let mut points = vec![Swept::at(&mut priced, 1e9), Swept::at(&mut priced, 0.0)];
    let step = (points[1].spend - points[0].spend) / CURVE_POINTS as f64;
    // By point, whether the stretch before it is straight.
    let mut is_straight = vec![false; 2];
    while points.len() <= CURVE_POINTS {
        let width = |at: &usize| points[*at].spend - points[at - 1].spend;
        let open = (1..points.len()).filter(|at| !is_straight[*at] && width(at) > 0.0);
        let Some(at) = open.max_by(|a, b| width(a).total_cmp(&width(b))) else { break };
        let (poorer, richer) = (points[at - 1], points[at]);
        let point = Swept::at(&mut priced, (richer.profit - poorer.profit) / width(&at));
        if poorer.spend < point.spend && point.spend < richer.spend {
            points.insert(at, point);
            is_straight.insert(at, false);
        } else {
            let between = along_straight(&mut priced, poorer, richer, step);
            is_straight.splice(at..=at, vec![true; between.len() + 1]);
            points.splice(at..at, between);
        }
    }
    let point = |Swept { spend, profit, .. }| CurvePoint {
        budget: cents_up(spend),
        spend,
        profit,
        is_current: false,
    };
    points.into_iter().map(point).collect()
}

/// No price splits a stretch on which many items earn the same for each unit of budget. Its plans,
/// about `step` apart, give those items their larger orders one after another.
fn along_straight(
    priced: &mut PricedBudget,
    poorer: Swept,
    richer: Swept,
    step: Money,
) -> Vec<Swept> {
    let before: Vec<(Money, Money)> = priced.items_at(poorer.price).collect();
    let (mut point, mut last, mut points) = (poorer, poorer.spend, Vec::new());
    for (before, after) in before.into_iter().zip(priced.items_at(richer.price)) {
        point.spend += after.0 - before.0;
        point.profit += after.1 - before.1;
        if point.spend >= last + step && point.spend <= richer.spend - step / 2.0 {
            last = point.spend;
            points.push(point);
        }
    }
    points
}

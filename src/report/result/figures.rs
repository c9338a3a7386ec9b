//! Summary's figures, each with a sentence on what it means.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::addresses::Measure;
use super::context::Context;
use crate::input::schema::Setting;
use crate::input::schema::own::Added;
use crate::input::{quoted, shortened};
use crate::model::{Limit, Money, Objective, Share};
use crate::report::output::absolute;
use crate::report::style::{COUNT, MONEY, PERCENT};
use crate::report::words::{
    about, counted, day_and_month, limit_amount, money, percent, roughly, units,
};
use crate::solve::{Comparisons, Loosening, Method};

/// Stands in place of a budget that is not set.
pub(super) const NONE: &str = "none";
/// Positions among the main figures.
pub(super) const SPEND: u32 = 0;
pub(super) const BUDGET: u32 = 1;

/// So many orders are named on Summary.
const MOST_NAMED: usize = 4;

pub(super) struct Figure {
    pub label: String,
    pub value: Option<f64>,
    pub formula: Option<String>,
    pub code: &'static str,
    pub note: String,
    pub is_key: bool,
}

impl Figure {
    fn new(label: &str, value: impl Into<Option<f64>>, note: impl Into<String>) -> Self {
        Self {
            label: label.to_owned(),
            value: value.into(),
            formula: None,
            code: MONEY,
            note: note.into(),
            is_key: false,
        }
    }

    fn live(self, formula: String) -> Self {
        Self { formula: Some(formula), ..self }
    }
}

pub(super) fn profit_name(objective: Objective) -> &'static str {
    Added::profit(objective).name()
}

/// What to do, in a sentence.
pub(super) fn headline(context: &Context) -> String {
    let plan = context.plan;
    if let Some(review) = &plan.review {
        return format!(
            "The {} earned {}, where {} was expected. The Review sheet says why.",
            context.input.stretch(),
            about(review.profit),
            about(review.expected)
        );
    } else if let Some((reorder, coming)) = context.input.reorder().zip(plan.coming.as_ref()) {
        let next = coming.spend.iter().find(|round| *round.0 > 0 && *round.1 > 0.0);
        let next = next.map_or_else(String::new, |round| {
            format!(" The next order is likely on {}.", day_and_month(reorder.frame.date(*round.0)))
        });
        let today = day_and_month(reorder.frame.today);
        return match plan.items_bought() {
            0 => format!("Order nothing on {today}.{next}"),
            count => format!(
                "On {today}, order {} of {} for {}. The Orders sheet has the list.{next}",
                units(count as f64),
                counted(plan.lines.len(), "item"),
                money(plan.totals.spend)
            ),
        };
    } else if plan.items_bought() == 0 {
        return "This plan buys nothing.".to_owned();
    }
    let selling = match context.input.selling_dates() {
        [Some(from), Some(until)] if from < until => format!(", to sell from {from} to {until}"),
        [Some(from), Some(_)] => format!(", to sell on {from}"),
        [Some(from), None] => format!(", to sell from {from}"),
        _ => String::new(),
    };
    format!(
        "Buy {} of {} for {}{selling}. The Orders sheet has the list.",
        units(plan.items_bought() as f64),
        counted(plan.lines.len(), "item"),
        money(plan.totals.spend),
    )
}

/// `None` where the headline has said all that there is to say.
pub(super) fn largest_orders(context: &Context) -> Option<String> {
    let (lines, items) = (&context.plan.lines, context.buy.items);
    let bought: Vec<usize> = (0..lines.len()).filter(|&item| lines[item].order > 0.0).collect();
    let mut by_spend: BinaryHeap<_> = bought
        .iter()
        .map(|&item| (items[item].spend(lines[item].order).to_bits(), Reverse(item)))
        .collect();
    let named = std::iter::from_fn(|| by_spend.pop()).take(MOST_NAMED).map(|(_, Reverse(item))| {
        format!(
            "{} of {}",
            units(lines[item].order),
            quoted(&shortened(&context.input.title(item), 40))
        )
    });
    let start = if bought.len() > MOST_NAMED { "The orders that cost most are" } else { "Order" };
    (!bought.is_empty() && context.plan.review.is_none())
        .then(|| format!("{start} {}.", Vec::from_iter(named).join("; ")))
}

fn worst_case(context: &Context) -> Figure {
    let note = format!(
        "A cautious estimate of the average profit. A single poor {} can earn less than this.",
        context.input.stretch()
    );
    profit(context, Objective::WorstCase, context.plan.worst_case_profit, &note)
}

fn profit(context: &Context, objective: Objective, value: Money, note: &str) -> Figure {
    let (total, costs) =
        (context.workings.total(Measure::Profit(objective)), context.workings.supplier_costs());
    Figure { code: estimate_code(context), ..Figure::new(profit_name(objective), value, note) }
        .live(format!("{total}-{costs}"))
}

/// Cents would claim more than an estimate knows, unless the buy is small.
pub(super) fn estimate_code(context: &Context) -> &'static str {
    if context.plan.expected_profit.abs() < 100.0 { MONEY } else { COUNT }
}

/// Those of the first screen, which start in row `first_row`.
pub(super) fn main(context: &Context, comparisons: &Comparisons, first_row: u32) -> Vec<Figure> {
    let (input, plan) = (context.input, context.plan);
    let estimate = |label: &str, value: Money, note: String| Figure {
        code: estimate_code(context),
        ..Figure::new(label, value, note)
    };
    let (stretch, source) = (
        input.stretch(),
        if input.is_forecast() { "the forecast is" } else { "your demand figures are" },
    );
    let fill_rate = input.expected_fill_rate(plan.lines.iter().map(|line| line.order));
    let expected = match fill_rate {
        Some(_) => format!(
            "The average margin from this delivery to the next, if {source} right. The costs of holding stock and of ordering are taken off. What a large order saves later is added."
        ),
        None => {
            format!(
                "What the {stretch} earns on average, if {source} right.{}",
                from_stock(context)
            )
        }
    };
    let ([low, high], loss) = (plan.risk.range(), chance(plan.risk.chance_under(0.0)));
    let mut figures = money_figures(context, first_row);
    figures.extend(fill_rate.map(|share| Figure {
    code: PERCENT,
    is_key: true,
    ..Figure::new("Demand that will be met", share, "The share of the units wanted that you will have, from this delivery to the next. The Stock sheet lists what runs out before then.")
}));
    figures.extend([
        Figure {
            is_key: true,
            ..profit(context, Objective::Expected, plan.expected_profit, &expected)
        },
        estimate(
            &format!("Profit in a poor {stretch}"),
            low,
            format!("One {stretch} in ten is worse than this. The chance of a loss is {loss}."),
        ),
        estimate(
            &format!("Profit in a good {stretch}"),
            high,
            format!("One {stretch} in ten is better. The Risk sheet has more."),
        ),
        estimate(
            "Stock likely to be left",
            comparisons.outlook.cost_left,
            format!(
                "What the leftover units cost you. There will be about {} of them. {}",
                roughly(comparisons.outlook.units_left),
                leftovers(context)
            ),
        ),
    ]);
    if input.objective() == Objective::WorstCase {
        // It stands beside the other average, and not under the range of single outcomes.
        figures.insert(figures.len() - 3, worst_case(context));
    }
    let on_history = "What these orders would have earned on average in your past periods.";
    figures.extend(
        (input.objective() == Objective::History)
            .then(|| profit(context, Objective::History, plan.history_profit, on_history)),
    );
    figures.extend(changes(context).map(|(gain, note)| Figure {
        code: "+#,##0.00;-#,##0.00;0.00",
        ..Figure::new("Change in profit", gain, note)
    }));
    figures.extend(
        loosenings(context, &comparisons.loosenings)
            .map(|(label, gain, note)| estimate(label, gain, note)),
    );
    figures
}

/// Without this, a small order beside much stock seems to earn many times its cost.
fn from_stock(context: &Context) -> String {
    let stocked = context.buy.items.iter().filter(|item| item.stock > 0.0);
    let profit: Money = stocked.map(|item| item.profit(0.0, Objective::Expected)).sum();
    if profit <= 0.01 * context.plan.expected_profit.abs() {
        return String::new();
    }
    format!(
        " The stock that you have would bring {} by itself, as it is already paid for.",
        about(profit)
    )
}

/// What more budget would earn, and the other limit that it would pay most to loosen.
fn loosenings(
    context: &Context,
    all: &[Loosening],
) -> impl Iterator<Item = (&'static str, Money, String)> {
    let paying = || all.iter().filter(|used| used.gain >= 0.005);
    let budget = paying().find(|used| used.limit == Limit::Budget).map(|used| {
        let more = about(used.amount);
        let note = format!(
            "This is the gain from spending {more} more. The Budget curve sheet has other budgets."
        );
        ("More budget would earn", used.gain, note)
    });
    let others = paying().filter(|used| used.limit != Limit::Budget);
    let other = others.max_by(|a, b| a.gain.total_cmp(&b.gain)).map(|used| {
        let note = format!(
            "If {} were {} {}.",
            context.buy.limits.phrase(used.limit),
            limit_amount(used.limit, used.amount),
            if used.limit.is_minimum() { "lower" } else { "higher" }
        );
        ("A looser limit would earn", used.gain, note)
    });
    budget.into_iter().chain(other)
}

fn money_figures(context: &Context, first_row: u32) -> Vec<Figure> {
    let (totals, budget) = (&context.plan.totals, context.buy.limits.budget);
    let cell = |position: u32| format!("B{}", first_row + 1 + position);
    let extras = match (totals.supplier_costs, totals.container_costs) {
        (0.0, _) => String::new(),
        (costs, 0.0) => format!("Includes {} of suppliers' order costs. ", money(costs)),
        (costs, _) => format!("Includes {} for containers and order costs. ", money(costs)),
    };
    let spend = Figure::new(
        "Spend",
        totals.spend,
        extras + "To change an order, type it beside the item, under Fixed order.",
    );
    let of_month = context.input.catalogue.month.map(|month| {
    format!("Of the Monthly budget of {}, open orders have spent {}. This order gets {} of the rest, for its share of the month's remaining days.", about(month.monthly), about(month.spent), percent(month.share))
});
    let budget_figure = match context.setting_cell(Setting::Budget) {
        // A label of its own keeps the figure from being read back as a typed Budget.
        _ if of_month.is_some() => {
            Figure::new("Left for this order", budget, of_month.unwrap_or_default())
        }
        Some((sheet, at)) => Figure::new(
            "Budget",
            budget,
            format!("To change it, type in {sheet}!{at} and drop the workbook in the inbox again."),
        )
        .live(format!("IF(ISNUMBER({0}),{0},\"{NONE}\")", absolute(&sheet, at))),
        None => Figure::new("Budget", budget, ""),
    };
    let mut figures =
        vec![Figure { is_key: true, ..spend.live(context.workings.spend()) }, budget_figure];
    figures.extend(budget.map(|budget| {
        Figure::new("Money left", budget - totals.spend, why_money_is_left(context, budget))
            .live(format!("IF(ISNUMBER({0}),{0}-{1},\"{NONE}\")", cell(BUDGET), cell(SPEND)))
    }));
    figures
}

pub(super) fn chance(share: Share) -> String {
    if share < 0.01 { "under 1%".to_owned() } else { format!("{:.0}%", 100.0 * share) }
}

fn leftovers(context: &Context) -> &'static str {
    if context.input.reorder().is_some() {
        "That is the stock when the next delivery arrives."
    } else if context.buy.items.iter().all(|item| item.salvage == 0.0) {
        "Leftovers count as worth nothing. If they sell later, set Keeps to yes on Settings."
    } else {
        "Profit counts them at their Salvage."
    }
}

/// The profit of this plan against that of the previous orders, both on today's figures.
fn changes(context: &Context) -> Option<(Money, String)> {
    let (Context { input, buy, plan, .. }, previous) = (
        context,
        context
            .input
            .catalogue
            .sources
            .iter()
            .map(|source| source.previous_order)
            .collect::<Vec<_>>(),
    );
    let before: Vec<f64> = previous.iter().map(|order| order.unwrap_or(0.0)).collect();
    if previous.iter().all(Option::is_none) || plan.review.is_some() {
        return None;
    }
    let changed =
        before.iter().zip(&plan.lines).filter(|(before, line)| **before != line.order).count();
    let totals = buy.totals(&before);
    let (gain, spend) = (
        plan.profit - buy.profit(&before, &totals, buy.objective),
        plan.totals.spend - totals.spend,
    );
    let note = format!(
        "{} changed since the last plan, spending {} {}. On today's figures that {} this much {}.",
        counted(changed, "order"),
        money(spend.abs()),
        if spend < 0.0 { "less" } else { "more" },
        if gain < 0.0 { "costs" } else { "gains" },
        profit_name(input.objective()).to_lowercase()
    );
    Some((
        gain,
        if changed == 0 { "No order has changed since the last plan.".to_owned() } else { note },
    ))
}

/// Those below the first screen.
pub(super) fn further(context: &Context) -> Vec<Figure> {
    let (input, plan) = (context.input, context.plan);
    let on_history = "What these orders would have earned on average in your past periods.";
    let uncounted = "The Shortage penalty of items that are not stocked, which profit leaves out. If you owe it anyway, set Penalty if not ordered to yes on Settings.";
    let figures = [
        (input.objective() != Objective::WorstCase).then(|| worst_case(context)),
        (input.shows_history_profit() && input.objective() != Objective::History)
            .then(|| profit(context, Objective::History, plan.history_profit, on_history)),
        (plan.penalty_not_counted > 0.0)
            .then(|| Figure::new("Cost of items not stocked", plan.penalty_not_counted, uncounted)),
        (plan.review.is_none() && plan.coming.is_none()).then(|| {
            Figure::new(
                "Profit with certain demand",
                plan.certain_demand_profit,
                "The most that you could earn if you knew the demand in advance and had no limits.",
            )
        }),
        gain_over_published(context),
    ];
    figures.into_iter().flatten().collect()
}

fn why_money_is_left(context: &Context, budget: Money) -> String {
    let (plan, limits) = (context.plan, context.buy.limits);
    let left = budget - plan.totals.spend;
    let others: Vec<Limit> = plan
        .limits
        .iter()
        .filter(|used| used.binds && used.limit != Limit::Budget)
        .map(|used| used.limit)
        .collect();
    let binds = plan.limit(Limit::Budget).is_some_and(|used| used.binds);
    match others[..] {
        _ if plan.review.is_some() => String::new(),
        _ if left < 0.005 => "The budget is spent to the cent.".to_owned(),
        _ if plan.lines.iter().all(|line| line.order == line.ideal_order) => "Buying more would not pay.".to_owned(),
        _ if plan.method == Method::Published => "The published procedure stops here.".to_owned(),
        [limit] if !binds => format!("The plan is held back by {}, not by the budget.", limits.phrase(limit)),
        _ if !binds => "The plan is held back by other limits or terms, not by the budget.".to_owned(),
        _ if left < 0.01 * budget => "The rest is too little for another order or pack that pays.".to_owned(),
        _ => "The rest is too little to buy another item at a profit. Buying less of the others would earn less.".to_owned(),
    }
}

fn gain_over_published(context: &Context) -> Option<Figure> {
    let plan = context.plan;
    let published =
        plan.published.as_ref().filter(|_| plan.method == Method::Best)?.worst_case_profit;
    let gain = plan.worst_case_profit - published;
    let note =
        format!("The paper's procedure has a worst-case expected profit of {}.", money(published));
    (gain.abs() >= 0.005).then(|| Figure::new("Gain over published procedure", gain, note))
}

pub(super) fn proof(context: &Context) -> String {
    let (plan, profit) = (context.plan, profit_name(context.input.objective()).to_lowercase());
    match plan.method {
        _ if plan.review.is_some() => {
            "Nothing was planned anew. To plan again, clear Actual sales and drop the workbook in."
                .to_owned()
        }
        _ if plan.is_proven() => {
            format!("Proven best: no plan within your rules has a higher {profit}.")
        }
        Method::Published => format!(
            "The best plan has up to {} more {profit}. Set Method to best to get it.",
            money(plan.gap())
        ),
        Method::Best => format!(
            "Proven close to best: no plan within your rules has over {} more {profit}.",
            money(plan.gap())
        ),
    }
}

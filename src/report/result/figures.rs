//! The figures at the top of Summary, each with a sentence on what it means.

use super::addresses::Measure;
use super::context::Context;
use crate::input::schema::Setting;
use crate::input::schema::own::Added;
use crate::model::{Limit, Objective};
use crate::report::output::absolute;
use crate::report::style::{COUNT, MONEY};
use crate::report::words::{counted, money, percent, units};
use crate::solve::Method;

/// Stands in place of a budget that is not set.
pub(super) const NONE: &str = "none";
/// The position of Money left among the figures. Budget and Spend stand before it.
pub(super) const MONEY_LEFT: u32 = 2;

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

pub(super) fn headline(context: &Context) -> String {
    let plan = context.plan;
    if plan.items_bought() == 0 {
        return "This plan buys nothing.".to_owned();
    }
    let attention = if context.warnings.is_empty() {
        "Nothing needs your attention."
    } else {
        "Read the warnings above first."
    };
    let selling = match context.input.selling_dates() {
        [Some(from), Some(until)] if from < until => format!(", to sell from {from} to {until}"),
        [Some(from), Some(_)] => format!(", to sell on {from}"),
        [Some(from), None] => format!(", to sell from {from}"),
        _ => String::new(),
    };
    format!(
        "Buy {} of {} for {}{selling}. The Orders sheet has the list. {attention}",
        units(plan.items_bought() as f64),
        counted(plan.lines.len(), "item"),
        money(plan.totals.spend),
    )
}

/// A test of the Budget figure, which stands in row `first_row`.
pub(super) fn budget_has_changed(context: &Context, first_row: u32) -> String {
    match context.input.catalogue.limits.budget {
        Some(budget) => format!("ABS(N(B{})-{budget})>0.005", first_row + 1),
        None => format!("ISNUMBER(B{})", first_row + 1),
    }
}

pub(super) fn all(context: &Context, first_row: u32) -> Vec<Figure> {
    let (input, plan, workings) = (context.input, context.plan, &context.workings);
    let budget = input.catalogue.limits.budget;
    let cell = |position: u32| format!("B{}", first_row + 1 + position);
    let budget_figure = match context.setting_cell(Setting::Budget) {
        Some((sheet, at)) => Figure::new(
            "Budget",
            budget,
            format!("To change it, type in {sheet}!{at} and drop the workbook in again."),
        )
        .live(format!("IF(ISNUMBER({0}),{0},\"{NONE}\")", absolute(&sheet, at))),
        None => Figure::new("Budget", budget, ""),
    };
    let spend_note = match plan.totals.supplier_costs {
        0.0 => "To change an order, type it under Fixed order on its item sheet.".to_owned(),
        costs => format!(
            "Includes suppliers' order costs, planned at {}. To change an order, type it under Fixed order.",
            money(costs)
        ),
    };
    let count = |label, value: usize, note: String| Figure {
        code: COUNT,
        ..Figure::new(label, value as f64, note)
    };
    let cut =
        plan.lines.iter().filter(|line| 0.0 < line.order && line.order < line.ideal_order).count();
    let dropped =
        plan.lines.iter().filter(|line| line.order == 0.0 && line.ideal_order > 0.0).count();
    let unwanted = plan.lines.len() - plan.items_bought() - dropped;
    let profit = |objective, value, note: &str| Figure {
        is_key: objective == input.objective(),
        ..Figure::new(profit_name(objective), value, note).live(format!(
            "{}-{}",
            workings.total(Measure::Profit(objective)),
            workings.supplier_costs()
        ))
    };
    let worst_case = "A floor on the average profit, if your demand figures are right. One season can still turn out worse.";
    let expected = if input.is_forecast() {
        "What these orders earn on average, if the forecast and its range are right."
    } else {
        "What these orders earn on average, if demand varies in the usual way around your figures."
    };
    let on_history =
        "What these orders would have earned on average in the periods on your History sheet.";

    let mut figures = vec![
        budget_figure,
        Figure {
            is_key: true,
            ..Figure::new("Spend", plan.totals.spend, spend_note).live(workings.spend())
        },
        Figure::new(
            "Money left",
            budget.map(|budget| budget - plan.totals.spend),
            why_money_is_left(context),
        )
        .live(format!("IF(ISNUMBER({0}),{0}-{1},\"{NONE}\")", cell(0), cell(1))),
        count(
            "Items bought",
            plan.items_bought(),
            format!("As planned: {} cut below the ideal order.", units(cut as f64)),
        )
        .live(workings.total(Measure::Bought)),
        count(
            "Items not bought",
            dropped + unwanted,
            format!(
                "As planned: {} dropped to fit the limits, {} not bought even with no limits.",
                units(dropped as f64),
                units(unwanted as f64)
            ),
        )
        .live(format!("{}-{}", plan.lines.len(), cell(3))),
        profit(Objective::Expected, plan.expected_profit, expected),
        profit(Objective::WorstCase, plan.worst_case_profit, worst_case),
    ];
    figures.extend(
        input
            .shows_history_profit()
            .then(|| profit(Objective::History, plan.history_profit, on_history)),
    );
    figures.push(Figure::new(
        "Profit with certain demand",
        plan.certain_demand_profit,
        "A ceiling: demand known in advance, and no limit on buying.",
    ));
    let uncounted = "The shortage penalty of items that are not stocked. If you owe it anyway, set Penalty if not ordered to yes.";
    figures.push(Figure::new("Penalty not counted", plan.penalty_not_counted, uncounted));
    figures.extend(gain_over_published(context));
    figures.push(proof(context));
    figures.extend(more_budget(context));
    figures
}

fn why_money_is_left(context: &Context) -> String {
    let (plan, limits) = (context.plan, &context.input.catalogue.limits);
    let Some(budget) = limits.budget else { return "There is no budget.".to_owned() };
    let left = budget - plan.totals.spend;
    let others: Vec<Limit> = plan
        .limits
        .iter()
        .filter(|used| used.binds && used.limit != Limit::Budget)
        .map(|used| used.limit)
        .collect();
    let binds = plan.limit(Limit::Budget).is_some_and(|used| used.binds);
    match others[..] {
        _ if left < 0.005 => "The budget is spent to the cent.".to_owned(),
        _ if plan.lines.iter().all(|line| line.order == line.ideal_order) => "Every item has its ideal order. More would not pay.".to_owned(),
        _ if plan.method == Method::Published => "The published procedure stops here.".to_owned(),
        [limit] if !binds => format!("The plan is held back by {}, not by the budget.", limits.phrase(limit)),
        [_, ..] if !binds => "The plan is held back by the other limits below, not by the budget.".to_owned(),
        _ if left < 0.01 * budget => "Too little for another order or pack that pays.".to_owned(),
        _ => "Too little to stock another item properly. Cutting others to make room would earn less.".to_owned(),
    }
}

fn gain_over_published(context: &Context) -> Option<Figure> {
    let plan = context.plan;
    let published =
        plan.published.as_ref().filter(|_| plan.method == Method::Best)?.worst_case_profit;
    let gain = plan.worst_case_profit - published;
    let note = match gain {
        _ if gain.abs() < 0.005 => "The paper's procedure earns the same.".to_owned(),
        _ if published > 0.0 => format!(
            "{} above the {} of the paper's procedure.",
            percent(gain / published),
            money(published)
        ),
        _ => format!("The paper's procedure reaches {}.", money(published)),
    };
    Some(Figure::new("Gain over published procedure", gain, note))
}

fn proof(context: &Context) -> Figure {
    let plan = context.plan;
    let note = match plan.method {
        _ if plan.is_proven() => {
            "Proven best: no plan within your rules earns over a millionth, or a cent, more."
                .to_owned()
        }
        Method::Published => "Set Method to best to get the best plan.".to_owned(),
        Method::Best if plan.profit > 0.0 => {
            format!(
                "The search stopped at its work limit, proven within {:.3}% of the best possible.",
                (1e5 * plan.gap() / plan.profit).ceil() / 1e3
            )
        }
        Method::Best => "The search stopped at its work limit.".to_owned(),
    };
    Figure::new("Most that any plan could add", plan.gap(), note)
}

fn more_budget(context: &Context) -> Option<Figure> {
    let loosening = context.plan.limit(Limit::Budget)?.loosening;
    let raised = money(context.input.catalogue.limits.budget? + loosening.amount);
    let note = if loosening.gain < 0.005 {
        format!("No better plan was found at a budget of {raised}.")
    } else {
        format!("With {} more, a budget of {raised}.", money(loosening.amount))
    };
    Some(Figure::new("More budget would earn", loosening.gain, note))
}

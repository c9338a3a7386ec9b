//! The Procedure sheet: the paper's steps, and its orders beside this plan's.

use rust_xlsxwriter::Worksheet;

use super::context::Context;
use crate::model::Objective;
use crate::report::error::Written;
use crate::report::style::{self, MONEY, PALE, Page};
use crate::report::words::{counted, money};
use crate::solve::published::Procedure;

/// Longer lists are cut to this, as nobody reads them and the JSON has every drop.
const MOST_ROWS: usize = 200;

pub(super) fn write(context: &Context, name: &str, procedure: &Procedure) -> Written<Worksheet> {
    let mut page = Page::new(
        Worksheet::new(),
        name,
        "The published procedure",
        &[26.0, 18.0, 18.0, 18.0, 18.0, 18.0],
    )?;
    let credit = "From Alfares and Elmorra, \"The distribution-free newsboy problem: Extensions to the shortage penalty case\". \
        Numbers in brackets are its equations. The multiplier λ is the price put on each unit of budget.";
    page.paragraph(credit, &style::note())?;
    page.section("Steps")?;
    let plain = style::ruled();
    for (step, text) in steps(context, procedure) {
        page.sheet.write_string_with_format(page.row, 0, step, &plain)?;
        page.text_from(1, &text, &plain)?;
    }

    let catalogue = &context.input.catalogue;
    page.section("Its orders beside this plan")?;
    page.headings(&[
        "Item",
        ">Published, before rounding",
        ">Published order",
        ">This plan's order",
        ">Published profit",
        ">This plan's profit",
    ])?;
    for (index, line) in context.plan.lines.iter().enumerate().take(MOST_ROWS) {
        let orders = [procedure.orders[index], line.order];
        let profits =
            orders.map(|order| catalogue.items[index].profit(order, Objective::WorstCase));
        page.figures(
            Some(&catalogue.sources[index].name),
            &[procedure.exact_orders[index], 0.0, 0.0, profits[0], profits[1]],
            MONEY,
            &plain,
        )?;
        page.sheet.write_row_with_format(
            page.row - 1,
            2,
            orders,
            &plain.clone().set_num_format(style::COUNT),
        )?;
    }
    if context.plan.lines.len() > MOST_ROWS {
        page.paragraph(
            &format!("Not listed: {}.", counted(context.plan.lines.len() - MOST_ROWS, "more item")),
            &style::note(),
        )?;
    }
    let total = plain.set_bold().set_background_color(PALE).set_num_format(MONEY);
    page.sheet.write_row_with_format(page.row, 0, ["All items", "", "", ""], &total)?;
    page.sheet.write_row_with_format(
        page.row,
        4,
        [procedure.worst_case_profit, context.plan.worst_case_profit],
        &total,
    )?;
    Ok(page.sheet)
}

fn steps(context: &Context, procedure: &Procedure) -> Vec<(&'static str, String)> {
    let catalogue = &context.input.catalogue;
    let entered = format!("{} of {}", procedure.entered, counted(catalogue.items.len(), "item"));
    let Some(budget) = catalogue.limits.budget else {
        let rules = "With no budget, each item follows its own section: (8) and (13) for a plain item, (18) and (20) with stock or an order cost, \
            and (25) with a yield.";
        return vec![
            ("Each item alone", rules.to_owned()),
            (
                "Result",
                format!(
                    "That orders {entered}, for {} before rounding.",
                    money(procedure.opening_spend)
                ),
            ),
        ];
    };
    let opening = format!(
        "At λ = 0, the ordering rule (33) admits {entered}. Their orders (30) cost {} against a budget of {}.",
        money(procedure.opening_spend),
        money(budget),
    );
    let mut steps = vec![("Step 1", opening)];
    for dropped in procedure.dropped.iter().take(MOST_ROWS) {
        let name = &catalogue.sources[dropped.item].name;
        steps.push((
            "Steps 2 and 3",
            format!(
                "At λ = {:.4}, still over budget, item {name} fails (33) and is dropped.",
                dropped.multiplier
            ),
        ));
    }
    if procedure.dropped.len() > MOST_ROWS {
        steps.push((
            "Steps 2 and 3",
            format!(
                "In the same way, {} are dropped.",
                counted(procedure.dropped.len() - MOST_ROWS, "more item")
            ),
        ));
    }
    steps.push((
        "Step 4",
        format!(
            "At λ = {:.4} the remaining orders fit the budget, and the procedure stops.",
            procedure.multiplier
        ),
    ));
    steps
}

//! The Schedule sheet: the likely orders of the coming rounds, and their cash by month.

use std::collections::BTreeMap;

use rust_xlsxwriter::{Chart, ChartFormat, ChartSolidFill, Worksheet};

use super::context::Context;
use crate::input::schema::{Field, Setting};
use crate::model::{Day, Money};
use crate::reorder::{Coming, Frame};
use crate::report::error::Written;
use crate::report::style::{self, COUNT, PALE, Page, TEAL};
use crate::report::words::counted;

/// With more days than this, each column is a stretch of days.
const MOST_COLUMNS: usize = 13;
const MOST_ITEMS: usize = 2_000;
const CHART_ROWS: u32 = 11;
const BLANK_IF_NONE: &str = "#,##0;-#,##0;";

/// The first day of each column.
fn columns(coming: &Coming) -> Vec<Day> {
    let days: Vec<Day> = coming.spend.keys().copied().collect();
    days.iter().copied().step_by(days.len().div_ceil(MOST_COLUMNS)).collect()
}

fn by_column(columns: &[Day], amounts: impl Iterator<Item = (Day, f64)>) -> Vec<f64> {
    let mut sums = vec![0.0; columns.len()];
    amounts.for_each(|(day, amount)| {
        sums[columns.partition_point(|&first| first <= day) - 1] += amount
    });
    sums
}

fn write_months(
    page: &mut Page,
    name: &str,
    coming: &Coming,
    frame: Frame,
    budget: Option<Money>,
) -> Written {
    let mut months = BTreeMap::<_, Money>::new();
    coming.spend.iter().for_each(|(&day, spend)| {
        *months.entry(frame.date(day).first_of_month()).or_default() += spend
    });
    page.section("Cash by month")?;
    let top = page.row;
    page.headings(&["Month of the order", ">Spend"])?;
    for (month, spend) in &months {
        let over = if budget.is_some_and(|budget| *spend > budget) {
            ", over the Monthly budget"
        } else {
            ""
        };
        page.line(&format!("{}{over}", month.strftime("%B %Y")), &[(*spend, COUNT)])?;
    }
    let mut chart = Chart::new_column();
    (chart.add_series().set_name("Spend").set_gap(60))
        .set_categories((name, top + 1, 0, page.row - 1, 0))
        .set_values((name, top + 1, 1, page.row - 1, 1))
        .set_format(ChartFormat::new().set_solid_fill(ChartSolidFill::new().set_color(TEAL)));
    style::dress(&mut chart, "Likely spend by month", (520, CHART_ROWS * 20 - 6));
    chart.legend().set_hidden();
    chart.x_axis().set_major_gridlines(false);
    chart.y_axis().set_num_format(COUNT).set_min(0);
    page.sheet.insert_chart_with_offset(top, 2, &chart, 16, 0)?;
    page.row = page.row.max(top + CHART_ROWS);
    Ok(())
}

/// `None` unless the plan is one of a series of orders.
pub(super) fn write(context: &Context, name: &str) -> Written<Option<Worksheet>> {
    let (input, items) = (context.input, context.buy.items);
    let (Some(reorder), Some(coming)) = (input.reorder(), &context.plan.coming) else {
        return Ok(None);
    };
    let (frame, columns) = (reorder.frame, columns(coming));
    let mut page = Page::new(
        Worksheet::new(),
        name,
        "Schedule",
        &[&[40.0][..], &vec![11.5; columns.len().max(8)]].concat(),
    )?;
    let note = "The first date is today's order. The later ones are what the mean demand would call for, with no budget, and each new plan will change them. \
        Each date is the day of ordering. The first and last month may be only partly covered.";
    page.paragraph(note, &style::note())?;
    write_months(&mut page, name, coming, frame, input.settings.number(Setting::MonthlyBudget))?;
    let from = if columns.len() < coming.spend.len() { "From " } else { "" };
    let dates: Vec<String> = columns
        .iter()
        .map(|&day| format!(">{from}{}", frame.date(day).strftime("%a %-d %b")))
        .collect();
    let headings = |first: &'static str| {
        Vec::from_iter([first].into_iter().chain(dates.iter().map(String::as_str)))
    };

    page.section("Spend by supplier")?;
    page.headings(&headings("Supplier"))?;
    let mut suppliers = BTreeMap::<String, Vec<(Day, Money)>>::new();
    for (index, orders) in coming.orders.iter().enumerate().filter(|line| !line.1.is_empty()) {
        let terms = items[index].supplier.map(|id| context.buy.limits.suppliers[id.0].name.clone());
        let supplier = terms
            .or_else(|| input.text(index, Field::Supplier).map(String::from))
            .unwrap_or_else(|| "No supplier given".to_owned());
        suppliers
            .entry(supplier)
            .or_default()
            .extend(orders.iter().map(|&(day, units)| (day, items[index].spend(units))));
    }
    for (&(day, id), &cost) in &coming.supplier_costs {
        suppliers
            .entry(context.buy.limits.suppliers[id].name.clone())
            .or_default()
            .push((day, cost));
    }
    for (supplier, spends) in suppliers.iter().filter(|_| suppliers.len() > 1) {
        page.line(
            supplier,
            &Vec::from_iter(
                by_column(&columns, spends.iter().copied())
                    .into_iter()
                    .map(|spend| (spend, BLANK_IF_NONE)),
            ),
        )?;
    }
    let total = by_column(&columns, coming.spend.iter().map(|(&day, &spend)| (day, spend)));
    page.figures(
        Some("All suppliers"),
        &total,
        COUNT,
        &style::ruled().set_bold().set_background_color(PALE),
    )?;

    page.section("Units by item")?;
    page.headings(&headings("Item"))?;
    let mut listed: Vec<usize> =
        (0..items.len()).filter(|&item| !coming.orders[item].is_empty()).collect();
    let rest = listed.len().saturating_sub(MOST_ITEMS);
    if rest > 0 {
        listed.sort_by_cached_key(|&item| {
            std::cmp::Reverse(
                coming.orders[item]
                    .iter()
                    .map(|order| items[item].spend(order.1))
                    .sum::<Money>()
                    .to_bits(),
            )
        });
    }
    for &item in listed.iter().take(MOST_ITEMS) {
        let units = by_column(&columns, coming.orders[item].iter().copied());
        let code = if units.iter().all(|units| units.fract() == 0.0) {
            BLANK_IF_NONE
        } else {
            "#,##0.0##;;"
        };
        page.line(
            &input.title(item),
            &Vec::from_iter(units.into_iter().map(|units| (units, code))),
        )?;
    }
    if rest > 0 {
        page.paragraph(
            &format!("Not shown: {}, with less money in each.", counted(rest, "more item")),
            &style::note(),
        )?;
    }
    page.sheet.set_landscape();
    Ok(Some(page.sheet))
}

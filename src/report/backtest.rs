//! The Backtest sheet: what each way of ordering would have earned, period by period.

use std::io::Write;

use rust_xlsxwriter::{
    Chart, ChartFormat, ChartLegendPosition, ChartLine, ChartLineDashType, Color, Format, Workbook,
    Worksheet,
};

use super::error::Written;
use super::style::{self, COUNT, GREY, MONEY, NAVY, ORANGE, PALE, PURPLE, Page, TEAL};
use super::words::{counted, money, percent};
use super::{output, problems};
use crate::input::{Input, Problem};
use crate::model::Money;
use crate::solve::backtest::{Backtest, Earnings, RULE_COVER};

/// Each column's heading, and its colour and dash in the chart. The last is not charted.
const COLUMNS: [(&str, Color, ChartLineDashType); 6] = [
    ("Planned like yours", TEAL, ChartLineDashType::Solid),
    ("Average, for the worst case", NAVY, ChartLineDashType::Solid),
    ("Average, for history", PURPLE, ChartLineDashType::Solid),
    ("Ordering the mean", ORANGE, ChartLineDashType::Solid),
    ("Your plan expected", GREY, ChartLineDashType::Dash),
    ("Your plan's worst-case floor", GREY, ChartLineDashType::Dash),
];
/// The same for a series of orders. Both are charted.
const SERIES_COLUMNS: [(&str, Color, ChartLineDashType); 2] =
    [COLUMNS[0], ("Days-of-cover rule", ORANGE, ChartLineDashType::Solid)];
const CHART_ROWS: u32 = 16;

fn figures(earnings: Earnings, is_series: bool) -> Vec<Money> {
    let Earnings { given, worst_case, history, mean, given_expected, given_floor, .. } = earnings;
    if is_series {
        vec![given, mean]
    } else {
        vec![given, worst_case, history, mean, given_expected, given_floor]
    }
}

/// What the buyer's own plan would have earned, against its claim and against the alternatives.
pub(super) fn verdict(input: &Input, backtest: &Backtest) -> String {
    findings(input, backtest)
        + if backtest.is_sampled {
            " These figures are scaled up from a random part of your items."
        } else {
            ""
        }
}

fn findings(input: &Input, backtest: &Backtest) -> String {
    let total = backtest.total();
    let lead = |one: Money, other: Money| {
        let gap = (one - other).abs();
        let is_telling = other > 0.0 && gap >= 0.0005 * other;
        money(gap)
            + &if is_telling { format!(" ({})", percent(gap / other)) } else { String::new() }
    };
    if input.reorder().is_some() {
        let side = if total.given >= total.mean { "more" } else { "less" };
        return format!(
            "Over the last {}, planning like this would have earned {}. That is {} {side} than a days-of-cover rule.",
            counted(backtest.periods.len(), "order"),
            money(total.given),
            lead(total.given, total.mean)
        );
    }
    let average = total.worst_case.max(total.history);
    let comparison = match () {
        () if input.is_forecast() && (total.given - average).abs() < 0.005 => {
            "The plain average would have earned the same.".to_owned()
        }
        () if input.is_forecast() => format!(
            "Planning from the plain average of sales would have earned {} {}.",
            lead(average, total.given),
            if total.given > average { "less" } else { "more" }
        ),
        () if (total.history - total.worst_case).abs() < 0.005 => {
            "\"worst case\" and \"history\" would have earned the same.".to_owned()
        }
        () if total.history > total.worst_case => {
            format!(
                "Optimise for \"history\" would have earned {} more than \"worst case\".",
                lead(total.history, total.worst_case)
            )
        }
        () => format!(
            "Optimise for \"worst case\" would have earned {} more than \"history\".",
            lead(total.worst_case, total.history)
        ),
    };
    format!(
        "Over the last {}, planning like this would have earned {}, where it expected {}. {}{comparison}",
        counted(backtest.periods.len(), "order"),
        money(total.given),
        money(total.given_expected),
        worst_miss(input, backtest),
    )
}

/// A total can hide one order that went badly wrong.
fn worst_miss(input: &Input, backtest: &Backtest) -> String {
    let shortfall = |earnings: &Earnings| earnings.given_expected - earnings.given;
    let worst = backtest.periods.iter().max_by(|a, b| shortfall(&a.1).total_cmp(&shortfall(&b.1)));
    match worst {
        Some((start, worst))
            if backtest.periods.len() > 1 && worst.given < 0.5 * worst.given_expected =>
        {
            format!(
                "The worst miss was the order for {}, which earned {} of an expected {}. ",
                input.catalogue.periods[*start],
                money(worst.given),
                money(worst.given_expected)
            )
        }
        _ => String::new(),
    }
}

pub(super) fn sheet(name: &str, input: &Input, backtest: &Backtest) -> Written<Worksheet> {
    let is_series = input.reorder().is_some();
    let (shown, charted) =
        if is_series { (&SERIES_COLUMNS[..], 2) } else { (&COLUMNS[..], COLUMNS.len() - 1) };
    let (columns, width) =
        (|earnings| figures(earnings, is_series), if is_series { 26.0 } else { 14.5 });
    let mut page = Page::new(
        Worksheet::new(),
        name,
        "What the plan would have earned",
        &vec![width; 1 + shown.len() + charted],
    )?;
    page.paragraph(
        &verdict(input, backtest),
        &style::wrapped(Format::new()).set_bold().set_background_color(PALE),
    )?;
    let skipped = match backtest.unplanned {
        0 => String::new(),
        count => format!(" Left out, as no plan met the rules: {}.", counted(count, "order")),
    };
    let window = backtest.window.map_or_else(
        || "all those sales".to_owned(),
        |window| format!("the last {}", counted(window, "period")),
    );
    let method = format!(
        "Each past order was planned exactly as yours is, from the sales before it and with this workbook's prices, stock, rules and budget, \
         and scored on what then sold. The other three ways of ordering take the plain average of {window}. \
         Early orders had fewer sales to learn from than yours. An item is not scored while it was out of stock.{skipped}",
    );
    let of_series = format!(
        "Each past order was planned exactly as yours is, from the sales before it and with the stock that the earlier orders had left. \
The rule tops the stock up to {RULE_COVER} times the demand until the next delivery, at the rate of {window}. Both start with the same stock. \
Each row is the margin on what sold until the next order, less holding, waste and order costs. Sales that you lost at the time are not known.",
    );
    page.paragraph(if is_series { &of_series } else { &method }, &style::note())?;
    let chart_row = page.row;
    page.row += CHART_ROWS + 1;

    let running = shown[..charted].iter().map(|column| format!(">{}, so far", column.0));
    let headings = shown.iter().map(|column| format!(">{}", column.0)).chain(running);
    let headings: Vec<String> = ["Period".to_owned()].into_iter().chain(headings).collect();
    page.sheet.set_repeat_rows(page.row, page.row)?;
    page.headings(&headings.iter().map(String::as_str).collect::<Vec<_>>())?;
    page.figures(
        Some("Total"),
        &columns(backtest.total()),
        MONEY,
        &style::ruled().set_bold().set_background_color(PALE),
    )?;
    let first = page.row;
    let mut running = Earnings::default();
    for &(start, earnings) in &backtest.periods {
        running = running + earnings;
        page.figures(
            Some(&input.catalogue.periods[start]),
            &[&columns(earnings)[..], &columns(running)[..charted]].concat(),
            MONEY,
            &style::ruled(),
        )?;
    }

    let mut chart = Chart::new_line();
    for (col, &(policy, colour, dash)) in (1 + shown.len() as u16..).zip(&shown[..charted]) {
        let width = if colour == TEAL { 3.0 } else { 1.25 };
        (chart.add_series().set_name(policy))
            .set_categories((name, first, 0, page.row - 1, 0))
            .set_values((name, first, col, page.row - 1, col))
            .set_format(
                ChartFormat::new().set_line(
                    ChartLine::new().set_color(colour).set_width(width).set_dash_type(dash),
                ),
            );
    }
    style::dress(
        &mut chart,
        "Profit so far",
        (if is_series { 930 } else { 1270 }, CHART_ROWS * 20),
    );
    chart.y_axis().set_num_format(COUNT);
    chart.legend().set_position(ChartLegendPosition::Bottom);
    page.sheet.set_landscape().insert_chart_with_offset(chart_row, 0, &chart, 0, 8)?;
    Ok(page.sheet)
}

pub(crate) fn write_workbook(
    out: impl Write + Send,
    input: &Input,
    backtest: &Backtest,
    warnings: &[Problem],
    source_name: &str,
) -> Written {
    let mut workbook = Workbook::new();
    workbook.push_worksheet(sheet("Backtest", input, backtest)?);
    if !warnings.is_empty() {
        workbook.push_worksheet(problems::sheet(
            "Problems",
            "Warnings",
            &format!("The cells are those of {source_name}."),
            warnings,
            |_| None,
        )?);
    }
    output::save(workbook, false, out)
}

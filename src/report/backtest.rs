//! The Backtest sheet: what each way of ordering would have earned, period by period.

use std::io::Write;

use rust_xlsxwriter::{
    Chart, ChartFormat, ChartLegendPosition, ChartLine, ChartLineDashType, Format, Workbook,
    Worksheet,
};

use super::error::Written;
use super::style::{self, COUNT, GREY, MONEY, NAVY, ORANGE, PALE, Page, TEAL};
use super::words::{counted, money, percent};
use super::{output, problems};
use crate::input::{Input, Problem};
use crate::solve::backtest::{Backtest, Earnings};

const POLICIES: [&str; 4] =
    ["Worst-case plan", "History plan", "Ordering the mean", "Promised floor"];
const CHART_ROWS: u32 = 16;

fn columns(earnings: Earnings) -> [f64; 4] {
    [earnings.worst_case, earnings.history, earnings.mean, earnings.floor]
}

/// Which setting of Optimise for would have earned more.
pub(super) fn verdict(backtest: &Backtest) -> String {
    let total = backtest.total();
    let span = format!("Over the last {}", counted(backtest.periods.len(), "order"));
    let (lead, lower) =
        ((total.history - total.worst_case).abs(), total.history.min(total.worst_case));
    if lead < 0.005 {
        return format!("{span}, \"worst case\" and \"history\" would have earned the same.");
    }
    let [winner, loser] = if total.history > total.worst_case {
        ["history", "worst case"]
    } else {
        ["worst case", "history"]
    };
    let share = if lead >= 0.0005 * lower && lower > 0.0 {
        format!(" ({})", percent(lead / lower))
    } else {
        String::new()
    };
    format!(
        "{span}, Optimise for \"{winner}\" would have earned {}{share} more than \"{loser}\".",
        money(lead)
    )
}

pub(super) fn sheet(name: &str, input: &Input, backtest: &Backtest) -> Written<Worksheet> {
    let mut page =
        Page::new(Worksheet::new(), name, "What the plan would have earned", &[16.0; 9])?;
    page.paragraph(
        &verdict(backtest),
        &style::wrapped(Format::new()).set_bold().set_background_color(PALE),
    )?;
    let skipped = match backtest.unplanned {
        0 => String::new(),
        count => format!(" Left out, as no plan met the rules: {}.", counted(count, "order")),
    };
    let method = format!(
        "Each order was planned from the {} before it, with this workbook's prices, stock, rules and budget, and scored on \
         what then sold. The floor is the average that the worst-case plan promised. Sales understate demand in periods that sold out.{skipped}",
        counted(backtest.window, "period"),
    );
    page.paragraph(&method, &style::note())?;
    let chart_row = page.row;
    page.row += CHART_ROWS + 1;

    let headings = POLICIES
        .map(|policy| format!(">{policy}"))
        .into_iter()
        .chain(POLICIES.map(|policy| format!(">{policy}, running total")));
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
            &[columns(earnings), columns(running)].concat(),
            MONEY,
            &style::ruled(),
        )?;
    }

    let mut chart = Chart::new_line();
    for (col, (policy, colour)) in (5..).zip(POLICIES.into_iter().zip([NAVY, TEAL, ORANGE, GREY])) {
        let dash = if colour == GREY { ChartLineDashType::Dash } else { ChartLineDashType::Solid };
        (chart.add_series().set_name(policy))
            .set_categories((name, first, 0, page.row - 1, 0))
            .set_values((name, first, col, page.row - 1, col))
            .set_format(
                ChartFormat::new().set_line(
                    ChartLine::new().set_color(colour).set_width(1.75).set_dash_type(dash),
                ),
            );
    }
    style::dress(&mut chart, "Profit so far", (1040, CHART_ROWS * 20));
    chart.y_axis().set_num_format(COUNT);
    chart.legend().set_position(ChartLegendPosition::Bottom);
    page.sheet.insert_chart_with_offset(chart_row, 0, &chart, 0, 8)?;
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

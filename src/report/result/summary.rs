//! The Summary sheet: warnings, totals, limits, charts, and how the workbook was read.

use rust_xlsxwriter::{Format, FormatAlign, Worksheet};

use super::addresses::Measure;
use super::context::Context;
use super::curve::Curve;
use super::figures::{self, Figure};
use super::money_chart::Shares;
use super::{reading, workings};
use crate::input::schema::Setting;
use crate::model::{Container, Limit, SupplierId};
use crate::report::error::Written;
use crate::report::style::{self, COUNT, GREY, MONEY, PERCENT, Page, Tone, formula, height_for};
use crate::report::widths::number_width;
use crate::report::words::{counted, limit_amount};
use crate::report::{backtest, output};
use crate::solve::LimitUse;
use crate::solve::backtest::Backtest;

const MOST_WARNINGS: usize = 4;
const NOTE_COL: u16 = 2;
const CHART_COL: u16 = 5;
/// The note beside a figure spans the three columns that the table of limits needs.
const NOTE_WIDTHS: [f64; 3] = [18.0, 18.0, 22.0];
const CHART_WIDTH: f64 = 64.0;

pub(super) fn write(
    context: &Context,
    name: &str,
    source_name: &str,
    curve: &Curve,
    shares: &Shares,
    comparison: Option<&Backtest>,
) -> Written<Worksheet> {
    let plan = context.plan;
    let largest = [
        plan.certain_demand_profit,
        plan.unlimited_spend,
        context.input.catalogue.limits.budget.unwrap_or(0.0),
        plan.profit.abs(),
    ];
    let value_width = (number_width(largest.into_iter().fold(0.0, f64::max), 2) + 6).max(15) as f64;
    let widths = [&[31.0, value_width][..], &NOTE_WIDTHS, &[CHART_WIDTH]].concat();
    let mut page = Page::new(Worksheet::new(), name, "Buying plan", &widths)?;
    write_warnings(context, &mut page)?;
    // The status line is written last, when the cells that it watches have their places.
    let status_row = page.row;
    page.row += 1;

    let first_figure = page.row;
    let height = write_figures(&mut page, &figures::all(context, first_figure))?;
    let size = ((CHART_WIDTH * 7.0) as u32 - 10, (height * 4.0 / 3.0 / 2.0) as u32 - 6);
    page.sheet.insert_chart_with_offset(first_figure, CHART_COL, &curve.chart(size), 12, 6)?;
    if let Some(chart) = shares.chart(context.workings.shares(), size) {
        page.sheet.insert_chart_with_offset(first_figure, CHART_COL, &chart, 12, size.1 + 12)?;
    }
    if let Some(comparison) = comparison {
        page.paragraph(
            &backtest::verdict(context.input, comparison),
            &style::wrapped(Format::new()).set_bold(),
        )?;
    }
    let limit_rows = write_limits(context, &mut page)?;
    write_containers(context, &mut page)?;
    page.section("How your workbook was read")?;
    for (subject, text) in reading::describe(context, source_name) {
        page.sheet.write_string_with_format(page.row, 0, &subject, &style::ruled())?;
        let height = page.text_from(1, &text, &style::ruled().set_font_color(GREY))?;
        page.sheet.set_row_height(page.row - 1, height.max(height_for(&subject, widths[0])))?;
    }
    let row_count = std::mem::replace(&mut page.row, status_row);
    write_status(context, &mut page, first_figure, limit_rows)?;

    if row_count <= 32 {
        page.sheet.set_landscape();
    }
    page.sheet
        .set_print_fit_to_pages(1, u16::from(row_count <= 110))
        .set_print_area(0, 0, row_count - 1, CHART_COL)?
        .set_active(true);
    Ok(page.sheet)
}

fn write_warnings(context: &Context, page: &mut Page) -> Written {
    let caution = style::wrapped(Tone::Caution.format());
    for warning in context.warnings.iter().take(MOST_WARNINGS) {
        let place = context
            .locate_problem(warning)
            .map_or_else(|| warning.place_prefix(), |(sheet, at)| format!("{sheet}!{at}: "));
        page.paragraph(&format!("Warning: {place}{}", warning.message()), &caution)?;
    }
    if let Some(rest) = context.warnings.len().checked_sub(MOST_WARNINGS).filter(|&rest| rest > 0) {
        page.paragraph(
            &format!("The Problems sheet has {}.", counted(rest, "more warning")),
            &caution.clone().set_bold(),
        )?;
    }
    if !context.is_live {
        let text = "With over 50,000 items, the figures are plain values and do not follow what you type. Drop the workbook in again to update them.";
        page.paragraph(text, &caution)?;
    }
    Ok(())
}

/// Returns the height that the figures take, in points.
fn write_figures(page: &mut Page, figures: &[Figure]) -> Written<f64> {
    let note_format = style::ruled()
        .set_font_color(GREY)
        .set_font_size(10)
        .set_align(FormatAlign::Left)
        .set_indent(1);
    let mut total_height = 0.0;
    for figure in figures {
        let (sheet, row) = (&mut page.sheet, page.row);
        let format = if figure.is_key {
            style::ruled().set_bold().set_font_size(12)
        } else {
            style::ruled()
        };
        let height = height_for(&figure.note, NOTE_WIDTHS.iter().sum::<f64>() * 1.08).max(26.0);
        total_height += height;
        sheet.set_row_height(row, height)?.write_string_with_format(
            row,
            0,
            &figure.label,
            &format,
        )?;
        let format = format.set_num_format(figure.code).set_align(FormatAlign::Right);
        let result =
            figure.value.map_or_else(|| figures::NONE.to_owned(), |value| value.to_string());
        match (&figure.formula, figure.value) {
            (Some(text), _) => {
                sheet.write_formula_with_format(row, 1, formula(text, result), &format)
            }
            (None, Some(value)) => sheet.write_number_with_format(row, 1, value, &format),
            (None, None) => sheet.write_string_with_format(row, 1, result, &format),
        }?;
        sheet.merge_range(row, NOTE_COL, row, CHART_COL - 1, &figure.note, &note_format)?;
        page.row += 1;
    }
    Ok(total_height)
}

/// One line that says what to do, and turns into a warning as soon as an edit breaks something.
fn write_status(
    context: &Context,
    page: &mut Page,
    first_figure: u32,
    limit_rows: Option<(u32, u32)>,
) -> Written {
    const ALERT: &str = "Attention";
    let (workings, row) = (&context.workings, page.row);
    let left = format!("B{}", first_figure + 1 + figures::MONEY_LEFT);
    let (broken, changed) =
        (workings.total(Measure::BrokenRules), workings.total(Measure::Changed));
    let broken_text = " order(s) break a pack size, a minimum, a maximum or a group's rule. See the Status column.";
    let planned = figures::headline(context);
    let is_replanned =
        format!("OR({changed}>0,{})", figures::budget_has_changed(context, first_figure));
    let mut tests = vec![
        (format!("N({left})<-0.005"), format!("\"{ALERT}: the orders are over the budget by \"&FIXED(-{left},2)&\".\"")),
        (format!("{broken}>0"), format!("\"{ALERT}: \"&{broken}&\"{broken_text}\"")),
        (is_replanned, "\"Edited: drop the workbook in again before you order. Spend and profit follow your numbers, but not new rows, categories or suppliers.\"".to_owned()),
    ];
    if !context.is_live {
        tests[2].1 =
            "\"Edited: drop the workbook in again to plan around your changes.\"".to_owned();
    }
    if let Some((first, last)) = limit_rows {
        let test = format!(
            "COUNTIF(E{0}:E{1},\"{OVER}\")+COUNTIF(E{0}:E{1},\"{UNDER}\")>0",
            first + 1,
            last + 1
        );
        tests.insert(
            1,
            (
                test,
                format!("\"{ALERT}: the orders break a limit. See the table of limits below.\""),
            ),
        );
    }
    let live = tests
        .into_iter()
        .rev()
        .fold(format!("\"{planned}\""), |rest, (test, text)| format!("IF({test},{text},{rest})"));
    let broken_now: f64 = context
        .arrangements
        .iter()
        .map(|sheet| workings::planned(context, sheet, Measure::BrokenRules))
        .sum();
    let text =
        if broken_now > 0.0 { format!("{ALERT}: {broken_now}{broken_text}") } else { planned };
    page.banner(
        &text,
        &live,
        &style::wrapped(Tone::Good.format()).set_bold().set_font_size(12),
        26.0,
    )?;
    for (tone, start) in [(Tone::Bad, ALERT), (Tone::Caution, "Edited")] {
        let test = format!("=LEFT($A${},{})=\"{start}\"", row + 1, start.len());
        page.sheet.add_conditional_format(row, 0, row, CHART_COL, &tone.when(&test))?;
    }
    Ok(())
}

const OVER: &str = "Over the limit";
const UNDER: &str = "Under the minimum";

/// Returns the table's first and last row, if there is any limit beside the budget.
fn write_limits(context: &Context, page: &mut Page) -> Written<Option<(u32, u32)>> {
    let (plan, limits) = (context.plan, &context.input.catalogue.limits);
    if plan.limits.iter().all(|used| used.limit == Limit::Budget) {
        return Ok(None);
    }
    page.section("Limits")?;
    page.headings(&[
        "Limit",
        ">Amount",
        ">Used",
        ">Left, or above minimum",
        "  Status",
        "What loosening it would earn",
    ])?;
    let first = page.row;
    let (plain, numbers) = (style::ruled(), style::ruled().set_num_format(MONEY));
    for used in &plan.limits {
        let (sheet, row, limit) = (&mut page.sheet, page.row, used.limit);
        let (amount, spent) = (limits.amount(limit), plan.totals.used(limit));
        let label = limits.label(limit);
        sheet
            .set_row_height(row, height_for(&label, 31.0))?
            .write_string_with_format(row, 0, label, &plain)?;
        let cell = match Setting::of_limit(limit) {
            Some(setting) => context.setting_cell(setting),
            None => {
                context.input.amount_cell(limit).and_then(|(sheet, at)| context.locate(sheet, at))
            }
        };
        match cell {
            Some((name, at)) => sheet.write_formula_with_format(
                row,
                1,
                formula(format!("N({})", output::absolute(&name, at)), amount),
                &numbers,
            ),
            None => sheet.write_number_with_format(row, 1, amount, &numbers),
        }?;
        let total = if limit == Limit::Budget {
            context.workings.spend()
        } else {
            context.workings.total(Measure::Use(limit))
        };
        let [b, c, d] = ["B", "C", "D"].map(|col| format!("{col}{}", row + 1));
        let as_planned = if used.binds { "Shapes the plan" } else { "Has room" };
        let (left, status) = if limit.is_minimum() {
            let status =
                format!("IF({c}=0,\"Not ordered from\",IF({d}<-0.005,\"{UNDER}\",\"Met\"))");
            (
                formula(
                    format!("IF({c}=0,0,{c}-{b})"),
                    if spent == 0.0 { 0.0 } else { spent - amount },
                ),
                formula(status, if spent == 0.0 { "Not ordered from" } else { "Met" }),
            )
        } else {
            (
                formula(format!("{b}-{c}"), amount - spent),
                formula(format!("IF({d}<-0.005,\"{OVER}\",\"{as_planned}\")"), as_planned),
            )
        };
        sheet
            .write_formula_with_format(row, 2, formula(total, spent), &numbers)?
            .write_formula_with_format(row, 3, left, &numbers)?;
        sheet.write_formula_with_format(
            row,
            4,
            status,
            &plain.clone().set_align(FormatAlign::Left).set_indent(1),
        )?;
        sheet.write_string_with_format(
            row,
            5,
            loosening(used),
            &plain.clone().set_font_color(GREY),
        )?;
        page.row += 1;
    }
    let locked = style::locked("Change a limit on Settings, Categories or Suppliers.")?;
    page.sheet.add_data_validation(first, 1, page.row - 1, 1, &locked)?;
    let is_broken = format!("=OR($E{0}=\"{OVER}\",$E{0}=\"{UNDER}\")", first + 1);
    page.sheet.add_conditional_format(first, 0, page.row - 1, 4, &Tone::Bad.when(&is_broken))?;
    Ok(Some((first, page.row - 1)))
}

fn write_containers(context: &Context, page: &mut Page) -> Written {
    let suppliers = context.buy.limits.suppliers.iter().enumerate();
    let shippers: Vec<_> = suppliers
        .filter_map(|(id, terms)| Some((SupplierId(id), terms, terms.container?)))
        .collect();
    if shippers.is_empty() {
        return Ok(());
    }
    page.section("Containers")?;
    page.headings(&["Supplier", ">Containers", ">Last one is full to", ">Their cost"])?;
    for (id, terms, Container { size, cost }) in shippers {
        let (row, volume) = (page.row, context.plan.totals.supplier_volumes[id.0]);
        let (count, cell) = (terms.containers_for(volume), format!("B{}", row + 1));
        let shipped = context.workings.total(Measure::Use(Limit::SupplierCapacity(id)));
        let figures = [
            (context.workings.containers(id, size), count, COUNT),
            (
                format!("IF({cell}=0,0,{shipped}/{size}-{cell}+1)"),
                if count == 0.0 { 0.0 } else { volume / size - count + 1.0 },
                PERCENT,
            ),
            (format!("{cell}*{cost}"), terms.cost_of(count), MONEY),
        ];
        page.sheet.set_row_height(row, height_for(&terms.name, 31.0))?.write_string_with_format(
            row,
            0,
            &terms.name,
            &style::ruled(),
        )?;
        for (col, (text, value, code)) in (1..).zip(figures) {
            page.sheet.write_formula_with_format(
                row,
                col,
                formula(text, value),
                &style::ruled().set_num_format(code),
            )?;
        }
        page.row += 1;
    }
    Ok(())
}

fn loosening(used: &LimitUse) -> String {
    let (loosening, direction) =
        (used.loosening, if used.limit.is_minimum() { "less" } else { "more" });
    let change = format!("10% {direction} ({})", limit_amount(used.limit, loosening.amount));
    match loosening {
        _ if loosening.amount == 0.0 => String::new(),
        _ if loosening.gain < 0.005 => format!("{change}: no gain found"),
        _ => format!(
            "{change}: {} {}",
            if loosening.is_estimate { "roughly" } else { "about" },
            crate::report::words::money(loosening.gain)
        ),
    }
}

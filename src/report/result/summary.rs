//! The Summary sheet. Its first screen, which is also its printed page, has what to order, what to check,
//! and what the order may earn. Below stand the limits, and how the workbook was read.

use rust_xlsxwriter::{Format, FormatAlign, Worksheet};

use super::addresses::Measure;
use super::context::Context;
use super::doubts::{self, Doubt};
use super::figures::{self, Figure};
use super::limit_tables::{OVER, UNDER, write_containers, write_limits};
use super::money_chart::Shares;
use super::{reading, workings};
use crate::input::shortened;
use crate::report::backtest;
use crate::report::error::Written;
use crate::report::style::{self, COUNT, GREY, NAVY, Page, Tone, formula, height_for};
use crate::report::widths::number_width;
use crate::report::words::{about, counted, units};
use crate::solve::Comparisons;

const MOST_DOUBTS: usize = 3;
const LONGEST_DOUBT: usize = 330;
const LABEL_WIDTH: f64 = 28.0;
const NOTE_COL: u16 = 2;
const CHART_COL: u16 = 5;
/// The note beside a figure spans the three columns that the table of limits needs.
const NOTE_WIDTHS: [f64; 3] = [20.0, 20.0, 26.0];
const CHART_WIDTH: f64 = 44.0;
const ALERT: &str = "Attention";

pub(super) fn write(
    context: &Context,
    name: &str,
    source_name: &str,
    shares: &Shares,
    comparisons: &Comparisons,
) -> Written<Worksheet> {
    let plan = context.plan;
    let largest = [
        plan.certain_demand_profit,
        plan.unlimited_spend,
        context.buy.limits.budget.unwrap_or(0.0),
        plan.profit.abs(),
    ];
    let value_width = (number_width(largest.into_iter().fold(0.0, f64::max), 2) + 5).max(14) as f64;
    let widths = [&[LABEL_WIDTH, value_width][..], &NOTE_WIDTHS, &[CHART_WIDTH]].concat();
    let mut page = Page::new(Worksheet::new(), name, "Buying plan", &widths)?;
    // The banner is written last, when the cells that it watches have their places.
    let banner_row = page.row;
    page.row += 1;
    figures::largest_orders(context)
        .map_or(Ok(()), |text| page.paragraph(&text, &style::wrapped(Format::new())))?;
    let doubts = doubts::ranked(context, comparisons);
    write_doubts(context, &mut page, &doubts)?;
    write_title(&mut page, "The money")?;
    let first_figure = page.row;
    let height = write_figures(&mut page, &figures::main(context, comparisons, first_figure))?;
    let size = ((CHART_WIDTH * 7.0) as u32 - 10, (height * 4.0 / 3.0) as u32 - 8);
    if let Some(chart) = shares.chart(context.workings.shares(), size) {
        page.sheet.insert_chart_with_offset(first_figure, CHART_COL, &chart, 12, 6)?;
    }
    page.paragraph(&figures::proof(context), &style::note())?;
    if plan.review.is_none() && plan.items_bought() > 0 {
        page.paragraph(&super::order_head::where_to_save(context.input), &style::note())?;
    }
    let last_printed = page.row - 1;

    write_containers(context, &mut page)?;
    let limit_rows = write_limits(context, &comparisons.loosenings, &mut page)?;
    let further = figures::further(context);
    if !further.is_empty() {
        page.section("More figures")?;
        write_figures(&mut page, &further)?;
    }
    if let Some(recent) = &comparisons.backtest {
        page.paragraph(&backtest::verdict(context.input, recent), &style::note())?;
    }
    page.section("How your workbook was read")?;
    for (subject, text) in reading::describe(context, source_name) {
        page.sheet.write_string_with_format(page.row, 0, &subject, &style::ruled())?;
        let height = page.text_from(1, &text, &style::ruled().set_font_color(GREY))?;
        page.sheet.set_row_height(page.row - 1, height.max(height_for(&subject, widths[0])))?;
    }
    page.row = banner_row;
    write_banner(context, &mut page, doubts.len(), first_figure, limit_rows)?;
    page.sheet
        .set_landscape()
        .set_print_fit_to_pages(1, 1)
        .set_print_area(0, 0, last_printed, CHART_COL)?
        .set_active(true);
    Ok(page.sheet)
}

fn write_title(page: &mut Page, title: &str) -> Written {
    let format = Format::new().set_bold().set_font_size(12).set_font_color(NAVY);
    page.sheet
        .set_row_height(page.row, 22)?
        .write_string_with_format(page.row, 0, title, &format)?;
    page.row += 1;
    Ok(())
}

fn write_doubts(context: &Context, page: &mut Page, doubts: &[Doubt]) -> Written {
    write_title(page, "Check first")?;
    let caution = style::wrapped(Tone::Caution.format());
    for doubt in doubts.iter().take(MOST_DOUBTS) {
        let (row, format) = (page.row, caution.clone().set_bold().set_align(FormatAlign::Left));
        match doubt.stake {
            Some(stake) => page.sheet.write_number_with_format(
                row,
                0,
                stake,
                &format.set_num_format(format!("{COUNT}\" at stake\"")),
            ),
            None => page.sheet.write_string_with_format(row, 0, "Worth a look", &format),
        }?;
        page.text_from(1, &shortened(&doubt.text, LONGEST_DOUBT), &caution)?;
    }
    let mut notes = Vec::new();
    if let Some(rest) = doubts.len().checked_sub(MOST_DOUBTS).filter(|&rest| rest > 0) {
        notes.push(format!(
            "The Problems sheet lists every warning, including {rest} more with less at stake."
        ));
    } else if doubts.is_empty() {
        notes.push("Nothing in your workbook is in doubt.".to_owned());
    }
    if let Some(&(item, risk)) =
        context.plan.risk.riskiest.first().filter(|_| context.plan.review.is_none())
    {
        let name = shortened(&context.input.title(item), 50).into_owned();
        notes.push(format!(
            "Check the demand for {name}, which has most money at risk. A poor {} would cut its profit by {}.",
            context.input.stretch(),
            about(risk)
        ));
    }
    let today = context.input.counted_on();
    let due_today = context
        .input
        .joined
        .facts
        .open_orders
        .iter()
        .filter(|line| today.is_some() && line.due == today);
    let due_today: f64 = due_today.map(|line| line.units).sum();
    if due_today > 0.0 {
        notes.push(format!("Open orders for {} units are due on the day of the stock count. The plan assumes that your stock count does not include them.", units(due_today)));
    }
    if !context.is_live {
        notes.push("With over 50,000 items, the figures do not follow what you type. Drop the workbook in again to update them.".to_owned());
    }
    page.paragraph(&notes.join(" "), &style::wrapped(Format::new()))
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
            style::ruled().set_bold().set_font_size(13)
        } else {
            style::ruled()
        };
        let height =
            (height_for(&figure.note, NOTE_WIDTHS.iter().sum::<f64>() * 1.12) - 5.0).max(21.0);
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

/// One line that says what to do. It is green only while nothing is in doubt, and turns red as soon
/// as an edit breaks something.
fn write_banner(
    context: &Context,
    page: &mut Page,
    doubts: usize,
    first_figure: u32,
    limit_rows: Option<(u32, u32)>,
) -> Written {
    let (workings, row) = (&context.workings, page.row);
    let [spend, budget] = [figures::SPEND, figures::BUDGET]
        .map(|position| format!("B{}", first_figure + 1 + position));
    let broken = workings.total(Measure::BrokenRules);
    let broken_text = " order(s) break a pack size, a minimum, a maximum or the rule of a group. See the Status column.";
    let mut planned = figures::headline(context);
    if doubts > 0 {
        planned += &format!(
            " First check {} below.",
            if doubts == 1 {
                "the point".to_owned()
            } else {
                format!("the {}", counted(doubts.min(MOST_DOUBTS), "point"))
            }
        );
    }
    let follows = if context.is_live {
        " Spend and expected profit follow orders, costs and prices, but the range does not."
    } else {
        ""
    };
    let tests = [
        Some((
            format!("AND(ISNUMBER({budget}),{spend}-N({budget})>0.005)"),
            format!(
                "\"{ALERT}: the orders are over the budget by \"&FIXED({spend}-{budget},2)&\".\""
            ),
        )),
        limit_rows.map(|(first, last)| {
            let statuses = format!("E{}:E{}", first + 1, last + 1);
            (
                format!("COUNTIF({statuses},\"{OVER}\")+COUNTIF({statuses},\"{UNDER}\")>0"),
                format!("\"{ALERT}: the orders break a limit. See the table of limits below.\""),
            )
        }),
        Some((format!("{broken}>0"), format!("\"{ALERT}: \"&{broken}&\"{broken_text}\""))),
        Some((
            workings.is_edited(),
            format!("\"Edited: drop the workbook in again before you order.{follows}\""),
        )),
    ];
    // Orders that have been placed can no longer be put right.
    let is_open = context.plan.review.is_none();
    let live = tests
        .into_iter()
        .flatten()
        .filter(|_| is_open)
        .rev()
        .fold(format!("\"{planned}\""), |rest, (test, text)| format!("IF({test},{text},{rest})"));
    let broken_now: f64 = context
        .arrangements
        .iter()
        .map(|sheet| workings::planned(context, sheet, Measure::BrokenRules))
        .sum();
    let is_broken = broken_now > 0.0 && is_open;
    let text = if is_broken { format!("{ALERT}: {broken_now}{broken_text}") } else { planned };
    let tone = if doubts > 0 || is_broken { Tone::Caution } else { Tone::Good };
    page.banner(&text, &live, &style::wrapped(tone.format()).set_bold().set_font_size(12), 26.0)?;
    for (tone, start) in [(Tone::Bad, ALERT), (Tone::Caution, "Edited")] {
        let test = format!("=LEFT($A${},{})=\"{start}\"", row + 1, start.len());
        page.sheet.add_conditional_format(row, 0, row, CHART_COL, &tone.when(&test))?;
    }
    Ok(())
}

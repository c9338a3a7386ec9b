//! The Orders sheet: what to buy, by supplier, ready to print.

use std::collections::BTreeMap;

use rust_xlsxwriter::{ConditionalFormatFormula, Format, FormatBorder, Worksheet};

use super::addresses::Measure;
use super::context::Context;
use crate::input::group_key;
use crate::input::schema::Field;
use crate::model::{Money, Supplier};
use crate::report::error::Written;
use crate::report::style::{self, GREY, MONEY, NAVY, PALE, Page, Tone, UNIT_MONEY};
use crate::report::widths::{number_width, text_width};
use crate::report::words::{counted, money};

const STALE: &str = "OUT OF DATE: an item sheet has changed since this list was made. Drop the workbook in again before you order.";
const NO_SUPPLIER: &str = "No supplier given";

#[derive(Clone, Copy, PartialEq)]
enum Column {
    Item,
    Description,
    Sheet,
    Location,
    Order,
    Packs,
    PackSize,
    UnitCost,
    OrderCost,
    Spend,
}

struct Group {
    name: Option<String>,
    items: Vec<usize>,
}

/// By supplier name, and last the items that have none.
fn groups(context: &Context) -> Vec<Group> {
    let mut groups: BTreeMap<(bool, String), Group> = BTreeMap::new();
    for item in (0..context.plan.lines.len()).filter(|&item| context.plan.lines[item].order > 0.0) {
        let name = context.input.text(item, Field::Supplier);
        let key = (name.is_none(), name.as_deref().map(group_key).unwrap_or_default());
        groups
            .entry(key)
            .or_insert_with(|| Group { name: name.map(Into::into), items: Vec::new() })
            .items
            .push(item);
    }
    groups.into_values().collect()
}

/// The columns that some order needs, with their headings and widths.
fn columns(context: &Context, bought: &[usize]) -> Vec<(Column, &'static str, f64)> {
    let (input, catalogue) = (context.input, &context.input.catalogue);
    let widest =
        |width: &dyn Fn(usize) -> usize| bought.iter().map(|&item| width(item)).max().unwrap_or(0);
    let any = |test: fn(&crate::model::Item) -> bool| {
        bought.iter().any(|&item| test(&catalogue.items[item]))
    };
    let descriptions =
        widest(&|item| input.text(item, Field::Description).map_or(0, |text| text_width(&text)));
    let locations =
        widest(&|item| input.text(item, Field::Location).map_or(0, |text| text_width(&text)));
    let sheets = context
        .arrangements
        .iter()
        .map(|arrangement| text_width(&input.book.sheets[arrangement.table.sheet].name));
    let amounts = number_width(context.plan.totals.spend, 2).max(9);
    let quantities = widest(&|item| number_width(context.plan.lines[item].order, 0)).max(7);
    let has_packs = any(|item| item.pack_size != 1.0);
    [
        (
            Column::Item,
            "Item",
            widest(&|item| text_width(&catalogue.sources[item].name)).max(if descriptions > 0 {
                12
            } else {
                30
            }),
            true,
        ),
        (Column::Description, "Description", descriptions.max(12), descriptions > 0),
        (Column::Sheet, "Sheet", sheets.max().unwrap_or(0), context.arrangements.len() > 1),
        (Column::Location, "Location", locations.max(10), locations > 0),
        (Column::Order, ">Order", quantities, true),
        (Column::Packs, ">Packs", quantities, true),
        (Column::PackSize, ">Pack size", 8, has_packs),
        (
            Column::UnitCost,
            ">Unit cost",
            widest(&|item| number_width(catalogue.items[item].cost.listed(), 4)).max(9),
            true,
        ),
        (Column::OrderCost, ">Order cost", amounts, any(|item| item.order_cost > 0.0)),
        (Column::Spend, ">Spend", amounts + 1, true),
    ]
    .into_iter()
    .filter_map(|(column, heading, width, is_needed)| {
        is_needed.then_some((column, heading, width.min(100) as f64 + 2.0))
    })
    .collect()
}

pub(super) fn write(context: &Context, blank: Worksheet, name: &str) -> Written<Worksheet> {
    let groups = groups(context);
    let bought: Vec<usize> = groups.iter().flat_map(|group| group.items.iter().copied()).collect();
    let columns = columns(context, &bought);
    let mut page = Page::new(
        blank,
        name,
        "Orders",
        &columns.iter().map(|column| column.2).collect::<Vec<_>>(),
    )?;
    let quantity = style::quantity_code(bought.iter().map(|&item| context.plan.lines[item].order));
    let packs = |&item: &usize| {
        context.input.catalogue.items[item].packs_in(context.plan.lines[item].order)
    };
    for (col, &(column, ..)) in (0..).zip(&columns) {
        let format = match column {
            Column::Order => style::number(quantity).set_bold(),
            Column::Packs => style::number(style::quantity_code(bought.iter().map(packs))),
            Column::UnitCost => style::number(UNIT_MONEY),
            Column::OrderCost | Column::Spend => style::number(MONEY),
            _ => continue,
        };
        page.sheet.set_column_format(col, &format)?;
    }

    let spend = context.plan.totals.spend;
    let fresh = format!("{} to order, for {} in all.", counted(bought.len(), "item"), money(spend));
    let workings = &context.workings;
    let is_stale = format!(
        "OR({}>0,ABS({}-{spend})>0.005+1E-12*{spend})",
        workings.total(Measure::Changed),
        workings.spend()
    );
    let (banner_row, last_col) = (page.row, page.last_col());
    page.banner(
        &fresh,
        &format!("IF({is_stale},\"{STALE}\",\"{fresh}\")"),
        &style::wrapped(Format::new()).set_bold(),
        34.0,
    )?;
    page.headings(&columns.iter().map(|column| column.1).collect::<Vec<_>>())?;
    // The warning is repeated at the top of every printed page.
    page.sheet.set_freeze_panes(page.row, 0)?.set_repeat_rows(banner_row, page.row - 1)?;
    let first_row = page.row;

    let columns: Vec<Column> = columns.into_iter().map(|column| column.0).collect();
    let has_suppliers = groups.iter().any(|group| group.name.is_some());
    for group in &groups {
        write_group(context, &mut page, &columns, group, has_suppliers)?;
    }
    let total = Format::new()
        .set_bold()
        .set_border_top(FormatBorder::Thin)
        .set_border_bottom(FormatBorder::Double);
    sum_row(&mut page, "Total", spend, &total)?;

    let locked = style::locked("Type your quantity under Fixed order on the item sheet.")?;
    page.sheet.add_data_validation(first_row, 0, page.row - 1, last_col, &locked)?;
    let shows_stale = format!("=$A${}=\"{STALE}\"", banner_row + 1);
    let struck = ConditionalFormatFormula::new()
        .set_rule(shows_stale.as_str())
        .set_format(Format::new().set_font_strikethrough().set_font_color(GREY));
    page.sheet.add_conditional_format(
        banner_row,
        0,
        banner_row,
        last_col,
        &Tone::Bad.when(&shows_stale),
    )?;
    page.sheet.add_conditional_format(first_row, 0, page.row - 1, last_col, &struck)?;
    Ok(page.sheet)
}

fn sum_row(page: &mut Page, label: &str, amount: Money, format: &Format) -> Written {
    let last_col = page.last_col();
    for col in 0..last_col {
        page.sheet.write_string_with_format(
            page.row,
            col,
            if col == 0 { label } else { "" },
            format,
        )?;
    }
    page.sheet.write_number_with_format(
        page.row,
        last_col,
        amount,
        &format.clone().set_num_format(MONEY),
    )?;
    page.row += 1;
    Ok(())
}

fn terms_text(terms: &Supplier) -> String {
    let minimum = if terms.min_order_value > 0.0 {
        format!("minimum {}", money(terms.min_order_value))
    } else {
        "no minimum".to_owned()
    };
    format!(" ({minimum}, order cost {})", money(terms.order_cost))
}

fn write_group(
    context: &Context,
    page: &mut Page,
    columns: &[Column],
    group: &Group,
    has_suppliers: bool,
) -> Written {
    let (input, catalogue) = (context.input, &context.input.catalogue);
    let terms =
        catalogue.items[group.items[0]].supplier.map(|id| &catalogue.limits.suppliers[id.0]);
    let order_by = group.items.iter().filter_map(|&item| input.schedule(item).order_by()).min();
    if has_suppliers || order_by.is_some() {
        let supplier = has_suppliers.then(|| {
            group.name.as_deref().unwrap_or(NO_SUPPLIER).to_owned()
                + &terms.map(terms_text).unwrap_or_default()
        });
        let parts: Vec<String> =
            supplier.into_iter().chain(order_by.map(|day| format!("Order by {day}"))).collect();
        let title = parts.join(". ");
        page.paragraph(
            &title,
            &style::wrapped(Format::new())
                .set_bold()
                .set_font_color(NAVY)
                .set_background_color(PALE),
        )?;
    }
    let mut subtotal = 0.0;
    for &index in &group.items {
        let (item, source, order) =
            (&catalogue.items[index], &catalogue.sources[index], context.plan.lines[index].order);
        let (sheet, row) = (&mut page.sheet, page.row);
        for (col, column) in (0..).zip(columns) {
            match column {
                Column::Item => sheet.write_string(row, col, &*source.name),
                Column::Description => sheet.write_string(
                    row,
                    col,
                    input.text(index, Field::Description).unwrap_or_default(),
                ),
                Column::Location => sheet.write_string(
                    row,
                    col,
                    input.text(index, Field::Location).unwrap_or_default(),
                ),
                Column::Sheet => {
                    sheet.write_string(row, col, &input.book.sheets[source.sheet].name)
                }
                Column::Order => sheet.write_number(row, col, order),
                Column::Packs => sheet.write_number(row, col, item.packs_in(order)),
                Column::PackSize => sheet.write_number(row, col, item.pack_size),
                Column::UnitCost => sheet.write_number(row, col, item.cost.listed_at(order)),
                Column::OrderCost if item.order_cost == 0.0 => continue,
                Column::OrderCost => sheet.write_number(row, col, item.order_cost),
                Column::Spend => sheet.write_number(row, col, item.spend(order)),
            }?;
        }
        subtotal += item.spend(order);
        page.row += 1;
    }
    if let Some(terms) = terms.filter(|terms| terms.order_cost > 0.0) {
        sum_row(page, "Supplier's order cost", terms.order_cost, &Format::new().set_italic())?;
        subtotal += terms.order_cost;
    }
    if has_suppliers {
        sum_row(
            page,
            "Subtotal",
            subtotal,
            &Format::new().set_bold().set_border_top(FormatBorder::Thin),
        )?;
        page.row += 1;
    }
    Ok(())
}

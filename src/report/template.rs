//! The workbook that buyers start from, built from the tables of columns and settings.

use rust_xlsxwriter::{
    Color, ConditionalFormatFormula, DataValidation, DataValidationErrorStyle, DataValidationRule,
    ExcelDateTime, Format, FormatAlign, Workbook, Worksheet,
};

use super::error::Written;
use super::output;
use super::style::{
    self, DATE, GREY, INPUT, MONEY, NAVY, PALE, Page, SHOWN_SETTINGS, Tone, UNIT_MONEY, height_for,
};
use crate::input::schema::own::EXAMPLE_PREFIX;
use crate::input::schema::{
    AGAIN_AND_AGAIN, Accepts, Column, Field, ITEM_COLUMNS, Kind, Need, Role, SETTINGS, Setting,
};

/// Input help and validation reach this far down. Rows below are read all the same.
const LAST_CHECKED_ROW: u32 = 9_999;

const HOW_TO: [(&str, &str); 6] = [
    (
        "Have a shop system?",
        "You need no workbook. Export your products, your sales and any open orders, and drag those files into the inbox together.",
    ),
    (
        "1. Settings",
        "Say whether you order once or again and again, and fill in the yellow cells that you know.",
    ),
    (
        "2. Items",
        "Give each item a row, and fill in the five dark columns. The + above the headings shows more columns.",
    ),
    (
        "3. Or past sales",
        "If you have past sales, paste them on Sales history, and leave Mean demand and Std dev empty.",
    ),
    (
        "4. Drop it in",
        "Save this workbook into the inbox folder. The plan appears in the outbox in a few seconds.",
    ),
    (
        "More sheets",
        "Right-click a sheet's tab and choose Unhide for suppliers' terms, price breaks, promotions, open orders and more.",
    ),
];

/// The settings that show at first, each with the way of ordering that needs it. The others are one group, which is closed.
const FIRST_SETTINGS: [(Setting, Ordering); SHOWN_SETTINGS as usize] = [
    (Setting::HowYouOrder, Ordering::Any),
    (Setting::Budget, Ordering::Any),
    (Setting::LeadTime, Ordering::Any),
    (Setting::Company, Ordering::Any),
    (Setting::DeliverTo, Ordering::Any),
    (Setting::OrderEvery, Ordering::Repeated),
    (Setting::MonthlyBudget, Ordering::Repeated),
    (Setting::HoldingCostPerYear, Ordering::Repeated),
    (Setting::SellingFrom, Ordering::Once),
    (Setting::SellingUntil, Ordering::Once),
    (Setting::Keeps, Ordering::Once),
];

#[derive(Clone, Copy)]
enum Ordering {
    Any,
    Once,
    Repeated,
}

/// The item columns that show at first. The others are one group, which is closed.
const VISIBLE: [Field; 11] = [
    Field::Item,
    Field::Description,
    Field::UnitCost,
    Field::Price,
    Field::Mean,
    Field::StdDev,
    Field::Salvage,
    Field::Keeps,
    Field::OnHand,
    Field::PackSize,
    Field::Supplier,
];

const EXAMPLES: [(&str, &str, [f64; 5]); 2] = [
    ("Parka", "Made-up example", [35.0, 79.0, 400.0, 90.0, 20.0]),
    ("Wool socks", "Made-up example", [3.2, 9.5, 1500.0, 300.0, 1.5]),
];

pub(crate) fn build() -> Written<Vec<u8>> {
    let mut workbook = Workbook::new();
    let others = ITEM_COLUMNS
        .iter()
        .filter(|column| !VISIBLE.contains(&column.field) && column.field != Field::ActualSales);
    let columns: Vec<&Column> = VISIBLE.map(Field::column).into_iter().chain(others).collect();
    let mut items = table_sheet("Items", &columns)?;
    items.group_columns_collapsed(VISIBLE.len() as u16, columns.len() as u16 - 1)?;
    for (row, (name, description, numbers)) in (1..).zip(EXAMPLES) {
        items
            .write_row(row, 0, [format!("{EXAMPLE_PREFIX} {name}").as_str(), description])?
            .write_row(row, 2, numbers)?;
    }
    let is_example = format!("=LEFT($A2,{})=\"{EXAMPLE_PREFIX}\"", EXAMPLE_PREFIX.len());
    items.add_conditional_format(
        1,
        0,
        LAST_CHECKED_ROW,
        columns.len() as u16 - 1,
        &Tone::Muted.when(&is_example),
    )?;
    for sheet in [settings_sheet()?, items] {
        workbook.push_worksheet(sheet);
    }
    for role in
        Role::ALL.into_iter().filter(|&role| !matches!(role, Role::Settings | Role::ExpiringStock))
    {
        let mut sheet = table_sheet(role.name_to_type(), &Vec::from_iter(role.columns()))?;
        if role != Role::History {
            output::tuck_away(&mut workbook, &mut sheet, role as usize)?;
        }
        workbook.push_worksheet(sheet);
    }
    workbook.push_worksheet(how_to_sheet()?);
    let mut bytes = Vec::new();
    output::save(workbook, true, &mut bytes)?;
    Ok(bytes)
}

fn validation(kind: Kind) -> Written<DataValidation> {
    use DataValidationRule::{Between, GreaterThan, GreaterThanOrEqualTo};
    let number =
        |rule, message| DataValidation::new().allow_decimal_number(rule).set_error_message(message);
    match kind {
        Kind::Text => Ok(DataValidation::new().allow_any_value()),
        Kind::Positive => number(GreaterThan(0.0), "Type a number above 0."),
        Kind::Amount => number(GreaterThanOrEqualTo(0.0), "Type a number of 0 or more."),
        Kind::Signed => number(Between(-1e13, 1e13), "Type a number."),
        Kind::Share => number(Between(0.0, 1.0), "Type a percentage from 0% to 100%."),
        Kind::Ratio => number(GreaterThanOrEqualTo(0.0), "Type a percentage, such as 30%."),
        Kind::Change => {
            number(GreaterThanOrEqualTo(-1.0), "Type a percentage, such as 10% or -20%.")
        }
        Kind::Days => number(GreaterThanOrEqualTo(0.0), "Type a number of days."),
        Kind::Interval => number(GreaterThan(0.0), "Type a number of days, above 0."),
        Kind::YesNo => DataValidation::new().allow_list_strings(&["yes", "no"]),
    }
}

fn table_sheet(name: &str, columns: &[&Column]) -> Written<Worksheet> {
    let mut sheet = Worksheet::new();
    sheet.set_name(name)?.set_freeze_panes(1, 1)?.set_row_height(0, 48)?.set_landscape();
    style::set_up_printing(&mut sheet);
    let required = style::heading(NAVY);
    // The word is part of the format, so that the heading itself stays the column's exact name.
    let optional = style::wrapped(Format::new())
        .set_font_color(NAVY)
        .set_background_color(PALE)
        .set_num_format("@\" (optional)\"");
    for (col, column) in (0..).zip(columns) {
        let code = match (column.field, column.kind) {
            (
                Field::Date
                | Field::From
                | Field::Until
                | Field::Due
                | Field::Expires
                | Field::OrderedOn,
                _,
            ) => DATE,
            // Text cells keep the leading zeros of a code.
            (_, Kind::Text) => "@",
            (_, kind) if kind.is_percentage() => "0%",
            (
                Field::UnitCost | Field::Price | Field::Salvage | Field::Penalty | Field::Freight,
                _,
            ) => UNIT_MONEY,
            (Field::OrderCost | Field::Budget | Field::MinOrderValue, _) => MONEY,
            _ => "General",
        };
        sheet
            .set_column_format(col, &style::number(code))?
            .set_column_width(col, if column.kind == Kind::Text { 20 } else { 12 })?;
        sheet.write_string_with_format(
            0,
            col,
            column.name,
            if column.need == Need::Optional { &optional } else { &required },
        )?;
        let rule = match column.field {
            Field::Name => {
                let usual: Vec<&str> =
                    ITEM_COLUMNS.iter().take(16).map(|column| column.name).collect();
                DataValidation::new()
                    .allow_list_strings(&usual)?
                    .set_error_style(DataValidationErrorStyle::Information)
            }
            _ => validation(column.kind)?,
        };
        let help = format!(
            "{}{}",
            if column.need == Need::Optional { "Optional. " } else { "" },
            column.help
        );
        sheet.add_data_validation(
            1,
            col,
            LAST_CHECKED_ROW,
            col,
            &rule.set_input_title(column.name)?.set_input_message(help)?,
        )?;
    }
    Ok(sheet)
}

/// Every value is left empty, so that a site's defaults apply until the buyer chooses.
fn settings_sheet() -> Written<Worksheet> {
    let mut sheet = Worksheet::new();
    sheet.set_name(Role::Settings.names()[0])?.set_landscape().set_screen_gridlines(false);
    style::set_up_printing(&mut sheet);
    sheet.set_column_width(0, 24)?.set_column_width(1, 24)?.set_column_width(2, 90)?;
    sheet.write_row_with_format(
        0,
        0,
        ["Setting", "Value", "What it does"],
        &style::heading(NAVY),
    )?;
    let first = FIRST_SETTINGS.map(|first| first.0);
    let others = SETTINGS.iter().filter(|definition| !first.contains(&definition.setting));
    for (row, definition) in (1..).zip(first.map(Setting::definition).into_iter().chain(others)) {
        let (rule, default) = match definition.accepts {
            Accepts::Date => {
                let rule = DataValidationRule::GreaterThan(ExcelDateTime::from_ymd(1990, 1, 1)?);
                (
                    DataValidation::new().allow_date(rule).set_error_message("Type a date.")?,
                    String::new(),
                )
            }
            Accepts::Words(words) if definition.setting == Setting::OptimiseFor => (
                DataValidation::new().allow_list_strings(words)?,
                " If you leave this empty, a forecast is planned for the expected profit, and other demand for the worst case.".to_owned(),
            ),
            Accepts::Words(words) => (
                DataValidation::new().allow_list_strings(words)?,
                format!(" Empty is {}.", words[0]),
            ),
            Accepts::Number(Kind::YesNo) => (validation(Kind::YesNo)?, " Empty is no.".to_owned()),
            Accepts::Number(kind) => (validation(kind)?, String::new()),
            Accepts::Currency | Accepts::Text => (validation(Kind::Text)?, String::new()),
        };
        let code = match definition.setting {
            Setting::Budget => MONEY,
            _ if matches!(definition.accepts, Accepts::Number(kind) if kind.is_percentage()) => {
                "0%"
            }
            _ if definition.accepts == Accepts::Date => DATE,
            _ => "General",
        };
        let help = definition.help.to_owned() + &default;
        sheet.set_row_height(row, height_for(&help, 90.0) + 1.0)?.write_string_with_format(
            row,
            0,
            definition.name,
            &style::ruled(),
        )?;
        sheet.write_blank(
            row,
            1,
            &style::ruled()
                .set_background_color(INPUT)
                .set_num_format(code)
                .set_align(FormatAlign::Right),
        )?;
        sheet.write_string_with_format(
            row,
            2,
            help,
            &style::ruled().set_font_color(GREY).set_indent(1),
        )?;
        sheet.add_data_validation(row, 1, row, 1, &rule.set_input_message(definition.help)?)?;
    }
    // A workbook with no macros cannot hide a row, so an empty row that is not needed turns white.
    let white = Format::new().set_font_color(Color::White).set_background_color(Color::White);
    for (row, (_, ordering)) in (1..).zip(FIRST_SETTINGS) {
        let test = match ordering {
            Ordering::Any => continue,
            Ordering::Once => "=",
            Ordering::Repeated => "<>",
        };
        let rule = format!("=AND($B$2{test}\"{AGAIN_AND_AGAIN}\",$B${}=\"\")", row + 1);
        sheet.add_conditional_format(
            row,
            0,
            row,
            2,
            &ConditionalFormatFormula::new().set_rule(rule.as_str()).set_format(&white),
        )?;
    }
    sheet
        .group_rows_collapsed(SHOWN_SETTINGS + 1, SETTINGS.len() as u32)?
        .set_selection(1, 1, 1, 1)?;
    Ok(sheet)
}

fn how_to_sheet() -> Written<Worksheet> {
    let mut page =
        Page::new(Worksheet::new(), "How to use", "How to use this workbook", &[22.0, 104.0])?;
    for (subject, text) in HOW_TO {
        page.sheet.write_string_with_format(page.row, 0, subject, &style::ruled().set_bold())?;
        page.text_from(1, text, &style::ruled())?;
    }
    page.sheet.set_landscape();
    Ok(page.sheet)
}

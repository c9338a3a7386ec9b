//! How the workbook was read, in words: each sheet, column and setting, and what was left out.

use super::addresses::WORKINGS_NAME;
use super::context::Context;
use crate::input::schema::{Accepts, Kind, Role, Setting};
use crate::input::{Input, Origin, RowKind, SettingValue, SheetUse, Table, list_names, quoted};
use crate::report::copy::yes_or_no;
use crate::report::fact_sheets;
use crate::report::words::{counted, percent, units};
use crate::sheet::LeftOut;

/// Each entry is a subject and what is said of it.
pub(super) fn describe(context: &Context, source_name: &str) -> Vec<(String, String)> {
    let input = context.input;
    let mut entries = vec![("Source file".to_owned(), source_name.to_owned())];
    entries.extend(settings(input).map(|text| ("Settings used".to_owned(), text)));
    entries.extend(input.joined.notes.iter().cloned());
    if let Some(share) =
        input.catalogue.matched_share.filter(|&share| share < 1.0 || !input.joined.notes.is_empty())
    {
        entries.push((
            "Sales matched".to_owned(),
            format!(
                "{} of the units sold belong to an item on the list.",
                percent((1000.0 * share).floor() / 1000.0)
            ),
        ));
    }
    let taxed = (0..input.catalogue.items.len())
        .filter(|&item| input.tax_taken_out(item).is_some())
        .count();
    if taxed > 0 {
        entries.push((
            "Tax".to_owned(),
            format!(
                "The prices of {} include tax. Their profits are counted without it.",
                counted(taxed, "item")
            ),
        ));
    }
    let found = input.catalogue.promotions.found.len();
    entries.extend((found > 0).then(|| (
    "Promotions".to_owned(),
    format!("Your sales show {}, which the Promotions sheet lists. None is expected again unless you add a row with its new dates.", counted(found, "past promotion")),
)));
    for (index, (sheet, used)) in input.book.sheets.iter().zip(&input.layout.uses).enumerate() {
        let text = match (used, input.layout.table_on(index)) {
            (SheetUse::Facts(Role::History), _) if !input.joined.derived.contains(&index) => {
                let days = input
                    .joined
                    .facts
                    .sales
                    .as_ref()
                    .and_then(|ledger| fact_sheets::fitted(ledger).1);
                let summed = days.map(|days| format!(" The sales by day are too many for one sheet, so this one has them summed over {days} days at a time."));
                periods(input) + &summed.unwrap_or_default()
            }
            (
                SheetUse::Generated
                | SheetUse::Known(Role::Settings)
                | SheetUse::Facts(_)
                | SheetUse::Joined,
                _,
            ) => continue,
            _ if input.joined.derived.contains(&index) || context.is_unused(index) => continue,
            (SheetUse::Items, Some(table)) => {
                let count =
                    context.arrangement(index).map_or(0, |arrangement| arrangement.items.len());
                format!(
                    "{} under the header in row {}. {}{}",
                    counted(count, "item"),
                    table.header.row + 1,
                    columns(
                        table,
                        context.arrangement(index).map_or(&[], |arrangement| &arrangement.empty)
                    ),
                    rows_left_out(input, index)
                )
            }
            (_, Some(table)) if table.on(&input.book).rows().next().is_none() => continue,
            (SheetUse::Known(Role::History), Some(table)) => {
                format!("{} {}", periods(input), columns(table, &[]))
            }
            (_, Some(table)) => columns(table, &[]),
            _ if input.settings.homes.iter().any(|home| home.sheet == index) => {
                "Only the budget was read.".to_owned()
            }
            _ => "This sheet has no table of items, so it was only copied.".to_owned(),
        };
        entries.push((format!("Sheet {}", quoted(&sheet.name)), text));
    }
    for (name, why) in
        input.book.left_out.iter().filter(|(name, _)| !name.starts_with(WORKINGS_NAME))
    {
        let text = if *why == LeftOut::Hidden {
            "This sheet was left out, as it is hidden."
        } else {
            "This sheet was left out, as it holds a chart or macros."
        };
        entries.push((format!("Sheet {}", quoted(name)), text.to_owned()));
    }
    entries
}

fn periods(input: &Input) -> String {
    match &input.catalogue.periods[..] {
        periods @ [first, .., last] => {
            format!(
                "Sales in {}. The first period is {first}, and the last is {last}.",
                counted(periods.len(), "period")
            )
        }
        periods => format!("Sales in {}.", counted(periods.len(), "period")),
    }
}

fn settings(input: &Input) -> Option<String> {
    let describe = |(setting, (value, origin)): (&Setting, &(SettingValue, Origin))| {
        let value = match (value.clone(), setting.definition().accepts) {
            (SettingValue::Number(flag), Accepts::Number(Kind::YesNo)) => {
                yes_or_no(flag).to_owned()
            }
            (SettingValue::Number(share), Accepts::Number(kind)) if kind.is_percentage() => {
                percent(share)
            }
            (SettingValue::Number(days), Accepts::Number(Kind::Days | Kind::Interval)) => {
                counted(days as usize, "day")
            }
            (SettingValue::Date(day), _) => day.to_string(),
            (SettingValue::Currency(code), _) => String::from_iter(code),
            (SettingValue::Number(number), _) => units(number),
            (SettingValue::Word(word), _) => word.to_owned(),
            (SettingValue::Text(text), _) => text,
            (SettingValue::Nothing, _) => "none".to_owned(),
        };
        let origin = match *origin {
            Origin::Flag => "the command line".to_owned(),
            Origin::Site => "your standing files or buyplan.toml".to_owned(),
            Origin::Reply => "the workbook with your answers".to_owned(),
            Origin::Export => "what your export shows".to_owned(),
            Origin::Cell(sheet, at) => format!("{}!{at}", input.book.sheets[sheet].name),
        };
        format!("{}: {value}, from {origin}.", setting.name())
    };
    Some(input.settings.values.iter().map(describe).collect::<Vec<_>>().join(" "))
        .filter(|text| !text.is_empty())
}

/// `empty` are the columns that are not worth naming.
fn columns(table: &Table, empty: &[u16]) -> String {
    let header = &table.header;
    let read =
        header.found.iter().chain(&table.further).filter(|found| !empty.contains(&found.1)).map(
            |&(field, col)| match header.heading(col) {
                heading if heading.eq_ignore_ascii_case(field.name()) => field.name().to_owned(),
                heading => format!("{} as {}", quoted(heading), field.name()),
            },
        );
    let mut text = format!("Read: {}.", read.collect::<Vec<_>>().join(", "));
    let is_unused = |(col, _): &(&u16, &String)| !table.reads(**col);
    let unused: Vec<&str> =
        header.headings.iter().filter(is_unused).map(|(_, heading)| heading.as_str()).collect();
    if !unused.is_empty() {
        let (shown, rest) = unused.split_at(unused.len().min(20));
        let names: Vec<String> = shown
            .chunks(5)
            .chain((!rest.is_empty()).then_some(rest))
            .map(|chunk| list_names(chunk.iter().copied()))
            .collect();
        text += &format!(" Carried along but not used: {}.", names.join(", "));
    }
    text
}

fn rows_left_out(input: &Input, sheet: usize) -> String {
    let kinds: [(&[RowKind], &str); 5] = [
        (&[RowKind::Unpriced], "items with no cost or price that are not to be bought"),
        (&[RowKind::Note], "headings or notes with no numbers"),
        (&[RowKind::Total, RowKind::DoubtfulTotal], "totals"),
        (&[RowKind::RepeatedHeader], "repeated headers"),
        (&[RowKind::Example], "examples"),
    ];
    let describe = |(kinds, what): (&[RowKind], &str)| {
        let rows: Vec<u32> = input
            .catalogue
            .other_rows
            .iter()
            .filter(|row| row.0 == sheet && kinds.contains(&row.2))
            .map(|row| row.1)
            .collect();
        let named = rows.iter().take(8).map(|&row| {
            let first = input.book.sheets[sheet]
                .row(row)
                .and_then(|row| row.cells().find_map(|cell| cell.text()));
            format!(
                "row {}{}",
                row + 1,
                first.map_or_else(String::new, |text| format!(" {}", quoted(text)))
            )
        });
        let rest =
            if rows.len() > 8 { format!(" and {} more", rows.len() - 8) } else { String::new() };
        (!rows.is_empty()).then(|| {
            format!(" Left out as {what}: {}{rest}.", named.collect::<Vec<_>>().join(", "))
        })
    };
    kinds.into_iter().filter_map(describe).collect()
}

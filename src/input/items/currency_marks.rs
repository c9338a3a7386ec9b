//! Amounts that are marked with another currency than the one that they are counted in.

use std::collections::HashMap;

use super::landing::Imports;
use crate::input::cell::{currency_in, item_key, parse_number};
use crate::input::layout::{Layout, TableView};
use crate::input::problem::{Problem, Problems, quoted};
use crate::input::schema::{Field, Role};
use crate::sheet::{Book, Row};

const IN_SUPPLIERS_MONEY: [Field; 2] = [Field::UnitCost, Field::MinOrderValue];
const IN_OWN_MONEY: [Field; 7] = [
    Field::Price,
    Field::Salvage,
    Field::Penalty,
    Field::OrderCost,
    Field::Freight,
    Field::FreightPerSize,
    Field::ContainerCost,
];
/// The currencies that are also written with a bare $.
const DOLLARS: &str = "USD CAD AUD NZD HKD SGD TWD MXN BRL ARS CLP COP";

/// Refuses the first such cell of each column. Where nothing is converted, the layout warns instead.
pub(super) fn check(book: &Book, layout: &Layout, imports: &Imports, problems: &mut Problems) {
    if !imports.converts() {
        return;
    }
    let views = |role| layout.tables_for(role).map(|table| table.on(book));
    for view in views(None).chain(views(Some(Role::Suppliers))) {
        let owner = view.table.role.map_or(Field::Item, |_| Field::Supplier);
        for field in IN_SUPPLIERS_MONEY.into_iter().chain(IN_OWN_MONEY) {
            let rows = view.rows().take_while(|_| view.table.header.has(field));
            let fault = rows.filter(|&row| view.text(row, owner).is_some()).find_map(|row| {
                mismatch(view, row, field, || imports.currency(view, row), imports)
            });
            fault.into_iter().for_each(|fault| problems.add(fault));
        }
    }
    // A price break counts in the currency of its item.
    let key = |view: TableView, row| Some(item_key(&view.text(row, Field::Item)?));
    for breaks in views(Some(Role::PriceBreaks)) {
        let currencies: HashMap<String, Option<String>> = views(None)
            .flat_map(|view| view.rows().map(move |row| (view, row)))
            .filter_map(|(view, row)| Some((key(view, row)?, imports.currency(view, row))))
            .collect();
        let fault = breaks.rows().find_map(|row| {
            let currency = currencies.get(&key(breaks, row)?)?;
            mismatch(breaks, row, Field::UnitCost, || currency.clone(), imports)
        });
        fault.into_iter().for_each(|fault| problems.add(fault));
    }
}

fn mismatch(
    view: TableView,
    row: Row,
    field: Field,
    suppliers_currency: impl FnOnce() -> Option<String>,
    imports: &Imports,
) -> Option<Problem> {
    let cell = view.cell(row, field)?;
    let marked = match cell.text().map(|text| (text, parse_number(text))) {
        Some((_, None)) => return None,
        Some((text, Some(typed))) if typed.currency.is_some() => text,
        _ => view.table.header.heading(cell.at.col),
    };
    let mark = currency_in(marked)?;
    let is_suppliers = IN_SUPPLIERS_MONEY.contains(&field);
    let counted =
        if is_suppliers { suppliers_currency() } else { imports.own().map(str::to_owned) };
    let agrees = match &counted {
        Some(code) if mark == "$" && !marked.to_uppercase().contains("US") => {
            DOLLARS.split(' ').any(|dollar| dollar == code)
        }
        Some(code) => currency_in(code).is_none_or(|sign| sign == mark),
        None => imports.foreign().all(|code| currency_in(code) != Some(mark)),
    };
    let found = format!(
        "{} is marked with a currency, in {}, but counts in {}.",
        field.name(),
        quoted(marked),
        counted.as_deref().unwrap_or("your own")
    );
    let fix = if view.table.role == Some(Role::PriceBreaks) {
        "Give it in the currency of the item's Unit cost, and take the mark away."
    } else if is_suppliers {
        "Name the right one under Currency, or take the mark away."
    } else {
        "Convert it to your own currency, and take the mark away."
    };
    (!agrees).then(|| view.place(Problem::error(found, fix), row.index, field))
}

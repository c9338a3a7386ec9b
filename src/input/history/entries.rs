//! Each item's rows of sales, from either layout.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::binning::Entries;
use super::from_ledger::read_ledger;
use super::grid::Grid;
use super::periods::Stamps;
use super::rows::{mark, sales_rows, year_in};
use crate::input::cell::{Stamp, has_word, in_year, item_key, located, month_named};
use crate::input::join::Facts;
use crate::input::layout::{Layout, Listing, TableView};
use crate::input::problem::{Problem, Problems, quoted};
use crate::input::schema::{Field, Role};
use crate::model::Units;
use crate::sheet::{Book, Row};

const RETURN_MARKS: [&str; 6] =
    ["return", "returned", "refund", "refunded", "cancelled", "canceled"];

pub(super) fn read_entries(
    book: &Book,
    layout: &Layout,
    facts: &Facts,
    is_by_location: bool,
    problems: &mut Problems,
) -> (Stamps, Listing<Entries>) {
    let (mut stamps, mut sales) = (Stamps::default(), Listing::default());
    for view in layout.tables_for(Some(Role::History)).map(|table| table.on(book)) {
        let header = &view.table.header;
        if let Some(col) = header.col(Field::Date).filter(|_| view.rows().next().is_some()) {
            stamps.list_heading = Some(header.heading(col).to_owned());
        }
        read_sales(view, is_by_location, &mut stamps, &mut sales, problems);
    }
    read_ledger(book, layout, facts, is_by_location, (&mut stamps, &mut sales), problems);
    if stamps.list_heading.is_some() {
        warn_of_repeated_labels(book, &stamps, &sales, problems);
        let fullest = sales.entries.iter().rev().max_by_key(|entry| entry.terms.sales.len());
        if let Some(entry) = fullest.filter(|_| stamps.seen.len() <= 53) {
            stamps.of_fullest_item = entry.terms.sales.iter().map(|sale| sale.0).collect();
        }
    }
    (stamps, sales)
}

fn read_sales(
    view: TableView,
    is_by_location: bool,
    stamps: &mut Stamps,
    sales: &mut Listing<Entries>,
    problems: &mut Problems,
) {
    let (table, header) = (view.table, &view.table.header);
    let is_list = header.has(Field::Date);
    let grid = (!is_list).then(|| Grid::new(view, is_by_location, stamps, problems));
    let (year_col, mut first_return) = (table.year_col(), None);
    for row in sales_rows(view) {
        let mut faults = Vec::new();
        let name = view.required_name(row, Field::Item, &mut faults);
        let sold: Vec<(usize, Units)> = if let Some(grid) = &grid {
            grid.sales(row, &mut faults)
        } else {
            let period = period_of(view, row, year_col, &mut faults);
            let stamp =
                period.map(|text| stamps.position(&text, view.spot(row.index, Field::Date)));
            let sold = view.number(row, Field::Quantity, &mut faults);
            if first_return.is_none() && sold.is_some_and(|sold| sold > 0.0) {
                first_return = mark(view, row, &RETURN_MARKS);
            }
            stamp.zip(sold).into_iter().collect()
        };
        if let Some(name) = name.filter(|_| faults.is_empty()) {
            let location = view.text(row, Field::Location).filter(|_| is_by_location);
            let name = location.map_or(name.clone(), |location| located(&name, &location).into());
            let entries =
                &mut sales.entry(item_key(&name), &name, view.spot(row.index, Field::Item)).terms;
            let mut mark_faults = Vec::new();
            if view.number(row, Field::SoldOut, &mut mark_faults) == Some(1.0) {
                entries.sold_out.extend(sold.iter().map(|sale| sale.0));
            }
            mark_faults.into_iter().for_each(|fault| problems.add(fault.passed_over()));
            if entries.sales.is_empty() {
                entries.sales = sold;
            } else {
                entries.sales.extend(sold);
            }
        }
        problems.add_row(faults);
    }
    if let Some(at) = first_return {
        let found =
            "Rows like this one look like returns or cancellations, but were counted as sales.";
        problems.add(
            Problem::warning(found, "Make their quantities negative, or delete them.")
                .at(view.sheet, at),
        );
    }
}

/// A week or month takes its year from the Year column, or the years would be added up.
fn period_of<'a>(
    view: TableView<'a>,
    row: Row<'a>,
    year_col: Option<u16>,
    faults: &mut Vec<Problem>,
) -> Option<Cow<'a, str>> {
    let period = view.required_name(row, Field::Date, faults)?;
    let Some(col) = year_col.filter(|_| Stamp::parse(&period).is_label()) else {
        return Some(period);
    };
    let year = year_in(view, row, col).map_err(|fault| faults.push(fault)).ok()?;
    let header = &view.table.header;
    let is_month =
        header.col(Field::Date).is_some_and(|col| has_word(header.heading(col), "month"))
            || month_named(&period.to_lowercase()).is_some();

    Some(if is_month { format!("{period} {year}") } else { in_year(&period, &year) }.into())
}

/// With no dates, nothing shows whether two Januaries are two shops or two years.
fn warn_of_repeated_labels(
    book: &Book,
    stamps: &Stamps,
    sales: &Listing<Entries>,
    problems: &mut Problems,
) {
    let is_yearless = |stamp: usize| stamps.seen[stamp].1.is_yearless();
    let repeat = sales.entries.iter().find_map(|entry| {
        let mut seen = BTreeSet::new();
        Some((
            entry,
            entry.terms.sales.iter().find(|sale| !seen.insert(sale.0) && is_yearless(sale.0))?.0,
        ))
    });
    if let Some((entry, stamp)) = repeat {
        let found = format!(
            "{} has the period {} more than once, and such sales were added up.",
            quoted(&entry.name),
            quoted(&stamps.seen[stamp].0)
        );
        let warning = Problem::warning(
            found,
            "If they are from different years, list them with a Year column.",
        );
        problems.add(stamps.place(book, stamp, warning));
    }
}

/// Whether the items and the sales name some of the same locations. A Location may be only a shelf.
pub(super) fn share_locations(book: &Book, layout: &Layout, facts: &Facts) -> bool {
    let locations = |role| {
        let views = layout
            .tables_for(role)
            .filter(|table| table.header.has(Field::Location))
            .map(|table| table.on(book));
        views.flat_map(|view| {
            view.rows().filter_map(move |row| Some(item_key(&view.text(row, Field::Location)?)))
        })
    };
    let listed: BTreeSet<String> = locations(None).collect();
    let in_ledger = || {
        facts
            .sales
            .iter()
            .flat_map(|ledger| &ledger.rows)
            .filter_map(|sold| sold.location)
            .collect::<BTreeSet<_>>()
    };
    !listed.is_empty()
        && locations(Some(Role::History))
            .chain(in_ledger().into_iter().map(|location| item_key(facts.texts.get(location))))
            .any(|location| listed.contains(&location))
}

//! The History sheet, as a list of sales or with one column per period.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::grid::Grid;
use super::periods::{Stamps, order_periods};
use super::rows::{mark, sales_rows, year_in};
use crate::input::cell::{Stamp, has_word, in_year, item_key, month_named};
use crate::input::layout::{Layout, Listing, Settings, TableView};
use crate::input::problem::{Problem, Problems, quoted};
use crate::input::schema::{Field, Role};
use crate::model::Units;
use crate::sheet::{Book, Row};

/// Items times periods. Series are held whole, so this bounds their memory.
const MOST_SERIES_CELLS: usize = 50_000_000;
const RETURN_MARKS: [&str; 6] =
    ["return", "returned", "refund", "refunded", "cancelled", "canceled"];

#[derive(Default)]
pub(crate) struct History {
    /// The periods' names, in order.
    pub periods: Vec<String>,
    /// Each item's sales from its first period to the last of all.
    pub series: Listing<Vec<Units>>,
}

type Sales = Listing<Vec<(usize, Units)>>;

pub(crate) fn read_history(
    book: &Book,
    layout: &Layout,
    settings: &Settings,
    problems: &mut Problems,
) -> History {
    let (mut stamps, mut sales) = (Stamps::default(), Sales::default());
    let mut is_list = false;
    for view in layout.tables_for(Some(Role::History)).map(|table| table.on(book)) {
        is_list |= view.table.header.has(Field::Date);
        read_sales(view, &mut stamps, &mut sales, problems);
    }
    if is_list {
        warn_of_repeated_labels(book, &stamps, &sales, problems);
    }
    let mut history = History::default();
    let (periods, positions) = order_periods(book, &stamps, settings, is_list, problems)
        .unwrap_or_else(|fault| {
            problems.add(fault);
            // One stand-in period keeps every item from also being reported as having no demand.
            (vec![String::new()], vec![0; stamps.seen.len()])
        });
    if periods.len() * sales.entries.len() > MOST_SERIES_CELLS {
        let fault = Problem::error(
            "The history is over the limit of 50 million item periods.",
            "Set Period to week or month, or delete the oldest sales.",
        );
        problems.add(stamps.place(book, 0, fault));
        return history;
    }
    for entry in sales.entries {
        let Some(first) = entry.terms.iter().map(|sale| positions[sale.0]).min() else { continue };
        let mut series = vec![0.0; periods.len() - first];
        entry.terms.iter().for_each(|&(stamp, sold)| series[positions[stamp] - first] += sold);
        series.iter_mut().for_each(|sold: &mut Units| *sold = sold.max(0.0));
        history.series.entry(item_key(&entry.name), &entry.name, entry.place).terms = series;
    }
    History { periods, ..history }
}

fn read_sales(view: TableView, stamps: &mut Stamps, sales: &mut Sales, problems: &mut Problems) {
    let (table, header) = (view.table, &view.table.header);
    let is_list = header.has(Field::Date);
    let grid = (!is_list).then(|| Grid::new(view, stamps, problems));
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
            sales
                .entry(item_key(&name), &name, view.spot(row.index, Field::Item))
                .terms
                .extend(sold);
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
fn warn_of_repeated_labels(book: &Book, stamps: &Stamps, sales: &Sales, problems: &mut Problems) {
    let is_yearless = |stamp: usize| stamps.seen[stamp].1.is_yearless();
    let repeat = sales.entries.iter().find_map(|entry| {
        let mut seen = BTreeSet::new();
        Some((
            entry,
            entry.terms.iter().find(|sale| !seen.insert(sale.0) && is_yearless(sale.0))?.0,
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

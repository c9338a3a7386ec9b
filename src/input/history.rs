//! The History sheet, as a list of sales or with one column per period.

use std::collections::{BTreeSet, HashMap};

use jiff::civil::Date;

use super::dates::{self, Period, Stamp};
use super::fields::{Field, Role};
use super::layout::Layout;
use super::own::EXAMPLE_PREFIX;
use super::problem::{Problem, Problems, quoted};
use super::rows::is_total_word;
use super::settings::{Setting, Settings};
use super::table::TableView;
use super::terms::{Listing, item_key};
use crate::model::Units;
use crate::sheet::{At, Book};

/// Items times periods. Series are held whole, so this bounds their memory.
const MOST_SERIES_CELLS: usize = 50_000_000;

#[derive(Default)]
pub(super) struct History {
    /// The periods' names, in order.
    pub periods: Vec<String>,
    /// Each item's sales from its first period to the last of all.
    pub series: Listing<Vec<Units>>,
}

/// The distinct texts that name a period, each with where it first stands.
#[derive(Default)]
struct Stamps {
    seen: Vec<(String, Stamp, (usize, At))>,
    positions: HashMap<String, usize>,
}

impl Stamps {
    fn position(&mut self, text: &str, place: (usize, At)) -> usize {
        self.positions.get(text).copied().unwrap_or_else(|| {
            self.positions.insert(text.to_owned(), self.seen.len());
            self.seen.push((text.to_owned(), Stamp::parse(text), place));
            self.seen.len() - 1
        })
    }

    fn place(&self, book: &Book, position: usize, problem: Problem) -> Problem {
        let (sheet, at) = self.seen[position].2;
        problem.at(&book.sheets[sheet], at)
    }
}

type Sales = Listing<Vec<(usize, Units)>>;

pub(super) fn read(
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
    let column_stamps: HashMap<u16, usize> = (table.styles.keys().filter(|_| !is_list))
        .map(|&col| {
            (col, stamps.position(header.heading(col), (table.sheet, At { row: header.row, col })))
        })
        .collect();
    if column_stamps.values().collect::<BTreeSet<_>>().len() < column_stamps.len() {
        let fault = Problem::error(
            "Two columns have the same period as their heading.",
            "Add the year to the headings, or merge the columns.",
        );
        problems.add(view.place(fault, header.row, Field::Item));
    }
    for row in view.entries() {
        let is_total = [Field::Item, Field::Date]
            .iter()
            .any(|&field| view.text(row, field).is_some_and(|text| is_total_word(&text)));
        if is_total
            || view.text(row, Field::Item).is_some_and(|name| name.starts_with(EXAMPLE_PREFIX))
        {
            continue;
        }
        let mut faults = Vec::new();
        let name = view.required_name(row, Field::Item, &mut faults);
        let sold: Vec<(usize, Units)> = if is_list {
            let period = view.required_name(row, Field::Date, &mut faults);
            let stamp =
                period.map(|text| stamps.position(&text, view.spot(row.index, Field::Date)));
            stamp.zip(view.number(row, Field::Quantity, &mut faults)).into_iter().collect()
        } else {
            row.cells()
                .filter_map(|cell| {
                    Some((*column_stamps.get(&cell.at.col)?, view.number_in(&cell, &mut faults)?))
                })
                .collect()
        };
        if let Some(name) = name.filter(|_| faults.is_empty()) {
            sales
                .entry(item_key(&name), &name, view.spot(row.index, Field::Item))
                .terms
                .extend(sold);
        }
        problems.add_row(faults);
    }
}

/// The periods' names in order, and the position among them of each stamp.
fn order_periods(
    book: &Book,
    stamps: &Stamps,
    settings: &Settings,
    is_list: bool,
    problems: &mut Problems,
) -> Result<(Vec<String>, Vec<usize>), Problem> {
    if stamps.seen.iter().all(|seen| matches!(seen.1, Stamp::Label(_))) {
        if settings.period().is_some() && !stamps.seen.is_empty() {
            let warning = Problem::warning(
                "Period was not used, as the history has no dates to group.",
                "Each period counts as given.",
            );
            problems.add(settings.place(book, Setting::Period, warning));
        }
        return Ok(order_labels(stamps, is_list));
    }
    let day_first =
        dates::is_day_first(stamps.seen.iter().map(|seen| &seen.1)).map_err(|position| {
            let found = format!(
                "The dates do not show whether {} has the day or the month first.",
                quoted(&stamps.seen[position].0)
            );
            stamps.place(
                book,
                position,
                Problem::error(found, "Use real dates, or write them all like 2026-01-31."),
            )
        })?;
    let mut days: Vec<Date> = Vec::new();
    for (position, (text, stamp, _)) in stamps.seen.iter().enumerate() {
        let day = match *stamp {
            Stamp::Day(day) => Some(day),
            Stamp::Slashed { day_first: date, .. } if day_first => date,
            Stamp::Slashed { month_first: date, .. } => date,
            Stamp::Label(_) => None,
        };
        if day.is_none() {
            let fault = Problem::error(
                format!("{} is not a date.", quoted(text)),
                "Write it like 2026-01-31.",
            );
            problems.add(stamps.place(book, position, fault));
        }
        days.push(day.or(days.last().copied()).unwrap_or_default());
    }
    let period = settings.period().unwrap_or(Period::Day);
    let distinct: Vec<Date> = days.iter().copied().collect::<BTreeSet<_>>().into_iter().collect();
    let ends = [("first", distinct[0]), ("last", distinct[distinct.len() - 1])];
    for ((which, day), _) in
        ends.into_iter().zip(period.incomplete_ends(&distinct)).filter(|end| end.1)
    {
        let found = format!(
            "The {which} period of the history, from {}, is incomplete, which makes demand look lower.",
            period.start(day)
        );
        let position = days.iter().position(|&seen| seen == day).unwrap_or(0);
        problems.add(stamps.place(
            book,
            position,
            Problem::warning(found, "Complete it or delete its sales."),
        ));
    }
    let mut starts: Vec<Date> = distinct.into_iter().map(|day| period.start(day)).collect();
    starts.dedup();
    let positions = days
        .iter()
        .map(|&day| starts.partition_point(|&start| start < period.start(day)))
        .collect();
    Ok((starts.iter().map(Date::to_string).collect(), positions))
}

/// Columns stay in their order. In a list, labels that differ only in numbers go by those.
fn order_labels(stamps: &Stamps, is_list: bool) -> (Vec<String>, Vec<usize>) {
    let text = |position: usize| stamps.seen[position].0.as_str();
    let words = |position| text(position).replace(|c: char| c.is_ascii_digit(), "");
    let mut order: Vec<usize> = (0..stamps.seen.len()).collect();
    if is_list && order.iter().all(|&position| words(position) == words(0)) {
        order.sort_by_cached_key(|&position| {
            let mut numbers: Vec<u64> = text(position)
                .split(|c: char| !c.is_ascii_digit())
                .filter_map(|n| n.parse().ok())
                .collect();
            // A year counts first, wherever it stands.
            numbers.sort_by_key(|&number| number < 1000);
            numbers
        });
    }
    let mut positions = vec![0; order.len()];
    order.iter().enumerate().for_each(|(rank, &position)| positions[position] = rank);
    (order.into_iter().map(|position| text(position).to_owned()).collect(), positions)
}

//! Puts the periods of a history in order, grouped as the Period setting asks.

use std::collections::{BTreeSet, HashMap};

use jiff::civil::Date;

use crate::input::cell::{Period, Stamp, is_day_first, month_named, usual_gap};
use crate::input::layout::Settings;
use crate::input::problem::{Problem, Problems, quoted};
use crate::input::schema::Setting;
use crate::sheet::{At, Book};

/// The distinct texts that name a period, each with where it first stands.
#[derive(Default)]
pub(crate) struct Stamps {
    pub seen: Vec<(String, Stamp, (usize, At))>,
    positions: HashMap<String, usize>,
    /// Whether the history is a list, and the heading of its dates.
    pub list_heading: Option<String>,
    /// In a list, the periods of the item with most rows, as they come.
    pub of_fullest_item: Vec<usize>,
}

impl Stamps {
    pub fn position(&mut self, text: &str, place: (usize, At)) -> usize {
        self.positions.get(text).copied().unwrap_or_else(|| {
            self.positions.insert(text.to_owned(), self.seen.len());
            self.seen.push((text.to_owned(), Stamp::parse(text), place));
            self.seen.len() - 1
        })
    }

    pub fn place(&self, book: &Book, position: usize, problem: Problem) -> Problem {
        let (sheet, at) = self.seen[position].2;
        problem.at(&book.sheets[sheet], at)
    }
}

/// Each stamp's date, and whether slashed ones have the day first, where that shows.
pub(crate) struct Dates {
    pub days: Vec<Date>,
    pub is_day_first: Option<bool>,
}

pub(crate) fn day_order_fault(text: &str) -> Problem {
    let found =
        format!("The dates do not show whether {} has the day or the month first.", quoted(text));
    Problem::error(found, "Use real dates, or write them all like 2026-01-31.")
}

pub(crate) fn not_a_date(text: &str) -> Problem {
    Problem::error(format!("{} is not a date.", quoted(text)), "Write it like 2026-01-31.")
}

/// `None` if the stamps are all labels.
pub(crate) fn dates_of(
    book: &Book,
    stamps: &Stamps,
    problems: &mut Problems,
) -> Result<Option<Dates>, Problem> {
    let all = || stamps.seen.iter().map(|seen| &seen.1);
    if all().all(Stamp::is_label) {
        return Ok(None);
    }
    let day_first = is_day_first(all())
        .map_err(|at| stamps.place(book, at, day_order_fault(&stamps.seen[at].0)))?;
    let mut days: Vec<Date> = Vec::new();
    for (position, (text, stamp, _)) in stamps.seen.iter().enumerate() {
        let day = stamp.day(Some(day_first));
        if day.is_none() {
            problems.add(stamps.place(book, position, not_a_date(text)));
        }
        days.push(day.or(days.last().copied()).unwrap_or_default());
    }
    let has_slashes = all().any(|stamp| matches!(stamp, Stamp::Slashed { .. }));
    Ok(Some(Dates { days, is_day_first: has_slashes.then_some(day_first) }))
}

/// The names of the periods that are found on the sheet, in order, and the position among them of
/// each stamp.
pub(crate) fn order_periods(
    book: &Book,
    stamps: &Stamps,
    dates: Option<&Dates>,
    settings: &Settings,
    problems: &mut Problems,
) -> (Vec<String>, Vec<usize>) {
    let Some(Dates { days, .. }) = dates else {
        if settings.period().is_some() && !stamps.seen.is_empty() {
            let warning = Problem::warning(
                "Period was not used, as the history has no dates to group.",
                "Each period counts as given.",
            );
            problems.add(settings.place(book, Setting::Period, warning));
        }
        return order_labels(stamps, stamps.list_heading.is_some());
    };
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
            Problem::warning(found, "Add the rest of that period's sales, or delete the period."),
        ));
    }
    let mut starts: Vec<Date> = distinct.into_iter().map(|day| period.start(day)).collect();
    starts.dedup();
    if let Some(gap) = usual_gap(&starts).filter(|&gap| gap > 2 * period.most_days())
        && settings.period().is_some()
    {
        let found = format!(
            "The history's periods are about {gap} days apart, yet each counts as one Period."
        );
        let fix = "Choose a longer Period, or add rows of 0 for the periods in between.";
        problems.add(settings.place(book, Setting::Period, Problem::warning(found, fix)));
    }
    let positions = days
        .iter()
        .map(|&day| starts.partition_point(|&start| start < period.start(day)))
        .collect();
    (starts.iter().map(Date::to_string).collect(), positions)
}

/// A rank for each stamp, if all name months. With no years, they start after the longest gap. A
/// whole year starts where the item with most rows does, if its months are in order.
fn month_order(stamps: &Stamps) -> Option<Vec<(u32, u32)>> {
    let month = |text: &str| {
        let text = text.to_lowercase();
        let month = text.split(|c: char| !c.is_alphabetic()).find_map(month_named)?;
        let year = text.split(|c: char| !c.is_ascii_digit()).find_map(|number| number.parse().ok());
        Some((year.unwrap_or(0), month - 1))
    };
    let months: Vec<(u32, u32)> =
        stamps.seen.iter().map(|seen| month(&seen.0)).collect::<Option<_>>()?;
    if months.iter().any(|month| month.0 > 0) {
        // Such as "Jan 5", where the number is a day.
        let is_year = |month: &(u32, u32)| {
            month.0 >= 1900
                || months.iter().all(|other| other.0.abs_diff(month.0) <= 5 && other.0 >= 15)
        };
        return months.iter().all(is_year).then_some(months.clone());
    }
    let gap_before = |month: u32| {
        (1..12).take_while(|back| !months.contains(&(0, (month + 12 - back) % 12))).count()
    };
    let own: Vec<u32> = stamps.of_fullest_item.iter().map(|&stamp| months[stamp].1).collect();
    let usual = own
        .first()
        .filter(|&first| own.is_sorted_by_key(|month| (month + 12 - first) % 12))
        .copied()
        .unwrap_or(0);
    let start = months
        .iter()
        .map(|month| month.1)
        .max_by_key(|&month| (gap_before(month), month == usual, 12 - month))?;
    Some(months.iter().map(|month| (0, (month.1 + 12 - start) % 12)).collect())
}

/// Columns stay in their order. In a list, months go by the calendar, and labels that differ only in
/// numbers go by those.
fn order_labels(stamps: &Stamps, is_list: bool) -> (Vec<String>, Vec<usize>) {
    let text = |position: usize| stamps.seen[position].0.as_str();
    let words = |position| text(position).replace(|c: char| c.is_ascii_digit(), "");
    let mut order: Vec<usize> = (0..stamps.seen.len()).collect();
    if let Some(months) = month_order(stamps).filter(|_| is_list) {
        order.sort_by_key(|&position| months[position]);
    } else if is_list && order.iter().all(|&position| words(position) == words(0)) {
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

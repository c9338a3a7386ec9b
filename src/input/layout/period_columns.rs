//! Tells the periods of a history that has one in each column from the totals and takings among them.

use std::collections::{BTreeSet, HashMap};

use super::column_checks::{has_numbers, misleading_unit};
use super::header::{Header, headings};
use super::table::{Table, TableView};
use super::vocabulary::{Vocabulary, says_money};
use crate::input::cell::{
    Evidence, Stamp, Style, has_word, in_year, is_english_month, is_placeholder, key, month_named,
};
use crate::input::problem::{Problem, Problems, list_names, quoted};
use crate::input::schema::{Field, ITEM_COLUMNS, Kind};
use crate::sheet::{Book, Sheet};

/// Gives the table a column of sales for each period, unless it is a list.
pub(crate) fn add(book: &Book, table: &mut Table, problems: &mut Problems) {
    let header = &mut table.header;
    if header.has(Field::Date) && header.has(Field::Quantity) {
        return;
    }
    table.styles.clear();
    if header.has(Field::Date) {
        return;
    }
    header.found.retain(|found| matches!(found.0, Field::Item | Field::Location));
    header.ties.retain(|tie| tie.0 == Field::Item);
    drop_notes(header);
    add_years_from_above(book, &book.sheets[table.sheet], header);
    let header = &table.header;
    let item_columns = Vocabulary::new(ITEM_COLUMNS, &[]);
    let candidates: Vec<(u16, &str)> = (header.headings.iter())
        .map(|(&col, heading)| (col, heading.as_str()))
        .filter(|&(col, heading)| {
            !table.reads(col)
                && !is_other_figure(heading)
                && item_columns.claims(heading).is_empty()
        })
        .collect();
    let mut periods = candidates.clone();
    periods.retain(|period| is_period(period.1));
    // Among shorter periods, a heading such as "2025", "Q1" or "Last 3 months" is a total.
    let is_date = |heading: &str| !Stamp::parse(heading).is_label();
    keep_if_most(&mut periods, is_date);
    keep_if_most(&mut periods, |heading| is_date(heading) || names_month(heading));
    keep_if_most(&mut periods, |heading| !is_year(heading));
    keep_if_most(&mut periods, |heading| !is_part_of_year(heading));
    let view = table.on(book);
    report_unknown(view, &candidates, &periods, problems);
    drop_unfilled_end(view, &mut periods, problems);
    refuse_twins(view, &periods, problems);
    let style = Style::new(Field::Quantity.name(), Kind::Signed, Evidence::default());
    table.styles = periods.into_iter().map(|(col, _)| (col, style)).collect();
}

/// A period with a note, such as "Nov (20% off)", is a period, unless it has another column too.
fn drop_notes(header: &mut Header) {
    let plain = |heading: &str| {
        let start = heading
            .find(['(', '[', '*'])
            .or(heading.find(" - "))
            .or(heading.find(' ').filter(|_| heading.contains('%')))?;
        let (period, note) = heading.split_at(start);
        let is_figure = has_word(
            note,
            "total sum avg average ytd forecast budget target value revenue turnover takings margin profit",
        ) || (!note.contains(char::is_numeric)
            && (says_money(note) || note.contains('%')));
        (is_period(period)
            && !is_other_figure(period)
            && !is_figure
            && note.contains(char::is_alphabetic))
        .then(|| period.trim().to_owned())
    };
    let all: Vec<Vec<u32>> = header
        .headings
        .values()
        .map(|heading| marks(&plain(heading).unwrap_or_else(|| heading.clone())))
        .collect();
    for heading in header
        .headings
        .values_mut()
        .filter(|heading| is_other_figure(heading) || heading.contains(['(', '[', '*']))
    {
        if let Some(period) = plain(heading)
            .filter(|period| all.iter().filter(|other| **other == marks(period)).count() == 1)
            && misleading_unit(heading, &Style::new("", Kind::Share, Evidence::default())).is_none()
        {
            *heading = period;
        }
    }
}

fn keep_if_most(periods: &mut Vec<(u16, &str)>, test: impl Fn(&str) -> bool) {
    if 2 * periods.iter().filter(|period| test(period.1)).count() > periods.len() {
        periods.retain(|period| test(period.1));
    }
}

/// A pivot table repeats its months, with each year once in the row above.
fn add_years_from_above(book: &Book, sheet: &Sheet, header: &mut Header) {
    let mut seen = BTreeSet::new();
    if header.headings.values().all(|heading| !is_period(heading) || seen.insert(heading)) {
        return;
    }
    let Some(above) = header.row.checked_sub(1).and_then(|index| sheet.row(index)) else { return };
    let above = headings(book, above);
    for (&col, heading) in header.headings.iter_mut().filter(|(_, heading)| is_period(heading)) {
        if let Some((_, year)) = above.range(..=col).next_back().filter(|group| is_year(group.1)) {
            *heading = in_year(heading, year);
        }
    }
}

fn months(heading: &str) -> Vec<u32> {
    let heading = heading.to_lowercase();
    let words: Vec<&str> = (heading.split(|c: char| !c.is_alphabetic()))
        .filter(|word| !["", "of", "year"].contains(word))
        .collect();
    let is_plain_word = |word: &str| words.len() > 1 && has_word(word, "out set ago gen des mag");
    words.iter().filter(|word| !is_plain_word(word)).filter_map(|word| month_named(word)).collect()
}

/// The months and numbers in a heading.
fn marks(heading: &str) -> Vec<u32> {
    let numbers = heading.split(|c: char| !c.is_ascii_digit()).filter_map(|n| n.parse().ok());
    months(heading).into_iter().chain(numbers).collect()
}

/// Also in a heading with no spaces, such as "JanSales".
fn names_month(heading: &str) -> bool {
    let starts_like_month = key(heading).get(..3).is_some_and(is_english_month)
        && !has_word(heading, "market marketing markup markdown decision");
    starts_like_month || !months(heading).is_empty()
}

pub(crate) fn is_period(heading: &str) -> bool {
    let is_place = has_word(heading, "store shop branch warehouse");
    names_month(heading) || (!marks(heading).is_empty() && !is_place)
}

fn is_other_figure(heading: &str) -> bool {
    ["total", "average", "ytd"].iter().any(|word| key(heading).contains(word))
        || says_money(heading)
        || heading.contains('%')
        || has_word(
            heading,
            "sum avg mean cost price margin profit stock inventory forecast budget target",
        )
        || has_word(heading, "barcode ean upc gtin id code size")
}

/// A column of numbers under a heading that means nothing to us may be a period all the same.
fn report_unknown(
    view: TableView,
    candidates: &[(u16, &str)],
    periods: &[(u16, &str)],
    problems: &mut Problems,
) {
    let (Some(first), Some(last)) = (periods.first(), periods.last()) else { return };
    let (between, beside): (Vec<_>, Vec<_>) = (candidates.iter())
        .filter(|column| periods.binary_search(column).is_err())
        .filter(|&&(col, heading)| {
            !is_year(heading) && !is_part_of_year(heading) && has_numbers(view, col)
        })
        .partition(|column| (first.0..last.0).contains(&column.0));
    let names = |columns: &[&(u16, &str)]| list_names(columns.iter().map(|column| column.1));
    let fix =
        "Head each period with a date such as 2026-01, and delete any other column of numbers.";
    if let Some(column) = between.first() {
        let found = format!("Among the periods, {} could not be read as one.", names(&between));
        problems.add(view.place_in_header(Problem::error(found, fix), column.0));
    } else if let Some(column) = beside.first() {
        let found = format!("The history leaves out {}, not known as a period.", names(&beside));
        problems.add(view.place_in_header(Problem::warning(found, fix), column.0));
    }
}

fn is_year(heading: &str) -> bool {
    let key = key(heading);
    key.starts_with("fy")
        || key
            .trim_start_matches("year")
            .parse()
            .is_ok_and(|year: u32| (1990..2100).contains(&year))
}

fn is_part_of_year(heading: &str) -> bool {
    has_word(heading, "q1 q2 q3 q4 h1 h2 qtr quarter")
}

/// Columns made ready for the rest of the year are not periods in which nothing sold.
fn drop_unfilled_end(view: TableView, periods: &mut Vec<(u16, &str)>, problems: &mut Problems) {
    let is_filled = |period: &(u16, &str)| {
        view.rows().any(|row| {
            row.get(period.0).is_some_and(|cell| !cell.text().is_some_and(is_placeholder))
        })
    };
    let Some(last) = periods.iter().rposition(is_filled) else { return };
    let unfilled = periods.split_off(last + 1);
    if let Some(&(col, _)) = unfilled.first() {
        let found = format!(
            "The history has no figures for {}, so it ends before that.",
            list_names(unfilled.iter().map(|period| period.1))
        );
        problems.add(
            view.place_in_header(Problem::warning(found, "Type 0 there if nothing sold."), col),
        );
    }
}

/// Such as "Jan sales" beside "Jan returns". Seasons differ in words alone, so a year is not enough.
fn refuse_twins(view: TableView, periods: &[(u16, &str)], problems: &mut Problems) {
    let mut seen = HashMap::new();
    for &(col, heading) in periods {
        let marks = marks(heading);
        let is_season = has_word(heading, "spring summer autumn fall winter")
            || ["ss", "aw", "fw"].iter().any(|start| key(heading).starts_with(start));
        if !is_season
            && marks.iter().any(|&mark| mark < 1000)
            && let Some(first) = seen.insert(marks, heading).filter(|first| *first != heading)
        {
            let found =
                format!("{} and {} look like the same period.", quoted(first), quoted(heading));
            let fix = "Keep one column of units sold for each period, with the year in its heading if need be.";
            return problems.add(view.place_in_header(Problem::error(found, fix), col));
        }
    }
}

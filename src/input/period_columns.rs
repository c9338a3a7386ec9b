//! Tells the periods of a history that has one in each column from the totals and takings among them.

use std::collections::HashMap;

use super::dates::{Stamp, month_named};
use super::fields::{Field, ITEM_COLUMNS, Kind};
use super::header::{Vocabulary, has_word, key, says_money};
use super::number::Evidence;
use super::problem::{Problem, Problems, list_names, quoted};
use super::table::{Table, TableView};
use super::value::{Style, is_placeholder};
use crate::sheet::Book;

/// Gives the table a column of sales for each period, unless it is a list.
pub(super) fn add(book: &Book, table: &mut Table, problems: &mut Problems) {
    let header = &mut table.header;
    if header.has(Field::Date) && header.has(Field::Quantity) {
        return;
    }
    table.styles.clear();
    if header.has(Field::Date) {
        return;
    }
    header.found.retain(|found| found.0 == Field::Item);
    header.ties.retain(|tie| tie.0 == Field::Item);
    let header = &table.header;
    let item_columns = Vocabulary::new(ITEM_COLUMNS, &[]);
    let mut periods: Vec<(u16, &str)> = (header.headings.iter())
        .map(|(&col, heading)| (col, heading.as_str()))
        .filter(|&(col, heading)| {
            Some(col) != header.col(Field::Item)
                && is_period(heading)
                && item_columns.claims(heading).is_empty()
        })
        .collect();
    // Among shorter periods, a heading such as "2025" or "Q1" is a total.
    keep_if_most(&mut periods, |heading| !Stamp::parse(heading).is_label());
    keep_if_most(&mut periods, |heading| !is_year(heading));
    keep_if_most(&mut periods, |heading| !is_part_of_year(heading));
    let view = table.on(book);
    drop_unfilled_end(view, &mut periods, problems);
    refuse_twins(view, &periods, problems);
    let style = Style::new(Field::Quantity.name(), Kind::Signed, Evidence::default());
    table.styles = periods.into_iter().map(|(col, _)| (col, style)).collect();
}

fn keep_if_most(periods: &mut Vec<(u16, &str)>, test: impl Fn(&str) -> bool) {
    if 2 * periods.iter().filter(|period| test(period.1)).count() > periods.len() {
        periods.retain(|period| test(period.1));
    }
}

/// The months and numbers in a heading.
fn marks(heading: &str) -> Vec<u32> {
    let heading = heading.to_lowercase();
    let months = heading.split(|c: char| !c.is_alphabetic()).filter_map(month_named);
    months
        .chain(heading.split(|c: char| !c.is_ascii_digit()).filter_map(|n| n.parse().ok()))
        .collect()
}

fn is_period(heading: &str) -> bool {
    let is_summary = ["total", "average", "ytd"].iter().any(|word| key(heading).contains(word))
        || has_word(heading, "sum avg mean");
    let is_other_figure = says_money(heading)
        || heading.contains('%')
        || has_word(heading, "cost price margin profit stock inventory forecast budget target");
    // Other languages spell months their own way, but often start them alike.
    let starts_like_month = key(heading).get(..3).and_then(month_named).is_some()
        && !has_word(heading, "market markup markdown decision");
    (!marks(heading).is_empty() || starts_like_month) && !is_summary && !is_other_figure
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

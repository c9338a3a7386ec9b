//! The rows of a history, in either of its layouts.

use std::borrow::Cow;

use crate::input::cell::{key, label};
use crate::input::layout::{TableView, is_total_word};
use crate::input::problem::Problem;
use crate::input::schema::{EXAMPLE_PREFIX, Field};
use crate::sheet::{At, Row};

/// The rows that are neither totals nor the template's examples.
pub(crate) fn sales_rows<'a>(view: TableView<'a>) -> impl Iterator<Item = Row<'a>> {
    let year_col = view.table.year_col();
    view.entries().filter(move |&row| {
        let (item, date) = (view.text(row, Field::Item), view.text(row, Field::Date));
        let year = year_col.and_then(|col| row.get(col)?.text());
        let is_total =
            [item.as_deref(), date.as_deref(), year].into_iter().flatten().any(is_total_word);
        !is_total && !item.is_some_and(|name| name.starts_with(EXAMPLE_PREFIX))
    })
}

pub(crate) fn year_in<'a>(
    view: TableView<'a>,
    row: Row<'a>,
    col: u16,
) -> Result<Cow<'a, str>, Problem> {
    row.get(col).map(|cell| label(view.book, &cell)).ok_or_else(|| {
        let fault = Problem::error("Year is missing.", "Fill it in on every row.");
        fault.at(view.sheet, At { row: row.index, col })
    })
}

/// Where one of these words stands alone in a column that is not read.
pub(crate) fn mark(view: TableView, row: Row, words: &[&str]) -> Option<At> {
    let is_mark = |text: &str| words.contains(&key(text).as_str());
    let is_unused = |col: u16| view.table.header.field_at(col).is_none();
    row.cells()
        .find(|cell| is_unused(cell.at.col) && cell.text().is_some_and(is_mark))
        .map(|cell| cell.at)
}

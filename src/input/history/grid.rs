//! A history with one column for each period, and perhaps one row for each item and year.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashSet};

use super::periods::Stamps;
use super::rows::{mark, sales_rows, year_in};
use crate::input::cell::{Stamp, Style, in_year, is_placeholder, item_key};
use crate::input::layout::TableView;
use crate::input::problem::{Problem, Problems, quoted};
use crate::input::schema::Field;
use crate::model::Units;
use crate::sheet::{At, Row};

const MONEY_MARKS: [&str; 6] = ["revenue", "turnover", "takings", "value", "salesvalue", "amount"];
/// More different entries than this are not years.
const MOST_YEARS: usize = 100;

struct PeriodColumn<'a> {
    col: u16,
    /// The position of its period among the stamps.
    stamp: usize,
    style: &'a Style,
}

pub(crate) struct Grid<'a> {
    view: TableView<'a>,
    year_col: Option<u16>,
    /// By year. The year is empty if no column gives it.
    periods: BTreeMap<Cow<'a, str>, Vec<PeriodColumn<'a>>>,
}

impl<'a> Grid<'a> {
    pub fn new(
        view: TableView<'a>,
        is_by_location: bool,
        stamps: &mut Stamps,
        problems: &mut Problems,
    ) -> Self {
        let (table, header) = (view.table, &view.table.header);
        let headings: BTreeSet<&str> =
            table.styles.keys().map(|&col| header.heading(col)).collect();
        if headings.len() < table.styles.len() {
            let fault = Problem::error(
                "Two columns have the same period as their heading.",
                "Add the year to the headings, or merge the columns.",
            );
            problems.add(view.place(fault, header.row, Field::Item));
        }
        // Beside headings that have their own year, a Year column is about the item.
        let year_col = table
            .year_col()
            .filter(|_| headings.iter().all(|heading| Stamp::parse(heading).is_yearless()));
        let mut grid = Self { view, year_col, periods: BTreeMap::new() };
        let years = grid.last_filled_by_year();
        if years.len() > MOST_YEARS {
            let fault =
                Problem::error("This column does not hold years.", "Give it another heading.");
            problems.add(view.place_in_header(fault, year_col.unwrap_or(0)));
            return grid;
        }
        for (at, (year, &last_filled)) in years.iter().enumerate() {
            // The rest of the latest year has not happened yet.
            let end =
                if at + 1 == years.len() && year_col.is_some() { last_filled } else { u16::MAX };
            let period = |(&col, style)| {
                let heading = header.heading(col);
                let name = year_col.map_or_else(|| heading.to_owned(), |_| in_year(heading, year));
                let stamp = stamps.position(&name, (table.sheet, At { row: header.row, col }));
                PeriodColumn { col, stamp, style }
            };
            grid.periods.insert(year.clone(), table.styles.range(..=end).map(period).collect());
        }
        grid.repeated_row(is_by_location).into_iter().for_each(|problem| problems.add(problem));
        grid
    }

    /// Each sale of a row, with the position of its period among the stamps.
    pub fn sales(&self, row: Row<'a>, faults: &mut Vec<Problem>) -> Vec<(usize, Units)> {
        let year = self.year(row).map_err(|fault| faults.push(fault)).ok();
        let Some(periods) = year.and_then(|year| self.periods.get(&year)) else {
            return Vec::new();
        };
        // Cells and periods are both in the order of their columns.
        let (mut sales, mut periods) =
            (Vec::with_capacity(row.cells().len()), periods.iter().peekable());
        for cell in row.cells() {
            while periods.next_if(|period| period.col < cell.at.col).is_some() {}
            if let Some(period) = periods.next_if(|period| period.col == cell.at.col) {
                match period.style.read(self.view.book, &cell) {
                    Ok(sold) => sales.extend(sold.map(|sold| (period.stamp, sold))),
                    Err(fault) => faults.push(fault.at(self.view.sheet, cell.at)),
                }
            }
        }
        sales
    }

    fn year(&self, row: Row<'a>) -> Result<Cow<'a, str>, Problem> {
        self.year_col.map_or(Ok("".into()), |col| year_in(self.view, row, col))
    }

    fn last_filled_by_year(&self) -> BTreeMap<Cow<'a, str>, u16> {
        let mut years = BTreeMap::new();
        for row in sales_rows(self.view) {
            let last = row.cells().rfind(|cell| {
                self.view.table.styles.contains_key(&cell.at.col)
                    && !cell.text().is_some_and(is_placeholder)
            });
            if let (Ok(year), Some(last)) = (self.year(row), last) {
                let end = years.entry(year).or_default();
                *end = last.at.col.max(*end);
            }
        }
        years
    }

    /// Two rows for an item may be two shops, two years, or its units and its takings.
    fn repeated_row(&self, is_by_location: bool) -> Option<Problem> {
        let view = self.view;
        let mut seen = HashSet::new();
        let (row, name) = sales_rows(view)
            .filter_map(|row| Some((row, view.text(row, Field::Item)?)))
            .find(|(row, name)| {
                !seen.insert((
                    item_key(name),
                    self.year(*row).ok(),
                    view.text(*row, Field::Location).filter(|_| is_by_location),
                ))
            })?;
        let money = sales_rows(view)
            .filter(|&row| view.text(row, Field::Item).is_some_and(|other| other == name))
            .find_map(|row| mark(view, row, &MONEY_MARKS));
        if let Some(at) = money {
            let found = "Rows like this one are money, but a history must be in units.";
            return Some(Problem::error(found, "Delete them.").at(view.sheet, at));
        }
        let warning = Problem::warning(
            format!("{} has more than one row, and such rows were added up.", quoted(&name)),
            "If they are from different years, add a Year column. Delete any that are not units sold.",
        );
        Some(view.place(warning, row.index, Field::Item))
    }
}

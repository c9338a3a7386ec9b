//! A table on a sheet: its header, and how each known column is read.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use super::earlier_result::added_columns;
use rayon::iter::Either;

use super::header::Header;
use super::vocabulary::{Vocabulary, includes_tax, says_money};
use crate::input::cell::{Evidence, Style, broken, days_in_unit, is_placeholder, key, keys, label};
use crate::input::problem::Problem;
use crate::input::schema::{Added, Field, Kind, Role};
use crate::sheet::{At, Book, Cell, Row, Sheet, Value};

const YEAR_HEADINGS: [&str; 6] = ["year", "yr", "fy", "fiscalyear", "financialyear", "salesyear"];

pub(crate) struct Table {
    /// A position in [`Book::sheets`].
    pub sheet: usize,
    /// `None` for an item sheet.
    pub role: Option<Role>,
    pub header: Header,
    /// The columns that an earlier result added.
    pub added: BTreeMap<Added, u16>,
    /// Every column of numbers or of yes and no, by column.
    pub styles: BTreeMap<u16, Style>,
    /// Further columns that are added to their field's, such as In transit beside On order.
    pub further: Vec<(Field, u16)>,
    /// Whether the heading of Price says so.
    pub says_tax_is_in_price: bool,
}

impl Table {
    pub(crate) fn new(
        sheet: usize,
        role: Option<Role>,
        mut header: Header,
        vocabulary: &Vocabulary,
    ) -> Self {
        let added = if role.is_none() { added_columns(&header.headings) } else { BTreeMap::new() };
        header.headings.retain(|col, _| !added.values().any(|ours| ours == col));
        let mut further = [&header.ties[..], &header.passed_over].concat();
        further.retain(|&(field, col)| {
            role.is_none() && field.adds_up() && !says_money(header.heading(col))
        });
        header.ties.retain(|tie| !further.contains(tie));
        let style = |&(field, col): &(Field, u16)| {
            let column = vocabulary
                .columns
                .iter()
                .find(|column| column.field == field && column.kind != Kind::Text)?;
            let heading = header.heading(col).to_lowercase();
            let says_percent = ["%", "percent", "pct"].iter().any(|mark| heading.contains(mark));
            Some((
                col,
                Style {
                    says_percent,
                    days_a_unit: days_in_unit(&heading).unwrap_or(1.0),
                    ..Style::new(column.name, column.kind, Evidence::default())
                },
            ))
        };
        let styles = header.found.iter().chain(&further).filter_map(style).collect();
        let says_tax_is_in_price =
            header.col(Field::Price).is_some_and(|col| includes_tax(header.heading(col)));
        Self { sheet, role, header, added, styles, further, says_tax_is_in_price }
    }

    pub(crate) fn survey(
        &mut self,
        book: &Book,
        file: &mut Evidence,
        currencies: &mut BTreeSet<&'static str>,
    ) {
        // A number tells something only in a column of percentages.
        let has_shares = self.styles.values().any(|style| style.kind.is_percentage());
        for row in book.sheets[self.sheet].rows_from(self.header.row + 1) {
            let cells =
                if has_shares { Either::Left(row.cells()) } else { Either::Right(row.texts()) };
            for cell in cells {
                if let Some(style) = self.styles.get_mut(&cell.at.col) {
                    currencies.extend(style.survey(book, &cell, file));
                }
            }
        }
    }

    /// The column that gives the years of a history by week or month.
    pub(crate) fn year_col(&self) -> Option<u16> {
        let mut headings = self.header.headings.iter().filter(|_| self.role == Some(Role::History));
        headings
            .find(|(_, heading)| YEAR_HEADINGS.contains(&key(heading).as_str()))
            .map(|(&col, _)| col)
    }

    /// Leaves a column to be carried along like any unknown one.
    pub(crate) fn pass_over(&mut self, field: Field) {
        self.header.col(field).and_then(|col| self.styles.remove(&col));
        self.header.found.retain(|found| found.0 != field);
        self.header.ties.retain(|tie| tie.0 != field);
        self.further
            .extract_if(.., |further| further.0 == field)
            .for_each(|further| _ = self.styles.remove(&further.1));
    }

    /// Every column that gives a field.
    pub fn cols(&self, field: Field) -> impl Iterator<Item = u16> {
        self.header
            .found
            .iter()
            .chain(&self.further)
            .filter(move |found| found.0 == field)
            .map(|found| found.1)
    }

    pub fn reads(&self, col: u16) -> bool {
        self.header.field_at(col).is_some()
            || self.styles.contains_key(&col)
            || self.year_col() == Some(col)
    }

    pub fn on<'a>(&'a self, book: &'a Book) -> TableView<'a> {
        TableView { book, sheet: &book.sheets[self.sheet], table: self }
    }
}

/// A table together with its cells.
#[derive(Clone, Copy)]
pub(crate) struct TableView<'a> {
    pub book: &'a Book,
    pub sheet: &'a Sheet,
    pub table: &'a Table,
}

impl<'a> TableView<'a> {
    pub fn rows(self) -> impl Iterator<Item = Row<'a>> {
        self.sheet.rows_from(self.table.header.row + 1)
    }

    pub fn cell(self, row: Row<'a>, field: Field) -> Option<Cell<'a>> {
        row.get(self.table.header.col(field)?)
    }

    /// A name or code. In any column but Item, a dash or the like is no name.
    pub fn text(self, row: Row<'a>, field: Field) -> Option<Cow<'a, str>> {
        let text = label(self.book, &self.cell(row, field)?);
        let is_missing =
            text.is_empty() || (field != Field::Item && text != "NA" && is_placeholder(&text));
        (!is_missing).then_some(text)
    }

    /// The sheet and cell of a field, or of the row's first column if there is no such column.
    pub(crate) fn spot(self, row: u32, field: Field) -> (usize, At) {
        let header = &self.table.header;
        let col = header.col(field).or(header.found.first().map(|found| found.1)).unwrap_or(0);
        (self.table.sheet, At { row, col })
    }

    pub(crate) fn place(self, problem: Problem, row: u32, field: Field) -> Problem {
        problem.at(self.sheet, self.spot(row, field).1)
    }

    /// What an earlier result suggested.
    pub fn previous_order(self, row: Row<'a>) -> Option<f64> {
        self.earlier_figure(row, Added::Suggested).filter(|order| (0.0..1e15).contains(order))
    }

    fn added_cell(self, row: Row<'a>, added: Added) -> Option<Cell<'a>> {
        row.get(*self.table.added.get(&added)?)
    }

    /// A number that an earlier result put on this row.
    pub fn earlier_figure(self, row: Row<'a>, added: Added) -> Option<f64> {
        match self.added_cell(row, added)?.value {
            Value::Number(number) => Some(number),
            Value::Text(text) | Value::Uncalculated(text) => text.parse().ok(),
            _ => None,
        }
    }

    /// A cell of an earlier result that has lost its formula, although its row has kept others.
    pub fn typed_over(self, row: Row<'a>, added: Added) -> Option<Cell<'a>> {
        let is_live = self.added_cell(row, Added::Spend)?.is_formula;
        self.added_cell(row, added).filter(|cell| is_live && !cell.is_formula)
    }

    /// The Order cell of an earlier result, if the buyer has typed over it.
    pub fn typed_order(self, row: Row<'a>) -> Option<Cell<'a>> {
        let ours = |added| self.added_cell(row, added);
        let order = ours(Added::Order)?;
        if order.is_formula && broken("", &order).is_some() {
            return None;
        }
        let fixed = self.cell(row, Field::FixedOrder);
        let is_same = |other: Option<Cell>| {
            other.is_some_and(|other| label(self.book, &other) == label(self.book, &order))
        };
        // Where the row's other formulas are gone too, only a changed number shows the buyer's hand.
        let has_lost_formula = self.typed_over(row, Added::Order).is_some();
        let is_ours = order.is_formula && ours(Added::Suggested).is_none();
        let is_typed =
            !is_same(fixed) && !is_ours && (has_lost_formula || !is_same(ours(Added::Suggested)));
        is_typed.then_some(order)
    }

    pub(crate) fn place_in_header(self, problem: Problem, col: u16) -> Problem {
        problem.at(self.sheet, At { row: self.table.header.row, col })
    }

    /// `None` if the cell is empty, or faulty, which is then added to `faults`.
    pub fn number_in(self, cell: &Cell, faults: &mut Vec<Problem>) -> Option<f64> {
        let reading = self.table.styles.get(&cell.at.col)?.read(self.book, cell);
        reading.map_err(|fault| faults.push(fault.at(self.sheet, cell.at))).ok()?
    }

    pub(crate) fn number(
        self,
        row: Row<'a>,
        field: Field,
        faults: &mut Vec<Problem>,
    ) -> Option<f64> {
        self.number_in(&self.cell(row, field)?, faults)
    }

    pub(crate) fn missing(self, row: Row, field: Field) -> Problem {
        self.place(
            Problem::error(
                format!("{} is missing.", field.name()),
                "Fill it in, or delete the row.",
            ),
            row.index,
            field,
        )
    }

    pub(crate) fn required_number(
        self,
        row: Row<'a>,
        field: Field,
        faults: &mut Vec<Problem>,
    ) -> Option<f64> {
        self.required(Self::number, row, field, faults)
    }

    /// A cell that gives nothing is missing, unless reading it has already found a fault.
    fn required<T>(
        self,
        read: fn(Self, Row<'a>, Field, &mut Vec<Problem>) -> Option<T>,
        row: Row<'a>,
        field: Field,
        faults: &mut Vec<Problem>,
    ) -> Option<T> {
        let before = faults.len();
        let value = read(self, row, field, faults);
        if value.is_none() && faults.len() == before {
            faults.push(self.missing(row, field));
        }
        value
    }

    /// Like [`Self::text`], but an error cell is a fault and not a name.
    pub(crate) fn name(
        self,
        row: Row<'a>,
        field: Field,
        faults: &mut Vec<Problem>,
    ) -> Option<Cow<'a, str>> {
        let cell = self.cell(row, field)?;
        match broken(field.name(), &cell) {
            Some(fault) => {
                faults.push(fault.at(self.sheet, cell.at));
                None
            }
            None => self.text(row, field),
        }
    }

    pub(crate) fn required_name(
        self,
        row: Row<'a>,
        field: Field,
        faults: &mut Vec<Problem>,
    ) -> Option<Cow<'a, str>> {
        self.required(Self::name, row, field, faults)
    }

    /// A separator inside a value, as in an unquoted 1,200, moves the rest of a row of text along.
    /// If it pushes out only an empty field, it may as well be a stray separator at the end.
    pub(crate) fn surplus_field(self, row: Row) -> Option<Problem> {
        let count = |index: u32| self.sheet.field_counts.get(index as usize).copied();
        let header_row = self.table.header.row;
        let width = count(header_row).filter(|&width| count(row.index) > Some(width))?;
        let last = row.cells().next_back()?.at;
        let found =
            "This row has more fields than the header, so its values may be in the wrong columns.";
        let fix = "Put quotation marks around a value that holds the separator, such as \"1,200\", or add a heading.";
        let fits = |index: u32| index != header_row && count(index) == Some(width);
        let problem = if u32::from(last.col) >= width {
            Problem::error(found, fix)
        } else {
            (fits(row.index - 1) || fits(row.index + 1)).then(|| Problem::warning(found, fix))?
        };
        Some(problem.at(self.sheet, last))
    }

    pub(crate) fn repeats_header(self, row: Row<'a>) -> bool {
        let header = &self.table.header;
        let repeats = |&(_, col): &(Field, u16)| {
            // The lower half of a joined heading is part of it.
            let text =
                row.get(col).and_then(|cell| cell.text()).map(key).filter(|text| !text.is_empty());
            let heading = header.heading(col);
            text.is_some_and(|text| {
                if header.is_joined {
                    key(heading).contains(&text)
                } else {
                    keys(heading).contains(&text)
                }
            })
        };
        let is_sale = |cell: Cell| {
            header.field_at(cell.at.col).is_none()
                && self.table.styles.contains_key(&cell.at.col)
                && {
                    let text = label(self.book, &cell);
                    text.parse::<f64>().is_ok() && text != header.heading(cell.at.col)
                }
        };
        // A result adds columns, such as Fixed order, that a repeated header does not have.
        let filled = || header.found.iter().filter(|found| row.get(found.1).is_some());
        // The last column is tried first, as it usually holds a number and settles the matter.
        filled().rev().all(repeats)
            && filled().count() >= header.found.len().min(2)
            && !row.cells().any(is_sale)
    }

    /// The rows of a list such as Suppliers that say something in a column of numbers.
    pub(crate) fn entries(self) -> impl Iterator<Item = Row<'a>> {
        self.rows().filter(move |&row| {
            row.cells().any(|cell| self.table.styles.contains_key(&cell.at.col))
                && !self.repeats_header(row)
        })
    }
}

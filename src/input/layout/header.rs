//! Finds a table's header row, and which of the buyer's headings is which column.

use std::collections::BTreeMap;

use super::earlier_result::added_columns;
use super::vocabulary::{Rank, SYMBOL, Vocabulary, says_money};
use crate::input::cell::{key, keys, label};
use crate::input::schema::{Column, Field, Need};
use crate::sheet::{Book, Row, Sheet, Value};

/// A header is looked for among this many filled rows.
const ROWS_SEARCHED: usize = 300;

#[derive(Clone, Debug, Default)]
pub(crate) struct Header {
    pub row: u32,
    /// Whether the row above is part of the header.
    pub is_joined: bool,
    /// Every heading, by column. One from two rows is joined where that makes it known.
    pub headings: BTreeMap<u16, String>,
    pub found: Vec<(Field, u16)>,
    /// Headings with as good a claim as the one in `found`.
    pub ties: Vec<(Field, u16)>,
    /// Headings that gave way to a better one.
    pub passed_over: Vec<(Field, u16)>,
}

impl Header {
    pub fn col(&self, field: Field) -> Option<u16> {
        self.found.iter().find(|found| found.0 == field).map(|found| found.1)
    }

    pub(crate) fn field_at(&self, col: u16) -> Option<Field> {
        self.found.iter().find(|found| found.1 == col).map(|found| found.0)
    }

    pub fn has(&self, field: Field) -> bool {
        self.col(field).is_some()
    }

    pub fn heading(&self, col: u16) -> &str {
        self.headings.get(&col).map_or("", String::as_str)
    }

    pub(crate) fn missing(
        &self,
        columns: &'static [Column],
    ) -> impl Iterator<Item = &'static Column> {
        columns.iter().filter(|column| column.need == Need::Required && !self.has(column.field))
    }

    pub(crate) fn from_headings(
        row: u32,
        headings: BTreeMap<u16, String>,
        vocabulary: &Vocabulary,
    ) -> Self {
        let mut claims: Vec<(Rank, usize, u16, Field)> = Vec::new();
        let ours = added_columns(&headings);
        for (&col, heading) in
            headings.iter().filter(|(col, _)| !ours.values().any(|our| our == *col))
        {
            claims.extend(
                vocabulary
                    .claims(heading)
                    .into_iter()
                    .map(|(field, rank)| (rank, field as usize, col, field)),
            );
        }
        // A lone S or L is more likely a size than a symbol.
        let is_symbol = |field| claims.iter().any(|claim| claim.0 >= SYMBOL && claim.3 == field);
        let has_symbols = is_symbol(Field::UnitCost) && is_symbol(Field::Price);
        claims.retain(|claim| claim.0 < SYMBOL || has_symbols);
        claims.sort_by_key(|&(rank, field, col, _)| (rank, field, col));

        let mut header = Self { row, headings, ..Self::default() };
        let mut winning_ranks = Vec::new();
        for (rank, _, col, field) in claims {
            if header.field_at(col).is_some() {
                continue;
            }
            match header.found.iter().position(|found| found.0 == field) {
                // A description changes no number, so the first will do.
                Some(at) if winning_ranks[at] == rank && field != Field::Description => {
                    header.ties.push((field, col))
                }
                Some(_) => header.passed_over.push((field, col)),
                None => {
                    header.found.push((field, col));
                    winning_ranks.push(rank);
                }
            }
        }
        let found = &header.found;
        header.passed_over.retain(|passed| found.iter().all(|found| found.1 != passed.1));
        header.found.sort_by_key(|found| found.1);
        header
    }

    /// More known columns win, and the required ones count double.
    fn score(&self, vocabulary: &Vocabulary) -> usize {
        let weight = |column: &Column| if column.need == Need::Required { 2 } else { 1 };
        vocabulary.columns.iter().filter(|column| self.has(column.field)).map(weight).sum()
    }
}

pub(crate) fn headings(book: &Book, row: Row) -> BTreeMap<u16, String> {
    row.cells().map(|cell| (cell.at.col, label(book, &cell).into_owned())).collect()
}

/// Reads two rows as one header. An upper heading spans the empty cells to its right.
fn joined(
    upper: &BTreeMap<u16, String>,
    lower: &BTreeMap<u16, String>,
    vocabulary: &Vocabulary,
) -> BTreeMap<u16, String> {
    let is_known = |heading: &String| !vocabulary.claims(heading).is_empty();
    let mut joined = upper.clone();
    for (&col, below) in lower {
        let group = upper.range(..=col).next_back().map(|(_, above)| above);
        let own = upper.get(&col).filter(|above| *above != below);
        let pairs = group
            .into_iter()
            .flat_map(|above| [format!("{above} {below}"), format!("{below} {above}")]);
        let with_unit = own.filter(|_| !is_known(below)).map(|above| format!("{above} ({below})"));
        let is_unit = |heading: &String| {
            is_known(heading)
                && (below.len() <= 12 && keys(&format!("x {below}")).contains(&"x".to_owned()))
        };
        let known = pairs
            .filter(|_| own.is_some() || !is_known(below) || key(below).len() <= 7)
            .find(is_known);
        joined.insert(col, known.or(with_unit.filter(is_unit)).unwrap_or_else(|| below.clone()));
    }
    joined
}

/// The row, or pair of rows, that names the most columns. The first of equals.
pub(crate) fn find(book: &Book, sheet: &Sheet, vocabulary: &Vocabulary) -> Option<Header> {
    let mut best: Option<(usize, Header)> = None;
    let mut above: Option<(u32, BTreeMap<u16, String>)> = None;
    for row in sheet.rows().take(ROWS_SEARCHED) {
        let is_word = |text: &str| text.contains(char::is_alphabetic);
        if !row.cells().any(|cell| cell.text().is_some_and(is_word)) {
            continue;
        }
        let lower = headings(book, row);
        let has_figures = |line: &BTreeMap<u16, String>| {
            line.values().any(|text| !is_word(text) && text.contains(char::is_numeric))
        };
        let upper = above.take().filter(|(index, upper)| {
            index + 1 == row.index && !has_figures(upper) && !has_figures(&lower)
        });
        let pair = upper.map(|(_, upper)| joined(&upper, &lower, vocabulary));
        for (rows, candidate) in [Some(lower.clone()), pair].into_iter().flatten().enumerate() {
            let header = Header {
                is_joined: rows > 0,
                ..Header::from_headings(row.index, candidate, vocabulary)
            };
            let score = header.score(vocabulary);
            if score > best.as_ref().map_or(0, |best| best.0) {
                best = Some((score, header));
            }
        }
        above = Some((row.index, lower));
    }
    best.map(|(_, header)| prefer_filled(sheet, header, vocabulary))
}

/// An empty column never beats a filled one, and a question such as "In stock?" is no quantity.
fn prefer_filled(sheet: &Sheet, mut header: Header, vocabulary: &Vocabulary) -> Header {
    let (row, all) = (header.row, header.headings.clone());
    let is_filled = |col: u16| sheet.rows_from(row + 1).any(|row| row.get(col).is_some());
    let is_flag = |col: u16| {
        let mut cells = sheet.rows_from(row + 1).take(ROWS_SEARCHED).filter_map(|row| row.get(col));
        all[&col].ends_with('?') && cells.all(|cell| match cell.value {
            Value::Number(number) => number <= 1.0,
            value => !matches!(value, Value::Text(text) if text.parse().is_ok_and(|number: f64| number > 1.0)),
        })
    };
    for (field, col) in header.found.clone() {
        let is_unfit = field.is_in_units() && is_flag(col);
        if !is_unfit && is_filled(col) {
            continue;
        }
        let mut rest = header.headings.clone();
        rest.remove(&col);
        let other =
            Header { is_joined: header.is_joined, ..Header::from_headings(row, rest, vocabulary) };
        if is_unfit
            || other.col(field).is_some_and(|col| {
                is_filled(col) && !(field.is_in_units() && says_money(&all[&col]))
            })
        {
            header = other;
        }
    }
    if let Some(found) = header.found.first()
        && is_filled(found.1)
    {
        header.ties.retain(|tie| is_filled(tie.1));
    }
    Header { headings: all, ..header }
}

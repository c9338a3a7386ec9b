//! Finds columns by the keys in an export's table, and reads the cells under them.

use std::borrow::Cow;

use crate::input::cell::{Evidence, has_word, is_placeholder, key, label, parse_number};
use crate::input::schema::exports::{NO_OPTION, PARTLY, PERSONAL, Rule};
use crate::sheet::{Book, Cell, Row, Sheet, Value};

/// An export's header is among this many filled rows.
const ROWS_SEARCHED: usize = 12;

pub(super) fn matches(pattern: &str, key: &str) -> bool {
    pattern.strip_suffix('*').map_or(pattern == key, |start| key.starts_with(start))
}

pub(super) fn has_signs<'a>(signs: &str, keys: impl Iterator<Item = &'a str> + Clone) -> bool {
    let has = |sign: &str| keys.clone().any(|key| matches(sign, key));
    signs.split_whitespace().all(|either| either.split('|').any(has))
}

/// A sheet under one of its rows.
pub(super) struct Headed<'a> {
    pub book: &'a Book,
    pub sheet: &'a Sheet,
    pub row: Row<'a>,
    keys: Vec<(u16, String)>,
}

/// A [`Rule`] with its columns.
pub(super) struct Test {
    pub cols: Vec<u16>,
    values: Vec<&'static str>,
}

impl<'a> Headed<'a> {
    pub fn new(book: &'a Book, sheet: &'a Sheet, row: Row<'a>) -> Self {
        let keys = row.cells().filter_map(|cell| Some((cell.at.col, key(cell.text()?)))).collect();
        Self { book, sheet, row, keys }
    }

    /// The first of the exports whose signs a row has.
    pub fn recognise<T>(
        book: &'a Book,
        sheet: &'a Sheet,
        exports: &'static [T],
        signs: fn(&T) -> &str,
    ) -> Option<(Self, &'static T)> {
        sheet.rows().take(ROWS_SEARCHED).find_map(|row| {
            let headed = Self::new(book, sheet, row);
            let export = exports.iter().find(|export| {
                has_signs(signs(export), headed.keys.iter().map(|key| key.1.as_str()))
            })?;
            Some((headed, export))
        })
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'a>> + use<'a> {
        self.sheet.rows_from(self.row.index + 1)
    }

    /// In the order of the patterns.
    pub fn cols(&self, patterns: &str) -> Vec<u16> {
        let mut cols = Vec::new();
        for pattern in patterns.split_whitespace() {
            for (col, _) in self.keys.iter().filter(|key| matches(pattern, &key.1)) {
                cols.extend((!cols.contains(col)).then_some(*col));
            }
        }
        cols
    }

    pub fn is_filled(&self, col: u16) -> bool {
        self.rows().any(|row| row.get(col).is_some())
    }

    /// The first that holds anything, or else the first.
    pub fn col(&self, patterns: &str) -> Option<u16> {
        let cols = self.cols(patterns);
        cols.iter().find(|&&col| self.is_filled(col)).or(cols.first()).copied()
    }

    pub fn heading(&self, col: u16) -> &'a str {
        self.row.get(col).and_then(|cell| cell.text()).unwrap_or_default()
    }

    pub fn is_personal(&self) -> bool {
        self.row.cells().filter_map(|cell| cell.text()).any(|heading| {
            let key = key(heading);
            has_word(heading, PERSONAL) || key.starts_with("customer") || key.starts_with("shipto")
        })
    }

    /// Without the apostrophe that keeps Excel from reading it as a number.
    pub fn text(&self, row: Row<'a>, col: u16) -> Option<Cow<'a, str>> {
        let text = match label(self.book, &row.get(col)?) {
            Cow::Borrowed(text) => Cow::Borrowed(text.strip_prefix('\'').unwrap_or(text)),
            owned => owned,
        };
        (!is_placeholder(&text) || text == "NA").then_some(text)
    }

    pub fn first_text(&self, row: Row<'a>, cols: &[u16]) -> Option<Cow<'a, str>> {
        cols.iter().find_map(|&col| self.text(row, col))
    }

    /// As Shopify names an order's line: `Title - Red / Large`.
    pub fn full_name(&self, title: Cow<'a, str>, row: Row<'a>, options: &[u16]) -> Cow<'a, str> {
        let options = options.iter().filter_map(|&col| self.text(row, col));
        let options: Vec<_> =
            options.filter(|option| !NO_OPTION.contains(&key(option).as_str())).collect();
        let Some(first) = options.first() else { return title };
        // eBay has the options in brackets, and after the title as well.
        let bare =
            title.rsplit_once('[').filter(|_| title.ends_with(']') && first.starts_with('['));
        format!("{} - {}", bare.map_or(&*title, |split| split.0), options.join(" / ")).into()
    }

    pub fn test(&self, (heading, values): Rule) -> Test {
        Test { cols: self.cols(heading), values: values.split_whitespace().collect() }
    }

    pub fn holds(&self, row: Row<'a>, col: u16, test: &Test) -> bool {
        let Some(text) = self.text(row, col) else { return test.values.contains(&"-") };
        let is_it = |part: &str| {
            let key = if part == "-1" { part.into() } else { key(part) };
            let holds = |value: &&str| {
                value.strip_prefix('~').map_or(*value == key, |piece| {
                    key.contains(piece) && !PARTLY.split(' ').any(|word| key.contains(word))
                })
            };
            test.values.iter().any(holds)
        };
        test.values.contains(&"*") || text.split(',').any(is_it)
    }

    pub fn passes_any(&self, row: Row<'a>, tests: &[Test]) -> bool {
        tests.iter().any(|test| test.cols.iter().any(|&col| self.holds(row, col, test)))
    }

    /// How these columns write their decimals.
    pub fn evidence(&self, cols: &[u16]) -> Evidence {
        let mut evidence = Evidence::default();
        let cells = self.rows().flat_map(|row| cols.iter().filter_map(move |&col| row.get(col)));
        cells.filter_map(|cell| parse_number(cell.text()?)).for_each(|typed| evidence.note(&typed));
        evidence
    }
}

pub(super) fn amount(cell: &Cell, evidence: Evidence) -> Option<f64> {
    match cell.value {
        Value::Number(number) => Some(number),
        Value::Text(text) => amount_in(text, evidence),
        _ => None,
    }
}

pub(super) fn amount_in(text: &str, evidence: Evidence) -> Option<f64> {
    let typed = parse_number(text.trim_start_matches('\'')).filter(|typed| !typed.is_percent)?;
    evidence.settle(typed.digits)
}

//! Finds the item that a code or a name stands for.

use std::borrow::Cow;
use std::collections::HashMap;

use super::headings::Headed;
use super::lists::List;
use crate::input::cell::{item_key, key};
use crate::input::schema::Field;
use crate::sheet::{Book, Row};

/// Each row of a list that names an item, with its Item and its Description.
pub(super) fn named_rows<'a>(
    book: &'a Book,
    list: &List,
) -> impl Iterator<Item = (Row<'a>, Cow<'a, str>, Option<Cow<'a, str>>)> + use<'a> {
    let [item, description] = [Field::Item, Field::Description].map(|field| list.header.col(field));
    let headed =
        list.on(book).row(list.header.row).map(|row| Headed::new(book, list.on(book), row));
    headed.into_iter().flat_map(move |headed| {
        headed.rows().filter_map(move |row| {
            Some((row, headed.text(row, item?)?, description.and_then(|col| headed.text(row, col))))
        })
    })
}

/// Items by their codes, then by their names, then by their names without punctuation. A key that
/// several items share finds none of them.
#[derive(Default)]
pub(super) struct Index {
    /// As they stand under Item.
    pub items: Vec<String>,
    levels: [HashMap<String, Option<usize>>; 3],
}

/// Without the zeros that a spreadsheet drops from a code of digits.
fn loose(text: &str) -> String {
    let key = key(text);
    if key.bytes().all(|byte| byte.is_ascii_digit()) {
        key.trim_start_matches('0').to_owned()
    } else {
        key
    }
}

impl Index {
    pub fn new(book: &Book, lists: &[List]) -> Self {
        let mut index = Self::default();
        for list in lists {
            for (row, item, name) in named_rows(book, list) {
                let written = list.header.col(Field::Item).and_then(|col| row.get(col)?.text());
                index.add(&item, written.map_or(&item, str::trim), name.as_deref());
            }
        }
        index
    }

    /// Returns the item's position.
    pub fn add(&mut self, item: &str, written: &str, name: Option<&str>) -> usize {
        let position = self.levels[0]
            .entry(item_key(item))
            .or_insert(Some(self.items.len()))
            .unwrap_or_default();
        if position == self.items.len() {
            self.items.push(written.to_owned());
        }
        let keys = name
            .into_iter()
            .flat_map(|name| [(1, item_key(name)), (2, loose(name))])
            .chain([(2, loose(item))]);
        for (level, key) in keys.filter(|key| !key.1.is_empty()) {
            let known = self.levels[level].entry(key).or_insert(Some(position));
            *known = known.filter(|&known| known == position);
        }
        position
    }

    pub fn has(&self, item: &str) -> bool {
        self.levels[0].contains_key(&item_key(item))
    }

    pub fn find(&self, code: Option<&str>, name: Option<&str>) -> Option<usize> {
        let look = |level: usize, text: Option<&str>| {
            self.levels[level]
                .get(&if level == 2 { loose(text?) } else { item_key(text?) })
                .copied()
        };
        // Where two items have one name, the first has it as its Item too, and must not get all the sales.
        let tries = [(1, code), (0, code), (1, name), (0, name)];
        let exact = tries.into_iter().find_map(|(level, text)| {
            look(level, text)
                .filter(|found| level == 0 || found.is_none() || look(0, text).is_none())
        });
        // Codes that differ only in punctuation, such as 1.5 and 15, are different codes.
        let is_digits = |text: &&str| text.bytes().all(|byte| byte.is_ascii_digit());
        // Odoo writes a product as "[code] name".
        let bracketed =
            code.or(name).and_then(|text| Some(text.strip_prefix('[')?.split_once("] ")?.0));
        (exact.or_else(|| look(2, name)))
            .or_else(|| look(2, code.filter(is_digits)))
            .or_else(|| look(0, bracketed))
            .flatten()
    }

    pub fn has_most_of(&self, book: &Book, list: &List) -> bool {
        let found: Vec<bool> = named_rows(book, list)
            .map(|(_, item, name)| self.find(Some(&item), name.as_deref()).is_some())
            .collect();
        2 * found.iter().filter(|&&is_found| is_found).count() > found.len().min(self.items.len())
    }
}

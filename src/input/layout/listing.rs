//! What a sheet says about each of many names, to be matched with the items later.

use rustc_hash::FxHashMap;

use crate::input::cell::item_key;
use crate::input::problem::{Problem, Problems, with_names};
use crate::sheet::{At, Book};

/// Something that another sheet says about a name, and where it first says it.
pub(crate) struct Entry<T> {
    pub name: String,
    pub place: (usize, At),
    pub terms: T,
    pub is_matched: bool,
}

/// Entries by their matching key, in the order of the sheet.
pub(crate) struct Listing<T> {
    pub entries: Vec<Entry<T>>,
    positions: FxHashMap<String, usize>,
}

impl<T> Default for Listing<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), positions: FxHashMap::default() }
    }
}

impl<T: Default> Listing<T> {
    pub fn entry(&mut self, key: String, name: &str, place: (usize, At)) -> &mut Entry<T> {
        let position = self.position(key, name, place);
        &mut self.entries[position]
    }

    /// Adds the name if it is new.
    pub fn position(&mut self, key: String, name: &str, place: (usize, At)) -> usize {
        *self.positions.entry(key).or_insert_with(|| {
            self.entries.push(Entry {
                name: name.to_owned(),
                place,
                terms: T::default(),
                is_matched: false,
            });
            self.entries.len() - 1
        })
    }

    pub fn get(&self, key: &str) -> Option<&T> {
        self.positions.get(key).map(|&position| &self.entries[position].terms)
    }

    /// The same names with other terms. Those that get none are dropped.
    pub fn filter_map<U: Default>(
        self,
        mut convert: impl FnMut(&str, T) -> Option<U>,
    ) -> Listing<U> {
        let mut listing = Listing::default();
        for Entry { name, place, terms, .. } in self.entries {
            let key = item_key(&name);
            if let Some(terms) = convert(&key, terms) {
                listing.entry(key, &name, place).terms = terms;
            }
        }
        listing
    }

    pub fn has(&self, key: &str) -> bool {
        self.positions.contains_key(key)
    }

    /// The entry's position and terms. It then counts as matched.
    pub fn claim(&mut self, key: &str) -> Option<(usize, &T)> {
        let position = *self.positions.get(key)?;
        self.entries[position].is_matched = true;
        Some((position, &self.entries[position].terms))
    }

    /// One warning for all the entries that nothing matched. `{}` in `found` stands for them.
    pub fn warn_of_unmatched(&self, book: &Book, found: &str, problems: &mut Problems) {
        let unmatched: Vec<&Entry<T>> =
            self.entries.iter().filter(|entry| !entry.is_matched).collect();
        if let Some(&&Entry { place: (sheet, at), .. }) = unmatched.first() {
            let found = with_names(found, unmatched.iter().map(|entry| entry.name.as_str()));
            problems.add(
                Problem::warning(found, "Check the spelling on both sheets.")
                    .at(&book.sheets[sheet], at),
            );
        }
    }
}

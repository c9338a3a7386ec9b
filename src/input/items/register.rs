//! The categories or suppliers that have terms, numbered as items turn out to need them.

use std::collections::{BTreeSet, HashMap};

use super::terms::Amounts;
use crate::input::cell::group_key;
use crate::input::layout::Listing;
use crate::input::problem::{Problem, Problems, list_names};
use crate::sheet::{At, Book};

pub(super) struct Register<const N: usize> {
    pub listing: Listing<Option<Amounts<N>>>,
    /// Positions in the listing.
    used: Vec<usize>,
    numbers: HashMap<usize, usize>,
    unlisted: BTreeSet<String>,
}

impl<const N: usize> Register<N> {
    pub fn new(listing: Listing<Option<Amounts<N>>>) -> Self {
        Self { listing, used: Vec::new(), numbers: HashMap::new(), unlisted: BTreeSet::new() }
    }

    pub fn number(&mut self, name: &str) -> Option<usize> {
        if self.listing.entries.is_empty() {
            return None;
        }
        let Some((position, terms)) = self.listing.claim(&group_key(name)) else {
            self.unlisted.insert(name.to_owned());
            return None;
        };
        terms.as_ref()?;
        Some(*self.numbers.entry(position).or_insert_with(|| {
            self.used.push(position);
            self.used.len() - 1
        }))
    }

    pub fn amounts(&self, name: &str) -> Option<Amounts<N>> {
        *self.listing.get(&group_key(name))?
    }

    pub fn in_use(&self) -> impl Iterator<Item = (String, Amounts<N>, (usize, At))> {
        let entries = self.used.iter().map(|&position| &self.listing.entries[position]);
        entries.filter_map(|entry| Some((entry.name.clone(), entry.terms?, entry.place)))
    }

    pub fn warn(&self, book: &Book, what: &str, lacks: &str, problems: &mut Problems) {
        self.listing.warn_of_unmatched(book, &format!("No item has the {what} {{}}."), problems);
        if let Some(first) = self.listing.entries.first().filter(|_| !self.unlisted.is_empty()) {
            let found = format!(
                "The {what} {} is not on this sheet, so it has no {lacks}.",
                list_names(self.unlisted.iter().map(String::as_str))
            );
            problems.add(
                Problem::warning(found, "Add it, with empty amounts if that is right.")
                    .on(&book.sheets[first.place.0]),
            );
        }
    }
}

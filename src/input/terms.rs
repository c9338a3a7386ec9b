//! The Price breaks, Categories and Suppliers sheets.

use std::collections::HashMap;

use super::fields::{Field, Role};
use super::layout::Layout;
use super::own::EXAMPLE_PREFIX;
use super::problem::{Problem, Problems, list_names, quoted};
use super::rows::is_total_word;
use crate::model::{Money, PriceBreak};
use crate::sheet::{At, Book};

/// An item's name as it is matched: without its case or extra spaces.
pub(super) fn item_key(name: &str) -> String {
    let mut key = name.to_lowercase();
    if key.contains(|c: char| c.is_whitespace()) {
        key = key.split_whitespace().collect::<Vec<_>>().join(" ");
    }
    key
}

/// A category's or supplier's name as it is matched: without its case or any spaces.
pub(crate) fn group_key(name: &str) -> String {
    name.chars().filter(|c| !c.is_whitespace()).flat_map(char::to_lowercase).collect()
}

/// Something that another sheet says about a name, and where it first says it.
pub(super) struct Entry<T> {
    pub name: String,
    pub place: (usize, At),
    pub terms: T,
    pub is_matched: bool,
}

/// Entries by their matching key, in the order of the sheet.
pub(super) struct Listing<T> {
    pub entries: Vec<Entry<T>>,
    positions: HashMap<String, usize>,
}

impl<T> Default for Listing<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), positions: HashMap::new() }
    }
}

impl<T: Default> Listing<T> {
    pub fn entry(&mut self, key: String, name: &str, place: (usize, At)) -> &mut Entry<T> {
        let position = *self.positions.entry(key).or_insert_with(|| {
            self.entries.push(Entry {
                name: name.to_owned(),
                place,
                terms: T::default(),
                is_matched: false,
            });
            self.entries.len() - 1
        });
        &mut self.entries[position]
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
            let found =
                found.replace("{}", &list_names(unmatched.iter().map(|entry| entry.name.as_str())));
            problems.add(
                Problem::warning(found, "Check the spelling on both sheets.")
                    .at(&book.sheets[sheet], at),
            );
        }
    }
}

pub(super) fn read_price_breaks(
    book: &Book,
    layout: &Layout,
    problems: &mut Problems,
) -> Listing<Vec<PriceBreak>> {
    let mut listing = Listing::<Vec<PriceBreak>>::default();
    for view in layout.tables_for(Some(Role::PriceBreaks)).map(|table| table.on(book)) {
        for row in view.entries() {
            let mut faults = Vec::new();
            let name = view.required_name(row, Field::Item, &mut faults);
            let from = view.required_number(row, Field::FromQuantity, &mut faults);
            let unit_cost = view.required_number(row, Field::UnitCost, &mut faults);
            if let (Some(name), Some(from), Some(unit_cost)) =
                (name.filter(|name| !name.starts_with(EXAMPLE_PREFIX)), from, unit_cost)
            {
                let breaks = &mut listing
                    .entry(item_key(&name), &name, view.spot(row.index, Field::Item))
                    .terms;
                match breaks.binary_search_by(|tier| tier.from.total_cmp(&from)) {
                    Err(position) => breaks.insert(position, PriceBreak { from, unit_cost }),
                    Ok(position) if breaks[position].unit_cost == unit_cost => {}
                    Ok(_) => {
                        let found =
                            format!("{} has two different costs from {from} units.", quoted(&name));
                        faults.push(view.place(
                            Problem::error(found, "Delete one of the rows."),
                            row.index,
                            Field::UnitCost,
                        ));
                    }
                }
            }
            problems.add_row(faults);
        }
    }
    listing
}

/// Reads a sheet of names, each with these amounts. A faulty limit is never skipped.
pub(super) fn read_groups<const N: usize>(
    book: &Book,
    layout: &Layout,
    role: Role,
    amounts: [Field; N],
    problems: &mut Problems,
) -> Listing<Option<[Money; N]>> {
    let mut listing = Listing::<Option<[Money; N]>>::default();
    let name_field = role.columns()[0].field;
    for view in layout.tables_for(Some(role)).map(|table| table.on(book)) {
        for row in view.rows().filter(|&row| !view.repeats_header(row)) {
            let mut faults = Vec::new();
            let given = amounts.map(|field| view.number(row, field, &mut faults));
            let terms = given
                .iter()
                .any(Option::is_some)
                .then(|| given.map(|amount| amount.unwrap_or(0.0)));
            let name = if terms.is_some() {
                view.required_name(row, name_field, &mut faults)
            } else {
                view.text(row, name_field)
            };
            if let Some(name) = name.filter(|name| !is_total_word(name)) {
                let entry =
                    listing.entry(group_key(&name), &name, view.spot(row.index, name_field));
                if entry.terms.is_some() && terms.is_some() && entry.terms != terms {
                    let found =
                        format!("{} is listed twice, with different amounts.", quoted(&name));
                    faults.push(view.place(
                        Problem::error(found, "Delete one of the rows."),
                        row.index,
                        name_field,
                    ));
                }
                if entry.terms.is_none() {
                    (entry.terms, entry.place) = (terms, view.spot(row.index, name_field));
                }
            }
            faults.into_iter().for_each(|fault| problems.add(fault));
        }
    }
    // A name with no amounts limits nothing, so it needs no item.
    listing.entries.iter_mut().for_each(|entry| entry.is_matched = entry.terms.is_none());
    listing
}

//! The costs and prices that are still missing, which are asked for once.

use std::collections::BTreeMap;

use crate::input::problem::{Problem, Problems, list_names};
use crate::input::schema::Field;
use crate::sheet::{At, Book};

/// By sheet and by whether it is the price: each item's name and empty cell.
#[derive(Default)]
pub(super) struct Gaps(BTreeMap<(usize, bool), Vec<(String, At)>>);

impl Gaps {
    pub fn add(&mut self, field: Field, name: &str, (sheet, at): (usize, At)) {
        self.0.entry((sheet, field == Field::Price)).or_default().push((name.to_owned(), at));
    }

    pub fn report(self, book: &Book, problems: &mut Problems) {
        for ((sheet, is_price), items) in self.0 {
            let (field, fix) = if is_price {
                (Field::Price, "Fill in the red cells, or delete those rows.")
            } else {
                (
                    Field::UnitCost,
                    "Fill in the red cells, or type a Margin such as 55% on a Settings sheet to work the costs out from the prices.",
                )
            };
            let found = format!(
                "{} is missing for {}.",
                field.name(),
                list_names(items.iter().map(|item| item.0.as_str()))
            );
            let also_at = items.iter().map(|item| item.1).collect();
            problems.add(Problem {
                also_at,
                leads: true,
                ..Problem::error(found, fix).at(&book.sheets[sheet], items[0].1)
            });
        }
    }
}

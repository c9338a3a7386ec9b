//! Rows that have the same name: twins, quotes from several suppliers, and rivals for the same sales.

use super::state::Reader;
use std::collections::{HashMap, HashSet};

use crate::input::cell::{group_key, item_key, located};
use crate::input::items::read_item::{ReadItem, Seen};
use crate::input::layout::TableView;
use crate::input::problem::{Problem, quoted};
use crate::input::schema::Field;
use crate::sheet::Row;

impl Reader<'_> {
    pub(super) fn shared_sales(&self, view: TableView) -> HashSet<String> {
        let mut seen = HashSet::new();
        let rows = view
            .rows()
            .take_while(|_| self.links.has_history())
            .filter(|&row| view.cell(row, Field::Price).is_some());
        let mut suppliers = HashMap::new();
        let keys = rows.filter_map(|row| {
            let (item, location, supplier) = (
                view.text(row, Field::Item)?,
                view.text(row, Field::Location),
                view.text(row, Field::Supplier),
            );
            let key = self.links.key_of(&item, location.as_deref());
            // The same item at the same place from another supplier is no rival for the sales.
            let first =
                suppliers.entry((key.clone(), location)).or_insert_with(|| supplier.clone());
            (*first == supplier).then_some(key)
        });
        keys.filter(|key| self.links.history.series.has(key) && !seen.insert(key.clone())).collect()
    }

    /// Notes the row under its name and location. `Ok` is the first row of the same item from another supplier.
    pub(super) fn note_name(
        &mut self,
        view: TableView,
        row: Row,
        name: &str,
        sales_key: &str,
    ) -> Result<Option<usize>, Problem> {
        let (sheet, location) = (view.table.sheet, view.text(row, Field::Location));
        let key = item_key(
            &location.as_ref().map_or_else(|| name.to_owned(), |location| located(name, location)),
        );
        let own = Seen { sheet, row: row.index, item: self.read.len() };
        let supplier =
            |index: u32| Some(group_key(&view.text(view.sheet.row(index)?, Field::Supplier)?));
        let fault = |found: String, fix: &str| {
            Err(view.place(Problem::error(found, fix), row.index, Field::Item))
        };
        match self.seen.insert(key.as_str().into(), own).filter(|_| !name.is_empty()) {
            Some(earlier) if earlier.sheet == sheet => {
                let quotes = self
                    .read
                    .get(earlier.item)
                    .filter(|read| read.source.row == earlier.row)
                    .map(|read| read.source.first_quote.unwrap_or(earlier.item));
                let is_rival = |read: &&ReadItem| read.source.first_quote == quotes;
                let rows = quotes
                    .iter()
                    .flat_map(|&first| self.read[first..].iter().filter(is_rival))
                    .map(|read| read.source.row)
                    .chain([earlier.row]);
                match rows.into_iter().find(|&other| {
                    supplier(other).zip(supplier(row.index)).is_none_or(|(one, other)| one == other)
                }) {
                    Some(twin) => fault(
                        format!(
                            "{} is on this sheet twice, also in row {}.",
                            quoted(name),
                            twin + 1
                        ),
                        "Merge the rows, or give each its own name.",
                    ),
                    None => Ok(quotes),
                }
            }
            _ if self.shared.contains(sales_key)
                && view.cell(row, Field::Mean).is_none()
                && (location.is_some() || self.problems.skips_rows) =>
            {
                let found = format!(
                    "{} is on several rows, and its sales do not say which row they belong to.",
                    quoted(name)
                );
                fault(found, "Give each row its own name, or give the sales the same Locations.")
            }
            earlier => {
                self.repeated
                    .extend(earlier.map(|_| (name.to_owned(), view.spot(row.index, Field::Item))));
                Ok(None)
            }
        }
    }
}

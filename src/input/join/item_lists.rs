//! Makes a list of items from each table of products or stock.

use std::collections::HashMap;

use rustc_hash::FxHashSet;

use super::asking::subject;
use super::item_sheets::{ListColumn, columns_of, item_names, with_known_headings, write_list};
use super::joiner::{Fate, Joiner};
use super::lists::List;
use crate::input::cell::{item_key, split_measure};
use crate::input::facts::{BundleLine, ExportColumns, Given, Product, SharedStock, read_products};
use crate::input::layout::{SheetUse, mentions_total};
use crate::input::problem::{Problem, list_names};
use crate::input::schema::exports::ProductExport;
use crate::input::schema::{Field, Meaning as M, TableKind};
use crate::input::tables::{Column, Export, GROUP, Proof, Split};
use crate::sheet::{ReadError, Sheet};

/// What lists say besides their rows. A number at the start of an entry is its reading's position.
#[derive(Default)]
pub(super) struct Besides {
    /// With the names of the variants that draw on it.
    pub shared_stock: Vec<(SharedStock, Vec<String>)>,
    pub bundles: Vec<(usize, BundleLine)>,
    /// The products that have batches, with their names.
    pub expiring: Vec<(usize, String, Product)>,
    /// By reading, the sheets as they were before they got other headings.
    as_written: HashMap<usize, Sheet>,
}

impl Besides {
    pub fn is_empty(&self) -> bool {
        self.shared_stock.is_empty() && self.bundles.is_empty() && self.expiring.is_empty()
    }
}

impl Joiner<'_> {
    pub(super) fn item_lists(&mut self) -> Result<(Vec<List>, Besides), ReadError> {
        let (mut lists, mut besides) = (Vec::new(), Besides::default());
        for at in self.readings_where(|reading| {
            reading.kind.is_list()
                || (reading.kind == TableKind::Unknown
                    && reading.topic.is_none()
                    && reading.role.is_none()
                    && !reading.has(M::Quantity))
        }) {
            let (mut sheet, is_told) =
                (self.readings[at].sheet, self.readings[at].proof == Proof::Told);
            let rewritten = match self.readings[at].export {
                Some(Export::Products(export)) => {
                    Some(self.export_list(at, export, &mut besides)?)
                }
                _ if !self.readings[at].kind.is_list() || self.readings[at].is_result => None,
                _ if self.needs_new_rows(at) => Some(self.merged_list(at, &mut besides)?),
                _ => {
                    if let Some(known) = with_known_headings(self.sheet_of(at), &self.readings[at])?
                    {
                        besides
                            .as_written
                            .insert(at, std::mem::replace(&mut self.book.sheets[sheet], known));
                    }
                    None
                }
            };
            if let Some(rewritten) = rewritten {
                self.set_fate(at, Fate::Dropped);
                sheet = self.add_sheet(rewritten, Fate::Open);
            }
            if self.readings[at].role.is_some() {
                self.fates[sheet] = Fate::Settled(SheetUse::Other);
            }
            match List::find(self.book, sheet, &self.surveyor.items) {
                Some(list) => lists.push(List { reading: Some(at), is_told, ..list }),
                None => self.restore(at, sheet, &mut besides),
            }
        }
        Ok((lists, besides))
    }

    /// A table that gives the plan nothing stays as the buyer wrote it. `sheet` is the list made of it.
    fn restore(&mut self, at: usize, sheet: usize, besides: &mut Besides) {
        let own = self.readings[at].sheet;
        if let Some(as_written) = besides.as_written.remove(&at) {
            self.book.sheets[own] = as_written;
        } else if sheet != own && self.readings[at].export.is_none() {
            (self.fates[sheet], self.fates[own]) = (Fate::Dropped, Fate::Open);
            self.accounted.remove(&at);
            let name = subject(self.sheet_of(at));
            self.notes.retain(|note| note.0 != name);
        }
    }

    pub(super) fn restore_unused(&mut self, unused: &[List], besides: &mut Besides) {
        unused
            .iter()
            .filter_map(|list| Some((list.reading?, list.sheet)))
            .for_each(|(at, sheet)| self.restore(at, sheet, besides));
    }

    /// Whether each location has sales of its own, or the list only adds to another.
    fn keeps_places(&self, at: usize) -> bool {
        let mut sales = self.readings.iter().filter(|reading| reading.sales.is_some());
        !self.readings[at].has(M::Price)
            || self.book.is_one_file()
            || sales.clone().next().is_none()
            || sales.any(|reading| reading.has(M::Location))
    }

    /// Whether the table's rows are not yet one for each item, under one row of headings.
    fn needs_new_rows(&self, at: usize) -> bool {
        let (reading, frame) = (&self.readings[at], self.readings[at].on(self.book));
        let Some(item) =
            reading.item().filter(|_| !reading.has_typed_demand() || !reading.claims(Field::Item))
        else {
            return false;
        };
        let has_batches =
            reading.has_any(&[M::Lot, M::Expires, M::Date]) || !reading.splits.is_empty();
        let apart: Vec<u16> = [
            reading.col(M::Location).filter(|_| self.keeps_places(at)),
            reading.col(M::Supplier).filter(|_| !has_batches),
        ]
        .into_iter()
        .flatten()
        .collect();
        let claimed = reading.columns.iter().find(|column| column.claim == Some(Field::Item));
        let repeats = |item: &Column| {
            let mut seen = FxHashSet::default();
            frame.records().filter(|record| record.row.cells().len() > 1).any(|record| {
                let name = frame.text(record, item.col).filter(|name| !mentions_total(name));
                name.is_some_and(|name| {
                    !seen.insert((
                        item_key(&name),
                        apart.iter().map(|&col| frame.text(record, col)).collect::<Vec<_>>(),
                    ))
                })
            })
        };
        // On the buyer's own sheet, a second row for an item is a slip to be pointed out.
        let is_exported = reading.sales.is_some()
            || (!self.book.is_one_file() && reading.kind == TableKind::Products);
        let has_rival_codes =
            is_exported && reading.columns.iter().any(|column| column.rivals_item);
        let has_measures =
            reading.best(M::OnHand).or(reading.best(M::Closing)).is_some_and(|stock| {
                stock.profile.values.iter().any(|value| split_measure(value).is_some())
            });
        reading.head.row.is_none()
            || !reading.head.is_as_written()
            || has_rival_codes
            || item.col == GROUP
            || has_measures
            || reading.splits.iter().any(Split::sorts_rows)
            || ((has_batches || is_exported)
                && [Some(item), claimed].into_iter().flatten().any(repeats))
    }

    fn merged_list(&mut self, at: usize, besides: &mut Besides) -> Result<Sheet, ReadError> {
        let keeps_places = self.keeps_places(at);
        let (reading, frame) = (&self.readings[at], self.readings[at].on(self.book));
        let products =
            read_products(frame, reading, &self.dates[at], &mut self.facts.texts, keeps_places);
        let names = item_names(&products, &self.facts.texts);
        let header_row = reading.head.row.filter(|_| reading.head.is_as_written());
        let sheet = write_list(
            frame.sheet,
            header_row,
            &columns_of(reading, &products),
            &products,
            &self.facts.texts,
        )?;

        let merged: Vec<String> = names
            .iter()
            .zip(&products)
            .filter(|named| named.1.rows > 1)
            .map(|named| named.0.clone())
            .collect();
        let is_explained = reading.proof == Proof::Told
            || reading.has_any(&[M::Lot, M::Expires])
            || !reading.splits.is_empty();
        let how = if reading.has(M::Date) {
            "The row with the latest date was read."
        } else {
            "Its stock was added up, and its last cost and price were read."
        };
        if !merged.is_empty() && !is_explained {
            let doubt = Problem::doubt(format!(
                "{} is on several rows. {how}",
                list_names(merged.iter().map(String::as_str))
            ));
            let doubt = frame.place(
                Problem { names: merged.into(), ..doubt },
                None,
                reading.item().map(|item| item.col),
            );
            self.readings[at].doubts.push(doubt);
        }
        if self.readings[at].has(M::Expires) {
            self.readings[at].doubts.extend(self.dates[at].doubt.take());
        }
        self.note(at, self.account_of_columns(at));
        besides.expiring.extend(
            names
                .into_iter()
                .zip(products)
                .filter(|named| !named.1.lots.is_empty())
                .map(|(name, product)| (at, name, product)),
        );
        Ok(sheet)
    }

    fn export_list(
        &mut self,
        at: usize,
        export: &'static ProductExport,
        besides: &mut Besides,
    ) -> Result<Sheet, ReadError> {
        let frame = self.readings[at].on(self.book);
        let found = ExportColumns::new(frame, export, &self.surveyor.items);
        let rows = found.read(&mut self.facts.texts);
        let title = frame.col(export.title);
        let mut columns = vec![
            ListColumn::plain(Field::Item, frame.col(export.code).or(title)),
            ListColumn::plain(Field::Description, title),
        ];
        columns.extend(
            found
                .fields
                .iter()
                .map(|(field, cols)| ListColumn::plain(*field, cols.first().copied())),
        );
        let is_added = |field: &Field| {
            found.fields.iter().all(|own| own.0 != *field)
                && rows
                    .products
                    .iter()
                    .any(|product| matches!(product.get(*field), Some(Given::Text(_))))
        };
        columns.extend(
            [Field::Location, Field::Group, Field::Size, Field::ProductStatus]
                .into_iter()
                .filter(is_added)
                .map(|field| ListColumn::plain(field, title)),
        );
        columns.extend(found.carried.iter().map(|&col| ListColumn {
            field: None,
            heading: frame.heading(col).to_owned(),
            from: Some(col),
        }));
        let sheet =
            write_list(frame.sheet, frame.head.row, &columns, &rows.products, &self.facts.texts)?;

        let headings = |cols: &[u16]| list_names(cols.iter().map(|&col| frame.heading(col)));
        let read = found
            .fields
            .iter()
            .filter(|field| !field.1.is_empty())
            .map(|(field, cols)| format!("{} from {}", field.name(), headings(cols)));
        let mut note =
            format!("Recognised as {}: {}.", export.name, read.collect::<Vec<_>>().join("; "));
        note.extend((rows.other_rows > 0).then(|| {
            format!(
                " Rows of images, parents, services, gift cards and credits left out: {}.",
                rows.other_rows
            )
        }));
        note.extend(found.is_net.then_some(" Committed stock is already taken off."));
        if let Some((_, cols)) =
            found.fields.iter().find(|field| field.0 == Field::OnHand && field.1.len() > 1)
        {
            let added =
                format!("The stock in {} was added up, and is planned as one.", headings(cols));
            self.problems.add(
                Problem::warning(
                    added,
                    "To plan each place on its own, give it a row with a Location.",
                )
                .on(frame.sheet),
            );
        }
        let names = item_names(&rows.products, &self.facts.texts);
        let with_names = |shared: SharedStock| {
            let variants = shared.variants.iter().map(|&variant| names[variant].clone()).collect();
            (shared, variants)
        };
        besides.shared_stock.extend(rows.shared_stock.into_iter().map(with_names));
        besides.bundles.extend(rows.bundles.into_iter().map(|line| (at, line)));
        self.note(at, note);
        Ok(sheet)
    }
}

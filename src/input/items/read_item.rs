//! One item as it was read, and what rows of the same item or bundle pass to each other.

use std::collections::HashMap;

use super::catalogue::{Exclusion, Source};
use super::row::Basis;
use super::row_stock::StockFacts;
use super::sales_links::Link;
use crate::forecast::Need;
use crate::input::cell::item_key;
use crate::input::history::Bundles;
use crate::input::problem::{Problem, Problems, quoted};
use crate::model::{Item, Moments, Units};
use crate::sheet::{At, Book};

pub(super) struct ReadItem {
    /// With no stock yet, and with no demand where that comes from its sales.
    pub item: Item,
    pub source: Source,
    pub need: Need,
    /// `None` with no history, which keeps a long list of plain items small.
    pub link: Option<Box<Link>>,
    /// What the cells of stock on its row add up to.
    pub cells_of_stock: Units,
}

/// Where a name was last seen.
#[derive(Clone, Copy)]
pub(super) struct Seen {
    pub sheet: usize,
    pub row: u32,
    /// Its position among the items, if its row could be read.
    pub item: usize,
}

/// An item has one stock, on however many of its suppliers' rows that is typed. The fullest row gives it.
pub(super) fn share_stock_between_quotes(read: &mut [ReadItem]) {
    let mut fullest = HashMap::<usize, usize>::new();
    for (index, first) in
        read.iter().enumerate().filter_map(|(index, read)| Some((index, read.source.first_quote?)))
    {
        let best = fullest.entry(first).or_insert(index);
        *best = if read[index].need.stock.total() > read[*best].need.stock.total() {
            index
        } else {
            *best
        };
    }
    for index in 0..read.len() {
        if let Some(&best) = read[index].source.first_quote.and_then(|first| fullest.get(&first)) {
            read[index].need.stock = read[best].need.stock.clone();
            read[index].source.stock =
                StockFacts { on_row: Some(read[index].cells_of_stock), ..read[best].source.stock };
        }
    }
}

/// Demand that is typed for a bundle is added to the typed demand of its parts.
pub(super) fn pass_on_typed_bundles(
    read: &mut [ReadItem],
    bundles: &Bundles,
    book: &Book,
    problems: &mut Problems,
) {
    let is_typed_bundle = |&index: &usize| {
        read[index].source.exclusion == Some(Exclusion::Bundle)
            && read[index].item.demand.mean > 0.0
    };
    for bundle in (0..read.len()).filter(is_typed_bundle).collect::<Vec<_>>() {
        let (name, demand) = (read[bundle].source.name.clone(), read[bundle].item.demand.moments());
        let (sheet, at) =
            (&book.sheets[read[bundle].source.sheet], At { row: read[bundle].source.row, col: 0 });
        for (part, each) in bundles.parts(&name).unwrap_or_default() {
            let is_part = |read: &&mut ReadItem| {
                item_key(&read.source.name) == item_key(part)
                    && !read.source.basis.contains(&Basis::History)
            };
            let Some(ReadItem { item, source, .. }) = read.iter_mut().find(is_part) else {
                let found = format!(
                    "The demand that is typed for {} was not added to {}, which has no typed demand.",
                    quoted(&name),
                    quoted(part)
                );
                problems.add(
                    Problem::warning(
                        found,
                        "Type the demand of each part, or list the bundle's past sales.",
                    )
                    .at(sheet, at),
                );
                continue;
            };
            let own = item.demand.moments();
            item.demand = Moments {
                mean: own.mean + each * demand.mean,
                std_dev: own.std_dev.hypot(each * demand.std_dev),
            }
            .into();
            source.basis = [Basis::Converted; 2];
        }
        (read[bundle].item.demand, read[bundle].source.basis) =
            (Moments::default().into(), [Basis::Converted; 2]);
    }
}

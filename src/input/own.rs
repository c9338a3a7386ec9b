//! What buyplan itself adds to a workbook, so that a result can be read again without it.

use std::collections::BTreeMap;

use crate::sheet::{At, Sheet};

/// The version of the workbooks and the JSON that this program writes.
pub(crate) const FORMAT_VERSION: u32 = 1;

/// Where a sheet that buyplan writes says so. The mark is visible text, because that alone
/// survives renaming the sheet and saving in any program or format.
pub(crate) const MARK_AT: At = At { row: 1, col: 0 };
const MARK_START: &str = "Written by buyplan (format ";

/// Follows the name of a sheet or column of ours when the buyer already uses that name.
pub(crate) const OURS: &str = " (plan)";

/// An item whose name starts with this is one of the template's examples.
pub(crate) const EXAMPLE_PREFIX: &str = "EXAMPLE:";

pub(crate) fn mark() -> String {
    format!("{MARK_START}{FORMAT_VERSION}). This sheet is replaced in each new plan.")
}

/// The format version of a sheet that buyplan wrote.
pub(super) fn marked_version(sheet: &Sheet) -> Option<u32> {
    // Rows that the buyer inserts above move the mark down.
    let version = |text: &str| text.strip_prefix(MARK_START)?.split_once(')')?.0.parse().ok();
    sheet.rows().take(10).find_map(|row| version(row.cells().next()?.text()?))
}

/// A column that a result adds to an item sheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Added {
    Order,
    Suggested,
    Status,
    Spend,
    Profit,
    FillRate,
    Why,
    Packs,
    HistoryProfit,
    ReorderLevel,
    OrderUpTo,
    MeanUsed,
    StdDevUsed,
    Periods,
    Shortage,
    Goods,
    CategoryNumber,
    SupplierNumber,
    Grouping,
    Ideal,
}

impl Added {
    /// In the order in which they stand, left of the buyer's own columns.
    #[rustfmt::skip]
    pub const ALL: [(Self, &'static str); 20] = [
        (Self::Order, "Order"), (Self::Suggested, "Suggested order"), (Self::Status, "Status"), (Self::Spend, "Spend"),
        (Self::Profit, "Worst-case expected profit"), (Self::FillRate, "Worst-case fill rate"), (Self::Why, "Why"),
        (Self::Packs, "Packs"), (Self::HistoryProfit, "Average profit on history"),
        (Self::ReorderLevel, "Reorder level"), (Self::OrderUpTo, "Order up to"), (Self::MeanUsed, "Mean used"),
        (Self::StdDevUsed, "Std dev used"), (Self::Periods, "Periods of history"),
        (Self::Shortage, "Worst-case units short"), (Self::Goods, "Cost of goods ordered"),
        (Self::CategoryNumber, "Category number in plan"), (Self::SupplierNumber, "Supplier number in plan"),
        (Self::Grouping, "Category and supplier in plan"), (Self::Ideal, "Ideal order"),
    ];

    pub fn name(self) -> &'static str {
        Self::ALL[self as usize].1
    }
}

/// The columns that an earlier result added, if these are the headings of one.
pub(super) fn added_columns(headings: &BTreeMap<u16, String>) -> BTreeMap<Added, u16> {
    let last = |name: &str, up_to: u16| {
        headings.range(..=up_to).rev().find(|(_, heading)| *heading == name).map(|(&col, _)| col)
    };
    let find = |added: Added, up_to| {
        last(&format!("{}{OURS}", added.name()), u16::MAX).or_else(|| last(added.name(), up_to))
    };
    let telling = [Added::Profit, Added::FillRate, Added::Suggested, Added::Ideal]
        .map(|added| find(added, u16::MAX));
    if telling.iter().flatten().count() < 3 {
        return BTreeMap::new();
    }
    // A heading further right, such as a Packs that the buyer has added since, is the buyer's.
    let end = find(Added::Ideal, u16::MAX).unwrap_or(u16::MAX);
    let end = telling.into_iter().flatten().fold(end, u16::max);
    Added::ALL.into_iter().filter_map(|(added, _)| Some((added, find(added, end)?))).collect()
}

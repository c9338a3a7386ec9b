//! Everything that was read about the items, ready to plan.

use super::landing::Imports;
use super::row::Basis;
use super::schedule::Schedule;
use crate::forecast::{Brief, Pattern, Sales};
use crate::input::history::Timeline;
use crate::input::layout::RowKind;
use crate::model::{Item, Limit, Limits, Share, Units};
use crate::sheet::At;

/// Where an item came from.
pub(crate) struct Source {
    pub name: Box<str>,
    /// A position in [`Book::sheets`].
    pub sheet: usize,
    pub row: u32,
    /// Of the mean and of the deviation.
    pub basis: [Basis; 2],
    /// Whether its cost comes from the Margin setting.
    pub is_cost_assumed: bool,
    /// Whether its salvage comes from Keeps.
    pub is_kept: bool,
    /// Whether it is archived or the like.
    pub is_retired: bool,
    /// Whether its few sales were spread over the whole history.
    pub is_spread: bool,
}

/// Everything to plan. `items`, `sources` and `schedules` run alike, and so do the series and
/// needs where there is any history.
#[derive(Default)]
pub(crate) struct Catalogue {
    pub items: Vec<Item>,
    pub sources: Vec<Source>,
    pub limits: Limits,
    /// The cell that names each category and supplier in `limits`.
    pub limit_places: Vec<(Limit, (usize, At))>,
    pub imports: Imports,
    /// By item, where some sheet is an earlier result: the order that it suggested, and what sold.
    pub previous: Vec<Option<Units>>,
    pub actual_sales: Vec<Option<Units>>,
    pub periods: Vec<String>,
    pub sales: Sales,
    pub brief: Brief,
    pub timeline: Option<Timeline>,
    pub pattern: Option<Pattern>,
    /// Whether each period of the history is a single day.
    pub is_daily: bool,
    /// The share of the units sold that belong to an item.
    pub matched_share: Option<Share>,
    /// Empty unless the workbook has selling dates or lead times.
    pub schedules: Vec<Schedule>,
    /// The sheet, row and kind of each row that is not an item.
    pub other_rows: Vec<(usize, u32, RowKind)>,
}

//! What the reader keeps from row to row.

use std::collections::HashSet;

use compact_str::CompactString;
use rustc_hash::FxHashMap;

use crate::input::history::Bundles;
use crate::input::items::catalogue::Catalogue;
use crate::input::items::gaps::Gaps;
use crate::input::items::groups::Groups;
use crate::input::items::read_item::{ReadItem, Seen};
use crate::input::items::register::Register;
use crate::input::items::row_stock::Supplies;
use crate::input::items::sales_links::SalesLinks;
use crate::input::items::schedule::Scheduler;
use crate::input::layout::{Listing, Settings};
use crate::input::problem::Problems;
use crate::model::PriceBreak;
use crate::sheet::At;

pub(super) struct Reader<'a> {
    pub settings: &'a Settings,
    pub problems: &'a mut Problems,
    pub links: SalesLinks,
    pub scheduler: Scheduler<'a>,
    pub bundles: Bundles,
    pub supplies: Supplies,
    pub breaks: Listing<Vec<PriceBreak>>,
    pub categories: Register<1>,
    pub suppliers: Register<5>,
    pub groups: Groups,
    /// The sheet and row on which each name was last seen. Short names take no allocation, as
    /// freeing so many small ones slows all that follows.
    pub seen: FxHashMap<CompactString, Seen>,
    pub repeated: Vec<(String, (usize, At))>,
    /// The keys of sales that more than one row of the current sheet would get.
    pub shared: HashSet<String>,
    /// The days that the current sheet's typed demand is for, if its heading says so.
    pub days_a_rate: Option<f64>,
    pub gaps: Gaps,
    pub read: Vec<ReadItem>,
    pub catalogue: Catalogue,
}

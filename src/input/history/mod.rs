//! Sales, as a list or with one column for each period.
//!
//! - `rows`: the rows that hold sales
//! - `periods`: the periods, in order
//! - `grid`: the layout by columns
//! - `named_periods`: labels such as "Jan", placed in time
//! - `spans`: the days that each date or label stands for
//! - `binning`: sales added up into periods
//! - `entries`: each item's rows of sales
//! - `outages`: the Out of stock sheet
//! - `series`: each item's sales in every period

mod binning;
mod entries;
mod grid;
mod named_periods;
mod outages;
mod periods;
mod rows;
mod series;
mod spans;

pub(crate) use series::{History, Timeline, read_history};

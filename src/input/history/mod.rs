//! Sales, as a list or with one column for each period.
//!
//! - `rows`: the rows that hold sales
//! - `periods`: the periods, in order
//! - `grid`: the layout by columns
//! - `series`: each item's sales in every period

mod grid;
mod periods;
mod rows;
mod series;

pub(crate) use series::{History, read_history};

//! Item rows, joined with their terms and sales, and the checks on the whole.
//!
//! - `terms`: price breaks, categories and suppliers
//! - `groups`: the categories and suppliers in use
//! - `schedule`: when each item is ordered and sold
//! - `sales_links`: each item's sales, or its like item's
//! - `row`: one row as an item
//! - `gaps`: missing costs and prices
//! - `catalogue`: all the items and limits
//! - `whole`: the workbook as it was understood
//! - `checks`: what can be judged only then
//! - `estimates`: demand from the forecast, and the doubts about it

mod catalogue;
mod checks;
mod estimates;
mod gaps;
mod groups;
mod row;
mod sales_links;
mod schedule;
mod terms;
mod whole;

pub(crate) use catalogue::{Catalogue, read_catalogue};
pub(crate) use checks::check_whole;
pub(crate) use row::Basis;
pub(crate) use whole::Input;

//! Item rows, joined with their terms and sales, and the checks on the whole.
//!
//! - `schedule`: when each item is ordered and sold
//! - `terms`: price breaks, categories and suppliers
//! - `register`: the categories and suppliers in use
//! - `landing`: exchange rates, duty and freight
//! - `currency_marks`: amounts marked with the wrong currency
//! - `groups`: rows that are bought together
//! - `sales_links`: each item's sales, or its like item's
//! - `row`: one row's numbers and faults
//! - `row_demand`: its demand
//! - `row_checks`: what is amiss in it
//! - `row_item`: the row as an item
//! - `gaps`: missing costs and prices
//! - `catalogue`: all the items and limits
//! - `limits`: the shared limits among them
//! - `reader`: the item sheets, row by row
//! - `whole`: the workbook as it was understood
//! - `checks`: what can be judged only then
//! - `estimates`: demand from the forecast, and the doubts about it

mod catalogue;
mod checks;
mod currency_marks;
mod estimates;
mod gaps;
mod groups;
mod landing;
mod limits;
mod reader;
mod register;
mod row;
mod row_checks;
mod row_demand;
mod row_item;
mod sales_links;
mod schedule;
mod terms;
mod whole;

pub(crate) use catalogue::Catalogue;
pub(crate) use checks::check_whole;
pub(crate) use landing::Shipping;
pub(crate) use reader::read_catalogue;
pub(crate) use row::Basis;
pub(crate) use whole::Input;

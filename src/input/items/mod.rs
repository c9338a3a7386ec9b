//! Item rows, joined with their terms and sales, and the checks on the whole.
//!
//! - `terms`: price breaks, categories and suppliers
//! - `row`: one row as an item
//! - `catalogue`: all the items and limits
//! - `whole`: the workbook as it was understood
//! - `checks`: what can be judged only then

mod catalogue;
mod checks;
mod row;
mod terms;
mod whole;

pub(crate) use catalogue::read_catalogue;
pub(crate) use checks::check_whole;
pub(crate) use row::Basis;
pub(crate) use whole::Input;
